"""Each judge accepts what it should, and can fail."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pytest

from bench.outside import catalog, judges, loose, solvers, totals
from bench.outside.catalog import Problem
from bench.outside.nist import Regression
from bench.outside.outcomes import Outcome, outcome
from bench.outside.tracing import trace


def posed(f: Callable[[Any], Any], start: Sequence[float], lower: float | None = None) -> Problem:
    n = len(start)
    bounds = None if lower is None else (np.full(n, lower), np.full(n, np.inf))
    return Problem("posed", trace(f, n), np.array(start, float), 0, False, bounds)


def valley(x: Any) -> Any:
    return 1e8 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def two_wells(x: Any) -> Any:
    return (x[0] ** 2 - 1) ** 2 + x[0] ** 3 / 3 - x[0]  # the higher minimum is at -1


@pytest.mark.parametrize(
    ("f", "lowest_f", "reached"),
    [
        (1.00009, 1, True),
        (1.00011, 1, False),
        (-0.99991, -1, True),
        (9e-11, 0, True),
        (2e-10, 0, False),
        (0.5, 1, True),
        (math.nan, 1, False),
    ],
)
def test_reaching_takes_four_digits(f: float, lowest_f: float, reached: bool) -> None:
    assert judges.reaches(f, lowest_f) == reached


@pytest.mark.parametrize(
    ("name", "forms"), [("Lanczos3", 6), ("Gauss1", 8), ("ENSO", 8), ("MGH17", 2), ("Nelson", 1)]
)
def test_equivalent_answers_draw_the_same_curve(name: str, forms: int) -> None:
    regression = Regression(name)
    answers = list(judges.equivalent_answers(regression))
    assert len({tuple(b) for b in answers}) == forms
    for b in answers:
        assert regression.value_and_gradient(b)[0] == pytest.approx(regression.lowest_f, rel=1e-8)
        assert judges.is_certified(regression, b * 1.00009)


def test_every_parameter_needs_four_digits_and_its_own_term() -> None:
    regression = Regression("Lanczos3")
    for factors in 1 + 2e-4 * np.eye(6):
        assert not judges.is_certified(regression, regression.certified * factors)
    assert not judges.is_certified(regression, regression.certified[[2, 1, 0, 3, 4, 5]])


@pytest.mark.parametrize(
    ("problem", "falls"),
    [
        pytest.param(posed(valley, [1, 1]), False, id="the minimum"),
        pytest.param(posed(valley, [0.5, 0.25]), True, id="the floor of a narrow valley"),
        pytest.param(posed(two_wells, [-1]), False, id="another minimum"),
        pytest.param(posed(two_wells, [-0.95]), True, id="short of another minimum"),
        pytest.param(posed(lambda x: 1 + x[0] * x[1], [0, 0]), True, id="a saddle"),
        pytest.param(posed(lambda x: x[0] + x[1], [1, 1], lower=1), False, id="held by bounds"),
        pytest.param(posed(lambda x: 1 + x[0] - x[1], [1, 1], lower=1), True, id="free to leave"),
    ],
)
def test_the_polish_falls_only_where_there_is_no_minimum(problem: Problem, falls: bool) -> None:
    assert judges.can_still_fall(problem, problem.start) == falls


@pytest.mark.parametrize("success", [True, False])
def test_a_solver_that_stays_at_the_start_is_found_out(success: bool) -> None:
    def idle(problem: Problem, _: bool) -> solvers.Ending:
        return solvers.Ending(problem.start, success, 1, "f has a kink")

    for problem in catalog.nist("Misra1a", 1), catalog.small("DENSCHNA"):
        run = outcome(idle, problem, True)
        assert (run.right, run.false_success, run.blames_kink) == (False, success, True)


@pytest.mark.parametrize("with_gradient", [True, False])
@pytest.mark.parametrize("peer", [solvers.run_scipy, solvers.run_minuit, solvers.run_least_squares])
def test_each_peer_gets_an_easy_regression_right(peer: solvers.Solver, with_gradient: bool) -> None:
    assert outcome(peer, catalog.nist("DanWood", 2), with_gradient).right


@pytest.mark.parametrize("peer", [solvers.run_scipy, solvers.run_minuit])
def test_a_peer_stops_at_the_budget(peer: solvers.Solver, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(solvers, "VALUES_BUDGET", 30)
    run = outcome(peer, posed(valley, [-1, 2]), False)
    assert (run.success, run.calls) == (False, 30)


@pytest.mark.parametrize(
    ("problem", "points", "cost"),
    [
        pytest.param(posed(lambda x: x[0] ** 2, [1]), [1, 2e-6, 9e-7, 0], 6, id="first to pass"),
        pytest.param(posed(lambda x: x[0] ** 2, [1]), [1, 2e-6], math.inf, id="gives up"),
        pytest.param(posed(lambda x: np.cos(x[0]), [1]), [0, np.pi], 4, id="above the start"),
        pytest.param(posed(lambda x: x[0] ** 2, [2], lower=1), [2, 1], 4, id="on a bound"),
        pytest.param(posed(lambda x: x[0] ** 2, [1]), [1] * 10_000 + [0], math.inf, id="too late"),
    ],
)
def test_the_cost_to_the_loose_test(problem: Problem, points: list[float], cost: float) -> None:
    def visit(_: Problem, objective: loose.Objective) -> None:
        for point in points:
            objective(np.array([point], float))

    assert loose.cost(visit, problem) == cost


def test_totals_compare_only_where_both_solve() -> None:
    # With the gradient, release 0.2.0 takes 13 and 12 calls on the first two, and misses the last.
    problems = [catalog.small(name) for name in ("DENSCHNA", "DENSCHNB", "DENSCHNE")]
    runs = {
        "DENSCHNA": Outcome(0, 26, True, "", at_answer=True, false_success=False),
        "DENSCHNB": Outcome(1, 13, True, "", at_answer=False, false_success=True),
        "DENSCHNE": Outcome(0, 52, False, "a kink", at_answer=True, false_success=False),
    }
    assert totals.small(problems, runs, True) == pytest.approx((2, 1, 26, 2))
    assert totals.nist(problems, runs) == pytest.approx((1, 1, 1, 1, 52, 26))
    ours, theirs = (dict(zip(runs, each, strict=True)) for each in ([2, 2, 2], [8, 2, math.inf]))
    assert totals.loose(problems, ours, theirs) == pytest.approx((3, 2, 0.5))
