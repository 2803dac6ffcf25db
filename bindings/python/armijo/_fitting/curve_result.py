"""What curve_fit returns."""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .._analysis.derived import propagate
from .._analysis.intervals import intervals
from .._analysis.intervals_result import IntervalsResult
from .._analysis.propagate_result import Band
from .._arrays import Array
from .._results.result import OptimizeResult
from .._results.table import MOST_ROWS, Summary
from .._running.spares import Unread
from .curve_data import Data, Noise, read_xdata
from .curve_model import CurveResiduals, of_parameters
from .curve_plot import abscissa, draw_fit


class CurveFit(tuple[Any, ...]):
    """The tuple that SciPy's `curve_fit` returns, with the fit behind it.

    A pickle holds the data, but not the model, so that any model will do. Give that to
    `armijo.intervals` or `armijo.propagate` in place of the methods that need it.
    """

    _result: OptimizeResult | Unread
    _model: Callable[..., Any] | None
    _data: Data

    def __getstate__(self) -> dict[str, Any]:
        data = self._data
        noise = None if data.noise is None else tuple(data.noise)
        return {"result": self.result, "x": abscissa(data), "y": data.y, "noise": noise}

    def __setstate__(self, state: dict[str, Any]) -> None:
        noise = None if state["noise"] is None else Noise(*state["noise"])
        self.result, self._model = state["result"], None
        self._data = Data(state["x"], state["y"], noise)

    def __copy__(self) -> CurveFit:
        return self._like(tuple(self), self.result)

    def __deepcopy__(self, memo: dict[int, Any]) -> CurveFit:
        return self._like(*copy.deepcopy((tuple(self), self.result), memo))

    def _like(self, outputs: tuple[Any, ...], result: OptimizeResult) -> CurveFit:
        """Unlike a pickle, a copy keeps the model."""
        other = CurveFit(outputs)
        vars(other).update(vars(self), _result=result)
        return other

    @property
    def result(self) -> OptimizeResult:
        """As that of `least_squares`, for the residuals divided by `sigma`."""
        return self._result.result() if isinstance(self._result, Unread) else self._result

    @result.setter
    def result(self, result: OptimizeResult) -> None:
        self._result = result

    @property
    def correlation(self) -> Array | None:
        """That of the parameters, as in `result`."""
        correlation: Array | None = self.result["correlation"]
        return correlation

    def summary(self, *, max_rows: int | None = MOST_ROWS) -> Summary:
        """Return a table of each parameter's name, value and error, with the status."""
        return self.result.summary(max_rows=max_rows)

    def intervals(self, level: float = 0.95, **keywords: Any) -> IntervalsResult:
        """Find the parameters' profile intervals. The keywords are those of `armijo.intervals`."""
        return intervals(self._known_model(), self, level=level, **keywords)

    def band(self, x: Any = None, level: float = 0.95) -> Band:
        """Return the lower and upper ends of the curve's confidence band at x, or at xdata.

        It holds at each x by itself, and is for the curve, without the noise of a new point. The
        ends are NaN where the data do not determine the curve. A parameter on a bound counts as
        fixed, which makes the band too narrow; `intervals(of=...)` lets it leave the bound.
        """
        at = self._data.x if x is None else read_xdata(x if np.iterable(x) else np.asarray(x))
        return propagate(of_parameters(self._known_model(), at), self).band(level)

    def plot(self, axes: Any = None, level: float | None = 0.95) -> Any:
        """Draw the data with their errors, the curve with its band, and below them the residuals.

        It takes a pair of matplotlib axes, new ones by default, and returns them. Where xdata is
        not one number for each point, the points are drawn in their order. `level` is that of the
        band, and None leaves it out.
        """
        band = None
        if level is not None and self._model is not None and self.result["covariance"] is not None:
            band = f"{100 * level:.10g}% band", functools.partial(self.band, level=level)
        return draw_fit(axes, self._data, self._model, self.result["x"], self._deviations(), band)

    def _known_model(self) -> Callable[..., Any]:
        if self._model is None:
            raise ValueError(
                "a pickle does not hold the model; give it to armijo.intervals(f, fit), "
                "or to armijo.propagate(lambda p: f(x, *p), fit)"
            )
        return self._model

    def _residuals(self, model: Any = None) -> CurveResiduals:
        if self._data.x is None:
            raise ValueError("this fit was pickled without its xdata; repeat it from its result")
        residuals = CurveResiduals(self._known_model() if model is None else model, self._data)
        residuals.shape = self.result["fun"].shape
        return residuals

    def _jacobian(self, jac: Any) -> Any:
        return of_parameters(jac, self._data.x) if callable(jac) else jac

    def _with(self, result: OptimizeResult) -> CurveFit:
        """Return a copy with another covariance. Its pcov holds what is on a bound fixed."""
        pcov, held = result["covariance"].copy(), result["active_mask"] != 0
        pcov[np.isnan(pcov)] = np.inf
        pcov[held] = pcov[:, held] = 0
        return self._like((self[0].copy(), pcov, *self[2:]), result)

    def _deviations(self) -> Array:
        """Return the data less the model."""
        residuals, noise = -self.result["fun"], self._data.noise
        if noise is None:
            return np.asarray(residuals)
        if noise.whitening.ndim == 2:
            return np.asarray(np.linalg.solve(noise.whitening, residuals))
        with np.errstate(invalid="ignore"):  # a point may have no weight
            return np.asarray(residuals / noise.whitening)


def with_its_fit(
    outputs: tuple[Any, ...], result: OptimizeResult | Unread, model: Callable[..., Any], data: Data
) -> CurveFit:
    """Return SciPy's outputs as a CurveFit."""
    fit = CurveFit(outputs)
    x = data.x.copy() if type(data.x) is np.ndarray else data.x  # the caller may refill it
    fit._result, fit._model, fit._data = result, model, Data(x, data.y, data.noise)
    return fit
