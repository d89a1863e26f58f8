"""Reading our Teams tab back, as the admin has left it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from teamloom.errors import InputError
from teamloom.intake import cells
from teamloom.intake.answers import refuse_unread
from teamloom.intake.model import Person
from teamloom.spreadsheets.tables import Table

TEAM, NAME, EMAIL, ID = "Team", "Name", "Email", "ID"
SECTION, STRONGEST, PINNED, STATUS = "Section", "Strongest", "Pinned", "Status"
OUR_COLUMNS = (TEAM, NAME, EMAIL, ID, SECTION, STRONGEST, PINNED, STATUS)
BY_RULE = "by rule"
_NOT_PINNED = ("", "no", "false", "0", BY_RULE)


@dataclass(frozen=True)
class TeamsRow:
    """One row of the tab. ``notes`` are the admin's own cells, by header."""

    index: int
    person: Person
    team: str
    pinned: bool
    section: str | None
    notes: Mapping[str, str]
    where: str


@dataclass(frozen=True)
class TeamsTab:
    """The tab's layout and rows. All empty if there is no such tab yet."""

    header_row: int = 0
    headers: tuple[str, ...] = ()
    ours: Mapping[str, int] = field(default_factory=dict)
    """Where each of our columns is. The others are the admin's."""
    rows: tuple[TeamsRow, ...] = ()


def read_teams_tab(table: Table | None, written: Collection[str] = OUR_COLUMNS) -> TeamsTab:
    """Read the tab. ``written`` are the columns that we put there."""
    if table is None:
        return TeamsTab()
    refuse_unread(table)
    filled = [n for n, row in enumerate(table.rows) if any(value != "" for value in row)]
    if not filled:
        return TeamsTab()
    width = max(map(len, table.rows))

    def layout(row: int) -> tuple[list[str], dict[str, int]]:
        headers = [cells.text(table.cell(row, column)) for column in range(width)]
        folded = [header.casefold() for header in headers]
        return headers, {h: folded.index(h.casefold()) for h in written if h.casefold() in folded}

    needed = {TEAM, NAME, EMAIL, ID}
    header_row = next((n for n in filled if needed <= layout(n)[1].keys()), None)
    if header_row is None:
        raise InputError(
            f"{table.where()} has lost one of its headers {TEAM}, {NAME}, {EMAIL} and {ID}. Put it "
            "back, or delete the tab to have it written afresh without your edits."
        )
    headers, ours = layout(header_row)
    theirs = [column for column in range(width) if column not in ours.values()]

    def read(row: int, header: str) -> str:
        return cells.text(table.cell(row, ours[header])) if header in ours else ""

    rows = tuple(
        TeamsRow(
            index=n,
            person=Person(*(read(n, header) or None for header in (ID, EMAIL, NAME))),
            team=read(n, TEAM),
            pinned=read(n, PINNED).casefold() not in _NOT_PINNED,
            section=read(n, SECTION) or None,
            notes={headers[c]: text for c in theirs if (text := cells.text(table.cell(n, c)))},
            where=table.where(n, ours[TEAM]),
        )
        for n in filled
        if n != header_row
    )
    return TeamsTab(header_row, tuple(headers), ours, rows)
