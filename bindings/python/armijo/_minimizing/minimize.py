"""minimize, with SciPy's signature, and the same as a method for SciPy's."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from .._constraints.checkpoints import start_or_resume
from .._constraints.given import listed
from .._constraints.setting import constrain, first_point
from .._inputs.options import SLSQP, TRUST_CONSTR, Options
from .._inputs.scipy_options import Dialect
from .._names import read_point
from .._native.handle import Handle
from .._results.inverse_hessian import hess_inv_for
from .._results.of_constraints import as_trust_constr
from .._results.partial import attach
from .._results.result import OptimizeResult
from .._running.by_name import flat_options
from .._running.listener import Listener
from .._running.problem import Problem
from .._running.run import Run, preparing, split_ranks
from .._running.spares import key_of, spares
from .._running.workers import read_workers
from .._warnings import warn
from .custom_method import call_method, rejoined


def minimize(
    fun: Any,
    x0: ArrayLike | Mapping[str, ArrayLike],
    args: Any = (),
    method: str | Callable[..., Any] | None = None,
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """Minimize a smooth function, as `scipy.optimize.minimize` does.

    An exception from your functions passes through, and so does Ctrl-C. Its attribute
    `armijo_result` holds the result so far.

    Parameters
    ----------
    fun
        `fun(x, *args)` returns one number. It gets a float64 copy of x, which it may keep.
        Outside its domain it may return NaN or infinity. A masked value counts as NaN, and a
        complex one must have no imaginary part. It may be a ctypes, cffi or Numba function.
        Its attribute `errordef`, if it has one, is the default for that option.
    x0
        The start: a number, an array of any shape, or a dict of those. x has the same form in
        every call, in a callback and in the result. A pandas Series becomes an array, and its
        labels name the parameters.
    args
        Further arguments for `fun` and `jac`.
    method
        Option `method`, by default `"cglike"`. `"CG"`, `"BFGS"`, `"L-BFGS-B"`, `"SLSQP"` and
        `"trust-constr"` also run the default, but read the options as SciPy does. SciPy's other
        methods are errors. With constraints there is one method, and None is read as `"SLSQP"`.
        A function is called as SciPy calls a custom method.
    jac
        Where the gradient comes from:

        - A function `jac(x, *args)`. It returns a list, or an array of NumPy, JAX or PyTorch.
          That may be flat or in the shape of x. If x is a dict, so is the gradient.
        - `True`: `fun` returns `(f, gradient)`.
        - `None` or `"2-point"`: forward differences, which turn central near the end.
        - `"3-point"`: central differences.
        - `"cs"`: complex steps, for an analytic `fun`.
    hess, hessp
        Not used. Giving one is a warning.
    bounds
        A `scipy.optimize.Bounds`, or a `(lower, upper)` pair for each variable. None or NaN
        means no bound. A list of one pair serves every variable. If x is a dict, the bounds
        may be a dict of pairs, whose sides are numbers or arrays.
    constraints
        One of these, or a list of them in any order. The start need not meet them.

        - `{"type": "eq", "fun": c}` for `c(x) = 0`, or `"ineq"` for `c(x) >= 0`. It may have a
          `"jac"`, and `"args"` for both functions.
        - `scipy.optimize.LinearConstraint`, whose dense or sparse matrix is on the flattened x.
        - `scipy.optimize.NonlinearConstraint`. Its `hess`, `finite_diff_rel_step` and
          `keep_feasible` are not used, and the last is a warning.

        A function gets x as `fun` does, and returns a number or an array. Its Jacobian has a row
        for each value, and is an array or a sparse matrix, or a dict if x is one. Finite
        differences stand in for any that is missing. Only the bounds hold at every evaluation.
    tol
        Sets option `gtol`, unless that is given. It also sets `ftol` where SciPy would: under
        `"L-BFGS-B"`, or with bounds and no method. Under `"SLSQP"` it sets `ftol` alone, and under
        `"trust-constr"` `gtol` and `xtol`.
    callback
        Called with x after each iteration. If its only parameter is named
        `intermediate_result`, it gets a result instead. Raising StopIteration ends the run.
        Under `"trust-constr"` it may take `(x, result)`, and returning True ends the run too.
    options
        Any that `show_options` prints.

    Returns
    -------
    OptimizeResult
        The best point found. Check `success`: a limit or a failure is not an exception.

    Raises
    ------
    ValueError
        An argument or an option has a bad value.
    TypeError
        An argument or an option has a bad type.
    OSError
        A file cannot be used.
    MemoryError
        The problem does not fit.
    """
    if method is scipy_method:
        method = None
    elif callable(method):
        others = {"hess": hess, "hessp": hessp, "bounds": bounds, "constraints": constraints}
        theirs: OptimizeResult = call_method(
            method, fun, x0, args, jac, tol, options, callback=callback, **others
        )
        return theirs
    entries = listed(constraints)
    named = options if options is not None and isinstance(options, Mapping) else {}
    dialect = Dialect.of(method, named, bounds, bool(entries))
    rest = tol, method, (hess, hessp), entries
    return solve(dialect, fun, x0, args, jac, bounds, callback, options, *rest)


def solve(
    dialect: Dialect,
    fun: Any,
    x0: ArrayLike | Mapping[str, ArrayLike],
    args: Any,
    jac: Any,
    bounds: Any,
    callback: Callable[..., Any] | None,
    options: Mapping[str, Any] | None,
    tol: float | None = None,
    method: str | None = None,
    unused: tuple[Any, Any] = (None, None),
    constraints: Sequence[Any] = (),
) -> OptimizeResult:
    """Do what minimize does, once it is known how the call is to be read."""
    given, ranks = split_ranks(options)
    with preparing(ranks):
        _warn_of_unused(*unused)
        start, names = read_point(x0, "x0")
        if names is not None and ranks is not None and names.as_dict:
            raise ValueError("a dict as x0 cannot be used with option comm; give an array")
        problem = Problem(fun, jac, args, names)
        if problem.complex_step is not None and ranks is not None:
            raise ValueError("jac='cs' cannot be used with option comm; give a gradient")
        state = None
        if dialect.method == TRUST_CONSTR:
            state = functools.partial(as_trust_constr, has_bounds=bounds is not None)
        listener = None if callback is None else Listener(callback, state)
        chosen = Options(dialect.translate(flat_options(given, names), jac, tol))
        chosen.add_errordef_of(fun)
        if method is not None:
            chosen.add("method", method, "the argument method")
        if constraints and dialect.method is not None:
            chosen.pop("method", None)  # SciPy's names say only how to read the call
        elif dialect.method in (SLSQP, TRUST_CONSTR):
            chosen.pop("ctol", None)  # a program's list may happen to be empty
        if problem.differences is not None and chosen.get("differences") is None:
            chosen.add("differences", problem.differences)
        if listener is not None:
            chosen["ask_iterations"] = True
        workers = read_workers(chosen.pop("workers", None))
        if workers is not None and ranks is not None:
            raise ValueError("option workers cannot be used with option comm")
        constrained = constraints or (dialect.method in (SLSQP, TRUST_CONSTR) and ranks is None)
        plain = bounds is None and ranks is None and not (constrained or problem.is_compiled)
        key = key_of(start.shape, None, chosen) if plain else None
        run = (spare := spares.take(key)) or Run(Handle(start.size), start.shape, ranks)
        run.handle.names = names
        if spare is None:
            run.configure(chosen, bounds)
        if constrained:
            constrain(run, constraints, first_point(run, start, chosen), names)
    start_or_resume(run, start, chosen)
    del start, chosen  # they may be large copies

    try:
        problem.solve(run, listener, workers)
        run.display()
        result = run.result()
        if result["status_name"] == "rank_failed":
            raise RuntimeError(result["message"])
    except BaseException as error:
        run.abort(error)
        attach(error, run.result, "the best point so far is")
        raise
    if result["status_name"] == "bad_checkpoint":  # its f is not this objective's
        raise ValueError(result["message"])
    if listener is not None:
        listener.explain(result)
    if problem.complex_step is not None:
        result["nfev"] += problem.complex_step.evaluations
    if ranks is not None:
        return result
    if not constraints:
        result["hess_inv"] = hess_inv_for(dialect, run.handle, run.size)
    spares.keep(key, run)
    return result if state is None else state(result)


def scipy_method(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    tol: float | None = None,
    **options: Any,
) -> OptimizeResult:
    """Use as `scipy.optimize.minimize(..., method=armijo.scipy_method)`.

    It ignores `hess` and `hessp` without a warning, since packages pass them to any
    method that they do not know, and likewise any keyword that is None.
    """
    fun, jac = rejoined(fun, jac)
    options = {name: value for name, value in options.items() if value is not None}
    return minimize(
        fun, x0, args, None, jac, None, None, bounds, constraints, tol, callback, options
    )


def _warn_of_unused(hess: Any, hessp: Any) -> None:
    if hasattr(hess, "get_matrix"):  # such as SciPy's BFGS(), which only asks for an estimate
        hess = None
    if hess is not None or hessp is not None:
        warn(
            f"armijo does not use Hessian information ({'hessp' if hess is None else 'hess'}); "
            "an approximate inverse can be given as option preconditioner",
            RuntimeWarning,
        )
