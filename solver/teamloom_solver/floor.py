"""A lower bound on SS_B, so that the search can stop on reaching it."""

import numpy as np

from teamloom_solver.arrays import Floats, Ints


def least_share(scores: Floats, sizes: Ints) -> float:
    """The least SS_B that whole-number scores allow, in units of a student's variance.

    A team's total on a profile is a whole number, so it cannot always be exactly its
    share. Each profile is bounded alone, by handing out its points one at a time to the
    team where they cost least.
    """
    variance = scores.var(axis=0).sum()
    if not variance or (scores != np.rint(scores)).any() or np.abs(scores).max() > 2**31:
        return 0.0
    reach = int(sizes.max() // sizes.min()) + 1
    if reach * len(sizes) > 10**6:
        return 0.0
    least = 0.0
    for column in scores.T:
        ideal = (sizes * column.mean())[:, None]
        totals = np.floor(ideal) + np.arange(-reach, reach + 2)
        costs = np.square(totals - ideal) / sizes[:, None]
        unplaced = int(column.sum() - totals[:, 0].sum())
        least += costs[:, 0].sum() + np.sort(np.diff(costs), axis=None)[:unplaced].sum()
    return max(float(least / variance), 0.0)
