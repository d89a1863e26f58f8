"""The list of students and their teams."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from teamloom.model.directory import Register
from teamloom.model.identity import Identity
from teamloom.model.student import StudentKey
from teamloom.report import theme
from teamloom.report.handout.content import Handout, Handouts, Member, names_of
from teamloom.report.page import listing
from teamloom.report.shared_table import Row, SharedTable, with_missing
from teamloom.report.students_copy import headers
from teamloom.report.students_copy.headers import EMAIL, LEANS_TOWARDS, NAME, ROLE, TEAM, Headers
from teamloom.spreadsheets.tabs import Cell, Patch, Tab
from teamloom.storage.tab_kinds import TabKind

_Values = Mapping[str, str | None]


def students_tab(
    handouts: Handouts, titles: Headers, register: Register, old: SharedTable | None
) -> Tab:
    """A row per student. Given the old table, it has a patch, which is empty if nothing changed."""
    rows = [theme.header(*titles.values())]
    values: dict[StudentKey, _Values] = {}
    for number, handout in enumerate(handouts.pages):
        style = theme.BANDED if number % 2 else theme.TEXT
        for member in handout.members:
            values[member.key] = own = _values(member, handout)
            rows.append([Cell(own.get(column), style) for column in titles])
    tab = listing(TabKind.STUDENTS, rows, blocks=[len(one.members) for one in handouts.pages])
    return replace(tab, patch=_patch(old, titles, values, register)) if old else tab


def _values(member: Member, handout: Handout) -> _Values:
    return {
        TEAM: handout.team,
        NAME: member.name,
        EMAIL: member.email,
        LEANS_TOWARDS: names_of(handout.leans_towards),
        ROLE: names_of(member.roles),
        **{headers.info_column(header): text for header, text in handout.info},
    }


def _patch(
    found: SharedTable, titles: Headers, values: Mapping[StudentKey, _Values], register: Register
) -> Patch:
    """Students read this tab, so our cells are cleared in a leaver's row or a former column."""
    table = replace(found, columns=with_missing(found.columns, titles, found.old))
    blank = dict.fromkeys(table.columns)
    owners = {row: _owner(table, row, register) for row in table.filled_rows}
    row_of = _rows_by_student(table, owners, values)
    others = sorted(owners.keys() - set(row_of.values()))
    stale = [row for row in others if owners[row] is not None or _looks_like_ours(table, row)]
    rows = [Row({**blank, **own}, row_of.get(key)) for key, own in values.items()]
    rows += [Row(blank, row) for row in stale]
    return table.patch(rows, theme.TEXT, has_their_rows=len(stale) < len(others), headers=titles)


def _owner(table: SharedTable, row: int, register: Register) -> StudentKey | None:
    email, name = table.text(row, EMAIL), table.text(row, NAME)
    return register.owner_of_row(Identity(email=email or None, name=name or None))


def _rows_by_student(
    table: SharedTable,
    owners: Mapping[int, StudentKey | None],
    values: Mapping[StudentKey, _Values],
) -> dict[StudentKey, int]:
    """The copy shows no IDs, so namesakes without an email go by team, and then by order."""
    rows: dict[StudentKey, int] = {}
    unclaimed = defaultdict(list)
    for row, owner in owners.items():
        if owner is None:
            unclaimed[table.text(row, NAME)].append(row)
        elif owner in values:
            rows.setdefault(owner, row)
    for in_same_team in (True, False):
        for key in [key for key in values if key not in rows]:
            spare, team = unclaimed[values[key][NAME] or ""], values[key][TEAM]
            fitting = [row for row in spare if not in_same_team or table.text(row, TEAM) == team]
            if fitting:
                rows[key] = fitting[0]
                spare.remove(fitting[0])
    return rows


def _looks_like_ours(table: SharedTable, row: int) -> bool:
    """A row for someone whom the history no longer knows."""
    return all(table.text(row, title) for title in (TEAM, NAME, LEANS_TOWARDS))
