"""The commands that get someone started."""

from pathlib import Path
from typing import Annotated

import typer

from teamloom.cli import console
from teamloom.cli.console import ConfigFile
from teamloom.cli.running import run_all
from teamloom.config.loading import CONFIG_NAME, load
from teamloom.starter import demo_class, first_files, new_files

_PURPOSES = {
    CONFIG_NAME: "the settings.",
    "questionnaire.txt": "the questionnaire, to print or to copy into a survey tool.",
    "questionnaire.toml": "its scoring key, should you want to adapt it.",
    "create-form.gs": "a script that builds it as a Google Form.",
    first_files.WORKBOOK_NAME: "a workbook for the answers and the roster.",
}


def demo(
    folder: Annotated[Path, typer.Argument(help="Where to put the files.")] = Path("teamloom-demo"),
) -> None:
    """Make a workbook of synthetic students with its config, and form their teams.

    Example: teamloom demo
    """
    config = demo_class.write(folder)
    console.say(f"The demo's config is {config}. Edit the workbook, then: teamloom run {config}")
    raise typer.Exit(run_all(str(config), load(config), None, as_json=False, dry_run=False))


def init(
    folder: Annotated[Path, typer.Argument(help="Where to put the files.")] = Path(),
    export: Annotated[
        Path | None, typer.Option("--from", help="A file of responses that you already have.")
    ] = None,
) -> None:
    """Write a config, a template workbook and a questionnaire. No file is overwritten.

    Example: teamloom init my-course --from export.csv
    """
    if folder.is_file() and export is None:
        folder, export = folder.parent, folder
    made, findings = first_files.contents(folder, export)
    for name, content in made.items():
        is_new = new_files.create(folder / name, content)
        console.say(
            f"Wrote {folder / name}: {_PURPOSES[name]}"
            if is_new
            else f"Kept {folder / name} as it is."
        )
    for finding in findings:
        console.say(finding)
    collect = "" if export else "collect answers, then "
    console.say(f"Next: {collect}run: teamloom check {folder / CONFIG_NAME}")


def sign_in(config: ConfigFile) -> None:
    """Sign in to Google as yourself, where sharing with a service account is not allowed.

    Example: teamloom sign-in teamloom.toml
    """
    from teamloom.spreadsheets.google.sign_in import ask_consent

    console.say(f"Signed in. The token is in {ask_consent(load(config).google)}.")
