"""A tall fit holds its Jacobian once, and what spares it copies changes no result."""

import gc
import pickle
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from armijo import curve_fit, least_squares

COUNT, SIZE = 101_000, 20  # just beyond the size at which a result copies the Jacobian
START = np.full(SIZE, 0.5)


@pytest.fixture(scope="module")
def linear():
    rng = np.random.default_rng(0)
    design = rng.random((COUNT, SIZE))
    return design, design @ np.linspace(1, 2, SIZE) + rng.normal(0, 0.01, COUNT)


@pytest.mark.parametrize("has_jac", [False, True])
def test_python_allocates_no_jacobian(linear, has_jac):
    design, y = linear
    jac, sigma = (lambda *_: design) if has_jac else None, np.full(COUNT, 0.5)
    tracemalloc.start()
    try:
        fit = curve_fit(lambda _, *p: design @ p, y, y, START, sigma, jac=jac)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < design.nbytes / 2
    assert_allclose(fit.result.jac, 2 * design, atol=1e-4)


def test_the_jacobian_outlives_its_result_and_other_fits(linear):
    design, y = linear
    jac = least_squares(lambda x: design @ x - y, START, lambda _: design).jac
    gc.collect()
    least_squares(lambda x: y - design @ x, START, lambda _: -design)
    assert_array_equal(jac, design)
    assert_array_equal(pickle.loads(pickle.dumps(jac)), design)


def test_a_loss_weights_it_once_though_an_exception_follows_the_result(linear, monkeypatch):
    design, y = linear

    def fit():
        return least_squares(lambda x: design @ x - y, START, lambda _: design, loss="soft_l1")

    def interrupt(*_):
        raise KeyboardInterrupt

    undisturbed = fit()
    weights = (1 + undisturbed.fun**2) ** -0.75
    assert_allclose(undisturbed.jac, weights[:, None] * design, rtol=1e-12)
    monkeypatch.setattr("armijo._fitting.domain.Domain.account_for", interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        fit()
    assert_array_equal(caught.value.armijo_result.jac, undisturbed.jac)
