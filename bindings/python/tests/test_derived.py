"""propagate, sandwich, correlation and bands, against closed forms."""

import copy
import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import optimize, stats

import armijo

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

T = np.linspace(1, 5, 12)
Y = 1 + 2 * T + np.random.default_rng(0).normal(size=T.size) * T / 10
DESIGN = np.column_stack([np.ones_like(T), T])
BEST, (SQUARES,) = np.linalg.lstsq(DESIGN, Y, rcond=None)[:2]
INVERSE = np.linalg.inv(DESIGN.T @ DESIGN)
COVARIANCE = SQUARES / 10 * INVERSE
MISSES = DESIGN @ BEST - Y


def line(t, a, b):
    return a + b * t


def residuals(p):
    return line(T, *p) - Y


def robust(scores, bread=INVERSE):
    return bread @ scores.T @ scores @ bread


def fits():
    """The same line from each kind of call, with the same covariance."""
    errordef = SQUARES / 10
    options = {"covariance": True, "errordef": errordef}
    slack = optimize.LinearConstraint([1, 1], -9, 9)
    return [
        armijo.curve_fit(line, T, Y),
        armijo.least_squares(residuals, [0, 0]),
        armijo.least_squares(residuals, [0, 0], constraints=slack),
        armijo.minimize(lambda p: np.sum(residuals(p) ** 2), [0, 0], options=options),
        optimize.curve_fit(line, T, Y),
    ]


def test_every_kind_of_fit_gives_the_errors_of_a_ratio_and_a_square():
    slopes = np.array([[1 / BEST[1], -BEST[0] / BEST[1] ** 2], [0, 2 * BEST[1]]])
    for fit in fits():
        for form in fit, pickle.loads(pickle.dumps(fit)), copy.deepcopy(fit):
            found = armijo.propagate(lambda p: [p[0] / p[1], p[1] ** 2], form)
            assert_allclose(found.covariance, slopes @ COVARIANCE @ slopes.T, rtol=1e-3)
            assert_allclose(found.standard_errors**2, found.covariance.diagonal())
            assert found.success and found.correlation[0, 1] < -0.9


def test_results_take_the_form_that_the_function_returns():
    fit = armijo.least_squares(lambda p: residuals([p["a"], p["b"]]), {"a": 0, "b": 0})
    error = math.sqrt(COVARIANCE[1, 1])
    number = armijo.propagate(lambda p: math.log(p["b"]), fit)
    assert isinstance(number.value, float) and number.covariance.shape == (1, 1)
    assert number.standard_errors == pytest.approx(error / BEST[1])
    table = armijo.propagate(lambda p: np.full((2, 3), p["b"]), fit)
    assert table.standard_errors.shape == (2, 3)
    assert_allclose(table.standard_errors, error)
    named = armijo.propagate(lambda p: {"twice": 2 * p["b"], "both": [p["a"], p["b"]]}, fit)
    assert named.band().upper["twice"] == pytest.approx(
        2 * (BEST[1] + stats.t.isf(0.025, 10) * error)
    )
    assert [row[0] for row in named.summary().rows] == ["twice", "both[0]", "both[1]"]
    assert repr(pickle.loads(pickle.dumps(named))) == repr(named)
    assert armijo.propagate(lambda p: np.full(2001, p["b"]), fit).covariance is None


@pytest.mark.parametrize("level", [0.5, 0.95])
@pytest.mark.parametrize("known", [False, True])
def test_a_band_follows_students_t_unless_the_noise_is_known(level, known):
    fit = armijo.curve_fit(line, T, Y, sigma=0.3, absolute_sigma=known)
    at = np.array([[1, 0], [1, 3], [1, 50]])
    errors = np.sqrt(np.sum(at @ (0.09 * INVERSE if known else COVARIANCE) * at, 1))
    width = errors * (stats.norm if known else stats.t(10)).isf((1 - level) / 2)
    assert_allclose(fit.band([0, 3, 50], level), [at @ BEST - width, at @ BEST + width], rtol=1e-6)
    assert fit.band(3, level).upper == pytest.approx(at[1] @ BEST + width[1])
    assert_allclose(copy.copy(fit).band(), fit.band(T))


