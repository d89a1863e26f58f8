"""Balanced teams from a table of scores: arrays in, arrays out.

Only the names in ``__all__`` are public. Every submodule is internal.
"""

from teamloom_solver.measures import Measures, evaluate
from teamloom_solver.rules import Rule
from teamloom_solver.solving import Result, solve

__all__ = ["Measures", "Result", "Rule", "evaluate", "solve"]
