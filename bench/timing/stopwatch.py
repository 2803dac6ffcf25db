"""Times a solver, in this process or as one of the programs in c/ and gonum/."""

from __future__ import annotations

import json
import subprocess
import time
from dataclasses import dataclass
from typing import Any

from threadpoolctl import threadpool_limits

import armijo
from bench.peers.solvers import NO_LIMIT, Solver, Task
from bench.problemlib.problems import BUILD, Problem, Vector

WARM_UP = 15
"""Iterations before a program starts its clock: enough to fill the pairs."""


def run_armijo(task: Task, **options: object) -> tuple[Vector, int]:
    """Run armijo's Python package as a `Solver`, by default on one thread like the peers."""
    result = armijo.minimize(
        task.value_and_gradient,
        task.problem.start,
        jac=True,
        options={"gtol": task.gtol, "maxiter": task.maxiter, "threads": 1, **options},
    )
    return result["x"], result["nit"]


@dataclass(frozen=True)
class Timing:
    """What one run in this process took."""

    x: Vector
    iterations: int
    cost: int
    """Values plus gradients."""
    seconds: float
    objective_seconds: float


def time_solver(
    solver: Solver, problem: Problem, gtol: float = 0.0, maxiter: int = NO_LIMIT
) -> Timing:
    """Run a solver, with BLAS on one thread."""
    clock = time.perf_counter
    calls: list[tuple[float, float, int]] = []

    def evaluate(x: Vector, gradient: Vector | None, wants_value: bool) -> float:
        entered = clock()
        value = problem.evaluate(x, gradient)
        calls.append((entered, clock(), wants_value + (gradient is not None)))
        return value

    with threadpool_limits(1):
        began = clock()
        x, iterations = solver(Task(problem, evaluate, gtol, maxiter))
        seconds = clock() - began
    objective = sum(left - entered for entered, left, _ in calls)
    cost = sum(paid for _, _, paid in calls)
    return Timing(x, iterations, cost, seconds, objective)


def run_program(name: str, *arguments: object) -> Any:
    """Run a program of timing/, which the Makefile has built, and return the JSON it prints."""
    command = [str(BUILD / "bench" / name), *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
