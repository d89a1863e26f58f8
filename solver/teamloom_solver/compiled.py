"""How the hot loops are compiled.

Compiling is most of the first run ever. A helper is compiled again for each width of integer
that it is given, and a large one costs as much again at each place that calls it.

Fast-math stays off, so a seed gives the same teams whatever vector
instructions the processor has.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.core import event
from numba.extending import overload, register_jitable
from numpy.typing import NDArray

from teamloom_solver import sources
from teamloom_solver.arrays import Ints

Function = TypeVar("Function", bound=Callable[..., Any])
First = TypeVar("First")
Second = TypeVar("Second")
Returned = TypeVar("Returned")
Rest = ParamSpec("Rest")
Scalar = TypeVar("Scalar", bound=np.generic)

# Scanned arrays are padded to a multiple of this, so no loop ends in a slow scalar tail.
LANES = 16
_CACHE_LINE_BYTES = 64

# Kernels allocate nothing, so reference counting (_nrt) would be pure overhead.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls; it is cached on disk and releases the GIL."""
    # Numba checks only the kernel's own file for changes. Naming the cache after all
    # that it imports keeps an upgrade from running stale copies of helpers and constants.
    function.__qualname__ += f"_{sources.digest(Path(function.__code__.co_filename))}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable cache folder: slower to start, but correct
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


class _FirstCacheMiss(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback, self._is_waiting = callback, True

    def on_start(self, compiling: Any) -> None:
        if self._is_waiting and compiling.data["dispatcher"].stats.cache_path:
            self._is_waiting = False
            self._callback()

    def on_end(self, compiling: Any) -> None:
        pass


@contextmanager
def before_compiling(callback: Callable[[], None]) -> Iterator[None]:
    """Call back once, if a kernel has a cache on disk but must be compiled into it first."""
    with event.install_listener("numba:compile", _FirstCacheMiss(callback)):
        yield


def inlined(function: Function) -> Function:
    """Compile a helper that only kernels call.

    Numba compiles it again for each way of passing its arguments, by name or by position,
    so call it the same way everywhere.
    """
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def called(function: Function) -> Function:
    """Like ``inlined``, for a helper that few searches need: one copy serves all its callers."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def merged(function: Function) -> Function:
    """Like ``inlined``, for a helper that mostly calls large ones and has few callers.

    Numba optimises an ``inlined`` helper with all that it calls, and then again in each caller.
    A merged one is only pasted into its callers, which is quicker where it is seldom pasted.
    """
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def either(
    first: Callable[Concatenate[First, Rest], Returned],
    second: Callable[Concatenate[Second, Rest], Returned],
) -> Callable[Concatenate[First | Second, Rest], Returned]:
    """Join two helpers into one, which goes by the type of its first argument, a named tuple.

    Unlike an ``if``, this compiles only the helper that is needed.
    """
    first_type, *_ = get_type_hints(first).values()

    def helper_for(kind: type) -> Callable[..., Returned]:
        return first if kind is first_type else second

    def joined(table: First | Second, /, *rest: Rest.args, **named: Rest.kwargs) -> Returned:
        return helper_for(type(table))(table, *rest, **named)

    compile_as = overload(joined, jit_options={"forceinline": True, **_OPTIONS}, strict=False)
    compile_as(lambda table, *_: helper_for(table.instance_class))
    return joined


def optional(function: Function) -> Function:
    """Like ``called``, for a helper that is skipped wherever its first argument is None.

    Numba compiles both sides of the caller's test for None. This gives it nothing to compile.
    """

    def nothing(*_: Any) -> int:
        return 0

    compile_as = overload(function, jit_options=_OPTIONS, strict=False)
    compile_as(lambda table, *_: nothing if table == numba.none else function)
    return function


def padded(length: int, multiple: int = LANES) -> int:
    """Round a length up to a multiple."""
    return -(-length // multiple) * multiple


@inlined
def whole_lanes(length: int) -> int:
    """A padded length, unchanged, but such that the compiler sees that a loop needs no tail."""
    return length // LANES * LANES


def aligned(shape: tuple[int, ...], dtype: type[Scalar]) -> NDArray[Scalar]:
    """Zeros that start on a cache line, so that no vector load straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    buffer = np.zeros(size + _CACHE_LINE_BYTES, np.uint8)
    offset = -buffer.ctypes.data % _CACHE_LINE_BYTES
    return buffer[offset : offset + size].view(dtype).reshape(shape)


@inlined
def scramble(value: np.uint64) -> np.uint64:
    """Hash 64 bits (the SplitMix64 finaliser)."""
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return value ^ (value >> np.uint64(31))


@inlined
def uniform(state: Ints) -> float:
    """Draw from (0, 1], advancing a one-element generator state."""
    state[0] += 0x1E3779B97F4A7C15
    return (float(scramble(np.uint64(state[0])) >> np.uint64(11)) + 1.0) / 2.0**53
