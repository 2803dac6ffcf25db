"""The forms in which minimize takes constraints, and what it says of them."""

import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import armijo
from constrained import (
    ANSWER,
    BOX,
    LEAST,
    START,
    cost,
    cost_gradient,
    mixed,
    product,
    product_gradient,
    solve,
    square,
    square_gradient,
)
from support import Recorded, bits, rosen, run_python


def both(x):
    return np.array([product(x), square(x)])


def both_jacobian(x):
    return np.array([product_gradient(x), square_gradient(x)])


def as_one(jac):
    return NonlinearConstraint(both, [25, 40], [np.inf, 40], jac)


def less(x, function, limit):
    return function(x) - limit


FORMS = {
    "mixed": mixed(),
    "reversed": mixed()[::-1],
    "first Jacobian": mixed((True, False)),
    "second Jacobian": mixed((False, True)),
    "no Jacobian": mixed((False, False)),
    "dicts": (
        {"type": "INEQ", "fun": less, "args": (product, 25)},
        {"type": "eq", "fun": less, "jac": lambda x, *_: list(2 * x), "args": [square, 40]},
    ),
    "vector": as_one(both_jacobian),
    "3-point": as_one("3-point"),
    "complex steps": as_one("cs"),
    "sparse": as_one(lambda x: sparse.coo_matrix(both_jacobian(x))),
    "operator": as_one(lambda x: sparse.linalg.aslinearoperator(both_jacobian(x))),
    "column": NonlinearConstraint(lambda x: both(x)[:, None], [[25], [40]], [[np.inf], [40]]),
    "None as a limit": [NonlinearConstraint(product, 25, None), mixed()[2]],
    "one without values": [{"type": "eq", "fun": lambda x: []}, *mixed()],
}


@pytest.mark.parametrize("jac", [cost_gradient, None, "cs", True])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_minimum(form, jac):
    fun = (lambda x: (cost(x), cost_gradient(x))) if jac is True else cost
    result = solve(FORMS[form], fun, jac)
    assert (result.success, result.status, result.method) == (True, 0, "constrained")
    assert result.fun == pytest.approx(LEAST, abs=1e-6)
    assert_allclose(result.x, ANSWER, atol=1e-4)
    assert result.maxcv == result.constr_violation < 1e-7


def test_the_order_of_the_list_is_that_of_the_result():
    result = solve()
    x = result.x
    assert_allclose(np.concatenate(result.constr), [25, x[0] + x[1], x[2] - x[3], 40])
    states = [list(some) for some in result.constr_states]
    assert states == [["active"], ["inactive", "inactive"], ["active"]]
    first, _, last = result.constr_multipliers
    pulls = first * product_gradient(x) + last * square_gradient(x) + result.bound_multipliers
    assert_allclose(pulls, result.jac, atol=1e-4)


def test_a_multiplier_is_the_slope_of_the_least_f_in_the_limit():
    moved = solve([*mixed()[:2], NonlinearConstraint(square, 40.001, 40.001)])
    result = solve()
    assert (moved.fun - result.fun) / 0.001 == pytest.approx(result.constr_multipliers[2], rel=1e-3)


def bowl(x):
    return np.sum((x - np.arange(1.0, 8)) ** 2)


def of_every_kind():
    """Each row holds one variable, so that all the active ones have multipliers that differ."""
    rows = np.eye(7)
    return [
        LinearConstraint(rows[:3], [-9, 0, 4.5], [0.5, 0, 9]),
        {"type": "ineq", "fun": lambda x: 1.5 - x[3]},
        NonlinearConstraint(lambda x: x[4], 5.75, 20),
        {"type": "eq", "fun": lambda x: x[5] - 2.5},
    ]


@pytest.mark.filterwarnings("ignore:Equality and inequality")
@pytest.mark.parametrize("method", ["SLSQP", None])
def test_multipliers_have_the_order_and_signs_of_slsqp(method):
    given = {"method": method, "constraints": of_every_kind(), "tol": 1e-12}
    theirs = optimize.minimize(bowl, np.zeros(7), **given)
    if "multipliers" not in theirs:
        pytest.skip("SciPy has them from release 1.16")
    ours = armijo.minimize(bowl, np.zeros(7), **given)
    assert_allclose(ours.multipliers, theirs.multipliers, atol=1e-4)


