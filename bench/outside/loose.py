"""The cost to the loose test, by the rules of bench/internal/referee."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable

import numpy as np
import scipy.optimize

import armijo
from bench.outside.catalog import Problem
from bench.outside.solvers import scipy_bounds
from bench.outside.tape import Vector

TOLERANCE = 1e-6
BUDGET = 20_000
"""Of values and gradients, so a call for both costs 2."""

Objective = Callable[[Vector], tuple[float, Vector]]
Solver = Callable[[Problem, Objective], None]
"""Runs with its own stopping tests switched off."""


class _FinishedError(Exception):
    """Ends a run that has passed, or has spent the budget."""


def cost(solver: Solver, problem: Problem) -> float:
    """Return what is spent until a gradient passes at a point no higher than the start, or inf."""

    def slope(x: Vector, g: Vector) -> float:
        if problem.bounds:
            lower, upper = problem.bounds
            g = np.clip(g, x - upper, x - lower)
        return float(np.linalg.norm(g))

    first_f, first_g = problem.tape.value_and_gradient(problem.start)
    small_enough = TOLERANCE * slope(problem.start, first_g)
    spent, passed = 0, False

    def objective(x: Vector) -> tuple[float, Vector]:
        nonlocal spent, passed
        spent += 2
        f, g = problem.tape.value_and_gradient(x)
        passed = f <= first_f and slope(x, g) <= small_enough
        if passed or spent >= BUDGET:
            raise _FinishedError
        return f, g

    with contextlib.suppress(_FinishedError), np.errstate(all="ignore"):
        solver(problem, objective)
    return spent if passed else math.inf


def run_armijo(problem: Problem, objective: Objective) -> None:
    """Run the built library."""
    bounds = scipy_bounds(problem)
    armijo.minimize(objective, problem.start, jac=True, bounds=bounds, options={"gtol": 0})


def run_lbfgsb(problem: Problem, objective: Objective) -> None:
    """Run SciPy's L-BFGS-B with its default of 10 pairs."""
    options = {"gtol": 0, "ftol": 0, "maxiter": BUDGET, "maxfun": BUDGET}
    bounds = scipy_bounds(problem)
    scipy.optimize.minimize(
        objective, problem.start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
