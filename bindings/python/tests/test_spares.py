"""A small run serves the next solve, and curve_fit reads its result only when that is wanted."""

import copy
import gc
import os
import pickle
import threading
import weakref

import numpy as np
import pytest

import armijo
from armijo._running import spares as module
from armijo._running.spares import spares

T = np.linspace(0.1, 10, 30)


def decay(t, a, k):
    return a * np.exp(-k * t)


def fit(seed, t=T, **keywords):
    y = decay(t, 2 + seed, 0.7) + np.random.default_rng(seed).normal(0, 0.02, t.size)
    return armijo.curve_fit(decay, t, y, [2, 1], **keywords)


def bowl(x):
    return np.sum(np.cosh(x - np.arange(x.size)))


def content(result):
    """All but the times."""
    return repr(
        [
            (name, np.asarray(value, object).tolist())
            for name, value in result.items()
            if "seconds" not in name
        ]
    )


def afresh(solve):
    spares.detach()
    return content(solve())


@pytest.fixture
def made(monkeypatch):
    """The sizes of the solvers that are made."""
    sizes, make = [], armijo._native.handle.Handle.__init__
    monkeypatch.setattr(
        "armijo._native.handle.Handle.__init__", lambda self, n: sizes.append(n) or make(self, n)
    )
    spares.detach()
    return sizes


def test_a_loop_makes_one_solver_of_each_kind(made):
    for seed in range(3):
        fit(seed)
        armijo.minimize(bowl, np.full(3, seed))
    assert made == [2, 3]


def test_a_used_run_gives_what_a_new_one_does():
    solves = [
        lambda: fit(0).result,
        lambda: fit(1, absolute_sigma=True).result,
        lambda: fit(2, loss="huber", f_scale=0.01).result,
        lambda: fit(2, loss=lambda z: np.array([z, 1 + 0 * z, 0 * z])).result,
        lambda: fit(3, constraints={"type": "eq", "fun": lambda p: p[0] - 5}).result,
        lambda: armijo.least_squares(lambda p: decay(T, p["a"], p["k"]) - T, {"a": 2, "k": 1}),
        lambda: armijo.least_squares(lambda p: decay(T, *p) - T, [2, 1], max_nfev=2),
        lambda: armijo.minimize(bowl, [3, 4]),
        lambda: armijo.minimize(bowl, [3, 4], bounds=[(2, 5), (2, 5)]),
        lambda: armijo.minimize(bowl, [1, 4], options={"return_all": True}),
        lambda: armijo.minimize(bowl, [1, 4], options={"covariance": True}),
        lambda: armijo.minimize(lambda x: np.nan, [1, 4]),
    ]
    wanted = [afresh(solve) for solve in solves]
    for k, solve in enumerate(solves):
        for other, want in zip(solves, wanted):
            solve()
            assert content(other()) == want, k


def test_a_large_hess_inv_keeps_its_own_solver():
    first = armijo.minimize(
        bowl, np.ones(17), jac=lambda x: np.sinh(x - np.arange(17)), method="L-BFGS-B"
    )
    before = first.hess_inv.todense()
    armijo.minimize(lambda x: x @ x, np.ones(17), jac=lambda x: 2 * x, method="L-BFGS-B")
    assert np.array_equal(first.hess_inv.todense(), before)


def test_a_result_is_not_read_unless_it_is_wanted(monkeypatch):
    monkeypatch.delattr("armijo._fitting.problem.ResidualProblem.result")
    for seed in range(2):
        popt, pcov = fit(seed)
        assert abs(popt[0] - 2 - seed) < 4 * np.sqrt(pcov[0, 0])


def test_an_unread_result_outlasts_other_fits_and_changes_to_its_arrays():
    sizes = [30, 30, *range(10, 12 + module._MOST_SPARES)]
    wanted = [afresh(lambda k=k, m=m: fit(k, T[:m]).result) for k, m in enumerate(sizes)]
    fits = []
    for k, m in enumerate(sizes):
        fits.append(fit(k, t := T[:m].copy()))
        t[:] = fits[-1][0][:] = fits[-1][1][:] = 0
    assert len(spares._runs) == module._MOST_SPARES
    assert [content(each.result) for each in fits] == wanted
    assert fits[-1].result is fits[-1].result


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda f: pickle.loads(pickle.dumps(f))]
)
def test_an_unread_result_is_copied(clone):
    want = afresh(lambda: fit(0).result)
    assert content(clone(fit(0)).result) == want


def test_a_spare_run_holds_nothing_of_the_users():
    def model(t, a, k):
        return decay(t, a, k)

    armijo.curve_fit(model, T, decay(T, 2, 0.7), [2, 1], callback=lambda _, model=model: None)
    reference = weakref.ref(model)
    del model
    gc.collect()
    assert reference() is None


def test_a_solve_inside_one_of_its_kind():
    def outer(x):
        armijo.minimize(bowl, x + 1)
        return bowl(x)

    assert content(armijo.minimize(outer, [3, 4])) == afresh(lambda: armijo.minimize(bowl, [3, 4]))


def test_a_fit_that_interrupts_the_reading_of_a_result(monkeypatch):
    want, read = afresh(lambda: fit(0).result), armijo._fitting.problem.ResidualProblem.result

    def interrupted(problem, run):
        monkeypatch.undo()
        fit(1)
        return read(problem, run)

    unread = fit(0)
    monkeypatch.setattr("armijo._fitting.problem.ResidualProblem.result", interrupted)
    assert content(unread.result) == want


def test_threads_share_no_run():
    wanted, got = [afresh(lambda k=k: fit(k).result) for k in range(4)], {}

    def work(k):
        got[k] = {content(each.result) for each in [fit(k) for _ in range(100)]}

    threads = [threading.Thread(target=work, args=(k,)) for k in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert got == {k: {want} for k, want in enumerate(wanted)}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_an_unread_result_outlasts_a_fork():
    want, unread = afresh(lambda: fit(0).result), fit(0)
    if (child := os.fork()) == 0:
        same = False
        try:
            same = content(unread.result) == want == content(fit(0).result)
        finally:
            os._exit(not same)
    assert os.waitpid(child, 0)[1] == 0
