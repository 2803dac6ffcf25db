"""Draws profiles."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array

if TYPE_CHECKING:
    from .intervals_result import IntervalsResult, Profile

_COLUMNS = 3
_STEPS = 40  # between two points
_TAIL = 8  # in half-widths of the interval
_HEIGHT = 1.7  # in rises, which leaves room for the legend


def axes_for(count: int, given: Any) -> list[Any]:
    """Return so many matplotlib axes: those given, or those of a new figure."""
    if given is not None:
        panels = list(np.ravel(given))
        if len(panels) < count:
            raise ValueError(f"there are {count} profiles to draw, but only {len(panels)} axes")
        return panels[:count]
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("the plot needs matplotlib: pip install matplotlib") from error
    rows, columns = math.ceil(count / _COLUMNS), min(count, _COLUMNS)
    figure = pyplot.figure(figsize=(4 * columns, 3.2 * rows), layout="constrained")
    return [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def draw_profile(
    ax: Any,
    found: IntervalsResult,
    profile: Profile,
    label: str,
    best: float,
    error: float,
    ends: tuple[float, float],
) -> None:
    """Draw one parameter's profile, its parabola if it has one, the level and the ends."""
    values, rises = profile
    ax.set_xlabel(label, parse_math=False, usetex=False)  # a name is text, whatever signs it has
    ax.set_ylabel("rise in f")
    ax.axhline(found.rise, color="C3", linewidth=1, label=f"{100 * found.level:.4g}% level")
    for end in filter(math.isfinite, ends):
        ax.plot([end, end], [0, found.rise], color="C3", linewidth=1, linestyle=":")
    if found.found_lower_minimum:  # the points belong to the given minimum, which is not the lowest
        ax.plot(values, rises, "o-", color="C0", markersize=4, label="profile")
        ax.axvline(best, color="C2", label="lower minimum")
        return
    ax.plot(*_curve(values, rises, best), color="C0", label="profile")
    ax.plot(values, rises, "o", color="C0", markersize=4)
    half_width = error * math.sqrt(found.rise / found.errordef)
    if half_width > 0:
        grid = best + half_width * np.linspace(-1.15, 1.15, 101)
        parabola = found.errordef * ((grid - best) / error) ** 2
        ax.plot(grid, parabola, color="0.5", linestyle="--", zorder=1, label="parabola")
    ax.set_ylim(-0.05 * found.rise, _HEIGHT * found.rise)
    _leave_out_the_far_tail(ax, best, half_width, ends)


def _leave_out_the_far_tail(
    ax: Any, best: float, half_width: float, ends: tuple[float, float]
) -> None:
    """An unlimited side is followed so far that the minimum would shrink to a line."""
    reaches = [r for r in (half_width, best - ends[0], ends[1] - best) if 0 < r < math.inf]
    if reaches and any(map(math.isinf, ends)):
        reach, drawn = max(reaches), ax.dataLim
        left, right = max(drawn.x0, best - _TAIL * reach), min(drawn.x1, best + _TAIL * reach)
        ax.set_xlim(left - 0.1 * reach, right + 0.1 * reach)


def _curve(values: Array, rises: Array, best: float) -> tuple[Array, Array]:
    """Join the points through the signed root of the rise, which for a parabola is straight."""
    if len(values) < 2:
        return values, rises
    if best in (values[0], values[-1]):  # from a bound f rises by its slope, not as a square
        return _monotone_cubic(values, rises)
    grid, roots = _monotone_cubic(values, np.sign(values - best) * np.sqrt(np.maximum(rises, 0)))
    return grid, roots**2


def _monotone_cubic(x: Array, y: Array) -> tuple[Array, Array]:
    """Interpolate smoothly, and without the overshoot that would show a dip where none is known."""
    widths = np.diff(x)
    chords = np.diff(y) / widths
    slopes = np.concatenate([chords[:1], np.zeros(len(x) - 2), chords[-1:]])
    for k in range(1, len(x) - 1):
        before, after = chords[k - 1], chords[k]
        if np.sign(before) * np.sign(after) > 0:
            share = widths[k] / (widths[k - 1] + widths[k])
            slope = share * before + (1 - share) * after
            slopes[k] = math.copysign(min(abs(slope), 3 * abs(before), 3 * abs(after)), slope)
    t = np.linspace(0, 1, _STEPS)[:, None]
    bulge = (slopes[:-1] - chords) * (1 - t) - (slopes[1:] - chords) * t
    curve = y[:-1] + widths * t * (chords + (1 - t) * bulge)
    return (x[:-1] + widths * t).T.ravel(), curve.T.ravel()
