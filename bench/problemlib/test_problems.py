"""Checks the problems as Python sees them, against CUTEst and scikit-learn."""

import csv
import gc
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import nnls, rosen, rosen_der
from sklearn import datasets
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import scale

from bench.problemlib import problems

REFERENCE = Path(__file__).parents[1] / "internal" / "cutest" / "testdata" / "reference.tsv"
DATA_SETS = {
    "cancer": datasets.load_breast_cancer,
    "wine": datasets.load_wine,
    "digits": datasets.load_digits,
}


def test_every_set_loads_and_evaluates():
    assert problems.names()[:2] == ["cutest", "moved"]
    for name in problems.names():
        loaded = problems.load(name)
        assert loaded
        for problem in loaded:
            value, gradient = problem.value_and_gradient(problem.start)
            assert value == problem.value(problem.start)
            assert np.isfinite(gradient).all()


def test_cutest_matches_its_reference():
    with REFERENCE.open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for problem, row in zip(problems.load("cutest"), rows, strict=True):
        value, gradient = problem.value_and_gradient(problem.start)
        assert problem.name == f"{row['problem']}-{row['n']}"
        assert value == pytest.approx(float(row["f0"]), rel=1e-10)
        assert np.linalg.norm(gradient) == pytest.approx(float(row["gnorm0"]), rel=1e-10)


@pytest.mark.parametrize("standardised", [False, True])
@pytest.mark.parametrize(
    "name",
    ["logistic-cancer", "logistic-wine", "logistic-digits", "softmax-wine", "softmax-digits"],
)
def test_classifiers_are_stationary_at_the_fit_of_scikit_learn(name: str, standardised: bool):
    kind, data_set = name.split("-")
    samples, classes = DATA_SETS[data_set](return_X_y=True)
    if standardised:
        samples, name = scale(samples), f"{name}-standardised"
    model = LogisticRegression(solver="newton-cholesky", tol=1e-10)
    model.fit(samples, classes % 2 if kind == "logistic" else classes)
    (problem,) = (p for p in problems.load("applied") if p.name == name)
    solution = np.column_stack([model.coef_, model.intercept_]).ravel()
    assert np.abs(problem.gradient(solution)).max() < 1e-8
    assert np.abs(problem.gradient(problem.start)).max() > 1e-2


def test_any_array_like_of_the_right_shape_is_accepted():
    problem = problems.sized("FLETCHCR", 4)
    strided = np.linspace(-1, 2, 8)[::2]
    assert problem.value([1, 2, 3, 4]) == rosen(np.arange(1.0, 5.0))
    np.testing.assert_allclose(problem.gradient(strided), rosen_der(strided), rtol=1e-13)
    with pytest.raises(ValueError, match=r"FLETCHCR-4 needs x of shape \(4,\), not \(3,\)"):
        problem.value([1, 2, 3])


def test_a_problem_outlives_its_list_and_keeps_its_start():
    (problem,) = (p for p in problems.load("gonum") if p.name == "Wood")
    gc.collect()
    problem.start[:] = 0
    assert problem.value(problem.start) == pytest.approx(19192)


def test_refusals_say_why():
    with pytest.raises(ValueError, match="choose from cutest"):
        problems.load("nothing")
    with pytest.raises(ValueError, match="WOODS needs n = 4, 8, 12"):
        problems.sized("WOODS", 10)
    with pytest.raises(ValueError, match="does not fit"):
        problems.sized("WOODS", 2**32 + 4)


def test_a_gradient_that_cannot_be_overwritten_is_refused():
    problem = problems.sized("WOODS", 4)
    for gradient in (np.empty(3), np.empty(4, np.float32), np.empty(8)[::2]):
        with pytest.raises(ValueError, match="contiguous gradient"):
            problem.evaluate(problem.start, gradient)


def test_the_referee_charges_for_what_is_asked():
    problem = problems.sized("FLETCHCR", 4)
    referee, gradient = problems.Referee(problem), np.empty(4)
    assert referee.evaluate(problem.start, None, True) == rosen(problem.start)
    referee.evaluate(problem.start, gradient, True)
    np.testing.assert_allclose(gradient, rosen_der(problem.start))
    assert (referee.costs, referee.finished) == ((np.inf, np.inf), False)
    referee.evaluate(np.ones(4), gradient, False)
    assert (referee.costs, referee.finished) == ((4, 4), True)


def test_the_referee_accepts_the_solution_of_scipys_nnls():
    assert problems.sized("WOODS", 4).bounds is None
    (problem,) = (p for p in problems.load("boxed-applied") if p.name == "nnls-random-100")
    np.testing.assert_array_equal(problem.bounds, [np.zeros(100), np.full(100, np.inf)])
    # The gradient is linear, so it gives away the normal equations.
    offset = problem.gradient(np.zeros(100))
    factor = np.linalg.cholesky([problem.gradient(unit) - offset for unit in np.eye(100)])
    solution, _ = nnls(factor.T, np.linalg.solve(factor, -offset))
    referee, gradient = problems.Referee(problem), np.empty(100)
    referee.evaluate(solution, gradient, True)
    assert referee.costs == (2, 2)
    assert gradient.max() > 1e-2


def test_fits_take_their_count_and_seed():
    fits = problems.fits("everyday", 2, 1)
    assert len({fit.name for fit in fits}) == 6 * 36 * 2
    assert fits[1].name == "plain/linear/1"
    assert not np.array_equal(fits[0].start, problems.fits("everyday", 2, 2)[0].start)
    for variants, seed in (0, 1), (1, -1):
        with pytest.raises(ValueError, match="variants"):
            problems.fits("everyday", variants, seed)
