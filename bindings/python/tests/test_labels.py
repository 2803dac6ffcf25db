"""pandas objects, whose labels name parameters."""

import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds

import armijo
from support import finish

pytestmark = pytest.mark.filterwarnings("error")

START = {"a": 0.0, "b": 0.0, "c": 0.0}
UPPER = pd.Series({"c": 3, "a": 1, "b": 2})


def vector(p):
    return np.hstack(list(p.values())) if isinstance(p, dict) else p


def squares(p):
    return np.sum((vector(p) - 5) ** 2)


@pytest.mark.parametrize("x0", [START, pd.Series(START)])
@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ({"options": {"upper": UPPER}}, [1, 2, 3]),
        ({"options": {"upper": UPPER.astype("Float64")}}, [1, 2, 3]),
        ({"options": {"upper": UPPER[["b"]]}}, [5, 2, 5]),
        ({"options": {"l1": 2 * UPPER}}, [4, 3, 2]),
        ({"bounds": SimpleNamespace(lb=-UPPER, ub=UPPER)}, [1, 2, 3]),
        ({"bounds": pd.DataFrame({"low": -UPPER, "high": UPPER})}, [1, 2, 3]),
        ({"bounds": pd.DataFrame({"low": -UPPER, "high": UPPER}).sort_index()}, [1, 2, 3]),
        ({"bounds": pd.Series({"c": (None, 3), "a": (6, None)})}, [6, 5, 3]),
        # These labels say nothing of the parameters.
        ({"options": {"upper": pd.Series([3, 1, 2])}}, [3, 1, 2]),
        ({"options": {"upper": pd.Series([3, 1, 2], list("uvw"))}}, [3, 1, 2]),
        ({"options": {"upper": pd.Series([3, 1, 2], list("ubw"))}}, [3, 1, 2]),
    ],
)
def test_they_are_read_by_label(x0, call, expected):
    assert vector(armijo.minimize(squares, x0, **call).x) == pytest.approx(expected, abs=1e-5)


def test_a_label_may_mean_an_array_or_an_entry():
    x0, upper = {"v": [0, 0], "w": [0, 0]}, pd.Series({"w[1]": 1, "v": 2})
    result = armijo.minimize(squares, x0, options={"upper": upper})
    assert vector(result.x) == pytest.approx([2, 2, 5, 1], abs=1e-5)


def test_the_gradient_of_a_dict_may_be_a_series():
    def slopes(p):
        return 2 * (pd.Series(p) - 5).iloc[::-1]

    assert armijo.check_gradient(squares, slopes, {"a": 1, "b": 2})


def test_a_matrix_is_read_by_both_of_its_labels():
    inverse = pd.DataFrame([[1, 0], [0, 1e-4]], ["b", "a"], ["b", "a"])
    result = armijo.minimize(
        lambda x: (1e4 * x[0] ** 2 + x[1] ** 2, 2 * x * [1e4, 1]),
        pd.Series({"a": 1.0, "b": 1.0}),
        jac=True,
        options={"preconditioner": inverse, "return_all": True},
    )
    assert result.allvecs[1][0] == pytest.approx(result.allvecs[1][1], abs=1e-12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"upper": UPPER.rename({"b": "bb"})}, "unknown name 'bb'; did you mean 'b'"),
        ({"upper": UPPER.rename({"b": "a"})}, "several entries for a"),
        ({"typical_x": UPPER[["a", "c"]]}, "typical_x has no entry for 'b'"),
    ],
)
@pytest.mark.parametrize("x0", [START, pd.Series(START)])
def test_mistakes(x0, options, message):
    with pytest.raises(ValueError, match=message):
        armijo.minimize(squares, x0, options=options)


def test_scipys_bounds_have_lost_their_labels_and_that_is_a_warning():
    with pytest.warns(RuntimeWarning, match="drops its labels"):
        armijo.minimize(squares, START, bounds=Bounds(-9, UPPER))
    assert armijo.minimize(squares, START, bounds=Bounds(-9, [1, 2, 3])).x["c"] == 3


def test_a_series_as_x0_labels_the_tables_and_x_stays_an_array():
    fit = armijo.minimize(
        squares, pd.Series(START), options={"covariance": True, "upper": UPPER[:1]}
    )
    fit = pickle.loads(pickle.dumps(fit))
    assert type(fit.x) is type(fit.jac) is type(fit.standard_errors) is np.ndarray
    assert [row[0] for row in fit.summary().rows] == ["a", "b", "c"]
    assert "NaN at c" in fit.message
    found = armijo.intervals(squares, fit, parameters=["b", "x[2]"])
    assert [row[0] for row in found.summary().rows] == ["b", "c"]
    assert list(found.profiles) == ["x[1]", "x[2]"] and type(found.lower) is np.ndarray


@pytest.mark.parametrize("index", [None, ["a", "a"]])
def test_labels_that_name_nothing_are_left_out(index):
    fit = armijo.minimize(squares, pd.Series([0.0, 0.0], index))
    assert [row[0] for row in fit.summary().rows] == ["x[0]", "x[1]"]


def test_a_solver_and_many_fits_read_them_too():
    solver = pickle.loads(pickle.dumps(armijo.Solver(pd.Series(START), upper=UPPER)))
    result = finish(solver, lambda x: (squares(x), 2 * (x - 5)))
    assert (list(result.x), result.summary().rows[0][0]) == ([1, 2, 3], "a")
    many = armijo.minimize_many(
        lambda x: np.sum((x - 5) ** 2, axis=1), pd.DataFrame([START] * 2), options={"upper": UPPER}
    )
    assert many.x.tolist() == [[1, 2, 3]] * 2
