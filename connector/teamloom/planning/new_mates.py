"""The soft rule of every round but the first: nobody repeats a team-mate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.plan import Plan
from teamloom.model.rules import HardRule
from teamloom.model.student import Student, StudentKey
from teamloom.planning.settings import PlanningSettings
from teamloom.planning.soft_rules import SoftRule
from teamloom_solver import Rule
from teamloom_solver.arrays import Ints

# Beyond this, a category for each pair slows the search more than it helps.
_MOST_PAIRS = 1500


@dataclass(frozen=True)
class NewMates(SoftRule, setting=None):
    """It reads the history rather than a column."""

    earlier: tuple[tuple[StudentKey, ...], ...]
    """The teams of every earlier round."""

    @classmethod
    def of(cls, history: History) -> "NewMates":
        """The rule for a history's present round."""
        teams = defaultdict(list)
        for number, shelved in history.shelved.items():
            for key, past in shelved.history.students.items():
                if number < history.round.number and past.present_team:
                    teams[number, past.present_team].append(key)
        return cls("", tuple(sorted(tuple(sorted(team)) for team in teams.values())))

    @property
    def title(self) -> str:
        """See ``SoftRule``."""
        return "No team-mate from an earlier round"

    def count_rule(self, students: Sequence[Student]) -> Rule:
        """An even spread of each old team repeats the fewest of its pairs.

        Where old teams overlap, their spreads compete, and only counting pairs finds the fewest.
        """
        teams = self._rows(students)
        do_overlap = sum(map(len, teams)) > len({row for team in teams for row in team})
        if do_overlap and sum(comb(len(team), 2) for team in teams) <= _MOST_PAIRS:
            pairs = {pair for team in teams for pair in combinations(team, 2)}
            return Rule(sorted(pairs), at_most=1)
        return Rule(teams, even=True)

    def broken_in(self, students: Sequence[Student], teams: Ints) -> list[int]:
        """The teams with a repeated pair, even if that cannot be helped."""
        return sorted({int(teams[row]) for row, _ in self.repeats(students, teams.tolist())})

    def gaps(self, students: Sequence[Student]) -> Iterator[Finding]:
        """There is no column that could be empty."""
        yield from ()

    def repeats(self, students: Sequence[Student], teams: Sequence[object]) -> set[tuple[int, int]]:
        """The pairs of rows that share a team again."""
        mates = defaultdict(list)
        for number, rows in enumerate(self._rows(students)):
            for row in rows:
                mates[number, teams[row]].append(row)
        return {pair for rows in mates.values() for pair in combinations(rows, 2)}

    def _rows(self, students: Sequence[Student]) -> list[list[int]]:
        row_of = {student.key: row for row, student in enumerate(students)}
        teams = (sorted(row_of[key] for key in team if key in row_of) for team in self.earlier)
        return [rows for rows in teams if len(rows) > 1]


def with_new_mates(settings: PlanningSettings, history: History) -> PlanningSettings:
    """The settings with the rule, if there has been an earlier round."""
    rule = NewMates.of(history)
    return replace(settings, soft_rules=(*settings.soft_rules, rule)) if rule.earlier else settings


def on_repeats(plan: Plan, hard_rules: Sequence[HardRule]) -> Iterator[Finding]:
    """Who is together again, and which rows of Team rules force that."""
    rule = NewMates.of(plan.history)
    if not rule.earlier:
        return
    members = [member for team in plan.teams for member in team.members]
    students = [member.student for member in members]
    if repeats := sorted(rule.repeats(students, [member.team for member in members])):
        pairs = [f"{students[one].label} with {students[other].label}" for one, other in repeats]
        projects = len({team.project for team in plan.teams} - {None}) or None
        yield Finding.of(Code.MATES_REPEATED, count=len(pairs), pairs=pairs, projects=projects)
    for hard in hard_rules:
        if hard.kind.binds and rule.repeats(hard.students, [None] * len(hard.students)):
            yield Finding.of(Code.RULE_REPEATS_MATES, hard.place, rule=hard.kind.word)
