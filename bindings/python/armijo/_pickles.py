"""Gives whatever can be pickled a name that does not depend on its file.

A pickle names each class and function by its `__module__`. Here that is set to a stored name, which
is made an alias of the module that now has the code. Old and new pickles so name the same things.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from . import _names
from ._analysis import (
    check,
    derived,
    hessian,
    intervals,
    intervals_result,
    objective,
    propagate_result,
)
from ._batch import curve_fit_many, fits_result, least_squares_many, many, many_result, messages
from ._constraints import functions, nonlinear, patterns, shared
from ._fitting import (
    curve_fit,
    curve_model,
    curve_result,
    domain,
    jacobians,
    least_squares,
    residuals,
)
from ._inputs import options, preconditioner
from ._minimizing import custom_method, fmin, minimize, replace_scipy, solver
from ._native import handle
from ._results import fit, history, inverse_hessian, layout, result, scipy_operator, table
from ._running import by_name, compiled, problem, residual_run, run, workers

# Every public name, and all that an object or a function that is handed to the user can hold.
# Never remove or rename an entry or a key, and give no new module the name of a key.
STORED: dict[str, tuple[Callable[..., Any], ...]] = {
    "_by_name": (by_name.OfVector,),
    "_check": (check.CheckedEntry, check.GradientCheck, check.check_gradient),
    "_compiled": (compiled.StopRequestedError,),
    "_constraint_functions": (functions.Functions,),
    "_curve_fit": (curve_fit.curve_fit,),
    "_curve_fit_many": (curve_fit_many.curve_fit_many,),
    "_curve_model": (curve_model._call,),
    "_curve_result": (curve_result.CurveFit,),
    "_custom_method": (custom_method._Halves,),
    "_derived": (derived.propagate, derived.sandwich),
    "_domain": (domain.ComplexValuesError, domain.Domain),
    "_estimate": (inverse_hessian.Estimate,),
    "_fit": (fit.Fit, fit.Given),
    "_fits_result": (fits_result.ManyFits, fits_result.ManyCurveFits),
    "_fmin": (fmin.fmin_bfgs, fmin.fmin_cg, fmin.fmin_l_bfgs_b),
    "_handle": (handle._restore,),
    "_hess_inv_forms": (
        inverse_hessian.InverseHessianArray,
        inverse_hessian.InverseHessianMatrix,
        inverse_hessian.InverseHessianOperator,
        inverse_hessian._Multiple,
        scipy_operator.operator_of,
    ),
    "_hessian": (hessian.hessian,),
    "_history": (history.History,),
    "_intervals": (intervals.intervals, intervals._Default),
    "_intervals_result": (intervals_result.IntervalsResult, intervals_result.Profile),
    "_inverse_hessian": (inverse_hessian.InverseHessian,),
    "_jacobians": (jacobians.JacobianShapeError,),
    "_layout": (layout.Layout,),
    "_least_squares": (least_squares.least_squares, least_squares._Applied),
    "_least_squares_many": (least_squares_many.least_squares_many,),
    "_many": (many.minimize_many,),
    "_many_result": (many_result.ManyResult,),
    "_messages": (messages.MessageList, messages.MessageGrid),
    "_minimize": (minimize.minimize, minimize.scipy_method),
    "_names": (_names.Labels, _names.Names),
    "_nonlinear": (nonlinear.Nonlinear,),
    "_objective": (objective._Excused,),
    "_options": (options.show_options,),
    "_patterns": (patterns.Pattern, patterns._Structure),
    "_preconditioner": (preconditioner._Product,),
    "_problem": (problem._call,),
    "_processes": (workers.WorkerError,),
    "_propagate_result": (propagate_result.Band, propagate_result.PropagateResult),
    "_replace_scipy": (replace_scipy.Replacement, replace_scipy.replace_scipy),
    "_residual_run": (residual_run.ResidualRun,),
    "_residuals": (residuals.Attempt,),
    "_result": (result.OptimizeResult, result._restore),
    "_run": (run.Run,),
    "_shared": (shared.WithConstraints,),
    "_solver": (solver.Solver,),
    "_table": (table.Summary,),
    "_workers": (workers.Evaluation,),
}


def keep_stored_names() -> None:
    """Make each entry of STORED known by its key."""
    for key, members in STORED.items():
        # The real module, in which inspect and typing look for a class's source and annotations.
        home, stored = sys.modules[members[0].__module__], f"armijo.{key}"
        sys.modules[stored] = home
        setattr(sys.modules["armijo"], key, home)  # dill looks there
        for member in members:
            member.__module__ = stored
            setattr(home, member.__name__, member)  # the others may have moved elsewhere
