"""Reading a column whose cells may each be one value, or may be tick boxes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from teamloom.intake.options.cutting import Cutter, Parts, Reading, has_several
from teamloom.intake.options.separators import ANY_SEPARATOR, hide_inner, key_of, keys_of, pieces_of
from teamloom.support import cells

_IN_A_NUMBER = re.compile(r"(?<=\d),(?=\d)")
_OPTION_NUMBERS = re.compile(r"\d\d?(,\d\d?){2,}")


def read(texts: Iterable[str], named: Sequence[str] = (), listed: Sequence[str] = ()) -> Reading:
    """Read a column. The admin has ``named`` values in rules, and ``listed`` options of its own.

    Both are kept whole and count as evidence. Any that are listed make it a column of tick boxes.
    """
    counts = Counter(texts)
    known = [*listed, *_without_fragments(named, counts)]
    inside = [] if _are_numbered(counts, known if listed else ()) else [_IN_A_NUMBER]
    hidden = hide_inner(counts, known, *inside)
    cutter = Cutter(hidden, counts, known, is_sure=bool(listed))
    parts = cutter.cut()
    has_options = listed or cutter.is_microsofts or parts != cutter.lines or _recurs(cutter.lines)
    if not has_options:
        parts = {text: [one] for text, one in hidden.items()}
    return Reading.of(parts, None if has_several(parts) else _doubtful(hidden, known))


def _recurs(lines: Parts) -> bool:
    """Few values hold a semicolon or a line break, so it is enough that a part recurs."""
    cells_with = Counter(key for own in {*map(keys_of, lines.values())} for key in own)
    return any(cells_with[key] > 1 for own in lines.values() if own[1:] for key in keys_of(own))


def _are_numbered(texts: Iterable[str], options: Sequence[str]) -> bool:
    """Whether ``1,3`` is two options, and not a number."""
    return any(map(_OPTION_NUMBERS.fullmatch, texts)) or any(map(str.isdigit, options))


def _doubtful(hidden: Mapping[str, str], known: Sequence[str]) -> str | None:
    """A cell with a part that elsewhere stands alone or in another place."""
    cut = {text: list(map(key_of, pieces_of(ANY_SEPARATOR, one))) for text, one in hidden.items()}
    places = defaultdict(set)
    for keys in (*cut.values(), *([key_of(one)] for one in known)):
        for place, key in enumerate(keys):
            places[key].add((place, len(keys)))
    several = (text for text in sorted(cut) if len(cut[text]) > 1)
    return next((text for text in several if any(len(places[key]) > 1 for key in cut[text])), None)


def _without_fragments(named: Sequence[str], counts: Counter[str]) -> list[str]:
    """Typed in Settings without quotes, ``Engineering, Civil`` arrives as two values."""
    if len(named) < 2:
        return list(named)
    unaided = read(counts.elements()).values.values()
    values = {cells.canonical(value) for own in unaided for value in own}
    lengths = {value.count(",") + 1 for value in values if "," in value}
    runs = (named[start : start + length] for start in range(len(named)) for length in lengths)
    joined = (run for run in runs if cells.canonical(",".join(run)) in values)
    fragments = {one for run in joined for one in run if cells.canonical(one) not in values}
    return [one for one in named if one not in fragments]