def test_a_band_over_unix_times_is_that_of_the_centred_line():
    late = armijo.curve_fit(line, 1.7e9 + T, Y).band()
    assert_allclose(late, armijo.curve_fit(line, T, Y).band(), rtol=1e-3)


@pytest.mark.parametrize("bounds", [([-9, -9, 0], [9, 9, 0]), ([-9, -9, 0], [9, 9, 9])])
def test_a_parameter_that_is_fixed_or_on_a_bound_counts_as_exact(bounds):
    def bent(t, a, b, c):
        return a + b * t + c * (t == T[MISSES.argmax()])

    fit = armijo.curve_fit(bent, T, Y, [0, 1, 0], bounds=bounds)
    assert np.isnan(fit.result.covariance[2]).all()
    assert_allclose(fit.band(), armijo.curve_fit(line, T, Y).band(), rtol=1e-6)
    assert ("counts as fixed" in armijo.propagate(sum, fit).message) == (bounds[1][2] > 0)


def test_a_redundant_pair_has_no_errors_but_its_product_has():
    with pytest.warns(optimize.OptimizeWarning):
        fit = armijo.curve_fit(lambda t, a, b, c: a + b * c * t, T, Y)
    found = armijo.propagate(lambda p: [p[1] * p[2], p[1]], pickle.loads(pickle.dumps(fit)))
    assert_allclose(found.standard_errors, [math.sqrt(COVARIANCE[1, 1]), np.nan], rtol=1e-5)
    assert not found.success and "value 1" in found.message
    assert_allclose(fit.band(), armijo.curve_fit(line, T, Y).band(), rtol=1e-5)


def test_an_exception_beside_the_fit_counts_as_nan_only_if_it_is_numerical():
    fit = ([1e-4], [[1.0]])
    found = armijo.propagate(lambda p: math.log(p[0]), fit)
    assert found.standard_errors == pytest.approx(1e4) and "ValueError" in found.message
    with pytest.raises(KeyError):
        armijo.propagate(lambda p: {1e-4: 1}[p[0]], fit)


def test_the_plot_has_the_band():
    fit = armijo.curve_fit(line, T, Y)
    above = fit.plot(Figure().subplots(2))[0]
    (shade,) = (each for each in above.collections if each.get_label() == "95% band")
    assert shade.get_paths()[0].vertices[:, 1].max() == pytest.approx(fit.band(5).upper)
    for bare in (
        fit.plot(Figure().subplots(2), None),
        pickle.loads(pickle.dumps(fit)).plot(Figure().subplots(2)),
    ):
        assert "95% band" not in bare[0].get_legend_handles_labels()[1]


def test_correlation_is_beside_every_covariance():
    want = COVARIANCE[0, 1] / math.sqrt(COVARIANCE[0, 0] * COVARIANCE[1, 1])
    for fit in fits()[:-1]:
        assert_allclose(fit.correlation, [[1, want], [want, 1]], rtol=1e-5)
    old = fits()[1]
    del old["correlation"]
    assert old.correlation[0, 1] == old["correlation"][0, 1] == pytest.approx(want)
    many = armijo.minimize_many(
        lambda p: np.sum((p @ DESIGN.T - Y) ** 2, 1), np.zeros((3, 2)), options={"covariance": True}
    )
    assert_allclose(many.correlation[:, 0, 1], [want] * 3, rtol=1e-5)
    with pytest.raises(AttributeError, match="set option covariance"):
        _ = armijo.minimize(np.square, [1.0]).correlation


