"""One section's students as a problem for the solver."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from teamloom.config.course import Course
from teamloom.intake.model import Student
from teamloom.intake.team_rules import Kind, TeamRule
from teamloom.planning import wishes
from teamloom.planning.conflicts import conflict_error
from teamloom.planning.model import Member
from teamloom.planning.sizes import Sizing
from teamloom.wording import counted, listed
from teamloom_solver import Rule, solve

ANYWHERE = -1
# A move after the announcement must remove this share of a random team's imbalance.
REAL_GAIN = 0.05


class Why(StrEnum):
    """Why students of a section moved, if nothing about them in particular explains it."""

    REGROUPED = "The teams were formed afresh"
    NEEDED = "To keep teams within the size limits and rules"
    CHOSEN = "To even out the teams after others joined or left (max_moves)"


@dataclass(frozen=True)
class Section:
    """Students who form teams among themselves. A class without sections is one."""

    name: str | None
    members: Sequence[Member]
    sizing: Sizing
    course: Course
    team_rules: Sequence[TeamRule]
    profile_count: int
    progress: Callable[[float], None] | None = None
    rivals: Sequence[Sequence[Sequence[float]]] = ()
    """The scores of other sections' teams, since dominance is judged across the class."""
    why_moved: Why = Why.NEEDED

    @cached_property
    def students(self) -> list[Student]:
        """The students, in the order of the solver's rows."""
        return [member.student for member in self.members]

    @cached_property
    def wishes(self) -> list[wishes.Wish]:
        """The config's rules."""
        return list(wishes.wishes(self.course.rules, self.students))

    @cached_property
    def hard_rules(self) -> list[tuple[TeamRule, Rule]]:
        """The together and apart rules that bear on this section."""
        row_of = {member.person: row for row, member in enumerate(self.members)}
        pairs = []
        for rule in self.team_rules:
            rows = [row_of[person] for person in rule.people if person in row_of]
            if len(rows) > 1 and rule.kind == Kind.TOGETHER:
                pairs.append((rule, Rule([rows], at_least=len(rows), or_none=True, hard=True)))
            elif len(rows) > 1 and rule.kind == Kind.APART:
                pairs.append((rule, Rule([rows], at_most=1, hard=True)))
        return pairs

    def team_scores(self) -> list[list[tuple[float, ...]]]:
        """The scores in each team that has any."""
        teams = defaultdict(list)
        for member in self.members:
            if member.team and member.student.scores:
                teams[member.team].append(member.student.scores)
        return list(teams.values())

    def arrange(
        self,
        seats: Sequence[int],
        start: Sequence[int],
        fixed: Sequence[bool],
        *,
        level: int | None = None,
        max_moves: int | None = None,
    ) -> list[int]:
        """Return a team number for each member.

        With more seats than members, stand-ins without scores take the empty seats, and
        rules on the real members keep teams within the limits and at ``level`` or one more.
        """
        count, spare = len(self.members), sum(seats) - len(self.members)
        scores = np.zeros((count + spare, self.profile_count))
        answered = np.zeros(count + spare, bool)
        for row, student in enumerate(self.students):
            scores[row], answered[row] = student.scores or 0, student.scores is not None
        variance = float(scores[answered].var(axis=0).sum()) if answered.any() else 0.0

        rules = [rule for _, rule in self.hard_rules] + [wish.rule for wish in self.wishes]
        if not answered[:count].all():
            rules.append(Rule([np.flatnonzero(~answered[:count]).tolist()], even=True))
        if level is not None:
            limits = (self.sizing.smallest, self.sizing.largest)
            rules.append(Rule([range(count)], *limits, hard=True))
            rules.append(Rule([range(count)], level, level + 1))
        numbers = [
            np.nan_to_num(wishes.standardised(self.students, column))
            * np.sqrt(weight * (variance or 1))
            for column, weight in self.course.rules.balance.items()
        ]
        result = solve(
            scores,
            seats,
            objective=self.course.objective,
            seed=self.course.seed,
            answered=answered,
            extra=np.pad(np.column_stack(numbers), ((0, spare), (0, 0))) if numbers else None,
            rules=rules,
            start=[*start, *[ANYWHERE] * spare],
            fixed=[*fixed, *[False] * spare],
            max_moves=max_moves,
            move_cost=0.0 if max_moves is None else REAL_GAIN,
            rivals=self.rivals,
            progress=self.progress,
        )
        return [int(team) for team in result.teams[:count]]

    def is_valid(self, teams: Sequence[int], team_count: int) -> bool:
        """Whether every hard rule and size limit holds."""
        sizes = np.bincount(teams, minlength=team_count)
        fits = self.sizing.smallest <= sizes.min() and sizes.max() <= self.sizing.largest
        return bool(fits) and not self.broken(teams)

    def broken(self, teams: Sequence[int]) -> list[TeamRule]:
        """The together and apart rules that do not hold."""
        return [written for written, rule in self.hard_rules if rule.broken_in(teams)]

    def refusal(
        self, team_count: int, sizes: Sequence[int], broken: Sequence[TeamRule] = ()
    ) -> Exception:
        """The error for when no arrangement meets the hard rules."""
        here = {member.person for member in self.members}
        others = [r for r in self.team_rules if r not in broken and here.intersection(r.people)]
        span = " to ".join(dict.fromkeys(map(str, (min(sizes), max(sizes)))))
        shape = f"{counted(team_count, 'team')} of {span}"
        place = f" in section {self.name}" if self.name else ""
        reasons = [f"{rule} could not be met." for rule in broken]
        if others:
            reasons.append(f"Also in force: {listed(map(str, others), most=12)}.")
        return conflict_error([*reasons, f"The sizes (min_size, max_size) allow {shape}{place}."])
