"""What ``teamloom init`` writes."""

import json
import os
import textwrap
from collections.abc import Sequence
from datetime import date, timedelta
from importlib import resources
from pathlib import Path
from string import Template

import tzlocal

from teamloom.config.tabs import Tabs
from teamloom.forms import paper
from teamloom.forms.form import Form, Format
from teamloom.intake import questionnaire
from teamloom.intake.people import read_people
from teamloom.intake.responses_tab import find_answers
from teamloom.intake.settings import IntakeSettings
from teamloom.language.languages import ENGLISH
from teamloom.spreadsheets.local import LocalFile
from teamloom.spreadsheets.tables import Table, named
from teamloom.spreadsheets.tabs import Access
from teamloom.starter import new_files
from teamloom.storage.ownership import Ownership
from teamloom.support.errors import InputError
from teamloom.support.locations import CONFIG_NAME

WORKBOOK_NAME = "responses.xlsx"


def contents(
    folder: Path, export: Path | None, chosen: Format, form: Form
) -> tuple[dict[str, bytes], list[str]]:
    """The files by name, and sentences on what was detected in an existing export."""
    key = questionnaire.built_in("teamloom")
    settings: list[str] = []
    sentences: list[str] = []
    if export is not None:
        settings, sentences = _detect(LocalFile(export, Access()).read())
    if not any(line.startswith("roster") for line in settings):
        settings.append(
            '# roster = "Roster"         # a tab or a file that says who is in the class'
        )
    # A setting in the config cannot be changed in the Settings tab, so the default stays out.
    if form.language.code != ENGLISH:
        settings.append(f"language = {_quoted(form.language.code)}")
    today = date.today()
    config = Template(_resource("teamloom.toml.template")).substitute(
        timezone=_quoted(tzlocal.get_localzone_name() or "UTC"),
        name=_quoted(export.stem if export else "My course"),
        spreadsheet=_quoted(_relative(export, folder) if export else WORKBOOK_NAME),
        detected="\n".join(settings),
        announce=today + timedelta(weeks=2),
        freeze=today + timedelta(weeks=4),
    )
    made = {
        CONFIG_NAME: config.encode(),
        paper.FORMAT.file_name: paper.FORMAT.build(form),
        "questionnaire.toml": questionnaire.built_in_text(key.name).encode(),
        chosen.file_name: chosen.build(form),
    }
    if export is None:
        person = ["Student ID", "Name", "Email"]
        tabs: new_files.Tabs = {
            "Responses": ([*person, *new_files.item_headers(key)], []),
            "Roster": (person, []),
        }
        made[WORKBOOK_NAME] = new_files.workbook(tabs)
    return made, sentences


def _detect(tables: Sequence[Table]) -> tuple[list[str], list[str]]:
    defaults = IntakeSettings()
    theirs = Ownership(tables, Tabs().names()).theirs or tables
    try:
        answers = find_answers(theirs, defaults)
        people = read_people(answers.sheet, defaults.columns, "columns", set(answers.columns))
    except InputError as error:
        sentence = f"To be settled in the config: {error}"
        return [_comment(sentence), '# questionnaire = "belbin-1981"'], [sentence]
    table = answers.sheet.table
    phrases = people.use("Responses", answers.score_columns).column_phrases()
    sentence = f"Found in {table.where()}: {'; '.join(phrases)}."
    settings = [_comment(sentence)]
    if table.name:
        settings.append(f"responses = {_quoted(table.name)}")
    if answers.key:
        settings.append(f"questionnaire = {_quoted(answers.key.name)}")
    roster = named(theirs, "Roster")
    if roster and roster is not table and len(roster.rows) > 1:
        settings.append(f"roster = {_quoted(roster.name or '')}")
    return settings, [sentence]


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # another drive
        return str(path.resolve())


def _comment(text: str) -> str:
    return textwrap.fill(text, 98, initial_indent="# ", subsequent_indent="# ")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _resource(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text("utf-8")
