"""How well the teams' projects suit their members' rankings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from teamloom.model.teams import Team
from teamloom.support.wording import counted


@dataclass(frozen=True)
class RanksGranted:
    """Numbers of students."""

    by_rank: Counter[int]
    unranked: int
    """Who ranked some projects, but not their team's."""
    without_ranking: int

    @classmethod
    def in_teams(cls, teams: Sequence[Team]) -> "RanksGranted":
        """Count those who are still in the class."""
        pairs = [(t.project, m.student.ranking) for t in teams for m in t.members if m.enrolled]
        by_rank = Counter(ranking.index(got) + 1 for got, ranking in pairs if got in ranking)
        without_ranking = sum(not ranking for _, ranking in pairs)
        return cls(by_rank, len(pairs) - by_rank.total() - without_ranking, without_ranking)

    @property
    def students(self) -> int:
        """All of them."""
        return self.by_rank.total() + self.unranked + self.without_ranking

    def __str__(self) -> str:
        granted = self.by_rank.total()
        if not granted:
            return "Nobody has a project that they ranked."
        mean = sum(self.by_rank.elements()) / granted
        summary = (
            f"{self.by_rank[1]:,} of the {counted(granted + self.unranked, 'student')} with a "
            f"ranking got their first choice. The mean rank is {mean:.2f}, and the worst is "
            f"{max(self.by_rank)}"
        )
        if self.unranked:
            return f"{summary}, apart from {self.unranked:,} who did not rank their project."
        return f"{summary}."
