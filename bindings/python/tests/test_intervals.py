"""intervals, against some that are known exactly."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, special, stats

import armijo
from armijo._native.library import Functions
from support import START, Recorded, rosen, run_python

SAMPLE = np.random.default_rng(0).normal(5e3, 40, size=8)
DESIGN = np.vander(np.linspace(1, 3, 12), 3) * [1e-3, 1, 1e4]
OBSERVED = DESIGN @ [2e3, -1, 3e-4] + np.random.default_rng(1).normal(size=12)
BEST = np.linalg.lstsq(DESIGN, OBSERVED, rcond=None)[0]
ERRORS = np.sqrt(np.sum(np.linalg.pinv(DESIGN) ** 2, axis=1))
Z = stats.norm.ppf(0.975)


def poisson(x, count):
    return x[0] - special.xlogy(count, x[0])


def normal(p, sample=SAMPLE):
    if not p["variance"] > 0:
        return np.inf
    return np.sum(np.log(p["variance"]) + (sample - p["mean"]) ** 2 / p["variance"]) / 2


def chi_squared(x):
    return np.sum((DESIGN @ x - OBSERVED) ** 2)


def chi_squared_gradient(x):
    return 2 * DESIGN.T @ (DESIGN @ x - OBSERVED)


def chi_squared_both(x):
    return chi_squared(x), chi_squared_gradient(x)


def ratios(excess):
    """Both roots of r - 1 - log(r) = excess."""
    return np.array([-special.lambertw(-np.exp(-1 - excess), k).real for k in (0, -1)])


def assert_ends(lower, upper, expected, centre):
    """Each end must be within 0.5% of its distance, which is 1% of the rise."""
    assert_allclose(np.array([lower, upper]) - centre, np.array(expected) - centre, rtol=0.005)


def assert_linear_model(found, z=Z):
    assert found.success, found.message
    assert_ends(found.lower, found.upper, [BEST - z * ERRORS, BEST + z * ERRORS], BEST)


@pytest.fixture(scope="module")
def of_normal():
    return armijo.intervals(normal, armijo.minimize(normal, {"mean": 4e3, "variance": 1e3}))


@pytest.mark.parametrize("level", [0.6827, 0.95, 0.999])
@pytest.mark.parametrize("count", [1, 7, 5000])
def test_a_poisson_mean(count, level):
    found = armijo.intervals(poisson, [count], (count,), bounds=[(0, None)], level=level)
    rise = stats.chi2.ppf(level, 1) / 2
    assert found.rise == pytest.approx(rise)
    assert_ends(found.lower[0], found.upper[0], count * ratios(rise / count), count)
    assert found.lower_kind[0] == found.upper_kind[0] == "crossing"


def test_a_poisson_mean_without_a_count():
    fun = Recorded(lambda x: poisson(x, 0))
    found = armijo.intervals(fun, [0], bounds=[(0, None)])
    assert (found.lower[0], found.lower_kind[0]) == (0, "bound")
    assert found.upper[0] == pytest.approx(Z**2 / 2, rel=0.01)
    assert np.min(fun.points) == 0 and len(fun.points) == found.nfev
    assert "lower end on its bound" in repr(found)


def test_a_normal_mean_and_variance(of_normal):
    mean, variance, n = SAMPLE.mean(), SAMPLE.var(), len(SAMPLE)
    lower, upper = of_normal.lower, of_normal.upper
    assert_ends(lower["variance"], upper["variance"], variance / ratios(Z**2 / n)[::-1], variance)
    reach = np.sqrt(variance * np.expm1(Z**2 / n))
    assert_ends(lower["mean"], upper["mean"], [mean - reach, mean + reach], mean)
    assert of_normal.lower_kind == {"mean": "crossing", "variance": "crossing"}
    assert of_normal.upper_cause == {"mean": "", "variance": ""}
    assert of_normal.fun == normal(of_normal.x) and not of_normal.found_lower_minimum


@pytest.mark.parametrize(
    ("fun", "jac"),
    [
        (chi_squared, None),
        (chi_squared, "cs"),
        (chi_squared, chi_squared_gradient),
        (chi_squared_both, True),
    ],
)
@pytest.mark.parametrize("workers", [None, map])
def test_a_linear_model(fun, jac, workers):
    counted = Recorded(fun)
    found = armijo.intervals(counted, BEST, jac=jac, errordef=1, workers=workers)
    assert_linear_model(found)
    assert_allclose(found.standard_errors, ERRORS, rtol=1e-3)
    assert found.nfev <= len(counted.points)


def test_workers_share_the_points_and_change_nothing():
    batches = []

    def recording_map(function, items):
        batches.append(len(items))
        return map(function, items)

    alone = armijo.intervals(chi_squared, BEST)
    for workers in recording_map, 2:
        shared = armijo.intervals(chi_squared, BEST, workers=workers)
        assert_array_equal([shared.lower, shared.upper], [alone.lower, alone.upper])
    assert max(batches) > 1


def test_a_result_brings_its_errordef_unless_another_is_given():
    fit = armijo.minimize(chi_squared, np.zeros(3), options={"errordef": 1})
    fit = pickle.loads(pickle.dumps(fit))
    assert_linear_model(found := armijo.intervals(chi_squared, fit))
    assert_linear_model(armijo.intervals(chi_squared, found))
    assert_linear_model(armijo.intervals(chi_squared, fit, errordef=0.5), Z / np.sqrt(2))


def test_a_result_brings_its_bounds_unless_others_are_given():
    def bowl(p):
        return p["a"] ** 2 / 2

    fit = armijo.minimize(bowl, {"a": 1}, bounds={"a": (-1, 1.5)})
    kept = armijo.intervals(bowl, fit)
    assert (kept.lower["a"], kept.upper["a"], kept.upper_kind["a"]) == (-1, 1.5, "bound")
    other = armijo.intervals(bowl, fit, bounds={"a": (-0.5, None)})
    assert (other.lower["a"], other.upper["a"]) == (-0.5, pytest.approx(Z, rel=0.005))
    assert armijo.intervals(bowl, fit, bounds=()).lower["a"] == pytest.approx(-Z, rel=0.005)


def test_a_result_that_does_not_record_its_bounds_is_a_warning():
    old = pickle.loads((Path(__file__).parent / "pickles" / "0.2.0.pickle").read_bytes())
    for fit in old["small"][0], optimize.minimize(rosen, START):
        with pytest.warns(RuntimeWarning, match="does not record the bounds"):
            found = armijo.intervals(rosen, fit, level=0.2, parameters=0)
        assert found.lower[0] < 1 < found.upper[0]


def test_a_result_with_an_l1_term_is_refused():
    with pytest.raises(ValueError, match="l1"):
        armijo.intervals(rosen, armijo.minimize(rosen, START, options={"l1": 0.1}))


@pytest.mark.parametrize(
    ("parameters", "labels"),
    [
        ("a", ["a"]),
        (["w"], ["w[0, 0]", "w[0, 1]"]),
        (["w[0, 1]", 0, "a"], ["w[0, 1]", "a"]),
        (np.array([1]), ["w[0, 0]"]),
    ],
)
def test_choosing_parameters(parameters, labels):
    found = armijo.intervals(
        lambda p: p["a"] ** 2 + np.sum(p["w"] ** 2), {"a": 0, "w": [[0, 0]]}, parameters=parameters
    )
    assert found.success and list(found.profiles) == labels
    assert {row[0] for row in found.summary().rows} == set(labels)
    asked = found.upper_kind["w"] != "not_asked"
    assert asked.tolist() == [["w[0, 0]" in labels, "w[0, 1]" in labels]]
    assert_array_equal(np.isfinite(found.upper["w"]), asked)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ({"level": 95}, "between 0 and 1"),
        ({"level": "high"}, "level must hold real numbers"),
        ({"errordef": 0}, "errordef"),
        ({"parameters": "varaince"}, "unknown name 'varaince'; did you mean 'variance'"),
        ({"parameters": "mean[1]"}, r"unknown name 'mean\[1\]'"),
        ({"parameters": [2]}, "unknown index 2"),
        ({"parameters": [-1]}, "unknown index -1"),
        ({"parameters": [True, False]}, "names or indices"),
        ({"parameters": []}, "parameters is empty"),
        ({"bounds": {"mean": (0, 1)}}, "at mean, outside its bounds"),
        ({"x": {"mean": 4e3, "variance": 1e3}}, "not a minimum"),
        ({"x": {"mean": 4e3, "variance": -1}}, "(?i)inf"),
    ],
)
def test_mistakes(call, message):
    best = {"mean": SAMPLE.mean(), "variance": SAMPLE.var()}
    with pytest.raises((TypeError, ValueError), match=message):
        armijo.intervals(normal, **{"x": best, **call})


@pytest.mark.parametrize("kind", [KeyError, KeyboardInterrupt])
def test_an_exception_keeps_the_ends_so_far(kind):
    def failing(x):
        if x[1] > 1:
            raise kind
        return x @ x / 2

    with pytest.raises(kind) as caught:
        armijo.intervals(failing, [0, 0])
    found = caught.value.armijo_result
    assert_allclose([found.lower, found.upper], [[-Z, -Z], [Z, np.nan]], rtol=0.005)
    assert not found.success and found.upper_kind[1] == "failed"
    assert "stopped" in found.upper_cause[1] and repr(found).startswith("INCOMPLETE")


def test_an_exception_at_the_first_call():
    with pytest.raises(ZeroDivisionError) as caught:
        armijo.intervals(lambda x: 1 / 0, [0.0])
    found = caught.value.armijo_result
    assert np.isnan(found.lower[0])
    assert found.plot(axes=Figure().subplots())[0].get_xlabel() == "x[0]"


@pytest.mark.parametrize("level", [0.8, 0.9, 0.95, 0.99, 0.999])
def test_a_lower_minimum(level):
    def wells(x):
        return (x[0] ** 2 - 1) ** 2 + 0.4 * x[0] + x[1] ** 2

    fit = armijo.minimize(wells, [1, 0], bounds=[(-3, 3), (None, None)])
    assert fit.x[0] > 0
    found = armijo.intervals(wells, fit, level=level)
    assert found.found_lower_minimum and not found.success
    assert found.x[0] < 0 and found.fun < fit.fun
    assert np.isnan([found.lower, found.upper]).all()
    assert "lower minimum" in lines_of(found.plot(0, axes=Figure().subplots())[0])
    assert armijo.intervals(wells, found, level=0.5).success


def test_parameters_that_the_data_do_not_determine():
    def redundant(p):
        return (p["a"] + p["b"] - 3) ** 2 / 2 + p["c"] ** 2 / 2

    found = armijo.intervals(redundant, {"a": 1, "b": 2, "c": 0})
    assert found.lower == {"a": -np.inf, "b": -np.inf, "c": pytest.approx(-Z, rel=0.005)}
    assert found.upper_kind == {"a": "unlimited", "b": "unlimited", "c": "crossing"}
    assert "not limited by the data" in repr(found)
    assert "parabola" not in lines_of(found.plot("a", axes=Figure().subplots())[0])


def test_a_failure_names_its_parameter_and_html_is_escaped():
    found = armijo.intervals(lambda p: p["<a>"] ** 2 if p["<a>"] < 0.5 else np.nan, {"<a>": 0})
    assert found.upper_kind["<a>"] == "failed" and "finite" in found.upper_cause["<a>"]
    assert "upper end at <a>" in found.message
    assert "<a>" not in found._repr_html_() and "&lt;a&gt;" in found._repr_html_()


def test_pickles(of_normal):
    again = pickle.loads(pickle.dumps(of_normal))
    assert again.upper == of_normal.upper and repr(again) == repr(of_normal)
    assert_array_equal(again.profiles["mean"], of_normal.profiles["mean"])


def lines_of(ax):
    return {line.get_label(): line.get_data() for line in ax.lines}


def test_the_plot_follows_the_true_profile(of_normal):
    panels = of_normal.plot(axes=Figure().subplots(2))
    assert [ax.get_xlabel() for ax in panels] == ["mean", "variance"]
    lines = lines_of(panels[1])
    variances, rises = lines["profile"]
    true = [normal({"mean": SAMPLE.mean(), "variance": v}) - of_normal.fun for v in variances]
    below = np.less(true, of_normal.rise)
    assert_allclose(rises[below], np.array(true)[below], atol=0.05 * of_normal.rise)
    variances, rises = lines["parabola"]
    assert_allclose(rises, len(SAMPLE) / 4 * (variances / SAMPLE.var() - 1) ** 2, atol=0.01)
    assert lines["95% level"][1][0] == of_normal.rise


def test_the_plot_of_an_unlimited_side_still_shows_the_minimum():
    found = armijo.intervals(lambda x: (1 / x[0] - 1) ** 2, [1], bounds=[(0.01, None)])
    assert found.upper[0] == np.inf
    left, right = found.plot(axes=Figure().subplots())[0].get_xlim()
    assert left < found.lower[0] and 2 < right < 20 < found.profiles["x[0]"].values[-1]


def test_mistakes_in_a_plot():
    found = armijo.intervals(lambda x: x @ x, [0, 0, 0], parameters=[0, 1])
    with pytest.raises(ValueError, match=r"x\[2\] has no profile"):
        found.plot(2)
    with pytest.raises(ValueError, match="2 profiles to draw, but only 1 axes"):
        found.plot(axes=Figure().subplots())


def test_matplotlib_is_imported_only_for_a_plot():
    code = """
        import sys, armijo
        found = armijo.intervals(lambda x: x @ x, [0] * 4)
        print("matplotlib" in sys.modules, len(found.plot()))
    """
    assert run_python(code, MPLBACKEND="agg") == "False 4"


@pytest.mark.parametrize("request_", [-1, 99])
@pytest.mark.parametrize(
    "call",
    [
        lambda: armijo.minimize(rosen, START),
        lambda: armijo.Solver(START).ask(),
        lambda: armijo.intervals(rosen, [1, 1]),
    ],
)
def test_a_loop_fails_on_a_request_that_it_does_not_know(monkeypatch, call, request_):
    monkeypatch.setattr(Functions, "ask", property(lambda _: lambda *_: request_), False)
    with pytest.raises(RuntimeError, match=f"request {request_}, which this loop does not know"):
        call()


def test_a_bound_just_beside_the_value_does_not_set_the_digits_of_the_table():
    found = armijo.intervals(lambda x: 1 + (x[0] - 1e-9) ** 2 / 2, [1e-9], bounds=[(0, None)])
    assert found.summary().rows[0][3] == "1.96"
