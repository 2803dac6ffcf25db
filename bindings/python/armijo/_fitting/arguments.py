"""Reads the arguments that SciPy's functions for least squares have beside the problem."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._arrays import describe, real_array, scalar
from .._names import has_names, index_of
from .._warnings import warn

USUAL_TOLERANCE = 1e-8
MINPACK_TOLERANCE = 1.49012e-8

_METHODS = ("trf", "dogbox", "lm")
_SCHEMES = ("2-point", "3-point", "cs")
_LOSSES = ("linear", "soft_l1", "huber", "cauchy", "arctan")
_TR_OPTIONS = ("regularize", "damp", "atol", "btol", "conlim", "maxiter", "show", "x0")
_DISP_FOR_VERBOSE = {0: None, 1: math.inf, 2: 1}
_EPSILON = sys.float_info.epsilon


class Overrides(dict[str, Any]):
    """The options of replace_scipy. Unlike those of a call, they win over its arguments."""


@dataclass
class Settings:
    """What those arguments ask for."""

    method: str
    jac: Any = "2-point"
    options: dict[str, tuple[Any, str]] = field(default_factory=dict)
    """Ours, each with the name of the argument that sets it."""
    own_loss: tuple[Callable[..., Any], float] | None = None
    sparsity: Any = None
    callback: Any = None
    tr_solver: str | None = None
    tr_options: Mapping[str, Any] | None = None
    scales_by_jacobian: bool = False
    constraints: Sequence[Any] = ()

    def set(self, option: str, value: Any, argument: str | None = None) -> None:
        """Have an argument set an option, unless it is None."""
        if value is not None:
            self.options[option] = value, argument or option

    def vet_form(self, sparse: bool, operator: bool) -> None:
        """Refuse what SciPy does for a Jacobian of this form."""
        if (sparse or operator) and (self.method == "lm" or self.tr_solver == "exact"):
            choice = "method='lm'" if self.method == "lm" else "tr_solver='exact'"
            raise ValueError(f"{choice} is for a dense Jacobian, and this one is not")
        if operator and self.scales_by_jacobian:
            raise ValueError("x_scale='jac' needs the Jacobian's columns, which an operator hides")
        if sparse or operator or self.tr_solver == "lsmr":
            for name in self.tr_options or ():
                _require_among(name, _TR_OPTIONS, "each key of tr_options", TypeError)


def by_default(method: Any, jac: Any) -> Settings:
    """Return those of a call with no further arguments. SciPy's defaults set no option."""
    _require_among(method, _METHODS, "method")
    return Settings(method, _read_jac(jac))


def of_least_squares(
    method: Any,
    jac: Any,
    *,
    ftol: Any = USUAL_TOLERANCE,
    xtol: Any = USUAL_TOLERANCE,
    gtol: Any = USUAL_TOLERANCE,
    x_scale: Any = None,
    loss: Any = "linear",
    f_scale: Any = 1.0,
    diff_step: Any = None,
    tr_solver: Any = None,
    tr_options: Any = None,
    jac_sparsity: Any = None,
    max_nfev: Any = None,
    verbose: Any = 0,
    callback: Any = None,
    workers: Any = None,
) -> Settings:
    """Read those of least_squares."""
    _require_among(method, _METHODS, "method")
    _require_among(tr_solver, (None, "exact", "lsmr"), "tr_solver")
    if not (tr_options is None or isinstance(tr_options, Mapping)):
        raise TypeError(f"tr_options must be a dictionary, but is {describe(tr_options)}")
    if max_nfev is not None and not scalar(max_nfev, "max_nfev") > 0:
        raise ValueError(f"max_nfev must be positive or None, but is {max_nfev}")
    settings = Settings(method, _read_jac(jac), tr_solver=tr_solver, tr_options=tr_options)
    settings.sparsity = None if callable(jac) else jac_sparsity
    _read_tolerances(settings, {"ftol": ftol, "xtol": xtol, "gtol": gtol})
    _read_scale(settings, x_scale)
    _read_loss(settings, loss, f_scale)
    settings.set("diff_rel_step", _step(diff_step), "diff_step")
    settings.set("max_nfev", max_nfev)
    _read_reports(settings, verbose, callback, workers)
    return settings


