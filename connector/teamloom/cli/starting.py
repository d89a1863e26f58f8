"""The commands that get someone started."""

from pathlib import Path
from typing import Annotated

import typer

from teamloom.cli import console
from teamloom.cli.running import run_all
from teamloom.config.loading import load
from teamloom.starter import demo_class


def demo(
    folder: Annotated[Path, typer.Argument(help="Where to put the files.")] = Path("teamloom-demo"),
) -> None:
    """Make a workbook of synthetic students with its config, and form their teams.

    Example: teamloom demo
    """
    config = demo_class.write(folder)
    console.say(f"The demo's config is {config}. Edit the workbook, then: teamloom run {config}")
    raise typer.Exit(run_all(load(config), None, as_json=False, dry_run=False))
