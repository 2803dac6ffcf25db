"""propagate and sandwich."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Array, address_of, describe, real_array
from .._inputs.options import Options
from .._names import Labels, Names, read_point
from .._native.handle import Handle, Views
from .._native.header import DONE, NEED_QUANTITIES
from .._results.correlation import set_covariance
from .._results.fit import Fit, fit_of, loss_of, result_of
from .._results.result import OptimizeResult, is_result
from .._running.run import Run, unknown_request
from .propagate_result import PropagateResult
from .quantities import Quantities

_MISSING = ("None", "nan", "NaT", "<NA>")


def propagate(g: Callable[[Any], Any], fit: Any) -> PropagateResult:
    """Find the errors of a function of the parameters, to first order.

    A parameter that is fixed, or on a bound, counts as exact. A quantity that the data do not
    determine gets NaN. One that they do determine gets its error, even if its parameters have none.
    Beside the fit, NumPy does not warn, and an exception such as OverflowError counts as NaN.

    Parameters
    ----------
    g
        `g(x)` gets the parameters in the form of the fit's x, or for a curve as one array. It
        returns a number, an array of any shape, or a dict of those.
    fit
        A result with a covariance, from `minimize`, `least_squares`, `curve_fit` or `sandwich`.
        Or SciPy's pair `(popt, pcov)`.

    Returns
    -------
    PropagateResult
        `value`, `standard_errors` and `covariance`. Its `message` says why any is NaN or unsure.

    Raises
    ------
    ValueError
        The fit has no covariance, or the number of values changes.
    """
    estimate = _read_fit(fit, "propagate")
    quantities = Quantities(g, "g", estimate.x, estimate.names)
    count = quantities.shape[0]
    run = estimate.run({})
    run.begin("start_propagation", count, address_of(estimate.x), *estimate.addresses())
    handle = _measure(run, quantities, quantities)
    errors, covariance = handle.array(b"value_errors"), handle.array(b"value_covariance")
    assert errors is not None
    ending = {"status_name": "converged", "message": handle.message()}
    quantities.domain.account_for(ending)
    return PropagateResult(
        value=quantities.present(quantities.at_x),
        standard_errors=quantities.present(errors),
        covariance=None if covariance is None else covariance.reshape(count, count),
        degrees_of_freedom=estimate.freedom,
        success=handle.status().success,
        message=ending["message"],
        nfev=int(handle.number(b"evaluations")),
    )


def sandwich(terms: Callable[[Any], Any] | None, fit: Any, groups: ArrayLike | None = None) -> Any:
    """Return a copy of a fit with robust errors, which do not assume that its noise is as modelled.

    They are Huber and White's, known as HC0, and with `groups` Liang and Zeger's. No correction is
    made for few terms or groups, and the message says where they are few.

    Parameters
    ----------
    terms
        `terms(x)` gets the parameters in the form of the fit's x, and returns each observation's
        share of f. For least squares it returns the residuals, as the fit's own function does.
        For the result of `curve_fit` it may be None.
    fit
        A result with a covariance, from `minimize`, `least_squares` or `curve_fit`.
    groups
        A label for each term, such as its subject. Terms with the same one may be correlated.
        A row of several columns is one label.

    Returns
    -------
    OptimizeResult or CurveFit
        Its `covariance`, `standard_errors`, `correlation` and summary are the robust ones, and so
        is what `propagate` or `band` makes of it.

    Raises
    ------
    ValueError
        The terms do not add up to the fit's f, `groups` does not match them, or the fit has no
        covariance.
    """
    result = result_of(fit)
    if not is_result(result):
        raise TypeError(f"sandwich needs the result of a fit, but got {describe(fit)}")
    estimate = _read_fit(result, "sandwich")
    if "reductions" in result:
        raise ValueError("this result holds one rank's share of the residuals; sandwich needs all")
    if terms is None and result is not fit:
        terms = fit._residuals()
    shares = Quantities(terms, "terms", estimate.x, estimate.names)
    f, told, options = result["fun"], shares, {}
    if "cost" in result:
        f, count = result["cost"], np.size(result["fun"])
        options = {"residuals": count}
        if (loss := loss_of(result)) is not None and shares.shape == (count,):
            f, told = f - loss.offset, lambda x: loss.softened(shares(x))  # type: ignore[assignment]
            shares.at_x = loss.softened(shares.at_x)
    run, numbers = estimate.run(options), _numbered(groups, shares.shape[0])
    run.begin(
        "start_sandwich",
        shares.shape[0],
        address_of(estimate.x),
        float(f),
        *estimate.addresses(),
        None if numbers is None else numbers.ctypes.data,
    )
    handle = _measure(run, shares, told)
    robust: OptimizeResult = result.copy()
    axes = set_covariance(robust, run)
    vars(robust)["_fit"] = estimate.fit._replace(
        robust=True, axes=estimate.fit.axes if axes is None else axes
    )
    robust["message"] = f"{result['message']}; {handle.message()}"
    return robust if result is fit else fit._with(robust)


class _Estimate(NamedTuple):
    """What both need of a fit."""

    x: Array
    names: Names | None
    covariance: Array
    fit: Fit
    freedom: float

    def addresses(self) -> tuple[Any, Any]:
        """Return those of the covariance and of its axes."""
        axes = self.fit.axes
        fits = axes is not None and axes.size == self.x.size * (self.x.size + 1)
        return address_of(self.covariance), address_of(axes) if fits else None  # type: ignore[arg-type]

    def run(self, options: Mapping[str, Any]) -> Run:
        """Return one with the fit's options."""
        run = Run(Handle(self.x.size), self.x.shape)
        run.handle.names = self.names
        run.configure(
            Options({**(self.fit.options or {}), "errordef": self.fit.errordef, **options})
        )
        return run


