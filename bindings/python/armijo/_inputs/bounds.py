"""Reads bounds in the forms that SciPy takes."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np

from .._arrays import Array, Shape, any_of, describe, for_each_variable, real_array, scalar
from .._names import Names, has_names, index_of
from .._warnings import warn
from .by_label import in_order


def lower_and_upper(bounds: Any, shape: Shape, names: Names | None = None) -> dict[str, Array]:
    """Return the options lower and upper, without a side that holds nothing."""
    if has_names(bounds) and bounds:
        if names is None or not names.as_dict:
            raise TypeError("bounds is a dict, so the parameters must be a dict too")
        return _by_name(bounds, names)
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        _warn_of_lost_labels(bounds, names)
        lower = in_order(bounds.lb, names, "bounds.lb", -math.inf)
        upper = in_order(bounds.ub, names, "bounds.ub", math.inf)
    else:
        lower, upper = _split_pairs(_pairs_in_order(bounds, names))
    return _sides(lower, upper, shape)


def read_sides(bounds: Any, size: int, names: Names | None) -> dict[str, Array]:
    """Like lower_and_upper, for least squares, where a pair holds all lower and all upper ones."""
    if has_names(bounds) or (hasattr(bounds, "lb") and hasattr(bounds, "ub")):
        return lower_and_upper(bounds, (size,), names)
    if not hasattr(bounds, "__len__") or hasattr(bounds, "columns") or len(bounds) != 2:
        raise ValueError(
            "bounds must be a scipy.optimize.Bounds, or (lower, upper) with a number or an array "
            f"on each side, and not a pair for each variable, but is {describe(bounds)}"
        )
    lower, upper = bounds
    return _sides(
        _whole_side(lower, "bounds[0]", -math.inf, size, names),
        _whole_side(upper, "bounds[1]", math.inf, size, names),
        (size,),
    )


def _whole_side(side: Any, what: str, free: float, size: int, names: Names | None) -> Any:
    if has_names(side):
        if names is None or not names.as_dict:
            raise TypeError(f"{what} is a dict, so the parameters must be a dict too")
        return names.flatten(side, what, spread=True, missing=free)
    side = in_order(side, names, what, free)
    if np.shape(side) not in ((), (size,)):
        raise ValueError(f"{what} has shape {np.shape(side)}, but there are {size} variables")
    return side


def _warn_of_lost_labels(bounds: Any, names: Names | None) -> None:
    """SciPy's Bounds keeps only the values of a Series, which pandas 3 lends it read-only."""
    if names is None or not names.as_dict or "pandas" not in sys.modules:
        return
    for side in bounds.lb, bounds.ub:
        lent = isinstance(side, np.ndarray) and 0 not in side.strides and not side.flags.writeable
        if lent and len(names.shapes) > 1 and len(np.unique(side)) > 1:
            warn(
                "Bounds seems to have been made from a pandas Series, and drops its labels, so it "
                "is read in the order of the dict; to have a Series read by label, give it as "
                "option lower or upper",
                RuntimeWarning,
            )
            return


def _pairs_in_order(bounds: Any, names: Names | None) -> Any:
    """Read a Series of pairs, or a DataFrame of two columns, by label."""
    if names is None or not names.are_among(index_of(bounds)):
        return bounds
    if (ordered := np.asarray(in_order(bounds, names, "bounds", math.nan))).ndim > 1:
        return ordered
    return [(None, None) if _is_absent(pair) else pair for pair in ordered]


def _is_absent(pair: Any) -> bool:
    return pair is None or (isinstance(pair, float) and math.isnan(pair))


def _by_name(bounds: Any, names: Names) -> dict[str, Array]:
    names.check_keys(bounds, "bounds", complete=False)
    sides: dict[str, Array] = {}
    for name, given in bounds.items():
        if given is None:
            continue
        shape = names.shapes[name]
        try:
            own = (
                _sides(given[0], given[1], shape or (1,))
                if _is_one_pair(given)
                else lower_and_upper(given, shape or (1,))
            )
        except (TypeError, ValueError) as error:
            each = f", each a number or an array of shape {shape}" if shape else ""
            raise ValueError(
                f"bounds[{name!r}] must be (lower, upper){each}, with None for no bound, "
                f"but is {describe(given)}"
            ) from error
        for side, values in own.items():
            if side not in sides:
                sides[side] = np.full(names.size, -math.inf if side == "lower" else math.inf)
            sides[side][names.places[name]] = values.ravel()
    return sides


def _is_one_pair(given: Any) -> bool:
    """Tell (lower, upper) from a pair for each of two entries, which is a list or holds tuples."""
    if not isinstance(given, (tuple, list, np.ndarray)) or len(given) != 2:
        return False
    if isinstance(given, tuple):
        return not any(isinstance(side, tuple) for side in given)
    return all(np.ndim(side) == 0 for side in given)


def _sides(lower: Any, upper: Any, shape: Shape) -> dict[str, Array]:
    sides = {}
    for name, values, free in ("lower", lower, -math.inf), ("upper", upper, math.inf):
        if np.size(values) == 0:
            continue
        what = f"the list of {name} bounds"
        side = for_each_variable(read_side(values, free, what), shape, what)
        if any_of(side != free):
            sides[name] = side
    return sides


def _split_pairs(bounds: Any) -> tuple[Any, Any]:
    if isinstance(bounds, np.ndarray) and bounds.ndim > 1 and bounds.shape[-1] == 2:
        return bounds[..., 0], bounds[..., 1]
    try:
        pairs = list(bounds)
        lower = [-math.inf if low is None else low for low, _ in pairs]
        upper = [math.inf if high is None else high for _, high in pairs]
    except (TypeError, ValueError) as error:
        raise ValueError(
            "bounds must be a scipy.optimize.Bounds, or a (lower, upper) pair for each variable "
            f"with None for no bound, but is {describe(bounds)}"
        ) from error
    return _side(lower), _side(upper)


def _side(values: list[Any]) -> Any:
    try:
        return real_array(values, "a bound")
    except TypeError:  # perhaps numbers mixed with arrays of one entry
        return np.array([scalar(value, "a bound") for value in values])


def read_side(values: Any, free: float, what: str) -> Array:
    """Return bounds of any shape as numbers, with free for None, NaN or a masked entry."""
    if (given := np.asarray(values)).dtype.kind == "O":
        values = np.reshape([free if entry is None else entry for entry in given.flat], given.shape)
    side = real_array(values, what)
    return np.where(np.isnan(side), free, side)
