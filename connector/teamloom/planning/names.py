"""Team names: comparing them, ordering them and choosing them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

from teamloom.intake.cells import canonical


def key(name: str) -> str:
    """The same text for ``Team 03``, ``team 3`` and ``3``."""
    return re.sub(r"^(?:team)?0*(\d+)$", r"\1", canonical(name))


def numbered(number: int) -> str:
    """Our name for a team."""
    return f"Team {number:02d}"


def in_full(written: str) -> str:
    """Spell out a bare number, which Moodle would take for the id of another group."""
    return numbered(int(key(written))) if re.fullmatch("[0-9]{1,6}", key(written)) else written


def spellings(names: Iterable[str], renamed: Mapping[str, str]) -> dict[str, str]:
    """The team that each key means. A present name wins over a former one."""
    return {key(old): new for old, new in renamed.items()} | {key(name): name for name in names}


def natural(text: str | None) -> list[tuple[int, str]]:
    """A sort key that puts ``Team 9`` before ``Team 10``."""
    parts = re.split(r"([0-9]+)", (text or "").casefold())
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if n % 2 else (0, part)
        for n, part in enumerate(parts)
    ]


def unused(taken: Iterable[str]) -> Iterator[str]:
    """Numbered names that are not among those taken."""
    keys = set(map(key, taken))
    return (numbered(number) for number in count(1) if str(number) not in keys)


def by_overlap(
    teams: Sequence[int],
    before: Sequence[str | None],
    settled: Mapping[int, str],
    old_names: Collection[str],
    fresh: Iterator[str],
) -> dict[int, str]:
    """Name new teams after the old ones with which they share the most students."""
    names = dict(settled)
    free = set(old_names) - set(settled.values())
    overlaps = Counter((team, old) for team, old in zip(teams, before, strict=True) if old)
    for (team, old), _ in sorted(overlaps.items(), key=lambda item: (-item[1], item[0])):
        if team not in names and old in free:
            names[team] = old
            free.remove(old)
    spare = iter(sorted(free, key=natural))
    for team in sorted(set(teams) - names.keys()):
        names[team] = next(spare, None) or next(fresh)
    return names
