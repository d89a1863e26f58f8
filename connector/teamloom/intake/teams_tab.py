"""Reading our Teams tab back, as the admin has left it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from teamloom.model.history import Notes
from teamloom.model.identity import Identity
from teamloom.model.phases import Phase
from teamloom.model.projects import ProjectNames
from teamloom.spreadsheets.tables import NO_TABLE, Table, refuse_unread
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.yes_no import yes_or_no

TEAM, NAME, EMAIL, ID = "Team", "Name", "Email", "ID"
SECTION, STRONGEST, PINNED, STATUS = "Section", "Strongest", "Pinned", "Status"
OUR_COLUMNS = (TEAM, NAME, EMAIL, ID, SECTION, STRONGEST, PINNED, STATUS)
PROJECT_COLUMNS = ("Project", "Allocated project")
"""A course with projects has the first of these that is not the admin's."""
BY_RULE, LEFT = "by rule", "Left the class"
STATUS_OF_PHASE = {Phase.DRAFT: "Draft", Phase.ANNOUNCED: "Announced", Phase.FROZEN: "Frozen"}
_PHASE_OF_STATUS = {status: phase for phase, status in STATUS_OF_PHASE.items()}


class ProjectCell(NamedTuple):
    """What a row says of its team's project."""

    text: str
    place: Place


@dataclass(frozen=True)
class TeamsRow:
    """One row of the tab."""

    index: int
    identity: Identity
    team: str
    pin_text: str | None
    """What its Pinned cell says, or None if the column is gone."""
    section: str | None
    strongest: str
    phase: Phase | None
    notes: Notes
    place: Place
    """Of its Team cell."""
    project: ProjectCell | None = None
    """None if there is no such column of ours."""

    @property
    def pinned(self) -> bool | None:
        """Whether it is pinned by hand. A word that we do not know keeps the student in place."""
        if self.pin_text is None:
            return None
        return (
            self.pin_text.casefold() not in ("", BY_RULE) and yes_or_no(self.pin_text) is not False
        )

    @property
    def pin_is_plain(self) -> bool:
        """Whether its Pinned cell says yes or no."""
        return yes_or_no(self.pin_text or "") is not None


@dataclass(frozen=True)
class TeamsTab:
    """The tab's layout and rows. All empty if there is no such tab yet."""

    table: Table = NO_TABLE
    header_row: int = 0
    headers: tuple[str, ...] = ()
    ours: Mapping[str, int] = field(default_factory=dict)
    theirs: Mapping[int, str] = field(default_factory=dict)
    """The admin's columns, each with a name that no other has."""
    rows: tuple[TeamsRow, ...] = ()


def read_teams_tab(
    table: Table | None, written: Collection[str] | None, projects: ProjectNames
) -> TeamsTab:
    """Read the tab. ``written`` are the columns that we put there, if that is known.

    Raises InputError if it has lost the headers by which students are found.
    """
    if table is None:
        return TeamsTab()
    refuse_unread(table)
    filled = [n for n, row in enumerate(table.rows) if any(value != "" for value in row)]
    if not filled:
        return TeamsTab()
    header_row, headers = _header(table, filled)
    below = [row for row in filled if row != header_row]
    ours = _positions(headers, written or OUR_COLUMNS)
    if written is None:
        ours = _plainly_ours(ours, table, below)
    if projects.all and project_column(ours) is None:
        ours |= _free_project_column(headers, table, below, projects if written is None else None)
    theirs = named_apart({n: header for n, header in enumerate(headers) if n not in ours.values()})
    rows = tuple(_row(table, index, ours, theirs) for index in below)
    return TeamsTab(table, header_row, tuple(headers), ours, theirs, rows)


def project_column(ours: Collection[str]) -> str | None:
    """The title of the one among our columns that shows the project, if any."""
    return next((title for title in PROJECT_COLUMNS if title in ours), None)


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


def _positions(headers: Sequence[str], titles: Collection[str]) -> dict[str, int]:
    folded = [header.casefold() for header in headers]
    return {title: folded.index(title.casefold()) for title in titles if title.casefold() in folded}


def _plainly_ours(found: Mapping[str, int], table: Table, rows: list[int]) -> dict[str, int]:
    """Without the state, Status and Section could as well be columns of the admin's."""
    ours = dict(found)
    if STATUS in ours:
        statuses = {cells.text(table.cell(row, ours[STATUS])) for row in rows} - {"", LEFT}
        if not statuses or not statuses <= _PHASE_OF_STATUS.keys():
            del ours[STATUS]
    if SECTION in ours:
        with_teams = [row for row in rows if table.cell(row, ours[TEAM]) != ""]
        with_sections = sum(table.cell(row, ours[SECTION]) != "" for row in with_teams)
        if with_sections <= len(with_teams) / 2:
            del ours[SECTION]
    return ours


def _free_project_column(
    headers: Sequence[str], table: Table, rows: list[int], projects: ProjectNames | None
) -> dict[str, int]:
    """One that is empty. Without the state, one that holds nothing but ``projects`` is ours too."""
    for title, column in reversed(_positions(headers, PROJECT_COLUMNS).items()):
        values = [value for row in rows if (value := table.cell(row, column)) != ""]
        if all(projects and projects.find(cells.text(value)) for value in values):
            return {title: column}
    return {}


def _row(table: Table, index: int, ours: Mapping[str, int], theirs: Mapping[int, str]) -> TeamsRow:
    def read(header: str) -> str:
        return cells.text(table.cell(index, ours[header])) if header in ours else ""

    notes = {name: table.kept(index, column) for column, name in theirs.items()}
    title = project_column(ours)
    return TeamsRow(
        index=index,
        identity=Identity(id=read(ID) or None, email=read(EMAIL) or None, name=read(NAME) or None),
        team=read(TEAM),
        pin_text=read(PINNED) if PINNED in ours else None,
        section=read(SECTION) or None,
        strongest=read(STRONGEST),
        phase=_PHASE_OF_STATUS.get(read(STATUS)),
        notes={name: value for name, value in notes.items() if value is not None},
        place=table.where(index, ours[TEAM]),
        project=ProjectCell(read(title), table.where(index, ours[title])) if title else None,
    )


def named_apart(headers: Mapping[int, str]) -> dict[int, str]:
    """A name for each column that no other has."""
    seen: Counter[str] = Counter()
    names = {}
    for column, header in headers.items():
        seen[header] += 1
        names[column] = (header or "No header") + (f" ({seen[header]})" if seen[header] > 1 else "")
    return names
