"""The Jacobians that the library cannot measure: by complex steps, and of a known sparsity."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._running.complex_step import steps_at
from .residuals import Residuals

_POWER_OF_EPSILON = {"2-point": 1 / 2, "3-point": 1 / 3}


class Sparsity:
    """Where a Jacobian may be other than 0, and groups of columns that share no row."""

    def __init__(self, given: Any, count: int, size: int) -> None:
        try:
            from scipy import sparse
        except ImportError as error:
            raise ImportError("jac_sparsity needs SciPy: pip install scipy") from error
        given = given if sparse.issparse(given) else np.atleast_2d(given)
        if given.shape != (count, size):
            raise ValueError(
                f"jac_sparsity has shape {given.shape}, but the Jacobian has shape {count, size}"
            )
        self._form = type(given.tocsr()) if sparse.issparse(given) else sparse.csr_array
        pattern = sparse.csc_matrix(given != 0)
        self.shape, self.rows = pattern.shape, pattern.indices
        self.columns = np.repeat(np.arange(size), np.diff(pattern.indptr))
        group_of = _first_free_groups(self.rows.tolist(), pattern.indptr.tolist(), count)
        self.groups = _members(group_of, group_of.max() + 1)
        self.entries = _members(group_of[self.columns], len(self.groups))

    def matrix(self, entries: Array) -> Any:
        """Return the sparse matrix with these."""
        return self._form((entries, (self.rows, self.columns)), shape=self.shape)


def _first_free_groups(rows: list[int], starts: list[int], count: int) -> NDArray[np.intp]:
    """Put each column into the first group that has none of its rows yet."""
    taken, groups = [0] * count, []  # a bit for each group
    for start, end in zip(starts, starts[1:]):
        barred = 0
        for row in rows[start:end]:
            barred |= taken[row]
        free = ~barred & (barred + 1)
        for row in rows[start:end]:
            taken[row] |= free
        groups.append(free.bit_length() - 1)
    return np.array(groups)


def _members(group_of: NDArray[np.intp], count: int) -> list[NDArray[np.intp]]:
    ends = np.cumsum(np.bincount(group_of, minlength=count))
    return np.split(np.argsort(group_of, kind="stable"), ends[:-1])


class Steps(NamedTuple):
    """What decides the step in each variable. Each is a number or a vector."""

    lower: Any
    upper: Any
    typical: Any
    relative: Any
    absolute: Any

    def offsets(self, x: Array, scheme: str, precision: Any) -> list[NDArray[Any]]:
        """Return the move to each point of a difference. It is 0 where the bounds leave no room."""
        if scheme == "cs":
            return [1j * steps_at(x)]
        step = np.finfo(precision).eps ** _POWER_OF_EPSILON[scheme]
        step = step * np.maximum(np.abs(x), np.abs(1 if self.typical is None else self.typical))
        if self.absolute is not None:
            step = self.absolute
        elif self.relative is not None:
            step = np.where(x == 0, step, self.relative * np.abs(x))
        above, below = self.upper - x, x - self.lower
        points = 1 if scheme == "2-point" else 2
        upward = (above >= points * step) | (above >= below)
        near = np.where(upward, 1, -1) * np.minimum(step, np.where(upward, above, below) / points)
        moves = [near]
        if scheme == "3-point":
            central = np.minimum(above, below) >= step
            moves = [np.where(central, step, near), np.where(central, -step, 2 * near)]
        return [self.inside(x + move) - x for move in moves]

    def inside(self, x: Array) -> Array:
        """Undo any rounding across a bound."""
        clipped: Array = np.clip(x, self.lower, self.upper)
        return clipped


class Differences:
    """A Jacobian from the residuals, by one of SciPy's three schemes."""

    def __init__(
        self, residuals: Residuals, scheme: str, steps: Steps, sparsity: Sparsity | None
    ) -> None:
        self._residuals, self._scheme = residuals, scheme
        self._steps, self._sparsity = steps, sparsity

    def __call__(self, x: Array) -> Any:
        residuals, sparsity = self._residuals, self._sparsity
        offsets = self._steps.offsets(x, self._scheme, residuals.precision)
        weights = _weights(offsets)
        groups = np.arange(x.size)[:, None] if sparsity is None else sparsity.groups
        changes = self._changes(x, (_moved(x, move, group) for group in groups for move in offsets))
        if sparsity is None:
            digits = np.result_type(residuals.precision, float)
            matrix = np.empty((*residuals.shape, x.size), digits, order="F")
            for j in range(x.size):
                matrix[:, j] = sum(w[j] * next(changes) for w in weights)
            return matrix
        entries = np.zeros(len(sparsity.rows))
        for chosen, weight in itertools.product(sparsity.entries, weights):
            rows, columns_of = sparsity.rows[chosen], sparsity.columns[chosen]
            entries[chosen] += weight[columns_of] * next(changes)[rows]
        return sparsity.matrix(entries)

    def _changes(self, x: Array, points: Iterator[NDArray[Any]]) -> Iterator[Array]:
        residuals = self._residuals
        base = None if self._scheme == "cs" else residuals.at(x)
        size = 1 if residuals.team is None else residuals.team.chunk
        while chunk := list(itertools.islice(points, size)):
            residuals.unseen += len(chunk)
            if base is None:
                for values in residuals.at_each(chunk):
                    yield np.where(np.isnan(values), np.nan, values.imag)
            else:
                for values in residuals.at_each([self._steps.inside(point) for point in chunk]):
                    yield values - base


def _moved(x: Array, offset: NDArray[Any], group: NDArray[np.intp]) -> NDArray[Any]:
    point = x.astype(offset.dtype)
    point[group] += offset[group]
    return point


def _weights(offsets: list[NDArray[Any]]) -> list[Array]:
    """Return what each change counts in the slope of the line or parabola through the points."""
    if len(offsets) == 1:
        weights = [1 / (offsets[0].real + offsets[0].imag)]
    else:
        a, b = offsets
        weights = [b / (b - a) / a, a / (a - b) / b]
    return [np.where(np.isfinite(weight), weight, 0) for weight in weights]
