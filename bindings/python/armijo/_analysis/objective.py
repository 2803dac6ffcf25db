"""Serves a search for intervals with f, or with residuals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Array
from .._fitting.arguments import Settings
from .._fitting.domain import Domain
from .._fitting.problem import ResidualProblem
from .._fitting.residuals import Residuals
from .._fitting.start import Start
from .._inputs.options import Options
from .._names import Names
from .._running.compiled import Compiled
from .._running.loop import Function
from .._running.problem import Problem
from .._running.workers import Workers
from .search import Search


class OneFunction:
    """f, as minimize takes it. A search looks far out, where an exception may stand for NaN."""

    count = 0

    def __init__(self, fun: Any, jac: Any, args: Any, names: Names | None) -> None:
        self._fun, self._problem = fun, Problem(fun, jac, args, names)
        self.domain = Domain(wide=False)

    def prepare(self, x: Array, chosen: Options, _settings: Any) -> None:
        """Set the options that follow from the functions."""
        problem = self._problem
        chosen["differences"] = problem.differences
        chosen.add_errordef_of(self._fun)
        if not isinstance(problem.fun, Compiled):
            outside = (math.nan, None) if problem.fused else math.nan
            problem.fun = _Excused(problem.fun, self.domain, x.tobytes(), outside)
        if not (problem.jac is None or isinstance(problem.jac, Compiled) or problem.complex_step):
            unknown = np.full(x.shape, math.nan)
            problem.jac = _Excused(problem.jac, self.domain, x.tobytes(), unknown)

    def answer(self, search: Search, workers: Workers | None) -> None:
        """Take a search to its end."""
        self._problem.answer(search, workers=workers)

    def unseen(self) -> int:
        """Count the calls that the library does not know of."""
        return 0 if (steps := self._problem.complex_step) is None else steps.evaluations


@dataclass(frozen=True)
class _Excused:
    """Unlike a closure, it pickles for workers."""

    function: Function
    domain: Domain
    given_x: bytes
    outside: Any

    def __call__(self, x: Array) -> Any:
        is_given = x.tobytes() == self.given_x
        try:
            return self.function(x)
        except Exception as error:
            if is_given:
                raise
            self.domain.excuse(error)
            return self.outside


class SumOfSquares:
    """Residuals, as least_squares takes them."""

    def __init__(self, residuals: Residuals, settings: Settings, x: Array, at_x: Array) -> None:
        self._residuals, self._settings, self._known = residuals, settings, (x, at_x)
        self.count, self.domain = at_x.size, residuals.domain

    def prepare(self, x: Array, chosen: Options, start: Start) -> None:
        """Set the options that follow from the functions."""
        chosen["metric"] = "full"
        self._problem = ResidualProblem(self._residuals, self._settings, start, chosen)
        self._problem.prepare(x, self._known[1])

    def answer(self, search: Search, workers: Workers | None) -> None:
        """Take a search to its end."""
        self._problem.answer(search, self._known, None, workers)

    def unseen(self) -> int:
        """Count the calls that the library does not know of."""
        return self._residuals.unseen