@pytest.mark.filterwarnings("ignore:delta_grad")
@pytest.mark.parametrize("constraints", [of_every_kind(), ()])
def test_the_lists_of_trust_constr_end_with_the_bounds(constraints):
    given = {"method": "trust-constr", "constraints": constraints, "bounds": Bounds(-20, 6.25)}
    theirs = optimize.minimize(bowl, np.zeros(7), tol=1e-10, **given)
    ours = armijo.minimize(bowl, np.zeros(7), **given)
    assert (ours.success, ours.status, ours.niter) == (True, 1, ours.nit)
    for name in "v", "constr":
        assert len(ours[name]) == len(theirs[name]) == len(ours.constr_nfev)
        assert_allclose(np.concatenate(ours[name]), np.concatenate(theirs[name]), atol=2e-3)
    assert_allclose(ours.grad, theirs.grad, atol=2e-3)


def test_no_call_is_outside_the_bounds_or_repeated_and_all_are_counted():
    values, slopes, steps = Recorded(product), Recorded(product_gradient), Recorded(square)
    constraints = [
        NonlinearConstraint(values, 25, np.inf, slopes),
        mixed()[1],
        NonlinearConstraint(steps, 40, 40, "cs"),
    ]
    result = armijo.minimize(cost, [0, 9, 9, 0], bounds=BOX, constraints=constraints)
    points = np.array(values.points)
    assert tuple(points[0]) == START != tuple(points[1])
    assert points.min() >= 1 and points.max() <= 5
    assert result.constr_nfev == [len(points), 0, len(steps.points)]
    assert result.constr_njev == [len(slopes.points), 0, len(slopes.points)]


def test_functions_may_change_x_and_return_one_array():
    shared = np.zeros(1)

    def spoiling(function):
        def fun(x):
            shared[0], x[:] = function(x), np.nan
            return shared

        return fun

    constraints = mixed((False, False))
    for constraint in constraints[::2]:
        constraint.fun = spoiling(constraint.fun)
    assert bits(solve(constraints)) == bits(solve(mixed((False, False))))


def test_linear_constraints_once_met_stay_met():
    simplex = LinearConstraint(np.ones(5), 1, 1, keep_feasible=True)
    given = {"constraints": simplex, "options": {"return_all": True}}
    assert_allclose(np.sum(armijo.minimize(rosen, np.full(5, 0.2), **given).allvecs, axis=1), 1)


def test_keep_feasible_of_a_nonlinear_one_is_a_warning():
    with pytest.warns(optimize.OptimizeWarning, match=r"keep_feasible of constraints\[0\] is ign"):
        assert solve(NonlinearConstraint(product, 25, np.inf, keep_feasible=True)).success


def test_a_dict_as_x0_reaches_the_constraints():
    def jac(p):
        return {"a": 2 * p["a"], "w": 2 * p["w"]}

    result = armijo.minimize(
        lambda p: cost(np.r_[p["a"], p["w"]]),
        {"a": 1, "w": [5, 5, 1]},
        bounds={"a": (1, 5), "w": (1, 5)},
        constraints=[
            {"type": "ineq", "fun": lambda p: p["a"] * p["w"].prod() - 25},
            mixed()[1],
            NonlinearConstraint(lambda p: p["a"] ** 2 + p["w"] @ p["w"], 40, 40, jac),
        ],
    )
    assert_allclose(result.x["w"], ANSWER[1:], atol=1e-4)
    assert result.bound_multipliers["a"] == pytest.approx(1.08787, rel=1e-3)


