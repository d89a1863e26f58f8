"""Which columns hold the question in which students ranked the projects."""

import re

from teamloom.intake.headers import Column, HeadedTable
from teamloom.support import cells

SETTING = "projects.ranking"
_LETTERS = re.compile("[A-Z]{1,3}(:[A-Z]{1,3})?")
# Google Forms and LimeSurvey put a grid's row in brackets, and Qualtrics after a dash.
_QUESTION_OF_ROW = re.compile(r"(.+?) ?\[.+\]|(.+) - .+")


def ranking_columns(sheet: HeadedTable, reference: str) -> list[Column]:
    """Those of a header, a range or a grid's question. Empty if the table has none."""
    wanted = cells.canonical(reference)
    headed = [one for one in sheet.columns if cells.canonical(one.title) == wanted]
    if headed:
        # The drop-down in Settings lists columns, so one row of a grid stands for all of it.
        row = _QUESTION_OF_ROW.fullmatch(headed[0].labels[-1] if headed[0].labels else "")
        whole_grid = _starting_with(sheet, row[1] or row[2]) if row else []
        return whole_grid or headed
    if _LETTERS.fullmatch(reference):
        first, _, last = reference.partition(":")
        if span := sheet.span(f"{first}:{last or first}", SETTING):
            return span
    return _starting_with(sheet, reference)


def _starting_with(sheet: HeadedTable, question: str) -> list[Column]:
    start = f"{cells.words(question)} "
    return [
        column
        for column in sheet.columns
        if any(f"{cells.words(text)} ".startswith(start) for text in (column.title, *column.labels))
    ]
