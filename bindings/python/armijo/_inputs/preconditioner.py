"""Tells a diagonal preconditioner from one that Python must apply."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Array, Shape, real_array


class _Product:
    """A matrix as a function. Unlike a closure it can be pickled."""

    def __init__(self, matrix: Any) -> None:
        self.matrix = matrix

    def __call__(self, vector: Array) -> Any:
        if hasattr(self.matrix, "matvec"):
            return self.matrix.matvec(vector.reshape(-1))
        return self.matrix @ vector.reshape(-1)


def as_function(preconditioner: Any, shape: Shape) -> Callable[[Array], Any] | None:
    """Return the function that applies a preconditioner, or None for a diagonal."""
    square = (math.prod(shape),) * 2
    if hasattr(preconditioner, "matvec") or hasattr(preconditioner, "tocsr"):
        if (given := tuple(getattr(preconditioner, "shape", square))) != square:
            raise ValueError(f"the preconditioner has shape {given}, but x needs {square}")
        return _Product(preconditioner)
    if callable(preconditioner):
        function: Callable[[Array], Any] = preconditioner
        return function
    if square != (1, 1) and np.shape(preconditioner) == square:
        return _Product(_positive_definite(real_array(preconditioner, "the preconditioner")))
    return None


def _positive_definite(matrix: Any) -> Any:
    """Refuse a dense matrix at once. The solver judges any other by the vectors that it meets."""
    try:
        np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        raise ValueError("the preconditioner is a matrix that is not positive definite") from None
    return matrix
