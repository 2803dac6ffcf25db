"""The user's function, as one that returns m numbers at any point."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import ndarray
from numpy.typing import NDArray

from .._arrays import FLOAT, Array, real_array
from .._running.loop import Function
from .._running.workers import Team
from .domain import ComplexValuesError, Domain, is_numerical


def numbers(returned: Any, what: str, imaginary: bool = False) -> NDArray[Any]:
    """Return what a function gave as an array. Only at a complex step may it be imaginary."""
    if type(returned) is ndarray and returned.dtype is FLOAT:
        return returned
    if not isinstance(returned, float) and not hasattr(returned, "detach"):  # PyTorch
        try:
            array = np.asarray(returned)
        except ValueError:  # rows of unequal length, of which real_array tells
            array = np.zeros(0)
        if array.dtype.kind == "c" and imaginary:
            return array
        if array.dtype.kind == "c" and array.imag.any():
            raise ComplexValuesError(
                f"{what} must be real, and not complex; give the real and imaginary parts as "
                "separate entries, as np.concatenate([z.real, z.imag]) does"
            )
    return real_array(returned, what, may_be_complex=True)


def placed(values: NDArray[Any], out: Array | None) -> NDArray[Any]:
    """Return the values, in out if there is one."""
    if out is None:
        return values
    out[...] = values
    return out


@dataclass(frozen=True)
class Attempt:
    """What a worker does with a point. An exception that may be excused is an answer."""

    function: Function
    what: str

    def __call__(self, x: NDArray[Any]) -> NDArray[Any] | Exception:
        try:
            with np.errstate(all="ignore"):
                # A copy, since the function may fill the same array at its next call.
                return np.array(numbers(self.function(x.copy()), self.what, x.dtype.kind == "c"))
        except (ArithmeticError, ValueError, ComplexValuesError) as error:
            return error


class Residuals:
    """Checks what a function returns. Each call gives it a copy of x, which it may keep."""

    what = "the residuals"
    sees_x = True
    """Whether the user's code gets x itself, and so needs a copy."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.domain = Domain(wide=False)
        self.shape: tuple[int, ...] = (-1,)  # until the first call
        self.precision = FLOAT
        self.unseen = 0
        """The calls that the library does not know of."""
        self.calls = 0
        """Those at points that the solver chose, but for the workers'."""
        self.team: Team | None = None
        self._last: tuple[bytes, Array] | None = None

    def __call__(self, x: Array, out: Array | None = None) -> Array:
        """Return them at a point that the solver chose, in out if given. This is the hot path."""
        self.calls += 1
        try:
            values = self.function(x.copy() if self.sees_x else x)
            if type(values) is not ndarray or values.dtype is not FLOAT:
                values = numbers(values, self.what)
        except Exception as error:
            return placed(self._outside(error), out)
        return self.finish(values, out)

    def finish(self, values: NDArray[Any], out: Array | None = None) -> NDArray[Any]:
        """Return the residuals for the values of the function, in out if given."""
        return placed(values if values.shape == self.shape else self._flat(values), out)

    def _flat(self, values: NDArray[Any]) -> NDArray[Any]:
        if values.ndim > 1:
            raise ValueError(
                f"the residuals must be a number or a vector, but have shape {values.shape}; "
                "flatten them with ravel"
            )
        if self.shape not in ((-1,), (values.size,)):
            raise ValueError(
                f"the number of residuals has changed from {self.shape[0]} to {values.size}; it "
                "must be the same at every x, so give a point that is left out a residual of 0"
            )
        return values.reshape(-1)

    def finish_jacobian(self, matrix: Any, out: Array | None = None) -> Any:
        """Return their Jacobian for that of the function. Only an array can be put in out."""
        return placed(matrix, out)

    def first(
        self, x: Array, guessed_count: int | None = None, may_be_empty: bool = False
    ) -> Array:
        """Return them at the start, and learn their number.

        With guessed_count, the start is not the user's, and may lie outside the domain.
        """
        try:
            values = numbers(self.function(x.copy()), self.what)
        except Exception as error:
            if guessed_count is None or not is_numerical(error):
                raise
            self.shape = (guessed_count,)
            return self._outside(error)
        if values.dtype.kind == "f":
            self.precision = values.dtype
        residuals = np.array(self.finish(values), FLOAT)
        if not (residuals.size or may_be_empty):
            raise ValueError("there are no residuals: the function returned an empty array")
        self.shape = residuals.shape
        return residuals

    def remember(self, x: Array, residuals: Array) -> Array:
        """Keep those at one point, for a Jacobian there."""
        self._last = x.tobytes(), np.array(residuals, FLOAT)
        return self._last[1]

    def at(self, x: Array) -> Array:
        """Return them at a point that is most likely the one remembered."""
        if self._last is not None and self._last[0] == x.tobytes():
            return self._last[1]
        self.unseen += 1
        return self.remember(x, self(x))

    def at_each(self, points: Sequence[NDArray[Any]]) -> list[NDArray[Any]]:
        """Return them at several points, which may be complex, through the workers if any."""
        answers = map(self.attempt(), points) if self.team is None else self.team.map(points)
        return [self._outside(a) if isinstance(a, Exception) else self.finish(a) for a in answers]

    def attempt(self) -> Attempt:
        """Return the function for workers."""
        return Attempt(self.function, self.what)

    def _outside(self, error: Exception) -> Array:
        self.domain.excuse(error)
        return np.full(self.shape, math.nan)
