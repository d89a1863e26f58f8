"""The first stage of the search: meeting the rules, tier by tier.

Annealing meets most. Where it fails, the breakout walk takes over, and then an integer program.
Rules that are hard to meet also wall in the later stages, so that walk then goes on to look for
balance within them.
"""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from teamloom_solver import annealing, breakout
from teamloom_solver.arrays import Floats
from teamloom_solver.block import COVERAGE, HARD, MOVES, SOFT, TIERS, Subproblem
from teamloom_solver.breakout import BALANCE
from teamloom_solver.budget import WORK_PER_SECOND, Budget
from teamloom_solver.clauses import Clauses, clauses_of
from teamloom_solver.elite import Elite
from teamloom_solver.problem import NO_TEAM, Problem
from teamloom_solver.program import Program, terms_of
from teamloom_solver.rounds import Rounds, Walk
from teamloom_solver.standing import Breaches, Rank

# Annealing one tier: its most of the budget, its heat, and rounds without gain.
ANNEALING_SHARE, HEAT, ANNEALING_PATIENCE = 0.12, 0.25, 4

# The breakout walk's tables are by team and category, so it leaves out the largest classes.
MOST_STUDENTS = 3000
# The work that it may do for each aim, in all and without gain, as shares of the budget.
# Only that for balance is charged, so that rules which cannot be met do not cost balance.
SHARES = {HARD: 0.4, SOFT: 0.6, COVERAGE: 0.2, BALANCE: 0.5}
PATIENCE = {HARD: 0.4, SOFT: 0.4, COVERAGE: 0.1, BALANCE: 0.2}
# It leaves this much of the budget, which matters under a time limit.
LATEST = 0.8
# A leg's steps: fewer in a large class, where each takes longer.
MOST_STEPS, MOST_STEPS_TIMES_STUDENTS = 100, 30_000
# An aim's pull is its emphasis against the aim before. It rises after a leg in which the earlier
# aims were within their goals for this share of the steps, and otherwise falls.
ENOUGH_WITHIN, PULL_CHANGE = 0.1, 1.2
FIRST_PULLS, LEAST_PULLS, MOST_PULLS = (1.0, 1.0, 1.0, 3.0), (1, 0.02, 0.02, 0.02), (1, 1, 1, 100)

# The integer program's most terms, in all and for each second of budget, and the share of the
# budget after which it begins no new try. That work is not charged either.
MOST_TERMS, MOST_TERMS_PER_SECOND, PROGRAM_SHARE = 70_000, 50_000, 0.6


