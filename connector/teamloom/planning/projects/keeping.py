"""Heeding rankings in kept teams, for those who must be seated or may be moved."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from teamloom.planning.layout import Layout
from teamloom.planning.projects import ranks, upkeep
from teamloom.planning.sections import ANYWHERE
from teamloom_solver import solve
from teamloom_solver.arrays import Floats, Ints

# So heavy that balance only chooses among seats of the same rank.
_DECISIVE_WEIGHT = 100.0


def with_team_projects(layout: Layout, teams: Sequence[int]) -> Layout:
    """Free the places of the teams that close, and give the new ones projects that suit them."""
    section, projects = layout.section, layout.section.projects
    if not projects.are_in_use:
        return layout
    closed = {member.team for member in section.members} - set(layout.names)
    students = defaultdict(list)
    for student, team in zip(section.students, teams, strict=True):
        students[layout.names[team]].append(student)
    projects = upkeep.with_best_free(projects.only(projects.of_team.keys() - closed), students)
    return replace(layout, section=replace(section, projects=projects))


def costs_of_needed_moves(layout: Layout) -> Floats | None:
    """Where someone must move, it should be someone who loses little by it."""
    if (table := _table(layout)) is None:
        return None
    costs, homes = ranks.costs(table, _DECISIVE_WEIGHT), np.array(layout.start)
    at_home = np.where(homes == ANYWHERE, 0.0, costs[np.arange(len(homes)), homes])
    return np.maximum(costs - at_home[:, None], 0.0)


def seated_by_ranking(layout: Layout, teams: list[int]) -> list[int]:
    """Give those who are new to their team their best projects that have room.

    That comes before even sizes and soft rules, which then choose among seats as good.
    """
    rows = {row for row, home in enumerate(layout.start) if home != teams[row]}
    rows -= {row for row, member in enumerate(layout.section.members) if member.pin}
    if not rows or (table := _table(layout)) is None:
        return teams
    best = _by_ranking_alone(layout, table, teams, rows)
    balanced = layout.reseat(best, rows, ranks.barring(table, ranks.own(table, best)))
    return next((one for one in (balanced, best) if layout.is_valid(one)), teams)


def costs_of_optional_moves(layout: Layout, teams: Sequence[int]) -> Floats | None:
    """Seats that a student ranks below their own in ``teams`` are barred, and the rest free."""
    if (table := _table(layout)) is None:
        return None
    costs = ranks.barring(table, ranks.own(table, teams))
    # The search starts from the layout, and cannot bar seats to those whom that has elsewhere.
    is_elsewhere = np.array(layout.start) != teams
    costs[is_elsewhere] = np.minimum(costs[is_elsewhere], _DECISIVE_WEIGHT)
    return costs


def harms_nobody(layout: Layout, old: Sequence[int], new: Sequence[int]) -> bool:
    """Whether everyone ranks their new project at least as well as their old one."""
    table = _table(layout)
    return table is None or bool((ranks.own(table, new) <= ranks.own(table, old)).all())


def _table(layout: Layout) -> Ints | None:
    """None where rankings play no part."""
    section, projects = layout.section, layout.section.projects
    if not projects.are_in_use:
        return None
    return ranks.table(section.students, [projects.of_team.get(name) for name in layout.names])


def _by_ranking_alone(
    layout: Layout, table: Ints, teams: Sequence[int], rows: Collection[int]
) -> list[int]:
    count, spare = len(teams), sum(layout.seats) - len(teams)
    # Squared, so that two second choices beat a first and a third.
    costs = np.square(ranks.costs(table, 1.0))
    result = solve(
        np.zeros((count + spare, 1)),
        layout.seats,
        rules=[rule for rule in layout.section.count_rules(layout.level) if rule.hard],
        start=[*teams, *[ANYWHERE] * spare],
        fixed=[*(row not in rows for row in range(count)), *[False] * spare],
        seat_costs=np.pad(costs, ((0, spare), (0, 0))),
    )
    return [int(team) for team in result.teams[:count]]
