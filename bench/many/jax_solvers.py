"""Optimistix under jax.vmap, in float64, for bench-many."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import lineax
import numpy as np
import optimistix

from bench.many.peaks import LOWER, UPPER, Array, T

# Under vmap every fit takes as many steps as the slowest of its batch, so small batches are faster.
BFGS_BATCH, LEAST_SQUARES_BATCH = 16, 4
# It has no default tolerances. With 1e-6, one fit in thirty ends above L-BFGS-B's f.
TOLERANCE = 1e-8
# A start on a bound would be infinite in the free variables.
MARGIN = 1e-3


def _bounded(free: Any) -> Any:
    """These solvers take no bounds, so a logistic function maps free variables into the box."""
    return LOWER + (UPPER - LOWER) * jax.nn.sigmoid(free)


def _free(x: Any) -> Any:
    share = jnp.clip((x - LOWER) / (UPPER - LOWER), MARGIN, 1 - MARGIN)
    return jnp.log(share / (1 - share))


def _residuals(free: Any, y: Any) -> Any:
    height, centre, width, background = _bounded(free)
    return height * jnp.exp(-0.5 * ((T - centre) / width) ** 2) + background - y


def _value(free: Any, y: Any) -> Any:
    return 0.5 * jnp.sum(_residuals(free, y) ** 2)


def bfgs(x0: Any, y: Any) -> Any:
    """Fit once by BFGS."""
    solver: Any = optimistix.BFGS(TOLERANCE, TOLERANCE)
    return _bounded(optimistix.minimise(_value, solver, _free(x0), y, throw=False).value)


def levenberg_marquardt(x0: Any, y: Any) -> Any:
    """Fit once by Levenberg-Marquardt, which is given the residuals."""
    normal_equations: Any = lineax.Normal(lineax.Cholesky())  # faster here than the default, QR
    solver: Any = optimistix.LevenbergMarquardt(
        TOLERANCE, TOLERANCE, linear_solver=normal_equations
    )
    return _bounded(optimistix.least_squares(_residuals, solver, _free(x0), y, throw=False).value)


def compiled(
    fit: Callable[[Any, Any], Any], batch: int, starts: Array, data: Array
) -> Callable[[], Array]:
    """Compile all the fits into one program, and return a function that runs it."""
    jax.config.update("jax_enable_x64", True)

    def fit_all(*columns: Any) -> Any:
        return jax.lax.map(lambda row: fit(*row), columns, batch_size=batch)  # vmap in each batch

    program = jax.jit(fit_all).lower(starts, data).compile()
    return lambda: np.asarray(program(starts, data))
