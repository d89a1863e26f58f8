"""The Overview tab of a department: a row for each course, and nothing about any student."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from teamloom.model.run_record import Figures
from teamloom.report import theme
from teamloom.report.page import listing
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Cell, Style, Tab, Writable
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import cells

TAB_NAME = "Overview"
_WIDTHS = {
    "Course": 22,
    "Result": 16,
    "What to do": 48,
    "Phase": 19,
    "Students": 12,
    "Answered": 13,
    "Teams": 10,
    "Verdict": 21,
    "Need action": 10,
    "Newest response": 18,
    "Last change": 18,
    "Next run": 18,
    "Spreadsheet": 24,
}
_THEIR_WIDTH = 24
_LINK = replace(theme.WRAPPED, colour="0563C1")


class Result(Enum):
    """How a course is doing, from the worst to the best."""

    FAILED = "Failed"
    OVERDUE = "Overdue"
    UNDELIVERED = "Delivery failed"
    STALE = "Stale responses"
    NEEDS_ACTION = "Needs action"
    NOT_RUN = "Not run yet"
    UP_TO_DATE = "Up to date"
    PAUSED = "Paused"

    @property
    def is_trouble(self) -> bool:
        """Whether the admin should look into it."""
        return self not in (Result.NOT_RUN, Result.UP_TO_DATE, Result.PAUSED)


@dataclass(frozen=True)
class Line:
    """One course. Times are in words already."""

    course: str
    result: Result
    advice: str = ""
    figures: Figures | None = None
    newest_response: str = ""
    last_change: str = ""
    next_run: str = ""
    spreadsheet: str = ""
    link: str | None = None


def overview_tab(lines: Sequence[Line], old: Table) -> Tab:
    """Trouble first, and otherwise in the order given. What the admin has typed is carried over."""
    lines = sorted(lines, key=lambda line: list(Result).index(line.result))
    titles, beside, below = _typed_by_the_admin(old, {line.course for line in lines})
    rows = [
        [*theme.header(*_WIDTHS), *(Cell(title, theme.HEADER) for title in titles)],
        *([*_row(line), *_plain(beside.get(line.course, ()))] for line in lines),
        *map(_plain, below),
    ]
    tab = listing(TabKind.OVERVIEW, rows, [*_WIDTHS.values(), *[_THEIR_WIDTH] * len(titles)])
    links = {(row, len(_WIDTHS) - 1): line.link for row, line in enumerate(lines, 1) if line.link}
    return replace(tab, links=links, heights={**tab.heights, 0: 34})


def _typed_by_the_admin(
    old: Table, courses: Collection[str]
) -> tuple[list[Writable], dict[str, list[Writable]], list[list[Writable]]]:
    """The titles of their columns, their cells beside each course, and their own rows."""
    width, results = len(_WIDTHS), {result.value for result in Result}
    header, *rows = old.kept_rows() or [[]]
    beside, below = {}, []
    for row in rows:
        course, theirs = cells.text(row[0] or ""), row[width:]
        if results.isdisjoint(row[:2]):
            below += [row] if any(row) else []
        elif course in courses:
            beside[course] = theirs
        elif any(theirs):  # the course has gone, but not their note on it
            below.append([course, *[None] * (width - 1), *theirs])
    return header[width:], beside, below


def _plain(values: Sequence[Writable]) -> list[Cell]:
    return [Cell(value, theme.WRAPPED) for value in values]


def _row(line: Line) -> list[Cell]:
    def flagged_if(is_flagged: bool) -> Style:
        return theme.FLAGGED if is_flagged else theme.WRAPPED

    return [
        Cell(line.course, theme.LABEL),
        Cell(line.result.value, flagged_if(line.result.is_trouble)),
        Cell(line.advice, theme.WRAPPED),
        *_figures(line.figures),
        Cell(line.newest_response, flagged_if(line.result == Result.STALE)),
        Cell(line.last_change, theme.WRAPPED),
        Cell(line.next_run, theme.WRAPPED),
        Cell(line.spreadsheet, _LINK if line.link else theme.WRAPPED),
    ]


def _figures(figures: Figures | None) -> list[Cell]:
    if figures is None:
        return [Cell(None, theme.WRAPPED)] * 6
    counts = (figures.students, figures.answered, figures.teams)
    return [
        Cell(figures.phase_in_words.capitalize(), theme.WRAPPED),
        *(Cell(count, theme.WHOLE) for count in counts),
        Cell(figures.verdict, theme.WRAPPED),
        Cell(figures.to_act_on, theme.WHOLE),
    ]
