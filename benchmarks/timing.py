"""Timing the solver, and measuring a job in a process of its own."""

import multiprocessing
import re
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numba

from teamloom_solver import Measures, evaluate, solve
from teamloom_solver.arrays import Floats, Ints
from teamloom_solver.preparing import Variant, prepare

Rows = Iterator[Sequence[object]]
"""What a benchmark yields: a table, header first."""


class Trial(NamedTuple):
    """One search."""

    teams: Ints
    measures: Measures
    seconds: float


def warm_up(objective: str = "variance", has_preferences: bool = False) -> None:
    """Compile or load the kernels, so that no figure includes that."""
    prepare(Variant(objective, has_preferences), with_pool=True)
    evaluate([[1], [2]], [0, 1])


def trial(scores: Floats, sizes: list[int], threads: int = 1, **options: Any) -> Trial:
    """Solve and measure."""
    warm_up(options.get("objective", "variance"))
    with mock.patch.object(numba.config, "NUMBA_NUM_THREADS", threads):
        began = time.perf_counter()
        teams = solve(scores, sizes, **options).teams
        seconds = time.perf_counter() - began
    return Trial(teams, evaluate(scores, teams), seconds)


def megabytes(field: str = "VmHWM") -> int:
    """This process's peak memory, or with VmRSS its present memory. Linux only."""
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024


def apart(job: Callable[..., Any], *arguments: Any) -> Any:
    """Run a job in a fresh process, so that its memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()
