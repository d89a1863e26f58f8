"""The solver's front door."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property, partial

import numba
import numpy as np
from numpy.typing import ArrayLike

from teamloom_solver.arrays import Ints, as_table
from teamloom_solver.bound import lower_bound
from teamloom_solver.budget import Budget
from teamloom_solver.pool import stage as pool
from teamloom_solver.preparing import Variant, prepare
from teamloom_solver.problem import define, first_assignment
from teamloom_solver.rules import Rule
from teamloom_solver.search import Search

# The default budget is this many times larger where teams are chosen from a pool.
_POOL_STRETCH = 1.5


@dataclass(frozen=True, eq=False)
class Result:
    """What ``solve`` found. Pass its ``teams`` to ``evaluate`` or ``Rule.broken_in``.

    Attributes
    ----------
    teams
        One team number for each row of the scores. Team ``g`` has ``sizes[g]`` members.
    lower_bound
        No grouping with these sizes has a smaller SS_B, whatever the rules. It counts the
        students who answered, and is worked out when first read, which can take a second.
        It is near the best SS_B for up to about 200 students in small teams, and otherwise weak.
    """

    teams: Ints
    _find_bound: Callable[[], float] = field(default=float, repr=False)

    @cached_property
    def lower_bound(self) -> float:
        """A proven lower bound on SS_B."""
        return self._find_bound()


def solve(
    scores: ArrayLike,
    sizes: ArrayLike,
    objective: str = "variance",
    avoid_dominance: bool = True,
    seed: int = 0,
    time_limit: float | None = None,
    *,
    rules: Sequence[Rule] = (),
    start: ArrayLike | None = None,
    fixed: ArrayLike | None = None,
    max_moves: int | None = None,
    move_cost: float = 0.0,
    answered: ArrayLike | None = None,
    extra: ArrayLike | None = None,
    rivals: Sequence[ArrayLike] = (),
    progress: Callable[[float], None] | None = None,
    cover_profiles: bool = False,
    strong: ArrayLike | None = None,
    wishes: Sequence[tuple[int, int, float]] = (),
    seat_costs: ArrayLike | None = None,
) -> Result:
    """Form teams that are each varied and all alike.

    In order of priority, the search meets hard rules, the cap on moves, the other rules,
    coverage if it is asked for, and then balance without dominance. Without coverage, it
    prefers among equals the teams in which more profiles are some member's strongest.

    Parameters
    ----------
    scores
        A row for each student and a column for each profile.
    sizes
        The size of each team. They add up to the number of students.
    objective
        "variance" minimises SS_B; "distance" maximises the distances within teams.
    avoid_dominance
        Avoid teams whose range of scores lies within another team's on every profile.
        False gives the formulation of Dias & Borges (2017) exactly.
    seed
        The same input and seed give the same teams on any number of cores, unless there
        is a time limit.
    time_limit
        Seconds that the search may use, instead of its default budget of work.
    rules
        Bounds on how many students of some category each team holds.
    start
        Each student's present team, or -1 for one who has none.
    fixed
        True for students who must stay in their starting team.
    max_moves
        How many students may leave their starting team. None sets no cap.
    move_cost
        The gain that each such move must bring. A random team adds about 1 to SS_B.
    answered
        False for students whose row of scores is to be ignored.
    extra
        More columns to balance, on the scale of the scores. They play no part in dominance.
    rivals
        The scores of each team formed elsewhere that should not dominate or be dominated.
    progress
        Called often with the share done, from 0 to 1. It may raise to stop the search.
    cover_profiles
        Give every team someone strong in each profile, as ``Measures.complete_teams``
        counts them. Where too few are strong in a profile, they go to different teams.
    strong
        Who is strong in each profile, shaped like the scores. It serves ``cover_profiles``
        when these students are only part of the class that they are compared with.
    wishes
        Each is a student's row, the row of someone whom they would like to be with, and what
        that is worth on the scale of ``move_cost``. A student's dearest granted wish counts in
        full, and the others for a quarter.
    seat_costs
        What it costs, on that scale, to put each student (row) in each team (column). Infinity
        bars a seat, and the student then needs another in ``start``. Beside seat costs or
        wishes, coverage and dominance are only costs to trade, and no longer come first.

    Returns
    -------
    Result
        The best teams found, even if a rule or the cap on moves could not be met. Check
        the rules with ``Rule.broken_in``.

    Raises
    ------
    ValueError
        If a number is not finite, the sizes do not add up, arguments disagree in length,
        the objective is unknown, or a seed, limit or cost is negative. Also if ``start``
        overfills a team, names one that does not exist or gives a fixed student none, or
        a rule or a wish names a row that does not exist.
    """
    problem = define(
        scores,
        sizes,
        objective=objective,
        avoid_dominance=bool(avoid_dominance),
        rules=rules,
        start=start,
        fixed=fixed,
        max_moves=max_moves,
        move_cost=move_cost,
        answered=answered,
        extra=extra,
        rivals=rivals,
        cover_profiles=bool(cover_profiles),
        strong=strong,
        wishes=wishes,
        seat_costs=seat_costs,
    )
    if time_limit is not None and not 0 <= time_limit < math.inf:
        raise ValueError(f"time_limit must be a number of seconds, not {time_limit}")
    if seed < 0:
        raise ValueError(f"seed must not be negative, but is {seed}")
    teams = first_assignment(problem, np.random.default_rng(seed))
    find_bound = partial(lower_bound, as_table(scores, "scores")[problem.answered], problem.sizes)
    if len(np.unique(teams[~problem.fixed])) < 2:
        return Result(teams, find_bound)

    pool_serves = pool.serves(problem)
    stretch = _POOL_STRETCH if pool_serves else 1.0
    budget = Budget(int((~problem.fixed).sum()), time_limit, progress, stretch)
    with_pool = pool_serves and pool.is_affordable(problem, budget)
    with budget.off_the_clock():
        prepare(Variant(str(objective), problem.preferences.matters), with_pool)
    threads = numba.config.NUMBA_NUM_THREADS
    with ThreadPoolExecutor(threads) as workers:
        search = Search(problem, budget, seed, workers.map if threads > 1 else map)
        return Result(search.run(with_pool), find_bound)
