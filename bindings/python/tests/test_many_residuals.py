"""least_squares_many."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds

import armijo
from test_many_curves import DATA, FIELDS, OWN_LOWER, STARTS, K, T, decay, derivatives


def residuals(x, y):
    return decay(T, *x.T[..., None]) - y


def jacobians(x, _y):
    return np.stack(np.broadcast_arrays(*derivatives(T, *x.T[..., None])), axis=-1)


def both(x, y):
    return residuals(x, y), jacobians(x, y)


@pytest.mark.parametrize(
    ("fun", "jac"),
    [(residuals, None), (residuals, "3-point"), (residuals, jacobians), (both, True)],
)
@pytest.mark.parametrize(
    ("bounds", "given"),
    [
        (None, {}),
        ((0, [20, 5, np.inf]), {"loss": "huber", "f_scale": 0.02, "xtol": 1e-4}),
        ((OWN_LOWER, np.inf), {"gtol": 1e-3, "options": {"errordef": 0.5}}),
        (Bounds(OWN_LOWER, 50), {"max_nfev": 3, "x_scale": [5, 1, 1]}),
    ],
)
def test_each_row_is_what_least_squares_gives(fun, jac, bounds, given):
    many = armijo.least_squares_many(fun, STARTS, (DATA,), jac, bounds, **given)
    many = pickle.loads(pickle.dumps(many))
    sides = (bounds.lb, bounds.ub) if isinstance(bounds, Bounds) else bounds or (-np.inf, np.inf)
    for i in range(K):
        own = [np.broadcast_to(side, STARTS.shape)[i] for side in sides]
        lone_jac = jacobians if jac is True else jac or "2-point"
        one = armijo.least_squares(residuals, STARTS[i], lone_jac, own, args=(DATA[i],), **given)
        for name in {*FIELDS, "fun", "njev"} - {"evaluations"}:
            np.testing.assert_equal(getattr(many, name)[i], one[name], name)


def test_a_bad_row_touches_no_other():
    data, starts = DATA.copy(), pd.DataFrame(STARTS.copy(), columns=["height", "rate", "floor"])
    data[0, 2], starts.loc[1, "rate"], starts.loc[2, "floor"] = np.nan, np.inf, -1
    fits = armijo.least_squares_many(residuals, starts, data, bounds=(0, 99))
    assert list(fits.status_name[:3]) == ["non_finite_start", "bad_argument", "bad_argument"]
    assert "x0 is outside the bounds: floor" in fits.message[2]
    sound = armijo.least_squares_many(residuals, STARTS, DATA, bounds=(0, 99))
    np.testing.assert_equal(fits.x[3:], sound.x[3:])
    assert repr(fits).startswith("9 of 12 problems succeeded\n1 non_finite_start, such as row 0")
    assert f"best: row {3 + sound.cost[3:].argmin()}, with cost" in repr(fits)


def test_no_fits():
    fits = armijo.least_squares_many(residuals, STARTS[:0], DATA[:0])
    assert (fits.x.shape, fits.covariance.shape, fits.best) == ((0, 3), (0, 3, 3), None)


@pytest.mark.parametrize(
    ("given", "kind", "words"),
    [
        ({"fun": lambda x, y: residuals(x, y).sum(axis=1)}, ValueError, "a row of residuals"),
        ({"fun": lambda x, y: residuals(x, y)[:, : len(x)]}, ValueError, "as it did at first"),
        ({"fun": both}, ValueError, "pass jac=True"),
        ({"jac": True}, TypeError, r"\(residuals, jacobians\)"),
        ({"jac": lambda x, y: jacobians(x, y).T}, ValueError, r"must have shape \(12, 9, 3\)"),
        ({"x0": STARTS[0]}, ValueError, "must be k by n"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "not a pair for each variable"),
        ({"loss": np.sqrt}, ValueError, "a function as loss"),
        ({"options": {"workers": 2}}, ValueError, "workers does not work"),
    ],
)
def test_a_fault_of_all_fits_raises(given, kind, words):
    with pytest.raises(kind, match=words):
        armijo.least_squares_many(**{"fun": residuals, "x0": STARTS, "args": DATA, **given})


def test_an_exception_holds_the_finished_rows():
    def fun(x, y, problems):
        if K - 1 in problems:
            raise KeyboardInterrupt
        return residuals(x, y)

    with pytest.raises(KeyboardInterrupt) as caught:
        armijo.least_squares_many(fun, STARTS, (DATA, np.arange(K)), options={"window": 1})
    assert caught.value.armijo_result.success.tolist() == [True] * (K - 1) + [False]
