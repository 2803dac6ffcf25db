"""Calls a function that was written for one curve with a column for each parameter.

Nothing in its code shows whether it broadcasts. So it is tried first, and some of its rows are
later compared with what it gives for each alone.
"""

from __future__ import annotations

import contextlib
import itertools
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .curve_rows import Abscissa
from .many_rows import returned_numbers
from .rounds import Problems

# Of the largest value: well above the rounding of single precision, and below any mix of rows.
_AGREEMENT = 1e-5
# NumPy may round a number otherwise than an array, by about so much.
_ROUNDING = 4 * sys.float_info.epsilon
# What NumPy and Python raise where an array stands in place of a number.
NOT_BROADCAST = (TypeError, ValueError, IndexError)

Reader = Callable[[Any, int], Any]
"""It turns what a function returned for so many rows into an array, with those first."""


class Columns:
    """What the model and its Jacobian have in common."""

    name: str
    advice: str

    def __init__(self, function: Callable[..., Any], x: Abscissa, row: tuple[int, ...]) -> None:
        self._function, self._x, self._row = function, x, row
        self._axes = (1,) * x.point_axes
        self._repeated = False  # whether xdata has a row for each row of the parameters
        self._read = self._readers()[0]
        self._calls = 0

    def _readers(self) -> Sequence[Reader]:
        raise NotImplementedError

    def _read_alone(self, returned: Any) -> NDArray[Any]:
        raise NotImplementedError

    def settle(self, problem: int, start: Array) -> None:
        """Find a way to call and read the function that gives what it does for one curve."""
        count = next(count for count in itertools.count(2) if count not in self._row)
        problems, x = np.full(count, problem), np.tile(start, (count, 1))
        alone, failure = None, None
        try:
            alone = self._alone(problem, start)
        except NOT_BROADCAST as error:  # it may have been written for columns
            failure = error
        first: Exception | None = None
        for repeated in (False, True) if self._x.can_repeat() else (False,):
            self._repeated = repeated
            try:
                returned = self._call(problems, x)
            except NOT_BROADCAST as error:
                first = first or error
                continue
            for read in self._readers():
                self._read = read
                with contextlib.suppress(*NOT_BROADCAST):
                    rows = read(returned, count)
                    if alone is None or all(_agree(row, alone) for row in rows):
                        return
        if failure is not None:
            raise failure
        if first is None:
            raise self._error("gives other values or shapes for a curve among others than alone")
        raise self._error(f"raised {type(first).__name__}: {first}") from first

    def _call(self, problems: Problems, x: Array) -> Any:
        columns = x.T.copy().reshape(-1, len(x), *self._axes)
        return self._function(self._x.of_rows(problems, self._repeated), *columns)

    def _alone(self, problem: int, x: Array) -> NDArray[Any]:
        return self._read_alone(self._function(self._x.of_one(problem), *x))

    def _is_due(self) -> bool:
        """Checks thin out, so that they cost nothing in a large run."""
        self._calls += 1
        return not self._calls & (self._calls - 1)

    def _read_round(self, returned: Any, count: int) -> Any:
        try:
            return self._read(returned, count)
        except ValueError as error:
            raise self._error(f"returned another shape than at first, for {count} rows") from error

    def _check(self, problems: Problems, x: Array, rows: NDArray[Any]) -> None:
        """Two rows are needed, since one may hold the maximum of all."""
        for row in {0, len(x) - 1}:
            alone = self._by_itself(int(problems[row]), x[row])
            if _agree(rows[row], alone):
                continue
            # At wild parameters, rounding may decide the values.
            if _agree(self._by_itself(int(problems[row]), x[row] * (1 + _ROUNDING)), alone):
                raise self._error("gives other values for a curve among others than alone")

    def _by_itself(self, problem: int, x: Array) -> Any:
        try:
            return np.array(self._alone(problem, x))
        except NOT_BROADCAST:
            return np.array(self._read(self._call(np.array([problem]), x[None]), 1)[0])

    def _error(self, symptom: str) -> ValueError:
        return ValueError(
            f"{self.name} must broadcast over many curves, since each parameter arrives as a "
            f"column with a row for each, but it {symptom}. {self.advice}"
        )


