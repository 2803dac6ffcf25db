"""intervals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, scalar
from .._constraints.given import listed
from .._constraints.setting import constrain
from .._fitting.arguments import of_least_squares
from .._fitting.least_squares import of_x
from .._fitting.residuals import Residuals
from .._fitting.start import Start
from .._inputs.bounds import lower_and_upper, read_sides
from .._inputs.options import Options
from .._names import Labels, Names, read_point
from .._native.handle import Handle
from .._results.fit import fit_of, loss_of, result_of
from .._results.partial import attach
from .._results.result import is_result
from .._running.run import Run
from .._running.workers import Workers, read_workers
from .._warnings import warn
from .intervals_result import IntervalsResult
from .objective import OneFunction, SumOfSquares
from .quantities import Quantities
from .search import Search


class _Default(float):
    """A number that can be told from the same one given by the caller."""


_USUAL_ERRORDEF = _Default(0.5)


def intervals(
    fun: Any,
    x: ArrayLike | Mapping[str, Any] | IntervalsResult,
    args: Any = (),
    jac: Any = None,
    bounds: Any = None,
    *,
    level: float = 0.95,
    errordef: float | None = _USUAL_ERRORDEF,
    parameters: int | str | Iterable[int | str] | None = None,
    workers: Workers | None = None,
    constraints: Any = None,
    of: Callable[[Any], Any] | None = None,
) -> IntervalsResult:
    """Find profile-likelihood intervals, as Minuit's MINOS does.

    Each end is where the minimum of f over the other parameters has risen by the
    amount that `level` and `errordef` ask for.

    Away from x, NumPy does not warn, and an exception such as OverflowError counts as NaN. Any
    other from your functions passes through, and so does Ctrl-C. Its attribute `armijo_result`
    holds the ends found so far.

    Parameters
    ----------
    fun, args, jac
        As for the call that made the fit: `minimize`, `least_squares`, or `curve_fit` without
        `args`. A result does not bring them.
    x
        A minimum: an array, a dict, or the result of one of those or of `intervals`. A result
        brings its fit's bounds, constraints, loss, `errordef` and steps for finite differences.
        Only with that of least squares does `fun` return residuals.
    bounds
        As for that call. They replace all of the fit's, and `()` means none.
        Some results do not record their bounds, and leaving them out is then a RuntimeWarning.
        Those are results of SciPy, of releases up to 0.2.0, of a checkpoint, and of more than
        10,000 variables.
    level
        The confidence level, between 0 and 1. One standard error is 0.6827.
    errordef
        The rise in f that is one standard error: 0.5 for a negative log-likelihood, 1 for χ².
        By default, or with None, it is the fit's, or else `fun.errordef`, or else 0.5. For least
        squares it is otherwise estimated from the residuals, and the ends follow Student's t.
    parameters
        Names such as `"mu"`, `"w"` or `"w[2]"`, or indices into the flattened x. By default all.
    workers
        As the option of `minimize`.
    constraints
        As for `minimize`. They replace the fit's, and `()` means none. A result that was pickled,
        or is SciPy's, does not bring them, and leaving them out is then an error.
    of
        A function of the parameters, as for `propagate`. The intervals are then those of its
        values, and `parameters` chooses among these.

    Returns
    -------
    IntervalsResult
        The ends, and how each was found. Check `success`: a failed end is not an exception.

    Raises
    ------
    ValueError
        x is no minimum, or the fit had an L1 term.
    """
    given, result = x, result_of(x)
    has_fit = isinstance(result, IntervalsResult) or is_result(result)
    options = _inherit(result, bounds) if has_fit else {}
    if errordef is not None and errordef is not _USUAL_ERRORDEF:
        options["errordef"] = errordef
    at, names = read_point(result.x if has_fit else x, "x")
    if names is None and at.shape == (len(labels := fit_of(result).labels or ()),):
        names = Labels.of(list(labels))
    objective = _objective(fun, jac, args, given, at, names, options)
    entries = _constraints_of(result, constraints) if has_fit else listed(constraints)

    chosen = Options(options)
    if bounds is not None:
        for name, side in _sides(bounds, objective.count > 0, at, names).items():
            chosen.add(name, side, "bounds")
    sides = {name: chosen[name] for name in ("lower", "upper") if chosen.get(name) is not None}
    objective.prepare(at, chosen, Start(at, "x", names, names, sides))
    settings = Run(Handle(at.size), at.shape)
    settings.handle.names = names
    settings.configure(chosen)
    if entries:
        constrain(settings, entries, at, names, dense=True)
    if objective.count:
        settings.given.own_loss = fit_of(result).given.own_loss
    quantities = None if of is None else Quantities(of, "of", at, names)
    search = Search(settings, objective.count, quantities, parameters)
    # Whoever hands over our own converged fit as it was cannot do better, however loose it was.
    as_fitted = bounds is None and constraints is None and _is_our_success(result)
    fitted_f = result.get("cost", result["fun"]) if as_fitted else None
    return _find(search, objective, at, scalar(level, "level"), read_workers(workers), fitted_f)


def _find(
    search: Search,
    objective: OneFunction | SumOfSquares,
    x: Array,
    level: float,
    workers: Workers | None,
    fitted_f: float | None,
) -> IntervalsResult:
    search.start(x, level)
    try:
        with np.errstate(all="ignore"):
            objective.answer(search, workers)
            if fitted_f is not None and search.has_only_polished(fitted_f):
                search.start_again(level)
                objective.answer(search, workers)
        search.handle.check(search.handle.brief.get_status(search.handle.pointer))
        return search.found(objective.unseen(), objective.domain)
    except BaseException as error:
        search.abort(error)
        if search.status_name() != "bad_argument":
            attach(error, lambda: search.found(objective.unseen()), "the ends found so far are")
        raise


def _is_our_success(result: Any) -> bool:
    return is_result(result) and "status_name" in result and bool(result["success"])


def _sides(bounds: Any, of_residuals: bool, x: Array, names: Names | None) -> dict[str, Any]:
    if isinstance(bounds, tuple) and not bounds:
        return {}
    return (
        read_sides(bounds, x.size, names)
        if of_residuals
        else lower_and_upper(bounds, x.shape, names)
    )


def _objective(
    fun: Any,
    jac: Any,
    args: Any,
    given: Any,
    x: Array,
    names: Names | None,
    options: dict[str, Any],
) -> OneFunction | SumOfSquares:
    """Tell from the fit what fun is."""
    result = result_of(given)
    if not (fit_of(result).residuals or (is_result(result) and "cost" in result)):
        return OneFunction(fun, jac, args, names)
    if result is not given:
        residuals, slopes = given._residuals(fun), given._jacobian(jac)
    else:
        args = args if isinstance(args, (tuple, list)) else (args,)
        residuals = Residuals(of_x(fun, "fun", args, None, names))
        slopes = of_x(jac, "jac", args, None, names) if callable(jac) else jac
    count = fit_of(result).residuals or np.size(result["fun"])
    at_x = None if jac is True else residuals.first(x)
    if at_x is None or at_x.size == 1 < count:
        if fit_of(result).residuals and options.get("errordef") is None:
            raise ValueError(
                f"the fit is one of least squares, so fun must return its {count} residuals"
            )
        options.update(loss=None, f_scale=None)
        return OneFunction(fun, jac, args if result is not given else tuple(args), names)
    if at_x.size != count:
        raise ValueError(f"fun returns {at_x.size} residuals, but the fit had {count}")
    settings = of_least_squares("trf", "2-point" if slopes is None else slopes)
    settings.jac = slopes if callable(slopes) else settings.jac
    if loss_of(result) is not None:
        settings.own_loss = fit_of(result).given.own_loss
    return SumOfSquares(residuals, settings, x, at_x)


def _constraints_of(result: Any, given: Any) -> list[Any]:
    if given is not None or not _had_constraints(result):
        return listed(given)
    if not (kept := fit_of(result).given.constraints):
        raise ValueError(
            "the fit had constraints, which this result does not hold; pass them as constraints"
        )
    return list(kept)


def _had_constraints(result: Any) -> bool:
    if (layout := fit_of(result).layout) is not None:
        return len(layout.lower) > 0
    return is_result(result) and any(
        len(result.get(name, ())) for name in ("multipliers", "constr")
    )  # SciPy's


def _inherit(result: Any, bounds: Any) -> dict[str, Any]:
    """Return the options under which a result was fitted, but for bounds that the caller gives."""
    if hasattr(result, "reductions"):
        part = "share of the residuals" if "cost" in result else "slice of x"
        raise ValueError(f"this result holds one rank's {part}; intervals need the whole")
    fit = fit_of(result)
    if fit.options is None and bounds is None:
        warn(
            "this result does not record the bounds of its fit, so the intervals assume none; "
            "pass them as bounds, or bounds=() if there were none",
            RuntimeWarning,
        )
    if fit.robust:
        warn(
            "profile intervals come from f, and do not use the robust errors of sandwich; "
            "for intervals from those, call propagate and its band",
            RuntimeWarning,
        )
    options = dict(fit.options or {})
    if bounds is not None:
        options.update(lower=None, upper=None)
    if not np.any(options.get("l1", 0)):
        options.pop("l1", None)  # the library refuses any vector of weights
    return {**options, "errordef": fit.chosen_errordef()}
