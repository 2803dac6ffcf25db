"""intervals for least squares, under constraints, and of functions of the parameters."""

import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import optimize, sparse, special, stats

import armijo

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning:(?!multiprocessing)")

T = np.arange(6.0)
Y = 1 + 2 * T + np.array([0.5, -0.5, 0, 0, -0.5, 0.5])
DESIGN = np.column_stack([np.ones_like(T), T])
COVARIANCE = np.linalg.inv(DESIGN.T @ DESIGN) / 4
WIDTHS = stats.t.isf(0.025, 4) * np.sqrt(COVARIANCE.diagonal())
ENDS = np.add([1, 2], [-WIDTHS, WIDTHS])
RISE = stats.chi2.isf(0.05, 1) / 2


def line(t, a, b):
    return a + b * t


def residuals(p, y=Y):
    return line(T, *p) - y


def ends(found):
    assert found.success, found.message
    return [found.lower, found.upper]


@pytest.mark.parametrize(
    "jac", [None, "3-point", "cs", lambda *_: DESIGN, lambda *_: sparse.csr_array(DESIGN)]
)
def test_six_points_get_students_t(jac):
    fit = armijo.least_squares(residuals, [0, 0])
    found = armijo.intervals(residuals, pickle.loads(pickle.dumps(fit)), args=(Y,), jac=jac)
    assert_allclose(ends(found), ENDS, rtol=1e-3)
    assert found.degrees_of_freedom == 4
    assert_allclose(ends(armijo.intervals(residuals, found)), ENDS, rtol=1e-3)


def test_every_fit_of_least_squares_serves():
    curve = armijo.curve_fit(line, T, Y, sigma=7)
    for found in (
        curve.intervals(),
        curve.intervals(jac=lambda *_: DESIGN),
        armijo.intervals(line, pickle.loads(pickle.dumps(curve))),
        armijo.intervals(residuals, optimize.least_squares(residuals, [0, 0]), bounds=()),
        armijo.intervals(residuals, armijo.least_squares(residuals, [0, 0]), workers=map),
    ):
        assert_allclose(ends(found), ENDS, rtol=1e-3)
    assert [row[0] for row in curve.intervals(parameters="b").summary().rows] == ["b"]


def test_a_known_noise_gets_the_normal_quantile():
    found = armijo.curve_fit(line, T, Y, sigma=0.5, absolute_sigma=True).intervals(0.9)
    assert_allclose(
        found.upper - found.x, stats.norm.isf(0.05) * COVARIANCE.diagonal() ** 0.5, rtol=1e-3
    )
    assert found.degrees_of_freedom == math.inf


def test_the_fit_brings_its_bounds_and_its_loss():
    bounded = armijo.least_squares(residuals, [1, 2], bounds=([0.5, 0], [9, 9]))
    assert armijo.intervals(residuals, bounded).lower[0] == 0.5
    assert armijo.intervals(residuals, bounded, bounds=([0.7, 0], [9, 9])).lower[0] == 0.7

    def cost(p):
        return np.sum(np.sqrt(1 + (residuals(p) / 0.2) ** 2) - 1) * 0.04

    def own(z):
        return [2 * np.sqrt(1 + z), (1 + z) ** -0.5, -((1 + z) ** -1.5) / 2]

    for loss in "soft_l1", own:
        fit = armijo.least_squares(residuals, [0, 0], loss=loss, f_scale=0.2)
        found = armijo.intervals(residuals, fit, errordef=0.05)
        assert_allclose(ends(found), ends(armijo.intervals(cost, fit.x, errordef=0.05)), rtol=2e-3)
        assert found.fun == pytest.approx(fit.cost)


def test_redundant_parameters_cost_no_degree_of_freedom():
    for seed in range(20):
        y = 1e-6 * (Y + np.random.default_rng(seed).normal(size=6))
        fit = armijo.least_squares(
            lambda p, y: p[0] * p[1] * T + p[2] - y, [1e-3, 0.05, 0], args=(y,)
        )
        found = armijo.intervals(
            lambda p, y: p[0] * p[1] * T + p[2] - y, fit, (y,), of=lambda p: p[0] * p[1]
        )
        plain = armijo.curve_fit(line, T, y).intervals()
        assert_allclose(np.ptp(ends(found)), np.ptp(ends(plain), 0)[1], rtol=2e-3)


def test_an_exact_fit_has_no_intervals_and_says_why():
    found = armijo.curve_fit(line, T, 1 + 2 * T).intervals()
    assert not found.success and "errordef" in found.message


def test_a_fit_that_was_told_to_stop_early_is_not_refused():
    def cost(p):
        return np.sum(np.cosh(p - 3)) + 1e4

    fit = armijo.minimize(cost, [0.0, 1.0], options={"ftol": 1e-3})
    assert fit.success and fit.fun > cost(np.full(2, 3)) + 0.1
    found = armijo.intervals(cost, fit)
    assert_allclose(found.upper, [3 + math.acosh(1 + RISE)] * 2, rtol=1e-3)
    assert "stopped short" in found.message
    with pytest.raises(ValueError, match="not a minimum"):
        armijo.intervals(lambda p: cost(p - 1), fit)


def test_an_overflow_far_out_is_excused_and_mentioned():
    def cost(p):
        return (p[0] - 1) ** 2 / 2 + 0 * math.exp(p[1])

    found = armijo.intervals(cost, [1.0, 1.0])
    assert list(found.upper_kind) == ["crossing", "unlimited"] and "OverflowError" in found.message


