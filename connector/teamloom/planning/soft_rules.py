"""The config's rules, which are met as far as possible. Each kind is one class."""

import difflib
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from teamloom.config.rules import FreeSlots, Rules
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.student import Student, Tick, WantedColumn
from teamloom.support import amounts, cells
from teamloom.support.remedies import Setting
from teamloom.support.wording import counted
from teamloom_solver import Rule
from teamloom_solver.arrays import Floats, Ints

# A number is balanced in a team whose mean is this many standard deviations from the class's.
BALANCED_WITHIN = 0.25

KINDS: dict[str, type["SoftRule"]] = {}
"""By their key under [course.rules]. A subclass that names its key enters itself."""


class Obstacle(NamedTuple):
    """The values or students that make a rule impossible, and the finding that says so."""

    code: Code
    names: list[str] | None


class Weighted(NamedTuple):
    """A number for each student, in standard deviations, to balance beside the profiles."""

    values: Floats
    weight: float


@dataclass(frozen=True)
class SoftRule(ABC):
    """A rule on one column. It is given the students of one section at a time."""

    column: str
    setting: ClassVar[str]
    counts_values: ClassVar[bool] = False
    """Whether it goes by the values in a cell, of which tick boxes give several."""

    def __init_subclass__(cls, setting: str | None) -> None:
        cls.setting = setting or cls.__name__
        if setting:
            KINDS[setting] = cls

    @classmethod
    def from_setting(cls, value: Any) -> list[Self]:
        """The rules that a config's value asks for. By default it is a list of columns."""
        return [cls(column) for column in value]

    @property
    @abstractmethod
    def title(self) -> str:
        """What Balance and Attention call it."""

    @property
    def wanted_column(self) -> WantedColumn:
        """What intake must read for it."""
        return WantedColumn(self.column, f"rules.{self.setting}", as_values=self.counts_values)

    def value_of(self, student: Student) -> object:
        """All that it depends on in a student, as JSON can hold it. None for a blank."""
        return student.attributes.get(self.column)

    def count_rule(self, students: Sequence[Student]) -> Rule | None:
        """The bounds that it sets on each team, if it works that way."""
        return None

    def numbers(self, students: Sequence[Student]) -> Weighted | None:
        """The numbers whose means it evens out, if it works that way."""
        return None

    def broken_in(self, students: Sequence[Student], teams: Ints) -> list[int]:
        """The teams in which it is not met."""
        rule = self.count_rule(students)
        return rule.broken_in(teams) if rule else []

    def obstacle(self, students: Sequence[Student], team_count: int) -> Obstacle | None:
        """Why no teams could meet it, if that is plain."""
        return None

    def gaps(self, students: Sequence[Student]) -> Iterator[Finding]:
        """Say where its column holds nothing usable."""
        if all(self.value_of(student) is None for student in students):
            setting = Setting(self.wanted_column.setting)
            yield Finding.of(Code.RULE_COLUMN_EMPTY, column=self.column, setting=setting)

    def _categories(self, students: Sequence[Student]) -> list[list[int]]:
        return list(self._holders(students).values())

    def _holders(self, students: Sequence[Student]) -> dict[str, list[int]]:
        """The rows of those who have each value, under its first spelling."""
        spellings: dict[str, str] = {}
        rows = defaultdict(list)
        for row, student in enumerate(students):
            own = student.values.get(self.column, ())
            for value in dict.fromkeys(spellings.setdefault(cells.canonical(v), v) for v in own):
                rows[value].append(row)
        return rows


def from_config(rules: Rules) -> tuple[SoftRule, ...]:
    """Every rule that a config asks for, once each."""
    found = (kind.from_setting(getattr(rules, setting)) for setting, kind in KINDS.items())
    return tuple(dict.fromkeys(rule for some in found for rule in some))


class Spread(SoftRule, setting="spread"):
    """Each team gets its share of each value."""

    counts_values = True

    @property
    def title(self) -> str:
        return f"Spread {self.column} evenly"

    def count_rule(self, students: Sequence[Student]) -> Rule:
        return Rule(self._categories(students), even=True)


class NeverAlone(SoftRule, setting="never_alone"):
    """Nobody is the only one with their value in a team."""

    counts_values = True

    @property
    def title(self) -> str:
        return f"Nobody alone in {self.column}"

    def count_rule(self, students: Sequence[Student]) -> Rule:
        return Rule(self._categories(students), at_least=2, or_none=True)

    def obstacle(self, students: Sequence[Student], team_count: int) -> Obstacle | None:
        values = [value for value, rows in self._holders(students).items() if len(rows) == 1]
        return Obstacle(Code.RULE_HAS_LONE_VALUES, values) if values else None


class EarlierTeams(SoftRule, setting="earlier_teams"):
    """No two with the same value share a team."""

    counts_values = True

    @property
    def title(self) -> str:
        return f"No two from the same {self.column}"

    def count_rule(self, students: Sequence[Student]) -> Rule:
        return Rule(self._categories(students), at_most=1)


