"""Turns the functions and options that go with a dict of parameters into those of a vector."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .._arrays import Array, scalar
from .._inputs.options import SCIPY_NAMES, normal_spelling
from .._names import Names, has_names
from .loop import value_and_gradient

# The options with a number for each variable, and what a name that is left out gets, if it may be.
_PER_VARIABLE = {
    "lower": -math.inf,
    "upper": math.inf,
    "l1": 0.0,
    "diff_step": None,
    "diff_rel_step": None,
    "preconditioner": None,
    "typical_x": None,
}


@dataclass(frozen=True)
class OfVector:
    """A function of a dict as one of a vector. It pickles if the function does."""

    function: Callable[[Any], Any]
    names: Names
    role: str
    """Either "value", "fused", or the name of the vector that it returns, such as gradient."""

    def __call__(self, x: Array) -> Any:
        returned = self.function(self.names.split(x))
        if self.role == "value":
            return returned
        if self.role != "fused":
            return self.names.flatten(returned, f"the {self.role}")
        f, gradient = value_and_gradient(returned)
        if not math.isfinite(f := scalar(f)):
            return f, None  # outside the domain the gradient may be anything
        return f, self.names.flatten(gradient, "the gradient")


def flat_options(options: Mapping[str, Any], names: Names | None) -> Mapping[str, Any]:
    """Return the options with a vector in place of each dict."""
    if names is None:
        return options
    return {spelling: _flat(spelling, value, names) for spelling, value in options.items()}


def _flat(spelling: str, value: Any, names: Names) -> Any:
    name = normal_spelling(str(spelling))
    name = SCIPY_NAMES.get(name, name)
    if name in _PER_VARIABLE and has_names(value):
        return names.flatten(value, f"option {spelling}", spread=True, missing=_PER_VARIABLE[name])
    if name == "preconditioner" and callable(value) and not hasattr(value, "matvec"):
        return OfVector(value, names, "preconditioned vector")
    return value
