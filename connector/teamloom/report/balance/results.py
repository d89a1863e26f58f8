"""A table in Balance of what was asked for, and how each thing turned out."""

from collections.abc import Iterable
from typing import NamedTuple

from teamloom.report import theme
from teamloom.report.page import Page
from teamloom.spreadsheets.tabs import Cell

_TITLE_SPAN = 4


class Result(NamedTuple):
    """A row of Balance, which can also be a line of a run's summary."""

    title: str
    text: str
    is_flagged: bool = False


def add_results(page: Page, heading: str, results: Iterable[Result]) -> None:
    """Add the table. ``heading`` stands above the titles."""
    spans = (_TITLE_SPAN, len(page.widths) - _TITLE_SPAN)
    page.gap()
    page.start_block()
    page.add(*theme.header(heading, "Result"), spans=spans)
    for title, text, is_flagged in results:
        result = Cell(text, theme.FLAGGED if is_flagged else theme.WRAPPED)
        page.add(Cell(title, theme.LABEL), result, spans=spans)