def of_leastsq(
    jac: Any,
    *,
    ftol: Any = MINPACK_TOLERANCE,
    xtol: Any = MINPACK_TOLERANCE,
    gtol: Any = 0.0,
    maxfev: Any = 0,
    epsfcn: Any = None,
    factor: Any = 100,
    diag: Any = None,
    verbose: Any = 0,
    callback: Any = None,
    workers: Any = None,
) -> Settings:
    """Read those of leastsq, and the last three as least_squares does."""
    settings = Settings("lm", _read_jac(jac))
    for name, value in ("ftol", ftol), ("xtol", xtol), ("gtol", gtol), ("maxfev", maxfev):
        if type(value) not in (float, int):
            value = scalar(value, name)  # noqa: PLW2901
        if not value >= 0:
            raise TypeError(f"{name} must be at least 0, but is {value}")
    if not factor > 0 or (diag is not None and not np.all(real_array(diag, "diag") > 0)):
        raise TypeError("factor and all of diag must be positive")
    for name, value in ("ftol", ftol), ("xtol", xtol):
        if value >= _EPSILON and value != MINPACK_TOLERANCE:
            settings.set(name, value)
    if maxfev:  # MINPACK counts its differences
        settings.set("max_nfev" if callable(jac) else "maxfun", maxfev, "maxfev")
    if epsfcn is not None and epsfcn > _EPSILON and not callable(jac):
        settings.set("diff_rel_step", math.sqrt(epsfcn), "epsfcn")
    if gtol >= _EPSILON:
        # It bounds the cosine between the residuals and a column, whose square is a share of f.
        settings.set("ftol", max(gtol**2, ftol), "gtol")
    _read_reports(settings, verbose, callback, workers)
    return settings


def _require_among(
    value: Any, choices: tuple[Any, ...], name: str, kind: type[Exception] = ValueError
) -> None:
    if not (isinstance(value, (str, numbers.Real, type(None), np.bool_)) and value in choices):
        raise kind(f"{name} must be one of {', '.join(map(repr, choices))}, but is {value!r}")


def _read_jac(jac: Any) -> Any:
    if not callable(jac):
        _require_among(jac, _SCHEMES, "jac, unless it is a function,")
    return jac


def _read_reports(settings: Settings, verbose: Any, callback: Any, workers: Any) -> None:
    if type(verbose) is not int or verbose:
        _require_among(verbose, tuple(_DISP_FOR_VERBOSE), "verbose")
        settings.set("disp", _DISP_FOR_VERBOSE[verbose], "verbose")
    settings.set("workers", workers)
    settings.callback = callback


def _read_tolerances(settings: Settings, given: dict[str, Any]) -> None:
    """Any that is set replaces the default rule, so SciPy's defaults set none."""
    off = []
    for name, value in given.items():
        if value is USUAL_TOLERANCE:
            continue
        if value is None or scalar(value, name) < _EPSILON:
            off.append(name)
            if value is not None:
                warn(f"{name} = {value} is below the machine epsilon, so it is off", UserWarning)
        elif value != USUAL_TOLERANCE:
            settings.set(name, value)
    if len(off) == len(given) or (off and settings.method == "lm"):
        needs = "method='lm' needs each" if settings.method == "lm" else "a fit needs one"
        raise ValueError(f"{needs} of ftol, xtol and gtol to be at least {_EPSILON:.3g}")


def _read_scale(settings: Settings, x_scale: Any) -> None:
    if x_scale is None or (isinstance(x_scale, str) and x_scale == "jac"):
        settings.scales_by_jacobian = x_scale is not None
        return
    try:
        parts = x_scale.values() if has_names(x_scale) else [x_scale]
        sizes = np.concatenate([real_array(part, "x_scale").ravel() for part in parts])
    except TypeError:
        sizes = np.zeros(1)
    if not np.all((sizes > 0) & (sizes < math.inf)):
        raise ValueError(f"x_scale must be 'jac' or positive numbers, but is {describe(x_scale)}")
    if (sizes != 1).any():  # 1 is SciPy's default, and tells nothing of the units
        settings.set("typical_x", x_scale, "x_scale")


def _read_loss(settings: Settings, loss: Any, f_scale: Any) -> None:
    if not callable(loss):
        _require_among(loss, _LOSSES, "loss, unless it is a function,")
    if loss == "linear":  # an option may still choose another
        settings.set("f_scale", None if f_scale == 1 or not f_scale else abs(f_scale))
        return
    if settings.method == "lm":
        raise ValueError("method='lm' has no robust loss; leave the method out")
    if not 0 < (scale := abs(scalar(f_scale, "f_scale"))) < math.inf:
        raise ValueError(f"f_scale must be finite and not 0, but is {f_scale}")
    if callable(loss):
        settings.own_loss = loss, scale
    else:
        settings.set("loss", loss)
        settings.set("f_scale", None if scale == 1 else scale)


def _step(given: Any) -> Any:
    if given is None or has_names(given) or index_of(given) is not None:
        return given
    step = np.abs(real_array(given, "diff_step"))
    return step if step.all() else None  # 0 asks for the default
