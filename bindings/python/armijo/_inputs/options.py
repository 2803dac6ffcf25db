"""Passes options to the library, under its names or SciPy's."""

from __future__ import annotations

import functools
import math
import numbers
import os
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arrays import Shape, address_of, describe, for_each_variable, scalar
from .._names import nearest
from .._native.handle import Handle
from .._native.library import Option, library

SCIPY_NAMES = {
    "eps": "diff_step",
    "finite_diff_rel_step": "diff_rel_step",
    "hess_inv0": "preconditioner",
    "iprint": "disp",
    "maxcor": "memory",
    "maxls": "max_trials",
    "xrtol": "xtol",
}

_OR_EACH = "one number, or n"
_NUMERIC = frozenset((int, float, bool, np.ndarray))  # which need not pass the slow test for a path

SLSQP, TRUST_CONSTR = "slsqp", "trust-constr"

_OTHER_SCIPY_METHODS = (
    "cobyla",
    "cobyqa",
    "dogleg",
    "nelder-mead",
    "newton-cg",
    "powell",
    "tnc",
    "trust-exact",
    "trust-krylov",
    "trust-ncg",
)

PYTHON_OPTIONS = (
    Option("history", "flag", "0 or 1", "0", "Record every iteration in result.history."),
    Option("return_all", "flag", "0 or 1", "0", "Keep every accepted x in result.allvecs."),
    Option(
        "workers",
        "number or function",
        "processes, -1 for all cores, or a function like map",
        "1",
        "Evaluate together the points of finite differences and of the Hessian.",
    ),
    Option(
        "comm",
        "communicator",
        "of mpi4py",
        "none",
        "The ranks over which x is split. In least squares each holds all of x, and its own "
        "residuals or data.",
    ),
)


def show_options() -> None:
    """Print every option, with its range and default.

    Some also go by SciPy's name:

    | SciPy's name | Option |
    |---|---|
    | `eps` | `diff_step` |
    | `finite_diff_rel_step` | `diff_rel_step` |
    | `hess_inv0` | `preconditioner` |
    | `iprint` | `disp` |
    | `maxcor` | `memory` |
    | `maxls` | `max_trials` |
    | `xrtol` | `xtol` |
    """
    scipy_name = {ours: f" SciPy's name: {theirs}." for theirs, ours in SCIPY_NAMES.items()}
    for row in (*library().options.values(), *PYTHON_OPTIONS):
        print(f"{row.name}: {row.type}, {row.range}; default {row.default}")
        text = row.help + scipy_name.get(row.name, "")
        print(textwrap.indent(textwrap.fill(text, 92), "    "))


def normal_spelling(name: str) -> str:
    """Return the name of an option as the tables have it."""
    return name.lower().replace("-", "_")


def known_names() -> set[str]:
    """Return every name that an option can have."""
    return {*library().options, *SCIPY_NAMES, *(row.name for row in PYTHON_OPTIONS)}


@functools.cache
def names_for_residuals_alone() -> frozenset[str]:
    """Return the names of the options that only least squares has."""
    rows = library().options.values()
    return frozenset(
        row.name for row in rows if not row.serves("one function") and not row.serves("constraints")
    )


