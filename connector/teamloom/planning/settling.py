"""Keeping a section's teams as they are, while students come and go."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from teamloom.errors import InputError
from teamloom.planning import names, sizes
from teamloom.planning.sections import ANYWHERE, Section
from teamloom.wording import counted, did_you_mean, quoted


def settle(
    section: Section, known_teams: Collection[str], fresh_names: Iterator[str], max_moves: int
) -> tuple[list[str], int]:
    """Place newcomers, make the fewest moves that hard rules need, then up to ``max_moves``.

    Returns each member's team, and how many moves were made by choice rather than by need.
    """
    members, sizing = section.members, section.sizing
    homes = _homes(section, known_teams)
    _refuse_mistyped_teams(section, Counter(filter(None, homes)))
    team_names, step = _least_disruption(section, homes)
    limits = (sizing.smallest, sizing.largest)
    if step is None:
        raise section.refusal(len(team_names), limits)
    closed, opened = step
    team_names = [name for number, name in enumerate(team_names) if number not in closed]
    team_names += [next(fresh_names) for _ in range(opened)]

    start, seats, level = _layout(section, homes, team_names)
    teams = start
    if ANYWHERE in start:
        teams = section.arrange(seats, start, [team != ANYWHERE for team in start], level=level)
    pins = [member.is_fixed for member in members]
    if not section.is_valid(teams, len(seats)):
        teams = section.arrange(seats, start, pins, level=level, max_moves=0)
    if not section.is_valid(teams, len(seats)):
        raise section.refusal(len(seats), limits, section.broken(teams))

    needed = _moves(start, teams)
    if max_moves:
        better = section.arrange(seats, start, pins, level=level, max_moves=needed + max_moves)
        if (
            section.is_valid(better, len(seats))
            and needed < _moves(start, better) <= needed + max_moves
        ):
            teams = better
    return [team_names[team] for team in teams], _moves(start, teams) - needed


def with_attainable_limits(section: Section, known_teams: Collection[str]) -> Section:
    """Lower a minimum size that the admin did not set, if no number of teams can meet it."""
    homes = _homes(section, known_teams)
    while not section.course.min_size and section.sizing.smallest > 1:
        if _least_disruption(section, homes)[1] is not None:
            break
        section = replace(
            section, sizing=replace(section.sizing, smallest=section.sizing.smallest - 1)
        )
    return section


def suggest(section: Section) -> list[str | None]:
    """Where members without a team would go, if nobody else moves."""
    homes = [member.team for member in section.members]
    team_names = sorted(set(filter(None, homes)), key=names.natural)
    if not team_names or None not in homes:
        return homes
    start, seats, level = _layout(section, homes, team_names)
    teams = section.arrange(seats, start, [team != ANYWHERE for team in start], level=level)
    return [team_names[team] for team in teams]


def _homes(section: Section, known_teams: Collection[str]) -> list[str | None]:
    """Each member's team to start from. Those who return get their old one if it has room."""
    homes = [member.team for member in section.members]
    counts = Counter(homes)
    for row, member in enumerate(section.members):
        old = member.record.team if member.record and not member.record.listed else None
        if homes[row] is None and old in known_teams and 0 < counts[old] < section.sizing.largest:
            homes[row] = old
            counts[old] += 1
    return homes


def _least_disruption(
    section: Section, homes: list[str | None]
) -> tuple[list[str], tuple[list[int], int] | None]:
    counts = Counter(filter(None, homes))
    team_names = sorted(counts, key=names.natural)
    pinned = {member.team for member in section.members if member.is_fixed}
    protected = [number for number, name in enumerate(team_names) if name in pinned]
    present = [counts[name] for name in team_names]
    return team_names, sizes.least_disruption(present, protected, homes.count(None), section.sizing)


def _layout(
    section: Section, homes: Sequence[str | None], team_names: list[str]
) -> tuple[list[int], list[int], int]:
    """The starting teams, the seats in each, and the size to which newcomers fill them."""
    number_of: dict[str | None, int] = {name: number for number, name in enumerate(team_names)}
    start = [number_of.get(home, ANYWHERE) for home in homes]
    counts = Counter(start)
    present = [counts[number] for number in range(len(team_names))]
    level = sizes.fill_level(present, counts[ANYWHERE])
    room = min(max(section.sizing.largest, level + 1), len(homes))
    return start, [max(count, room) for count in present], level


def _moves(start: Sequence[int], teams: Sequence[int]) -> int:
    return sum(home not in (ANYWHERE, team) for home, team in zip(start, teams, strict=True))


def _refuse_mistyped_teams(section: Section, counts: Counter[str]) -> None:
    """Filling a new team moves other students, which is too much to do for a slip of the pen."""
    records = [member.record for member in section.members if member.record]
    known = {team for record in records for team in record.earlier[:1] if team}
    known |= {member.team for member in section.members if member.team and not member.is_fixed}
    for rule in section.team_rules:
        if rule.team not in known and 0 < counts[rule.team] < section.sizing.smallest:
            raise InputError(
                f"{rule.where}: there is no team {quoted(rule.team)}."
                f"{did_you_mean(rule.team, known)} To rename a team, change all its rows in Teams. "
                "To make a new one, put at least "
                f"{counted(section.sizing.smallest, 'student')} in it."
            )
