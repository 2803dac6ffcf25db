"""Times the dense algebra from Python: the full metric in a long run, and a covariance."""

from __future__ import annotations

import argparse
import functools
import time
from collections.abc import Callable, Sequence

import numpy as np
from threadpoolctl import threadpool_limits

import armijo
from bench.peers import solvers
from bench.problemlib import problems
from bench.problemlib.problems import Vector
from bench.report import tables
from bench.timing.stopwatch import run_armijo, time_solver

LONG_PROBLEM, LONG_RUN = "NONDQUAR", 1500
ROUNDS = 3

Objective = Callable[[Vector], tuple[float, Vector]]


def microseconds_per_iteration(solver: solvers.Solver, n: int) -> float:
    """Time a long run, with its set-up and without the objective."""
    timing = time_solver(solver, problems.sized(LONG_PROBLEM, n), maxiter=LONG_RUN)
    return 1e6 * (timing.seconds - timing.objective_seconds) / timing.iterations


def time_long_runs(sizes: Sequence[int]) -> None:
    """Compare the defaults with SciPy's, up to and past the end of the full metric."""
    field: dict[str, solvers.Solver] = {
        "armijo": functools.partial(run_armijo, threads=None),
        "armijo, one thread": run_armijo,
        "armijo, memory = 100": functools.partial(run_armijo, memory=100),
        "SciPy L-BFGS-B": solvers.lbfgsb,
    }
    table = [["n", *field]]
    for n in sizes:
        rounds = [[microseconds_per_iteration(s, n) for s in field.values()] for _ in range(ROUNDS)]
        table.append([f"{n:,}", *(f"{least:.0f}" for least in np.min(rounds, axis=0))])
    note = f"Microseconds per iteration on {LONG_PROBLEM}, over up to {LONG_RUN:,} iterations."
    tables.print_table("A long run", table, note)


def coupled_model(n: int, flat: int) -> tuple[Objective, Vector]:
    """Return a cheap quadratic, and its dense Hessian.

    The first `flat` pairs of parameters enter only by their sums.
    """
    random = np.random.default_rng(n)
    diagonal, mixing = random.uniform(1, 10, n - flat), random.normal(size=(5, n - flat)) / 10
    term = np.concatenate([np.arange(flat).repeat(2), np.arange(flat, n - flat)])

    def value_and_gradient(x: Vector) -> tuple[float, Vector]:
        miss = np.bincount(term, x) - 1
        slope = diagonal * miss + mixing @ miss @ mixing
        return float(n + miss @ slope / 2), slope[term]

    return value_and_gradient, (np.diag(diagonal) + mixing.T @ mixing)[np.ix_(term, term)]


def time_covariance(n: int, flat: int) -> list[str]:
    """Return a row of the table, for one whole run."""
    model, hessian = coupled_model(n, flat)
    in_objective = 0.0

    def timed(x: Vector) -> tuple[float, Vector]:
        nonlocal in_objective
        entered = time.perf_counter()
        answer = model(x)
        in_objective += time.perf_counter() - entered
        return answer

    with threadpool_limits(1):
        began = time.perf_counter()
        result = armijo.minimize(
            timed, np.zeros(n), jac=True, options={"covariance": True, "threads": 1}
        )
        own = time.perf_counter() - began - in_objective
        regular = np.setdiff1d(np.arange(n), np.arange(0, 2 * flat, 2))
        began = time.perf_counter()
        inverse = np.linalg.inv(hessian[np.ix_(regular, regular)])
        in_numpy = time.perf_counter() - began
    errors = result["standard_errors"]
    worst = np.abs(errors[2 * flat :] / np.sqrt(inverse.diagonal()[flat:]) - 1).max()
    undetermined = np.isnan(errors).sum()
    cells = f"{own:.2f}", f"{in_numpy:.2f}", f"{result['nfev']:,}", undetermined, f"{worst:.0e}"
    return [f"{n:,}", *map(str, (flat, *cells))]


def time_covariances(sizes: Sequence[int]) -> None:
    """Time a well-determined model and a degenerate one."""
    header = ["n", "Flat directions", "Seconds", "NumPy's inverse", "Calls", "NaN", "Worst error"]
    rows = [time_covariance(n, flat) for n in sizes for flat in (0, 3)]
    note = "A whole run with a gradient, without the objective, on one thread."
    tables.print_table("Covariance", [header, *rows], note)


def main() -> None:
    """Read the command line and print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    long_sizes = [100, 300, 500, 700, 850, 1000, 1500, 2000, 2002]
    parser.add_argument("--long", type=int, nargs="*", default=long_sizes, metavar="N")
    parser.add_argument("--covariance", type=int, nargs="*", default=[500, 2000], metavar="N")
    arguments = parser.parse_args()
    if arguments.long:
        time_long_runs(arguments.long)
    if arguments.covariance:
        time_covariances(arguments.covariance)


if __name__ == "__main__":
    main()
