"""SciPy's leastsq, for replace_scipy, and the outputs of MINPACK that curve_fit has too."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._arrays import FLOAT, Array, point
from .._inputs.options import Options
from .._results.fit import fit_of
from .._results.result import OptimizeResult
from .._results.summary import TURNING
from .._warnings import warn
from .arguments import MINPACK_TOLERANCE, of_leastsq
from .covariance import covariance_of
from .least_squares import of_x
from .residuals import Residuals
from .solve import solve
from .start import Start

# MINPACK's number for each status of least_squares. Its 4 would say that a parameter has no effect.
_INFO = {1: 1, 2: 1, 3: 2, 0: 5, None: 0}
_NO_FURTHER_FALL = 6


def leastsq(
    func: Callable[..., Any],
    x0: Any,
    args: Any = (),
    Dfun: Callable[..., Any] | None = None,
    full_output: bool = False,
    col_deriv: bool = False,
    ftol: float = MINPACK_TOLERANCE,
    xtol: float = MINPACK_TOLERANCE,
    gtol: float = 0.0,
    maxfev: int = 0,
    epsfcn: float | None = None,
    factor: float = 100,
    diag: Any = None,
    *,
    options: Mapping[str, Any],
) -> tuple[Any, ...]:
    """Take and return what SciPy's does."""
    x, args = point(x0, "x0").ravel(), args if isinstance(args, tuple) else (args,)
    jac = "2-point" if Dfun is None else by_rows(of_x(Dfun, "Dfun", args, None, None), col_deriv)
    limits = {"ftol": ftol, "xtol": xtol, "gtol": gtol, "maxfev": maxfev}
    settings = of_leastsq(jac, **limits, epsfcn=epsfcn, factor=factor, diag=diag)
    if Options(options).get("errordef") is None:
        settings.set("errordef", 0.5)  # cov_x is not scaled by the noise

    if full_output and not x.size:  # as when lmfit holds every parameter fixed
        return _without_variables(Residuals(of_x(func, "func", args, None, None)).first(x))

    def vet_count(count: int) -> None:
        if count < x.size:
            raise TypeError(
                f"leastsq needs a residual for each of the {x.size} variables, and there are "
                f"{count}; least_squares takes fewer"
            )

    residuals = Residuals(of_x(func, "func", args, None, None))
    result = solve(residuals, Start(x, "x0", None, None, {}), settings, options, vet_count).result()
    if full_output:
        return result["x"], _cov_x(result), *details(result, Dfun is not None)
    if not result["success"]:
        warn(result["message"], RuntimeWarning)
    return result["x"], _INFO.get(result["status"], _NO_FURTHER_FALL)


def _cov_x(result: OptimizeResult) -> Array | None:
    """None would cost the caller every error, so a parameter without one gets an infinite one."""
    if (covariance := result["covariance"]) is None:
        return None
    unknown = np.isnan(covariance.diagonal())
    # Packages map a bound to such a point. As in the pcov of curve_fit, bounds do not count.
    mentions = fit_of(result).mentions or ()
    if turning := [i for some, text in mentions if TURNING in text.partition(";")[0] for i in some]:
        unknown[turning] = False
        if result["jac"] is not None:
            covariance = covariance_of(result["jac"], 2 * fit_of(result).errordef)[0]
        unknown |= np.isnan(covariance.diagonal())
    if unknown.all():
        return None
    known: Array = np.where(unknown | unknown[:, None], 0, covariance)
    known[unknown, unknown] = math.inf
    return known


def _without_variables(residuals: Array) -> tuple[Any, ...]:
    nothing = OptimizeResult(x=np.zeros(0), fun=residuals, jac=None, evaluations=1, status=None)
    nothing["message"] = "x0 is empty, so there is nothing to fit"
    return nothing["x"], None, *details(nothing, has_jacobian=False)


def by_rows(jac: Callable[..., Any], by_columns: Any) -> Callable[..., Any]:
    """Return a Jacobian with a row for each residual, whatever col_deriv says."""
    return functools.partial(_transposed, jac) if by_columns else jac


def _transposed(jac: Callable[..., Any], *arguments: Any) -> Any:
    return np.transpose(jac(*arguments))


def details(result: OptimizeResult, has_jacobian: bool) -> tuple[dict[str, Any], str, int]:
    """Return infodict, mesg and ier. The factors of the Jacobian keep its columns in order."""
    counts = {"nfev": result["evaluations"]} | ({"njev": result["njev"]} if has_jacobian else {})
    factors = {} if "reductions" in result else _factors(result)  # one rank's rows do not give them
    info = {"fvec": result["fun"], **counts, **factors}
    return info, result["message"], _INFO.get(result["status"], _NO_FURTHER_FALL)


def _factors(result: OptimizeResult) -> dict[str, Any]:
    residuals, size = result["fun"], len(result["x"])
    factors: Array = np.full((size, residuals.size), math.nan)
    projected = np.full(size, math.nan)
    if result["jac"] is not None and np.isfinite(result["jac"]).all() and residuals.size >= size:
        q, r = np.linalg.qr(result["jac"])
        factors = np.zeros(factors.shape, FLOAT)
        factors[:, :size], projected = r.T, q.T @ residuals
    return {"fjac": factors, "ipvt": np.arange(size, dtype=np.intc), "qtf": projected}
