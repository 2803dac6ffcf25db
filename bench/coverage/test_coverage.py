"""Checks the counting on intervals whose coverage is known, and how the solvers are asked."""

import numpy as np
import pytest
from scipy import stats

from bench.coverage.answers import PARTS, Answer, covering, differing
from bench.coverage.models import MODELS, Data, Model
from bench.coverage.runs import run
from bench.coverage.solvers import run_armijo, run_exact, run_lmfit
from bench.coverage.tables import Case

SETS = 1000
CHANCE = 3.5 * np.sqrt(0.95 * 0.05 / SETS)
LINEAR = [name for name, model in MODELS.items() if model.linear]


def shares(solver, name: str) -> np.ndarray:
    model = MODELS[name]
    return Case(model, 6, {"it": run(solver, model, 6, SETS)}).hits("it", PARTS) / SETS


def with_normal_quantile(model: Model, data: Data) -> Answer:
    answer = run_exact(model, data)
    for ends in answer.ends.values():
        middle = ends.mean(axis=1, keepdims=True)
        ends[:] = middle + (ends - middle) * stats.norm.ppf(0.975) / stats.t.ppf(0.975, 4)
    return answer


@pytest.mark.parametrize("name", LINEAR)
def test_exact_intervals_cover(name: str) -> None:
    assert shares(run_exact, name) == pytest.approx(0.95, abs=CHANCE)


def test_the_normal_quantile_falls_short_on_six_points() -> None:
    found = shares(with_normal_quantile, "line")
    assert np.all(found < 0.95 - CHANCE)
    expected = 2 * stats.t.cdf(stats.norm.ppf(0.975), 4) - 1
    assert found == pytest.approx(expected, abs=3.5 * np.sqrt(expected * (1 - expected) / SETS))


def test_a_failed_end_does_not_cover_and_an_infinite_one_may() -> None:
    ends = np.array([[0, 2], [0, np.inf], [2, np.inf], [-1, 0], [np.nan, 2], [0, np.nan]])
    assert covering(ends, np.ones(6)).tolist() == [True, True, False, False, False, False]


def test_ends_differ_in_value_or_in_kind() -> None:
    reference = np.array([[0, 2], [1, np.inf], [1, np.inf], [np.nan, 2]])
    ends = np.array([[0.005, 2.02], [1.001, np.inf], [np.nan, 9], [np.nan, np.inf]])
    expected = [[False, True], [False, False], [True, True], [False, True]]
    assert differing(ends, reference).tolist() == expected


@pytest.mark.parametrize("name", LINEAR)
@pytest.mark.parametrize("solver", [run_armijo, run_lmfit])
def test_each_solver_is_asked_for_the_exact_interval(solver, name: str) -> None:
    found, exact = (run(each, MODELS[name], 6, 2) for each in (solver, run_exact))
    for part in PARTS:
        if (solver, part) != (run_lmfit, "profiled"):
            assert not differing(found.ends[part], exact.ends[part]).any(), part
    assert min(found.calls[stage] for stage in ("fit", "parameters", "band")) > 0
