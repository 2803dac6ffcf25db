"""A dict as x0."""

import multiprocessing
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armijo

START = {"mu": 1, "w": np.zeros((2, 2)), "v": [1.0, 2.0]}
BEST = {"mu": 3.0, "w": np.array([[1.0, 2.0], [3.0, 4.0]]), "v": np.array([-1.0, 5.0])}


def misfit(p, weight=1.0):
    return weight * sum(np.sum((p[name] - best) ** 2) for name, best in BEST.items()) / 2


def slopes(p, weight=1.0):
    return {name: weight * (p[name] - BEST[name]) for name in sorted(BEST)}


def both(p, weight=1.0):
    return misfit(p, weight), slopes(p, weight)


def flat(p):
    return np.concatenate([np.ravel(p[name]) for name in START])


def named(x):
    return {"mu": x[0], "w": x[1:5].reshape(2, 2), "v": x[5:]}


@pytest.mark.parametrize(
    ("fun", "jac"), [(misfit, None), (misfit, "cs"), (misfit, slopes), (both, True)]
)
def test_results_have_the_keys_and_shapes_of_the_start(fun, jac):
    result = armijo.minimize(fun, START, (4.0,), jac=jac, options={"covariance": True})
    assert result.success
    for field in result.x, result.jac, result.standard_errors:
        assert list(field) == list(START)
        assert type(field["mu"]) is float
        assert field["w"].shape == (2, 2)
    assert_allclose(flat(result.x), flat(BEST), atol=1e-6)
    assert_allclose(result.covariance, np.eye(7) / 4, atol=1e-6)
    assert_array_equal(flat(pickle.loads(pickle.dumps(result)).x), flat(result.x))


def test_names_do_not_change_the_path():
    ours = armijo.minimize(misfit, START)
    plain = armijo.minimize(lambda x: misfit(named(x)), flat(START))
    assert_array_equal(flat(ours.x), plain.x)
    assert ours.nfev == plain.nfev


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        ({"mu": (None, 2), "w": None}, [2, 1, 2, 3, 4, -1, 5]),
        ({"w": [0, 2.5]}, [3, 1, 2, 2.5, 2.5, -1, 5]),
        ({"w": (None, np.array([[0, 9], [9, 1]]))}, [3, 0, 2, 3, 1, -1, 5]),
        ({"v": ([0, 1], [2, 3])}, [3, 1, 2, 3, 4, 0, 3]),
        ({"v": [(0, 1), (2, 3)]}, [3, 1, 2, 3, 4, 0, 3]),
        ({"v": ((0, 1), (2, None))}, [3, 1, 2, 3, 4, 0, 5]),
        ({}, [3, 1, 2, 3, 4, -1, 5]),
    ],
)
def test_bounds(bounds, expected):
    result = armijo.minimize(misfit, START, jac=slopes, bounds=bounds)
    assert_allclose(flat(result.x), expected, atol=1e-7)


def test_options_for_each_variable():
    options = {"l1": {"v": 2}, "upper": {"mu": 2}, "eps": dict.fromkeys(START, 1e-7)}
    result = armijo.minimize(misfit, START, options=options)
    assert_allclose(flat(result.x), [2, 1, 2, 3, 4, 0, 3], atol=1e-5)


def test_a_preconditioner_gets_and_returns_a_dict():
    def halve(vector):
        return {name: vector[name] / 2 for name in START}

    result = armijo.minimize(misfit, START, jac=slopes, options={"preconditioner": halve})
    assert result.success and result.preconditionings > 0


def test_callbacks_and_iterates():
    points, results = [], []
    armijo.minimize(misfit, START, callback=points.append)
    result = armijo.minimize(
        misfit,
        START,
        callback=lambda intermediate_result: results.append(intermediate_result.x),
        options={"return_all": True},
    )
    assert points
    for records in results, result.allvecs[1:]:
        assert_array_equal(list(map(flat, records)), list(map(flat, points)))


def test_an_exception_carries_a_dict():
    def failing(p):
        if p["mu"] > 1.1:
            raise KeyError("mine")
        return misfit(p)

    with pytest.raises(KeyError, match="mine") as caught:
        armijo.minimize(failing, START, jac=slopes)
    assert list(caught.value.armijo_result.x) == list(START)


def test_outside_the_domain_the_gradient_may_be_missing():
    def barrier(p):
        if p["s"] <= 0:
            return np.inf, None
        return 100 * p["s"] - np.log(p["s"]), {"s": 100 - 1 / p["s"]}

    assert armijo.minimize(barrier, {"s": 5}, jac=True).x["s"] == pytest.approx(0.01)


