"""Minimize a smooth function of many variables.

    result = armijo.minimize(fun, x0, jac=grad)

`minimize` has SciPy's signature, constraints and result. `Solver` leaves the loop to you.
`least_squares` and `curve_fit` fit residuals and curves, as SciPy's do.
`curve_fit_many`, `least_squares_many` and `minimize_many` make many small fits in one call.
`intervals` finds profile-likelihood intervals around a minimum.
`propagate` gives the errors of functions of the parameters, and `sandwich` robust ones.
"""

import importlib as _importlib
import typing as _typing

from . import _pickles
from ._analysis.check import CheckedEntry, GradientCheck, check_gradient
from ._analysis.derived import propagate, sandwich
from ._analysis.hessian import hessian
from ._analysis.intervals import intervals
from ._analysis.intervals_result import IntervalsResult, Profile
from ._analysis.propagate_result import Band, PropagateResult
from ._batch.curve_fit_many import curve_fit_many
from ._batch.fits_result import ManyCurveFits, ManyFits
from ._batch.least_squares_many import least_squares_many
from ._batch.many import minimize_many
from ._batch.many_result import ManyResult
from ._fitting.curve_fit import curve_fit
from ._fitting.curve_result import CurveFit
from ._fitting.least_squares import least_squares
from ._inputs.options import show_options
from ._minimizing.fmin import fmin_bfgs, fmin_cg, fmin_l_bfgs_b
from ._minimizing.minimize import minimize, scipy_method
from ._minimizing.replace_scipy import replace_scipy
from ._minimizing.solver import Solver
from ._native.library import library as _load
from ._results.history import History
from ._results.inverse_hessian import InverseHessian
from ._results.result import OptimizeResult
from ._results.table import Summary

__all__ = [
    "Band",
    "CheckedEntry",
    "CurveFit",
    "GradientCheck",
    "History",
    "IntervalsResult",
    "InverseHessian",
    "ManyCurveFits",
    "ManyFits",
    "ManyResult",
    "OptimizeResult",
    "Profile",
    "PropagateResult",
    "Solver",
    "Summary",
    "check_gradient",
    "curve_fit",
    "curve_fit_many",
    "fmin_bfgs",
    "fmin_cg",
    "fmin_l_bfgs_b",
    "hessian",
    "intervals",
    "least_squares",
    "least_squares_many",
    "minimize",
    "minimize_many",
    "propagate",
    "replace_scipy",
    "sandwich",
    "scipy_method",
    "show_options",
]

__version__: str

_pickles.keep_stored_names()


def __getattr__(name: str) -> _typing.Any:
    # The version is the library's, which importing must not load.
    if name == "__version__":
        return _load().version
    if name == "torch":  # optional, and slow to import
        return _importlib.import_module(".torch", __name__)
    raise AttributeError(f"module 'armijo' has no attribute {name!r}")
