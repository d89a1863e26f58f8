"""Laying out a tab: merged cells, rows tall enough for their text, and page breaks."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from teamloom.report import theme
from teamloom.spreadsheets.number_formats import as_shown
from teamloom.spreadsheets.tabs import Area, Cell, Style, Tab, Writable
from teamloom.support.cells import Formatted

# What fits on both A4 and US Letter within our margins. A wide landscape tab shrinks to
# the page, and so gains height for each character of its width.
_PORTRAIT_POINTS, _LANDSCAPE_POINTS, _POINTS_PER_CHARACTER = 690, 470, 3.2
_HEADER_POINTS, _ROW_POINTS, _TALLEST_ROW_POINTS = 22, 15, 400
_ROWS_MEASURED, _WIDEST_COLUMN = 2000, 45


class Page:
    """A tab under construction."""

    def __init__(self, widths: Sequence[float]) -> None:
        self.widths = widths
        self.rows: list[list[Cell]] = []
        self.heights: dict[int, float] = {}
        self._merges: list[Area] = []
        self._blocks: list[int] = []

    def add(self, *cells: Cell, spans: Sequence[int] = ()) -> None:
        """Add a row. ``spans`` says how many columns each of the first cells takes."""
        index = len(self.rows)
        row: list[Cell] = []
        height = 0.0
        for number, cell in enumerate(cells):
            span = spans[number] if number < len(spans) else 1
            if span > 1:
                self._merges.append(Area(index, len(row), index, len(row) + span - 1))
            style = cell.style or theme.TEXT
            text = cell.value if isinstance(cell.value, str) and style.wrap else ""
            width = sum(self.widths[len(row) : len(row) + span])
            height = max(height, _height(text, width, style.size))
            row += [cell, *[Cell(None, cell.style)] * (span - 1)]
        self.rows.append(row)
        self.heights[index] = height

    def line(self, text: str, style: Style, span: int | None = None, padding: float = 0) -> None:
        """Add text across the page, or across its first ``span`` columns."""
        self.add(Cell(text, style), spans=[span or len(self.widths)])
        self.heights[len(self.rows) - 1] += padding

    def gap(self, points: float = 12) -> None:
        """Add an empty row."""
        self.heights[len(self.rows)] = points
        self.rows.append([])

    def start_block(self) -> None:
        """Begin a run of rows that must not be split across printed pages."""
        self._blocks.append(len(self.rows))

    @property
    def fits_portrait(self) -> bool:
        """Whether all of it prints on one upright page."""
        return sum(self.heights.values()) <= _PORTRAIT_POINTS

    def tab(
        self,
        kind: str,
        *,
        landscape: bool = False,
        frozen_rows: int = 1,
        repeated_row: int | None = None,
    ) -> Tab:
        """The finished tab."""
        breaks = _page_breaks(
            self._blocks, self.heights, len(self.rows), self.widths, landscape, repeated_row
        )
        return Tab(
            kind,
            self.rows,
            self.widths,
            self.heights,
            self._merges,
            frozen_rows=frozen_rows,
            repeated_row=repeated_row,
            page_breaks=breaks,
            landscape=landscape,
        )


def listing(
    kind: str,
    rows: Sequence[Sequence[Cell]],
    widths: Sequence[float] = (),
    blocks: Sequence[int] = (),
) -> Tab:
    """A plain table under a frozen, filtered header. ``blocks`` are the sizes of its teams."""
    widths = widths or fitted_widths(rows)
    heights: dict[int, float] = {0: _HEADER_POINTS}
    for index, row in enumerate(rows[1:], 1):
        for (value, style), width in zip(row, widths, strict=False):
            if style and style.wrap and isinstance(value, str):
                heights[index] = max(heights.get(index, 0), _height(value, width, style.size))
    starts = list(accumulate(blocks, initial=1))[:-1]
    return Tab(
        kind,
        rows,
        widths,
        heights,
        frozen_rows=1,
        repeated_row=0,
        filter=Area(0, 0, max(len(rows) - 1, 1), len(rows[0]) - 1),
        page_breaks=_page_breaks(starts[1:], heights, len(rows), widths, landscape=True),
        landscape=True,
    )


def fitted_widths(rows: Sequence[Sequence[Cell]]) -> list[float]:
    """Widths for a table's contents, with room for the header's filter button."""
    widths = [len(str(cell.value)) + 5.0 for cell in rows[0]]
    for row in rows[1:_ROWS_MEASURED]:
        for column, (value, _) in enumerate(row):
            widths[column] = max(widths[column], _width(value))
    return [round(min(width, _WIDEST_COLUMN), 1) for width in widths]


def _width(value: Writable) -> float:
    """A date that does not fit its column is not cut short, but shown as ####."""
    text = as_shown(value.value, value.format, "en") if isinstance(value, Formatted) else value
    return len(_as_narrow(text)) * 1.05 + 3 if isinstance(text, str) else 0


def _page_breaks(
    starts: Sequence[int],
    heights: dict[int, float],
    end: int,
    widths: Sequence[float],
    landscape: bool,
    repeated_row: int | None = None,
) -> list[int]:
    """Break before each block that would not fit on its page."""
    room = (
        max(_LANDSCAPE_POINTS, _POINTS_PER_CHARACTER * sum(widths))
        if landscape
        else _PORTRAIT_POINTS
    )
    breaks, used = [], 0.0
    for top, bottom in pairwise([0, *starts, end]):
        height = sum(heights.get(row, _ROW_POINTS) for row in range(top, bottom))
        if used + height > room and used > 2 * _HEADER_POINTS:  # a title never stands alone
            breaks.append(top)
            used = heights[repeated_row] if repeated_row is not None and repeated_row < top else 0.0
        used += height
    return breaks


@lru_cache(maxsize=1024)
def _height(text: str, width: float, size: int) -> float:
    """The points that wrapped text needs. Programs do not reliably work this out themselves."""
    per_line = max(int((width - 1.5) * 11 / size), 1)
    lines = sum(
        1 if len(line) <= per_line else len(textwrap.wrap(line, per_line))
        for line in _as_narrow(text).split("\n")
    )
    return min(lines * math.ceil(size * 1.35) + 4, _TALLEST_ROW_POINTS)


def _as_narrow(text: str) -> str:
    """Stand-in text of the same printed length: East Asian characters take two places."""
    if text.isascii():
        return text
    return "".join("xx" if unicodedata.east_asian_width(c) in "WF" else c for c in text)
