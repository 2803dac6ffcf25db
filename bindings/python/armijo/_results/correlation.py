"""The fields of a result that come from its covariance."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, address_of
from .._native.library import library
from .fit import fit_of

if TYPE_CHECKING:
    from .._running.run import Run


def correlation_of(covariance: Array | None) -> Array | None:
    """Return that of a covariance, or of each in a stack of them. None has none."""
    if covariance is None:
        return None
    matrices = np.ascontiguousarray(covariance, float)
    correlation, size = np.empty_like(matrices), matrices.shape[-1]
    if matrices.size:
        count = matrices.size // size**2
        library().lengthy.correlate(count, size, address_of(matrices), address_of(correlation))
    return correlation


def set_covariance(result: Any, run: Run) -> None:
    """Give a result the covariance of a run, if that has one, with all that belongs to it."""
    handle = run.handle
    if not (address := handle.brief.covariance(handle.pointer)):
        return
    result["covariance"] = run.matrix(address)
    result["standard_errors"] = run.vector(handle.brief.standard_errors(handle.pointer))
    result["correlation"] = correlation_of(result["covariance"])
    vars(result)["_fit"] = fit_of(result)._replace(axes=handle.array(b"covariance_axes"))
