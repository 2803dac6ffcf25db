"""curve_fit_many."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, Shape
from .._fitting.curve_fit import read_settings, read_start
from .._fitting.curve_model import Signature
from .._fitting.start import NO_BOUNDS, Start, feasible_guess
from .._names import Labels, Names
from .columns import NOT_BROADCAST, Jacobian, Model
from .curve_rows import Abscissa, stored
from .curves import Curves, too_few
from .fit_starts import Spread
from .fits import Fits
from .fits_result import ManyCurveFits, read_fields
from .rounds import Problems


def curve_fit_many(
    f: Callable[..., Any],
    xdata: Any,
    ydata: ArrayLike,
    p0: Any = None,
    sigma: ArrayLike | None = None,
    absolute_sigma: bool = False,
    bounds: Any = NO_BOUNDS,
    jac: str | Callable[..., Any] | None = None,
    *,
    nan_policy: str | None = None,
    method: str | None = None,
    disp: bool = False,
    options: Mapping[str, Any] | None = None,
    **kwargs: Any,
) -> ManyCurveFits:
    """Fit one model to many curves, with one call of `f` for many of them.

    NumPy does not warn in your functions. An exception from them passes through, and so does
    Ctrl-C. Its attribute `armijo_result` holds the finished fits.

    Parameters
    ----------
    f
        That of `curve_fit`. Each parameter arrives as a column, with a row for each curve in the
        call, so f must broadcast, as NumPy's functions do. A few more calls check that it does.
    xdata
        As in `curve_fit` if all curves share it. Otherwise it has the shape of ydata, after a
        first axis if it has several coordinates, and arrives cut to the rows of the call.
    ydata
        The points of a curve lie along its last axis, and the curves along any before that.
        It may have any real type or a mask, or be mapped from a file. It is not copied.
    p0
        As in `curve_fit`. For a start of each curve's own, put the parameters along the last axis
        of an array, or give a list or dict in which a parameter has a number for each curve.
    sigma
        Standard deviations that broadcast to ydata, or a covariance matrix that all curves share.
    absolute_sigma
        As in `curve_fit`.
    bounds
        As in `curve_fit`. Each side may have numbers for each curve, as `p0` may.
    jac
        That of `curve_fit`, if it broadcasts. The fastest returns a list with the derivative by
        each parameter, which may be a plain number. Or `"2-point"` or `"3-point"`.
    nan_policy
        `"omit"` leaves a point with NaN or a mask out of its curve's fit, though f still gets it.
        Otherwise such a point fails that fit.
    method
        As in `curve_fit`. A curve with fewer points than free parameters fails, unless this is
        `"trf"` or `"dogbox"`.
    disp
        Show the progress, as that option does.
    options
        As in `least_squares_many`.
    **kwargs
        Those of `curve_fit`, such as `loss` and `maxfev`, but not `callback` or `workers`.

    Returns
    -------
    ManyCurveFits
        It unpacks as `popt, pcov`, and its fields hold what `curve_fit` would give each curve as
        `result`. A fit that fails raises nothing, affects no other, and has NaN in `popt`.

    Raises
    ------
    ValueError
        Something is wrong for all the curves, or f or jac does not broadcast.
    """
    signature = Signature.of(f)
    if nan_policy not in (None, "raise", "omit"):
        raise ValueError(f"nan_policy must be None, 'raise' or 'omit', but is {nan_policy!r}")
    y = stored(ydata, "ydata")
    if not y.ndim or not y.shape[-1]:
        raise ValueError(f"ydata has shape {y.shape}, but needs points along its last axis")
    leading, points, count = y.shape[:-1], y.shape[-1], math.prod(y.shape[:-1])
    like, starts, own = _read_starts(signature, p0, bounds, leading, points)
    by_columns = bool(kwargs.get("col_deriv"))
    for name in {"constraints", "full_output", "check_finite"} & kwargs.keys():
        raise TypeError(f"curve_fit_many has no keyword {name}; call curve_fit for each curve")
    settings = read_settings(method, jac, bool(like.sides or own), kwargs, None)
    settings.set("errordef", 0.5 if absolute_sigma else None, "absolute_sigma")
    settings.set("disp", disp or None)
    fits = Fits(settings, options, like, starts, own)
    size = fits.size
    fixed = np.equal(*fits.bounds()) | np.zeros(size, bool)
    least_points = size - fixed.sum(axis=-1) if method in (None, "lm") else np.int_(1)
    if count and least_points.min() > points:
        raise TypeError(too_few(int(least_points.min()), points))

    def fits_one_curve(x: Any) -> bool:
        try:
            return bool(np.size(f(x, *fits.start_of(0))) == points)
        except NOT_BROADCAST:
            return False

    with np.errstate(all="ignore"):
        abscissa = Abscissa(xdata, y.shape, fits_one_curve)
        curves = Curves(abscissa, y, sigma, nan_policy == "omit")
        model, jacobian = Model(f, abscissa, (points,)), None
        if callable(jac):
            jacobian = Jacobian(jac, abscissa, (points, size))
            jacobian.by_columns = by_columns
        handle = fits.open(count, points, keep_residuals=False)

        def answer(problems: Problems, x: Array, residuals: Array, g: Array | None) -> None:
            weights = curves.write(problems, model(problems, x), residuals)
            if g is not None and jacobian is not None:
                jacobian.write(problems, x, g)
                curves.weigh(g, weights)

        def work() -> None:
            fits.refuse(handle, count, curves.faults(least_points))
            if (first := handle.first_running(count)) is None:
                handle.answer_rounds(lambda *_: None, (size,), (points,))
                return
            for function in filter(None, (model, jacobian)):
                function.settle(first, fits.start_of(first))
            handle.answer_rounds(answer, (size,), (points,))

        def read() -> ManyCurveFits:
            return ManyCurveFits(
                fun=None,
                names=tuple(signature.labels(size)),
                _fixed=fixed.reshape(*leading, size) if fixed.ndim > 1 else fixed,
                **read_fields(handle, leading, size, fits.gtol),
            )

        return handle.conclude(work, read)


def _read_starts(
    signature: Signature, p0: Any, bounds: Any, leading: Shape, points: int
) -> tuple[Start, Array | None, dict[str, Array] | None]:
    """Return what the curves share, and any starts and bounds of their own."""
    given = Spread(leading, Labels(list(signature.named))).own(p0, "p0", math.nan)
    shared = p0 if given is None else np.zeros(given.shape[-1])
    size = read_start(signature, shared, NO_BOUNDS, None, points).x.size
    spread = Spread(leading, Names(dict.fromkeys(signature.labels(size), ())))
    own = spread.own_bounds(bounds, size)
    like = read_start(signature, shared, bounds if own is None else None, None, points)
    like.names = spread.names  # so that options may be dicts
    if given is not None:
        return like, spread.rows(given, size, "p0"), own
    if p0 is None and own is not None:
        sides = {name: side.ravel() for name, side in own.items()}
        return like, feasible_guess(sides, own["lower"].size).reshape(-1, size), own
    return like, None, own
