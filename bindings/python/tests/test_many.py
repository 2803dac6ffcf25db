"""minimize_many."""

import copy
import gc
import pickle
import time

import numpy as np
import pytest
from scipy.optimize import Bounds

import armijo
from support import run_python

K = 40
T = np.arange(8.0)
RANDOM = np.random.default_rng(1)
DATA = RANDOM.uniform(1, 9, (K, 1)) / (1 + T) + 0.05 * RANDOM.normal(size=(K, len(T)))
STARTS = np.tile([3.0, 0.5], (K, 1))


def both(x, y):
    """Only the four operations, and sums in one order, so that a row's bits are its own."""
    shape = 1 / (1 + x[..., 1:] * T)
    r = x[..., :1] * shape - y
    terms = r * r / 2, r * shape, -r * x[..., :1] * T * shape * shape
    f, *g = (sum(np.moveaxis(term, -1, 0)) for term in terms)
    return f, np.stack(g, axis=-1)


def value(x, y):
    return both(x, y)[0]


def gradient(x, y):
    return both(x, y)[1]


FORMS = {"values": (value, None), "fused": (both, True), "separate": (value, gradient)}
OWN_LOWER = np.column_stack([np.linspace(0, 6, K), np.zeros(K)])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("bounds", "tol", "options"),
    [
        (None, None, {}),
        ([(0, 5), (0, None)], 1e-4, {}),
        (Bounds(OWN_LOWER, np.inf), None, {"covariance": True}),
        ([(None, None), (0, None)], None, {"l1": [0.1, 0], "maxiter": 6}),
    ],
)
def test_each_row_is_what_minimize_gives(form, bounds, tol, options):
    fun, jac = FORMS[form]
    many = armijo.minimize_many(fun, STARTS, (DATA,), jac, bounds, tol, {**options, "window": 7})
    for i in range(K):
        own = Bounds(OWN_LOWER[i], np.inf) if isinstance(bounds, Bounds) else bounds
        one = armijo.minimize(
            fun, STARTS[i], (DATA[i],), jac=jac, bounds=own, tol=tol, options=options
        )
        for name in "x", "fun", "jac", "nit", "nfev", "success", "status", "status_name", "message":
            np.testing.assert_equal(getattr(many, name)[i], one[name])
        if "covariance" in options:
            np.testing.assert_equal(many.covariance[i], one.covariance)
            np.testing.assert_equal(many.standard_errors[i], one.standard_errors)


def test_a_bad_row_touches_no_other():
    data, starts = DATA.copy(), STARTS.copy()
    data[3, 0], starts[5, 1] = np.nan, np.inf
    spoilt = armijo.minimize_many(value, starts, (data,))
    clean = armijo.minimize_many(value, STARTS, (DATA,))
    assert list(np.flatnonzero(~spoilt.success)) == [3, 5]
    assert "f is nan" in spoilt.message[3].lower()
    assert "starting point" in spoilt.message[5]
    assert spoilt.message[~spoilt.success] == spoilt.message[[3, 5]] == spoilt.message[3:6:2]
    np.testing.assert_equal(spoilt.x[spoilt.success], clean.x[spoilt.success])
    assert "38 of 40" in repr(spoilt)


def test_best_is_the_lowest_success_of_many_starts():
    starts = np.linspace(-3, 3, 9)[:, None]
    result = armijo.minimize_many(lambda x: (x[:, 0] ** 2 - 4) ** 2 + x[:, 0], starts)
    assert result.x[result.best, 0] == pytest.approx(-2.0305, abs=1e-4)
    assert armijo.minimize_many(value, STARTS, (DATA,), options={"maxiter": 1}).best is None


