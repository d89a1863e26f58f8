"""Reading our Teams tab back, as the admin has left it."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from teamloom.errors import InputError
from teamloom.intake import cells
from teamloom.intake.model import Person
from teamloom.spreadsheets.tables import Table, Value, refuse_unread

TEAM, NAME, EMAIL, ID = "Team", "Name", "Email", "ID"
SECTION, STRONGEST, PINNED, STATUS = "Section", "Strongest", "Pinned", "Status"
OUR_COLUMNS = (TEAM, NAME, EMAIL, ID, SECTION, STRONGEST, PINNED, STATUS)
BY_RULE = "by rule"
_NOT_PINNED = ("", "no", "false", "0", BY_RULE)
_PUBLIC_STATUSES = {"Announced", "Frozen"}


@dataclass(frozen=True)
class TeamsRow:
    """One row of the tab. ``notes`` are the admin's own cells, by their column's name."""

    index: int
    person: Person
    team: str
    pinned: bool | None
    """None if the column is gone."""
    section: str | None
    notes: Mapping[str, str | float]
    where: str


@dataclass(frozen=True)
class TeamsTab:
    """The tab's layout and rows. All empty if there is no such tab yet."""

    header_row: int = 0
    headers: tuple[str, ...] = ()
    ours: Mapping[str, int] = field(default_factory=dict)
    theirs: Mapping[int, str] = field(default_factory=dict)
    """The admin's columns, each with a name that no other has."""
    rows: tuple[TeamsRow, ...] = ()
    says_announced: bool = False


def read_teams_tab(
    table: Table | None, written: Collection[str] | None, *, has_sections: bool
) -> TeamsTab:
    """Read the tab. ``written`` are the columns that we put there, if that is known."""
    if table is None:
        return TeamsTab()
    refuse_unread(table)
    filled = [n for n, row in enumerate(table.rows) if any(value != "" for value in row)]
    if not filled:
        return TeamsTab()
    header_row, headers = _header(table, filled)
    folded = [header.casefold() for header in headers]
    ours = {h: folded.index(h.casefold()) for h in written or OUR_COLUMNS if h.casefold() in folded}
    below = [row for row in filled if row != header_row]

    def read(row: int, header: str) -> str:
        return cells.text(table.cell(row, ours[header])) if header in ours else ""

    statuses = {read(row, STATUS) for row in below} - {""}
    if written is None:  # these two could as well be the admin's
        if not statuses or not statuses <= {"Draft", *_PUBLIC_STATUSES}:
            ours.pop(STATUS, None)
        if not has_sections:
            ours.pop(SECTION, None)
    theirs = _named_apart({n: header for n, header in enumerate(headers) if n not in ours.values()})
    rows = tuple(
        TeamsRow(
            index=n,
            person=Person(*(read(n, header) or None for header in (ID, EMAIL, NAME))),
            team=read(n, TEAM),
            pinned=read(n, PINNED).casefold() not in _NOT_PINNED if PINNED in ours else None,
            section=read(n, SECTION) or None,
            notes={
                name: v for c, name in theirs.items() if (v := _storable(table.cell(n, c))) != ""
            },
            where=table.where(n, ours[TEAM]),
        )
        for n in below
    )
    is_announced = STATUS in ours and bool(statuses & _PUBLIC_STATUSES)
    return TeamsTab(header_row, tuple(headers), ours, theirs, rows, is_announced)


def _header(table: Table, filled: list[int]) -> tuple[int, list[str]]:
    width = table.width
    needed = {header.casefold() for header in (TEAM, NAME, EMAIL, ID)}
    for row in filled:
        headers = [cells.text(table.cell(row, column)) for column in range(width)]
        if needed <= {header.casefold() for header in headers}:
            return row, headers
    raise InputError(
        f"{table.where()} has lost one of its headers {TEAM}, {NAME}, {EMAIL} and {ID}. Put it "
        "back, or delete the tab to have it written afresh without your edits."
    )


def _named_apart(headers: Mapping[int, str]) -> dict[int, str]:
    seen: Counter[str] = Counter()
    names = {}
    for column, header in headers.items():
        seen[header] += 1
        names[column] = (header or "No header") + (f" ({seen[header]})" if seen[header] > 1 else "")
    return names


def _storable(value: Value) -> str | float:
    return value if type(value) is int or type(value) is float else cells.text(value)
