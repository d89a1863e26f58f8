"""What one run hands to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from teamloom.model.identity import Identity
from teamloom.model.rounds import Round, RowCells
from teamloom.model.sizes import SizeLimits, SizeSettings
from teamloom.model.student import StudentKey
from teamloom.model.swaps import SwapHistory
from teamloom.model.wishes import WishCost

RUNS_KEPT = 30

Notes = RowCells
"""The admin's own cells in a student's row of Teams, by their column's name."""
WrittenInfo = tuple[tuple[str, ...], ...]
"""The header and the filled rows of Team info as they are shown, each with its team first."""


class Hold(Enum):
    """Why teams are kept as if announced, until they are regrouped on request."""

    RESTORED = auto()
    HANDED_OUT = auto()


class RulePin(NamedTuple):
    """What a pin in Team rules says, and the team that it means, which may since be renamed."""

    written: str
    team: str


class Origin(NamedTuple):
    """What stays with a team when it is renamed."""

    key: str
    """Marks its group in an LMS."""
    first_name: str
    """Gives its code in import files."""


class OwningCourse(NamedTuple):
    """The course whose teams a spreadsheet holds."""

    name: str
    responses_tab: str | None = None


class MovesMade(NamedTuple):
    """How many optional moves the runs of one day have made together."""

    day: date
    moves: int


class Baseline(NamedTuple):
    """How balanced the teams were at their announcement. Until then, how balanced they are."""

    gap: float
    """The typical one, in points."""
    answered: int
    late_on: date | None = None
    """The day of the measurement, for announced teams that had none, such as restored ones."""


@dataclass(frozen=True)
class StudentHistory:
    """What we remember of one student, past or present."""

    identity: Identity
    """As we last wrote it."""
    former_identities: tuple[Identity, ...] = ()
    team: str | None = None
    """Their team, or the last one that they had."""
    section: str | None = None
    pinned: bool = False
    """Whether they are pinned by hand."""
    rule_pin: RulePin | None = None
    listed: bool = True
    """Whether Teams lists them as one of the class."""
    enrolled: bool = True
    """False for a leaver who is listed only because teams are frozen."""
    answered: bool = False
    answers: str = ""
    """The digest of their answers, if it is known."""
    earlier: tuple[str | None, ...] = ()
    """Their team in each of ``History.runs``, newest first."""
    notes: Notes = field(default_factory=dict)
    """The admin's cells from the row that they lost on leaving."""

    @property
    def identities(self) -> tuple[Identity, ...]:
        """All that they have been called, newest first."""
        return (self.identity, *self.former_identities)

    @property
    def present_team(self) -> str | None:
        """The team that Teams shows them in."""
        return self.team if self.listed else None

    def team_in_run(self, back: int) -> str | None:
        """Their team so many runs before the latest."""
        return self.earlier[back] if back < len(self.earlier) else None


@dataclass(frozen=True)
class Run:
    """A run that changed the teams or their projects."""

    number: int
    when: str
    round: int = 1
    projects: Mapping[str, str] = field(default_factory=dict)
    """Each team's project after it."""

    @property
    def day(self) -> str:
        """The date with which ``when`` begins."""
        return self.when.partition(" ")[0]


@dataclass(frozen=True)
class ShelvedRound:
    """A round that is not the present one, with all that it takes to go back to it."""

    history: "History"
    cells: Mapping[StudentKey, RowCells] = field(default_factory=dict)
    """Of Teams."""
    info: tuple[RowCells, ...] = ()


@dataclass(frozen=True)
class History:
    """Last night's teams and how they came about."""

    students: Mapping[StudentKey, StudentHistory] = field(default_factory=dict)
    keys_given: int = 0
    """The highest key so far, so that none is given twice."""
    sections: Mapping[str, str | None] = field(default_factory=dict)
    """The section of every team that there has been."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """Former team names, so that rules written with them still hold."""
    origins: Mapping[str, Origin] = field(default_factory=dict)
    """By each team's present name."""
    projects: Mapping[str, str] = field(default_factory=dict)
    """Each team's project, by the team's present name."""
    fixed_projects: frozenset[str] = frozenset()
    """The teams whose project the admin has set by hand."""
    limits: Mapping[str | None, SizeLimits] = field(default_factory=dict)
    """Each section's size limits, which must not drift with its head count."""
    size_settings: SizeSettings | None = None
    """The settings from which those limits came, if they are known."""
    runs: tuple[Run, ...] = ()
    round: Round = field(default_factory=Round)
    shelved: Mapping[int, ShelvedRound] = field(default_factory=dict)
    """The other rounds, by number."""
    owner: OwningCourse | None = None
    fingerprint: str | None = None
    """Of all that a regrouping depends on, if it is known."""
    announced: bool = False
    """Whether these teams have been, whatever the dates say now."""
    hold: Hold | None = None
    objective: str | None = None
    seed: int | None = None
    regroupings: int = 0
    """How often new teams were asked for. It varies the seed."""
    is_read_by_headers: bool = False
    """True if the course began under a release that inferred neither sections nor who dropped."""
    written_rules: tuple[tuple[str, ...], ...] | None = None
    """The rows of Team rules, if they are known, for when the tab is deleted."""
    written_info: WrittenInfo = ()
    """To know a row again under another name, and for when the tab is deleted."""
    seen_active: frozenset[int] = frozenset()
    """The LMS's ids of those whose enrolment has been active, and so cannot be yet to start."""
    optional_moves: MovesMade | None = None
    """Of the last day that had any."""
    swaps: SwapHistory = field(default_factory=SwapHistory)
    baseline: Baseline | None = None
    wish_cost: WishCost | None = None
    """It takes a search to find, so it is kept for as long as the teams are."""
    lower_bounds: Mapping[str, float] = field(default_factory=dict)
    """Lower bounds on SS_B, each by a digest of the scores and sizes that it holds for."""

    def optional_moves_on(self, day: date) -> int:
        """How many optional moves have been made on a day."""
        made = self.optional_moves
        return made.moves if made and made.day == day else 0

    def round_remark(self, run: Run) -> str:
        """What a list of runs says of one's round, if there have been several."""
        return f", round {run.round}" if self.shelved else ""

    @property
    def has_teams(self) -> bool:
        """Whether anyone has a team."""
        return any(past.present_team for past in self.students.values())
