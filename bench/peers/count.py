"""Runs one peer over a set of problems under the referee, and prints its costs as TSV."""

from __future__ import annotations

import argparse
import contextlib

import numpy as np
from threadpoolctl import threadpool_limits

from bench.peers import solvers
from bench.problemlib import problems
from bench.problemlib.problems import Problem, Referee, Vector


class _FinishedError(Exception):
    """Ends a run: the one way to stop that every peer has."""


def costs(solver: solvers.Solver, problem: Problem) -> tuple[float, float]:
    """Return what it costs the solver to pass the loose and the tight test."""
    referee = Referee(problem)

    def evaluate(x: Vector, gradient: Vector | None, wants_value: bool) -> float:
        if referee.finished:
            raise _FinishedError
        return referee.evaluate(x, gradient, wants_value)

    with contextlib.suppress(_FinishedError), np.errstate(all="ignore"):
        solver(solvers.Task(problem, evaluate))
    return referee.costs


def main() -> None:
    """Read the command line and print the rows."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=problems.names())
    parser.add_argument("peer", choices=solvers.SOLVERS)
    arguments = parser.parse_args()
    name, solver = solvers.SOLVERS[arguments.peer]
    print(name, "loose", "tight", sep="\t")
    # BLAS threads would change the order of sums, and so the counts.
    with threadpool_limits(1):
        for problem in problems.load(arguments.set):
            print(problem.name, *(f"{cost:g}" for cost in costs(solver, problem)), sep="\t")


if __name__ == "__main__":
    main()
