"""Reading the Team info tab, as the admin has left it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import WrittenInfo
from teamloom.spreadsheets.number_formats import as_shown
from teamloom.spreadsheets.tables import Table, refuse_unread
from teamloom.support import cells
from teamloom.support.cells import Unreadable
from teamloom.support.places import Place
from teamloom.support.wording import distinct

TEAM, TITLE = "Team", "Team info"
NOTE = (
    "Type your own headers beside Team, such as Tutor, Room or Meeting time, and fill in the rows.",
    "Students see every column: it appears on the team's handout and in the students' copy.",
    "A row follows its team through renames. Rename teams where you move students, not here.",
)
HEADER_ROW = len(NOTE) + 2
"""In a new tab: below the title, the note and a gap."""
_TICK = "✓"


@dataclass(frozen=True)
class InfoRow:
    """One row below the header."""

    index: int
    name: str
    """What its Team cell says."""
    texts: Mapping[int, str]
    """The admin's cells that show something, by column."""
    errors: Mapping[int, Unreadable]
    place: Place
    """Of its Team cell."""


@dataclass(frozen=True)
class TeamInfoTab:
    """The tab's layout and rows."""

    table: Table
    header_row: int = 0
    team_column: int = 0
    headers: Mapping[int, str] = field(default_factory=dict)
    """The admin's, by column."""
    rows: tuple[InfoRow, ...] = ()

    def details(self, row: InfoRow) -> tuple[tuple[str, str], ...]:
        """What a row tells students: each header, numbered if it is repeated, with its cell."""
        headers = distinct(self.headers)
        return tuple((headers[n], text) for n, text in row.texts.items() if n in headers)

    def findings(self) -> Iterator[Finding]:
        """What is amiss with the headers."""
        header = cells.text(self.table.cell(self.header_row, self.team_column))
        place = self.table.where(self.header_row, self.team_column)
        if header and not _is_our_header(header):
            yield Finding.of(Code.INFO_HEADER_RENAMED, place, header=header)
        elif self.rows and not header:
            yield Finding.of(Code.INFO_HEADER_PUT_BACK, place)
        for column in sorted({n for row in self.rows for n in row.texts} - self.headers.keys()):
            yield Finding.of(Code.INFO_NO_HEADER, self.table.where(self.header_row, column))


def read_team_info_tab(table: Table, teams: Collection[str], language: str) -> TeamInfoTab:
    """Read the tab. The names of ``teams`` show where our column is if its header is gone."""
    refuse_unread(table)
    header_row, team_column = _by_header(table) or _by_names(table, teams) or _new_column(table)

    def texts(row: int) -> dict[int, str]:
        columns = range(len(table.rows[row]) if row < len(table.rows) else 0)
        shown = {n: _shown(table, row, n, language) for n in columns if n != team_column}
        return {n: text for n, text in shown.items() if text}

    rows = (
        InfoRow(
            index,
            cells.text(table.cell(index, team_column)),
            texts(index),
            {n: one for n, one in enumerate(table.rows[index]) if isinstance(one, Unreadable)},
            table.where(index, team_column),
        )
        for index in range(header_row + 1, len(table.rows))
    )
    filled = tuple(row for row in rows if row.name or row.texts)
    return TeamInfoTab(table, header_row, team_column, texts(header_row), filled)


def from_written(file: str, name: str, written: WrittenInfo) -> Table:
    """A stand-in for a tab that is not there, with what it last held."""
    above: list[Sequence[str]] = [()] * HEADER_ROW
    return Table(file, name, [*above, *(written or [(TEAM,)])])


def is_preamble(text: str) -> bool:
    """Whether a cell is our title, or a line of our note."""
    return text == TITLE or text in NOTE


def _shown(table: Table, row: int, column: int, language: str) -> str:
    value = table.cell(row, column)
    if isinstance(value, bool):
        return _TICK if value else ""
    at = (row, column)
    return table.shown.get(at, "").strip() or as_shown(value, table.formats.get(at), language)


def _is_our_header(text: str) -> bool:
    return text.casefold() == TEAM.casefold()


def _texts(table: Table) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each filled cell, but for the preamble."""
    for row, values in enumerate(table.rows):
        for column, text in enumerate(map(cells.text, values)):
            if text and not is_preamble(text):
                yield row, column, text


def _by_header(table: Table) -> tuple[int, int] | None:
    return next(((row, n) for row, n, text in _texts(table) if _is_our_header(text)), None)


def _by_names(table: Table, teams: Collection[str]) -> tuple[int, int] | None:
    """The top of the block of rows that holds the first team's name."""
    # Not folded, as a bare 3 is more likely a room than Team 03.
    known, texts = set(map(cells.canonical, teams)), list(_texts(table))
    first = next(((row, n) for row, n, text in texts if cells.canonical(text) in known), None)
    if first is None:
        return None
    filled, top = {row for row, _, _ in texts}, first[0] - 1
    while top in filled and top - 1 in filled:
        top -= 1
    is_free = top >= 0 and not is_preamble(cells.text(table.cell(top, first[1])))
    return (top, first[1]) if is_free else None


def _new_column(table: Table) -> tuple[int, int]:
    """Beside whatever is left of the admin's table."""
    texts = list(_texts(table))
    if not texts:
        return len(table.rows), 0
    return texts[0][0], max(column for _, column, _ in texts) + 1
