"""Trying each kind of separator in turn, on what the surer ones have left whole."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from teamloom.intake.options.joints import Joints
from teamloom.intake.options.separators import (
    BARE_COMMA,
    CANVAS_COMMA,
    PLAIN_SEPARATOR,
    SPACED_COMMA,
    pieces_of,
    shown,
)

Parts = Mapping[str, Sequence[str]]
"""What each distinct cell has been cut into so far."""


class Reading(NamedTuple):
    """The values in each distinct cell of a column."""

    values: Mapping[str, tuple[str, ...]]
    doubtful: str | None
    """A cell that may have been read wrongly."""

    @classmethod
    def of(cls, parts: Parts, doubtful: str | None) -> "Reading":
        """From parts whose own separators are still hidden."""
        return cls({text: tuple(map(shown, own)) for text, own in parts.items()}, doubtful)


@dataclass(frozen=True)
class Cutter:
    """One column's cells."""

    hidden: Mapping[str, str]
    """Each distinct cell, with the separators that are plainly inside an option hidden."""
    counts: Counter[str]
    """How many students have each."""
    known: Sequence[str]
    """Options that the admin has named."""
    is_sure: bool
    """Whether the admin has said that the column holds tick boxes."""

    @cached_property
    def lines(self) -> Parts:
        """The cells cut at every separator but the comma."""
        return {text: pieces_of(PLAIN_SEPARATOR, one) or [one] for text, one in self.hidden.items()}

    @property
    def is_microsofts(self) -> bool:
        """Microsoft Forms ends every option with a semicolon, so its commas separate nothing."""
        return 2 * sum(text.endswith(";") for text in self.hidden.values()) > len(self.hidden)

    def cut(self, *, at_every_bare_comma: bool = False) -> Parts:
        """The lines, cut at the commas that stand between options."""
        parts = self.lines
        if self.is_microsofts:
            return parts
        is_canvas = any(CANVAS_COMMA in text for text in self.hidden)
        for comma in (BARE_COMMA, SPACED_COMMA):
            joints = Joints(self._uses(parts), self.known, comma)
            is_the_only_way = self.is_sure and not has_several(parts)
            if comma is BARE_COMMA and (is_canvas or at_every_bare_comma):
                parts = cut_further(parts, partial(pieces_of, comma))
            elif is_the_only_way or joints.are_between_options():
                parts = cut_further(parts, joints.cut)
        return parts

    def _uses(self, parts: Parts) -> Counter[str]:
        uses: Counter[str] = Counter()
        for text, own in parts.items():
            uses.update(dict.fromkeys(own, self.counts[text]))
        return uses


def has_several(parts: Parts) -> bool:
    """Whether any cell has been cut."""
    return any(len(own) > 1 for own in parts.values())


def cut_further(parts: Parts, cut: Callable[[str], list[str]]) -> Parts:
    """Cut each part of each cell."""
    return {text: [new for old in own for new in cut(old)] or own for text, own in parts.items()}
