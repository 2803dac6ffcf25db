"""least_squares: its arguments, its result and its errors."""

import inspect
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize

import armijo
from armijo import least_squares
from armijo._fitting.jacobians import GivenJacobian
from armijo._fitting.residuals import Residuals
from curves import NEAR, T, Y, covariance_from, decay, misfit, misfit_jacobian
from support import Recorded, run_python

TIGHT = {"ftol": 1e-14, "xtol": 1e-14, "gtol": 1e-14}
JACS = ["2-point", "3-point", "cs", misfit_jacobian]
OUTLIERS = np.where(np.arange(50) % 9 == 4, 3.0, 0.0)


@pytest.mark.parametrize("name", ["least_squares", "curve_fit"])
def test_the_arguments_are_scipys(name):
    ours = dict(inspect.signature(getattr(armijo, name)).parameters)
    theirs = inspect.signature(getattr(optimize, name)).parameters
    for own in "constraints", "options":
        assert ours.pop(own).kind is inspect.Parameter.KEYWORD_ONLY
    assert [(p.name, p.kind, p.default) for p in ours.values()] == [
        (p.name, p.kind, p.default) for p in theirs.values()
    ]


@pytest.mark.parametrize("jac", JACS)
def test_the_fields_mean_what_scipys_do(jac):
    fun = Recorded(misfit)
    ours, theirs = least_squares(fun, NEAR, jac), optimize.least_squares(misfit, NEAR, **TIGHT)
    assert ours.success and ours.status == 2 and isinstance(ours, optimize.OptimizeResult)
    for field in "x", "cost", "fun", "jac", "grad", "optimality", "active_mask":
        assert_allclose(ours[field], theirs[field], atol=2e-5, err_msg=field)
    assert_array_equal(ours.fun, misfit(ours.x))
    assert_allclose(ours.covariance, covariance_from(theirs.jac, theirs.fun), rtol=1e-4)
    assert_allclose(ours.standard_errors**2, np.diag(ours.covariance))
    assert (ours.rank, ours.degrees_of_freedom) == (3, 47)
    assert ours.nfev <= ours.evaluations == len(fun.points)
    assert sum(np.array_equal(x, NEAR) for x in fun.points) == 1


def test_the_first_jacobian_is_not_wasted():
    jac = Recorded(misfit_jacobian)
    assert least_squares(misfit, NEAR, jac).njev == len(jac.points)


def test_functions_may_change_x_and_refill_one_array():
    out = np.empty(50)

    def rude(x):
        out[:] = misfit(x)
        x[:] = np.nan
        return out

    assert_array_equal(least_squares(rude, NEAR).x, least_squares(misfit, NEAR).x)


@pytest.mark.parametrize("constrained", [False, True])
def test_other_functions_may_refill_the_array_of_the_jacobian(constrained):
    shared = np.empty((50, 3))

    def jac(x):
        shared[:] = misfit_jacobian(x)
        return shared

    def spoiling(function):
        return lambda x: (shared.fill(7), function(x))[1]

    def fit(wrap, jac):
        limit = {"type": "ineq", "fun": wrap(lambda x: 2 - x[0])}
        return least_squares(wrap(misfit), NEAR, jac, constraints=[limit] if constrained else [])

    ours, plain = fit(spoiling, jac), fit(lambda function: function, misfit_jacobian)
    assert_array_equal(ours.x, plain.x)
    assert (ours.nfev, ours.njev) == (plain.nfev, plain.njev)


def test_a_first_jacobian_is_dropped_once_the_residuals_may_have_refilled_it():
    shared = np.zeros((1, 1))
    residuals = Residuals(lambda x: (shared.fill(7), x)[1])
    jacobian, x = GivenJacobian(lambda _: (shared.fill(1), shared)[1], residuals, None), np.ones(1)
    residuals.first(x)
    jacobian.first(x, copy=False)
    residuals(2 * x)
    assert jacobian(x) == 1


def test_args_kwargs_and_a_number_as_the_start():
    result = least_squares(lambda x, a, *, b: a * x[0] - b, 0, args=(2,), kwargs={"b": 6})
    assert_allclose(result.x, [3])


