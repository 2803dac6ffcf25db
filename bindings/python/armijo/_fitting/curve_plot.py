"""Draws a fitted curve."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Array
from .curve_data import Data

_GRID_POINTS = 500
_WIDE_RATIO = 100  # of the ends of an axis that may be logarithmic
_MANY_POINTS = 300


def abscissa(data: Data) -> Array | None:
    """Return xdata if that is one number for each point."""
    if getattr(getattr(data.x, "dtype", None), "kind", "") not in ("f", "i", "u"):
        return None
    x = np.asarray(data.x, float)
    return x if x.ndim == 1 and x.size == data.y.size else None


def draw_fit(
    axes: Any,
    data: Data,
    model: Callable[..., Any] | None,
    best: Array,
    deviations: Array,
    band: tuple[str, Callable[[Any], Any]] | None,
) -> Any:
    """Draw on two axes, and return them. band is a label, and what gives the ends for an xdata."""
    above, below = axes = _two_axes(axes)
    given = abscissa(data)
    x = np.arange(deviations.size, dtype=float) if given is None else given
    y = np.broadcast_to(data.y.ravel(), x.shape)
    errors = None if data.noise is None else np.broadcast_to(data.noise.errors, x.shape)
    order = np.argsort(x)
    curve = x[order], (y - deviations)[order]
    if logarithmic := given is not None and _is_spread_by_ratios(x[order]):
        above.set_xscale("log")
        below.set_xscale("log")
    fine = None
    if given is not None and model is not None:
        fine = _between_the_points(model, best, data.x, *curve, logarithmic)
    curve = fine or curve
    style = {"fmt": "o", "color": "C0", "markersize": 4 if x.size < _MANY_POINTS else 1.5}
    above.errorbar(x, y, errors, **style, elinewidth=1, label="data")
    above.plot(*curve, color="C3", zorder=3, label="fit")
    if band is not None:
        ends = band[1](data.x if fine is None else _in_the_form_of(data.x, curve[0]))
        lower, upper = (np.broadcast_to(np.ravel(end), curve[0].shape) for end in ends)
        if fine is None:
            lower, upper = lower[order], upper[order]
        _draw_band(above, curve[0], lower, upper, band[0])
    above.set_ylabel("y")
    above.legend()
    below.axhline(0, color="C3", linewidth=1, zorder=3)
    if errors is None:
        below.errorbar(x, deviations, **style)
    else:
        below.errorbar(x, deviations / errors, 1, **style, elinewidth=1)
    below.set_ylabel("data − fit" if errors is None else "(data − fit) / σ")
    label = "point" if given is None else str(getattr(data.x, "name", None) or "x")
    below.set_xlabel(label, parse_math=False)
    return axes


def _draw_band(ax: Any, x: Array, lower: Array, upper: Array, label: str) -> None:
    """A band that is far wider than the data somewhere must not shrink them to a line."""
    low, high = ax.get_ylim()
    ax.fill_between(x, lower, upper, color="C3", alpha=0.25, linewidth=0, label=label)
    bottom, top = ax.get_ylim()
    ax.set_ylim(max(bottom, low - (high - low) / 2), min(top, high + (high - low) / 2), auto=None)


def _in_the_form_of(form: Any, grid: Array) -> Any:
    return type(form)(grid) if hasattr(form, "iloc") else grid.copy()


def _two_axes(given: Any) -> Any:
    if given is not None:
        if np.size(given) != 2:
            raise ValueError("the plot needs two axes: for the curve, and for the residuals")
        return np.ravel(given)
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("the plot needs matplotlib: pip install matplotlib") from error
    figure = pyplot.figure(layout="constrained")
    return figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": (3, 1)})


def _is_spread_by_ratios(ascending: Array) -> bool:
    least, middle, most = ascending[0], np.median(ascending), ascending[-1]
    return bool(
        0 < _WIDE_RATIO * least <= most and middle**2 < least * most * (most / least) ** 0.4
    )


def _between_the_points(
    model: Callable[..., Any], best: Array, form: Any, x: Array, fitted: Array, logarithmic: bool
) -> tuple[Array, Array] | None:
    """Return the curve on a fine grid, or None for a model that holds only at the data's x."""
    spaced = np.geomspace if logarithmic else np.linspace
    grid = np.union1d(x, spaced(x[0], x[-1], _GRID_POINTS))
    try:
        with np.errstate(all="ignore"):
            values = model(_in_the_form_of(form, grid), *best)
            values = np.broadcast_to(np.asarray(values, float), grid.shape)
    except Exception:  # it may use other arrays of the data's length
        return None
    # One that sums or convolves over its points is another curve on another grid.
    close = np.abs(values[np.searchsorted(grid, x)] - fitted) <= 1e-3 * np.ptp(fitted)
    return (grid, values) if close.all() else None