class Options(dict[str, Any]):
    """Options by the library's names. It remembers how the user spelled them."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._spelling: dict[str, str] = {}
        for name, value in given.items():
            self.add(name, value)

    def add(self, spelling: str, value: Any, source: str | None = None) -> None:
        """Add an option. source names the argument that it came from, if any."""
        if not isinstance(spelling, str):
            raise TypeError(f"the name of an option must be a string, but is {describe(spelling)}")
        name = normal_spelling(spelling)
        if name == "iprint" and value is not None:
            value = _disp_for_iprint(scalar(value, "option iprint"))
            if self.get("disp") is not None:
                return  # as in SciPy, disp wins
        name = SCIPY_NAMES.get(name, name)
        if self.get(name) is not None and self._spelling.get(name) != "iprint":
            if value is None:
                return
            raise ValueError(
                f"{self._spelling[name]} and {source or spelling} both set option {name}; keep one"
            )
        if value is not None or name not in self:
            self[name], self._spelling[name] = value, source or spelling

    def finds_a_checkpoint(self) -> bool:
        """Say whether the run is to resume from a file, which brings the options left out here."""
        path = self.get("checkpoint")
        if path is None or not isinstance(path, (str, bytes, os.PathLike)):
            return False
        return self.get("resume") not in (None, 0, "0") and os.path.exists(path)

    def add_errordef_of(self, objective: Any) -> None:
        """Let an objective's attribute errordef, as iminuit's costs have, be the default."""
        while isinstance(objective, functools.partial) and not hasattr(objective, "errordef"):
            objective = objective.func
        own = getattr(objective, "errordef", None)
        # An attribute that cannot be one means something else, and is no reason to refuse the call.
        usable = own is not None and isinstance(own, numbers.Real) and 0 < float(own) < math.inf
        if usable and self.get("errordef") is None and not self.finds_a_checkpoint():
            self.add("errordef", own)

    def require_live(self) -> None:
        """Refuse what cannot change once a run has begun, before anything is set."""
        table = library().options
        for name in self:
            if name in table and table[name].live == "0":
                raise ValueError(
                    f"option {self._spelling[name]} cannot change once a run has begun; "
                    "only tolerances, limits and reporting can"
                )

    def apply(self, handle: Handle, shape: Shape) -> None:
        """Set them all on a solver."""
        for name, value in self.items():
            try:
                _set(handle, shape, name, value)
            except (TypeError, ValueError) as error:
                spelling = self._spelling.get(name, name)
                if spelling in SCIPY_NAMES:
                    error.args = (f"{spelling} means {name} here, and {error}",)
                raise


def _disp_for_iprint(iprint: float) -> float:
    if iprint < 0:
        return 0
    return math.inf if iprint == 0 else iprint if iprint < 99 else 1


def c_text(text: str | bytes | os.PathLike[Any], name: str) -> bytes:
    """Return text or a path as C takes it."""
    encoded = os.fsencode(text)
    if 0 in encoded:
        raise ValueError(f"{name} holds a NUL character: {text!r}")
    return encoded


def _set(handle: Handle, shape: Shape, name: str, value: Any) -> None:
    row = handle.library.options.get(name)
    key = c_text(name, "the name of an option") if row is None else name.encode()
    if row is None:
        _suggest_python_name(name, handle)
    elif name == "method" and str(value).lower() in _OTHER_SCIPY_METHODS:
        raise ValueError(
            f"armijo does not offer SciPy's method {value}; method must be {row.range}, "
            "or SciPy's SLSQP, trust-constr, CG, BFGS or L-BFGS-B, which all mean the default"
        )
    elif name == "method" and str(value).lower() in (SLSQP, TRUST_CONSTR):
        value = None
    if row is None or value is None:  # the library refuses an unknown name, and suggests another
        status = handle.brief.set_text(handle.pointer, key, None)
    elif type(value) not in _NUMERIC and isinstance(value, (str, bytes, os.PathLike)):
        status = handle.brief.set_text(handle.pointer, key, c_text(value, f"option {name}"))
    elif row.type == "vector" or (row.range.endswith(_OR_EACH) and np.size(value) > 1):
        vector = for_each_variable(value, shape, f"option {name}")
        status = handle.lengthy.set_vector(handle.pointer, key, address_of(vector))
    else:
        status = handle.brief.set_number(handle.pointer, key, _number(row, value))
    handle.check(status)


def _suggest_python_name(name: str, handle: Handle) -> None:
    """Refuse a name whose nearest match is one that the library does not know."""
    ours = [*SCIPY_NAMES, *(row.name for row in PYTHON_OPTIONS)]
    for meant in nearest(name, [*handle.library.options, *ours]):
        if meant in ours:
            raise ValueError(f'unknown option "{name}"; did you mean {meant}?')


def _number(row: Option, value: Any) -> float:
    try:
        number = float(value) if isinstance(value, (int, float, numbers.Real)) else scalar(value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"option {row.name} cannot be {describe(value)}: it must be one {row.type}, {row.range}"
        ) from None
    if row.name in ("maxiter", "maxfun", "max_nfev") and 1 < number < math.inf:
        return math.floor(number)  # SciPy takes a limit such as n / 3
    return number
