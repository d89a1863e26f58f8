"""Getting the kernels ready before a search, so that compiling never counts against its time.

Numba compiles on one core. So the first time ever, another process compiles half of the kernels
into the cache on disk. If it fails, that costs only time: this process then compiles those too.
"""

import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from teamloom_solver import annealing, tabu
from teamloom_solver import block as blocks
from teamloom_solver.budget import Budget
from teamloom_solver.compiled import before_compiling
from teamloom_solver.measures import evaluate
from teamloom_solver.pool import part as parts
from teamloom_solver.pool.beam import Beam
from teamloom_solver.pool.prices import Prices
from teamloom_solver.problem import Problem, define

_SCORES, _TEAMS, _BOTH_TEAMS = [[0.0], [1.1], [2.3], [7.0]], np.array([0, 0, 1, 1]), np.arange(2)
_LONGEST_WAIT_SECONDS = 60


class Variant(NamedTuple):
    """The costs that the kernels of the swaps are compiled for."""

    objective: str
    has_preferences: bool


def prepare(variant: Variant, with_pool: bool) -> None:
    """Compile or load the kernels. Call it in the main thread, where Ctrl-C works."""
    _swaps(variant)
    if with_pool:
        _pool()


@cache
def _swaps(variant: Variant) -> None:
    with ExitStack() as helper:

        def share_the_work() -> None:
            if (os.cpu_count() or 1) > 1 and not getattr(sys, "frozen", False):
                helper.enter_context(_other_half_elsewhere(variant))

        with before_compiling(share_the_work):
            _annealing(variant)
    _tabu_search(variant)


@contextmanager
def _other_half_elsewhere(variant: Variant) -> Iterator[None]:
    """Start another process, and wait for it at the end unless there was an error."""
    code = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import Variant, _other_half"
    command = [sys.executable, "-P", "-c", f"{code}; _other_half({variant!r})", *sys.path]
    try:
        nowhere = subprocess.DEVNULL
        process = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    except (OSError, TypeError):  # an embedded Python may have no executable
        yield
        return
    try:
        yield
        _pool()  # there is time to spare, and the bound needs these kernels in any case
        with suppress(subprocess.TimeoutExpired):
            process.wait(_LONGEST_WAIT_SECONDS)
    finally:
        process.kill()
        process.wait()


def _other_half(variant: Variant) -> None:
    """All that the other process does. Tidying its memory would only keep this one waiting."""
    gc.disable()
    _tabu_search(variant)
    evaluate(_SCORES, _TEAMS)
    os._exit(0)


def _annealing(variant: Variant) -> None:
    block = _block(variant)
    blocks.load(block)
    annealing.anneal(block, 0.0, 0.0, 0)


def _tabu_search(variant: Variant) -> None:
    block = _block(variant)
    tabu.walk(block, tabu.new_memory(block), 1.0, 0)


@cache
def _pool() -> None:
    problem = _problem(Variant("variance", has_preferences=False))
    part = parts.reopen(problem, _TEAMS, _BOTH_TEAMS, np.zeros(len(_TEAMS), np.bool_))
    beam = Beam(part, Prices(np.zeros(len(_TEAMS)), 1.0), 1.0, np.random.default_rng(0))
    beam.run(Budget(len(_TEAMS), time_limit=None, progress=None), deadline=0)


def _block(variant: Variant) -> blocks.Block:
    weights = np.zeros(blocks.DOMINANCE + 1)
    return next(blocks.cut(_problem(variant), _TEAMS, [_BOTH_TEAMS], weights, seed=0)).block


def _problem(variant: Variant) -> Problem:
    wishes = [(0, 1, 1.0)] if variant.has_preferences else []
    return define(_SCORES, [2, 2], objective=variant.objective, avoid_dominance=True, wishes=wishes)