def test_fewer_residuals_than_variables():
    result = least_squares(lambda x: [x[0] ** 2 + x[1] - 3], [2, 2])
    assert result.success and result.cost < 1e-20
    assert np.isnan(result.standard_errors).all()


@pytest.mark.parametrize("jac", JACS)
def test_bounds_hold_and_equal_ones_fix(jac):
    fun, lower, upper = Recorded(misfit), [0, 0, 0.4], [2.2, np.inf, 0.4]
    result = least_squares(fun, NEAR, jac, (lower, upper))
    assert np.all((np.real(fun.points) >= lower) & (np.real(fun.points) <= upper))
    assert result.success and list(result.active_mask) == [1, 0, -1]
    assert [row[-1] for row in result.summary().rows] == ["on its bound", "", "fixed by its bounds"]
    same = least_squares(misfit, NEAR, jac, optimize.Bounds(lower, upper))
    assert_array_equal(same.x, result.x)


def soft_l1(z):
    root = np.sqrt(1 + z)
    return np.array([2 * (root - 1), 1 / root, -0.5 / root**3])


@pytest.mark.parametrize("loss", ["soft_l1", "huber", "cauchy", "arctan", soft_l1])
@pytest.mark.parametrize("jac", JACS)
def test_a_loss_is_scipys(loss, jac):
    def fun(p):
        return misfit(p) - OUTLIERS

    ours = least_squares(fun, NEAR, jac, loss=loss, f_scale=0.3)
    theirs = optimize.least_squares(fun, ours.x, misfit_jacobian, loss=loss, f_scale=0.3, **TIGHT)
    assert ours.success
    for field in "x", "cost", "fun", "jac", "grad":
        assert_allclose(ours[field], theirs[field], atol=1e-3, err_msg=field)


def test_a_function_as_the_loss_gives_the_errors_of_the_named_one():
    seen = []
    call = {"fun": lambda p: misfit(p) - OUTLIERS, "x0": NEAR, "bounds": (0, [2.4, 9, 9])}
    named = least_squares(**call, loss="soft_l1", f_scale=0.2)
    own = least_squares(
        **call,
        loss=lambda z: soft_l1(z) + np.array([[7], [0], [0]]),
        f_scale=0.2,
        callback=lambda intermediate_result: seen.append(intermediate_result),
    )
    assert_allclose(own.covariance, named.covariance, rtol=1e-3)
    assert_allclose(own.cost, named.cost + 50 * 7 * 0.2**2 / 2)
    assert_array_equal(seen[0].fun, call["fun"](seen[0].x))


def test_a_function_as_the_loss_reaches_an_exact_fit():
    result = least_squares(lambda p: decay(T, *p) - decay(T, 3, 2, 1), NEAR, loss=soft_l1)
    assert_allclose(result.x, [3, 2, 1], rtol=1e-12)


def test_errordef_says_that_the_noise_is_known():
    result = least_squares(misfit, NEAR, options={"errordef": 0.5})
    assert_allclose(result.covariance, np.linalg.inv(result.jac.T @ result.jac), rtol=1e-4)


def test_only_changed_tolerances_replace_the_default_rule():
    usual = least_squares(misfit, NEAR)
    for same in {"ftol": float("1e-8")}, {"gtol": None}, {"x_scale": 1.0}, {"x_scale": "jac"}:
        assert_array_equal(least_squares(misfit, NEAR, **same).x, usual.x)
    for status, name in enumerate(["gtol", "ftol", "xtol"], 1):
        loose = least_squares(misfit, NEAR, **{name: 1e-2})
        assert loose.status == status and loose.evaluations < usual.evaluations
    with pytest.warns(UserWarning, match="xtol = 0 is below"):
        least_squares(misfit, NEAR, xtol=0)


def test_diff_step_sets_the_step():
    fun = Recorded(misfit)
    least_squares(fun, NEAR, diff_step=1e-3, max_nfev=1)
    assert_allclose(abs(fun.points[1] - fun.points[0]).max(), 2e-3)


def test_limits():
    result = least_squares(misfit, NEAR, max_nfev=2)
    assert (result.status, result.success, result.nfev) == (0, False, 2)
    assert_allclose(result.jac, misfit_jacobian(result.x), atol=1e-5)
    fun = Recorded(misfit)
    assert least_squares(fun, NEAR, options={"maxfun": 6}).status == 0
    assert len(fun.points) == 6


