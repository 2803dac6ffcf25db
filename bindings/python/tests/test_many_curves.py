"""curve_fit_many."""

import math
import pickle
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds

import armijo

K, M = 12, 9
T = np.linspace(0.5, 8, M)
RANDOM = np.random.default_rng(2)
TRUTH = RANDOM.uniform((2, 0.3, -0.1), (9, 1.5, 0.4), (K, 3))
P0 = [3, 0.5, 0.1]
FIELDS = (
    *("x", "cost", "grad", "optimality", "covariance", "standard_errors", "correlation", "nit"),
    *("nfev", "evaluations", "rank", "degrees_of_freedom", "success", "status", "status_name"),
    "message",
)


def decay(t, height, rate, floor):
    """Only the four operations, so that a row's bits are its own."""
    return height / (1 + rate * t) + floor


def derivatives(t, height, rate, _floor):
    shape = 1 / (1 + rate * t)
    return [shape, -height * t * shape * shape, np.ones_like(t)]


def slopes(*arguments):
    return np.stack(derivatives(*arguments), axis=-1)


DATA = decay(T, *TRUTH.T[..., None]) + 0.03 * RANDOM.normal(size=(K, M))
SIGMA = RANDOM.uniform(0.02, 0.05, (K, M))
STARTS = TRUTH * RANDOM.uniform(0.8, 1.2, (K, 3)) + [0, 0, 0.2]
OWN_LOWER = np.column_stack([np.linspace(0, 2, K), np.zeros((K, 2))])
OWN_T = T * RANDOM.uniform(0.9, 1.1, (K, 1))
GAPPY = np.where(RANDOM.random((K, M)) < 0.15, np.nan, DATA)
COVARIANCE = 1e-3 * 0.5 ** np.abs(np.subtract.outer(range(M), range(M)))


def fit(f=decay, xdata=T, ydata=DATA, p0=P0, **keywords):
    return armijo.curve_fit_many(f, xdata, ydata, p0, **keywords)