def test_x_of_any_shape():
    rows = NonlinearConstraint(
        lambda x: x.sum(axis=1), 1, 1, lambda x: np.eye(2)[:, :, None] * np.ones(3)
    )
    corner = {"type": "eq", "fun": lambda x: x[0, 0], "jac": lambda x: np.eye(6)[0].reshape(2, 3)}
    last = LinearConstraint(np.eye(6)[5], 0.5, 1)
    result = armijo.minimize(
        lambda x: np.sum(x**2), np.ones((2, 3)), constraints=[rows, corner, last]
    )
    assert_allclose(result.x, [[0, 0.5, 0.5], [0.25, 0.25, 0.5]], atol=1e-6)
    assert result.bound_multipliers.shape == (2, 3)


@pytest.mark.parametrize("kind", ["array", "pandas"])
@pytest.mark.parametrize("method", [None, "trust-constr"])
def test_a_conflict_is_named_in_the_users_terms(kind, method):
    x0, name = np.ones(3), r"x\[2\]"
    if kind == "pandas":
        x0, name = pytest.importorskip("pandas").Series(x0, ["a", "b", "c"]), "c"
    constraints = [
        NonlinearConstraint(lambda x: [x[0], x[0] + x[1]], [-5, 3], np.inf),
        LinearConstraint([1, 1, 1], 2, 2),
    ]
    result = armijo.minimize(square, x0, method=method, bounds=[(0, None)], constraints=constraints)
    assert (result.success, result.status_name, result.status) == (False, "infeasible", 4)
    words = rf"constraints\[0\]\[1\], constraints\[1\] cannot be met .* bounds at {name};"
    assert re.search(words, result.message)
    assert "violated" in str(result.summary())


def test_a_wrong_jacobian_is_named():
    constraints = mixed()
    constraints[2].jac = lambda x: 2 * x * [1, 1, 3, 1]
    result = solve(constraints)
    assert (result.status_name, result.status) == ("gradient_mismatch", 8)
    assert "Jacobian of constraints[2] disagrees" in result.message


def test_a_constraint_that_is_nan_at_the_start_is_named():
    result = solve([*mixed(), {"type": "ineq", "fun": lambda x: [1, np.nan]}])
    assert result.status_name == "non_finite_start"
    assert "constraints[3][1] is NaN" in result.message
    assert "unknown" in str(result.summary())


def eq(**entries):
    return {"type": "eq", "fun": lambda x: x[0] - 2, **entries}


@pytest.mark.parametrize(
    ("constraint", "kind", "words"),
    [
        (product, TypeError, "must be a dict .* give {'type': 'ineq'"),
        (Bounds(0, 1), TypeError, "give Bounds as the argument bounds"),
        ({"fun": product}, ValueError, r"\['type'\] must be 'eq'.* is missing"),
        (eq(type="<="), ValueError, r"\['type'\] must be 'eq'.* is '<='"),
        ({"type": "eq", "func": product}, ValueError, "has no 'fun'; its keys are 'type', 'func'"),
        (eq(fun=3), TypeError, "the fun of .* must be a function"),
        (eq(jac=True), ValueError, "the jac of .* must be a function"),
        (eq(fun=lambda x: None), TypeError, "the value of .* must hold real numbers"),
        (eq(fun=lambda x: x.sum() <= 1), TypeError, "is True or False, but must be a number"),
        (eq(fun=lambda x: [x[0], x[1:]]), TypeError, "join them with numpy.hstack"),
        (eq(fun=lambda x: 1j), TypeError, "the value of .* must be real"),
        (eq(fun=lambda x: x[x > 1.5]), ValueError, "must have 2 at every x"),
        (eq(jac=lambda x: x[:3]), ValueError, r"has shape \(3,\), but must have shape \(1, 4\)"),
        (as_one(lambda x: both_jacobian(x).T), ValueError, "transpose it"),
        (eq(jac=lambda x: {"x": x}), TypeError, "is a dict, so the parameters must be"),
        (NonlinearConstraint(both, [1, 2, 3], 9), ValueError, "has 2 values, but its lb has 3"),
        (NonlinearConstraint(both, [1, 5], 3), ValueError, r"\[1\] is to lie between 5 and 3"),
        (NonlinearConstraint(product, np.nan, 3), ValueError, "is to lie between NaN and 3"),
        (LinearConstraint([1, 2], 0, 1), ValueError, "a column for each of the 4 variables"),
        (LinearConstraint([1, np.inf, 0, 0], 0, 1), ValueError, r"coefficient of inf at x\[1\]"),
        (
            NonlinearConstraint(both, 0, 99, finite_diff_jac_sparsity=np.ones((4, 4))),
            ValueError,
            r"finite_diff_jac_sparsity has shape \(4, 4\)",
        ),
    ],
)
def test_a_bad_constraint_is_named(constraint, kind, words):
    with pytest.raises(kind, match=words) as caught:
        solve([mixed()[0], constraint])
    assert "constraints[1]" in str(caught.value)


