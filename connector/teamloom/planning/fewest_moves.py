"""The fewest moves that mend a section's teams, found exactly as an integer program.

Students whom no hard rule names are interchangeable here, so they are counted by team rather
than placed one by one. That keeps the program small. Which of them move is left to the search,
which weighs their profiles.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from teamloom.model.rules import HardRule
from teamloom.model.sizes import SizeLimits
from teamloom.model.student import StudentKey
from teamloom.planning import conflicts
from teamloom.planning.highs import new_highs, run_highs

_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_max_nodes": 20_000,  # counted rather than timed, for the same result on any machine
}


@dataclass(frozen=True)
class Occupant:
    """A student and where they are, by team number. Leaving a ``home`` is a move."""

    key: StudentKey
    home: int | None
    is_pinned: bool = False
    old_team: int | None = None
    """Where someone who returns would like to be."""


def fewest_moves(
    occupants: Sequence[Occupant], team_count: int, rules: Sequence[HardRule], limits: SizeLimits
) -> list[int] | None:
    """A team number for each occupant, or None if the rules and limits cannot all hold.

    Numbers from ``team_count`` on are new teams, and a team may be left empty. Among equals it
    closes and opens the fewest teams, and then sends the most students back to their old team.
    """
    return _Program(occupants, team_count, rules, limits).solve()


class _Program:
    def __init__(
        self,
        occupants: Sequence[Occupant],
        team_count: int,
        rules: Sequence[HardRule],
        limits: SizeLimits,
    ) -> None:
        self._highs = new_highs(_OPTIONS)
        self._occupants, self._old_count, self._limits = occupants, team_count, limits
        here = {one.key for one in occupants}
        self._rules = [rule for rule in rules if here.issuperset(rule.keys) or not rule.kind.binds]
        self._units = _units(occupants, self._rules)
        in_units = {one.key for unit in self._units for one in unit}
        self._free = [one for one in occupants if one.key not in in_units]
        self._teams = range(team_count + max(len(occupants) // limits.smallest - team_count, 0))

        highs, free_in = self._highs, Counter(one.home for one in self._free)
        self._is_open = [highs.addBinary() for _ in self._teams]
        self._staying = [highs.addIntegral(ub=free_in[team]) for team in self._teams]
        self._arriving = [highs.addIntegral(ub=limits.largest) for _ in self._teams]
        self._takes = [{team: highs.addBinary() for team in self._options(u)} for u in self._units]
        self._require_everyone_placed()
        for team in self._teams:
            self._require_size(team, free_in[team])
        for rule in self._rules:
            self._require_spread(rule)

    def solve(self) -> list[int] | None:
        highs = self._highs
        run_highs(highs, self._cost())
        if not highs.getSolution().value_valid:
            return None
        values = [round(value) for value in highs.getSolution().col_value]
        team_of = self._free_placed(values)
        for unit, takes in zip(self._units, self._takes, strict=True):
            team = next(team for team, taken in takes.items() if values[taken.index])
            team_of |= {one.key: team for one in unit}
        return [team_of[one.key] for one in self._occupants]

    def _options(self, unit: Sequence[Occupant]) -> Sequence[int]:
        pins = [one.home for one in unit if one.is_pinned and one.home is not None]
        return pins[:1] or self._teams

    def _require_everyone_placed(self) -> None:
        highs = self._highs
        highs.addConstr(highs.qsum([*self._staying, *self._arriving]) == len(self._free))
        for takes in self._takes:
            highs.addConstr(highs.qsum(takes.values()) == 1)

    def _require_size(self, team: int, free_at_home: int) -> None:
        highs, is_open = self._highs, self._is_open[team]
        units = zip(self._units, self._takes, strict=True)
        bound = [len(unit) * takes[team] for unit, takes in units if team in takes]
        size = highs.qsum([self._staying[team], self._arriving[team], *bound])
        highs.addConstr(size >= self._limits.smallest * is_open)
        highs.addConstr(size <= self._limits.largest * is_open)
        # These two rule nothing out, but they spare the solver much of its search.
        highs.addConstr(self._staying[team] <= free_at_home * is_open)
        if team > self._old_count:
            highs.addConstr(is_open <= self._is_open[team - 1])

    def _require_spread(self, rule: HardRule) -> None:
        if rule.kind.most_in_a_team is None:
            return
        keys, by_team = set(rule.keys), defaultdict(list)
        for unit, takes in zip(self._units, self._takes, strict=True):
            if named := sum(one.key in keys for one in unit):
                for team, taken in takes.items():
                    by_team[team].append(named * taken)
        for team, counts in by_team.items():
            most = rule.kind.most_in_a_team * self._is_open[team]
            self._highs.addConstr(self._highs.qsum(counts) <= most)

    def _cost(self) -> Any:
        """Each aim's weight is more than all that the later aims can add up to."""
        reshaping = sum(one.old_team is not None for one in self._occupants) + 1
        move = reshaping * (len(self._teams) + 1)
        terms = [-move * staying for staying in self._staying]
        for team, is_open in enumerate(self._is_open):
            terms.append((-reshaping if team < self._old_count else reshaping) * is_open)
        for unit, takes in zip(self._units, self._takes, strict=True):
            terms += [-move * takes[one.home] for one in unit if one.home in takes]
            terms += [-1 * takes[one.old_team] for one in unit if one.old_team in takes]
        return self._highs.qsum(terms)

    def _free_placed(self, values: Sequence[int]) -> dict[StudentKey, int]:
        staying = {team: values[self._staying[team].index] for team in self._teams}
        vacancies = (t for t in self._teams for _ in range(values[self._arriving[t].index]))
        team_of = {}
        for one in self._free:
            if one.home is not None and staying[one.home]:
                staying[one.home] -= 1
                team_of[one.key] = one.home
            else:
                team_of[one.key] = next(vacancies)
        return team_of


def _units(occupants: Sequence[Occupant], rules: Sequence[HardRule]) -> list[list[Occupant]]:
    """The students who must be placed one by one, with those who go together as one."""
    by_key: Mapping[StudentKey, Occupant] = {one.key: one for one in occupants}
    units = [[by_key[key] for key in sorted(one.keys)] for one in conflicts.bundles(rules)]
    bundled = {one.key for unit in units for one in unit}
    named = {key for rule in rules for key in rule.keys}
    singles = (s for s in occupants if s.key in named or s.is_pinned or s.old_team is not None)
    return [*units, *([one] for one in singles if one.key not in bundled)]