class Model(Columns):
    """The argument f."""

    name = "f"
    advice = (
        "Use np.exp for math.exp and np.where for if, and give sum, max, cumsum and the like "
        "axis=-1, with keepdims=True. If f cannot be so written, call curve_fit for each curve"
    )

    def __call__(self, problems: Problems, x: Array) -> NDArray[Any]:
        """Return a row of values for each row of x."""
        values = returned_numbers(self._call(problems, x), "the values of f")
        due = self._is_due()
        if values.shape != (len(x), *self._row):
            due |= values.size != len(x) * self._row[0]  # one answer for all is suspect
            values = self._read_round(values, len(x))
        if due:
            values = values.copy()  # f may fill the same array at its next call
            self._check(problems, x, values)
        return values

    def _readers(self) -> Sequence[Reader]:
        return (self._values,)

    def _values(self, returned: Any, count: int) -> NDArray[Any]:
        return _points_by_rows(returned_numbers(returned, "the values of f"), count, self._row[0])

    def _read_alone(self, returned: Any) -> NDArray[Any]:
        values = returned_numbers(returned, "the values of f")
        if values.size not in (1, *self._row):
            raise ValueError(
                f"f returned shape {values.shape} for one curve, which has {self._row[0]} points; "
                "they lie along the last axis of ydata, so move them there, or flatten a grid"
            )
        return np.array(np.broadcast_to(values.ravel(), self._row))


class Jacobian(Columns):
    """The argument jac."""

    name = "jac"
    advice = (
        "Return a list with the derivative by each parameter, each of which may be anything that "
        "broadcasts, such as 1; or leave jac out"
    )
    by_columns = False
    """Whether the matrix of one curve has a row for each parameter."""

    def write(self, problems: Problems, x: Array, g: Array) -> None:
        """Write a matrix for each row of x."""
        returned = self._call(problems, x)
        if self._is_list(returned):
            try:
                self._join(returned, g)
            except ValueError as error:
                raise self._error("returned a derivative of another shape than at first") from error
        else:
            g[...] = self._read_round(returned, len(x))
        if self._is_due():
            self._check(problems, x, g)

    def _is_list(self, returned: Any) -> bool:
        return isinstance(returned, (list, tuple)) and len(returned) == self._row[1]

    def _join(self, derivatives: Any, g: Array) -> Array:
        count, points, _ = g.shape
        for index, given in enumerate(derivatives):
            if type(given) in (float, int):
                g[..., index] = given
                continue
            part = returned_numbers(given, "the Jacobian")
            plain = not part.ndim or part.shape == (count, points)
            g[..., index] = part if plain else _points_by_rows(part, count, points)
        return g

    def _readers(self) -> Sequence[Reader]:
        m, n = self._row

        def reader(shape: Callable[[int], Any], axes: str) -> Reader:
            """axes has the order of the rows, the m points and the n parameters in memory."""

            def read(returned: Any, r: int) -> Any:
                if self._is_list(returned):
                    return self._join(returned, np.empty((r, m, n)))
                array = returned_numbers(returned, "the Jacobian")
                if array.shape != shape(r):
                    raise ValueError(f"the Jacobian has shape {array.shape}")
                lengths = {"r": r if "r" in axes else 1, "m": m, "n": n}
                order = axes if "r" in axes else "r" + axes
                array = array.reshape([lengths[axis] for axis in order])
                return np.broadcast_to(array.transpose(*map(order.index, "rmn")), (r, m, n))

            return read

        return (
            reader(lambda r: (r, m, n), "rmn"),  # np.stack(..., axis=-1)
            reader(lambda r: (m, r, n), "mrn"),  # np.array([...]).T
            reader(lambda r: (n, r, m), "nrm"),  # np.array([...])
            reader(lambda r: (r, n * m), "rnm"),  # np.column_stack
            reader(lambda r: (m, n * r), "mnr"),  # np.vstack(...).T
            reader(lambda r: (n * r, m), "nrm"),  # np.vstack
            reader(lambda _: (m, n), "mn"),  # that of a linear model
            reader(lambda _: (n, m), "nm"),
        )

    def _read_alone(self, returned: Any) -> NDArray[Any]:
        m, n = self._row
        if self._is_list(returned):
            return np.asarray(self._join(returned, np.empty((1, m, n)))[0])
        matrix = returned_numbers(returned, "the Jacobian")
        matrix = matrix.T if self.by_columns else matrix
        if matrix.shape != (m, n) and (matrix.size != m * n or 1 not in (m, n)):
            raise ValueError(
                f"jac returned shape {matrix.shape} for one curve, but must return shape {m, n}, "
                "or a list with the derivative by each parameter"
            )
        return np.array(matrix.reshape(m, n))


def _points_by_rows(values: NDArray[Any], count: int, points: int) -> NDArray[Any]:
    """A model of a grid may have kept its axes, or have flattened all."""
    if values.size == count * points and (values.ndim < 2 or len(values) == count):
        return values.reshape(count, points)
    if values.ndim > 1:
        values = values.reshape(len(values) if len(values) == count else 1, -1)
    return np.broadcast_to(values, (count, points))


def _agree(these: NDArray[Any], those: NDArray[Any]) -> bool:
    """Compare values, or each column of a Jacobian. Where one is not finite, neither may be."""
    finite = np.isfinite(those)
    if (np.isfinite(these) != finite).any():
        return False
    these, those = np.where(finite, these, 0.0), np.where(finite, those, 0.0)
    return bool((np.abs(these - those) <= _AGREEMENT * np.abs(those).max(axis=0)).all())
