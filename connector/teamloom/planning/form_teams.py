"""Forming a section's teams afresh."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from teamloom.model import names
from teamloom.model.changes import Reason
from teamloom.model.teams import Assignment
from teamloom.planning import sizes
from teamloom.planning.fewest_moves import Occupant, fewest_moves
from teamloom.planning.sections import ANYWHERE, Section
from teamloom.support.errors import InputError
from teamloom.support.remedies import Remedy, Setting
from teamloom.support.wording import counted


def form_teams(
    section: Section,
    old_names: Collection[str],
    fresh_names: Iterator[str],
    unlike: Sequence[Sequence[str | None]] = (),
) -> list[Assignment]:
    """Give each member a team. Only pins bind, and names follow the largest overlap.

    ``unlike`` are earlier groupings, as each member's team, that the result should differ from.
    """
    seats = usual_seats(section)
    start, number_of = _pinned(section, seats)
    teams = _search(section, seats, start)
    if is_among(teams, unlike):
        teams = _other_than(section, start, teams, unlike)
    return in_named_teams(section, teams, number_of, old_names, fresh_names)


def _pinned(section: Section, seats: Sequence[int]) -> tuple[list[int], dict[str, int]]:
    """The team that each member is pinned to, and the number of each such team."""
    members = section.members
    pins = Counter(member.pin.team for member in members if member.pin)
    largest_first = sorted(range(len(seats)), key=lambda team: -seats[team])
    number_of = {
        name: team for (name, _), team in zip(pins.most_common(), largest_first, strict=False)
    }
    return [number_of[one.pin.team] if one.pin else ANYWHERE for one in members], number_of


def seats_that_rules_allow(section: Section) -> list[int]:
    """The size of each team, uneven if need be. Raises InputError if no sizes will do."""
    seats = usual_seats(section)
    if not section.has_hard_rules:
        return seats
    sizes_found = Counter(_search(section, seats, _pinned(section, seats)[0]))
    return [sizes_found[team] for team in sorted(sizes_found)]


def usual_seats(section: Section) -> list[int]:
    """The size of each team. There are more teams if students are pinned to more."""
    pinned_teams = len({member.pin.team for member in section.members if member.pin})
    sizing, settings, students = section.sizing, section.settings, len(section.members)
    if sum(sizing.sizes) != students:
        raise InputError(
            f"The sizes add up to {sum(sizing.sizes)}, but {settings.course_name} has "
            f"{counted(students, 'student')}. ",
            Remedy(
                "Change the sizes, or give a team size instead.",
                "Change {0}, or clear it and use {1} instead.",
                Setting("sizes"),
                Setting("team_size"),
            ),
        )
    seats = sizing.sizes
    count_is_given = settings.sizes.sizes or settings.sizes.teams
    if pinned_teams > len(seats) and not count_is_given:
        seats = sizes.split(students, pinned_teams)
    if pinned_teams > len(seats) or min(seats) < sizing.smallest:
        raise section.refusal(len(sizing.sizes), sizing.sizes)
    return list(seats)


def _search(section: Section, seats: list[int], start: list[int]) -> list[int]:
    """Keep to the seats if the hard rules allow. Uneven sizes are a last resort."""
    fixed = [team != ANYWHERE for team in start]
    pins_fit = all(start.count(team) <= seats[team] for team in set(start) - {ANYWHERE})
    teams = section.arrange(seats, start, fixed) if pins_fit else None
    may_vary = not section.settings.sizes.sizes
    if may_vary and (teams is None or section.broken(teams)):
        roomy = [section.sizing.largest] * len(seats)
        teams = section.arrange(roomy, start, fixed, level=min(seats))
    if teams is not None and section.is_valid(teams, len(seats)):
        return teams
    count_is_given = not may_vary or section.settings.sizes.teams
    if not count_is_given and (others := _in_any_number_of_teams(section, len(seats), start)):
        return others
    allowed = section.sizing.limits if may_vary else seats
    broken = section.broken(teams) if teams else ()
    raise section.refusal(len(seats) if count_is_given else None, allowed, broken)


def _in_any_number_of_teams(section: Section, usual: int, start: list[int]) -> list[int] | None:
    """As near to the usual number of teams as the hard rules allow. Pins keep their numbers."""
    fixed = [team != ANYWHERE for team in start]
    occupants = [
        Occupant(member.key, team if is_pinned else None, is_pinned)
        for member, team, is_pinned in zip(section.members, start, fixed, strict=True)
    ]
    numbers = fewest_moves(occupants, usual, section.hard_rules, section.sizing.limits)
    if numbers is None:
        return None
    used = sorted(set(numbers))
    exact = [used.index(number) for number in numbers]
    roomy = [section.sizing.largest] * len(used)
    teams = section.arrange(roomy, exact, fixed, level=len(occupants) // len(used))
    return [used[team] for team in (teams if section.is_valid(teams, len(used)) else exact)]


def is_among(teams: Sequence[int], groupings: Sequence[Sequence[str | None]]) -> bool:
    """Whether one of the groupings has the same teams, whatever they are called."""
    return _groups(teams) in map(_groups, groupings)


def ruling_out(
    section: Section, fixed: Sequence[bool], unlike: Sequence[Sequence[str | None]]
) -> Section:
    """In a small class every seed finds the same best teams, so half of them are ruled out."""
    unwanted = []
    for grouping in unlike:
        loose = [rows for rows in _groups(grouping) if not all(fixed[row] for row in rows)]
        unwanted += [rows for rows in loose if len(rows) > 1][section.settings.seed % 2 :: 2]
    return replace(section, unwanted_teams=unwanted)


def _other_than(
    section: Section, start: list[int], best: list[int], unlike: Sequence[Sequence[str | None]]
) -> list[int]:
    fixed = [team != ANYWHERE for team in start]
    used = sorted(set(best))
    sizes_found = [best.count(team) for team in used]
    pinned = [team if team == ANYWHERE else used.index(team) for team in start]
    teams = ruling_out(section, fixed, unlike).arrange(sizes_found, pinned, fixed)
    is_as_good = section.soft_breaches(teams) <= section.soft_breaches(best)
    return [used[n] for n in teams] if is_as_good and section.is_valid(teams, len(used)) else best


def _groups(teams: Sequence[Hashable]) -> list[list[int]]:
    """The rows in each team, whatever the teams are called."""
    rows = defaultdict(list)
    for row, team in enumerate(teams):
        rows[team].append(row)
    return list(rows.values())


def in_named_teams(
    section: Section,
    teams: list[int],
    pinned: Mapping[str, int],
    old_names: Collection[str],
    fresh_names: Iterator[str],
) -> list[Assignment]:
    """The members in their teams, named as ``pinned`` says or after the old ones."""
    # Numbering teams by their first member makes names independent of the search's labels.
    # Exact sizes are given in the admin's order, which stays.
    order = sorted(set(teams)) if section.settings.sizes.sizes else list(dict.fromkeys(teams))
    number_of = {team: number for number, team in enumerate(order)}
    numbers = [number_of[team] for team in teams]
    settled = {number_of[team]: name for name, team in pinned.items()}
    before = [member.team for member in section.members]
    chosen = names.by_overlap(numbers, before, settled, old_names, fresh_names)
    pairs = zip(section.members, numbers, strict=True)
    return [member.moved_to(chosen[number], Reason.REGROUPED) for member, number in pairs]
