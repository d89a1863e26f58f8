"""Splitting cells such as ``Coding, Writing`` into options, but not ``Engineering, Civil``.

No cell shows by itself which of the two it is, so the whole column is asked. Ticked options come
and go freely: what stands before a separator in one cell ends another, and what stands after it
starts another. The halves of one value keep to their own side.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from teamloom.intake.downloads import as_answered
from teamloom.support import cells

SEPARATORS = "\n;|,"
CANVAS_COMMA = "\\,"
"""How Canvas writes a comma inside an option."""

# From the surest to the least sure. Qualtrics and Canvas write a bare comma, and Google a space.
_PLAIN_SEPARATOR = re.compile(r"([;|\r\n]+)")
_BARE_COMMA = re.compile(r"(,(?!\s))")
_SPACED_COMMA = re.compile(r"(,\s+)")
_ANY_SEPARATOR = re.compile(f"([{SEPARATORS}])")

# A separator inside an option is hidden as a private-use character while the cell is cut.
_HIDE = str.maketrans(",;|", "\ue000\ue001\ue002")
_SHOW = {hidden: shown for shown, hidden in _HIDE.items()}
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_IN_A_NUMBER = re.compile(r"(?<=\d),(?=\d)")
_IN_A_SLOT = re.compile(r" \| ")  # as in "Mon | 9am"
_OPTION_NUMBERS = re.compile(r"\d\d?(,\d\d?){2,}")

# This is what a form shows in which everyone ticks exactly two of three options.
_LEAST_SHARE_SHOWN = 1 / 3

Parts = Mapping[str, Sequence[str]]
"""What each distinct cell has been cut into so far."""


class Reading(NamedTuple):
    """The values in each distinct cell of a column."""

    values: Mapping[str, tuple[str, ...]]
    doubtful: str | None = None
    """A cell that may have been read wrongly."""


def read(
    texts: Iterable[str],
    named: Sequence[str] = (),
    listed: Sequence[str] = (),
    *,
    are_slots: bool = False,
) -> Reading:
    """Read a column. The admin has ``named`` values in rules, and ``listed`` options of its own.

    Both are kept whole and count as evidence. Any that are listed make it a column of tick boxes.
    So does ``are_slots``, for time slots, which leaves open only what its commas do.
    """
    counts = Counter(texts)
    known = [*listed, *_without_fragments(named, counts)]
    inside = [_IN_BRACKETS]
    if are_slots:
        inside.append(_IN_A_SLOT)
    elif not _are_numbered(counts, known if listed else ()):
        inside.append(_IN_A_NUMBER)
    hidden = _hidden(counts, known, inside)
    parts = _Column(counts, known).split(hidden, is_sure=bool(listed), are_slots=are_slots)
    if are_slots:
        doubtful = _perhaps_cut_wrongly(parts)
        if doubtful and not _suggest_own_commas(hidden.values()):
            parts = _cut_further(parts, partial(_pieces, _ANY_SEPARATOR))
    else:
        doubtful = None if any(len(own) > 1 for own in parts.values()) else _doubtful(hidden, known)
    return Reading({text: tuple(map(_shown, own)) for text, own in parts.items()}, doubtful)


def _are_numbered(texts: Iterable[str], options: Sequence[str]) -> bool:
    """Whether ``1,3`` is two options, and not a number."""
    return any(map(_OPTION_NUMBERS.fullmatch, texts)) or any(map(str.isdigit, options))


def _doubtful(hidden: Mapping[str, str], known: Sequence[str]) -> str | None:
    """A cell with a part that elsewhere stands alone or in another place."""
    cut = {text: list(map(_key, _pieces(_ANY_SEPARATOR, one))) for text, one in hidden.items()}
    places = defaultdict(set)
    for keys in (*cut.values(), *([_key(one)] for one in known)):
        for place, key in enumerate(keys):
            places[key].add((place, len(keys)))
    several = (text for text in sorted(cut) if len(cut[text]) > 1)
    return next((text for text in several if any(len(places[key]) > 1 for key in cut[text])), None)


def _perhaps_cut_wrongly(parts: Parts) -> str | None:
    """A cell with one option twice, or with commas that the column does not bear out."""
    commas = {text: {part.count(",") for part in own} for text, own in parts.items()}
    # Options such as "Monday, 9am" are built alike, and some cell shows two of them apart.
    are_alike = len(set().union(*commas.values())) == 1
    are_borne_out = are_alike and any(len(own) > 1 for own in parts.values())
    with_commas = [] if are_borne_out else [text for text in parts if max(commas[text])]
    with_twins = [text for text, own in parts.items() if len(_keys(own)) < len(own)]
    return min(with_twins or with_commas, key=lambda text: (-max(commas[text]), text), default=None)


def _suggest_own_commas(texts: Collection[str]) -> bool:
    """Whether anything speaks against the usual case, that each comma ends an option."""
    kinds = (_PLAIN_SEPARATOR, _BARE_COMMA, _SPACED_COMMA)
    has_two_separators = sum(any(map(kind.search, texts)) for kind in kinds) > 1
    lists = [pieces for text in texts if len(pieces := _pieces(_ANY_SEPARATOR, text)) > 1]
    has_twins = any(len(_keys(pieces)) < len(pieces) for pieces in lists)
    # "Monday, 9am" and "Monday, early" begin their halves differently, but "Mon, Tue" does not.
    unlike = sum(len({unicodedata.category(one[0]) for one in pieces}) > 1 for pieces in lists)
    return has_two_separators or has_twins or 2 * unlike > len(lists)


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


def _hidden(
    texts: Collection[str], known: Sequence[str], inside: Sequence[re.Pattern[str]]
) -> dict[str, str]:
    """Each cell, without the separators in a known option or in a match of ``inside``."""
    whole = sorted(filter(_ANY_SEPARATOR.search, known), key=len, reverse=True)
    patterns = [*inside, *map(_as_a_whole_option, whole)]

    def hide(text: str) -> str:
        text = as_answered(text).replace(CANVAS_COMMA, ",".translate(_HIDE))
        for pattern in patterns:
            text = pattern.sub(lambda found: found[0].translate(_HIDE), text)
        return text

    return {text: hide(text) for text in texts}


def _as_a_whole_option(option: str) -> re.Pattern[str]:
    loosely = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", option)))
    return re.compile(rf"(?<!\w){loosely}(?=\s*(?:{_ANY_SEPARATOR.pattern}|$))", re.IGNORECASE)


def _shown(part: str) -> str:
    return part.translate(_SHOW).strip()


def _key(part: str) -> str:
    return cells.canonical(_shown(part))


def _keys(parts: Sequence[str]) -> frozenset[str]:
    return frozenset(map(_key, parts))


class _Column:
    """Tries each kind of separator in turn, on what the surer ones have left whole."""

    def __init__(self, counts: Counter[str], known: Sequence[str]) -> None:
        self._counts, self._known = counts, known

    def split(self, hidden: Mapping[str, str], *, is_sure: bool, are_slots: bool) -> Parts:
        whole = {text: [one] for text, one in hidden.items()}
        lines = {text: _pieces(_PLAIN_SEPARATOR, one) or [one] for text, one in hidden.items()}
        # Microsoft Forms ends every option with a semicolon, so its commas separate nothing.
        if 2 * sum(text.endswith(";") for text in hidden.values()) > len(hidden):
            return lines
        # Options may have commas of their own, but Canvas marks those and people add a space.
        are_own_commas_plain = any(
            CANVAS_COMMA in text or (are_slots and _SPACED_COMMA.search(text)) for text in hidden
        )
        parts: Parts = lines
        for comma in (_BARE_COMMA, _SPACED_COMMA):
            joints = self._joints(parts, comma)
            is_the_only_way = is_sure and all(len(own) == 1 for own in parts.values())
            if are_own_commas_plain and comma is _BARE_COMMA:
                parts = _cut_further(parts, partial(_pieces, comma))
            elif is_the_only_way or joints.are_between_options():
                parts = _cut_further(parts, joints.cut)
        # Few values hold a semicolon or a line break, so it is enough that a part recurs.
        cells_with = Counter(key for own in {*map(_keys, lines.values())} for key in own)
        recurs = any(cells_with[key] > 1 for own in lines.values() if own[1:] for key in _keys(own))
        return parts if is_sure or are_slots or recurs or parts != lines else whole

    def _joints(self, parts: Parts, separator: re.Pattern[str]) -> "_Joints":
        uses: Counter[str] = Counter()
        for text, own in parts.items():
            uses.update(dict.fromkeys(own, self._counts[text]))
        return _Joints(uses, self._known, separator)


def _cut_further(parts: Parts, cut: Callable[[str], list[str]]) -> Parts:
    return {text: [new for old in own for new in cut(old)] or own for text, own in parts.items()}


def _pieces(separator: re.Pattern[str], text: str) -> list[str]:
    return list(filter(None, map(str.strip, separator.split(text)[::2])))


class _Joints:
    """What stands on either side of one kind of separator, over a whole column."""

    def __init__(
        self, uses: Counter[str], known: Sequence[str], separator: re.Pattern[str]
    ) -> None:
        self._separator = separator
        cut = {text: pieces for text in uses if (pieces := _pieces(separator, text))}
        self._is_capitalised = not any(pieces[0][0].islower() for pieces in cut.values())
        self._known = set(map(_key, known))
        self._starts, self._ends, self._alone = set(self._known), set(self._known), set(self._known)
        self._after: dict[str, set[str]] = defaultdict(set)
        self._before: dict[str, set[str]] = defaultdict(set)
        self._students: Counter[tuple[str, str]] = Counter()
        self._texts: Counter[tuple[str, str]] = Counter()
        for text, pieces in cut.items():
            keys = list(map(_key, pieces))
            self._starts.add(keys[0])
            self._ends.add(keys[-1])
            self._alone.update(keys if len(keys) == 1 else ())
            for left, right in pairwise(keys):
                self._after[left].add(right)
                self._before[right].add(left)
                self._students[left, right] += uses[text]
                self._texts[left, right] += 1
        self._leading = self._always_leading_on()

    def are_between_options(self) -> bool:
        """Whether enough of what stands on each side is also seen without the other side."""
        # The commas of an option that is ticked in several combinations are no evidence against.
        between = {joint for joint in self._texts if joint[0] not in self._leading}
        joints = [joint for joint, texts in self._texts.items() if texts == 1 or joint in between]
        lefts = sum(left in self._ends or self._roams(left) for left, _ in joints)
        rights = sum(right in self._starts or self._roams(right) for _, right in joints)
        is_shown = bool(joints) and min(lefts, rights) / len(joints) >= _LEAST_SHARE_SHOWN
        # Names can be given or family names, but a form lists its options in one order.
        is_in_one_order = not any((right, left) in between for left, right in between)
        return is_shown and (is_in_one_order or not self._alone.isdisjoint(self._after))

    def cut(self, text: str) -> list[str]:
        """The options in a text, with their own commas kept."""
        first, *rest = self._separator.split(text)
        options, left = [first], first
        for separator, right in zip(rest[::2], rest[1::2], strict=True):
            if _key(left) and _key(right) and self._is_inside_an_option(left, right):
                options[-1] += separator + right
            else:
                options.append(right)
            left = right
        return [option.strip() for option in options if option.strip()]

    def _is_inside_an_option(self, left: str, right: str) -> bool:
        joint = _key(left), _key(right)
        if joint[1] in self._starts:
            return False
        runs_on = self._is_capitalised and right[0].islower()
        # What one student typed under "Other" also follows a whole option in lower case.
        is_a_set_phrase = joint[0] not in self._ends or self._students[joint] > 1
        return (runs_on and is_a_set_phrase) or joint[0] in self._leading

    def _roams(self, piece: str) -> bool:
        """Whether it has had company on both sides, and not always the same."""
        before, after = len(self._before.get(piece, ())), len(self._after.get(piece, ()))
        return min(before + (piece in self._starts), after + (piece in self._ends)) > 1

    def _always_leading_on(self) -> set[str]:
        """The pieces that never end an option, such as the days of ``Monday, 9am``.

        They end no cell, and all that follows them starts no cell and follows only their like.
        """
        leading = self._after.keys() - self._ends
        while True:
            tails = {one for one, before in self._before.items() if before <= leading}
            kept = {one for one in leading if self._after[one] <= tails - self._starts}
            if kept == leading:
                return leading
            leading = kept
