"""hess_inv, in each of its forms."""

import copy
import gc
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import LbfgsInvHessProduct
from scipy.sparse.linalg import aslinearoperator

import armijo
from armijo import minimize
from armijo._native.handle import Handle
from support import START, rosen_both, start

FORMS = [("BFGS", 5), (None, 5), (None, 101), ("L-BFGS-B", 5), ("L-BFGS-B", 30), ("cglike", 30)]


def inverse_after(method, n):
    return minimize(rosen_both, start(n), jac=True, method=method, options={"maxiter": 30}).hess_inv


@pytest.mark.parametrize("options", [{}, {"memory": 0}, {"pair_precision": "single"}])
def test_hess_inv_is_a_positive_definite_operator(options):
    inverse = minimize(rosen_both, start(5), jac=True, options=options).hess_inv
    dense, v = inverse.todense(), np.arange(5.0)
    assert_allclose(dense, dense.T, atol=1e-6)
    assert np.linalg.eigvalsh(dense).min() > 0
    for product in inverse @ v, v @ inverse, inverse(v), aslinearoperator(inverse) @ v:
        assert_allclose(product, dense @ v, atol=1e-9)
    with pytest.raises(ValueError, match=r"\(5, ?5\).*\(4,\)"):
        inverse.dot(np.ones(4))


@pytest.mark.parametrize(
    "use",
    [
        np.asarray,
        np.diag,
        np.linalg.inv,
        list,
        lambda h: np.array(h, np.float32),
        lambda h: h.diagonal(),
        lambda h: h[0, 1],
        lambda h: h[-1][2],
        lambda h: h[np.int64(1), 1:],
        lambda h: h[:2, :2],
        lambda h: h[[0, 2], [1, 2]],
        lambda h: np.sqrt(abs(h)),
        lambda h: h.T @ np.ones(len(h)),
        lambda h: h + np.eye(len(h)),
        lambda h: np.eye(len(h)) - h,
        lambda h: 1 - h,
        lambda h: h.tolist(),
        lambda h: h.trace(),
        lambda h: h.size,
    ],
)
@pytest.mark.parametrize(("method", "n"), FORMS)
def test_hess_inv_serves_as_a_dense_matrix(use, method, n):
    inverse = inverse_after(method, n)
    got, expected = use(inverse), use(inverse.todense())
    assert type(got) is type(expected)
    assert np.shape(got) == np.shape(expected)
    assert_allclose(got, expected, rtol=1e-6)


@pytest.mark.parametrize(
    "scale",
    [
        lambda h: 2 * h,
        lambda h: h * 2,
        lambda h: np.float64(0.5) * h,
        lambda h: h / 4,
        lambda h: h * np.array([2]),
        lambda h: -h,
        lambda h: pickle.loads(pickle.dumps(3 * h / 2)),
    ],
)
@pytest.mark.parametrize(("method", "n"), FORMS)
def test_a_multiple_is_an_operator_after_l_bfgs_b_and_otherwise_an_array(scale, method, n):
    inverse = inverse_after(method, n)
    got, expected = scale(inverse), scale(inverse.todense())
    assert_allclose(got, expected, rtol=1e-6)
    if method == "L-BFGS-B":
        assert_allclose(got.matvec(np.ones(n)), expected.sum(axis=1), rtol=1e-5)
        assert_allclose(got * np.ones(n), expected.sum(axis=1), rtol=1e-5)
    else:
        assert type(got) is np.ndarray


def test_a_large_hess_inv_gives_rows_but_no_matrix():
    inverse = minimize(rosen_both, start(10_001), jac=True, options={"maxiter": 3}).hess_inv
    for use in np.asarray, np.diag, lambda h: h.diagonal(), lambda h: 2 * h, lambda h: h[:, :]:
        with pytest.raises(MemoryError, match=r"10001 by 10001 takes 0\.8 GB.*hess_inv @ v"):
            use(inverse)
    assert inverse[7, 7] == (inverse @ (np.arange(10_001) == 7))[7] > 0


