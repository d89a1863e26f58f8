"""Forming a section's teams afresh."""

from collections import Counter
from collections.abc import Collection, Iterator

from teamloom.errors import InputError
from teamloom.planning import names, sizes
from teamloom.planning.sections import ANYWHERE, Section
from teamloom.wording import counted


def regroup(section: Section, old_names: Collection[str], fresh_names: Iterator[str]) -> list[str]:
    """Return each member's team. Only pins bind; names follow the largest overlap."""
    members, sizing, course = section.members, section.sizing, section.course
    if sum(sizing.sizes) != len(members):
        raise InputError(
            f"The sizes add up to {sum(sizing.sizes)}, but {course.name} has "
            f"{counted(len(members), 'student')}. Change the sizes, or give a team size instead."
        )
    pins = Counter(member.team for member in members if member.is_fixed and member.team)
    seats = list(sizing.sizes)
    if len(pins) > len(seats) and not (course.sizes or course.teams):
        seats = list(sizes.split(len(members), len(pins)))
    if len(pins) > len(seats) or min(seats) < sizing.smallest:
        raise section.refusal(len(sizing.sizes), sizing.sizes)
    largest_first = sorted(range(len(seats)), key=lambda team: -seats[team])
    settled = dict(zip(largest_first, (name for name, _ in pins.most_common()), strict=False))
    number_of = {name: number for number, name in settled.items()}
    start = [number_of[m.team] if m.is_fixed and m.team else ANYWHERE for m in members]
    fixed = [team != ANYWHERE for team in start]

    teams = None
    if all(pins[name] <= seats[number] for number, name in settled.items()):
        teams = section.arrange(seats, start, fixed)
    # Uneven sizes are a last resort.
    may_vary = not course.sizes
    if may_vary and (teams is None or section.broken(teams)):
        teams = section.arrange([sizing.largest] * len(seats), start, fixed, level=min(seats))
    if teams is None or not section.is_valid(teams, len(seats)):
        allowed = (sizing.smallest, sizing.largest) if may_vary else seats
        raise section.refusal(len(seats), allowed, section.broken(teams) if teams else ())

    # Numbering teams by their first member makes names independent of the search's labels.
    order = {team: number for number, team in enumerate(dict.fromkeys(teams))}
    if not course.sizes:
        teams, settled = [order[t] for t in teams], {order[t]: n for t, n in settled.items()}
    chosen = names.by_overlap(teams, [m.team for m in members], settled, old_names, fresh_names)
    return [chosen[team] for team in teams]
