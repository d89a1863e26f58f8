"""The Teams tab, rewritten around whatever the admin has added to it."""

from collections.abc import Sequence
from dataclasses import replace

from teamloom.intake import teams_tab as columns
from teamloom.intake.teams_tab import TeamsTab
from teamloom.planning.model import Member, Phase, Plan
from teamloom.report import strengths, theme
from teamloom.report.page import fitted_widths, listing
from teamloom.spreadsheets.tabs import Area, Carried, Cell, DropDown, Tab

_ADMIN_COLUMN_WIDTH = 16


def layout(plan: Plan, old: TeamsTab) -> dict[str, int]:
    """Where our columns go: where they are, with any that are missing added on the right."""
    unneeded = {columns.STATUS} if plan.phase == Phase.OPEN else set()
    if not any(member.student.section for member in plan.members):
        unneeded.add(columns.SECTION)
    present = {header.casefold() for header in old.headers}
    missing = [h for h in columns.OUR_COLUMNS if h not in unneeded and h.casefold() not in present]
    return {**old.ours, **{header: n for n, header in enumerate(missing, len(old.headers))}}


def is_current(plan: Plan) -> bool:
    """Whether the tab already shows everyone in their team, in whatever order."""
    return all(member.row and member.row.team == (member.team or "") for member in plan.members)


def teams_tab(plan: Plan, old: TeamsTab, team_list: tuple[str, int]) -> Tab:
    """One row per student. ``team_list`` is where the drop-down finds the teams' names."""
    ours = layout(plan, old)
    width = max(len(old.headers), max(ours.values()) + 1)
    theirs = frozenset(range(width)) - set(ours.values())
    titles = {column: header for header, column in ours.items()}
    rows = [
        [
            Cell(titles[n], theme.HEADER) if n in titles else Cell(Carried(old.header_row))
            for n in range(width)
        ]
    ]
    groups: list[Sequence[Member]] = [*(team.members for team in plan.teams), plan.waiting]
    for number, members in enumerate(groups):
        style = theme.BANDED if number % 2 else theme.TEXT
        for member in members:
            own = _values(member, plan)
            rows.append(
                [
                    Cell(own[titles[n]], style) if n in titles else _admins_cell(member, old, n)
                    for n in range(width)
                ]
            )
    last = len(rows) - 1
    widths = [_ADMIN_COLUMN_WIDTH if n in theirs else w for n, w in enumerate(fitted_widths(rows))]
    rows += [[Cell(Carried(stray.index))] * len(old.headers) for stray in plan.strays]
    drop_downs = [
        DropDown(Area(1, ours[columns.TEAM], last, ours[columns.TEAM]), source=team_list),
    ]
    return replace(
        listing("teams", rows, widths, plan.sizes), admin_columns=theirs, drop_downs=drop_downs
    )


def _values(member: Member, plan: Plan) -> dict[str, str | None]:
    person = member.person
    return {
        columns.TEAM: member.team,
        columns.NAME: person.shown_name,
        columns.EMAIL: person.email,
        columns.ID: person.id,
        columns.SECTION: member.student.section,
        columns.STRONGEST: strengths.labels(strengths.strongest(member.student, plan.profiles)),
        columns.PINNED: "yes"
        if member.pinned
        else columns.BY_RULE
        if member.pinned_by_rule
        else None,
        columns.STATUS: None if plan.phase == Phase.OPEN else plan.phase.capitalize(),
    }


def _admins_cell(member: Member, old: TeamsTab, column: int) -> Cell:
    if member.row is not None:
        return Cell(Carried(member.row.index))
    return Cell(member.record.notes.get(old.headers[column]) if member.record else None)