def test_workers_that_need_pickles():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        shared = armijo.minimize(misfit, START, (2.0,), options={"workers": pool.map})
    assert_array_equal(flat(shared.x), flat(armijo.minimize(misfit, START, (2.0,)).x))


def test_hessian_and_check_gradient():
    assert_allclose(armijo.hessian(misfit, START, (3.0,), slopes), 3 * np.eye(7), atol=1e-6)

    def wrong(p):
        return {**slopes(p), "w": slopes(p)["w"] + [[0, 0], [1, 0]]}

    check = armijo.check_gradient(misfit, wrong, START, worst_entries=1)
    assert not check.ok and check.worst[0].index == "w[1, 0]"


def test_messages_name_the_parameters(capsys):
    result = armijo.minimize(
        lambda p: (p["a"] + p["w"][1] - 1) ** 2 + p["w"][0] ** 2,
        {"a": 3, "w": [1, 1]},
        options={"covariance": True, "disp": 1},
    )
    for text in result.message, capsys.readouterr().out:
        assert "NaN at a, w[1], for" in text and "counting from" not in text


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ({"x0": {}}, "empty dict"),
        ({"x0": {1: 2.0}}, "names in x0 must be strings"),
        ({"x0": {"mu": "one"}}, r"x0\['mu'\] must hold real numbers"),
        ({"x0": {**START, "v": [0, np.nan]}}, r"at v\[1\]; it must be finite"),
        ({"x0": [1.0], "bounds": {"mu": (0, 1)}}, "parameters must be a dict too"),
        ({"bounds": {"mu": (2, 1)}}, "bounds cross at mu:"),
        ({"bounds": {"muu": (0, 1)}}, "unknown name 'muu'; did you mean 'mu'"),
        ({"bounds": {"mu": 3}}, r"bounds\['mu'\] must be \(lower, upper\)"),
        ({"bounds": {"v": (np.zeros(3), None)}}, r"bounds\['v'\].*shape \(2,\)"),
        ({"jac": lambda p: {"mu": 0.0}}, "gradient has no entry for 'w', 'v'"),
        ({"jac": lambda p: {**p, "z": 0}}, "gradient has the unknown name 'z'"),
        ({"jac": lambda p: {**p, "w": 0.0}}, r"has shape \(\), but w has shape \(2, 2\)"),
        ({"jac": flat}, "gradient must be a dict with the keys 'mu', 'w', 'v'"),
        ({"options": {"typical_x": {"mu": 1}}}, "option typical_x has no entry for 'w'"),
        ({"options": {"l1": {"v": [1, -1]}}}, r"at v\[1\]"),
        ({"method": lambda *_, **__: None}, "needs an array as x0"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        armijo.minimize(misfit, **{"x0": START, **call})


@pytest.mark.parametrize("name", ["price_$_per_$", r"$\nonsense$", "w[0]", "w[1] (entry)"])
def test_any_name_keeps_its_profile_and_is_drawn_as_text(name):
    from matplotlib.figure import Figure

    def squares(p):
        return np.sum((p["w"] - [1, 2]) ** 2) + (p[name] - 7) ** 2 + p["w[1]"] ** 2

    found = armijo.intervals(squares, {"w": [1.0, 2.0], name: 7.0, "w[1]": 0.0})
    assert [row[0] for row in found.summary().rows] == list(found.profiles)
    middles = [(p.values[0] + p.values[-1]) / 2 for p in found.profiles.values()]
    assert middles == pytest.approx([1, 2, 7, 0], abs=0.3)
    figure = Figure()
    panels = found.plot(axes=figure.subplots(4))
    figure.draw_without_rendering()
    assert [panel.get_xlabel() for panel in panels] == list(found.profiles)


def test_a_message_cuts_a_long_list_short_and_the_summary_does_not():
    start, upper = {"{0}": 1.0, "w": np.ones(15), "free": 1.0}, {"{0}": 1, "w": 1}
    result = armijo.minimize(
        lambda p: (p["{0}"] - 2) ** 2 + np.sum((p["w"] - 2) ** 2),
        start,
        options={"covariance": True, "upper": upper},
    )
    assert "NaN at {0}, w[0], " in result.message and "w[10], and 4 more, for" in result.message
    assert [row[-1] for row in result.summary().rows] == ["on its bound"] * 16 + ["not determined"]


def test_max_step_holds_the_names_that_it_has():
    seen = []

    def f(p):
        seen.append((p["near"], p["far"]))
        return (p["near"] - 1) ** 2 + (p["far"] - 50) ** 2

    result = armijo.minimize(f, {"near": 0.0, "far": 0.0}, options={"max_step": {"near": 0.1}})
    assert result.success
    near, far = np.abs(np.diff(seen, axis=0)).max(axis=0)
    assert near <= 0.2 < 1 < far