def test_hess_inv_meets_the_secant_equation():
    # Only on a quadratic: elsewhere the solver corrects its pairs for the shape of f.
    hessian = np.diag(np.arange(1.0, 21)) + 1
    options = {"maxiter": 8, "return_all": True}
    result = minimize(
        lambda x: (x @ hessian @ x / 2, hessian @ x), start(20), jac=True, options=options
    )
    # Whether the step that ended the run has been learned yet is the solver's choice.
    steps = np.diff(result.allvecs[-3:], axis=0)
    changes = steps @ hessian
    errors = np.linalg.norm(changes @ result.hess_inv - steps, axis=1)
    assert min(errors / np.linalg.norm(steps, axis=1)) < 1e-6


@pytest.mark.parametrize(("method", "n"), [(None, 2), (None, 100), ("BFGS", 101)])
def test_after_bfgs_it_is_an_array_too(method, n):
    inverse = inverse_after(method, n)
    assert isinstance(inverse, np.ndarray)
    assert isinstance(inverse, armijo.InverseHessian)


@pytest.mark.parametrize(("method", "n"), FORMS)
def test_times_an_array_means_what_it_does_in_scipy(method, n):
    inverse, other = inverse_after(method, n), np.tri(n)
    if method == "cglike":
        with pytest.raises(TypeError, match="use hess_inv @ v"):
            inverse * other
        return
    times = np.matmul if method == "L-BFGS-B" else np.multiply
    assert_allclose(inverse * other, times(inverse.todense(), other), atol=1e-12)
    assert_allclose(inverse**2, times(inverse.todense(), inverse.todense()), atol=1e-12)
    assert_allclose(other * inverse, times(other, inverse.todense()), atol=1e-12)


@pytest.mark.parametrize(("method", "n"), FORMS)
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda h: pickle.loads(pickle.dumps(h))])
def test_a_copy_keeps_its_form(method, n, clone):
    inverse = inverse_after(method, n)
    assert type(clone(inverse)) is type(inverse)
    assert_array_equal(clone(inverse).todense(), inverse.todense())


@pytest.mark.parametrize("method", [None, "CG", "L-BFGS-B"])
def test_a_small_result_keeps_no_solver(method):
    def solvers():
        gc.collect()
        return sum(type(thing) is Handle for thing in gc.get_objects())

    before, inverse = solvers(), inverse_after(method, 3)
    assert solvers() == before
    assert inverse[0, 0] > 0


def test_it_can_start_the_next_run():
    first = minimize(rosen_both, START, jac=True, method="BFGS")
    options = {"hess_inv0": first.hess_inv}
    assert minimize(rosen_both, [0.9, 0.8], jac=True, method="BFGS", options=options).success


@pytest.mark.parametrize(
    ("method", "n"), [("L-BFGS-B", n) for n in (2, 30, 100, 500)] + [(None, 101)]
)
def test_an_operator_is_scipys_too_and_its_pairs_rebuild_it(method, n):
    inverse = inverse_after(method, n)
    assert isinstance(inverse, LbfgsInvHessProduct) and isinstance(inverse, armijo.InverseHessian)
    rebuilt = LbfgsInvHessProduct(inverse.sk, inverse.yk)
    assert inverse.n_corrs == rebuilt.n_corrs == (n if n <= 100 else 10)
    assert_allclose(inverse.rho, rebuilt.rho)
    assert inverse.rho.min() > 0
    for s, y in zip(inverse.sk, inverse.yk):
        assert_allclose([inverse @ y, rebuilt @ y], [s, s], atol=1e-5 * abs(s).max())
    v = np.arange(float(n))
    assert_allclose((rebuilt + inverse) @ v, rebuilt @ v + inverse @ v)
    assert_allclose(inverse @ rebuilt @ v, inverse @ (rebuilt @ v))
