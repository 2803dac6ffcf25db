"""The starts and bounds of many fits, which they share or each has for itself."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Shape, describe, point
from .._fitting.start import sides_of
from .._inputs.bounds import read_side
from .._names import Names, has_names, index_of

Fault = tuple[int, str]
"""A fit that cannot be made, and why."""

# Whatever is checked for all fits is taken in blocks of so many numbers, which stay in the cache.
_BLOCK = 1 << 15
_FREE = {"lower": -math.inf, "upper": math.inf}


def blocks(count: int, width: int) -> Iterator[slice]:
    """Split the fits, each of which has so many numbers."""
    step = max(1, _BLOCK // max(1, width))
    return (slice(first, min(first + step, count)) for first in range(0, count, step))


def broadcasts(shape: Shape, to: Shape) -> bool:
    """Say whether NumPy would stretch one shape to another."""
    return len(shape) <= len(to) and all(a in (1, b) for a, b in zip(shape[::-1], to[::-1]))


class Spread(NamedTuple):
    """Reads what has a number for each parameter, and perhaps for each fit."""

    leading: Shape
    """The axes along which the fits lie."""
    names: Names | None

    def own(self, value: Any, what: str, missing: float) -> Array | None:
        """Return it with the parameters along the last axis, or None if all fits share it."""
        if self.names is not None and self.names.are_among(labels := index_of(value, "columns")):
            value = dict(zip(labels or (), np.asarray(value).T))
        if has_names(value):
            if not any(map(np.ndim, value.values())):
                return None
            return self._joined(self._by_name(value, what, missing), what, missing)
        if self._lists_parameters(value, what):
            return self._joined(dict(enumerate(value)), what, missing)
        if np.ndim(value) < 2:
            return None
        array = read_side(value, missing, what)
        if not broadcasts(array.shape[:-1], self.leading):
            raise ValueError(
                f"{what} has shape {array.shape}, but the fits have shape {self.leading}, and "
                "the parameters must lie along one more axis, which is the last"
            )
        return array

    def rows(self, array: Any, size: int, what: str) -> Array:
        """Return a row for each fit."""
        if not broadcasts(np.shape(array), (*self.leading, size)):
            raise ValueError(f"{what} has shape {np.shape(array)}, but there are {size} parameters")
        return point(np.broadcast_to(array, (*self.leading, size)), what).reshape(-1, size)

    def own_bounds(self, bounds: Any, size: int) -> dict[str, Array] | None:
        """Return both sides with a row for each fit, or None if all fits share them."""
        if (given := _two_sides(bounds)) is None:
            return None
        own = {
            name: self.own(side, f"the {name} bound", _FREE[name]) for name, side in given.items()
        }
        if all(side is None for side in own.values()):
            return None
        shared = [given[name] if side is None else _FREE[name] for name, side in own.items()]
        sides = {**_FREE, **sides_of(shared, size, self.names)}
        return {
            name: self.rows(sides[name] if side is None else side, size, f"the {name} bound")
            for name, side in own.items()
        }

    def _by_name(self, given: Any, what: str, missing: float) -> dict[Any, Any]:
        if self.names is None:
            raise TypeError(f"{what} is a dict, but the parameters have no names")
        order = [self.names.label(index) for index in range(self.names.size)]
        Names(dict.fromkeys(order, ())).check_keys(given, what, complete=math.isnan(missing))
        return {name: given.get(name) for name in order}

    def _lists_parameters(self, value: Any, what: str) -> bool:
        """Tell a list with an entry for each parameter from one with a row for each fit."""
        if not isinstance(value, (list, tuple)):
            return False
        shapes = {np.shape(entry) for entry in value}
        if len(shapes) != 1:
            return bool(shapes)
        if not (shape := shapes.pop()) or shape != self.leading:
            return False
        if (len(value), *shape[:-1]) != self.leading:
            return True
        if not any(hasattr(entry, "shape") for entry in value) or math.prod(shape) == 1:
            return False
        raise ValueError(
            f"{what} is a list of {len(value)} arrays, which may be one for each fit or one for "
            "each parameter; give one array, with the parameters along its last axis"
        )

    def _joined(self, entries: dict[Any, Any], what: str, missing: float) -> Array:
        joined = np.empty((*self.leading, len(entries)))
        for index, (key, entry) in enumerate(entries.items()):
            values = read_side(entry, missing, f"{what}[{key!r}]")
            if not broadcasts(values.shape, self.leading):
                raise ValueError(
                    f"{what}[{key!r}] is {describe(values)}, but must be one number, or one for "
                    f"each fit, in shape {self.leading}"
                )
            joined[..., index] = values
        return joined


def _two_sides(bounds: Any) -> dict[str, Any] | None:
    """Return None for any other form, of which the reader of shared bounds tells."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        return {"lower": bounds.lb, "upper": bounds.ub}
    if has_names(bounds):
        pairs = {name: pair for name, pair in bounds.items() if pair is not None}
        if not all(isinstance(pair, (tuple, list)) and len(pair) == 2 for pair in pairs.values()):
            return None
        return {side: {k: pair[i] for k, pair in pairs.items()} for i, side in enumerate(_FREE)}
    is_pair = isinstance(bounds, (tuple, list, np.ndarray)) and np.iterable(bounds)
    return dict(zip(_FREE, bounds)) if is_pair and len(bounds) == 2 else None


def start_faults(
    starts: Array, lower: Any, upper: Any, what: str, names: Names | None
) -> Iterator[Fault]:
    """Find the fits whose start a call for that fit alone would refuse."""
    lower, upper = np.broadcast_to(lower, starts.shape), np.broadcast_to(upper, starts.shape)
    for block in blocks(*starts.shape):
        x, low, high = starts[block], lower[block], upper[block]
        bad = ~np.isfinite(x) | (((x < low) | (x > high)) & (low < high))
        for row in np.flatnonzero(bad.any(axis=1)).tolist() if bad.any() else ():
            at = int(bad[row].argmax())
            name, value = f"x[{at}]" if names is None else names.label(at), x[row, at]
            why = f"{what} must be finite, but is {value} at {name}"
            if math.isfinite(value):
                side = "below its lower" if value < low[row, at] else "above its upper"
                why = f"{what} is outside the bounds: {name} is {side} bound"
            yield block.start + row, why
