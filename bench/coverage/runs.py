"""Runs a solver on many data sets."""

from __future__ import annotations

import argparse
import functools
import multiprocessing
import sys
import warnings
from typing import NamedTuple

import numpy as np

from bench.coverage.answers import PARTS, STAGES, Answer, Ends, Solver
from bench.coverage.models import Model, simulate


class Run(NamedTuple):
    """One solver's answers for one model and size."""

    ends: dict[str, Ends]
    """Of each part, with the data sets along the first axis."""
    calls: dict[str, float]
    """The mean of each stage."""


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how much to run, and how."""
    parser.add_argument("--sets", type=int, default=2000, help="data sets of each model and size")
    parser.add_argument("--processes", type=int, default=1)


def _answer(solver: Solver, model: Model, points: int, index: int) -> Answer:
    # A search strays far, and what the solvers warn of shows in their ends.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return solver(model, simulate(model, points, index))


def run(solver: Solver, model: Model, points: int, sets: int, processes: int = 1) -> Run:
    """Solve the first data sets of a model. The result does not depend on `processes`."""
    print(solver.__name__, model.name, points, file=sys.stderr)
    solve = functools.partial(_answer, solver, model, points)
    if processes == 1:
        answers = [solve(index) for index in range(sets)]
    else:
        # Go's runtime does not survive a fork.
        with multiprocessing.get_context("spawn").Pool(processes) as pool:
            answers = pool.map(solve, range(sets))
    return Run(
        {part: np.array([answer.ends[part] for answer in answers]) for part in PARTS},
        {stage: sum(answer.calls[stage] for answer in answers) / sets for stage in STAGES},
    )
