"""What each release pickled, with pickles/write.py, still loads and works."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armijo
from support import finish, rosen, rosen_both


def pickled_by(release):
    return pickle.loads((Path(__file__).parent / "pickles" / f"{release}.pickle").read_bytes())


@pytest.fixture(params=["0.1.0", "0.2.0"])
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


def test_a_solver_in_the_middle_of_a_measurement():
    solver, point = pickled_by("0.2.0")["measuring"]
    solver.tell(rosen(point))
    while not solver.done:
        solver.tell(rosen(solver.ask()))
    assert solver.result.success
    assert solver.result.fun < 1e-12
