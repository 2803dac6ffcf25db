"""Makes one objective of the ways in which fun, jac and args can be given."""

from __future__ import annotations

import functools
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from .._arrays import Array, describe
from .._names import Names
from .by_name import OfVector
from .compiled import Compiled, StopRequestedError, can_stay_in_c, recognise, run_in_c
from .complex_step import ComplexStep
from .loop import Function, answer_requests
from .run import Run
from .workers import Ahead, Evaluation, Workers, team_for

Callback = Callable[[Run], bool]

# Forward differences alone seldom get the gradient small enough to call it converged.
_DIFFERENCES = {"2-point": "adaptive", "3-point": "central"}


def differences_for(jac: Any) -> str | None:
    """Return the option differences that jac asks for, or None if it gives a gradient."""
    if jac is True or callable(jac):
        return None
    if jac is None or (np.isscalar(jac) and not jac):
        return "adaptive"
    if not isinstance(jac, str) or jac == "cs":
        return None
    if jac not in _DIFFERENCES:
        raise ValueError(f"jac={jac!r} is not supported; use '2-point', '3-point' or 'cs'")
    return _DIFFERENCES[jac]


class Problem:
    """The function to minimize, and where its gradient comes from."""

    def __init__(self, fun: Any, jac: Any, args: Any, names: Names | None = None) -> None:
        args = args if isinstance(args, tuple) else (args,)
        self.fused = jac is True or jac is np.True_
        self.fun = function_of_x(fun, "fused" if self.fused else "value", args, "fun", names)
        self.jac: Function | None = None
        self.differences = differences_for(jac)
        self.complex_step: ComplexStep | None = None
        if isinstance(jac, str) and jac == "cs":
            if isinstance(self.fun, Compiled):
                raise TypeError("jac='cs' needs complex x, which a compiled function cannot take")
            self.jac = self.complex_step = ComplexStep(self.fun)
        elif not self.fused and self.differences is None:
            self.jac = function_of_x(jac, "gradient", args, "jac", names)
        self.is_compiled = isinstance(self.fun, Compiled) and (
            self.jac is None or isinstance(self.jac, Compiled)
        )

    def solve(self, run: Run, callback: Callback | None, workers: Workers | None) -> None:
        """Take a run to its end, in C if it can be."""
        if workers is not None and not self._has_work_to_share(run):
            workers = None  # as in SciPy, which then does not need fun to pickle
        if self.is_compiled and workers is None and can_stay_in_c(run):
            run_in_c(run, self.fun, self.jac)  # type: ignore[arg-type]
        else:
            self.answer(run, callback, workers)

    def answer(
        self, run: Run, callback: Callback | None = None, workers: Workers | None = None
    ) -> None:
        """Take a run to its end in Python's loop."""
        try:
            if workers is None:
                answer_requests(run, self.fun, self.jac, self.fused, callback)
            else:
                self._answer_together(run, callback, workers)
        except StopRequestedError:
            run.stop()

    def _answer_together(self, run: Run, callback: Callback | None, workers: Workers) -> None:
        if (steps := self.complex_step) is not None:  # each gradient is a batch of its own
            with team_for(steps.function, workers, run) as team:
                jac = functools.partial(steps, team=team)
                answer_requests(run, self.fun, jac, False, callback)
            return
        evaluation = Evaluation(self.fun, self.jac, self.fused)
        with team_for(evaluation, workers, run) as team:
            ahead = Ahead(run, evaluation, team)
            gradient = None if self.jac is None else ahead.jac
            answer_requests(run, ahead.fun, gradient, self.fused, callback)

    def _has_work_to_share(self, run: Run) -> bool:
        brief, pointer = run.handle.brief, run.handle.pointer
        return bool(
            self.complex_step is not None
            or (run.nonlinear is not None and run.nonlinear.differenced)
            or brief.get_text(pointer, b"differences") != b"off"
            or brief.get_number(pointer, b"covariance")
        )


def function_of_x(
    function: Any, role: str, args: tuple[Any, ...], name: str, names: Names | None
) -> Function:
    """Return a function of the library's x alone. name is what an error calls it."""
    if type(function) is not FunctionType and (compiled := recognise(function, role, args)):
        return compiled
    plain = plain_function(function, name, None)
    if args:
        plain = functools.partial(_call, function, args)  # a lambda would not pickle
    return OfVector(plain, names, role) if names is not None and names.as_dict else plain


def plain_function(function: Any, name: str, names: Names | None) -> Function:
    """Return one that gets x as the user has it, and whose answer is passed on as it is."""
    if not callable(function):
        raise TypeError(f"{name} must be a function, but is {describe(function)}")
    plain: Callable[[Any], Any] = function
    return (lambda x: plain(names.split(x))) if names is not None and names.as_dict else plain


def _call(function: Callable[..., Any], args: tuple[Any, ...], x: Array) -> Any:
    return function(x, *args)
