"""The search from start to finish: meet the rules, swap, and choose from a pool.

Costs are in units of a student's variance (see ``Problem``), and temperatures in units of
the gap, the price of a typical student's best swap at a local optimum. Nothing here
depends on the scale of the scores.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from teamloom_solver import annealing, tabu
from teamloom_solver import block as blocks
from teamloom_solver.arrays import Floats, Int32s, Ints
from teamloom_solver.block import COVERAGE, DOMINANCE, TIERS, VARIETY, Subproblem
from teamloom_solver.budget import Budget
from teamloom_solver.elite import Elite
from teamloom_solver.mending import Mending
from teamloom_solver.pool import stage as pool
from teamloom_solver.problem import Problem, first_assignment
from teamloom_solver.rounds import Mapper, Rounds, Walk
from teamloom_solver.standing import Rank

# Each tier of rules outweighs this many breaches of the next.
TIER_RATIO = 50

# The descent takes this many scans per student, or one part in this many of the budget.
DESCENT_SWEEPS, DESCENT_PARTS = 12, 8
# The gap is measured on this many students of a block. The usual one serves until then.
PROBES, USUAL_GAP = 64, 0.05

# Annealing's share of the budget and its last temperature, in a small class and a large one.
SMALL_AND_LARGE_CLASS = (200, 1000)
ANNEALING_SHARES = (0.3, 0.8)
LAST_TEMPERATURES = (0.16, 0.11)
FIRST_TEMPERATURE = 0.3
# The most of annealing's work that goes to mending faults.
REPAIR_SHARE = 0.2
# Before a tabu walk, one part in this many of the job is a descent that mends more eagerly.
MENDING_PARTS, MENDING_REPAIR_SHARE = 8, 0.5

# Where the pool stage serves, swaps first get this share of a default budget. The stage ends
# at the second share of the whole, which leaves the rest for polishing.
SWAPS_BEFORE_POOL, POOL_UNTIL = 0.25, 0.94

# A pair's weight starts at this many gaps, and rises while pairs remain.
FIRST_PAIR_WEIGHT, PAIR_WEIGHT_RISE, PAIR_WEIGHT_FALL = 0.3, 1.3, 0.9
# Small enough that variety only breaks ties.
VARIETY_WEIGHT = 1e-3


class _TabuOutcome(NamedTuple):
    subproblem: Subproblem
    best_seating: Int32s
    tenure: float


class Search:
    """One run of the solver."""

    def __init__(self, problem: Problem, budget: Budget, seed: int, mapper: Mapper) -> None:
        self._problem, self._budget = problem, budget
        self._random = np.random.default_rng(seed)
        self._rounds = Rounds(problem, budget, self._random, mapper)
        self._elite = Elite(problem)
        # More than any one swap can change the objective and dominance together.
        least = 20 * (1 + self._elite.pair_price + np.square(problem.points).sum(axis=1).max())
        if problem.by_distance:
            least *= problem.sizes.max()
        self._least_breach = least + problem.move_cost + 4 * problem.preferences.largest_change
        rising = [tier for tier in TIERS[::-1] if tier != COVERAGE or problem.cover_profiles]
        weights = np.zeros(DOMINANCE + 1)
        weights[rising] = self._least_breach * TIER_RATIO ** np.arange(len(rising))
        weights[DOMINANCE] = FIRST_PAIR_WEIGHT * USUAL_GAP * problem.avoid_dominance
        self._walks = [
            Walk(first_assignment(problem, self._random), weights.copy())
            for _ in range(self._rounds.walks)
        ]

    def run(self, with_pool: bool) -> Ints:
        """Return the best assignment found."""
        Mending(
            self._problem, self._budget, self._rounds, self._elite, self._random, self._record
        ).run(self._walks)
        gap = self._descend()
        if not (with_pool and self._choose_from_pool(gap)):
            self._anneal(gap, deadline=1)
        self._tabu_search(deadline=1)
        return self._elite.best

    def _choose_from_pool(self, gap: float) -> bool:
        """Swap for a while, and then try to do better with the pool. Return whether it did."""
        budget, walks = self._budget, self._walks
        deadline = budget.used + (1 - budget.used) * SWAPS_BEFORE_POOL * budget.default_share
        self._anneal(gap, deadline)
        self._tabu_search(deadline)

        stage = pool.Stage(self._problem, budget, self._elite, self._random, self._take_from_pool)
        has_gained = stage.run(POOL_UNTIL)
        if has_gained:
            for walk in walks:
                walk.teams = self._elite.best.copy()
        return has_gained

    def _take_from_pool(self, teams: Ints) -> None:
        """Offer a beam's teams to the elite. If its last teams form pairs, swaps may mend that."""
        walk = Walk(teams, self._walks[0].weights)
        self._record([walk])
        if walk.pairs and self._problem.avoid_dominance:
            self._record(self._tabu_round([walk]))

    def _descend(self) -> float:
        """Go down to a local optimum, and measure the gap there."""
        rounds = self._rounds
        most_work = self._budget.work // (DESCENT_PARTS * rounds.walks * rounds.blocks)
        work = min(DESCENT_SWEEPS * rounds.sweep_work, most_work)

        def descend(_: Walk, subproblem: Subproblem) -> Floats:
            probes = np.zeros(min(PROBES, int((~self._problem.fixed[subproblem.students]).sum())))
            annealing.anneal(
                subproblem.block,
                temperature=0.0,
                repair_share=REPAIR_SHARE,
                work_limit=work,
                probe=probes,
            )
            return probes

        by_walk = rounds.run(self._walks, descend)
        prices = np.abs(np.concatenate([probes for by_block in by_walk for probes in by_block]))
        # Swaps that change nothing, or that break a rule, say nothing about the objective.
        prices = prices[(prices > 1e-9) & (prices < self._least_breach / 2)]
        gap = float(np.median(prices)) if len(prices) else USUAL_GAP
        for walk in self._walks:
            tie_break = VARIETY_WEIGHT * gap * self._problem.avoid_dominance
            walk.weights[VARIETY] = self._problem.unvaried_price or tie_break
        self._record(self._walks)
        return gap

    def _anneal(self, gap: float, deadline: float) -> None:
        """Cool for part of the time to a deadline, adapting the weight of dominance each round."""
        students = np.count_nonzero(~self._problem.fixed)
        share = float(np.interp(students, SMALL_AND_LARGE_CLASS, ANNEALING_SHARES))
        last = float(np.interp(students, SMALL_AND_LARGE_CLASS, LAST_TEMPERATURES))
        budget, began = self._budget, self._budget.used
        share *= deadline - began

        def anneal(_: Walk, subproblem: Subproblem) -> int:
            cooled = (budget.used - began) / share
            temperature = gap * FIRST_TEMPERATURE * (last / FIRST_TEMPERATURE) ** cooled
            annealing.anneal(subproblem.block, temperature, REPAIR_SHARE, self._rounds.job_work)
            return blocks.totals(subproblem.block).pair_ends

        while budget.used < began + share and not self._elite.is_at_floor:
            by_walk = self._rounds.run(self._walks, anneal)
            for walk, pair_ends in zip(self._walks, by_walk, strict=True):
                pairs = sum(pair_ends) / 2
                weight = walk.weights[DOMINANCE] * (PAIR_WEIGHT_RISE if pairs else PAIR_WEIGHT_FALL)
                ceiling = self._elite.price_of_next_pair(pairs)
                walk.weights[DOMINANCE] = min(max(weight, FIRST_PAIR_WEIGHT * gap), ceiling)

    def _tabu_search(self, deadline: float) -> None:
        """Walk in rounds. A walk that finds nothing new restarts from an elite solution."""
        walks, elite = self._walks, self._elite
        records = self._record(walks)
        began = self._budget.spent
        while self._budget.used < deadline and not elite.is_final(began, self._budget.spent):
            bests = self._tabu_round(walks)
            for number, rank in enumerate(self._record(bests)):
                walk = walks[number]
                walk.pairs = bests[number].pairs
                if self._rounds.blocks > 1:  # the next deal is fresh ground enough
                    walk.teams = bests[number].teams
                elif rank < records[number]:
                    records[number] = rank
                else:
                    records[number], walk.teams = elite.draw(self._random)

    def _tabu_round(self, walks: list[Walk]) -> list[Walk]:
        """Move each walk on, and return a copy of it at the best point that it passed."""
        for walk in walks:
            walk.weights[DOMINANCE] = self._elite.price_of_next_pair(walk.pairs)
        by_walk = self._rounds.run(walks, self._walk_on)
        bests = [replace(walk, teams=walk.teams.copy()) for walk in walks]
        for walk, best, outcomes in zip(walks, bests, by_walk, strict=True):
            for outcome in outcomes:
                outcome.subproblem.paste(outcome.best_seating, best.teams)
                walk.tenure = outcome.tenure
        return bests

    def _walk_on(self, walk: Walk, subproblem: Subproblem) -> _TabuOutcome:
        block, work = subproblem.block, self._rounds.job_work
        # The tabu search tries only swaps that are good for balance, so mend faults first.
        if walk.pairs or any(self._elite.rank.breaches):
            annealing.anneal(
                block,
                temperature=0.0,
                repair_share=MENDING_REPAIR_SHARE,
                work_limit=work // MENDING_PARTS,
            )
        memory = tabu.new_memory(block)
        tenure = tabu.walk(block, memory, walk.tenure, work)
        return _TabuOutcome(subproblem, memory.best, tenure)

    def _record(self, walks: list[Walk]) -> list[Rank]:
        """Assess each walk, offer its teams to the elite, and return its rank."""
        ranks = []
        for walk, standing in zip(walks, self._rounds.assess(walks), strict=True):
            walk.pairs = standing.pairs
            ranks.append(self._elite.offer(walk.teams, standing, self._budget.spent))
        return ranks