@dataclass(frozen=True)
class AtLeastOne(SoftRule, setting="at_least_one"):
    """Each team has someone with a value. Too few of them break it least by being spread."""

    value: str
    counts_values = True

    @classmethod
    def from_setting(cls, value: dict[str, list[str]]) -> list[Self]:
        return [cls(column, one) for column, values in value.items() for one in values]

    @property
    def title(self) -> str:
        return f"At least one with {self.value} in {self.column}"

    @property
    def wanted_column(self) -> WantedColumn:
        return super().wanted_column._replace(named_values=(self.value,))

    def count_rule(self, students: Sequence[Student]) -> Rule:
        return Rule([self._rows(students)], at_least=1)

    def obstacle(self, students: Sequence[Student], team_count: int) -> Obstacle | None:
        rows = self._rows(students)
        if not rows:
            return Obstacle(Code.RULE_VALUE_UNKNOWN, self._nearest(students) or None)
        few = [counted(len(rows), "student")]
        return Obstacle(Code.RULE_HAS_TOO_FEW, few) if len(rows) < team_count else None

    def gaps(self, students: Sequence[Student]) -> Iterator[Finding]:
        """Nothing, as an empty column is an obstacle already."""
        yield from ()

    def _rows(self, students: Sequence[Student]) -> list[int]:
        by_value = {cells.canonical(value): rows for value, rows in self._holders(students).items()}
        return by_value.get(cells.canonical(self.value), [])

    def _nearest(self, students: Sequence[Student]) -> list[str]:
        """The values that hold its words, or else the closest in spelling, or else all."""
        present = {cells.words(value): value for value in self._holders(students)}
        words = cells.words(self.value)
        longer = [one for one in present if f" {words} " in f" {one} "]
        close = longer or difflib.get_close_matches(words, present, n=1) or present
        return [present[one] for one in close]


@dataclass(frozen=True)
class SharedFreeSlots(SoftRule, setting="free_slots"):
    """A team has some time slots in which all are free. No answer counts as always free."""

    at_least: int
    ticked_if_busy: bool

    @classmethod
    def from_setting(cls, value: FreeSlots | None) -> list[Self]:
        return [cls(value.column, value.at_least, value.ticked == "busy")] if value else []

    @property
    def title(self) -> str:
        return f"At least {counted(self.at_least, 'shared free slot')}"

    @property
    def wanted_column(self) -> WantedColumn:
        return WantedColumn(self.column, f"rules.{self.setting}.column", as_ticks=True)

    def value_of(self, student: Student) -> object:
        return sorted(student.ticks.get(self.column, ())) or None

    def count_rule(self, students: Sequence[Student]) -> Rule:
        slots = self._slots(students)
        busy = [[n for n, one in enumerate(students) if self._is_busy(one, slot)] for slot in slots]
        return Rule(busy, at_most=0, tolerance=max(len(slots) - self.at_least, 0))

    def obstacle(self, students: Sequence[Student], team_count: int) -> Obstacle | None:
        slots = self._slots(students)
        too_busy = [
            student.label
            for student in students
            if self.column in student.ticks
            and sum(not self._is_busy(student, slot) for slot in slots) < self.at_least
        ]
        return Obstacle(Code.RULE_LACKS_FREE_SLOTS, too_busy) if too_busy else None

    def _slots(self, students: Sequence[Student]) -> list[Tick]:
        """Every option that anyone ticked, in every row of the grid that anyone used."""
        seen = {tick for student in students for tick in student.ticks.get(self.column, ())}
        days, hours = {tick.question for tick in seen}, {tick.option for tick in seen}
        return sorted(Tick(day, hour) for day in days for hour in hours)

    def _is_busy(self, student: Student, slot: Tick) -> bool:
        ticks = student.ticks.get(self.column)
        return ticks is not None and (slot in ticks) == self.ticked_if_busy


@dataclass(frozen=True)
class BalancedMean(SoftRule, setting="balance"):
    """Each team's mean of a number is near its section's."""

    weight: float

    @classmethod
    def from_setting(cls, value: dict[str, float]) -> list[Self]:
        return [cls(column, weight) for column, weight in value.items()]

    @property
    def title(self) -> str:
        return f"Balance {self.column}"

    def numbers(self, students: Sequence[Student]) -> Weighted:
        return Weighted(np.nan_to_num(self._standardised(students)), self.weight)

    def broken_in(self, students: Sequence[Student], teams: Ints) -> list[int]:
        values = self._standardised(students)
        known = np.bincount(teams, ~np.isnan(values))
        means = np.bincount(teams, np.nan_to_num(values)) / np.maximum(known, 1)
        return [int(team) for team in np.flatnonzero(abs(means) > BALANCED_WITHIN)]

    def gaps(self, students: Sequence[Student]) -> Iterator[Finding]:
        sections = defaultdict(list)
        for student in students:
            if self.column in student.attributes:
                sections[student.section].append(student)
        for section in sections.values():
            yield from self._doubts(section)
        yield from super().gaps(students)

    def _doubts(self, students: Sequence[Student]) -> Iterator[Finding]:
        texts = [student.attributes[self.column] for student in students]
        marks = amounts.marks_of(texts)
        for student, text in zip(students, texts, strict=True):
            if amounts.or_none(text, marks.decimal) is None:
                code = Code.MARK_UNCLEAR if amounts.is_unclear(text) else Code.RULE_NEEDS_A_NUMBER
                yield Finding.of(code, None, student.identity, column=self.column, value=text)
        example = next(filter(amounts.is_unclear, texts), None)
        if example and marks.decimal is not None and not marks.is_plain:
            number = amounts.read(example, marks.decimal)
            yield Finding.of(Code.MARK_INFERRED, written=example, number=number, column=self.column)

    def _standardised(self, students: Sequence[Student]) -> Floats:
        """In standard deviations from the mean; NaN where there is no number."""
        texts = [student.attributes.get(self.column, "") for student in students]
        marks = amounts.marks_of(texts).decimal
        values = np.array([amounts.or_none(text, marks) for text in texts], float)
        known = values[~np.isnan(values)]
        return (values - known.mean()) / (known.std() or 1) if len(known) else values
