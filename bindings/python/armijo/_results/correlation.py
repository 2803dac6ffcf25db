"""The fields of a result that come from its covariance."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, address_of
from .._native.handle import copy_of
from .._native.library import library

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


def set_covariance(result: Any, run: Run) -> Array | None:
    """Give a result those of a run, if that has one, and return the axes, which its Fit keeps."""
    brief, pointer, size = run.handle.brief, run.handle.pointer, run.size
    if not (address := brief.covariance(pointer)):
        return None
    result["covariance"] = copy_of(address, (size, size))
    result["standard_errors"] = run.vector(brief.standard_errors(pointer))
    result["correlation"] = correlation = np.empty((size, size))
    brief.correlate(1, size, address, address_of(correlation))
    return run.handle.array(b"covariance_axes")
