"""The solvers of bench-many that call NumPy. Each has its default tolerances, and returns x."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy.optimize

import armijo
from bench.many import peaks
from bench.many.peaks import Array

BOUNDS = scipy.optimize.Bounds(peaks.LOWER, peaks.UPPER)
# Optuna keeps a SciPy solver alive for each fit of a batch, so the fits go in batches.
OPTUNA_BATCH = 128
STEP = 1e-8  # that of L-BFGS-B's own differences


def fit_many(starts: Array, data: Array, gradient: bool, threads: int = 1) -> Any:
    """Return the whole result of minimize_many."""
    fun = peaks.values_and_gradients if gradient else peaks.values
    return armijo.minimize_many(
        fun, starts, args=(data,), jac=gradient, bounds=BOUNDS, options={"threads": threads}
    )


def armijo_many(starts: Array, data: Array, gradient: bool) -> Array:
    """Make one call of minimize_many."""
    return np.asarray(fit_many(starts, data, gradient).x)


def _loop(
    minimize: Callable[..., Any], starts: Array, data: Array, gradient: bool, **settings: Any
) -> Array:
    fun = peaks.value_and_gradient if gradient else peaks.value
    return np.array(
        [
            minimize(fun, x0, args=(y,), jac=gradient, bounds=BOUNDS, **settings).x
            for x0, y in zip(starts, data, strict=True)
        ]
    )


def armijo_loop(starts: Array, data: Array, gradient: bool) -> Array:
    """Call armijo.minimize for each fit."""
    return _loop(armijo.minimize, starts, data, gradient, options={"threads": 1})


def scipy_loop(starts: Array, data: Array, gradient: bool) -> Array:
    """Call SciPy's L-BFGS-B for each fit."""
    return _loop(scipy.optimize.minimize, starts, data, gradient, method="L-BFGS-B")


def _forward_differences(x: Array, y: Array) -> tuple[Array, Array]:
    """Take all points in one call. The model is defined beyond the upper bounds."""
    m, n = x.shape
    points = x[:, None] + STEP * np.eye(n + 1, n, -1)
    f = peaks.values(points.reshape(-1, n), y.repeat(n + 1, axis=0)).reshape(m, n + 1)
    return f[:, 0], (f[:, 1:] - f[:, :1]) / STEP


def optuna_batches(starts: Array, data: Array, gradient: bool) -> Array:
    """Call Optuna's batched L-BFGS-B, which has no differences of its own."""
    from optuna._gp.batched_lbfgsb import batched_lbfgsb

    both = peaks.values_and_gradients if gradient else _forward_differences

    def fun(x: Array, rows: Sequence[int]) -> tuple[Array, Array]:
        return both(x, data[list(rows)])

    pairs = list(zip(peaks.LOWER, peaks.UPPER, strict=True))
    batches = np.split(np.arange(len(starts)), range(OPTUNA_BATCH, len(starts), OPTUNA_BATCH))
    return np.concatenate(
        [batched_lbfgsb(fun, starts[rows], (rows.tolist(),), pairs)[0] for rows in batches]
    )
