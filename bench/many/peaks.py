"""The fits of bench-many: a Gaussian peak on a background, with bounds, on 32 noisy points."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

T = np.linspace(-5, 5, 32)
# Height, centre, width and background. Some backgrounds end on their bound.
LOWER, UPPER = np.array([0, -5, 0.2, 0]), np.array([20, 5, 5, 5.0])
LEAST_TRUE, MOST_TRUE = (1, -2, 0.5, 0), (5, 2, 1.5, 0.5)
NOISE = 0.1


def make(count: int) -> tuple[Array, Array]:
    """Return rough starts, read off the data, and the data. Fewer fits are the first of more."""
    truths, noises = np.random.default_rng(0).spawn(2)
    starts, data = np.empty((count, len(LOWER))), np.empty((count, len(T)))
    # In blocks, so that temporary arrays do not set the process's peak memory.
    for first in range(0, count, 500):
        x, y = starts[first : first + 500], data[first : first + 500]
        y[:] = residuals(truths.uniform(LEAST_TRUE, MOST_TRUE, x.shape), 0)
        y += noises.normal(0, NOISE, y.shape)
        x[:] = np.column_stack([np.ptp(y, axis=1), T[y.argmax(axis=1)], np.ones((len(y), 2))])
        x[:, 3] = y.mean(axis=1) / 2
    return np.clip(starts, LOWER, UPPER, out=starts), data


def residuals(x: Array, y: Array | float) -> Array:
    """Return the model less the data, for rows of x."""
    z = (T - x[:, 1:2]) / x[:, 2:3]
    return x[:, :1] * np.exp(-0.5 * z * z) + x[:, 3:] - y


def _dots(a: Array, b: Array) -> Any:
    return np.einsum("ij,ij->i", a, b)


def values(x: Array, y: Array) -> Any:
    """Return half the sum of squares, for rows of x."""
    r = residuals(x, y)
    return 0.5 * _dots(r, r)


def values_and_gradients(x: Array, y: Array) -> tuple[Array, Array]:
    """Return the values and their gradients, for rows of x."""
    z = (T - x[:, 1:2]) / x[:, 2:3]
    bell = np.exp(-0.5 * z * z)
    r = x[:, :1] * bell + x[:, 3:] - y
    moment, ratio = r * bell * z, x[:, 0] / x[:, 2]
    slopes = _dots(r, bell), ratio * moment.sum(axis=1), ratio * _dots(moment, z), r.sum(axis=1)
    return 0.5 * _dots(r, r), np.column_stack(slopes)


# A loop gets functions that are written for one point, since those for rows would slow it.
def value(x: Array, y: Array) -> Any:
    """Return half the sum of squares, at one point."""
    height, centre, width, background = x.tolist()
    z = (T - centre) / width
    r = height * np.exp(-0.5 * z * z) + background - y
    return 0.5 * (r @ r)


def value_and_gradient(x: Array, y: Array) -> tuple[float, Array]:
    """Return the value and its gradient, at one point."""
    height, centre, width, background = x.tolist()
    z = (T - centre) / width
    bell = np.exp(-0.5 * z * z)
    r = height * bell + background - y
    moment, ratio = bell * z, height / width
    slopes = r @ bell, ratio * (r @ moment), ratio * (r @ (moment * z)), r.sum()
    return 0.5 * (r @ r), np.array(slopes)


def model(t: Array, height: Any, centre: Any, width: Any, background: Any) -> Any:
    """Return the curve, as curve_fit takes it. It serves numbers and columns alike."""
    z = (t - centre) / width
    return height * np.exp(-0.5 * z * z) + background


def derivatives(t: Array, height: Any, centre: Any, width: Any, _background: Any) -> list[Any]:
    """Return those of the curve by each parameter, as curve_fit_many takes them."""
    z = (t - centre) / width
    bell = np.exp(-0.5 * z * z)
    moment = height / width * bell * z
    return [bell, moment, moment * z, 1.0]


def jacobian(t: Array, *parameters: Any) -> Array:
    """Return them as the matrix of one curve."""
    matrix = np.empty((len(t), len(LOWER)))
    matrix[:, 0], matrix[:, 1], matrix[:, 2], matrix[:, 3] = derivatives(t, *parameters)
    return matrix


def residuals_and_jacobians(x: Array, y: Array) -> tuple[Array, Array]:
    """Return the residuals and their Jacobians, for rows of x."""
    height, centre, width, background = x.T[..., None]
    z = (T - centre) / width
    bell = np.exp(-0.5 * z * z)
    peak = height * bell
    moment = peak * z / width
    matrices = np.empty((*y.shape, len(LOWER)))
    matrices[..., 0], matrices[..., 1], matrices[..., 2] = bell, moment, moment * z
    matrices[..., 3] = 1
    return peak + background - y, matrices
