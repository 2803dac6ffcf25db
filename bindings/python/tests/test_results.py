"""The result, callbacks, printing and the history."""

import copy
import gc
import pickle
import traceback
import weakref

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize

import armijo
from armijo import minimize
from armijo._native.library import library
from armijo._results.result import _STATUS_NUMBERS
from support import START, Recorded, bits, rosen, rosen_both, rosen_gradient, start


def test_fields():
    fun, jac = Recorded(rosen), Recorded(rosen_gradient)
    result = minimize(fun, START, jac=jac)
    assert set(result) >= set(optimize.minimize(rosen, START, method="L-BFGS-B"))
    assert isinstance(result, optimize.OptimizeResult)
    assert isinstance(result, armijo.OptimizeResult)
    assert (result.nfev, result["njev"]) == (len(fun.points), len(jac.points))
    assert result.gradient_max == np.abs(result.jac).max()
    assert "status_name: converged" in repr(result)
    assert not hasattr(result, "history")
    result.label = "mine"
    assert result["label"] == "mine"


def test_status_numbers_name_real_statuses():
    assert set(_STATUS_NUMBERS) < {row.name for row in library().statuses.values()}


def test_both_forms_of_callback():
    points, results = [], []
    final = minimize(rosen_both, START, jac=True, callback=points.append)
    minimize(
        rosen_both,
        START,
        jac=True,
        callback=lambda intermediate_result: results.append(intermediate_result),
    )
    assert [result.nit for result in results] == list(range(1, final.nit + 1))
    assert_array_equal([result.x for result in results], points)
    assert [result.fun for result in results] == list(map(rosen, points))
    assert bits(final) == bits(minimize(rosen_both, START, jac=True))
    assert bits(final)[:3] == bits(results[-1])[:3]  # the verdict's evaluations come after


def test_a_callback_stops_the_run():
    def stop_at_three(intermediate_result):
        if intermediate_result.nit == 3:
            raise StopIteration

    result = minimize(rosen_both, START, jac=True, callback=stop_at_three)
    assert (result.success, result.status, result.nit) == (False, 99, 3)


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
def test_an_exception_passes_through_with_the_best_point(kind):
    def failing(x):
        if len(objective.points) == 7:
            raise kind("call 7")
        return rosen_both(x)

    objective = Recorded(failing)
    with pytest.raises(kind, match="call 7") as caught:
        minimize(objective, START, jac=True)
    assert len(objective.points) == 7
    assert traceback.extract_tb(caught.tb)[-1].name == "failing"
    best = pickle.loads(pickle.dumps(caught.value)).armijo_result
    assert best.fun == rosen(best.x) < rosen(np.array(START))
    assert (best.success, best.status_name) == (False, "stopped")


def test_disp_prints_an_aligned_table_through_python(capsys):
    result = minimize(rosen_both, START, jac=True, options={"disp": True})
    lines = capsys.readouterr().out.splitlines()
    table, report = lines[: result.nit + 2], "\n".join(lines[result.nit + 2 :])
    assert len(set(map(len, table))) == 1
    assert [int(row.split()[0]) for row in table[1:]] == list(range(result.nit + 1))
    assert result.message in report
    assert "in your code" in report


@pytest.mark.parametrize(
    ("options", "prints"),
    [
        ({}, False),
        ({"iprint": -1}, False),
        ({"iprint": 0}, True),
        ({"iprint": 1, "disp": 0}, False),
    ],
)
def test_iprint(options, prints, capsys):
    minimize(rosen_both, START, jac=True, options=options)
    assert bool(capsys.readouterr().out) == prints


def test_history_and_return_all():
    result = minimize(rosen_both, START, jac=True, options={"history": True, "return_all": True})
    history, points = result.history, np.array(result.allvecs)
    assert len(history) == result.nit + 1
    assert_array_equal(points[[0, -1]], [START, result.x])
    assert_array_equal(history.f, list(map(rosen, points)))
    assert_array_equal(history.gradient_max, [np.abs(rosen_gradient(x)).max() for x in points])
    assert_allclose(history.step_norm[1:], np.linalg.norm(np.diff(points, axis=0), axis=1), 1e-5)
    axes = history.plot(Figure().subplots())
    assert_array_equal(axes.lines[1].get_ydata()[:-1], history.gradient_max[:-1])
    assert axes.get_yscale() == "log"


def test_plot_in_one_call():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    axes = minimize(rosen, START, options={"history": True}).history.plot()
    assert axes.figure is pyplot.gcf()
    pyplot.close()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r))])
def test_a_result_can_be_pickled(clone):
    options = {"history": True, "preconditioner": lambda v: v}
    result = minimize(lambda x: rosen_both(x), START, jac=True, options=options)
    twin = clone(result)
    assert bits(twin) == bits(result)
    assert_array_equal(twin.hess_inv.todense(), result.hess_inv.todense())
    assert_array_equal(twin.history.f, result.history.f)


@pytest.mark.parametrize(
    ("both", "options"),
    [
        (lambda x: (np.nan, x), {}),
        (lambda x: (0.0, x * np.nan), {}),
        (lambda x: (0.0, x * 0), {}),
        (lambda x: (-x[0], [-1, 0]), {}),
        (lambda x: (x @ x, -x), {}),
        (rosen_both, {"maxiter": 0}),
        (rosen_both, {"preconditioner": np.negative}),
        (rosen_both, {"method": "hz", "maxfun": 9}),
    ],
)
def test_every_ending_can_be_pickled(both, options):
    result = minimize(both, START, jac=True, options=options)
    twin = pickle.loads(pickle.dumps(result))
    assert twin.message == result.message
    assert_array_equal(twin.hess_inv.todense(), result.hess_inv.todense())


def test_a_result_frees_the_solver_without_the_collector():
    objective = Recorded(rosen_both)
    gc.disable()
    try:
        result = minimize(objective, start(300), jac=True, callback=len)
        handle, function = weakref.ref(result.hess_inv._estimate._state), weakref.ref(objective)
        del objective
        assert function() is None
        del result
        assert handle() is None
    finally:
        gc.enable()
