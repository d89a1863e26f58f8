"""Whether a column's commas stand between options or inside them.

Ticked options come and go freely: what stands before a separator in one cell ends another, and
what stands after it starts another. The halves of one value keep to their own side.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from teamloom.intake.options.separators import key_of, pieces_of

# This is what a form shows in which everyone ticks exactly two of three options.
_LEAST_SHARE_SHOWN = 1 / 3


class Joints:
    """What stands on either side of one kind of separator, over a whole column."""

    def __init__(
        self, uses: Counter[str], known: Sequence[str], separator: re.Pattern[str]
    ) -> None:
        self._separator = separator
        cut = {text: pieces for text in uses if (pieces := pieces_of(separator, text))}
        self._is_capitalised = not any(pieces[0][0].islower() for pieces in cut.values())
        self._known = set(map(key_of, known))
        self._starts, self._ends, self._alone = set(self._known), set(self._known), set(self._known)
        self._after: dict[str, set[str]] = defaultdict(set)
        self._before: dict[str, set[str]] = defaultdict(set)
        self._students: Counter[tuple[str, str]] = Counter()
        self._texts: Counter[tuple[str, str]] = Counter()
        for text, pieces in cut.items():
            keys = list(map(key_of, pieces))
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
            if key_of(left) and key_of(right) and self._is_inside_an_option(left, right):
                options[-1] += separator + right
            else:
                options.append(right)
            left = right
        return [option.strip() for option in options if option.strip()]

    def _is_inside_an_option(self, left: str, right: str) -> bool:
        joint = key_of(left), key_of(right)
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
            tails -= self._starts
            kept = {one for one in leading if self._after[one] <= tails}
            if kept == leading:
                return leading
            leading = kept
