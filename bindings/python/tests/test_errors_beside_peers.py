"""Intervals, bands and robust errors, against statsmodels, lmfit and MINOS."""

import lmfit
import numpy as np
import pytest
import statsmodels.api as sm
from iminuit import Minuit
from numpy.testing import assert_allclose

import armijo


def test_engels_line_is_that_of_statsmodels():
    data = sm.datasets.engel.load_pandas().data
    income, food, groups = data["income"], data["foodexp"], np.arange(len(data)) % 17
    model, fit = (
        sm.OLS(food, sm.add_constant(income)),
        armijo.curve_fit(lambda x, a, b: a + b * x, income, food),
    )
    found, theirs = fit.intervals(0.9), model.fit()
    assert_allclose(np.transpose([found.lower, found.upper]), theirs.conf_int(0.1), rtol=1e-4)
    assert_allclose(np.transpose(fit.band()), theirs.get_prediction().conf_int(), rtol=1e-6)
    assert_allclose(armijo.sandwich(None, fit)[1], theirs.cov_HC0, rtol=1e-6)
    clustered = model.fit(cov_type="cluster", cov_kwds={"groups": groups, "use_correction": False})
    assert_allclose(armijo.sandwich(None, fit, groups)[1], clustered.cov_params(), rtol=1e-6)


@pytest.mark.parametrize("clustered", [False, True])
def test_the_robust_errors_of_a_probit_are_those_of_statsmodels(clustered):
    data = sm.datasets.spector.load_pandas()
    model, groups = sm.Probit(data.endog, sm.add_constant(data.exog)), data.exog["TUCE"].astype(int)
    kind = {"cov_type": "cluster", "cov_kwds": {"groups": groups, "use_correction": False}}
    theirs = model.fit(disp=0, **kind if clustered else {"cov_type": "HC0"})
    fit = armijo.minimize(lambda p: -model.loglike(p), np.zeros(4), options={"covariance": True})
    ours = armijo.sandwich(lambda p: -model.loglikeobs(p), fit, groups if clustered else None)
    assert_allclose(ours.standard_errors, theirs.bse, rtol=2e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_decay_has_the_intervals_and_the_band_of_lmfit(seed):
    def decay(x, height, life):
        return height * np.exp(-x / life)

    x = np.linspace(0, 4, 9)
    y = decay(x, 5, 1.5) + np.random.default_rng(seed).normal(size=9) * 0.4
    theirs, fit = lmfit.Model(decay).fit(y, x=x, height=4, life=1), armijo.curve_fit(decay, x, y)
    rows, found = theirs.conf_interval(sigmas=[0.95]).values(), fit.intervals()
    assert_allclose(
        np.transpose([found.lower, found.upper]), [[r[0][1], r[2][1]] for r in rows], rtol=2e-3
    )
    assert_allclose(np.ptp(fit.band(), 0) / 2, theirs.eval_uncertainty(sigma=0.95), rtol=2e-3)


def test_a_function_of_the_parameters_has_the_interval_of_minos_for_it_as_a_parameter():
    times = np.random.default_rng(1).weibull(1.7, 25) * 40

    def cost(p):
        shape, scale = p
        return np.sum(
            (times / scale) ** shape - np.log(shape / scale * (times / scale) ** (shape - 1))
        )

    minuit = Minuit(lambda shape, median: cost([shape, median / np.log(2) ** (1 / shape)]), 1.5, 30)
    minuit.errordef, minuit.tol = 0.5, 1e-4
    error = minuit.migrad().minos("median", cl=0.95).merrors["median"]
    fit = armijo.minimize(cost, [1, 30], bounds=[(0.01, None)])
    found = armijo.intervals(cost, fit, of=lambda p: p[1] * np.log(2) ** (1 / p[0]))
    assert_allclose([found.lower, found.upper] - found.value, [error.lower, error.upper], rtol=5e-3)
