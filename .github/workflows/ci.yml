# This workflow has not been run, and Teamloom has not been tried on Windows or macOS.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install
        run: python -m pip install ".[dev]"
      - name: Lint
        if: runner.os == 'Linux'
        run: |
          ruff check .
          ruff format --check .
          mypy
          lint-imports
      - name: Compile the solver once, instead of in each test process
        run: python -m tests.support.compile_solver
      - name: Test
        run: pytest --quiet --numprocesses 4 ${{ runner.os == 'Linux' && '--cov' || '' }}

  lowest-dependencies:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # The dev tools declare no lower bounds, so they go in afterwards, at current versions.
      - name: Install the lowest declared versions
        run: |
          python -m pip install uv
          uv venv --python python
          uv pip install --resolution lowest-direct --editable .
          uv pip freeze --exclude-editable > "$RUNNER_TEMP/lowest.txt"
          uv pip install --constraint "$RUNNER_TEMP/lowest.txt" --editable ".[dev]"
      - name: Compile the solver once, instead of in each test process
        run: .venv/bin/python -m tests.support.compile_solver
      - name: Test
        run: .venv/bin/pytest --quiet --numprocesses 4
