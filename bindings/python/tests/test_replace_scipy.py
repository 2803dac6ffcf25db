"""replace_scipy."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize
from scipy.optimize import minimize as imported_earlier

import armijo
from support import START, Recorded, bits, rosen, rosen_both, rosen_gradient, run_python

BFGS_ACCURACY = {"termination": "predicted", "gtol": 1e-5, "ftol": 1e-13}
LBFGSB_ACCURACY = {**BFGS_ACCURACY, "ftol": 1e7 * sys.float_info.epsilon}


def solve(**call):
    return imported_earlier(rosen, START, jac=rosen_gradient, **call)


def is_ours(result):
    return isinstance(result, armijo.OptimizeResult)


def scipys_names():
    modules = [module for name, module in sys.modules.items() if name.startswith("scipy.optimize")]
    return {
        (m, name): id(value) for m in modules for name, value in vars(m).items() if callable(value)
    }


@pytest.mark.parametrize(
    ("call", "accuracy"),
    [
        ({}, BFGS_ACCURACY),
        ({"method": "cg", "tol": 1e-3}, {**BFGS_ACCURACY, "gtol": 1e-3}),
        ({"method": "BFGS", "options": {"maxiter": 5}}, BFGS_ACCURACY),
        ({"method": "L-BFGS-B", "options": {"maxcor": 3}}, LBFGSB_ACCURACY),
        ({"bounds": optimize.Bounds(-2, 0.5), "tol": 1e-9}, {"termination": "predicted"}),
    ],
)
def test_gradient_methods_come_to_us(call, accuracy):
    fun = Recorded(rosen_both)
    with armijo.replace_scipy():
        result = imported_earlier(fun, START, jac=True, **call)
    direct = {**call, "options": {**accuracy, **call.get("options", {})}}
    assert bits(result) == bits(armijo.minimize(rosen_both, START, jac=True, **direct))
    assert result.nfev == len(fun.points)


@pytest.mark.parametrize("name", ["fmin_bfgs", "fmin_cg", "fmin_l_bfgs_b"])
def test_the_older_functions_come_to_us(name):
    theirs, replaced, direct = getattr(optimize, name), Recorded(rosen), Recorded(rosen)
    with armijo.replace_scipy():
        theirs(replaced, START, rosen_gradient)
    getattr(armijo, name)(direct, START, rosen_gradient)
    assert np.array_equal(replaced.points, direct.points)


@pytest.mark.parametrize(
    "call",
    [{"method": "TNC"}, {"method": "Newton-CG"}, {"constraints": {"type": "eq", "fun": np.sum}}],
)
def test_other_calls_stay_with_scipy(call):
    with armijo.replace_scipy(maxiter=1):
        result = solve(**call)
    assert not is_ours(result)
    assert bits(result) == bits(solve(**call))


@pytest.mark.parametrize("method", ["BFGS", "CG", "L-BFGS-B"])
def test_a_start_where_f_is_constant_is_a_success_at_scipys_cost(method):
    theirs = imported_earlier(lambda x: -np.pi, START, method=method)
    with armijo.replace_scipy():
        ours = imported_earlier(lambda x: -np.pi, START, method=method)
    assert (ours.success, ours.nfev) == (True, theirs.nfev)
    assert "f seems constant" in ours.message
    assert not armijo.minimize(lambda x: -np.pi, START, method=method).success


def test_its_gtol_is_not_cut_short_by_scipys_ftol():
    with armijo.replace_scipy(gtol=1e-9):
        result = imported_earlier(lambda x: 1e4 + rosen(x), START, (), "L-BFGS-B", rosen_gradient)
    assert result.gradient_max <= 1e-9


def test_without_tolerances_it_has_the_default_rule():
    with armijo.replace_scipy(gtol=None, ftol=None):
        result = imported_earlier(rosen, START, method="L-BFGS-B")
    assert bits(result) == bits(armijo.minimize(rosen, START))


def test_scipys_default_limits_hold():
    with armijo.replace_scipy(method="sd", preset="paper"):  # slow enough to reach them
        assert solve().nit == 400
        assert imported_earlier(rosen, np.zeros(50), method="L-BFGS-B").nfev == 15000


def test_it_nests_and_restores_everything():
    before = scipys_names()
    with pytest.raises(ZeroDivisionError), armijo.replace_scipy(maxiter=3):
        with armijo.replace_scipy(maxiter=5):
            assert solve().nit == 5
        assert solve().nit == 3
        raise ZeroDivisionError
    assert scipys_names() == before


def test_plain_calls_are_restored_in_any_order():
    first, second = armijo.replace_scipy(maxiter=3), armijo.replace_scipy(maxiter=5)
    first.restore()
    first.restore()
    during = solve()
    second.restore()
    assert during.nit == 5
    assert not is_ours(solve())


def test_its_options_win_under_either_name():
    with armijo.replace_scipy(memory=2, method="lbfgs"):
        result = solve(method="L-BFGS-B", options={"maxcor": 7})
    options = {"memory": 2, **LBFGSB_ACCURACY}
    direct = armijo.minimize(rosen_both, START, (), "lbfgs", True, options=options)
    assert (result.method, bits(result)) == ("lbfgs", bits(direct))


@pytest.mark.parametrize("options", [{"scalng": "none"}, {"scaling": "nothing"}])
def test_a_bad_option_is_refused_at_once(options):
    with pytest.raises(ValueError, match="scaling"):
        armijo.replace_scipy(**options)
    assert not is_ours(solve())


def test_an_unknown_scipy_is_left_whole(monkeypatch):
    monkeypatch.delattr(optimize._lbfgsb_py, "_minimize_lbfgsb")
    with pytest.raises(RuntimeError, match="does not know SciPy"):
        armijo.replace_scipy()
    assert not is_ours(solve())


def test_both_forms_of_callback():
    def stop_at_three(intermediate_result):
        if intermediate_result.nit == 3:
            raise StopIteration

    points = []
    with armijo.replace_scipy():
        whole, stopped = solve(callback=points.append), solve(callback=stop_at_three)
    assert np.shape(points) == (whole.nit, 2)
    assert (stopped.status, stopped.success, stopped.nit) == (99, False, 3)


def test_it_holds_in_every_thread():
    with ThreadPoolExecutor(1) as pool, armijo.replace_scipy():
        assert is_ours(pool.submit(solve).result())


def test_worker_processes():
    run_python("""
        import armijo, multiprocessing
        from scipy.optimize import minimize, rosen
        def is_ours(how, **setup):
            with multiprocessing.get_context(how).Pool(1, **setup) as pool:
                return "status_name" in pool.apply(minimize, (rosen, [0, 0]))
        with armijo.replace_scipy():
            assert is_ours("fork")
            assert not is_ours("spawn")
        assert is_ours("spawn", initializer=armijo.replace_scipy)
    """)


def test_statsmodels_keeps_its_bounds_and_stays_quiet(capsys):
    import statsmodels.api as sm

    data = sm.datasets.spector.load_pandas()
    model = sm.Logit(data.endog, sm.add_constant(data.exog))
    with armijo.replace_scipy():
        fit = model.fit(method="lbfgs", bounds=[(-5, 5)] * 4, maxiter=200)
    assert fit.mle_retvals["converged"]
    assert fit.params["const"] == -5
    assert capsys.readouterr().out == ""


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("first", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize(
    "call",
    [{"method": "BFGS"}, {"method": "CG"}, {"method": "L-BFGS-B"}, {"bounds": [(0, None)] * 2}],
)
def test_a_start_that_is_not_finite_ends_as_in_scipy(call, first):
    theirs = imported_earlier(rosen, [first, 1], **call)
    with armijo.replace_scipy():
        ours = imported_earlier(rosen, [first, 1], **call)
    assert (ours.success, ours.status) == (theirs.success, theirs.status)
    assert set(ours) >= set(theirs)
    if not ours.success:
        assert np.array_equal(ours.x, [first, 1], equal_nan=True) and np.isnan(ours.fun)
        assert "at index 0" in ours.message


def test_so_it_does_in_the_older_functions():
    assert armijo.fmin_l_bfgs_b(rosen_both, [1, np.nan])[2]["warnflag"] == 2
    *_, flag, path = armijo.fmin_bfgs(rosen, [1, np.nan], full_output=True, retall=True)
    assert flag == 3 and np.isnan(path[0][1])
