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


Batch = Callable[[Array, Array, bool, int], Any]
"""It gets the starts, the data, whether to give derivatives, and the threads."""


def _curves(starts: Array, data: Array, gradient: bool, threads: int) -> Any:
    jac, options = peaks.derivatives if gradient else None, {"threads": threads}
    return armijo.curve_fit_many(
        peaks.model, peaks.T, data, starts, bounds=BOUNDS, jac=jac, options=options
    )


def _residuals(starts: Array, data: Array, gradient: bool, threads: int) -> Any:
    fun = peaks.residuals_and_jacobians if gradient else peaks.residuals
    return armijo.least_squares_many(
        fun, starts, args=(data,), jac=gradient, bounds=BOUNDS, options={"threads": threads}
    )


def _values(starts: Array, data: Array, gradient: bool, threads: int) -> Any:
    fun = peaks.values_and_gradients if gradient else peaks.values
    return armijo.minimize_many(
        fun, starts, args=(data,), jac=gradient, bounds=BOUNDS, options={"threads": threads}
    )


BATCHES: dict[str, Batch] = {
    "curve_fit_many": _curves,
    "least_squares_many": _residuals,
    "minimize_many": _values,
}
"""Unlike the others, these return the whole result."""


def armijo_many(name: str, starts: Array, data: Array, gradient: bool) -> Array:
    """Make one call of that function, on one thread."""
    return np.asarray(BATCHES[name](starts, data, gradient, 1).x)


def scipy_curve_loop(starts: Array, data: Array, gradient: bool) -> Array:
    """Call SciPy's curve_fit for each fit. With bounds, its method is trf."""
    jac = peaks.jacobian if gradient else None
    return np.array(
        [
            scipy.optimize.curve_fit(peaks.model, peaks.T, y, x0, bounds=BOUNDS, jac=jac)[0]
            for x0, y in zip(starts, data, strict=True)
        ]
    )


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
