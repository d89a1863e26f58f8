"""The measures of tonight's teams, beside those of random groupings and the proven best."""

import statistics
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from teamloom.model.history import Hold
from teamloom.model.plan import Plan
from teamloom.planning import lower_bounds
from teamloom.planning.team_scores import TeamScores
from teamloom_solver import Measures, evaluate
from teamloom_solver.arrays import Floats
from teamloom_solver.measures import Examination, examine

_MOST_DRAWS, _FEWEST_DRAWS = 101, 3
# Large classes get fewer draws, since their measures barely vary from one to the next.
_STUDENTS_DRAWN = 100_000


@dataclass(frozen=True, kw_only=True)
class AtRandom(Measures):
    """Medians over random groupings of the same students."""

    draws: int
    typical_gap: float
    typical_by_profile: Floats
    widest_gap: float


class Analysis(TeamScores):
    """Every figure that a run reports. Each is worked out once, and only if it is asked for."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.teams)
        self.profile_labels = [plan.labels.for_admin(profile) for profile in plan.profiles]
        self.has_silent_teams = len(self.teams) < len(plan.teams)
        self._lower_bounds = plan.history.lower_bounds
        are_known = plan.history.announced or plan.history.hold == Hold.HANDED_OUT
        self.baseline = plan.history.baseline if are_known else None

    @cached_property
    def examination(self) -> Examination:
        """The measures, with their details."""
        return examine(self.scores, self.team_of)

    @property
    def measures(self) -> Measures:
        """Those of the paper, and the number of complete teams."""
        return self.examination.measures

    @cached_property
    def typical_gap(self) -> float:
        """SS_B in points."""
        return self.typical(self.gaps)

    @cached_property
    def dominators(self) -> dict[str, tuple[list[str], int]]:
        """For each dominated team, the first few that dominate it and how many do."""
        found = zip(self.examination.some_dominators, self.examination.dominators, strict=True)
        return {
            team.name: ([self.teams[other].name for other in others if other >= 0], int(total))
            for team, (others, total) in zip(self.teams, found, strict=True)
            if total
        }

    @cached_property
    def random(self) -> AtRandom:
        """Random teams keep the sizes and the sections, as any real alternative must."""
        section_of = np.zeros(len(self.teams), np.int64)
        for number, teams in enumerate(self.sections.values()):
            section_of[teams] = number
        random, students = np.random.default_rng(0), len(self.scores)
        count = min(max(_STUDENTS_DRAWN // students, _FEWEST_DRAWS), _MOST_DRAWS) | 1
        draws, gaps = [], []
        for _ in range(count):
            drawn = self.scores[np.lexsort((random.random(students), section_of[self.team_of]))]
            draws.append(evaluate(drawn, self.team_of))
            gaps.append(self.means_of(drawn) - self.scores.mean(axis=0))
        medians = {
            name: None if value is None else statistics.median(getattr(d, name) for d in draws)
            for name, value in vars(self.measures).items()
        }
        return AtRandom(
            **medians,  # type: ignore[arg-type]
            draws=count,
            typical_gap=statistics.median(map(self.typical, gaps)),
            typical_by_profile=np.median([self.typical_by_profile(one) for one in gaps], axis=0),
            widest_gap=float(np.median([np.abs(one).max() for one in gaps])),
        )

    @cached_property
    def lower_bound(self) -> float:
        """No grouping with these sections and numbers of answers per team has a smaller SS_B."""
        bound = lower_bounds.least_ss_between(self, self._lower_bounds)
        # Where the teams are the best there are, rounding can put the bound a hair above them.
        return min(bound, self.measures.ss_between)


def analyse(plan: Plan) -> Analysis | None:
    """The figures of a plan, or None if nobody in a team has answered."""
    analysis = Analysis(plan)
    return analysis if analysis.teams else None
