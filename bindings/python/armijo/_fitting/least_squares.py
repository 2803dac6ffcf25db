"""least_squares, with SciPy's signature."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, describe
from .._constraints.given import listed
from .._names import Names, has_names, read_point
from .._results.result import OptimizeResult
from .._running.loop import Function
from .._running.run import preparing
from .._running.workers import Workers
from .arguments import USUAL_TOLERANCE, of_least_squares
from .residuals import Residuals
from .solve import solve, take_ranks
from .start import NO_BOUNDS, Start, sides_of


def least_squares(
    fun: Callable[..., Any],
    x0: ArrayLike | Mapping[str, ArrayLike],
    jac: str | Callable[..., Any] = "2-point",
    bounds: Any = NO_BOUNDS,
    method: str = "trf",
    ftol: float | None = USUAL_TOLERANCE,
    xtol: float | None = USUAL_TOLERANCE,
    gtol: float | None = USUAL_TOLERANCE,
    x_scale: Any = None,
    loss: str | Callable[..., Any] = "linear",
    f_scale: float = 1.0,
    diff_step: Any = None,
    tr_solver: str | None = None,
    tr_options: Mapping[str, Any] | None = None,
    jac_sparsity: Any = None,
    max_nfev: int | None = None,
    verbose: int = 0,
    args: Any = (),
    kwargs: Mapping[str, Any] | None = None,
    callback: Callable[..., Any] | None = None,
    workers: Workers | None = None,
    *,
    constraints: Any = (),
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimize half a sum of squares, as `scipy.optimize.least_squares` does.

    At a trial point, NumPy does not warn, and an exception such as OverflowError counts as NaN.
    Any other from your functions passes through, and so does Ctrl-C. Its attribute
    `armijo_result` holds the result so far.

    Parameters
    ----------
    fun
        `fun(x, *args, **kwargs)` returns the m residuals, which may be fewer than the variables.
        It gets a float64 copy of x. Outside its domain it may return NaN or infinity.
    x0
        The start: a number, a vector, or a dict of numbers and arrays, as in `minimize`. From all
        ones, a fit that does not convince is sought across all units.
    jac
        `"2-point"`, `"3-point"`, `"cs"`, or a function like `fun` for the m by n Jacobian. That
        returns an array, a sparse matrix or a `LinearOperator`. If x is a dict, it may return a
        dict with m rows for each name.
    bounds
        `(lower, upper)`, each a number or n of them, or a `scipy.optimize.Bounds`. Equal bounds
        fix a variable. If x is a dict, each side may be one, or all may be a dict of pairs.
    method, tr_solver, tr_options
        These choose among SciPy's algorithms, and here there is one. What SciPy refuses is
        refused, such as bounds with `"lm"`. They have no other effect.
    ftol, xtol, gtol
        Each that differs from 1e-8 sets the option of its name, in place of the default rule,
        which goes on until noise hides what is left. None sets nothing.
    x_scale
        Sets option `typical_x`, unless it is 1 or `"jac"`: the solver finds the units itself.
    loss, f_scale
        `"linear"`, `"soft_l1"`, `"huber"`, `"cauchy"` or `"arctan"`, and the residual at which
        outliers begin. Or a function of the m squares that returns the loss and its two
        derivatives as three rows. It must be least at 0.
    diff_step
        Sets option `diff_rel_step`.
    jac_sparsity
        Where the Jacobian may be other than 0. Columns that share no row are measured in one call.
    max_nfev
        The most evaluations, without finite differences. By default there is no limit.
    verbose
        1 prints a closing report, and 2 each iteration as well.
    args, kwargs
        Further arguments for `fun` and `jac`.
    callback
        As in `minimize`.
    workers
        As the option of `minimize`, for finite differences.
    constraints
        As in `minimize`. Their functions get x as `fun` does, but not `args` or `kwargs`. The result
        has the fields that they add there, and its errors hold the active ones fixed. The fit is
        one descent, from any start.
    options
        Any that applies to residuals. `errordef=0.5` says that they are already divided by their
        standard deviations. Otherwise the errors take the noise from their size. With `comm`,
        each rank's `fun` returns its own residuals, and the result's `fun` and `jac` are of those.

    Returns
    -------
    OptimizeResult
        Check `success`: a limit or a failure is not an exception. Some fields differ from
        those of `minimize`:

        | Field | Meaning |
        |---|---|
        | `cost`, `fun` | Half the sum of the squares or of the loss, and the residuals |
        | `jac` | The Jacobian, weighted by any loss. None if it is missing at the end, and `maxfun`, `maxtime` or over 25 million entries forbid measuring it |
        | `grad`, `optimality` | The gradient of `cost`, and its largest entry that no bound holds |
        | `active_mask` | -1 on a lower bound, 1 on an upper one, and otherwise 0 |
        | `nfev`, `evaluations` | The calls of `fun` without finite differences and checks, and all |
        | `covariance`, `standard_errors`, `correlation` | NaN where `message` says why. Under the limited metric, the matrices are None |
        | `rank`, `degrees_of_freedom` | The combinations of x that are determined, and m less that |
        | `status` | 1 for `gtol`, 2 for `ftol` or the default rule, 3 for `xtol`, 0 for a limit, -2 for the callback, -3 for any other failure |

    Raises
    ------
    ValueError
        An argument has a bad value, the residuals are not finite at the start or change in
        number, or the Jacobian has the wrong shape.
    TypeError
        An argument has a bad type, or the residuals are complex.
    """  # noqa: E501
    options, ranks = take_ranks(options)
    with preparing(ranks):
        settings = of_least_squares(
            method,
            jac,
            ftol=ftol,
            xtol=xtol,
            gtol=gtol,
            x_scale=x_scale,
            loss=loss,
            f_scale=f_scale,
            diff_step=diff_step,
            tr_solver=tr_solver,
            tr_options=tr_options,
            jac_sparsity=jac_sparsity,
            max_nfev=max_nfev,
            verbose=verbose,
            callback=callback,
            workers=workers,
        )
        settings.constraints = listed(constraints)
        x, names = _read_start(x0)
        start = Start(x, "x0", names, names, sides_of(bounds, x.size, names))
        if callable(jac):
            settings.jac = of_x(jac, "jac", args, kwargs, names)
        residuals = Residuals(of_x(fun, "fun", args, kwargs, names))

    def vet_count(count: int) -> None:
        if method == "lm" and count < x.size:
            raise ValueError(
                f"method='lm' needs a residual for each of the {x.size} variables, and there are "
                f"{count}; leave the method out"
            )

    result = solve(residuals, start, settings, options, vet_count, ranks).result()
    if result["status_name"] == "non_finite_start":
        raise ValueError(result["message"])
    return result


