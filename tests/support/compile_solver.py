"""Compile every kernel once, so that the test processes do not each do it."""

from itertools import product

from teamloom_solver import Rule, evaluate, solve
from teamloom_solver.preparing import Variant, prepare
from teamloom_solver.problem import OBJECTIVES

if __name__ == "__main__":
    for costs in product(OBJECTIVES, (False, True)):
        prepare(Variant(*costs), with_pool=True)
    # Rules that clash bring in the breakout walk.
    clash = [Rule([[0, 1]], at_most=1), Rule([[0, 1]], at_least=2, or_none=True)]
    scores = [[1], [2], [4], [9]]
    evaluate(scores, solve(scores, [2, 2], rules=clash).teams)