class Mending:
    """Brings the walks of a search to the fewest breaches that it can find."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        rounds: Rounds,
        elite: Elite,
        random: np.random.Generator,
        record: Callable[[list[Walk]], list[Rank]],
    ) -> None:
        self._problem, self._budget, self._rounds = problem, budget, rounds
        self._elite, self._random, self._record = elite, random, record
        self._ranks: list[Rank] = []

    def run(self, walks: list[Walk]) -> None:
        """Mend each tier in turn, and leave the walks where the next stage should begin."""
        problem, is_tight = self._problem, False
        # Only swaps know of preferences, so only they keep students out of barred seats.
        swaps_only = bool(np.isinf(problem.preferences.seat_costs).any())
        may_break_out = len(problem.points) <= MOST_STUDENTS and not swaps_only
        self._ranks = self._record(walks)
        for tier in TIERS:
            after_descent = self._anneal(tier, walks)
            if may_break_out and tier != MOVES and self._is_open(tier):
                self._break_out(tier, walks[0].weights)
            if tier in (HARD, SOFT) and not swaps_only:
                self._solve_program(tier, walks[0].weights)
                # Breaches that nothing mends are a sign of rules that clash, not of tight ones.
                is_tight |= self._reached(tier) < after_descent
            self._catch_up(tier, walks)
        if may_break_out and is_tight and not problem.preferences.matters:
            self._break_out(BALANCE, walks[0].weights)
            walks[0].teams = self._elite.best.copy()

    def _is_open(self, aim: int) -> bool:
        """Whether an aim may have something left to gain."""
        if aim == BALANCE:
            return not self._elite.is_at_floor
        return self._elite.rank.breaches.of(aim) > self._elite.least_breaches.of(aim)

    def _anneal(self, tier: int, walks: list[Walk]) -> list[float]:
        """Descend, and then heat and quench. Return what the descent alone reached."""
        elite, budget = self._elite, self._budget
        deadline, stale, rounds = budget.used + ANNEALING_SHARE, 0, 0
        after_descent = self._reached(tier)
        while self._is_open(tier) and stale < ANNEALING_PATIENCE and budget.used < deadline:
            before = elite.rank.breaches.down_to(tier)
            heat = HEAT * walks[0].weights[tier] if rounds else 0.0
            self._rounds.run(walks, partial(self._heat_and_quench, heat))
            self._ranks, rounds = self._record(walks), rounds + 1
            stale = 0 if elite.rank.breaches.down_to(tier) < before else stale + 1
            if rounds == 1:
                after_descent = self._reached(tier)
        return after_descent

    def _heat_and_quench(self, heat: float, _: Walk, subproblem: Subproblem) -> None:
        block, work = subproblem.block, self._rounds.job_work
        annealing.anneal(block, heat, 1.0, work // 2)
        annealing.anneal(block, 0.0, 1.0, work)

    def _catch_up(self, tier: int, walks: list[Walk]) -> None:
        """Move the walks that have more breaches than the best to where it is."""
        for walk, rank in zip(walks, self._ranks, strict=True):
            if rank.breaches.down_to(tier) > self._elite.rank.breaches.down_to(tier):
                walk.teams = self._elite.best.copy()

    def _break_out(self, aim: int, weights: Floats) -> None:
        """Walk from the best assignment to improve one aim, heeding only those before it."""
        problem, budget, elite = self._problem, self._budget, self._elite
        seed = int(self._random.integers(2**62))
        ground = breakout.ground_of(problem, self._clauses)
        at = breakout.start_at(elite.best, problem, self._clauses, seed)
        steps = min(MOST_STEPS, MOST_STEPS_TIMES_STUDENTS // len(problem.points))
        pulls, is_heeded = np.array(FIRST_PULLS), np.arange(BALANCE + 1) <= aim
        # Most classes never come here, so the kernel is not compiled with the others.
        with budget.off_the_clock():
            breakout.walk(ground, at, breakout.next_leg(at, pulls, self._goals(aim)), 0)

        began, done, allowed = budget.used, 0.0, PATIENCE[aim]
        while self._is_open(aim) and done < allowed and budget.used < LATEST:
            leg = breakout.next_leg(at, np.cumprod(pulls) * is_heeded, self._goals(aim))
            work = breakout.walk(ground, at, leg, steps)
            budget.spend(work if aim == BALANCE else 0)
            # Under a time limit the clock counts too, so a slow machine leaves the program a turn.
            done = max(done + work / budget.work, budget.used - began)
            before = self._reached(aim)
            if leg.best_costs[:BALANCE].tolist() <= _by_aim(elite.rank.breaches):
                self._record([Walk(leg.best_teams, weights)])
            if self._reached(aim) < before:
                allowed = min(done + PATIENCE[aim], SHARES[aim])
            may_pull_harder = leg.steps_within >= ENOUGH_WITHIN * steps
            pulls *= np.where(may_pull_harder, PULL_CHANGE, 1 / PULL_CHANGE)
            pulls = np.clip(pulls, LEAST_PULLS, MOST_PULLS)

    def _solve_program(self, tier: int, weights: Floats) -> None:
        """Try to meet all of a tier's clauses that counting allows, with no other made worse."""
        if not self._is_open(tier) or not self._has_time():
            return
        problem, clauses, best = self._problem, self._clauses, self._elite.best
        heeded = np.flatnonzero(clauses.tier <= tier).tolist()
        most_terms = min(MOST_TERMS, MOST_TERMS_PER_SECOND * self._budget.work / WORK_PER_SECOND)
        if terms_of(problem, clauses, heeded) > most_terms:
            return
        breaches = breakout.start_at(best, problem, clauses, seed=0).breaches
        to_meet = (clauses.tier == tier) & (clauses.least == 0)
        if not breaches[to_meet].any():
            return
        allowances = {clause: 0 if to_meet[clause] else breaches[clause] for clause in heeded}
        for cap in self._caps_on_moves(tier):
            program = Program(problem, clauses, allowances, cap)
            teams = program.solve(self._random, PROGRAM_SHARE * self._budget.work, self._has_time)
            if teams is not None:
                self._record([Walk(teams, weights)])
                return

    def _caps_on_moves(self, tier: int) -> list[int]:
        """No more moves over the cap than the best has, and then, for hard rules, any number."""
        cap = self._problem.max_moves + self._elite.rank.breaches.excess_moves
        could_move = int(np.count_nonzero(self._problem.home != NO_TEAM))
        return [cap, could_move] if tier == HARD and cap < could_move else [cap]

    def _has_time(self) -> bool:
        """Read the clock, if there is a time limit, and let the caller stop the search."""
        self._budget.spend(0)
        return self._budget.used < LATEST

    def _goals(self, aim: int) -> Floats:
        """Earlier tiers are to be no worse than the best, and this one as good as can be."""
        goals = np.full(BALANCE, np.inf)
        goals[:aim] = _by_aim(self._elite.rank.breaches)[:aim]
        if aim != BALANCE:
            goals[aim] = self._elite.least_breaches.of(aim)
        return goals

    def _reached(self, aim: int) -> list[float]:
        """The best assignment's costs, down to an aim."""
        rank = self._elite.rank
        return [*rank.breaches, rank.cost] if aim == BALANCE else [*rank.breaches.down_to(aim)]

    @cached_property
    def _clauses(self) -> Clauses:
        return clauses_of(self._problem)


def _by_aim(breaches: Breaches) -> list[int]:
    return [breaches.of(tier) for tier in range(BALANCE)]
