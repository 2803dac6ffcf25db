"""Where a fit begins, and the bounds around that point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Array, all_of, any_of, for_each_variable
from .._inputs.bounds import read_sides
from .._inputs.options import Options
from .._names import Names

NO_BOUNDS = (-math.inf, math.inf)


def sides_of(bounds: Any, size: int, names: Names | None) -> dict[str, Array]:
    """Return the options lower and upper for the argument bounds."""
    return {} if bounds is NO_BOUNDS or bounds is None else read_sides(bounds, size, names)


def feasible_guess(sides: dict[str, Array], size: int) -> Array:
    """Return SciPy's start for a curve: ones, or else 1 inside a bound, or midway between two."""
    if not sides:
        return np.ones(size)
    lower, upper = (np.broadcast_to(side, size) for side in _both(sides))
    with np.errstate(invalid="ignore"):
        inside = np.where(upper < math.inf, lower / 2 + upper / 2, lower + 1)
    return np.where(lower > -math.inf, inside, np.where(upper < math.inf, upper - 1, 1))


def _both(sides: dict[str, Any]) -> tuple[Any, Any]:
    return sides.get("lower", -math.inf), sides.get("upper", math.inf)


@dataclass
class Start:
    """A start as the user gave it, or as it was guessed for them."""

    x: Array
    what: str
    """The name of the argument."""
    names: Names | None
    """Those by which bounds and options are read."""
    shown_names: Names | None
    """Those of the result and its message."""
    sides: dict[str, Array]
    guessed_count: int | None = None
    """The number of data points, if the user gave no start."""

    def bounds(self) -> tuple[Any, Any]:
        """Return the lower and the upper ones, each as a vector or an infinite number."""
        return _both(self.sides)

    def within(self, chosen: Options, method: str) -> Array:
        """Set the bounds as options, and return the point at which the library will begin."""
        if not self.x.size:
            raise ValueError(f"{self.what} is empty; a fit needs at least one parameter")
        if not all_of(np.isfinite(self.x)):
            at = int(np.isfinite(self.x).argmin())
            raise ValueError(f"{self.what} must be finite, but is {self.x[at]} at {self._name(at)}")
        if self.sides:
            self._vet_bounds(method)
        for name in "lower", "upper":
            if name in self.sides:
                chosen.add(name, self.sides[name], "bounds")
            elif chosen.get(name) is not None:
                self.sides[name] = for_each_variable(chosen[name], self.x.shape, f"option {name}")
        return self.x.clip(*self.bounds()) if self.sides else self.x

    def choose_search(self, x: Array, chosen: Options) -> bool:
        """Ask for a search across all units if there is no start, and say whether there is one."""
        if self.guessed_count is not None and chosen.get("explore") is None:
            chosen["explore"] = "wide"
        explore = str(chosen.get("explore") or "auto").lower()
        if explore == "never" or chosen.get("max_step") is not None:
            return False
        return explore == "wide" or bool(x[0] == 1 and all_of(x == 1))

    def _vet_bounds(self, method: str) -> None:
        if method == "lm":
            raise ValueError("method='lm' takes no bounds; leave the method out")
        x, (lower, upper) = self.x, self.bounds()
        if not (any_of(x < lower) or any_of(x > upper)):
            return
        lower, upper = (np.broadcast_to(side, x.shape) for side in (lower, upper))
        if (crossed := lower > upper).any():
            at = int(crossed.argmax())
            raise ValueError(
                f"the lower bound of {self._name(at)}, {lower[at]:g}, is above its upper bound, "
                f"{upper[at]:g}; bounds is (lower, upper), and not a pair for each variable"
            )
        if (outside := ((x < lower) | (x > upper)) & (lower < upper)).any():
            at = int(outside.argmax())
            raise ValueError(
                f"{self.what} is outside the bounds: {self._name(at)} is {x[at]:g}, "
                f"and must be from {lower[at]:g} to {upper[at]:g}"
            )

    def _name(self, index: int) -> str:
        return f"x[{index}]" if self.shown_names is None else self.shown_names.label(index)
