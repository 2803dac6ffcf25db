"""An inverse Hessian in the form in which SciPy's L-BFGS-B keeps its own."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._arrays import Array

# Up to this size there are n pairs, which give the whole operator. Beyond it, as many as in SciPy.
_LARGEST_WHOLE = 100
_USUAL_PAIRS = 10
# Less than this share of a vector's curvature is what rounding leaves of a dependent one.
_LEAST_NEW = 1e-13


def secant_pairs(times: Callable[[Array], Array], size: int) -> tuple[Array, Array]:
    """Return rows s and y, with s = H y, where times applies H.

    The run's own steps would not serve: the full metric stores none, and the limited one has a
    diagonal beside them. These are conjugate, so BFGS updates by them keep every s = H y.
    """
    whole = size <= _LARGEST_WHOLE
    most, count = size if whole else _USUAL_PAIRS, 0
    steps, changes, curvatures = np.empty((most, size)), np.empty((most, size)), np.empty(most)
    for k in range(most):
        if whole:
            y = (np.arange(size) == k).astype(float)
        else:  # powers of H, which lead to its largest variances
            y = steps[count - 1] / np.abs(steps[count - 1]).max() if count else np.ones(size)
        s = times(y)
        before = s @ y
        for _ in range(2):  # the second pass removes the rounding of the first
            shares = steps[:count] @ y / curvatures[:count]
            s, y = s - shares @ steps[:count], y - shares @ changes[:count]
        if abs(s @ y) > _LEAST_NEW * abs(before):
            steps[count], changes[count], curvatures[count] = s, y, s @ y
            count += 1
    return steps[:count], changes[:count]
