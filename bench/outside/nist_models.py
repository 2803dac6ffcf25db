"""The models of NIST's regressions, and the changes of parameters that leave each curve alone.

They take real, complex or traced parameters b, and NIST's b1 is b[0].
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from bench.outside.tape import Vector


class Model(NamedTuple):
    """A curve of b and x."""

    curve: Callable[[Any, Any], Any]
    like_terms: tuple[tuple[int, ...], ...] = ()
    """The parameters of each of the terms that can change places."""
    free_signs: tuple[tuple[int, ...], ...] = ()
    """Groups of parameters whose signs can change together."""


def _polynomial(coefficients: Any, x: Vector) -> Any:
    return sum(c * x**power for power, c in enumerate(coefficients))


def _rational(b: Any, x: Vector) -> Any:
    above = len(b) // 2 + 1
    return _polynomial(b[:above], x) / _polynomial([1, *b[above:]], x)


def _cycle(period: Any, cosine: Any, sine: Any, x: Vector) -> Any:
    angle = 2 * np.pi * x / period
    return cosine * np.cos(angle) + sine * np.sin(angle)


def _peak(height: Any, centre: Any, width: Any, x: Vector) -> Any:
    return height * np.exp(-((x - centre) ** 2) / width**2)


def _decay(height: Any, rate: Any, x: Vector) -> Any:
    return height * np.exp(-rate * x)


def _enso(b: Any, x: Vector) -> Any:
    return (
        b[0] + _cycle(12, b[1], b[2], x) + _cycle(b[3], b[4], b[5], x) + _cycle(b[6], b[7], b[8], x)
    )


_CHWIRUT = Model(lambda b, x: np.exp(-b[0] * x) / (b[1] + b[2] * x))
_SATURATION = Model(lambda b, x: b[0] * (1 - np.exp(-b[1] * x)))
_GAUSS = Model(
    lambda b, x: _decay(b[0], b[1], x) + _peak(b[2], b[3], b[4], x) + _peak(b[5], b[6], b[7], x),
    like_terms=((2, 3, 4), (5, 6, 7)),
    free_signs=((4,), (7,)),
)
_LANCZOS = Model(
    lambda b, x: _decay(b[0], b[1], x) + _decay(b[2], b[3], x) + _decay(b[4], b[5], x),
    like_terms=((0, 1), (2, 3), (4, 5)),
)

MODELS = {
    "Bennett5": Model(lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2])),
    "BoxBOD": _SATURATION,
    "Chwirut1": _CHWIRUT,
    "Chwirut2": _CHWIRUT,
    "DanWood": Model(lambda b, x: b[0] * x ** b[1]),
    "ENSO": Model(_enso, like_terms=((3, 4, 5), (6, 7, 8)), free_signs=((3, 5), (6, 8))),
    "Eckerle4": Model(
        lambda b, x: b[0] / b[1] * np.exp(-0.5 * ((x - b[2]) / b[1]) ** 2), free_signs=((0, 1),)
    ),
    "Gauss1": _GAUSS,
    "Gauss2": _GAUSS,
    "Gauss3": _GAUSS,
    "Hahn1": Model(_rational),
    "Kirby2": Model(_rational),
    "Lanczos1": _LANCZOS,
    "Lanczos2": _LANCZOS,
    "Lanczos3": _LANCZOS,
    "MGH09": Model(lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3])),
    "MGH10": Model(lambda b, x: b[0] * np.exp(b[1] / (x + b[2]))),
    "MGH17": Model(
        lambda b, x: b[0] + _decay(b[1], b[3], x) + _decay(b[2], b[4], x),
        like_terms=((1, 3), (2, 4)),
    ),
    "Misra1a": _SATURATION,
    "Misra1b": Model(lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2)),
    "Misra1c": Model(lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5)),
    "Misra1d": Model(lambda b, x: b[0] * b[1] * x / (1 + b[1] * x)),
    "Nelson": Model(lambda b, x: b[0] - b[1] * x[0] * np.exp(-b[2] * x[1])),  # of log y
    "Rat42": Model(lambda b, x: b[0] / (1 + np.exp(b[1] - b[2] * x))),
    "Rat43": Model(lambda b, x: b[0] / (1 + np.exp(b[1] - b[2] * x)) ** (1 / b[3])),
    "Roszman1": Model(lambda b, x: b[0] - b[1] * x - np.arctan(b[2] / (x - b[3])) / np.pi),
    "Thurber": Model(_rational),
}
