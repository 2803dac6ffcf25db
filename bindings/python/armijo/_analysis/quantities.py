"""The user's function of the parameters, as one that returns m numbers at any point."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, Shape
from .._fitting.residuals import Residuals, numbers, placed
from .._names import Names, has_names
from .._running.loop import Function
from .._running.problem import plain_function


class Quantities(Residuals):
    """It returns a number, an array of any shape, or a dict of those. Results take that form."""

    def __init__(self, function: Any, what: str, x: Array, names: Names | None) -> None:
        own = plain_function(function, what, names)
        self.what, self._label = f"what {what} returns", what
        first = own(x.copy())
        self.names: Names | None = None
        if has_names(first):
            shapes = {str(name): numbers(part, self.what).shape for name, part in first.items()}
            self.names = Names(shapes)
            first, own = self._joined(first), functools.partial(self._joined_at, own)
        super().__init__(own)
        values = np.array(numbers(first, self.what), float)
        if not values.size:
            raise ValueError(f"{what} has returned no values")
        self.form: Shape = values.shape
        self.at_x, self.shape = values.ravel(), (values.size,)

    def _joined(self, parts: Any) -> Array:
        assert self.names is not None
        self.names.check_keys({str(name): 0 for name in parts}, self.what, complete=True)
        return self.names.flatten({str(name): part for name, part in parts.items()}, self.what)

    def _joined_at(self, function: Function, x: Array) -> Array:
        return self._joined(function(x))

    def finish(self, values: NDArray[Any], out: Array | None = None) -> NDArray[Any]:
        """Return them as a vector, in out if given."""
        if values.size != self.shape[0]:
            raise ValueError(
                f"{self._label} returned {self.shape[0]} values at the fit, and {values.size} "
                "beside it; their number must be the same at every x"
            )
        return placed(values.ravel(), out)

    def present(self, vector: NDArray[Any]) -> Any:
        """Return a vector in the form that the function returns."""
        return vector.reshape(self.form)[()] if self.names is None else self.names.present(vector)

    def labels(self) -> Names:
        """Return the name of each."""
        return self.names or Names({"value": self.form})
