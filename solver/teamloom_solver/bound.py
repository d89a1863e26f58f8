"""A proven lower bound on SS_B: the linear relaxation, or where that is too slow, the floor."""

import numpy as np

from teamloom_solver.arrays import Floats, Ints
from teamloom_solver.floor import least_share
from teamloom_solver.pool import relaxation

# The relaxation is tried up to this many students and this much work for a usual round.
MOST_STUDENTS, MOST_WORK_PER_ROUND = 300, 300_000_000
# Its limit leaves room for scores whose rounds are many and slow, such as skewed ones. Teams
# above the usual size get less, since their rounds can be slower still and prove little.
WORK_LIMIT, USUAL_SIZE, LARGE_TEAMS_WORK_LIMIT = 10_000_000_000, 5, 1_500_000_000
# It gives up after this much work if it has proved no more than the floor. That happens where
# countless teams are almost equally good, as with one or two profiles.
FRUITLESS_WORK = 4_000_000_000
# It stops this near its optimum, unless getting there has been quick.
NEAR_ENOUGH, QUICK_WORK = 0.98, 30_000_000


def lower_bound(scores: Floats, sizes: Ints) -> float:
    """No grouping of these students into teams of these sizes has a smaller SS_B.

    If there are more seats than students, any of them may stay empty.
    """
    variance = float(scores.var(axis=0).sum()) if len(scores) else 0.0
    if not variance or len(sizes) == 1:
        return 0.0
    floor = least_share(scores, sizes) if sizes.sum() == len(scores) else 0.0
    points = (scores - scores.mean(axis=0)) / np.sqrt(variance)
    return variance * _raised(floor, points, sizes)


def _raised(floor: float, points: Floats, sizes: Ints) -> float:
    """The floor, raised by the relaxation for as long as that is worth the work."""
    count = len(points)
    if (
        count > MOST_STUDENTS
        or relaxation.work_of_a_round(count, sizes.max()) > MOST_WORK_PER_ROUND
    ):
        return floor
    longest_first = np.argsort(-np.square(points).sum(axis=1), kind="stable")
    limit = WORK_LIMIT if sizes.max() <= USUAL_SIZE else LARGE_TEAMS_WORK_LIMIT
    bound, work = floor, 0
    for step in relaxation.rounds(points[longest_first], sizes, limit):
        bound, work = max(bound, step.bound), work + step.work
        is_near_enough = work > QUICK_WORK and bound >= NEAR_ENOUGH * step.prices.sum()
        if is_near_enough or (work > FRUITLESS_WORK and bound == floor):
            break
    return bound
