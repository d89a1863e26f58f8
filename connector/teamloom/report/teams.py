"""The Teams tab, rewritten around whatever the admin has added to it."""

from collections.abc import Sequence
from dataclasses import replace

from teamloom.intake import teams_tab as columns
from teamloom.intake.teams_tab import TeamsTab
from teamloom.planning.model import Member, Phase, Plan
from teamloom.report import strengths, theme
from teamloom.report.shared_table import SharedTable, with_missing
from teamloom.spreadsheets.tabs import Area, Cell, DropDown, Tab


def layout(plan: Plan, old: TeamsTab) -> dict[str, int]:
    """Our columns: those that apply, unless the admin has one of the same name."""
    skipped = {header.casefold() for header in old.headers}
    if plan.phase == Phase.OPEN:
        skipped.add(columns.STATUS.casefold())
    if not any(member.student.section for member in plan.members):
        skipped.add(columns.SECTION.casefold())
    wanted = (header for header in columns.OUR_COLUMNS if header.casefold() not in skipped)
    return with_missing(old.ours, wanted, len(old.headers))


def is_current(plan: Plan, old: TeamsTab) -> bool:
    """Whether the tab already shows everyone in their team, in whatever order."""
    placed = all(member.row and member.row.team == (member.team or "") for member in plan.members)
    return placed and layout(plan, old) == old.ours


def teams_tab(plan: Plan, old: TeamsTab, team_list: tuple[str, int]) -> Tab:
    """One row per student. ``team_list`` is where the drop-down finds the teams' names."""
    table = SharedTable(layout(plan, old), len(old.headers), old.header_row)
    groups: list[Sequence[Member]] = [*(team.members for team in plan.teams), plan.waiting]
    for number, members in enumerate(groups):
        style = theme.BANDED if number % 2 else theme.TEXT
        for member in members:
            notes = member.record.notes if member.record else {}
            table.add(
                {header: Cell(value, style) for header, value in _values(member, plan).items()},
                member.row.index if member.row else None,
                {column: notes[name] for column, name in old.theirs.items() if name in notes},
            )
    strays = [stray.index for stray in plan.strays]
    for row in strays:
        table.keep(row)
    tab = table.tab(
        "teams", [row.index for row in old.rows if row.index not in strays], blocks=plan.sizes
    )
    team_cells = Area(1, table.ours[columns.TEAM], len(plan.members), table.ours[columns.TEAM])
    return replace(tab, drop_downs=[DropDown(team_cells, source=team_list)])


def _values(member: Member, plan: Plan) -> dict[str, str | None]:
    person = member.person
    by_rule = columns.BY_RULE if member.pinned_by_rule else None
    return {
        columns.TEAM: member.team,
        columns.NAME: person.shown_name,
        columns.EMAIL: person.email,
        columns.ID: person.id,
        columns.SECTION: member.student.section,
        columns.STRONGEST: strengths.labels(strengths.strongest(member.student, plan.profiles)),
        columns.PINNED: "yes" if member.pinned else by_rule,
        columns.STATUS: None if plan.phase == Phase.OPEN else plan.phase.capitalize(),
    }