def test_of_takes_the_form_that_its_function_returns():
    fit, width = armijo.curve_fit(line, T, Y), stats.t.isf(0.025, 4) * math.sqrt(COVARIANCE.sum())
    number = fit.intervals(of=sum)
    assert isinstance(number.lower, float) and number.lower_kind == "crossing"
    assert_allclose([number.value, *ends(number)], [3, 3 - width, 3 + width], rtol=1e-3)
    assert number.plot(axes=Figure().subplots())[0].get_xlabel() == "value"
    named = fit.intervals(of=lambda p: {"growth": np.exp(p[1]), "a": p[0]}, parameters="growth")
    assert named.upper["growth"] == pytest.approx(math.exp(ENDS[1][1]), rel=1e-3)
    assert named.upper_kind["a"] == "not_asked" and named.x.shape == (2,)
    assert "growth" in repr(pickle.loads(pickle.dumps(named)))


@pytest.mark.parametrize("slope", [0.2, 0.02, 4e-4, 2.5e-4, 1e-4, 1e-5])
def test_a_ratio_ends_where_fiellers_set_does(slope):
    def cost(p):
        return np.sum((p - [3, slope]) ** 2) / 2

    found = armijo.intervals(cost, [3, slope], of=lambda p: p[0] / p[1])
    assert (3 - found.lower * slope) ** 2 / (1 + found.lower**2) / 2 == pytest.approx(
        RISE, rel=0.01
    )
    assert found.lower > 0 and found.upper == math.inf


def test_a_dose_over_unix_times():
    random = np.random.default_rng(0)
    u = random.normal(size=150)
    y = random.random(150) < special.expit(0.5 + 1.5 * u)

    def median_dose(x):
        def cost(p):
            return np.sum(np.logaddexp(0, p[0] + p[1] * x) - y * (p[0] + p[1] * x))

        return ends(
            armijo.intervals(cost, armijo.minimize(cost, [0, 0]), of=lambda p: -p[0] / p[1])
        )

    assert_allclose(
        (np.array(median_dose(1.7e9 + 600 * u)) - 1.7e9) / 600, median_dose(u), atol=2e-3
    )


COUNTS = np.array([22, 13, 4, 1])


def multinomial(w):
    return -np.sum(special.xlogy(COUNTS, w))


def binomial_rise(count, chance):
    return stats.binom.logpmf(count, 40, count / 40) - stats.binom.logpmf(count, 40, chance)


@pytest.mark.parametrize(
    "whole",
    [{"type": "eq", "fun": lambda w: w.sum() - 1}, optimize.LinearConstraint(np.ones(4), 1, 1)],
)
def test_weights_that_sum_to_one_have_binomial_intervals(whole):
    fit = armijo.minimize(multinomial, [0.25] * 4, bounds=[(0, 1)], constraints=whole)
    stored = pickle.loads(pickle.dumps(fit))
    for found in (
        armijo.intervals(multinomial, fit),
        armijo.intervals(multinomial, stored, constraints=whole),
    ):
        assert_allclose(binomial_rise(COUNTS, np.array(ends(found))), RISE, rtol=0.01)
    found = armijo.intervals(multinomial, fit.copy(), of=lambda w: w[0] + w[2], workers=map)
    assert_allclose(binomial_rise(26, np.array(ends(found))), RISE, rtol=0.01)


def test_a_persistence_ends_at_its_constraint_and_its_half_life_is_unlimited():
    def cost(p):
        return np.sum(((p - [0.08, 0.89]) / [0.02, 0.03]) ** 2) / 2

    stationary = optimize.LinearConstraint([1, 1], -np.inf, 1)
    fit = armijo.minimize(cost, [0.1, 0.5], bounds=[(0, 1)], constraints=stationary)
    found = armijo.intervals(cost, fit, of=lambda p: [sum(p), np.log(0.5) / np.log(sum(p))])
    least = 0.97 - math.sqrt(2 * RISE) * math.hypot(0.02, 0.03)
    assert_allclose(ends(found), [[least, math.log(0.5, least)], [1, math.inf]], rtol=2e-3)
    assert list(found.upper_kind) == ["bound", "unlimited"]


@pytest.mark.parametrize("own_jacobian", [False, True])
def test_a_constrained_line_over_dates(own_jacobian):
    first = 7.4e5
    jac = (lambda p: sparse.csr_array([[1, first]])) if own_jacobian else "2-point"
    for through_the_first in (
        optimize.NonlinearConstraint(lambda p: p[0] + first * p[1], 0.9, np.inf, jac),
        optimize.LinearConstraint([1, first], 0.9, np.inf),
    ):
        fit = armijo.curve_fit(
            line, first + T, Y, [1 - 2 * first, 2], constraints=through_the_first
        )
        slopes = (lambda t, *_: np.column_stack([np.ones(6), t])) if own_jacobian else None
        found = fit.intervals(parameters="b", jac=slopes)
        plain = armijo.curve_fit(line, T, Y, [1, 2], bounds=([0.9, -9], [9, 9])).intervals()
        assert_allclose(np.array(ends(found))[:, 1], np.array(ends(plain))[:, 1], rtol=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: armijo.intervals(lambda p: np.sum(residuals(p) ** 2), fit), "its 6 residuals"),
        (lambda fit: armijo.intervals(lambda p: residuals(p)[1:], fit), "the fit had 6"),
        (lambda fit: armijo.intervals(residuals, fit, of=3), "of must be a function"),
        (lambda fit: armijo.intervals(residuals, fit, of=lambda p: np.nan), "must be finite"),
        (lambda fit: armijo.intervals(residuals, fit, of=sum, parameters=1), "unknown index 1"),
        (
            lambda _: armijo.intervals(
                residuals, optimize.least_squares(residuals, [0, 0], loss="cauchy"), bounds=()
            ),
            "robust loss",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(armijo.least_squares(residuals, [0, 0]))