def alone(**keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a covariance that is not known
        return armijo.curve_fit(**{"f": decay, "xdata": T, "p0": P0, **keywords})


def assert_same(these, those):
    for name in "x", "cost", "covariance", "nfev":
        np.testing.assert_equal(np.ravel(getattr(these, name)), np.ravel(getattr(those, name)))


@pytest.mark.parametrize("jac", [None, "3-point", slopes])
@pytest.mark.parametrize(
    ("shared", "own"),
    [
        ({}, {}),
        ({"p0": None}, {}),
        ({"p0": None, "bounds": (0, [20, 5, np.inf])}, {}),
        ({"p0": None}, {"bounds": OWN_LOWER}),
        ({"p0": [1, 1, 1], "sigma": 0.03, "absolute_sigma": True}, {}),
        ({"p0": {"rate": 1, "floor": 0, "height": 2}, "bounds": {"floor": (0, 0)}}, {}),
        ({"bounds": {"floor": (0, 0)}}, {"p0": STARTS}),
        ({"sigma": SIGMA[0], "ftol": 1e-3}, {"p0": STARTS}),
        ({"loss": "soft_l1", "f_scale": 0.02, "gtol": 1e-4}, {"bounds": OWN_LOWER}),
        ({"options": {"typical_x": {"height": 5, "rate": 1, "floor": 1}}}, {"xdata": OWN_T}),
        ({"nan_policy": "omit"}, {"ydata": GAPPY, "sigma": SIGMA + 0 * GAPPY}),
        ({"nan_policy": "omit", "p0": None}, {"xdata": OWN_T + 0 * GAPPY}),
        ({"nan_policy": "omit", "xdata": np.where(T[2] == T, np.nan, T)}, {}),
    ],
)
def test_each_row_is_what_curve_fit_gives(jac, shared, own):
    def arguments(given):
        return {**given, "bounds": (given["bounds"], np.inf)} if "bounds" in given else given

    own = {"ydata": DATA, **own}
    options = {**shared.get("options", {}), "window": 5}
    many = fit(jac=jac, **{**shared, "options": options}, **arguments(own))
    for i in range(K):
        one = alone(jac=jac, **shared, **arguments({name: rows[i] for name, rows in own.items()}))
        for name in FIELDS:
            np.testing.assert_equal(getattr(many, name)[i], one.result[name], name)
        if one.result.njev is not None:
            assert many.njev[i] == one.result.njev
        if not one.result.active_mask.any() or isinstance(shared.get("bounds"), dict):
            np.testing.assert_equal([part[i] for part in many], list(one))


@pytest.mark.parametrize("jac", [None, slopes])
def test_sigma_may_be_a_covariance_matrix(jac):
    many = fit(sigma=COVARIANCE, jac=jac)
    popt, pcov = alone(ydata=DATA[3], sigma=COVARIANCE, jac=jac)
    np.testing.assert_allclose(many.x[3], popt, rtol=1e-6)
    np.testing.assert_allclose(many.covariance[3], pcov, rtol=1e-5)
    gappy = fit(ydata=GAPPY, sigma=COVARIANCE, jac=jac, nan_policy="omit")
    np.testing.assert_equal(gappy.success, ~np.isnan(GAPPY).any(axis=1))


def test_the_results_have_the_shape_of_an_image():
    image = DATA.reshape(3, 4, M).copy()
    image[1, 2, 4] = np.nan
    made = fit(ydata=image)
    for fits in made, pickle.loads(pickle.dumps(made)):
        popt, pcov = fits
        assert (popt.shape, pcov.shape, fits.correlation.shape) == ((3, 4, 3), *[(3, 4, 3, 3)] * 2)
        assert fits.names == ("height", "rate", "floor")
        np.testing.assert_equal(fits["rate"], popt[..., 1])
        np.testing.assert_equal(fits.errors["rate"], np.sqrt(pcov[..., 1, 1]))
        assert np.argwhere(np.isnan(fits["rate"])).tolist() == [[1, 2]]
        assert fits.message[1, 2] == fits.message[1][2] == fits.message[~fits.success][0]
        assert fits.message[-1, -1] == alone(ydata=DATA[-1]).result.message
        assert fits.cost[fits.best] == np.nanmin(fits.cost)
        assert "1 bad_argument, such as that at (1, 2): the data must be finite" in repr(fits)
        assert "rate    median" in repr(fits)
    with pytest.raises(KeyError, match="height, rate, floor"):
        made["width"]


def test_one_curve_and_none():
    fits, one = fit(ydata=DATA[0]), alone(ydata=DATA[0])
    np.testing.assert_equal(list(fits), list(one))
    assert (fits.success, fits.message, fits["rate"]) == (True, one.result.message, one[0][1])
    assert "±" in repr(fits)
    failed = fit(ydata=DATA[0] * np.nan)
    assert "bad_argument" in repr(failed)
    assert np.isnan(failed.pcov).all()
    for leading in (0,), (2, 0):
        for p0 in P0, np.ones((*leading, 3)):
            popt, pcov = fits = fit(ydata=np.empty((*leading, M)), p0=p0, jac=slopes)
            assert (popt.shape, pcov.shape) == ((*leading, 3), (*leading, 3, 3))
            assert repr(fits) == "0 of 0 problems succeeded"


def test_a_fit_that_fails_has_no_popt_but_keeps_its_best_point():
    fits = fit(maxfev=5)
    assert not fits.success.any()
    assert (fits.status == 0).all()
    assert np.isnan(fits.popt).all()
    assert np.isfinite(fits.x).all()


def test_pcov_is_infinite_on_a_bound():
    fits = fit(bounds=(0, np.inf))
    held = fits["floor"] == 0
    assert held.any()
    np.testing.assert_equal(np.isinf(fits.pcov[:, 2, 2]), held)


def test_ydata_in_any_form(tmp_path):
    counts = np.round(1000 * DATA + 200)
    mapped = np.memmap(tmp_path / "data", np.uint16, "w+", shape=counts.shape)
    mapped[:] = counts
    expected = fit(ydata=counts)
    for ydata in (
        mapped,
        counts.astype(np.float32),
        counts.astype(">i4"),
        counts.tolist(),
        np.asfortranarray(counts),
        np.moveaxis(counts.T.reshape(M, 3, 4).copy(), 0, -1),
        np.ma.masked_array(counts, False),
        pd.DataFrame(counts),
        pd.DataFrame(counts).astype("Int64"),
    ):
        assert_same(fit(ydata=ydata), expected)


def test_masks_count_as_nan():
    expected = fit(ydata=GAPPY, nan_policy="omit")
    masked = np.ma.masked_array(DATA, np.isnan(GAPPY))
    for ydata in masked, list(masked), pd.DataFrame(GAPPY).astype("Float64"):
        assert_same(fit(ydata=ydata, nan_policy="omit"), expected)


def test_starts_and_bounds_in_any_form():
    heights = STARTS[:, 0]
    rows = np.column_stack([heights, np.full(K, 0.5), np.full(K, 0.1)])
    expected = fit(p0=rows, bounds=(OWN_LOWER, 50))
    by_name = {"floor": 0.1, "height": heights, "rate": 0.5}
    for p0 in [heights, 0.5, 0.1], list(rows.T), list(rows), by_name, pd.DataFrame(by_name):
        assert_same(fit(p0=p0, bounds=(OWN_LOWER, 50)), expected)
    least = OWN_LOWER[:, 0]
    for bounds in (
        Bounds(OWN_LOWER, 50),
        ([least, 0, 0], [50, 50, 50]),
        ({"height": least, "rate": 0, "floor": 0}, 50),
        {"height": (least, 50), "rate": (0, 50), "floor": (0, 50)},
    ):
        assert_same(fit(p0=rows, bounds=bounds), expected)
    image = fit(
        ydata=DATA.reshape(3, 4, M),
        p0=[heights.reshape(3, 4), 0.5, 0.1],
        bounds=(OWN_LOWER.reshape(3, 4, 3), 50),
    )
    assert_same(image, expected)


def plane(xy, a, b):
    return a * xy[0] + b * xy[1]


@pytest.mark.parametrize("count", [1, 2, 3, M])
def test_rows_of_coordinates_are_told_from_rows_for_each_curve(count):
    truth, xy = TRUTH[:count, :2], np.array([T, 1 / T])
    own = np.array([OWN_T[:count], 1 / OWN_T[:count]])
    for xdata in xy, tuple(xy), own:
        ydata = plane(np.array(xdata), *truth.T[..., None])
        np.testing.assert_allclose(fit(plane, xdata, ydata, [2, 2]).x, truth)
    ydata = decay(OWN_T[:count], *TRUTH[:count].T[..., None])
    np.testing.assert_allclose(fit(xdata=OWN_T[:count], ydata=ydata).x, TRUTH[:count], rtol=1e-6)


def test_a_model_of_a_grid_that_flattens_its_values():
    def flat(xy, a, b):
        return plane(xy, a, b).ravel()

    grid = np.meshgrid(np.arange(3.0), np.arange(4.0))
    ydata = [flat(grid, *row) for row in TRUTH[:, :2]]
    np.testing.assert_allclose(fit(flat, grid, ydata, [2, 2]).x, TRUTH[:, :2])


def test_xdata_from_pandas():
    assert_same(fit(xdata=pd.Series(T)), fit())
    assert_same(fit(xdata=pd.Index(T)), fit())
    assert_same(fit(xdata=pd.DataFrame(OWN_T)), fit(xdata=OWN_T))
    table = pd.DataFrame({"t": T, "note": "a"})
    assert_same(fit(lambda x, *p: decay(x["t"], *p), table), fit())


@pytest.mark.parametrize("window", [2, K])
def test_a_fault_of_one_curve_fails_it_alone(window):
    ydata, sigma, starts = DATA.copy(), SIGMA.copy(), STARTS.copy()
    ydata[0, 4], ydata[2, 1], sigma[4, 3], sigma[5, 0], ydata[6, 2:] = np.nan, np.inf, 0, np.nan, 1
    starts[0, 0], starts[7, 1], starts[8, 1] = np.nan, np.nan, -1
    given = {"p0": starts, "sigma": sigma, "bounds": (0, 99), "options": {"window": window}}
    fits = fit(ydata=ydata, **given)
    for row, words in {
        0: "ydata is NaN or masked at point 4 (counting from 0); nan_policy='omit' leaves",
        2: "ydata is infinite at point 1",
        4: "sigma is 0 or NaN at point 3",
        5: "sigma is 0 or NaN at point 0",
        7: "p0 must be finite, but is nan at rate",
        8: "p0 is outside the bounds: rate is below",
    }.items():
        assert words in fits.message[row]
        assert (fits.status_name[row], fits.nfev[row]) == ("bad_argument", 0)
        assert np.isnan(fits.x[row]).all()
    sound = fit(p0=STARTS, sigma=SIGMA, bounds=(0, 99))
    np.testing.assert_equal(fits.x[[1, 3, 9]], sound.x[[1, 3, 9]])


def test_too_few_points_are_left():
    ydata = DATA.copy()
    ydata[1, 2:] = ydata[2] = np.nan
    fits = fit(ydata=ydata, nan_policy="omit")
    assert np.flatnonzero(~fits.success).tolist() == [1, 2]
    assert "3 parameters to fit, and there are only 2" in fits.message[1]
    assert "no data are left" in fits.message[2]
    assert fit(ydata=ydata, nan_policy="omit", method="trf").success[1]
    assert fit(ydata=ydata, nan_policy="omit", bounds={"floor": (0.1, 0.1)}).success[1]


def test_a_nan_of_the_model_drops_no_point():
    def holed(t, *p):
        return decay(t, *p) + np.where(t == T[0], np.nan, 0)

    fits = fit(holed, ydata=GAPPY, nan_policy="omit")
    np.testing.assert_equal(fits.success, np.isnan(GAPPY[:, 0]))


@pytest.mark.parametrize(
    ("given", "kind", "words"),
    [
        ({"xdata": np.where(T > 7, np.nan, T)}, ValueError, r"xdata\[7\] is NaN"),
        ({"xdata": T[:2], "ydata": DATA[:, :2]}, TypeError, "only 2 data points"),
        ({"ydata": DATA.T}, ValueError, "last axis of ydata"),
        ({"ydata": [DATA[0], DATA[1, 1:]]}, ValueError, "pad shorter curves"),
        ({"ydata": 1.0}, ValueError, "needs points"),
        ({"ydata": DATA * 1j}, TypeError, "ydata is complex"),
        ({"sigma": 0}, ValueError, "sigma is 0"),
        ({"sigma": SIGMA[:, 0]}, ValueError, r"sigma\[..., None\]"),
        ({"sigma": COVARIANCE, "ydata": DATA[:M]}, ValueError, "looks like the covariance"),
        ({"p0": STARTS.T}, ValueError, "which is the last"),
        ({"p0": [T, 1, 1]}, ValueError, r"p0\[0\] is an array of shape \(9,\)"),
        ({"p0": list(STARTS[:3]), "ydata": DATA[:3]}, ValueError, "one for each fit or one for"),
        ({"p0": {"height": STARTS[:, 0]}}, ValueError, "no entry for 'rate'"),
        ({"p0": [1, np.nan, 1]}, ValueError, "p0 must be finite"),
        ({"bounds": (1, 2)}, ValueError, "p0 is outside the bounds"),
        ({"bounds": (2, 1), "p0": STARTS}, ValueError, "above its upper bound"),
        ({"bounds": (OWN_LOWER[:, :2], 9)}, ValueError, "there are 3 parameters"),
        ({"nan_policy": "drop"}, ValueError, "nan_policy must be"),
        ({"jac": "cs"}, ValueError, "does not work for many"),
        ({"jac": lambda t, *_: np.ones((3, 4))}, ValueError, r"must return shape \(9, 3\)"),
        ({"callback": print}, ValueError, "callback does not work"),
        ({"constraints": []}, TypeError, "no keyword constraints"),
        ({"options": {"windw": 3}}, ValueError, "did you mean window"),
    ],
)
def test_a_fault_of_all_curves_raises(given, kind, words):
    with pytest.raises(kind, match=words):
        fit(**given)


@pytest.mark.parametrize("count", [2, M, K])
@pytest.mark.parametrize(
    "f",
    [
        lambda t, a, b, c: decay(t, a, math.exp(b), c),
        lambda t, a, b, c: decay(t, a if a > 0 else 0, b, c),
        lambda t, a, b, c: np.array([a, b, c]) @ np.array([t, t * t, 1 / t]),
        lambda t, a, b, c: a * (y := decay(t, 1, b, 0)) / y.sum() + c,
        lambda t, a, b, c: a * (y := decay(t, 1, b, 0)) / y.max() + c,
        lambda t, a, b, c: decay(t, a, b, c) if np.all(a < DATA[:2].max()) else np.full(M, 1e9),
        lambda t, a, b, c: np.cumsum(decay(t, a, b, c)),
        lambda t, a, b, c: (y := decay(t, a, b, 0)) - y[0] + c,
    ],
)
def test_a_model_that_does_not_broadcast_is_an_error(f, count):
    with pytest.raises(ValueError, match=r"(?s)f must broadcast.*np\.where"):
        fit(f, ydata=DATA[:count])


def test_values_that_rounding_decides_are_no_sign_of_a_mix():
    def chaotic(t, a):
        rounded = a if np.ndim(a) else np.nextafter(a, np.inf)  # as another kernel might
        return np.where(a < 2.5, a * t, 30 + np.sin(1e18 * rounded))

    fits = fit(chaotic, ydata=[9 * T, 8 * T], p0=[2])
    assert (fits.x > 2).all()


def test_models_that_broadcast_in_their_own_way():
    def in_place(t, height, rate, floor):
        total = np.zeros_like(t)
        height *= 2
        total += decay(t, height / 2, rate, floor)
        return total

    def of_columns_alone(t, height, rate, floor):
        return decay(t, height[:, :1], rate, floor)

    for f in in_place, of_columns_alone, np.vectorize(decay):
        assert_same(fit(f, jac=slopes), fit(jac=slopes))
    np.testing.assert_allclose(fit(lambda _, c: c, p0=[2]).x[:, 0], DATA.mean(axis=1))


@pytest.mark.parametrize("points", [3, M])
@pytest.mark.parametrize("count", [1, 3, M])
@pytest.mark.parametrize(
    ("join", "keywords"),
    [
        (lambda parts: [*parts[:2], 1], {}),
        (lambda parts: np.array(parts).T, {}),
        (lambda parts: np.vstack(parts).T, {}),
        (np.column_stack, {}),
        (np.array, {"col_deriv": True}),
    ],
)
def test_a_jacobian_in_any_form(join, keywords, count, points):
    data = {"xdata": T[:points], "ydata": DATA[:count, :points]}
    fits = fit(jac=lambda *p: join(derivatives(*p)), **data, **keywords)
    assert_same(fits, fit(jac=slopes, **data))


def test_a_jacobian_that_does_not_broadcast_is_an_error():
    def filled(t, *p):
        matrix = np.empty((len(t), 3))
        matrix[:, 0], matrix[:, 1], matrix[:, 2] = derivatives(t, *p)
        return matrix

    with pytest.raises(ValueError, match=r"(?s)jac must broadcast.*Return a list"):
        fit(jac=filled)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, ValueError])
