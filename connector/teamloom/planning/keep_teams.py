"""Keeping a section's teams as they are, while students come and go."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from teamloom.model import names
from teamloom.model.changes import Reason
from teamloom.model.history import History
from teamloom.model.teams import Assignment
from teamloom.planning import sizes
from teamloom.planning.fewest_moves import Occupant, fewest_moves
from teamloom.planning.layout import Layout
from teamloom.planning.optional_moves import improved
from teamloom.planning.projects import keeping
from teamloom.planning.projects.team_projects import TeamProjects
from teamloom.planning.sections import ANYWHERE, Section
from teamloom.support.errors import InputError
from teamloom.support.wording import counted, did_you_mean, quoted


class Kept(NamedTuple):
    """Everyone placed, and how many moves were made by choice rather than by need."""

    members: list[Assignment]
    projects: TeamProjects
    optional_moves: int


class _Arrangement(NamedTuple):
    layout: Layout
    teams: list[int]


def keep_teams(
    section: Section, history: History, fresh_names: Iterator[str], max_moves: int
) -> Kept:
    """Place newcomers, make the fewest moves that hard rules need, then up to ``max_moves``."""
    section = _with_attainable_limits(section)
    _refuse_mistyped_teams(section, history)
    old_teams = [_old_team(member, history) for member in section.members]
    layout, teams = _without_moves(section, old_teams) or _mended(section, old_teams, fresh_names)
    teams = keeping.seated_by_ranking(layout, teams)
    needed = layout.movers(teams)
    if max_moves:
        better = improved(
            layout, teams, len(needed) + max_moves, _swapped(layout, history) - needed
        )
        if layout.is_valid(better) and 0 < len(layout.movers(better)) - len(needed) <= max_moves:
            teams, needed = better, _as_many(needed, layout.movers(better))
    bound = {key for rule in section.broken(_as_they_are(section)) for key in rule.keys}
    too_small = {team for team, n in _team_sizes(section).items() if n < section.sizing.smallest}

    def reason(row: int, member: Assignment) -> Reason:
        """For someone who had a team. The others keep the reason that they came with."""
        is_closed = layout.start[row] == ANYWHERE
        # Changes names the team that Teams showed, which a restored student has already left.
        if is_closed and member.team in too_small and member.reason is None:
            return Reason.TEAM_CLOSED
        if member.key in bound:
            return Reason.HARD_RULE
        return Reason.SIZE_LIMITS if is_closed or row in needed else Reason.EVENING_OUT

    members = [
        member.moved_to(layout.names[teams[row]], reason(row, member))
        for row, member in enumerate(section.members)
    ]
    return Kept(members, layout.section.projects, len(layout.movers(teams)) - len(needed))


def _as_many(needed: set[int], movers: set[int]) -> set[int]:
    """Where others move in place of those who had to, their moves are the needed ones."""
    return set(sorted(movers, key=lambda row: (row not in needed, row))[: len(needed)])


def suggest(section: Section) -> list[str | None]:
    """Where members without a team would go, if nobody else moves."""
    team_names, homes = _team_names(section), [member.team for member in section.members]
    if not team_names:
        return homes
    layout = Layout.of(section, team_names, homes)
    return [team_names[team] for team in keeping.seated_by_ranking(layout, layout.seat_arrivals())]


def _without_moves(section: Section, old_teams: Sequence[str | None]) -> _Arrangement | None:
    """The usual night: those who return get their old team if it has room, and newcomers fit in."""
    counts, limits = _team_sizes(section), section.sizing.limits
    homes = [member.team for member in section.members]
    for row, old in enumerate(old_teams):
        if old and 0 < counts[old] < limits.largest:
            homes[row] = old
            counts[old] += 1
    if not sizes.can_absorb(counts.values(), homes.count(None), limits):
        return None
    layout = Layout.of(section, _team_names(section), homes)
    teams = layout.seat_arrivals()
    return _Arrangement(layout, teams) if layout.is_valid(teams) else None


def _mended(
    section: Section, old_teams: Sequence[str | None], fresh_names: Iterator[str]
) -> _Arrangement:
    """Learn how few moves will do, and in which teams; then let the search choose who moves."""
    team_names, members = _team_names(section), section.members
    number_of: dict[str | None, int] = {name: n for n, name in enumerate(team_names)}
    occupants = [
        Occupant(one.key, number_of.get(one.team), one.pin is not None, number_of.get(old))
        for one, old in zip(members, old_teams, strict=True)
    ]
    numbers = fewest_moves(occupants, len(team_names), section.hard_rules, section.sizing.limits)
    if numbers is None:
        raise section.refusal(None, section.sizing.limits, section.broken(_as_they_are(section)))
    used = sorted(set(numbers))
    name_of = {n: team_names[n] if n < len(team_names) else next(fresh_names) for n in used}
    homes = [
        old if name_of[number] == old else member.team
        for member, old, number in zip(members, old_teams, numbers, strict=True)
    ]
    layout = Layout.of(section, list(name_of.values()), homes)
    position = {number: index for index, number in enumerate(used)}
    exact = [position[number] for number in numbers]
    layout = keeping.with_team_projects(layout, exact)
    return _Arrangement(layout, _best_balanced(layout, exact))


def _best_balanced(layout: Layout, exact: list[int]) -> list[int]:
    """A well balanced arrangement with no more moves than the exact one."""
    movers, costs = layout.movers(exact), keeping.costs_of_needed_moves(layout)
    teams = layout.rearrange(len(movers), costs=costs) if movers else layout.seat_arrivals()
    if layout.is_valid(teams) and len(layout.movers(teams)) <= len(movers):
        return teams
    arrivals = {row for row, home in enumerate(layout.start) if home == ANYWHERE}
    teams = layout.reseat(exact, movers | arrivals)
    return teams if layout.is_valid(teams) else exact


def _swapped(layout: Layout, history: History) -> set[int]:
    """The rows of those whom an accepted swap has put in a team that is still open."""
    return {
        row
        for row, member in enumerate(layout.section.members)
        if (member.reason == Reason.SWAP_ACCEPTED or member.key in history.swaps.swapped)
        and layout.start[row] != ANYWHERE
    }


def _with_attainable_limits(section: Section) -> Section:
    pinned_teams = len({member.team for member in section.members if member.pin})
    limits = sizes.attainable(
        section.settings.sizes, section.sizing.limits, len(section.members), pinned_teams
    )
    return replace(section, sizing=replace(section.sizing, smallest=limits.smallest))


def _old_team(member: Assignment, history: History) -> str | None:
    is_back = member.team is None and member.reason == Reason.BACK
    return history.students[member.key].team if is_back else None


def _as_they_are(section: Section) -> list[int]:
    """Team numbers, with a team to themselves for each member who has none."""
    numbers: dict[object, int] = {}
    return [numbers.setdefault(one.team or one.key, len(numbers)) for one in section.members]


def _team_sizes(section: Section) -> Counter[str]:
    return Counter(member.team for member in section.members if member.team)


def _team_names(section: Section) -> list[str]:
    return sorted(_team_sizes(section), key=names.natural)


def _refuse_mistyped_teams(section: Section, history: History) -> None:
    """Filling a new team moves other students, which is too much to do for a slip of the pen."""
    counts = _team_sizes(section)
    published = {team for past in history.students.values() if (team := past.team_in_run(0))}
    known = {team for team in published if history.sections.get(team) == section.name}
    known |= {member.team for member in section.members if member.team and not member.pin}
    for rule in section.hard_rules:
        if rule.team not in known and 0 < counts[rule.team] < section.sizing.smallest:
            raise InputError(
                f"{rule.place}: there is no team {quoted(rule.team)}."
                f"{did_you_mean(rule.team, known)} To rename a team, change all its rows in Teams. "
                "To make a new one, put at least "
                f"{counted(section.sizing.smallest, 'student')} in it."
            )
