"""armijo with its defaults, and its peers as those who know them would set them up."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import iminuit
import numpy as np
import scipy.optimize

import armijo
from bench.outside import judges
from bench.outside.catalog import Problem
from bench.outside.tape import Tape, Vector
from bench.peers.call_counter import Counter

GRADIENT_BUDGET = 20_000
VALUES_BUDGET = 100_000
"""The most calls on a small problem, as in data/small.tsv."""
NIST_BUDGET = 1_000_000
"""Far more than any run takes, so that each ends by its own rule."""

SCIPY_GTOL = 1e-8
"""The default of 1e-5 stops short where f is small."""
SCIPY_FTOL = 10 * float(np.finfo(float).eps)
"""What the manual of L-BFGS-B gives for extremely high accuracy."""
SCIPY_PRECISION_LOSS = 2
"""The status of BFGS when rounding stops it. Under so tight a gtol, that is taken as success."""
SCIPY_RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)
"""SciPy's own, but relative also below 1, since a regression's parameters go down to 1e-9."""
MINUIT_TOL = 1e-4
"""The default of 0.1 asks only for a small part of a standard error, and not for four digits."""
LEAST_SQUARES_TOL = 1e-12
"""The default of 1e-8 in f leaves only about four digits in x."""


class Ending(NamedTuple):
    """Where a run ended, and what the solver said of it."""

    x: Vector
    success: bool
    calls: int
    message: str


Solver = Callable[[Problem, bool], Ending]
"""Takes whether to use the gradient."""


def budget(problem: Problem, with_gradient: bool) -> int:
    """Return the most calls that a run may make."""
    if problem.regression:
        return NIST_BUDGET
    return GRADIENT_BUDGET if with_gradient else VALUES_BUDGET


def scipy_bounds(problem: Problem) -> scipy.optimize.Bounds | None:
    """Return the bounds as `minimize` takes them."""
    return scipy.optimize.Bounds(*problem.bounds) if problem.bounds else None


def run_armijo(problem: Problem, with_gradient: bool) -> Ending:
    """Run the built library."""
    result = armijo.minimize(
        problem.tape.value_and_gradient if with_gradient else problem.tape.value,
        problem.start,
        jac=with_gradient or None,
        bounds=scipy_bounds(problem),
        options={"maxfun": budget(problem, with_gradient)},
    )
    return Ending(result.x, result.success, result.nfev, result.message)


class _SpentError(Exception):
    """Ends a run: the peers' own limits on calls are missing or loose."""


class _Allowance(Counter[Tape]):
    """Stops a peer at the budget, and keeps its lowest point for that case."""

    def __init__(self, problem: Problem, with_gradient: bool) -> None:
        super().__init__(problem.tape)
        self.budget = budget(problem, with_gradient)
        self._lowest_f, self._lowest_x = np.inf, problem.start

    def value(self, x: Vector) -> float:
        if self.calls >= self.budget:
            raise _SpentError
        f = super().value(x)
        if f < self._lowest_f:
            self._lowest_f, self._lowest_x = f, np.array(x)
        return f

    def run(self, solve: Callable[[], tuple[Vector, bool, str]]) -> Ending:
        try:
            x, success, message = solve()
        except _SpentError:
            x, success, message = self._lowest_x, False, "the budget is spent"
        return Ending(x, success, self.calls, message)


def run_scipy(problem: Problem, with_gradient: bool) -> Ending:
    """Run BFGS, or L-BFGS-B with bounds, with tight tolerances and central differences."""
    allowance = _Allowance(problem, with_gradient)
    options = {"gtol": SCIPY_GTOL, "maxiter": allowance.budget}
    if problem.bounds:
        options |= {"ftol": SCIPY_FTOL, "maxfun": allowance.budget}
    if problem.regression:
        options["finite_diff_rel_step"] = SCIPY_RELATIVE_STEP

    def solve() -> tuple[Vector, bool, str]:
        result = scipy.optimize.minimize(
            allowance.value,
            problem.start,
            jac=allowance.gradient if with_gradient else "3-point",
            bounds=scipy_bounds(problem),
            options=options,
        )
        at_rounding = not problem.bounds and result.status == SCIPY_PRECISION_LOSS
        return result.x, bool(result.success or at_rounding), result.message

    return allowance.run(solve)


def run_minuit(problem: Problem, with_gradient: bool) -> Ending:
    """Run MIGRAD. It is told the scale of f at the answer, which no other solver is."""
    allowance = _Allowance(problem, with_gradient)
    gradient = allowance.gradient if with_gradient else None
    minuit = iminuit.Minuit(allowance.value, problem.start, grad=gradient)
    minuit.tol = MINUIT_TOL
    if problem.regression:
        minuit.errordef = problem.regression.mean_square
    else:
        minuit.errordef = judges.margin(problem.lowest_f) / MINUIT_TOL
    if problem.bounds:
        minuit.limits = list(zip(*problem.bounds, strict=True))

    def solve() -> tuple[Vector, bool, str]:
        minuit.migrad(ncall=allowance.budget)
        return np.array(minuit.values), minuit.valid, "valid" if minuit.valid else "not valid"

    return allowance.run(solve)


def run_least_squares(problem: Problem, with_gradient: bool) -> Ending:
    """Run SciPy's least_squares, which is given the residuals, and their Jacobian as gradient."""
    regression, calls = problem.regression, 0
    if regression is None:
        raise ValueError(f"{problem.name} has no residuals")

    def residuals(b: Vector) -> Vector:
        nonlocal calls
        calls += 1
        return regression.residuals(b)

    result = scipy.optimize.least_squares(
        residuals,
        problem.start,
        jac=regression.jacobian if with_gradient else "2-point",
        method="lm",
        x_scale="jac",
        max_nfev=NIST_BUDGET,
        **dict.fromkeys(("ftol", "xtol", "gtol"), LEAST_SQUARES_TOL),
    )
    return Ending(result.x, bool(result.success), calls, result.message)
