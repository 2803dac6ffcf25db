"""The data of many curves: their faults, the points that they leave out, and their residuals."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import FLOAT, Array
from .._fitting.curve_data import OMIT, floats, not_finite, read_noise
from .._native.header import MISSING
from .curve_rows import Abscissa, Rows, stored
from .fit_starts import Fault, blocks, broadcasts
from .rounds import Problems

Flags = NDArray[np.bool_]

_BAD_SIGMA = (
    "sigma is 0 or NaN at point {} (counting from 0), but the residuals are divided by it; "
    "give that point an error, or leave it out"
)


class Curves:
    """ydata and sigma, beside their xdata."""

    def __init__(self, x: Abscissa, y: NDArray[Any], sigma: Any, omit: bool) -> None:
        self._x, self._omit = x, omit
        self._count, self._points = math.prod(y.shape[:-1]), y.shape[-1]
        self._y = Rows(y, y.shape[:-1], y.shape[-1:])
        self._shared_gaps = self._read_shared_gaps()
        self._has_gaps = False  # until faults has looked
        self._own_sigma: Rows | None = None
        self._shared_sigma: Array | None = None
        self._weights: Array | None = None
        self._whitening: Array | None = None
        if sigma is not None:
            self._read_sigma(stored(sigma, "sigma"), y.shape)

    def _read_shared_gaps(self) -> Flags | None:
        x = self._x.shared
        gaps: Any = self._x.table_gaps
        if type(x) is np.ndarray:
            bad = np.isinf(x) if self._omit else ~np.isfinite(x)
            if bad.any():
                raise not_finite("xdata", x, bad)
            if not (gaps := np.isnan(x)).any():
                return None
            if math.prod(x.shape[-self._x.point_axes :]) != self._points:
                raise ValueError(
                    f"nan_policy='omit' cannot match xdata, of shape {x.shape}, with the "
                    f"{self._points} points of a curve, which must lie along its last axis"
                )
            gaps = gaps.reshape(-1, self._points).any(axis=0)
        return gaps if self._omit and gaps is not None and len(gaps) == self._points else None

    def _read_sigma(self, sigma: NDArray[Any], shape: tuple[int, ...]) -> None:
        points = self._points
        is_square = points > 1 and sigma.shape == (points, points)
        if is_square and not broadcasts(sigma.shape, shape):
            self._whitening = read_noise(floats(sigma, "sigma"), np.empty(points)).whitening
        elif is_square and _may_be_a_covariance(floats(sigma, "sigma")):
            raise ValueError(
                "sigma has the shape of the curves, but looks like the covariance matrix of their "
                "points; if it is that, give ydata[..., None, :]"
            )
        elif sigma.size == 1 or sigma.shape == (points,):
            shared = floats(sigma, "sigma").ravel()
            if not (self._omit and (np.abs(shared) > 0).any()):  # or a curve may omit that point
                read_noise(shared, np.empty(points))
            with np.errstate(divide="ignore"):
                self._shared_sigma, self._weights = shared, 1 / shared
        elif broadcasts(sigma.shape, shape):
            self._own_sigma = Rows(sigma, shape[:-1], (points,))
        else:
            raise ValueError(
                f"sigma has shape {sigma.shape}, but must broadcast to ydata, of shape {shape}, or "
                f"be the covariance matrix of the {points} points; for one number for each curve, "
                "give sigma[..., None]"
            )

    def faults(self, least_points: Any) -> Iterator[Fault]:
        """Find the curves that cannot be fitted, and learn whether any other has gaps."""
        needed = np.broadcast_to(least_points, self._count)
        for block in blocks(self._count, self._points):
            problems = np.arange(block.start, block.stop)
            y, x = self._y(problems), self._x.own_rows(problems)
            sigma = self._shared_sigma if self._own_sigma is None else self._own_sigma(problems)
            if (
                self._shared_gaps is None
                and np.isfinite(y).all()
                and (x is None or np.isfinite(x).all())
                and (sigma is None or (np.abs(sigma) > 0).all())
                and needed[block].max() <= self._points
            ):
                continue
            for row, why in self._faults_among(y, x, sigma, needed[block]):
                yield block.start + row, why

    def _faults_among(self, y: Any, x: Any, sigma: Any, needed: Any) -> Iterator[Fault]:
        gaps = self._gaps(y, x) if self._omit else np.zeros(y.shape, bool)
        self._has_gaps |= bool(gaps.any())
        tests = []
        for name, values in ("xdata", x), ("ydata", y[:, None]):
            if values is not None:
                fault = f"the data must be finite, but {name} is %s at point {{}} (counting from 0)"
                tests.append((np.isnan(values).any(axis=1), fault % "NaN or masked" + OMIT))
                tests.append((np.isinf(values).any(axis=1), fault % "infinite"))
        if sigma is not None:
            tests.append((~(np.abs(sigma) > 0), _BAD_SIGMA))
        tests = [(bad & ~gaps, why) for bad, why in tests]
        if self._whitening is not None:
            why = "point {} (counting from 0) is missing, and sigma is a matrix; call curve_fit"
            tests.append((gaps, why))
        sound = np.ones(len(y), bool)
        for bad, why in tests:
            rows = np.flatnonzero(bad.any(axis=1) & sound)
            sound[rows] = False
            yield from zip(rows.tolist(), map(why.format, bad[rows].argmax(axis=1).tolist()))
        left = self._points - gaps.sum(axis=1)
        for row in np.flatnonzero(sound & (left < np.maximum(needed, 1))).tolist():
            why = "no data are left: every point has NaN or a mask in xdata or in ydata"
            yield row, too_few(int(needed[row]), int(left[row])) if left[row] else why

    def _gaps(self, y: NDArray[Any], x: NDArray[Any] | None) -> Flags:
        gaps: Flags = np.isnan(y)
        if x is not None:
            gaps |= np.isnan(x).any(axis=1)
        if self._shared_gaps is not None:
            gaps |= self._shared_gaps
        return gaps

    def write(self, problems: Problems, values: NDArray[Any], f: Array) -> Array | None:
        """Write the residuals for the model's values, and return the weights of their points."""
        y, weights = self._y(problems), self._weights
        np.subtract(values, y, out=f, dtype=FLOAT)
        if self._own_sigma is not None:
            weights = np.divide(1, self._own_sigma(problems), dtype=FLOAT)
        if weights is not None:
            f *= weights
        elif self._whitening is not None:
            f[...] = np.matmul(self._whitening, f[..., None])[..., 0]
        if self._has_gaps:
            np.copyto(f, MISSING, where=self._gaps(y, self._x.own_rows(problems)))
        return weights

    def weigh(self, g: Array, weights: Array | None) -> None:
        """Turn the Jacobians of the model into those of the residuals."""
        if weights is not None:  # a factor for each entry is far faster than a short last axis
            entries = g.reshape(len(g), -1)
            entries *= weights if weights.size == 1 else weights.repeat(g.shape[-1], axis=-1)
        elif self._whitening is not None:
            g[...] = np.matmul(self._whitening, g)


def too_few(parameters: int, points: int) -> str:
    """Say that a curve has too few points."""
    return (
        f"f has {parameters} parameters to fit, and there are only {points} data points; "
        "method='trf' gives one of the many fits"
    )


def _may_be_a_covariance(sigma: Array) -> bool:
    """Errors of as many curves as points may be symmetric, but are not largest on the diagonal."""
    below = sigma**2 < np.outer(sigma.diagonal(), sigma.diagonal())
    return bool(np.allclose(sigma, sigma.T, atol=0) and below.sum() == sigma.size - len(sigma))
