"""A Jacobian in any of its forms: an array, a sparse matrix, or an operator."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._arrays import FLOAT, Array
from .._names import Names, has_names
from .._running.loop import Function
from .domain import is_numerical
from .residuals import Residuals, numbers

# Up to these sizes a sparse Jacobian is made dense, which takes fewer calls and gives a covariance.
MOST_DENSE_VARIABLES = 500
MOST_DENSE_ENTRIES = 5_000_000


class JacobianShapeError(ValueError, TypeError):
    """It is the first in SciPy's least_squares, and the second in its leastsq and curve_fit."""


def is_small(count: int, size: int) -> bool:
    """Say whether a sparse Jacobian of so many rows and columns is best made dense."""
    return size <= MOST_DENSE_VARIABLES and count * size <= MOST_DENSE_ENTRIES


def is_sparse(matrix: Any) -> bool:
    """Tell one of SciPy's sparse matrices, without importing it."""
    return hasattr(matrix, "tocsr")


def is_operator(matrix: Any) -> bool:
    """Tell a LinearOperator."""
    return hasattr(matrix, "rmatvec")


def dense(matrix: Any) -> Any:
    """Return any form as an array."""
    if type(matrix) is np.ndarray:
        return matrix
    return matrix.toarray() if is_sparse(matrix) else matrix.matmat(np.eye(matrix.shape[1]))


def transposed_times(matrix: Any, vector: Array) -> Any:
    """Return Jᵀv."""
    return matrix.rmatvec(vector) if is_operator(matrix) else matrix.T @ vector


def rows_times(matrix: Any, weights: Array) -> Any:
    """Multiply each row by its weight, and keep the form."""
    if is_sparse(matrix):
        scaled = matrix.tocsr(copy=True).astype(float)
        scaled.data *= np.repeat(weights, np.diff(scaled.indptr))
        return scaled
    if is_operator(matrix):
        from scipy.sparse import diags, linalg

        return linalg.aslinearoperator(diags(weights)) @ matrix
    return weights[:, None] * matrix


def in_the_form_of(example: Any, matrix: Array) -> Any:
    """Return an array as a sparse matrix or an operator, if the example is one."""
    if is_operator(example):
        from scipy.sparse.linalg import aslinearoperator

        return aslinearoperator(matrix)
    return type(example.tocsr())(matrix) if is_sparse(example) else matrix


def read(returned: Any, what: str = "the Jacobian") -> Any:
    """Return a Jacobian of real numbers, in one of the forms or as a dict."""
    if type(returned) is np.ndarray and returned.dtype is FLOAT:
        return returned
    if is_sparse(returned):
        matrix = returned.tocsr()
        numbers(matrix.data, what)
        return matrix.real if matrix.dtype.kind == "c" else matrix
    if is_operator(returned) or has_names(returned):
        return returned
    return numbers(returned, what)


def shaped(
    matrix: Any, count: int, size: int, what: str = "the Jacobian", row: str = "residual"
) -> Any:
    """Refuse any other shape. A single row or column, or no row, may come as a vector."""
    if len(matrix.shape) < 2 and min(count, size) <= 1 and math.prod(matrix.shape) == count * size:
        return matrix.reshape(count, size)
    if matrix.shape != (count, size):
        hint = "; transpose it" if matrix.shape == (size, count) else ""
        raise JacobianShapeError(
            f"{what} has shape {matrix.shape}, but must have shape {count, size}, "
            f"with a row for each {row} and a column for each variable{hint}"
        )
    return matrix


def joined(
    parts: Any, count: int, names: Names | None, what: str = "the Jacobian", row: str = "residual"
) -> Array:
    """Return a dict with the rows for each name as one matrix. A single row needs no axis."""
    if names is None or not names.as_dict:
        raise TypeError(f"{what} is a dict, so the parameters must be a dict too")
    names.check_keys(parts, what, complete=True)
    matrix = np.empty((count, names.size))
    for name, shape in names.shapes.items():
        part = numbers(parts[name], f"{what}[{name!r}]")
        if count == 1 and part.shape == shape:
            part = part[None]
        if part.shape != (count, *shape) and (shape or part.shape):
            raise ValueError(
                f"{what}[{name!r}] has shape {part.shape}, but must have shape "
                f"{(count, *shape)}, with a row for each {row}"
            )
        matrix[:, names.places[name]] = (
            part.reshape(count, math.prod(shape)) if part.shape else part
        )
    return matrix


class GivenJacobian:
    """Checks what the user's jac returns."""

    def __init__(self, function: Function, residuals: Residuals, names: Names | None) -> None:
        self._function, self._residuals, self._names = function, residuals, names
        self._ready: tuple[tuple[bytes, int], Any] | None = None
        self._has_worked = False

    def first(self, x: Array, copy: bool) -> Any:
        """Keep it at the user's start for the first request. Return its form, unless an array.

        The user's code may refill that array, so it is dropped at a call of the residuals. Ask for
        a copy if any other function can be called before the request.
        """
        matrix = self._checked(read(self._function(x.copy())), x.size)
        is_array = type(matrix) is np.ndarray
        self._ready = self._moment(x), matrix.copy() if copy and is_array else matrix
        return None if is_array else self._residuals.finish_jacobian(matrix)

    def __call__(self, x: Array) -> Any:
        return self._residuals.finish_jacobian(self._unfinished(x))

    def write(self, x: Array, out: Array) -> None:
        """Write it as an array."""
        self._residuals.finish_jacobian(dense(self._unfinished(x)), out)

    def _moment(self, x: Array) -> tuple[bytes, int]:
        return x.tobytes(), self._residuals.calls

    def _unfinished(self, x: Array) -> Any:
        if self._ready is not None:
            (moment, matrix), self._ready = self._ready, None
            if moment == self._moment(x):
                return matrix
        try:
            matrix = read(self._function(x.copy()))
        except Exception as error:
            if not (self._has_worked or is_numerical(error)):
                raise
            self._residuals.domain.excuse(error)
            return np.broadcast_to(math.nan, (*self._residuals.shape, x.size))
        return self._checked(matrix, x.size)

    def _checked(self, matrix: Any, size: int) -> Any:
        count, self._has_worked = self._residuals.shape[0], True
        if not hasattr(matrix, "shape"):
            matrix = joined(matrix, count, self._names)
        return shaped(matrix, count, size)