def test_an_exception_holds_the_finished_fits(kind):
    def fails_at_the_last(t, *p):
        if np.any(t == OWN_T[-1, 0]):
            raise kind("mine")
        return decay(t, *p)

    with pytest.raises(kind, match="mine") as caught:
        fit(fails_at_the_last, OWN_T, options={"window": 1})
    fits = caught.value.armijo_result
    np.testing.assert_equal(fits.x[:-1], fit(xdata=OWN_T).x[:-1])
    assert (fits.status_name[-1], fits.status[-1]) == ("stopped", -2)


def test_disp(capsys):
    fit(disp=True)
    fit(options={"disp": 1})
    assert capsys.readouterr().out.count(f"{K} of {K} problems succeeded") == 2


def test_the_data_are_never_copied_or_masked_whole():
    t = np.linspace(0, 1, 2000)
    stack = np.ones((len(t), 50, 60), np.uint8)
    ydata = np.moveaxis(np.ma.masked_array(stack, stack == 0), 0, -1)
    ydata[..., 3] = np.ma.masked
    tracemalloc.start()
    try:
        given = {"nan_policy": "omit", "jac": lambda t, _: [t], "options": {"window": 4}}
        fits = fit(lambda t, a: a * t, t, ydata, [2], **given)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert fits.success.all()
    assert fits.fun is None
    assert peak < stack.nbytes / 2
