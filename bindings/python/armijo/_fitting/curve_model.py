"""The model of a curve: the names of its parameters, and its residuals."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import FLOAT, Array, describe
from .._names import Labels, Names
from .._running.loop import Function
from . import jacobians
from .curve_data import Data
from .residuals import Residuals, placed

_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
_MOST_REMEMBERED = 16  # more models than a loop of fits is likely to alternate between


class Signature(NamedTuple):
    """The arguments of a model after the first."""

    named: tuple[str, ...]
    rest: str | None
    """The name of *args."""

    @classmethod
    def of(cls, model: Any) -> Signature:
        """Read it. That of a plain function is read from its code, which is far quicker."""
        if not callable(model):
            raise TypeError(f"f must be a function, but is {describe(model)}")
        if type(model) is FunctionType and not model.__dict__:
            code = model.__code__
            if not code.co_flags & inspect.CO_VARARGS:
                return cls(code.co_varnames[1 : code.co_argcount], None)
        try:
            parameters = inspect.signature(model).parameters.values()
        except (TypeError, ValueError):  # a builtin may have none
            return cls((), "p")
        named = [each.name for each in parameters if each.kind in _POSITIONAL]
        rest = [each.name for each in parameters if each.kind is each.VAR_POSITIONAL]
        return cls(tuple(named[1:]), rest[0] if rest else None)

    def labels(self, count: int) -> list[str]:
        """Name so many parameters."""
        if count > len(self.named) and self.rest is None:
            raise TypeError(
                f"p0 has {count} entries, but f takes {len(self.named)} parameters after xdata"
                f"{': ' if self.named else ''}{', '.join(self.named)}"
            )
        more = (f"{self.rest}[{k}]" for k in range(count - len(self.named)))
        return [*self.named[:count], *more]


@functools.lru_cache(maxsize=_MOST_REMEMBERED)
def names_of(signature: Signature, count: int) -> tuple[Labels, Names]:
    """Return the names of so many parameters: as labels of an array, and as keys of a dict."""
    labels = signature.labels(count)
    return Labels(labels), Names(dict.fromkeys(labels, ()))


def of_parameters(function: Callable[..., Any], xdata: Any) -> Function:
    """Return a function of the vector of parameters alone, which pickles if the function does."""
    return functools.partial(_call, function, xdata)


def _call(function: Callable[..., Any], xdata: Any, parameters: Array) -> Any:
    return function(xdata, *parameters.flat)


class CurveResiduals(Residuals):
    """The model's values less the data, in units of their errors."""

    what = "the values of f"
    sees_x = False

    def __init__(self, model: Callable[..., Any], data: Data) -> None:
        super().__init__(of_parameters(model, data.x))
        self._y, self._noise, self._given_shape = data.y.ravel(), data.noise, data.y.shape

    def finish(self, values: NDArray[Any], out: Array | None = None) -> NDArray[Any]:
        """Return the residuals for the values of the model, in out if given."""
        y, noise = self._y, self._noise
        if values.shape != y.shape:
            values = self._flat(values)
        if noise is None:
            return np.subtract(values, y, out)  # type: ignore[no-any-return]
        if noise.whitening.ndim == 2 or values.dtype is not FLOAT:  # which may have more digits
            return placed(noise.whiten(values - y), out)
        deviations = np.subtract(values, y, out)
        return np.multiply(noise.whitening, deviations, out)  # type: ignore[no-any-return]

    def finish_jacobian(self, matrix: Any, out: Array | None = None) -> Any:
        """Return their Jacobian for that of the model. Only an array can be put in out."""
        if self._noise is None:
            return placed(matrix, out)
        whitening = self._noise.whitening
        if whitening.ndim == 2:
            return placed(whitening.dot(jacobians.dense(matrix)), out)
        if type(matrix) is np.ndarray:
            return np.multiply(whitening[:, None], matrix, out)
        return jacobians.rows_times(matrix, np.broadcast_to(whitening, self.shape))

    def _flat(self, values: NDArray[Any]) -> NDArray[Any]:
        if self._y.size == 1:  # it stands for every point
            return super()._flat(values.ravel())
        axes = [[k for k in shape if k != 1] for shape in (values.shape, self._given_shape)]
        if values.size != 1 and axes[0] != axes[1]:
            raise ValueError(
                f"f returned shape {values.shape}, but ydata has shape {self._given_shape}; "
                "it must return a value for each point"
            )
        return values.ravel()
