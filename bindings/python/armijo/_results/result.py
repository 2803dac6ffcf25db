"""What a run returns."""

from __future__ import annotations

import copy
import functools
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._native.library import Status
from .correlation import correlation_of
from .summary import summarize
from .table import MOST_ROWS, Summary

if TYPE_CHECKING:
    from .history import History
    from .inverse_hessian import InverseHessian

# 0 to 3 and 99 are SciPy's. The others are endings that SciPy does not tell apart.
_STATUS_NUMBERS = {
    "iteration_limit": 1,
    "evaluation_limit": 1,
    "time_limit": 1,
    "non_finite_start": 3,
    "non_finite_trials": 3,
    "unbounded": 4,
    "infeasible": 4,  # as in SLSQP and trust-constr, whose numbers a run with constraints has
    "bad_preconditioner": 5,
    "save_failed": 6,
    "stopped": 99,
    "running": -1,
}
_LOST_PRECISION = 2

_OPTION_FOR = {
    "history": "history",
    **dict.fromkeys(("covariance", "standard_errors", "correlation"), "covariance"),
}


def status_number(status: Status) -> int:
    """Return the number that SciPy gives such an ending."""
    return 0 if status.success else _STATUS_NUMBERS.get(status.name, _LOST_PRECISION)


class OptimizeResult(dict[str, Any]):
    """The best accepted point, and how the run ended.

    Read a field by attribute or by key. If the program has imported `scipy.optimize`, the
    result is also an instance of SciPy's class.

    Attributes
    ----------
    x
        The best accepted point, in the form of `x0`.
    fun
        f at x.
    jac
        The gradient at x. Under finite differences it is NaN where equal bounds fix a variable.
    success
        Whether the run met a stopping rule.
    message
        How the run ended. After a failure it names the likely cause.
    status_name
        The ending's name, which is the same in every language.
    status
        The ending's number. 0 to 3 and 99 are SciPy's.

        | `status` | `status_name` |
        |--:|---|
        | 0 | `converged`, `target_reached`, `small_change`, `small_step` |
        | 1 | `iteration_limit`, `evaluation_limit`, `time_limit` |
        | 2 | `no_progress`, `gradient_mismatch` |
        | 3 | `non_finite_start`, `non_finite_trials` |
        | 4 | `unbounded` |
        | 5 | `bad_preconditioner` |
        | 6 | `save_failed` |
        | 99 | `stopped` |
        | -1 | `running`, from a `Solver` |

        With constraints, or under SciPy's two methods for them, the numbers are theirs.

        | `"SLSQP"`, or any other call | `"trust-constr"` | `status_name` |
        |--:|--:|---|
        | 0 | 1 | `converged`, `target_reached`, `small_change` |
        | 0 | 2 | `small_step` |
        | 4 | 4 | `infeasible` |
        | 9 | 0 | `iteration_limit`, `evaluation_limit`, `time_limit` |
        | 99 | 3 | `stopped` |
        | 8 | 0 | Any other failure |
    method
        The method that ran, or `"constrained"`.
    gradient_max
        The gradient's largest entry, among the variables that no bound holds. With constraints,
        it is that of what the multipliers leave.
    predicted_fall
        How far f can still fall. NaN if the run ended without measuring that.
    noise_level
        The least change that f can show. NaN if the run ended without measuring that.
    nit
        The number of iterations.
    nfev
        The number of values of f, including those for finite differences.
    njev
        The number of gradients, given or estimated.
    seconds
        The time of the whole run.
    solver_seconds
        The part of that time spent in the library.
    preconditionings
        With a preconditioner: how often it was applied.
    reductions
        With option `comm`: the number of reductions over the ranks.
    covariance
        With option `covariance`: an n by n matrix, in the order of the flattened x.
    standard_errors
        With option `covariance`: the roots of its diagonal, in the form of x.
    correlation
        With option `covariance`: that matrix over the products of the standard errors.
    hess_inv
        A rough estimate of the inverse Hessian. Do not use it for error bars. A run with
        constraints has none.
    maxcv, constr_violation
        With constraints, as are the fields down to `constr_njev`: the most by which one misses its
        limits.
    constr
        Their values: a list with an array for each entry of the argument `constraints`.
    constr_states
        Such a list of `"inactive"`, `"active"` or `"violated"`; `"unknown"` if the start failed.
    constr_multipliers
        Such a list of how fast the least f rises with each active limit: positive at a lower one,
        and negative at an upper one.
    bound_multipliers
        The same for the bounds, in the form of x.
    v
        `constr_multipliers` with the other sign, as `trust-constr` has them.
    multipliers
        `constr_multipliers` as SLSQP has them, in one array. The equalities come first. Then each
        finite limit of an inequality has an entry, which is never negative. Within one constraint
        the lower limits come before the upper ones, and the inequalities of a constraint that also
        has equalities come last.
    constr_nfev, constr_njev
        Lists that count each one's calls, and its Jacobians given or estimated. A linear one has 0.
    history
        With option `history`: a record of each iteration.
    allvecs
        With option `return_all`: each iterate, in the form of x.
    """

    message: str
    success: bool
    status: int
    status_name: str
    method: str
    fun: float
    x: Any  # an array, or a dict if x0 is one; likewise jac and standard_errors
    jac: Any
    gradient_max: float
    predicted_fall: float
    noise_level: float
    nit: int
    nfev: int
    njev: int
    seconds: float
    solver_seconds: float
    preconditionings: int
    reductions: int
    covariance: Array
    standard_errors: Any
    correlation: Array
    hess_inv: InverseHessian
    maxcv: float
    constr_violation: float
    constr: list[Array]
    constr_states: list[NDArray[np.str_]]
    constr_multipliers: list[Array]
    bound_multipliers: Any
    v: list[Array]
    multipliers: Array
    constr_nfev: list[int]
    constr_njev: list[int]
    history: History
    allvecs: list[Any]

    def summary(self, *, max_rows: int | None = MOST_ROWS) -> Summary:
        """Return a table of each parameter's name, value and error, with the status.

        Print it, or let Jupyter show it. The errors need option `covariance`. A remark such as
        "on its bound" explains a missing one. It shows 60 rows, or all with `max_rows=None`.

        A second table has each constraint's value, limits, state and multiplier. If they do not all
        fit, the violated and the active ones are shown first.
        """
        return summarize(self, max_rows)

    def copy(self) -> OptimizeResult:
        """Return a shallow copy, which remembers the bounds and `errordef` of the fit too."""
        return copy.copy(self)

    def __missing__(self, name: str) -> Any:
        if name == "correlation" and "covariance" in self:  # releases up to 0.3.0 stored none
            return correlation_of(self["covariance"])
        raise KeyError(name)

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            option = _OPTION_FOR.get(name)
            hint = f"; set option {option} to have it" if option else ""
            raise AttributeError(f"the result has no field {name}{hint}") from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __delattr__(self, name: str) -> None:
        getattr(self, name)
        del self[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (dict(self),), vars(self) or None

    def __dir__(self) -> list[str]:
        return [*self, "summary"]

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        indent = "\n" + " " * (width + 2)
        return "\n".join(
            f"{name:>{width}}: " + _show(value).replace("\n", indent)
            for name, value in self.items()
        )

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(repr(self))  # IPython would print a plain dict


def result_type() -> type[OptimizeResult]:
    """Return a class that is SciPy's too, if the program uses SciPy. This never imports it."""
    scipy_type = getattr(sys.modules.get("scipy.optimize"), "OptimizeResult", None)
    return _joined(scipy_type) if isinstance(scipy_type, type) else OptimizeResult


def is_result(value: object) -> bool:
    """Tell a result, ours or SciPy's, from a dict of parameters."""
    return isinstance(value, (OptimizeResult, *result_type().__bases__[1:]))


@functools.cache
def _joined(scipy_type: type) -> type[OptimizeResult]:
    return type(
        "OptimizeResult", (OptimizeResult, scipy_type), {"__module__": OptimizeResult.__module__}
    )


def _restore(fields: dict[str, Any]) -> OptimizeResult:
    return result_type()(fields)


def _show(value: object) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, precision=6, threshold=12, edgeitems=3)
    if isinstance(value, dict):
        return "\n".join(f"{name} = {_show(entry)}" for name, entry in value.items())
    return f"<list of {len(value)}>" if isinstance(value, list) else str(value)
