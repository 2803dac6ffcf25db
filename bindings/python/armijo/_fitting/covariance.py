"""The covariance for a Jacobian other than that of a run."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, address_of
from .._inputs.options import Options
from .._native.handle import Handle
from .._running.residual_loop import answer_residuals, writer_of
from .._running.residual_run import ResidualRun
from .._running.run import preparing

if TYPE_CHECKING:
    from .._running.ranks import Ranks


def covariance_of(
    jacobian: Array, variance: float, free: Any = True, ranks: Ranks | None = None
) -> tuple[Array, Array | None]:
    """Return variance times the inverse of JᵀJ, and its axes. What J does not determine is NaN.

    It is that of a linear fit, so that the library alone decides on the rank. Only the columns
    that are free count. With ranks, each gives its rows.
    """
    count, size = jacobian.shape
    with preparing(ranks):
        if not np.all(free):
            jacobian = np.where(free, jacobian, 0)
        run, origin = ResidualRun(Handle(size), (size,), count, ranks), np.zeros(size)
        run.configure(Options({"residuals": count, "errordef": 0.5, "metric": "full"}))
    run.begin("start", address_of(origin))
    try:
        with np.errstate(invalid="ignore"):
            answer_residuals(run, writer_of(jacobian.dot), writer_of(lambda _: jacobian))
    except BaseException as error:
        run.abort(error)
        raise
    if run.handle.status().name == "non_finite_start":
        return np.full((size, size), math.nan), None
    covariance, axes = run.handle.array(b"covariance"), run.handle.array(b"covariance_axes")
    if covariance is None or axes is None:  # another rank has stopped it
        raise RuntimeError(run.handle.message())
    axes[-size:] *= math.sqrt(variance)
    return variance * covariance.reshape(size, size), axes


def variance_of(cost: float, freedom: int, errordef: float | None) -> float:
    """Return that of the residuals: as errordef gives it, or else as their size shows it."""
    if errordef is not None:
        return 2 * errordef
    return 2 * cost / freedom if freedom > 0 else math.nan
