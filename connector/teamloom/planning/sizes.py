"""How many teams there are, and how large each may be."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.wording import counted

DEFAULT_TEAM_SIZE = 5


@dataclass(frozen=True)
class Sizing:
    """The sizes that a fresh grouping has, and the limits that later nights keep to."""

    sizes: tuple[int, ...]
    smallest: int
    largest: int


def by_section(
    course: Course, counts: Mapping[str | None, int], kept: Mapping[str | None, tuple[int, int]]
) -> dict[str | None, Sizing]:
    """Size the teams of each section, given its head count or the limits that it keeps."""
    result = {}
    for name, count in counts.items():
        if name in kept:
            result[name] = Sizing(split(count, -(-count // kept[name][1])), *kept[name])
        elif course.sizes and len(counts) > 1:
            raise InputError(
                f"{course.name} has {len(counts)} sections, and sizes cannot say which gets which. "
                "Use team_size or teams, or ignore sections with columns.section = false."
            )
        else:
            teams = _apportion(course.teams, counts)[name] if course.teams else None
            result[name] = _sizing(course, count, teams, _described(course, name, len(counts)))
    return result


def split(students: int, teams: int) -> tuple[int, ...]:
    """Sizes that differ by at most one, the larger first."""
    size, larger = divmod(students, teams)
    return (size + 1,) * larger + (size,) * (teams - larger)


def default_minimum(usual: int, smallest: int) -> int:
    """Room for any team to lose one student, but not to leave someone newly alone."""
    return min(max(min(usual, smallest) - 1, 2), smallest)


def least_disruption(
    sizes: Sequence[int], protected: Collection[int], arrivals: int, sizing: Sizing
) -> tuple[list[int], int] | None:
    """Which teams to close and how many to open, to meet the limits with the fewest moves.

    ``protected`` teams have pinned students. None means that the limits cannot be met.
    """
    students = sum(sizes) + arrivals
    closable = sorted(set(range(len(sizes))) - set(protected), key=lambda team: sizes[team])
    excess = sum(max(size - sizing.largest, 0) for size in sizes)
    deficit = sum(max(sizing.smallest - size, 0) for size in sizes)
    options, displaced = [], 0
    for closed in range(len(closable) + 1):
        if closed:
            displaced += sizes[closable[closed - 1]]
            deficit -= max(sizing.smallest - sizes[closable[closed - 1]], 0)
        kept = len(sizes) - closed
        opened = max(-(-students // sizing.largest) - kept, 0)
        if (kept + opened) * sizing.smallest <= students and not (closed and opened):
            unfilled = deficit + opened * sizing.smallest - arrivals - displaced
            options.append((displaced + max(excess, unfilled, 0), closed, opened))
    if not options:
        return None
    _, closed, opened = min(options)
    return closable[:closed], opened


def fill_level(sizes: Sequence[int], arrivals: int) -> int:
    """The size that every team reaches if arrivals always join a smallest team."""
    level = min(sizes)
    while sum(max(level + 1 - size, 0) for size in sizes) <= arrivals:
        level += 1
    return level


def _sizing(course: Course, students: int, teams: int | None, place: str) -> Sizing:
    lowest, highest = course.min_size or 1, course.max_size or max(students, course.min_size or 1)
    target = course.team_size or min(max(DEFAULT_TEAM_SIZE, lowest), course.max_size or 1_000_000)
    possible = range(-(-students // highest), students // lowest + 1)
    if course.sizes:
        sizes = tuple(course.sizes)
        usual = (min(sizes), max(sizes))
    elif teams in possible or (possible and not teams):
        # Halfway between two counts, take more teams unless that leaves someone alone.
        teams = teams or min(
            possible, key=lambda n: (abs(n * target - students), students < 2 * n, -n)
        )
        sizes = split(students, teams)
        usual = (sizes[-1], sizes[0]) if course.teams else (target, target)
    else:
        upper = f"to {highest}" if course.max_size else "or more"
        wanted = counted(teams, "team") if teams else "teams"
        raise InputError(
            f"{place} has {counted(students, 'student')}, who cannot form {wanted} of {lowest} "
            f"{upper}. Change {'teams, ' if teams else ''}min_size or max_size."
        )
    smallest = course.min_size or default_minimum(usual[0], min(sizes))
    return Sizing(sizes, smallest, course.max_size or max(usual[1] + 1, *sizes))


def _described(course: Course, section: str | None, section_count: int) -> str:
    if section is None:
        return (
            f"The part of {course.name} with a blank section" if section_count > 1 else course.name
        )
    return f"Section {section} of {course.name}"


def _apportion(teams: int, counts: Mapping[str | None, int]) -> dict[str | None, int]:
    """Share out a number of teams, each next one going to the section with the largest."""
    if not len(counts) <= teams <= sum(counts.values()):
        sections = f" in {len(counts)} sections" if len(counts) > 1 else ""
        raise InputError(
            f"{counted(teams, 'team')} cannot be formed from "
            f"{counted(sum(counts.values()), 'student')}{sections}. Change the number of teams."
        )
    shares = dict.fromkeys(counts, 1)
    for _ in range(teams - len(counts)):
        shares[max(shares, key=lambda name: counts[name] / shares[name])] += 1
    return shares
