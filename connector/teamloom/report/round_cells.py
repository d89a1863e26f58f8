"""The cells of Teams and Team info that belong to a round: keeping, clearing and putting back.

A formula is never cleared or replaced: the back ends see to that.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from teamloom.intake import team_info_tab
from teamloom.intake.row_owners import OwnedRows
from teamloom.intake.teams_tab import EMAIL, ID, NAME, TeamsTab, named_apart, project_column
from teamloom.model.history import History
from teamloom.model.rounds import RowCells
from teamloom.model.student import StudentKey
from teamloom.planning.team_info import TeamInfo
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Tab, Writable, without_format
from teamloom.support.cells import Formatted

Edits = Mapping[tuple[int, int], Writable]
"""New values, by row and column."""


def with_projects(tab: TeamsTab, rows: OwnedRows, history: History) -> TeamsTab:
    """The tab with each team's project in all of its rows.

    Hand edits leave old projects in some rows, which would count as typed if they were put back.
    """
    if (title := project_column(tab.ours)) is None:
        return tab
    edits = {
        (row.index, tab.ours[title]): project
        for key, row in rows.by_student.items()
        if (project := history.projects.get(history.students[key].present_team or ""))
    }
    return replace(tab, table=edited(tab.table, edits))


def of_teams(tab: TeamsTab, rows: OwnedRows) -> dict[StudentKey, RowCells]:
    """Each student's cells, ours and the admin's, but for those that say who they are."""
    columns = _teams_columns(tab)
    return {key: _row_cells(tab.table, row.index, columns) for key, row in rows.by_student.items()}


def of_info(info: TeamInfo) -> tuple[RowCells, ...]:
    """The rows of Team info, each under its team's present name."""
    tab, columns = info.tab, _info_columns(info)
    return tuple(
        {**_row_cells(tab.table, row.index, columns), team_info_tab.TEAM: info.labels[row.index]}
        for row in tab.rows
    )


def teams_edits(
    tab: TeamsTab, rows: OwnedRows, wanted: Mapping[StudentKey, RowCells], history: History
) -> Edits:
    """What makes the students' rows hold just these cells. Deleted rows are added again."""
    if not tab.headers:
        return {}
    indexes = {key: row.index for key, row in rows.by_student.items()}
    edits: dict[tuple[int, int], Writable] = {}
    lost = [key for key in wanted if key not in indexes and history.students[key].listed]
    for key, index in zip(lost, count(max([tab.header_row, *(r.index for r in tab.rows)]) + 1)):
        who, indexes[key] = history.students[key].identity, index
        names = {NAME: who.shown_name, EMAIL: who.email, ID: who.id}
        edits |= {(index, tab.ours[title]): text for title, text in names.items()}
    filled = {index: wanted.get(key, {}) for key, index in indexes.items()}
    return {**edits, **_edits(tab.table, tab.header_row, _teams_columns(tab), filled)}


def info_edits(info: TeamInfo, wanted: Iterable[RowCells]) -> Edits:
    """What makes Team info hold just these rows."""
    tab = info.tab
    filled: dict[int, RowCells] = {row.index: {} for row in tab.rows}
    filled |= dict(enumerate(wanted, tab.header_row + 1))
    return _edits(tab.table, tab.header_row, _info_columns(info), filled)


def edited(table: Table, edits: Edits) -> Table:
    """The table as it will be read once the edits are made."""
    rows = [list(row) for row in table.rows]
    formats = {at: code for at, code in table.formats.items() if at not in edits}
    for (row, column), value in edits.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = without_format(value)
        if isinstance(value, Formatted):
            formats[row, column] = value.format
    shown = {at: text for at, text in table.shown.items() if at not in edits}
    return replace(table, rows=rows, shown=shown, formats=formats)


def with_edits(tab: Tab, edits: Edits) -> Tab:
    """A tab that was laid out over the edited table, with the edits in its patch."""
    if tab.patch is None:
        return tab
    return replace(tab, patch=replace(tab.patch, values={**edits, **tab.patch.values}))


def _teams_columns(tab: TeamsTab) -> dict[str, int]:
    ours = {title: n for title, n in tab.ours.items() if title not in (NAME, EMAIL, ID)}
    return {name: n for n, name in tab.theirs.items()} | ours


def _info_columns(info: TeamInfo) -> dict[str, int]:
    tab = info.tab
    others = {n: tab.headers.get(n, "") for n in range(tab.table.width) if n != tab.team_column}
    headers = named_apart({tab.team_column: team_info_tab.TEAM, **others})
    return {name: n for n, name in headers.items()}


def _row_cells(table: Table, row: int, columns: Mapping[str, int]) -> RowCells:
    values = {name: table.kept(row, column) for name, column in columns.items()}
    return {name: value for name, value in values.items() if value is not None}


def _edits(
    table: Table, header_row: int, columns: Mapping[str, int], rows: Mapping[int, RowCells]
) -> Edits:
    """A column that has since been deleted or renamed is added again on the right."""
    names = dict.fromkeys(name for cells in rows.values() for name in cells if name not in columns)
    added = dict(zip(names, count(max([table.width - 1, *columns.values()]) + 1)))
    edits: dict[tuple[int, int], Writable] = {(header_row, n): name for name, n in added.items()}
    for row, cells in rows.items():
        for name, column in {**columns, **added}.items():
            old = table.kept(row, column)
            value = cells.get(name, False if isinstance(old, bool) else None)  # a box is unticked
            if value != old:
                edits[row, column] = value
    return edits
