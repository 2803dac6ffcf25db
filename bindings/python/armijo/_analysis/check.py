"""check_gradient."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterator, Mapping
from ctypes import byref, c_double, c_size_t
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.options import Options
from .._names import read_point
from .._native.handle import Handle
from .._running.by_name import flat_options
from .._running.problem import Problem
from .._running.run import Run


@dataclass(frozen=True)
class CheckedEntry:
    """An entry of the gradient, beside its central difference.

    Attributes
    ----------
    index
        The variable's index in x. If x is a dict, it is a name such as `"mu"` or `"w[2]"`.
    given
        The gradient's entry.
    measured
        The central difference.
    """

    index: int | tuple[int, ...] | str
    given: float
    measured: float


@dataclass(frozen=True)
class GradientCheck:
    """The outcome of `check_gradient`. As a condition, it is `ok`.

    Attributes
    ----------
    ok
        Whether the gradient agrees with f.
    message
        The outcome in words.
    given_slope
        The slope that the gradient gives along the test direction.
    measured_slope
        The slope that differences of f give.
    error
        How far the two slopes differ.
    tolerance
        The largest error that passes.
    worst
        The entries that are furthest off, if `worst_entries` asked for any.
    """

    ok: bool
    message: str
    given_slope: float
    measured_slope: float
    error: float
    tolerance: float
    worst: tuple[CheckedEntry, ...]

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        entries = (
            f"  at {e.index}: given {e.given:.9g}, measured {e.measured:.9g}" for e in self.worst
        )
        return "\n".join([self.message, *entries])


def check_gradient(
    fun: Any,
    jac: Any,
    x: ArrayLike | Mapping[str, ArrayLike],
    args: Any = (),
    *,
    worst_entries: int = 0,
    bounds: Any = None,
    typical_x: ArrayLike | Mapping[str, ArrayLike] | None = None,
) -> GradientCheck:
    """Compare a gradient with differences of f at x, in 17 evaluations whatever n is.

    Parameters
    ----------
    fun, args, bounds
        As for `minimize`.
    jac
        The gradient's function, or True if `fun` returns `(f, gradient)`.
    x
        Where to check. Choose a point at which the gradient is not small.
    worst_entries
        How many of the entries that are furthest off to list. That takes 2n more evaluations.
    typical_x
        The size of each variable. Give it where that is far from 1.

    Raises
    ------
    ValueError
        f or the gradient is not finite at x.
    """
    at, names = read_point(x, "x")
    problem = Problem(fun, jac, args, names)
    if problem.differences is not None:
        raise ValueError(f"jac is {jac!r}, so there is no gradient to check")
    if operator.index(worst_entries) < 0:
        raise ValueError(f"worst_entries is {worst_entries}; it must be at least 0")
    handle = Handle(at.size)
    handle.names = names
    run = Run(handle, at.shape)
    run.configure(Options(flat_options({"typical_x": typical_x}, names)), bounds)
    run.begin("start_check", at.ctypes.data, min(worst_entries, at.size))
    problem.answer(run)
    handle.check(handle.brief.get_status(handle.pointer))
    return GradientCheck(
        ok=handle.status().success,
        message=handle.message(),
        given_slope=handle.number(b"given_slope"),
        measured_slope=handle.number(b"measured_slope"),
        error=handle.number(b"check_error"),
        tolerance=handle.number(b"check_tolerance"),
        worst=tuple(_worst_entries(run)),
    )


def _worst_entries(run: Run) -> Iterator[CheckedEntry]:
    handle, index, given, measured = run.handle, c_size_t(), c_double(), c_double()
    outputs = byref(index), byref(given), byref(measured)
    for position in itertools.count():
        if not handle.brief.worst_entry(handle.pointer, position, *outputs):
            return
        yield CheckedEntry(_place(run, index.value), given.value, measured.value)


def _place(run: Run, index: int) -> int | tuple[int, ...] | str:
    if run.handle.names is not None and run.handle.names.as_dict:
        return run.handle.names.label(index)
    place = tuple(map(int, np.unravel_index(index, run.shape)))
    return place[0] if len(place) == 1 else place