def test_a_jacobian_under_another_key_is_not_dropped_in_silence():
    with pytest.warns(optimize.OptimizeWarning, match=r"\['jacobian'\] is ignored"):
        solve(eq(jacobian=lambda x: [1, 0, 0, 0]))


@pytest.mark.parametrize(
    ("x0", "bounds", "words"),
    [([np.nan, 1], None, "NaN"), ([1, 1], [(0, 2), (3, 2)], "lower"), ([], None, "0|empty")],
)
def test_a_bad_start_is_refused_before_any_call(x0, bounds, words):
    never = Recorded(square)
    with pytest.raises(ValueError, match=words):
        armijo.minimize(square, x0, bounds=bounds, constraints=eq(fun=never))
    assert not never.points


def test_what_cannot_honour_them_says_so():
    with pytest.raises(ValueError, match="l1 does not apply to constraints"):
        solve(l1=0.1)
    with pytest.raises(ValueError, match="minimize_many takes no constraints"):
        armijo.minimize_many(np.sum, np.ones((2, 2)), constraints=eq())
    for function, x0 in (armijo.minimize, [1, 1]), (armijo.minimize_many, np.ones((2, 2))):
        with pytest.raises(ValueError, match="constraints is no option"):
            function(np.sum, x0, options={"constraints": eq()})
    theirs = optimize.minimize(cost, START, bounds=BOX, constraints=mixed())
    ours = solve()
    for fit in pickle.loads(pickle.dumps(ours)), theirs:
        if "multipliers" in fit:
            with pytest.raises(ValueError, match="had constraints, which this result does not"):
                armijo.intervals(cost, fit, bounds=BOX)


def test_the_summary_has_a_table_of_them():
    summary = pickle.loads(pickle.dumps(solve())).summary()
    table = summary.constraints
    assert table.title == "constraints: 2 active, 2 inactive"
    assert table.columns == ("name", "value", "lower", "upper", "state", "multiplier")
    names = ["constraints[0]", "constraints[1][0]", "constraints[1][1]", "constraints[2]"]
    assert [row[0] for row in table.rows] == names
    assert table.rows[0][1:5] == ("25", "25", "inf", "active")
    assert float(table.rows[0][5]) == pytest.approx(0.55229, rel=1e-3)
    assert [row[-1] for row in summary.rows] == ["on its bound", "", "", ""]
    assert str(table) in str(summary) and "constraints[1][1]" in summary._repr_html_()


def test_of_thousands_the_summary_shows_those_that_matter():
    limits = np.full(3000, 5.0)
    limits[2500] = 1
    result = armijo.minimize(
        lambda x: -x[0], [0], constraints=LinearConstraint(np.ones((3000, 1)), -9, limits)
    )
    table = result.summary(max_rows=3).constraints
    assert table.title == "constraints: 1 active, 2999 inactive"
    assert table.rows[-1] == ("constraints[0][2500]", "1", "-9", "1", "active", "-1")
    assert table.notes == ("... and 2997 more",)
    assert len(result.summary(max_rows=None).constraints.rows) == 3000


def test_dicts_need_no_scipy():
    code = """
        import sys, armijo
        line = {"type": "eq", "fun": lambda x: x.sum() - 1}
        result = armijo.minimize(lambda x: x @ x, [3, 1], constraints=line)
        str(result.summary())
        print(result.success, "scipy" in sys.modules)
    """
    assert run_python(code) == "True False"
