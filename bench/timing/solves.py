"""Times whole solves of the applied problems from Python, to one tolerance."""

from __future__ import annotations

import sys

import numpy as np

from bench.peers import solvers
from bench.problemlib import problems
from bench.problemlib.problems import Problem
from bench.report import tables
from bench.timing.stopwatch import Timing, run_armijo, time_solver

GTOL = 1e-5  # SciPy's default
MAXITER = 10_000
ROUNDS = 3

SOLVERS: dict[str, solvers.Solver] = {
    "armijo": run_armijo,
    **dict(solvers.SOLVERS[peer] for peer in ("lbfgsb", "cg-descent")),
}
CLASSIFIERS = ("logistic-cancer", "logistic-digits", "softmax-digits")
SIZED = (
    ("denoising", 256),
    ("lennard-jones", 38),
    ("lennard-jones", 500),
    ("minimal-surface", 200),
)


def describe(problem: Problem, timing: Timing) -> str:
    """Give the time and cost of a run, and check the point that it returned."""
    text = f"{1e3 * timing.seconds:,.1f} ({timing.cost:,})"
    slope = np.abs(problem.gradient(timing.x)).max()
    return text if slope <= GTOL else f"stops at {slope:.1e}: {text}"


def measure(problem: Problem) -> list[str]:
    """Run the solvers in turn, several times over, and return a row of the table."""
    print(f"Solves: {problem.name}", file=sys.stderr)
    rounds = [
        [time_solver(solver, problem, GTOL, MAXITER) for solver in SOLVERS.values()]
        for _ in range(ROUNDS)
    ]
    quickest = [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]
    values = [problem.value(timing.x) for timing in quickest]
    return [
        problem.name,
        f"{problem.n:,}",
        *(describe(problem, timing) for timing in quickest),
        f"{(values[0] - min(values[1:])) / abs(values[0]):+.0e}",
    ]


def main() -> None:
    """Print the table."""
    chosen = [p for p in problems.load("applied") if p.name.startswith(CLASSIFIERS)]
    chosen += [problems.sized(name, size) for name, size in SIZED]
    note = (
        "Milliseconds on one thread, objective included, and in brackets values plus gradients, "
        f"until no entry of the gradient exceeds {GTOL:g}. The last column is armijo's f less the "
        "peers' lowest, over |f|: on a cluster, solvers may find different local minima. "
        "CG_DESCENT is the build in pycgdescent, which has no BLAS."
    )
    table = [["Problem", "n", *SOLVERS, "Excess f"], *map(measure, chosen)]
    tables.print_table("Whole solves from Python", table, note)


if __name__ == "__main__":
    main()
