"""Times whole solves of two variables from Python, as when small models are fitted in a loop."""

from __future__ import annotations

import functools
import statistics
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.optimize
from threadpoolctl import threadpool_limits

import armijo
from bench.problemlib.problems import Vector
from bench.report import tables

ROUNDS, SOLVES = 25, 100

SOLVERS: dict[str, Callable[..., Any]] = {
    "armijo": armijo.minimize,
    "SciPy's default, BFGS": scipy.optimize.minimize,
    "SciPy L-BFGS-B": functools.partial(scipy.optimize.minimize, method="L-BFGS-B"),
}

CURVATURES, TILT = np.array([[3.0, 1.0], [1.0, 2.0]]), np.array([1.0, 0.0])
TIMES = np.linspace(0, 3, 30)
READINGS = 2 * np.exp(-1.3 * TIMES) + np.random.default_rng(1).normal(0, 0.02, TIMES.size)


def quadratic(x: Vector) -> tuple[float, Vector]:
    """Return a bowl and its gradient."""
    a, b = x
    return (a - 1) ** 2 + 3 * (b + 2) ** 2 + a * b, np.array([2 * (a - 1) + b, 6 * (b + 2) + a])


def tilted(x: Vector) -> float:
    """Return a bowl that is given by its matrix."""
    return float(x @ CURVATURES @ x / 2 - x @ TILT)


def tilted_gradient(x: Vector) -> Vector:
    """Return its gradient."""
    return np.asarray(CURVATURES @ x - TILT)


def rosenbrock(x: Vector) -> tuple[float, Vector]:
    """Return Rosenbrock's valley and its gradient."""
    a, b = x
    gap = b - a * a
    return 100 * gap**2 + (1 - a) ** 2, np.array([-400 * a * gap - 2 * (1 - a), 200 * gap])


def decay(x: Vector) -> float:
    """Return the squared misfit of an exponential."""
    misfit = x[0] * np.exp(-x[1] * TIMES) - READINGS
    return float(misfit @ misfit)


def measure(
    name: str, fun: Callable[[Vector], Any], start: list[float], jac: Any, bounds: Any = None
) -> list[str]:
    """Run the solvers in turn, many times over, and return a row of the table."""
    calls = [
        functools.partial(solver, fun, np.array(start), jac=jac, bounds=bounds)
        for solver in SOLVERS.values()
    ]
    rounds = [
        [timeit.timeit(call, number=SOLVES) / SOLVES for call in calls] for _ in range(ROUNDS)
    ]
    row = [name]
    for k, call in enumerate(calls):
        if not (result := call()).success:
            raise RuntimeError(f"{list(SOLVERS)[k]} failed on {name}: {result.message}")
        seconds = statistics.median(times[k] for times in rounds)
        ratio = statistics.median(times[k] / times[0] for times in rounds)
        row.append(f"{1e6 * seconds:,.0f} ({ratio:.2f}×, {result.nfev})")
    return row


def main() -> None:
    """Print the table."""
    with threadpool_limits(1):
        rows = [
            measure("A quadratic", quadratic, [0.5, 0.5], True),
            measure("The same within bounds", quadratic, [0.5, 0.5], True, [(-5, 5), (-5, None)]),
            measure("The same, no gradient", lambda x: quadratic(x)[0], [0.5, 0.5], False),
            measure("Another, with jac apart", tilted, [2.0, -1.0], tilted_gradient),
            measure("Rosenbrock", rosenbrock, [-1.2, 1.0], True),
            measure("An exponential fit, no gradient", decay, [1.0, 1.0], False),
        ]
    note = (
        "Microseconds with each solver's defaults, objective included, and in brackets the "
        "multiple of armijo's time and the calls. All are medians over interleaved rounds. "
        "With bounds, SciPy's default is L-BFGS-B."
    )
    tables.print_table("Tiny solves from Python", [["Problem", *SOLVERS], *rows], note)


if __name__ == "__main__":
    main()
