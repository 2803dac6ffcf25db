"""curve_fit, with SciPy's signature."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, any_of, point
from .._constraints.given import listed
from .._inputs.by_label import in_order
from .._names import has_names, nearest
from .._results.fit import fit_of
from .._results.result import OptimizeResult
from .._running.run import preparing
from .._warnings import warn_of_ignored
from . import jacobians
from .arguments import Overrides, Settings, by_default, of_least_squares, of_leastsq
from .covariance import covariance_of, variance_of
from .curve_data import read_data
from .curve_model import CurveResiduals, Signature, names_of, of_parameters
from .curve_result import CurveFit, with_its_fit
from .leastsq import by_rows, details
from .solve import solve, take_ranks
from .start import NO_BOUNDS, Start, feasible_guess, sides_of

if TYPE_CHECKING:
    from .._running.ranks import Ranks

_OF_LEASTSQ = {"col_deriv", *(of_leastsq.__kwdefaults__ or ())}
_OF_LEAST_SQUARES = {"maxfev", "kwargs", *(of_least_squares.__kwdefaults__ or ())}
_BEYOND_LEASTSQ = _OF_LEAST_SQUARES - _OF_LEASTSQ

# Programs catch and filter SciPy's error and warning by these words.
_NOT_FOUND = "Optimal parameters not found: "
_NO_COVARIANCE = "Covariance of the parameters could not be estimated"


def curve_fit(
    f: Callable[..., Any],
    xdata: Any,
    ydata: ArrayLike,
    p0: ArrayLike | Mapping[str, float] | None = None,
    sigma: ArrayLike | None = None,
    absolute_sigma: bool = False,
    check_finite: bool | None = None,
    bounds: Any = NO_BOUNDS,
    method: str | None = None,
    jac: str | Callable[..., Any] | None = None,
    *,
    full_output: bool = False,
    nan_policy: str | None = None,
    constraints: Any = (),
    options: Mapping[str, Any] | None = None,
    **kwargs: Any,
) -> CurveFit:
    """Fit a model to data, as `scipy.optimize.curve_fit` does.

    Exceptions from the model, and NumPy's warnings, are treated as in `least_squares`.

    Parameters
    ----------
    f
        `f(xdata, a, b, ...)` returns a value for each point. Its signature names the parameters.
    xdata
        An array, list or tuple of any shape reaches f as a float64 array. Anything else, such as
        a pandas object, reaches it as it is.
    ydata
        The measured values, of any shape.
    p0
        The start, in the order of f's signature, or as a dict or Series by name. Without it the
        fit is sought across all units, which tries f at wild parameters.
    sigma
        The standard deviation of all points or of each, or their covariance matrix.
    absolute_sigma
        Whether `sigma` has the true size of the noise. Otherwise the residuals give that size.
    check_finite
        Whether NaN or infinity in the data is an error. By default it is, without `nan_policy`.
    bounds
        As in `least_squares`. The dicts go by the names of f's parameters.
    method
        None, `"lm"`, `"trf"` or `"dogbox"`. It decides only which arguments are refused, and
        the form of `full_output`. None is `"lm"` unless bounds, constraints or a keyword rule
        that out.
    jac
        A function like f for the Jacobian of its values, or a scheme of `least_squares`.
    full_output
        Return `infodict`, `mesg` and `ier` too.
    nan_policy
        `"raise"`, or `"omit"` to leave out the points with NaN or a mask in xdata or ydata.
    constraints
        As in `minimize`. Their functions get the parameters as one array, in the order of `popt`.
        `pcov` then holds the active constraints and bounds fixed, and is infinite for a parameter
        on a bound. Without `p0` the start is SciPy's, and there is no search.
    options
        As in `least_squares`. With `comm`, each rank gives its own data, which may be empty.
    **kwargs
        Those of `least_squares`, such as `loss`, `callback`, `verbose` and `workers`, or of
        SciPy's `leastsq`, such as `maxfev`. `factor` and `diag` steer MINPACK alone, and are
        only checked.

    Returns
    -------
    CurveFit
        The tuple `(popt, pcov)`, with `result`, `summary()`, `intervals()`, `band(x)` and `plot()`.
        In `pcov`, a parameter that the data do not determine has infinite entries, with an
        OptimizeWarning, and one that is fixed has zeros.
        Other bounds do not count there, as in SciPy.

    Raises
    ------
    RuntimeError
        No fit was found. Its attribute `armijo_result` holds the best point.
    ValueError
        The data are empty or not finite, or the shapes do not agree.
    TypeError
        There are fewer points than parameters, under `"lm"`.
    """
    options, ranks = take_ranks(options)
    with preparing(ranks):
        signature = Signature.of(f)
        data = read_data(xdata, ydata, sigma, check_finite, nan_policy, ranks is not None)
        start = read_start(signature, p0, bounds, options, data.y.size)
        entries = listed(constraints)
        settings = read_settings(method, jac, bool(start.sides or entries), kwargs, data.x)
        settings.constraints = entries
        if absolute_sigma:
            settings.set("errordef", 0.5, "absolute_sigma")

    def vet_count(count: int) -> None:
        if settings.method == "lm" and count < start.x.size:
            raise TypeError(
                f"f has {start.x.size} parameters, and there are only {count} data points; "
                "method='trf' gives one of the many fits"
            )

    residuals = CurveResiduals(f, data)
    ending = solve(residuals, start, settings, options, vet_count, ranks)
    if not full_output and (brief := ending.briefly()) is not None:
        return with_its_fit(brief[:2], brief[2], f, data)
    result = ending.result()
    if not result["success"]:
        bad_start = result["status_name"] == "non_finite_start" and settings.method != "lm"
        error = (ValueError if bad_start else RuntimeError)(_NOT_FOUND + result["message"])
        vars(error)["armijo_result"] = result
        raise error from residuals.domain.first
    # Under replace_scipy it is all or nothing, as SciPy documents for this method.
    whole = settings.method == "lm" and isinstance(options, Overrides)
    pcov = _pcov(result, start, whole, ranks)
    outputs: tuple[Any, ...] = result["x"].copy(), pcov
    if full_output and settings.method == "lm":
        outputs += details(result, callable(jac))
    elif full_output:
        info = {"nfev": result["nfev"], "fvec": result["fun"]}
        outputs += info, result["message"], result["status"]
    return with_its_fit(outputs, result, f, data)


def read_start(signature: Signature, p0: Any, bounds: Any, options: Any, count: int) -> Start:
    """Read p0 and the bounds, for a curve of so many points."""
    if p0 is None and not signature.named:
        raise ValueError("f names no parameters after xdata, so their number is unknown; give p0")
    by_name = p0 is not None and has_names(p0)
    x = None if p0 is None or by_name else point(p0, "p0").ravel()
    labels, keys = names_of(signature, len(signature.named) if x is None else x.size)
    reads_dicts = by_name or options or bounds is not NO_BOUNDS or hasattr(p0, "iloc")
    names = keys if reads_dicts else labels
    if by_name:
        x = names.flatten(p0, "p0")
    elif hasattr(p0, "iloc"):
        x = point(in_order(p0, names, "p0", None), "p0").ravel()
    sides = sides_of(bounds, labels.size, names)
    if x is None:
        return Start(feasible_guess(sides, labels.size), "p0", names, labels, sides, count)
    return Start(x, "p0", names, labels, sides)


def read_settings(
    method: Any, jac: Any, bounded: bool, keywords: dict[str, Any], xdata: Any
) -> Settings:
    """Read method, jac and the further keywords."""
    if "args" in keywords:
        raise ValueError("curve_fit takes no args; bind further arguments to f beforehand")
    if method is None:
        method = "lm" if not bounded and _BEYOND_LEASTSQ.isdisjoint(keywords) else "trf"
    known = _OF_LEASTSQ if method == "lm" else _OF_LEAST_SQUARES
    for name in keywords:
        if name not in known:
            near = nearest(
                name, {*known, "absolute_sigma", "sigma", "bounds", "constraints", "options"}, 0.75
            )
            hint = f"; did you mean {near[0]}?" if near else "; armijo's own go in options"
            raise TypeError(f"curve_fit has no keyword {name} under method={method!r}{hint}")
    if keywords.pop("kwargs", None):
        raise TypeError("curve_fit passes no kwargs to f; bind further arguments to it beforehand")
    by_columns = keywords.pop("col_deriv", False)
    if callable(jac):
        jac = by_rows(of_parameters(jac, xdata), by_columns)
    jac = "2-point" if jac is None else jac
    if not keywords:
        return by_default(method, jac)
    if method == "lm":
        return of_leastsq(jac, **keywords)
    if "max_nfev" in keywords and "maxfev" in keywords:
        raise TypeError("maxfev and max_nfev are the same limit here; keep one")
    if "maxfev" in keywords:
        keywords["max_nfev"] = keywords.pop("maxfev")
    return of_least_squares(method, jac, **keywords)


def _pcov(result: OptimizeResult, start: Start, whole: bool, ranks: Ranks | None) -> Array:
    covariance: Array | None = result["covariance"]
    if covariance is None:
        covariance = np.full((start.x.size,) * 2, math.nan)
    elif not any_of(np.isnan(covariance.diagonal())):
        return covariance.copy()
    elif result["active_mask"].any():
        covariance = _past_the_bounds(result, start, ranks)
    if not (unknown := np.isnan(covariance)).any():
        return covariance
    assert start.shown_names is not None
    names = start.shown_names.list_of(np.flatnonzero(unknown.diagonal()).tolist())
    warn_of_ignored(f"{_NO_COVARIANCE} for {names}: {result['message']}")
    return np.where(unknown | whole, math.inf, covariance)


def _past_the_bounds(result: OptimizeResult, start: Start, ranks: Ranks | None) -> Array:
    """SciPy's covariance is that without bounds. The library's holds a parameter on one fixed."""
    lower, upper = start.bounds()
    fixed, held = np.broadcast_to(lower == upper, start.x.shape), result["active_mask"] != 0
    covariance: Array = result["covariance"].copy()
    if (held & ~fixed).any() and result["jac"] is not None and "constr" not in result:
        lost = np.isnan(covariance.diagonal()) & ~held
        freedom = result["degrees_of_freedom"] - int((held & ~fixed).sum())
        variance = variance_of(result["cost"], freedom, fit_of(result).chosen_errordef())
        covariance = covariance_of(jacobians.dense(result["jac"]), variance, ~fixed, ranks)[0]
        covariance[lost] = covariance[:, lost] = math.nan
    covariance[fixed] = covariance[:, fixed] = 0
    return covariance
