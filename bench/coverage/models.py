"""The models, and the seeded data sets that are simulated from them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from bench.problemlib.problems import Vector

SIZES = (6, 20, 200)
_SEED = 1
_BAND_FRACTIONS = np.array([0.1, 0.5, 0.9])


class Model(NamedTuple):
    """A curve, and the experiment that measures it with Gaussian noise."""

    name: str
    curve: Callable[..., Vector]
    truth: tuple[float, ...]
    start: tuple[float, ...]
    derived: Callable[[Any], Any]
    """A function of the parameters. Only arithmetic, so that lmfit's uncertain numbers pass."""
    noise: float
    """The standard deviation at x = 0."""
    noise_slope: float = 0
    known_noise: bool = False
    linear: bool = False
    """Whether the curve and the derived quantity are linear in the parameters."""
    span: tuple[float, float] = (0, 10)
    spacing: Callable[[float, float, int], Vector] = np.linspace

    @property
    def band_x(self) -> Vector:
        """Where the band is judged."""
        first, last = self.span
        return first + (last - first) * _BAND_FRACTIONS


class Data(NamedTuple):
    """What a solver is given."""

    x: Vector
    y: Vector
    sigma: Vector | None
    """None if the size of the noise must be estimated."""


def simulate(model: Model, points: int, index: int) -> Data:
    """Return one data set. Each has a seed of its own, so that it can be repeated alone."""
    random = np.random.default_rng([_SEED, zlib.crc32(model.name.encode()), points, index])
    x = model.spacing(*model.span, points)
    sigma = model.noise + model.noise_slope * x
    y = random.normal(model.curve(x, *model.truth), sigma)
    return Data(x, y, sigma if model.known_noise else None)


def _line(x: Vector, a: float, b: float) -> Vector:
    return a + b * x


def _quadratic(x: Vector, a: float, b: float, c: float) -> Vector:
    return a + b * x + c * x**2


def _decay(x: Vector, height: float, rate: float, background: float) -> Vector:
    return height * np.exp(-rate * x) + background


def _michaelis_menten(x: Vector, vmax: float, km: float) -> Vector:
    return vmax * x / (km + x)


def _peak(x: Vector, height: float, centre: float, width: float) -> Vector:
    return height * np.exp(-0.5 * ((x - centre) / width) ** 2)


def _logistic(x: Vector, top: float, middle: float, rate: float) -> Vector:
    return top / (1 + np.exp(-rate * (x - middle)))


def _forecast(p: Any) -> Any:
    return p[0] + 15 * p[1]


def _final_slope(p: Any) -> Any:
    return p[1] + 20 * p[2]


def _half_life(p: Any) -> Any:
    return math.log(2) / p[1]


def _efficiency(p: Any) -> Any:
    return p[0] / p[1]


def _area(p: Any) -> Any:
    return math.sqrt(2 * math.pi) * p[0] * p[2]


def _steepest_slope(p: Any) -> Any:
    return p[0] * p[2] / 4


MODELS = {
    model.name: model
    for model in (
        Model("line", _line, (1, 0.5), (1, 1), _forecast, noise=0.5, linear=True),
        Model(
            "quadratic", _quadratic, (2, -1, 0.15), (1, 1, 1), _final_slope, noise=0.5, linear=True
        ),
        Model(
            "known-sigma",
            _line,
            (1, 0.5),
            (1, 1),
            _forecast,
            noise=0.2,
            noise_slope=0.08,
            known_noise=True,
            linear=True,
        ),
        Model("decay", _decay, (10, 0.5, 1), (8, 0.7, 0.5), _half_life, noise=0.3),
        Model(
            "michaelis-menten",
            _michaelis_menten,
            (10, 2),
            (8, 3),
            _efficiency,
            noise=0.4,
            span=(0.25, 16),
            spacing=np.geomspace,
        ),
        Model("peak", _peak, (10, 5.4, 2), (8, 5, 2.5), _area, noise=0.5),
        Model("logistic", _logistic, (10, 4.6, 0.9), (8, 5, 1.2), _steepest_slope, noise=0.4),
    )
}
