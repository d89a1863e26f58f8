"""The columns that could be answers, going by the numbers in them."""

from teamloom.intake import profile_names
from teamloom.intake.headers import Column, HeadedTable, mostly
from teamloom.support import amounts, cells

USUAL_ITEM_COUNT = 56
_MOST_POINTS = 100
_CELLS_SAMPLED = 40


def number_columns(sheet: HeadedTable) -> list[Column]:
    """In their order. One that nobody gave points to counts if it lies among the others."""
    candidates, filled = [], []
    for column in sheet.columns:
        if not _could_head_a_statement(column) or _is_canvas_mark(sheet, column):
            continue
        sample = sheet.sample(column, _CELLS_SAMPLED)
        if mostly(sample, could_be_points):
            candidates.append(column)
            if sample:
                filled.append(column.index)
    if len(candidates) == USUAL_ITEM_COUNT or not filled:
        return candidates
    return [column for column in candidates if filled[0] <= column.index <= filled[-1]]


def could_be_points(text: str) -> bool:
    """Whether a cell holds a number that a questionnaire could give."""
    points = amounts.or_none(text)
    return points is not None and 0 <= points <= _MOST_POINTS


def _could_head_a_statement(column: Column) -> bool:
    if column.has_known_header or not column.title:
        return False
    return not profile_names.profile_of(column.title)


def _is_canvas_mark(sheet: HeadedTable, column: Column) -> bool:
    """After a question, headed ``1234: text``, Canvas heads its mark with the points, as 1.0."""
    follows_a_question = column.index > 0 and ": " in sheet.columns[column.index - 1].title[:12]
    return follows_a_question and cells.is_number(column.title)
