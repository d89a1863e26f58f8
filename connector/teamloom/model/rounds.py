"""A course can form teams several times. Each round has its own dates and LMS groups."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from teamloom.support.cells import Kept

RowCells = Mapping[str, Kept]
"""The filled cells of a row, by their column's name."""


class RoundSettings(NamedTuple):
    """The settings that hold for one round only, though there is one place to write them."""

    announce: date | None = None
    freeze: date | None = None
    group_set: str | None = None

    @property
    def dates(self) -> list[date]:
        """Those that are set."""
        return [day for day in (self.announce, self.freeze) if day]


class Return(NamedTuple):
    """What was written when the admin went back to a round, and what that round had had."""

    written: RoundSettings
    own: RoundSettings


@dataclass(frozen=True)
class Round:
    """One round, and how to tell its settings from those that another has left behind."""

    number: int = 1
    dates_after: date | None = None
    """Dates up to this day are those of earlier rounds."""
    written: RoundSettings | None = None
    """As the last run that had any found them."""
    returned: Return | None = None

    def own(self, written: RoundSettings) -> RoundSettings:
        """What holds in this round, given what the config and Settings say."""
        announce, freeze, group_set = written
        if self.returned:
            left, own = self.returned
            announce = own.announce if announce == left.announce else announce
            freeze = own.freeze if freeze == left.freeze else freeze
            if own.group_set and group_set == left.group_set:
                group_set = own.group_set
        first = announce or freeze
        # A freeze goes with its announcement: alone, it would hand out a draft.
        if first and self.dates_after and first <= self.dates_after:
            return RoundSettings(group_set=group_set)
        return RoundSettings(announce, freeze, group_set)

    def having_seen(self, written: RoundSettings) -> "Round":
        """The round after a run. One by the workbook's path sees none of the config's settings."""
        return replace(self, written=written) if any(written) else self

    def awaits_dates(self, written: RoundSettings) -> bool:
        """Whether it is a draft for want of dates. A course that never had any stays open."""
        return self.number > 1 and bool(written.dates) and not self.own(written).dates


def in_round(name: str, number: int) -> str:
    """What a group or a group set is called in an LMS, which has those of every round."""
    return name if number == 1 else f"{name} (round {number})"