def _read_start(x0: Any) -> tuple[Array, Names | None]:
    if not has_names(x0) and not hasattr(x0, "detach") and np.iscomplexobj(x0):
        raise ValueError("x0 is complex; give its real and imaginary parts as separate variables")
    x, names = read_point(x0, "x0")
    if x.ndim > 1:
        raise ValueError(f"x0 has shape {x.shape}, but must be a vector; flatten it, or use a dict")
    return x, names


def of_x(function: Any, what: str, args: Any, kwargs: Any, names: Names | None) -> Function:
    """Return a function of the flat x alone."""
    if not callable(function):
        raise TypeError(f"{what} must be a function, but is {describe(function)}")
    try:
        rest = tuple(args)
    except TypeError:
        raise TypeError(f"args must be a tuple, but is {describe(args)}") from None
    by_name = names if names is not None and names.as_dict else None
    plain: Function = function
    return _Applied(plain, rest, kwargs or {}, by_name) if rest or kwargs or by_name else plain


@dataclass(frozen=True)
class _Applied:
    """Unlike a lambda, it pickles for workers."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: Mapping[str, Any]
    names: Names | None

    def __call__(self, x: Array) -> Any:
        given = x if self.names is None else self.names.split(x)
        return self.function(given, *self.args, **self.kwargs)
