"""What planning hands on."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property

from teamloom.config.course import Course
from teamloom.intake.model import Notice, Person, Student
from teamloom.intake.teams_tab import TeamsRow
from teamloom.planning.memory import Memory, Record
from teamloom.planning.names import natural


class Phase(StrEnum):
    """How freely teams may change."""

    OPEN = "open"
    """No announce date is set. Like a draft, but not marked as one."""
    DRAFT = "draft"
    ANNOUNCED = "announced"
    FROZEN = "frozen"

    @classmethod
    def on(cls, day: date, course: Course) -> "Phase":
        """The phase of a course on a day."""
        if course.freeze and day >= course.freeze:
            return cls.FROZEN
        if course.announce is None:
            return cls.DRAFT if course.freeze else cls.OPEN
        return cls.ANNOUNCED if day >= course.announce else cls.DRAFT

    @property
    def is_public(self) -> bool:
        """Whether students know their teams."""
        return self in (Phase.ANNOUNCED, Phase.FROZEN)


@dataclass(frozen=True)
class Member:
    """A student, with what we know of them from before, and their team."""

    student: Student
    record: Record | None = None
    row: TeamsRow | None = None
    team: str | None = None
    pinned: bool = False
    """Pinned in the Teams tab, as opposed to by a rule."""
    pinned_by_rule: bool = False
    enrolled: bool = True

    @property
    def person(self) -> Person:
        """Who they are."""
        return self.student.person

    @property
    def is_fixed(self) -> bool:
        """Whether they are pinned either way."""
        return self.pinned or self.pinned_by_rule


@dataclass(frozen=True)
class Team:
    """A team and its members, in name order."""

    name: str
    section: str | None
    members: tuple[Member, ...]


def as_teams(members: Iterable[Member], section: str | None = None) -> list[Team]:
    """Gather members into their teams, both in name order."""
    groups = defaultdict(list)
    for member in sorted(members, key=lambda one: natural(one.person.label)):
        if member.team:
            groups[member.team].append(member)
    return [Team(name, section, tuple(groups[name])) for name in sorted(groups, key=natural)]


@dataclass(frozen=True)
class Change:
    """A line of the Changes tab. ``kind`` is joined, left, moved or renamed."""

    kind: str
    person: Person
    before: str | None
    after: str | None
    why: str


@dataclass(frozen=True)
class RuleCheck:
    """How one rule fared."""

    title: str
    broken_in: frozenset[str]


@dataclass(frozen=True)
class Plan:
    """Tonight's teams."""

    phase: Phase
    profiles: tuple[str, ...]
    teams: tuple[Team, ...]
    waiting: tuple[Member, ...]
    """Newcomers after the freeze, whom only the admin can place."""
    strays: tuple[TeamsRow, ...]
    """Rows that the admin added to Teams for nobody in the class. They are kept."""
    checks: tuple[RuleCheck, ...]
    notices: tuple[Notice, ...]
    events: tuple[Notice, ...]
    """Notices about tonight alone, which the next run will not repeat."""
    changes: tuple[Change, ...]
    memory: Memory

    @property
    def sizes(self) -> list[int]:
        """The size of each team."""
        return [len(team.members) for team in self.teams]

    @cached_property
    def members(self) -> tuple[Member, ...]:
        """Everyone, team by team."""
        return (*(member for team in self.teams for member in team.members), *self.waiting)
