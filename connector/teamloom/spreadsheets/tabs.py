"""What is published to a spreadsheet, described without reference to a back end."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

from teamloom.spreadsheets.tables import Table
from teamloom.support.cells import Formatted, Kept, Value

Writable = Kept | None
"""What we can put in a cell."""


def without_format(value: Value | Writable) -> Value:
    """What a cell stores, where a date is a number."""
    if isinstance(value, Formatted):
        return value.number
    return "" if value is None else value


@dataclass(frozen=True)
class Style:
    """How a cell looks. Colours are six hexadecimal digits."""

    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str | None = None
    underline: str | None = None
    """The colour of a line along the bottom of the cell."""
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    number_format: str = "General"


class Cell(NamedTuple):
    """A value and its look. Text is always written as text, never as a formula."""

    value: Writable
    style: Style | None = None


class Area(NamedTuple):
    """A rectangle of cells, with its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, row: int, column: int) -> bool:
        """Whether a cell is in it."""
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def common(self, other: "Area") -> "Area | None":
        """Where it overlaps another, if it does."""
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        return Area(top, left, bottom, right) if top <= bottom and left <= right else None

    def touches(self, others: Iterable["Area"]) -> bool:
        """Whether it shares a cell with any of some others."""
        return any(map(self.common, others))


@dataclass(frozen=True)
class HeatScale:
    """Colours for the numbers of an area: low, middle and high, each with its value."""

    area: Area
    stops: tuple[tuple[float, str], ...]


@dataclass(frozen=True)
class Chart:
    """Columns side by side. ``data`` has a header row, then a row per category."""

    title: str
    axis_title: str
    data: Area
    category_column: int
    colours: tuple[str, ...]
    row: int
    """Where its top left corner sits, in the first column."""
    width_pixels: int
    height_pixels: int


@dataclass(frozen=True)
class DropDown:
    """Values to choose from, listed or found in a column of another tab."""

    area: Area
    choices: tuple[str, ...] = ()
    source: tuple[str, int] | None = None


@dataclass(frozen=True)
class Patch:
    """How to bring a tab up to date without moving a row or touching a cell of the admin's.

    A back end applies this instead of rewriting the tab if it is required, or if the tab holds
    anything of the admin's that a ``Table`` does not show, such as a note, a format or a formula.
    """

    values: Mapping[tuple[int, int], Writable]
    """By row and column: only the cells that change."""
    table: Area
    """From the header to our last row, over the admin's columns too. The filter covers it."""
    own_rows: frozenset[int]
    own_columns: frozenset[int]
    """Where these cross our rows or the header, a cell gets our look unless it has the admin's."""
    look: Style
    header_look: Style
    widths: Mapping[int, float]
    """Of the columns that are new."""
    is_required: bool
    drop_downs: Sequence[DropDown] = ()
    """One to a column, for those of its cells that have no drop-down of the admin's."""


@dataclass(frozen=True)
class Tab:
    """One tab of ours. Widths are in characters and heights in points."""

    kind: str
    """What our hidden mark on it says."""
    rows: Sequence[Sequence[Cell]]
    widths: Sequence[float] = ()
    heights: Mapping[int, float] = field(default_factory=dict)
    merges: Sequence[Area] = ()
    frozen_rows: int = 0
    filter: Area | None = None
    repeated_row: int | None = None
    """A header that is printed again on each later page, where the back end can do that."""
    page_breaks: Sequence[int] = ()
    """Rows that start a printed page."""
    landscape: bool = False
    """Landscape tabs shrink to the width of the page. The others are made to fit it."""
    heat: Sequence[HeatScale] = ()
    chart: Chart | None = None
    drop_downs: Sequence[DropDown] = ()
    hidden: bool = False
    patch: Patch | None = None
    """For a tab that is already there, and that the admin may have added to."""
    links: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, where a click leads: a web address, or a relative one for a file."""

    @property
    def column_count(self) -> int:
        """How many columns it uses."""
        return max(len(self.widths), *map(len, self.rows), 1)

    def has_values(self, rows: Sequence[Sequence[Value | Writable]]) -> bool:
        """Whether rows that were read back show what this tab would."""

        def filled(row: Iterable[Value | Writable]) -> list[Value]:
            return [value for value in map(without_format, row) if value != ""]

        return [filled(cell.value for cell in row) for row in self.rows] == list(map(filled, rows))


class Placement(NamedTuple):
    """A tab, the name it is to have, and the name of the tab of ours that it replaces."""

    tab: Tab
    name: str
    replaces: str | None


@dataclass(frozen=True)
class TabUpdate:
    """Everything that one run writes."""

    placements: Sequence[Placement]
    retired: Sequence[str] = ()
    """Tabs of ours that are no longer needed."""
    palette: Sequence[Style] = ()
    """Styles to register even if unused, so that a workbook's style table stays one size."""


class Access(NamedTuple):
    """How a spreadsheet is to be opened."""

    encoding: str | None = None
    """The code page of a text file that is not Unicode."""
    create: bool = False
    """Whether a file that does not exist counts as empty."""
    writing: bool = False
    """Whether it will be written, so that reading must fail if someone has it open."""
    safeguard: bool = False
    """Whether to keep a spare copy of our tabs, and carry on from it if they all disappear."""


class Spreadsheet(Protocol):
    """A place to read tables from and publish tabs to."""

    @property
    def location(self) -> str:
        """Its path or address."""

    def read(self) -> list[Table]:
        """Read every tab. Raises InputError or TryLaterError if it cannot be reached or read."""

    def check_access(self) -> str:
        """Say what is known of our right to write. Raises InputError if there is none."""

    def keep_spare(self) -> None:
        """Bring the spare copy in line with what was read. Publishing does this by itself."""

    def publish(self, update: TabUpdate) -> None:
        """Write all of an update or none of it.

        Raises ChangedMeanwhileError if the spreadsheet is no longer as last read.
        """