def test_the_limited_metric_has_no_covariance():
    result = least_squares(misfit, NEAR, options={"metric": "limited"})
    assert result.success and result.covariance is None and "no standard errors" in result.message
    assert np.isnan(result.standard_errors).all() and len(result.summary().rows) == 3
    assert_allclose(result.jac, misfit_jacobian(result.x), atol=1e-5)


def named_misfit(p):
    return misfit([*p["shape"], p["floor"]])


@pytest.mark.parametrize(
    "bounds", [{"floor": (0.6, None)}, ({"floor": 0.6}, np.inf), ([0, 0, 0.6], np.inf)]
)
def test_a_dict_as_the_start(bounds):
    def jac(p):
        return {"floor": 1.0, "shape": misfit_jacobian([*p["shape"], p["floor"]])[:, :2]}

    result = least_squares(named_misfit, {"shape": [2, 1.5], "floor": 0.7}, jac, bounds)
    assert result.x["floor"] == 0.6 and result.active_mask["floor"] == -1
    assert result.standard_errors["shape"].shape == result.grad["shape"].shape == (2,)
    assert "NaN at floor" in result.message
    assert [row[0] for row in result.summary().rows] == ["shape[0]", "shape[1]", "floor"]


def test_a_wrong_jacobian_is_named():
    start = {"shape": [2, 1], "floor": 0.3}
    result = least_squares(
        named_misfit, start, lambda p: misfit_jacobian([*p["shape"], 0]) * [1, -1, 1]
    )
    assert (result.status, result.status_name) == (-3, "gradient_mismatch")
    assert "shape[1]" in result.message


def test_callbacks_and_history():
    points = []
    result = least_squares(misfit, NEAR, callback=points.append, options={"history": True})
    assert len(points) == result.nit == len(result.history) - 1

    def stop(intermediate_result):
        assert intermediate_result.cost == pytest.approx(sum(intermediate_result.fun**2) / 2)
        raise StopIteration

    result = least_squares(misfit, NEAR, callback=stop)
    assert (result.status, result.nit) == (-2, 1) and "StopIteration" in result.message


def test_verbose(capsys):
    lines = []
    for verbose in 0, 1, 2:
        least_squares(misfit, NEAR, verbose=verbose)
        lines.append(capsys.readouterr().out.count("\n"))
    assert 0 == lines[0] < lines[1] < lines[2]


@pytest.mark.parametrize("jac", JACS[:3])
def test_workers_change_nothing(jac):
    alone, batches = least_squares(misfit, NEAR, jac), []
    with ThreadPoolExecutor(2) as pool:

        def team(function, points):
            batches.append(len(points))
            return pool.map(function, points)

        shared = least_squares(misfit, NEAR, jac, workers=team)
    assert max(batches) >= 3
    assert (shared.x.tobytes(), shared.evaluations) == (alone.x.tobytes(), alone.evaluations)


def test_workers_that_are_new_processes():
    code = """
        import multiprocessing, armijo
        from curves import *
        multiprocessing.set_start_method("spawn")
        shared = armijo.curve_fit(decay, T, Y, workers=2)
        print((shared[0] == armijo.curve_fit(decay, T, Y)[0]).all())
    """
    assert run_python(code) == "True"


def test_ctrl_c_leaves_the_result_so_far_and_a_checkpoint_resumes(tmp_path):
    options = {"checkpoint": tmp_path / "fit", "resume": True}
    fun = Recorded(misfit)

    def interrupted(x):
        if len(fun.points) == 11:
            raise KeyboardInterrupt
        return fun(x)

    with pytest.raises(KeyboardInterrupt) as caught:
        least_squares(interrupted, NEAR, options=options)
    assert caught.value.armijo_result.cost < sum(misfit(NEAR) ** 2) / 2
    with pytest.raises(ValueError, match="have changed"):
        least_squares(lambda x: misfit(x) + 1, NEAR, options=options)
    with pytest.raises(ValueError, match="least squares"):
        armijo.minimize(lambda x: x @ x, NEAR, options=options)
    resumed, whole = least_squares(misfit, NEAR, options=options), least_squares(misfit, NEAR)
    assert (resumed.x.tobytes(), resumed.nfev) == (whole.x.tobytes(), whole.nfev)