def test_a_sandwich_is_a_copy_with_robust_errors():
    want = robust(DESIGN * MISSES[:, None])
    curve, plain, limited, scalar, _ = fits()
    for terms, fit in (
        (residuals, plain),
        (residuals, limited),
        (lambda p: residuals(p) ** 2, scalar),
    ):
        found = armijo.sandwich(terms, fit)
        assert_allclose(found.covariance, want, rtol=1e-3)
        assert_allclose(fit.covariance, COVARIANCE, rtol=1e-3)
        assert_allclose(armijo.propagate(lambda p: p, found).covariance, want, rtol=1e-3)
        assert_allclose(found.correlation * np.outer(*[found.standard_errors] * 2), want, rtol=1e-3)
        assert "robust errors from 12 terms; with so few" in found.message
    found = armijo.sandwich(None, curve)
    assert_allclose(found[1], want, rtol=1e-5)
    assert np.ptp(found.band(0)) / np.ptp(curve.band(0)) == pytest.approx(
        math.sqrt(want[0, 0] / COVARIANCE[0, 0])
    )
    with pytest.warns(RuntimeWarning, match="do not use the robust errors"):
        found.intervals()


@pytest.mark.parametrize("labels", [[7, -1, 3], ["b", "a", "c"], [(1, "x"), (1, "y"), (2, "x")]])
def test_groups_are_clusters_whatever_their_labels(labels):
    scores = (DESIGN * MISSES[:, None]).reshape(4, 3, 2).sum(0)
    found = armijo.sandwich(residuals, armijo.least_squares(residuals, [0, 0]), labels * 4)
    assert_allclose(found.covariance, robust(scores), rtol=1e-5)


def test_a_sandwich_has_the_true_curvature_of_a_loss():
    def soft(z):
        return [2 * (np.sqrt(1 + z) - 1), (1 + z) ** -0.5, -((1 + z) ** -1.5) / 2]

    for loss, pull, bend in (
        ("cauchy", lambda u: u / (1 + u * u), lambda u: (1 - u * u) / (1 + u * u) ** 2),
        (soft, lambda u: u / np.sqrt(1 + u * u), lambda u: (1 + u * u) ** -1.5),
    ):
        fit = armijo.least_squares(residuals, [0, 0], loss=loss, f_scale=0.25)
        u = fit.fun / 0.25
        want = robust(DESIGN * 0.25 * pull(u)[:, None], np.linalg.inv(DESIGN.T * bend(u) @ DESIGN))
        assert abs(u).max() > 1
        assert_allclose(armijo.sandwich(residuals, fit).covariance, want, rtol=1e-3)
    with pytest.raises(ValueError, match="loss that this result does not hold"):
        armijo.sandwich(residuals, pickle.loads(pickle.dumps(fit)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: armijo.sandwich(lambda p: residuals(p) ** 2 / 2, f[3]), "add up to"),
        (lambda f: armijo.sandwich(lambda p: np.sum(residuals(p) ** 2), f[3]), "not their sum"),
        (lambda f: armijo.sandwich(lambda p: 2 * residuals(p), f[1]), "as its residuals"),
        (lambda f: armijo.sandwich(lambda p: residuals(p)[1:], f[1]), "has 12 residuals"),
        (lambda f: armijo.sandwich(residuals, f[1], [1, 2]), "groups has 2 entries"),
        (lambda f: armijo.sandwich(residuals, f[1], [1, np.nan] * 6), "label nan"),
        (lambda f: armijo.sandwich(None, f[1]), "terms must be a function"),
        (lambda f: armijo.sandwich(residuals, f[4]), "needs the result of a fit"),
        (lambda f: armijo.propagate(f[1], sum), "a function and then the result"),
        (lambda f: armijo.propagate(sum, armijo.minimize(np.square, [1.0])), "'covariance': True"),
        (lambda f: armijo.propagate(lambda p: p[p <= f[1].x], f[1]), "their number must be"),
        (lambda f: armijo.propagate(lambda p: [], f[1]), "no values"),
        (lambda f: armijo.propagate(lambda p: 1j * p, f[1]), "complex"),
        (lambda f: armijo.propagate(sum, ([1, 2], np.eye(3))), r"shape \(3, 3\)"),
        (lambda f: f[0].band(1, 95), "the level is 95"),
        (lambda f: pickle.loads(pickle.dumps(f[0])).band(), "does not hold the model"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(fits())
