"""What each release pickled, with pickles/write.py, still loads and works."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armijo
from support import finish, poisson, rosen, rosen_both


def pickled_by(release):
    return pickle.loads((Path(__file__).parent / "pickles" / f"{release}.pickle").read_bytes())


@pytest.fixture(params=["0.1.0", "0.2.0", "0.3.0"])
def old(request):
    return pickled_by(request.param)


@pytest.mark.parametrize("name", ["small", "large", "of a solver"])
def test_a_result(old, name):
    result, matrix = old[name]
    assert isinstance(result, armijo.OptimizeResult)
    assert result.fun == rosen(result.x)
    for inverse in result.hess_inv, pickle.loads(pickle.dumps(result)).hess_inv:
        assert_allclose(inverse.todense(), matrix, rtol=1e-9, atol=1e-12)
        assert_allclose(inverse @ np.ones(len(matrix)), matrix.sum(axis=1), rtol=1e-9)


def test_the_records_of_a_result(old):
    result, _ = old["small"]
    assert list(result.history.f) == list(map(rosen, result.allvecs))


def test_a_solver_with_an_open_request(old):
    solver, point = old["asked"]
    solver.tell(*rosen_both(point))
    result = finish(solver)
    assert result.success
    assert len(result.history) == result.nit + 1


def test_a_solver_keeps_its_bounds(old):
    result = finish(old["bounded"])
    assert result.success
    assert result.x.max() == 0.5


def test_a_finished_solver(old):
    assert old["finished"].done
    assert old["finished"].result.fun == old["of a solver"][0].fun


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0"])
def test_a_solver_in_the_middle_of_a_measurement(release):
    solver, point = pickled_by(release)["measuring"]
    solver.tell(rosen(point))
    while not solver.done:
        solver.tell(rosen(solver.ask()))
    assert solver.result.success
    assert solver.result.fun < 1e-12


def test_a_named_fit_and_its_intervals():
    fit, found = pickled_by("0.3.0")["named"]
    assert "mean" in str(fit.summary())
    assert "mean" in str(found)
    assert found.upper_kind["mean"] == "crossing"
    assert found.profiles["mean"].rises.max() > 1
    assert armijo.intervals(poisson, fit).upper["mean"] == pytest.approx(found.upper["mean"], 0.01)


def test_many_fits():
    fits = pickled_by("0.3.0")["many"]
    assert list(fits.success) == [True, False]
    assert fits.x[fits.best] == pytest.approx(2)
    assert "nan" in fits.message[1].lower()
    assert "2" in str(fits)


@pytest.fixture
def rare():
    return pickled_by("0.3.0-rare")


def test_public_functions_and_classes(rare):
    assert len(rare["public"]) == 21
    assert all(value is getattr(armijo, name) for name, value in rare["public"].items())


def test_a_gradient_check_and_a_summary(rare):
    assert not rare["check"]
    assert rare["check"].worst[0].measured == pytest.approx(-215.6)
    assert "mean" in str(rare["summary"])


def test_every_form_of_hess_inv(rare):
    operator, doubled = rare["multiple"]
    assert_allclose(doubled * np.ones(3), 2 * operator.todense().sum(axis=1))
    for inverse in rare["array"], rare["matrix"]:
        ones = np.ones(len(inverse))
        assert_allclose(inverse * ones, inverse.todense())
        assert inverse.matvec(ones) @ ones > 0


def test_a_solver_with_a_matrix_as_preconditioner(rare):
    result = finish(rare["preconditioned"])
    assert result.success
    assert result.preconditionings > 0


def test_the_functions_that_workers_and_custom_methods_are_given(rare):
    assert rare["by name"]((np.ones(2), False)) == (1, None)
    assert rare["with args"]((np.array([0.0, 2.0]), False)) == (2, None)
    assert rare["halves"](np.zeros(2)) == 1
