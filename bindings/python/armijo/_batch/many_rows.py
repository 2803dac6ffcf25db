"""Reads the arguments that have a row for each problem, and calls fun on rows."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import FLOAT, Array, Shape, describe, point, real_array
from .._fitting.residuals import numbers
from .._inputs.bounds import read_side
from .._running.loop import value_and_gradient
from .._running.problem import differences_for


def read_starts(x0: Any, caller: str) -> Array:
    """Return x0, with a row for each problem."""
    if isinstance(x0, Mapping):
        raise TypeError(f"{caller} takes no dict as x0; give an array, with a row for each")
    starts = point(x0, "x0")
    if starts.ndim < 2:
        raise ValueError(
            f"x0 has shape {starts.shape}, but must be k by n, with a row for each problem; "
            "for problems of one variable use x0[:, None]"
        )
    return starts


def own_bounds(bounds: Any, shape: Shape) -> tuple[Array, Array] | None:
    """Return both sides in the shape of x0, or None for bounds that all problems share."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        sides = bounds.lb, bounds.ub
    elif _are_two_sides(bounds, shape):
        raise ValueError(
            "bounds is a pair of arrays with a row for each problem; "
            "give them as scipy.optimize.Bounds(lower, upper)"
        )
    elif (pairs := _pairs_for_each_problem(bounds, shape)) is not None:
        sides = pairs[..., 0], pairs[..., 1]
    else:
        return None
    if max(np.ndim(side) for side in sides) < len(shape):
        return None
    return _side(sides[0], shape, "lower", -math.inf), _side(sides[1], shape, "upper", math.inf)


def _are_two_sides(bounds: Any, shape: Shape) -> bool:
    if not (isinstance(bounds, (tuple, list)) and len(bounds) == 2):
        return False
    return any(getattr(side, "shape", None) == shape for side in bounds)


def _pairs_for_each_problem(bounds: Any, shape: Shape) -> NDArray[Any] | None:
    """Return an array, or a list with the bounds of each problem, as k by n by 2 entries."""
    if isinstance(bounds, list) and len(bounds) == shape[0]:
        none = np.full((*shape[1:], 2), None)
        with contextlib.suppress(ValueError):  # rows of unequal shapes
            bounds = np.array([none if own is None else own for own in bounds], object)
    return bounds if isinstance(bounds, np.ndarray) and bounds.shape == (*shape, 2) else None


def _side(given: Any, shape: Shape, name: str, free: float) -> Array:
    array = read_side(given, free, f"the {name} bounds")
    try:
        array = np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(
            f"the {name} bounds have shape {array.shape}, but x0 has shape {shape}"
        ) from None
    return point(array, name)


def _with_rows(argument: Any, position: int, count: int) -> Any:
    if isinstance(argument, Mapping):
        raise ValueError(
            f"args[{position}] is a dict, which has no rows; pass each of its arrays as an "
            "argument, and shared data in a closure"
        )
    # Arrays of JAX and PyTorch stay what they are. Those of pandas would be indexed by label.
    if not hasattr(argument, "shape") or hasattr(argument, "iloc"):
        try:
            argument = _stacked(argument)
        except ValueError:
            raise ValueError(f"args[{position}] has rows of unequal length; pad them") from None
    if tuple(argument.shape[:1]) != (count,):
        raise ValueError(
            f"args[{position}] has shape {tuple(argument.shape)}, but must have a row for each of "
            f"the {count} problems; data that all of them share goes in a closure"
        )
    return argument


def _stacked(rows: Any) -> NDArray[Any]:
    """Join rows into one array. NumPy alone would drop their masks."""
    if _holds_a_mask(rows):
        return np.ma.stack([_stacked(row) if _is_list(row) else row for row in rows])
    return np.asarray(rows)


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple))


def _holds_a_mask(rows: Any) -> bool:
    if not _is_list(rows):
        return False
    kinds = set(map(type, rows))  # so that a long list of numbers takes no call for each
    if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
        return True
    return any(issubclass(kind, (list, tuple)) for kind in kinds) and any(map(_holds_a_mask, rows))


class RowFunction:
    """fun and jac, with the arguments that are cut to the rows of each call."""

    def __init__(self, fun: Any, jac: Any, args: Any, count: int) -> None:
        self.fused = jac is True or jac is np.True_
        if isinstance(jac, str) and jac == "cs":
            raise ValueError("jac='cs' does not work for many problems at once")
        self.differences = differences_for(jac)
        self.fun, self.jac = fun, None if self.fused or self.differences else jac
        for name, function in ("fun", fun), ("jac", fun if self.jac is None else jac):
            if not callable(function):
                raise TypeError(f"{name} must be a function, but is {describe(function)}")
        args = args if isinstance(args, tuple) else (args,)
        self.args = [_with_rows(argument, at, count) for at, argument in enumerate(args)]

    def __call__(self, problems: NDArray[np.intp], x: Array, f: Array, g: Array | None) -> None:
        """Write f and g. Each call gets copies, which it may keep or change."""
        values, gradients = self.fun(x.copy(), *self._cut(problems)), None
        if self.fused:
            values, gradients = value_and_gradient(values)
        elif isinstance(values, tuple) and len(values) == 2 and np.ndim(values[0]):
            raise ValueError("fun returned a pair; for f and the gradient together, pass jac=True")
        values = real_array(values, "the values of fun", may_be_complex=True)
        if values.shape not in (f.shape, (len(f), 1)):
            raise ValueError(
                f"fun must return one value for each of the {len(f)} rows of x, but returned shape "
                f"{values.shape}; sum over the data alone, as with axis=-1, and square any "
                "residuals first"
            )
        f[:] = values.reshape(f.shape)
        if g is None:
            return
        if self.jac is not None:
            gradients = self.jac(x.copy(), *self._cut(problems))
        gradients = real_array(gradients, "the gradient", may_be_complex=True)
        if gradients.shape != g.shape:
            raise ValueError(
                f"the gradient must have the shape of x, {g.shape}, with a row for each row of x, "
                f"but has shape {gradients.shape}"
            )
        g[:] = gradients

    def _cut(self, problems: NDArray[np.intp]) -> list[Any]:
        return [_rows_of(argument, problems) for argument in self.args]


def _rows_of(argument: Any, problems: NDArray[np.intp]) -> Any:
    """Return a copy of some rows. problems may be the library's memory, which is not handed on."""
    if type(argument) is np.ndarray and argument.flags.carray:  # take would first copy any other
        return argument.take(problems, axis=0)  # in half the time of an index
    return argument[problems.copy()]


def returned_numbers(returned: Any, what: str) -> NDArray[Any]:
    """Return what a function gave as an array, at no cost if it is one of float64."""
    if type(returned) is np.ndarray and returned.dtype is FLOAT:
        return returned
    return numbers(returned, what)
