"""What one run hands to the next. These fields are the stored format: see ``state``."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from teamloom.intake.model import Person

RUNS_KEPT = 30


@dataclass(frozen=True)
class Record:
    """What we remember of one student, past or present."""

    person: Person
    team: str | None = None
    """Their team, or the last one that they had."""
    pinned: bool = False
    listed: bool = True
    """Whether they have a row in Teams."""
    enrolled: bool = True
    answered: bool = False
    earlier: tuple[str | None, ...] = ()
    """Their team in each of ``Memory.runs``, newest first."""
    notes: Mapping[str, str | float] = field(default_factory=dict)
    """The admin's cells from the row that they lost on leaving."""


@dataclass(frozen=True)
class Run:
    """A run that changed the teams."""

    number: int
    when: str


@dataclass(frozen=True)
class Memory:
    """Last night's teams and how they came about."""

    records: tuple[Record, ...] = ()
    sections: Mapping[str, str | None] = field(default_factory=dict)
    """The section of every team that there has been."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """Former team names, so that rules written with them still hold."""
    limits: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """Each section's size limits, which must not drift with its head count."""
    sizing: str = ""
    """The settings from which those limits came."""
    runs: tuple[Run, ...] = ()
    inputs: str = ""
    """A fingerprint of all that a regrouping depends on; empty if unknown."""
    announced: bool = False
    held: bool = False
    """Restored teams stay as they are, even before they are announced."""
