"""The config file: what it may hold, and reading it. docs/config.md is its reference."""
