"""Other solvers, behind one interface, each with its defaults but for when it stops."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy.optimize

from bench.problemlib.problems import Problem, Vector

NO_LIMIT = 10**9


@dataclass(frozen=True)
class Task:
    """A run that only `gtol`, on the largest entry of the gradient, or `maxiter` may end."""

    problem: Problem
    evaluate: Callable[[Vector, Vector | None, bool], float]
    """Takes x, where to write the gradient if it is wanted, and whether f is wanted."""
    gtol: float = 0.0
    maxiter: int = NO_LIMIT

    def value(self, x: Vector) -> float:
        """Ask for f alone."""
        return self.evaluate(x, None, True)

    def gradient(self, x: Vector) -> Vector:
        """Ask for the gradient alone."""
        gradient = np.empty(self.problem.n)
        self.evaluate(x, gradient, False)
        return gradient

    def value_and_gradient(self, x: Vector) -> tuple[float, Vector]:
        """Ask for both."""
        gradient = np.empty(self.problem.n)
        return self.evaluate(x, gradient, True), gradient


Solver = Callable[[Task], tuple[Vector, int]]
"""Returns the last point and the number of iterations."""


def lbfgsb(task: Task, pairs: int = 10) -> tuple[Vector, int]:
    """Run SciPy's L-BFGS-B."""
    bounds = task.problem.bounds
    limits = {"gtol": task.gtol, "ftol": 0, "maxiter": task.maxiter, "maxfun": NO_LIMIT}
    result = scipy.optimize.minimize(
        task.value_and_gradient,
        task.problem.start,
        jac=True,
        method="L-BFGS-B",
        bounds=scipy.optimize.Bounds(*bounds) if bounds else None,
        options={"maxcor": pairs, **limits},
    )
    return result.x, result.nit


def scipy_bfgs(task: Task) -> tuple[Vector, int]:
    """Run SciPy's dense BFGS."""
    options = {"gtol": task.gtol, "maxiter": task.maxiter}
    start = _unbounded_start(task.problem)
    result = scipy.optimize.minimize(
        task.value_and_gradient, start, jac=True, method="BFGS", options=options
    )
    return result.x, result.nit


def scipy_cg(task: Task) -> tuple[Vector, int]:
    """Run SciPy's CG. It pays only for what it asks for, which is not always both."""
    result = scipy.optimize.minimize(
        task.value,
        _unbounded_start(task.problem),
        jac=task.gradient,
        method="CG",
        options={"gtol": task.gtol, "maxiter": task.maxiter},
    )
    return result.x, result.nit


def cg_descent(task: Task, memory: int | None = None) -> tuple[Vector, int]:
    """Run Hager and Zhang's CG_DESCENT. It too pays only for what it asks for."""
    import pycgdescent  # only here, since bench-time runs without it

    options = pycgdescent.OptimizeOptions(maxit=task.maxiter)
    if memory is not None:
        options = options.replace(memory=memory)

    def gradient(out: Vector, x: Vector) -> None:
        task.evaluate(x, out, False)

    x, statistics, _ = pycgdescent.cg_descent(
        _unbounded_start(task.problem),
        task.gtol,
        task.value,
        gradient,
        valgrad=lambda out, x: task.evaluate(x, out, True),
        # Its own workspace would leak when an exception ends the run.
        work=np.zeros(pycgdescent.min_work_size(options, task.problem.n)),
        param=options,
    )
    return x, statistics.iter


def _unbounded_start(problem: Problem) -> Vector:
    if problem.bounds:
        raise ValueError(f"{problem.name} has bounds, which this solver cannot honour")
    return problem.start


SOLVERS: dict[str, tuple[str, Solver]] = {
    "lbfgsb": ("SciPy L-BFGS-B", lbfgsb),
    "scipy-bfgs": ("SciPy BFGS", scipy_bfgs),
    "scipy-cg": ("SciPy CG", scipy_cg),
    "cg-descent": ("CG_DESCENT", cg_descent),
    "cg-descent-0": ("CG_DESCENT without memory", functools.partial(cg_descent, memory=0)),
}
"""For each short name, the name in tables and the solver."""
