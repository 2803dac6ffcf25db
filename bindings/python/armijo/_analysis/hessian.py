"""hessian."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from .._arrays import Array
from .._inputs.options import Options
from .._names import read_point
from .._native.handle import Handle
from .._running.problem import Problem
from .._running.run import Run
from .._running.workers import Workers, read_workers
from .._warnings import warn


def hessian(
    fun: Any,
    x: ArrayLike | Mapping[str, ArrayLike],
    args: Any = (),
    jac: Any = None,
    bounds: Any = None,
    *,
    workers: Workers | None = None,
) -> Array:
    """Measure the Hessian of f at x.

    It differences the gradient, or without `jac` the values. No point outside the bounds is
    evaluated. The arguments are those of `minimize`, and `workers` is its option.

    Returns
    -------
    Array
        An n by n matrix, in the order of the flattened x. Entries that cannot be measured
        are NaN, and a RuntimeWarning says why.

    Raises
    ------
    ValueError
        f or the gradient is not finite at x.
    """
    at, names = read_point(x, "x")
    problem, team = Problem(fun, jac, args, names), read_workers(workers)
    handle = Handle(at.size)
    handle.names = names
    run = Run(handle, at.shape)
    run.configure(Options({"differences": problem.differences}), bounds)
    run.begin("start_hessian", at.ctypes.data)
    problem.answer(run, workers=team)
    handle.check(handle.brief.get_status(handle.pointer))
    if not handle.status().success:
        warn(handle.message(), RuntimeWarning)
    return run.matrix(handle.brief.hessian(handle.pointer))