def _read_fit(given: Any, caller: str) -> _Estimate:
    result, freedom = result_of(given), np.inf
    if is_result(result):
        x, covariance = result["x"], result.get("covariance")
        if "cost" in result and fit_of(result).chosen_errordef() is None:
            freedom = result.get("degrees_of_freedom", np.inf)
    elif isinstance(result, tuple) and len(result) >= 2:
        x, covariance = result[:2]
    else:
        raise TypeError(
            f"{caller} needs a function and then the result of one fit, but got {describe(given)}"
        )
    if covariance is None:
        option = "'metric': 'full'" if "rank" in result else "'covariance': True"
        raise ValueError(
            f"the fit has no covariance; repeat it in armijo with options={{{option}}}"
        )
    fit = fit_of(result)
    at, names = read_point(x, "the fit's x")
    matrix = np.ascontiguousarray(real_array(covariance, "the covariance"), float)
    if matrix.shape != (at.size, at.size):
        raise ValueError(f"the covariance has shape {matrix.shape}, but x has {at.size} entries")
    return _Estimate(at, names or Labels.of(fit.labels), matrix, fit, float(freedom))


def _measure(run: Run, quantities: Quantities, at: Callable[[Array], Array]) -> Handle:
    """Take a run to its end. Its first point is the fit's, where the values are known."""
    handle, answers = run.handle, Views(run.handle, quantities.shape)
    tell_and_ask, (pointer, x, out) = handle.lengthy.tell_and_ask, run.ask_arguments
    request, known = handle.brief.ask(pointer, x, out), True
    with np.errstate(all="ignore"):
        while request == NEED_QUANTITIES:
            answers[run.out.value][...] = quantities.at_x if known else at(run.views[run.x.value])
            request, known = tell_and_ask(pointer, ctypes.c_double(), run.out, x, out), False
    if request > DONE:
        raise unknown_request(request)
    handle.check(request or handle.brief.get_status(pointer))
    return handle


def _numbered(groups: Any, count: int) -> NDArray[np.uintp] | None:
    if groups is None:
        return None
    table = np.asarray(groups, object)
    labels = table.ravel().tolist()
    if table.ndim == 2 and len(table) == count:  # a label of several parts, such as firm and year
        labels = list(map(tuple, table.tolist())) if table.shape[1] > 1 else labels
    if len(labels) != count:
        hint = "; leave out the points that the fit did" if len(labels) > count else ""
        raise ValueError(f"there are {count} terms, but groups has {len(labels)} entries{hint}")
    known: dict[Any, int] = {}
    numbers = np.array([known.setdefault(label, len(known)) for label in labels], np.uintp)
    for label in known:
        if not isinstance(label, str) and str(label) in _MISSING:
            raise ValueError(f"groups has the label {label}; give every term a group")
    return numbers
