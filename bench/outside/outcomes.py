"""Runs a solver on problems, and judges each run."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from bench.outside import judges
from bench.outside.catalog import Problem
from bench.outside.solvers import Solver


class Outcome(NamedTuple):
    """One judged run."""

    f: float
    calls: int
    success: bool
    message: str
    at_answer: bool
    """At the certified parameters of a regression, or else at the lowest f."""
    false_success: bool

    @property
    def right(self) -> bool:
        """Whether it is at the answer and says so."""
        return self.success and self.at_answer

    @property
    def blames_kink(self) -> bool:
        """Every problem here is analytic, so that would be untrue."""
        return "kink" in self.message


Outcomes = dict[str, Outcome]
"""By the problem's name."""


def outcome(solver: Solver, problem: Problem, with_gradient: bool) -> Outcome:
    """Run and judge."""
    with np.errstate(all="ignore"):  # many trial points overflow
        x, success, calls, message = solver(problem, with_gradient)
        f = problem.tape.value(x)
        if problem.regression:
            at_answer = judges.is_certified(problem.regression, x)
        else:
            at_answer = judges.reaches(f, problem.lowest_f)
        false_success = success and not at_answer and judges.can_still_fall(problem, x)
    return Outcome(f, calls, success, message, at_answer, false_success)


def outcomes(solver: Solver, problems: Iterable[Problem], with_gradient: bool) -> Outcomes:
    """Run and judge each."""
    return {problem.name: outcome(solver, problem, with_gradient) for problem in problems}
