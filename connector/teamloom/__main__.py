"""``python -m teamloom``."""

from teamloom.cli import main

main()
