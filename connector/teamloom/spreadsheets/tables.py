"""What is read from a spreadsheet, whatever its kind."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from teamloom.spreadsheets.number_formats import as_kept
from teamloom.spreadsheets.padding import Formats
from teamloom.support.cells import Kept, Value
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.remedies import which_is_named_in
from teamloom.support.wording import did_you_mean, listed, quoted

READ_AS_SHOWN = ("team_info",)
"""The kinds of tab whose cells are passed on as the admin sees them."""
READ_WITH_FORMATS = ("teams", "team_info", "overview")
"""Those in which we may have to write the admin's cells again."""


@dataclass(frozen=True)
class Table:
    """One tab, with its first row and column at index 0. Rows may be ragged."""

    file: str
    name: str | None
    """None for a file without tabs, such as a CSV."""
    rows: Sequence[Sequence[Value]]
    kind: str | None = None
    """Which of our tabs it is marked as, if any."""
    hidden: bool = False
    refusal: str | None = None
    """Why the tab was not read. That is an error only if the tab is needed."""
    guessed_encoding: str | None = None
    recovered: bool = False
    """True if the tab is gone and this is our spare copy of it. Publishing puts it back."""
    shown: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """In a tab that is read as shown, the text of each number, if the back end gives it."""
    formats: Formats = field(default_factory=dict)
    """Of its numbers and dates. They are complete only for a kind in ``READ_WITH_FORMATS``."""

    @property
    def width(self) -> int:
        """The length of the longest row."""
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> Value:
        """The value at a position, empty beyond the edge."""
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def kept(self, row: int, column: int) -> Kept | None:
        """The cell at a position, to be stored or written again."""
        return as_kept(self.cell(row, column), self.formats.get((row, column)))

    def kept_rows(self) -> list[list[Kept | None]]:
        """The same of every cell, in rows of one length."""
        columns = range(self.width)
        return [[self.kept(row, column) for column in columns] for row in range(len(self.rows))]

    def where(self, row: int | None = None, *columns: int) -> Place:
        """The table's place, or that of a row, cell or span of cells in it."""
        return Place(self.file, self.name, row, (min(columns), max(columns)) if columns else None)


NO_TABLE = Table("", None, [])
"""Stands in for a tab that is not there yet."""


def named(tables: Iterable[Table], name: str) -> Table | None:
    """Find a tab by name. Like spreadsheets themselves, this ignores case."""
    wanted = name.casefold()
    return next((table for table in tables if (table.name or "").casefold() == wanted), None)


def require_tab(tables: Sequence[Table], name: str, setting: str) -> Table:
    """The tab that a config setting names."""
    table = named(tables, name)
    if table is None:
        names = [one.name for one in tables if one.name]
        raise InputError(
            f"{tables[0].file} has no tab {quoted(name)}, ",
            which_is_named_in(setting),
            f".{did_you_mean(name, names)} Its tabs are {listed(map(quoted, names)) or 'unnamed'}.",
        )
    return table


def refuse_unread(table: Table) -> None:
    """Stop if a tab that is needed was too large to read."""
    if table.refusal:
        raise InputError(f"{table.where()} is too large: {table.refusal}")
