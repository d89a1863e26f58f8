"""What ``teamloom init --department`` writes."""

import io
import json
from importlib import resources
from string import Template

import tzlocal
from openpyxl import load_workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from teamloom.intake import courses_tab
from teamloom.starter import new_files
from teamloom.support.locations import CONFIG_NAME
from teamloom.support.places import letter

WORKBOOK_NAME = "department.xlsx"
_HELP_TAB = "Help"
_ROWS_PREPARED = 500
_COLUMNS = {
    courses_tab.COURSE: (28, "The course's name. Each course needs its own."),
    courses_tab.SPREADSHEET: (
        50,
        "The name of its workbook or CSV file, such as is101.xlsx, which must be in this file's "
        "folder or below it. Or the address of its Google Sheet.",
    ),
    courses_tab.LMS_COURSE: (
        14,
        "Optional. The number in the course's address in Canvas or Moodle.",
    ),
    courses_tab.PAUSED: (10, "Optional. With yes, Teamloom leaves the course alone."),
}
_HOW_TO = (
    ("Add a course", "Fill in a row of Courses. Then save this file and close it."),
    (
        "See how it went",
        "Teamloom adds the tab Overview, with trouble first. Each course's own spreadsheet gets "
        "the tabs Settings, for its sizes and dates, and Attention.",
    ),
)


def contents() -> dict[str, bytes]:
    """The files by name."""
    template = resources.files(__package__).joinpath("department.toml.template").read_text("utf-8")
    config = Template(template).substitute(
        timezone=json.dumps(tzlocal.get_localzone_name() or "UTC"), spreadsheet=WORKBOOK_NAME
    )
    return {CONFIG_NAME: config.encode(), WORKBOOK_NAME: _workbook()}


def _workbook() -> bytes:
    explanations = [(title, meaning) for title, (_, meaning) in _COLUMNS.items()]
    tabs: new_files.Tabs = {
        courses_tab.TAB_NAME: (list(_COLUMNS), []),
        _HELP_TAB: (["About", "What to know"], [*_HOW_TO, *explanations]),
    }
    book = load_workbook(io.BytesIO(new_files.workbook(tabs)))
    courses, help_tab = book.worksheets
    for index, (title, (width, meaning)) in enumerate(_COLUMNS.items()):
        column = letter(index)
        courses.column_dimensions[column].width = width
        courses.column_dimensions[column].number_format = "@"  # or "3-1" would become a date
        hint = DataValidation(allow_blank=True, showInputMessage=True, prompt=meaning)
        if title == courses_tab.PAUSED:
            hint.type, hint.formula1 = "list", '"yes,no"'
        hint.add(f"{column}2:{column}{_ROWS_PREPARED}")
        courses.add_data_validation(hint)
    help_tab.column_dimensions["B"].width = 80
    for number, row in enumerate(help_tab.iter_rows(min_row=2), 2):
        help_tab.row_dimensions[number].height = 36  # two lines; not every program works it out
        for cell in row:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    for sheet in book.worksheets:
        sheet.page_setup.orientation = "landscape"
    return new_files.as_bytes(book)