@pytest.mark.parametrize("interruption", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_keeps_the_finished_rows(interruption):
    def failing(x, y, problems):
        if problems.max() >= 20:
            raise interruption
        return value(x, y)

    with pytest.raises(interruption) as caught:
        armijo.minimize_many(failing, STARTS, (DATA, np.arange(K)), options={"window": 4})
    kept, whole = caught.value.armijo_result, armijo.minimize_many(value, STARTS, (DATA,))
    assert kept.success.sum() >= 17
    np.testing.assert_equal(kept.x[kept.success], whole.x[kept.success])
    assert set(kept.status_name[~kept.success]) == {"stopped"}
    np.testing.assert_equal(kept.x[-1], STARTS[-1])


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"fun": lambda x, y: value(x, y).sum()}, "one value for each of the 40 rows"),
        ({"fun": both}, "jac=True"),
        ({"jac": lambda x, y: gradient(x, y).T}, "gradient must have the shape of x"),
        ({"args": (DATA[1:],)}, r"args\[0\] has shape \(39, 8\)"),
        ({"args": (DATA, 2.0)}, r"args\[1\].*closure"),
        ({"args": ({"y": DATA},)}, r"args\[0\] is a dict"),
        ({"bounds": (OWN_LOWER, np.inf)}, r"Bounds\(lower, upper\)"),
        ({"x0": STARTS[0]}, "k by n"),
        ({"bounds": Bounds(OWN_LOWER[1:], np.inf)}, "lower bounds have shape"),
        ({"options": {"checkpoint": "file"}}, "option checkpoint"),
        ({"options": {"workers": 2}}, "option workers"),
        ({"options": {"history": True}}, "option history"),
        ({"options": {"window": 0.5}}, "option window"),
        ({"jac": "cs"}, "jac='cs'"),
    ],
)
def test_misuse_is_named(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        armijo.minimize_many(**{"fun": value, "x0": STARTS, "args": (DATA,), **change})


def test_pandas_is_cut_by_position():
    import pandas as pd

    labels = np.arange(K)[::-1]
    x0, y = pd.DataFrame(STARTS, labels), pd.DataFrame(DATA, labels)
    result = armijo.minimize_many(
        lambda x, y, first: value(x, np.c_[first, y]), x0, (y.iloc[:, 1:], y[0])
    )
    np.testing.assert_equal(result.x, armijo.minimize_many(value, STARTS, (DATA,)).x)


def test_arrays_outlive_the_result_and_it_pickles():
    result = armijo.minimize_many(value, STARTS, (DATA.tolist(),))
    x, restored = result.x, pickle.loads(pickle.dumps(result))
    assert restored.message == list(result.message)
    del result
    gc.collect()
    armijo.minimize_many(value, 2 * STARTS, (2 * DATA,))
    np.testing.assert_equal(x, restored.x)


def test_no_problems_give_empty_results():
    result = armijo.minimize_many(value, STARTS[:0], (DATA[:0],))
    assert result.x.shape == (0, 2)
    assert result.best is None


def test_disp_counts_what_is_done(capsys):
    def slow(x, y, problems):
        if problems[0] == 30 and not waited:
            waited.append(time.sleep(0.25))
        return value(x, y)

    waited = []
    armijo.minimize_many(slow, STARTS, (DATA, np.arange(K)), options={"disp": 1, "window": 1})
    printed = capsys.readouterr().out
    assert " of 40 done, about " in printed
    assert "40 of 40 problems succeeded" in printed


@pytest.mark.parametrize("nest", [list, tuple, lambda rows: [[row] for row in rows]])
def test_rows_in_a_list_keep_their_masks(nest):
    rows = [np.ma.masked_greater([1.0, 3, 99], 50), [2.0, 4, 6], np.ma.masked_less([-99, 7, 9], 0)]

    def squares(x, y):
        return np.sum((y.reshape(len(x), -1) - x) ** 2, axis=1)

    result = armijo.minimize_many(squares, np.zeros((3, 1)), (nest(rows),))
    assert result.x.ravel() == pytest.approx([2, 4, 8])


OWN_PAIRS = [[(None, 1), (0, None)], [(4, None), (None, None)], [(None, None), (None, 2)]]


@pytest.mark.parametrize(
    "bounds",
    [
        OWN_PAIRS,
        np.array(OWN_PAIRS),
        np.ma.fix_invalid(np.array(OWN_PAIRS, float), fill_value=0),
        Bounds(*np.moveaxis(OWN_PAIRS, -1, 0)),
    ],
)
def test_none_in_a_problems_own_bounds_is_no_bound(bounds):
    result = armijo.minimize_many(around_three, np.zeros((3, 2)), bounds=bounds)
    assert result.x.ravel() == pytest.approx([1, 3, 4, 3, 3, 2])


def test_a_problem_may_have_none_as_its_bounds():
    result = armijo.minimize_many(around_three, np.zeros((2, 2)), bounds=[None, OWN_PAIRS[0]])
    assert result.x.ravel() == pytest.approx([3, 3, 1, 3])


def around_three(x):
    return np.sum((x - 3) ** 2, axis=1)


@pytest.mark.parametrize("slip", ["windw", "Windows", "window_size"])
def test_a_slip_for_window_gets_a_hint(slip):
    with pytest.warns(UserWarning, match=f"{slip}. It is ignored; did you mean window"):
        armijo.minimize_many(around_three, STARTS, options={slip: 5})
    with pytest.raises(ValueError, match="did you mean window"):
        armijo.minimize_many(around_three, STARTS, options={slip: 5, "method": "lbfgs"})


def as_stored_by_0_3_0(result):
    result = copy.copy(result)
    result.message = list(result.message)
    return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize(
    "clone", [copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r)), as_stored_by_0_3_0]
)
def test_the_messages_of_a_copy_are_indexed_as_before(clone):
    result = armijo.minimize_many(around_three, [[0.0], [np.nan], [1.0]])
    for index in 1, -1, np.int64(2), slice(1, None), ~result.success, [2, 0]:
        assert clone(clone(result)).message[index] == result.message[index]


def test_a_forked_child_has_the_messages():
    run_python("""
        import os, pickle, armijo, numpy as np
        result = armijo.minimize_many(lambda x: np.sum(x**2, axis=1), [[1.0], [np.nan]])
        def texts():
            return repr(result), result.message[~result.success], pickle.dumps(result.message[0])
        before = texts()
        if (child := os.fork()) == 0:
            os._exit(texts() != before)
        assert os.waitpid(child, 0)[1] == 0 and texts() == before
    """)
