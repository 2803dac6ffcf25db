"""The data of a curve: checked, without the points that are left out, and with their errors."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import FLOAT, Array, all_of, real_array

OMIT = "; nan_policy='omit' leaves such points out"


class Noise(NamedTuple):
    """The argument sigma."""

    whitening: Array
    """What makes the deviations independent and of size 1: a factor for each, or a matrix."""
    errors: Array
    """The standard deviation of each point, or of all."""

    def whiten(self, deviations: NDArray[Any]) -> NDArray[Any]:
        """Apply it to a vector."""
        if self.whitening.ndim == 2:
            return self.whitening.dot(deviations)  # type: ignore[no-any-return]
        return self.whitening * deviations  # type: ignore[no-any-return]


class Data(NamedTuple):
    """x is as the model gets it: an array of float64, or any other object as it was given."""

    x: Any
    y: Array
    noise: Noise | None


def read_data(
    xdata: Any,
    ydata: Any,
    sigma: Any,
    check_finite: Any,
    nan_policy: Any,
    may_be_empty: bool = False,
) -> Data:
    """Read those arguments of curve_fit."""
    if nan_policy not in (None, "raise", "omit"):
        raise ValueError(f"nan_policy must be None, 'raise' or 'omit', but is {nan_policy!r}")
    y = floats(ydata, "ydata").copy()  # the result keeps it
    x = read_xdata(xdata)
    if not (y.size or may_be_empty):
        raise ValueError("ydata is empty")
    sigma = None if sigma is None else floats(sigma, "sigma")
    if check_finite or (check_finite is None and nan_policy is None):
        for name, values in ("xdata", _numbers_in(x)), ("ydata", y):
            if not all_of(np.isfinite(values)):
                raise not_finite(name, values, ~np.isfinite(values))
    elif nan_policy == "raise":
        for name, values in ("xdata", _numbers_in(x)), ("ydata", y):
            if np.isnan(values).any():
                raise not_finite(name, values, np.isnan(values))
    elif nan_policy == "omit":
        x, y, sigma = _without_nan(x, y, sigma)
        if not (y.size or may_be_empty):
            raise ValueError("no data are left: every point has NaN in xdata or in ydata")
    return Data(x, y, None if sigma is None else read_noise(sigma, y))


def read_xdata(xdata: Any) -> Any:
    """Return it as the model gets it."""
    return floats(xdata, "xdata") if isinstance(xdata, (np.ndarray, list, tuple)) else xdata


def floats(values: Any, name: str) -> Array:
    """Return data as float64, with NaN for what is masked or absent."""
    if type(values) is np.ndarray and values.dtype is FLOAT:
        return values
    if hasattr(values, "iloc") and hasattr(values, "isna") and values.isna().to_numpy().any():
        return np.asarray(values.to_numpy(float, na_value=np.nan))  # pandas has its own NA
    kind = getattr(getattr(values, "dtype", None), "kind", "")
    if kind == "c":
        raise TypeError(
            f"{name} is complex, and must be real; give the real and imaginary parts as separate "
            "points, as np.concatenate([z.real, z.imag]) does"
        )
    if kind in ("M", "m"):  # dates count their own unit
        return np.asarray(values, FLOAT)
    return np.asarray(real_array(values, name), FLOAT)


def _numbers_in(x: Any) -> Array:
    """Return those that can be checked. A table may have columns that the model does not read."""
    if isinstance(x, np.ndarray):
        return x
    is_series = hasattr(x, "iloc") and x.ndim == 1 and x.dtype.kind in "fiu"
    return floats(x, "xdata") if is_series else np.zeros(0)


def not_finite(name: str, values: Array, bad: NDArray[np.bool_]) -> ValueError:
    """Return the error that names the first bad entry."""
    first = tuple(np.argwhere(bad)[0])
    place = f"{name}[{', '.join(map(str, first))}]" if first else name
    others = f", and so are {bad.sum() - 1} more" if bad.sum() > 1 else ""
    if np.isnan(values[first]):
        return ValueError(f"the data must be finite, but {place} is NaN or masked{others}{OMIT}")
    return ValueError(f"the data must be finite, but {place} is infinite{others}")


def _without_nan(x: Any, y: Array, sigma: Array | None) -> tuple[Any, Array, Array | None]:
    """The points lie along the last axes of an array, and along the rows of a pandas object."""
    missing, in_pandas = np.isnan(y), hasattr(x, "iloc")
    gaps = x.isna().to_numpy().T if in_pandas else np.isnan(_numbers_in(x))
    if not (missing.any() or gaps.any()):
        return x, y, sigma
    if not y.ndim or gaps.shape[-y.ndim :] != y.shape:
        raise ValueError(
            f"nan_policy='omit' cannot match xdata with the points of ydata, of shape {y.shape}; "
            "xdata must be an array whose shape ends with that, or a table with a row for each"
        )
    keep = ~(missing | gaps.reshape(-1, *y.shape).any(axis=0))
    if sigma is not None and sigma.shape in (y.shape, (y.size,)):
        sigma = sigma.ravel()[keep.ravel()]
    elif sigma is not None and sigma.shape == (y.size, y.size):
        sigma = sigma[np.ix_(keep.ravel(), keep.ravel())]
    elif sigma is not None and sigma.size != 1:
        raise _misshapen(sigma, y)
    return x.iloc[keep] if in_pandas else x[..., keep], y[keep], sigma


def read_noise(sigma: Array, y: Array) -> Noise:
    """Read sigma, for these points."""
    if sigma.size == 1 or sigma.shape in (y.shape, (y.size,)):
        errors = np.abs(sigma).ravel()
        if not all_of(errors > 0):
            at = int((errors > 0).argmin())
            raise ValueError(
                f"sigma is {errors[at]:g} at point {at} (counting from 0), but the residuals are "
                "divided by it; give that point an error, or leave it out"
            )
        return Noise(1 / sigma.ravel(), errors)
    if sigma.shape != (y.size, y.size):
        raise _misshapen(sigma, y)
    if not np.isfinite(sigma).all():
        raise ValueError("sigma is a covariance matrix, but holds NaN or infinity")
    try:
        root = np.linalg.cholesky(sigma)
    except np.linalg.LinAlgError as error:
        raise ValueError("sigma is a covariance matrix, but is not positive definite") from error
    return Noise(np.linalg.inv(root), np.sqrt(sigma.diagonal()))


def _misshapen(sigma: Array, y: Array) -> ValueError:
    return ValueError(
        f"sigma has shape {sigma.shape}, but must be one number, one for each of the {y.size} "
        f"points, or their covariance matrix of shape {y.size, y.size}"
    )