def test_a_result_pickles_with_its_summary():
    result = least_squares(named_misfit, {"shape": [2, 1], "floor": 0.3}, bounds=(0, 2.2))
    assert str(pickle.loads(pickle.dumps(result)).summary()) == str(result.summary())
    assert "48 degrees of freedom" in result.summary().title


def test_scipy_is_not_needed():
    code = """
        import sys
        sys.modules["scipy"] = None
        import armijo
        from curves import *
        fit = armijo.curve_fit(decay, T, Y, sigma=np.eye(50), full_output=True)
        print(fit.result.success, armijo.least_squares(misfit, NEAR, "cs", (0, 9)).success)
    """
    assert run_python(code) == "True True"


def shrinking(x):
    return misfit(x)[: 50 if x[0] == NEAR[0] else 49]


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        ({"fun": shrinking}, ValueError, "changed from 50 to 49"),
        ({"fun": lambda x: []}, ValueError, "no residuals"),
        ({"fun": lambda x: np.outer(x, x)}, ValueError, r"shape \(3, 3\)"),
        ({"fun": lambda x: x + 1j}, TypeError, "real and imaginary parts"),
        ({"fun": lambda x: None}, TypeError, "residuals must hold real numbers"),
        ({"fun": lambda x: [*x, np.nan]}, ValueError, "entry 3 .* is NaN"),
        ({"fun": Y}, TypeError, "fun must be a function"),
        ({"x0": []}, ValueError, "x0 is empty"),
        ({"x0": [1, np.nan, 2]}, ValueError, r"nan at x\[1\]"),
        ({"x0": np.ones((3, 1))}, ValueError, "must be a vector"),
        ({"x0": [1j, 2, 3]}, ValueError, "x0 is complex"),
        ({"jac": lambda x: misfit_jacobian(x).T}, ValueError, r"\(50, 3\).*transpose"),
        ({"jac": True}, ValueError, "jac, unless it is a function"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "not a pair for each"),
        ({"bounds": ([0, 0], 9)}, ValueError, "there are 3 variables"),
        ({"bounds": (1, 9)}, ValueError, r"outside the bounds: x\[2\]"),
        ({"bounds": (9, 0)}, ValueError, "above its upper"),
        ({"bounds": (0, 9), "method": "lm"}, ValueError, "no bounds"),
        ({"method": "bfgs"}, ValueError, "method must be one of"),
        ({"tr_solver": "lsmr", "tr_options": {"tol": 1}}, TypeError, "tr_options"),
        ({"loss": lambda z: z}, ValueError, r"loss must return shape \(3, 50\)"),
        ({"loss": lambda z: -soft_l1(z)}, ValueError, "loss must be least"),
        ({"x_scale": [1, 2]}, ValueError, "3 entries"),
        ({"ftol": 1e-3, "options": {"ftol": 1e-4}}, ValueError, "both set option ftol"),
        ({"options": {"memory": 3}}, ValueError, "memory"),
        ({"options": {"explor": "wide"}}, ValueError, "did you mean explore"),
        ({"options": {"residuals": 50}}, ValueError, "cannot be given"),
    ],
)
def test_an_error_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        least_squares(**{"fun": misfit, "x0": NEAR, **call})


@pytest.mark.parametrize(
    "call",
    [
        lambda: armijo.minimize(misfit, NEAR),
        lambda: armijo.minimize(sum, NEAR, method="cglike", options={"residuals": 3}),
        lambda: armijo.minimize_many(lambda x: x - 1, [NEAR]),
        lambda: armijo.minimize_many(
            lambda x: x.sum(1), [NEAR], options={"method": "cglike", "residuals": 3}
        ),
        lambda: armijo.intervals(misfit, NEAR),
    ],
)
def test_functions_of_one_value_refuse_residuals(call):
    with pytest.raises(ValueError, match=r"residuals|least squares"):
        call()


@pytest.mark.parametrize(
    ("name", "hint"), [("max_nfev", "the nearest here is maxfun"), ("loss", "it is for residuals")]
)
def test_a_call_for_scipys_minimize_still_only_warns_of_a_fits_option(name, hint):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert armijo.minimize(lambda x: x @ x, NEAR, options={name: 1}).success
    assert hint in str(caught[0].message)
