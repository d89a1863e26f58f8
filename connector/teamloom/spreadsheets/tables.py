"""What is read from a spreadsheet, whatever its kind."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from openpyxl.utils.cell import get_column_letter

from teamloom.errors import InputError
from teamloom.wording import did_you_mean, listed, quoted


@dataclass(frozen=True)
class Unreadable:
    """A cell that looks empty but is not: an error, or a formula never calculated."""

    error: str | None

    def __str__(self) -> str:
        return f"the error {self.error}" if self.error else "a formula with no stored result"


Value = str | float | bool | datetime | date | time | timedelta | Unreadable
"""An empty cell is the empty string."""


@dataclass(frozen=True)
class Table:
    """One tab, with its first row and column at index 0. Rows may be ragged."""

    file: str
    name: str | None
    """None for a file without tabs, such as a CSV."""
    rows: Sequence[Sequence[Value]]
    role: str | None = None
    """Which of our tabs it is marked as, if any."""
    hidden: bool = False
    refusal: str | None = None
    """Why the tab was not read. That is an error only if the tab is needed."""
    guessed_encoding: str | None = None

    @property
    def width(self) -> int:
        """The length of the longest row."""
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> Value:
        """The value at a position, empty beyond the edge."""
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def where(self, row: int | None = None, *columns: int) -> str:
        """Name the table, or a row, cell or span of cells in it, for a message."""
        parts = [self.file] if self.name is None else [self.file, f"tab {quoted(self.name)}"]
        if row is not None and not columns:
            parts.append(f"row {row + 1}")
        elif row is not None:
            ends = dict.fromkeys(address(row, column) for column in (min(columns), max(columns)))
            parts.append(f"{'cell' if len(ends) == 1 else 'cells'} {':'.join(ends)}")
        return ", ".join(parts)


def letter(column: int) -> str:
    """A column's letters: 0 is A."""
    return get_column_letter(column + 1)


def address(row: int, column: int) -> str:
    """A cell's address: (0, 0) is A1."""
    return f"{letter(column)}{row + 1}"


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
            f"{tables[0].file} has no tab {quoted(name)}, which the config names in {setting}."
            f"{did_you_mean(name, names)} Its tabs are {listed(map(quoted, names)) or 'unnamed'}."
        )
    return table


def refuse_unread(table: Table) -> None:
    """Stop if a tab that is needed was too large to read."""
    if table.refusal:
        raise InputError(f"{table.where()} is too large: {table.refusal}")
