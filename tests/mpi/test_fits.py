"""Option comm in least squares. Every rank runs this file: see "make test-mpi-python"."""

import contextlib
import itertools
import pickle

import numpy as np
import pytest
from mpi4py import MPI

import armijo

pytest_plugins = ["on_every_rank"]

COMM = MPI.COMM_WORLD
M = 40
T = np.linspace(0.1, 10, M)
SIGMA = np.linspace(0.02, 0.05, M)
NOISE = SIGMA * np.random.default_rng(1).normal(size=M)
START = [2.0, 1.0, 0.2]
SHARES = {1: [[M]], 2: [[38, 2], [0, M]], 3: [[1, 25, 14], [15, 0, 25]]}[COMM.size]
ON_RANKS = {"comm": COMM}
GLOBAL = ("x", "cost", "grad", "covariance", "rank", "degrees_of_freedom", "evaluations", "status")


def decay(t, a, k, c):
    return a * np.exp(-k * t) + c


def decay_slopes(t, a, k, _):
    return np.array([[np.exp(-k * at), -a * at * np.exp(-k * at), 1] for at in t])


Y = decay(T, 2.5, 0.7, 0.5) + NOISE


@pytest.fixture(params=SHARES, ids=str)
def mine(request):
    first = sum(request.param[: COMM.rank])
    return slice(first, first + request.param[COMM.rank])


def residuals_of(rows):
    return lambda p: decay(T[rows], *p) - Y[rows]


def assert_alike_on_all(*values):
    assert len(set(COMM.allgather(pickle.dumps(values)))) == 1


def assert_like(result, whole, mine):
    assert_alike_on_all(*(result[name] for name in GLOBAL))
    assert result.success, result.message
    assert (result.rank, result.degrees_of_freedom) == (whole.rank, whole.degrees_of_freedom)
    assert result.cost == pytest.approx(whole.cost, rel=1e-8)
    assert result.fun == pytest.approx(whole.fun[mine], abs=1e-3)


def fit_both_ways(model, mine, t=T, y=Y, sigma=SIGMA, **keywords):
    whole = armijo.curve_fit(model, t, y, sigma=sigma, **keywords)
    fit = armijo.curve_fit(model, t[mine], y[mine], sigma=sigma[mine], **keywords, options=ON_RANKS)
    assert_alike_on_all(*fit[:2])
    return fit, whole


def raises_on(odd, kind, words):
    """The odd rank raises this, and the others hear that it could not start."""
    return pytest.raises(kind if odd else RuntimeError, match=words if odd else "another rank")


@pytest.mark.parametrize(
    "keywords",
    [
        {"p0": START},
        {},
        {"p0": dict(zip("akc", START)), "absolute_sigma": True},
        {"p0": START, "jac": decay_slopes},
        {"jac": decay_slopes},
        {"p0": START, "jac": "cs", "method": "trf"},
        {"p0": START, "loss": "soft_l1", "x_scale": [1, 0.1, 1]},
        {"p0": START, "bounds": (0, [9, 9, 0.4])},
        {"p0": START, "bounds": ([0, 1, 0], [9, 1, 0.4]), "jac": decay_slopes},
    ],
    ids=lambda keywords: "-".join(keywords),
)
def test_a_curve_is_that_of_one_process(mine, keywords):
    fit, whole = fit_both_ways(decay, mine, **keywords)
    assert_like(fit.result, whole.result, mine)
    assert fit[0] == pytest.approx(whole[0], rel=1e-5)
    assert fit[1] == pytest.approx(whole[1], rel=1e-3)
    assert fit.result.jac == pytest.approx(whole.result.jac[mine], rel=1e-3, abs=1e-3)
    assert np.array(fit.band(T)) == pytest.approx(np.array(whole.band(T)), rel=1e-4)
    assert f"{whole.result.degrees_of_freedom} degrees of freedom" in str(fit.summary())


def test_an_ill_conditioned_model(mine):
    t = np.linspace(5, 10, M)
    y = np.polyval([0.01, -0.2, 0.5, 3, -1, 2], t) + NOISE
    slopes = {"p0": np.full(6, 0.5), "jac": lambda t, *_: np.vander(t, 6)}
    fit, whole = fit_both_ways(lambda t, *p: np.polyval(p, t), mine, t, y, **slopes)
    assert np.linalg.cond(whole.result.jac) > 1e8
    assert_like(fit.result, whole.result, mine)
    assert fit[1] == pytest.approx(whole[1], rel=1e-6)


def test_what_the_data_do_not_determine_is_named_on_every_rank(mine):
    def redundant(t, a, b, c):
        return decay(t, a * b, 0.7, c)

    with pytest.warns(UserWarning, match="estimated for a, b:") as warned:
        fit, whole = fit_both_ways(redundant, mine, p0=START)
    assert len(warned) == 2
    assert fit[1] == pytest.approx(whole[1], rel=1e-4)


def test_nan_may_empty_a_rank(odd):
    mine = slice(COMM.rank, None, COMM.size)
    y = np.full(M, np.nan)
    y[mine] = np.nan if odd else Y[mine]
    y = np.fmax.reduce(COMM.allgather(y))
    if COMM.size == 1:
        with pytest.raises(ValueError, match="no rank has any residuals"):
            armijo.curve_fit(decay, T, y, START, nan_policy="omit", options=ON_RANKS)
        return
    fit, whole = fit_both_ways(decay, mine, y=y, p0=START, nan_policy="omit")
    assert (fit.result.fun.size == 0) == odd
    assert fit[1] == pytest.approx(whole[1], rel=1e-3)


def test_too_few_points_are_counted_over_all_ranks():
    mine = slice(COMM.rank, 2, COMM.size)
    with pytest.raises(TypeError, match="only 2 data points"):
        armijo.curve_fit(decay, T[mine], Y[mine], START, options=ON_RANKS)
    with pytest.raises(ValueError, match="no rank has any residuals"):
        armijo.curve_fit(decay, [], [], START, options=ON_RANKS)


def test_a_dict_of_parameters(mine):
    def fit(rows, **options):
        def jac(p):
            columns = decay_slopes(T[rows], *p["rest"], p["c"]).reshape(-1, 3)
            return {"rest": columns[:, :2], "c": 1.0}

        def fun(p):
            return residuals_of(rows)([*p["rest"], p["c"]])

        return armijo.least_squares(fun, {"rest": START[:2], "c": 0.2}, jac, options=options)

    result, whole = fit(mine, comm=COMM), fit(slice(None))
    assert_like(result, whole, mine)
    assert result.standard_errors["c"] == pytest.approx(whole.standard_errors["c"], rel=1e-4)


@pytest.mark.parametrize("metric", ["auto", "limited"])
def test_a_sparse_jacobian(mine, metric, monkeypatch):
    sparse = pytest.importorskip("scipy.sparse")
    whole = armijo.least_squares(residuals_of(slice(None)), START, options={"metric": metric})
    monkeypatch.setattr("armijo._fitting.jacobians.MOST_DENSE_ENTRIES", 20)  # between the shares

    def jac(p):
        return sparse.csr_array(decay_slopes(T[mine], *p).reshape(-1, 3))

    options = {"metric": metric, **ON_RANKS}
    assert_like(armijo.least_squares(residuals_of(mine), START, jac, options=options), whole, mine)


def test_a_solver_and_its_checkpoint(mine, path):
    def finish(solver):
        while not solver.done:
            x = solver.ask()
            solver.tell(residuals=residuals_of(mine)(x), jacobian=decay_slopes(T[mine], *x))
        return solver.result

    solver = armijo.Solver(START, residuals=T[mine].size, comm=COMM, maxiter=1)
    assert finish(solver).status_name == "iteration_limit"
    solver.save(path)
    result = finish(armijo.Solver.load(path, comm=COMM, maxiter=100))
    assert_like(result, armijo.least_squares(residuals_of(slice(None)), START), mine)


def test_a_fit_resumes_from_each_ranks_file(mine, path):
    def fit(**options):
        return armijo.least_squares(residuals_of(mine), START, options={**options, **ON_RANKS})

    assert fit(checkpoint=path, maxiter=1).status_name == "iteration_limit"
    assert np.array_equal(fit(checkpoint=path, resume=True, maxiter=100).x, fit().x)


def test_an_error_before_the_run_releases_the_others(odd):
    with raises_on(odd, ValueError, "must be finite"):
        armijo.curve_fit(decay, T, Y * (np.nan if odd else 1), START, options=ON_RANKS)
    with raises_on(odd, KeyError, "first"):
        armijo.least_squares(lambda p: {}["first"] if odd else p, START, options=ON_RANKS)
    with raises_on(odd, ValueError, "max_nfev"):
        armijo.least_squares(np.sin, START, max_nfev=-1 if odd else None, options=ON_RANKS)
    with pytest.raises(ValueError, match="entry 0" if odd else "on another rank"):
        armijo.least_squares(lambda p: p * (np.nan if odd else 1), START, options=ON_RANKS)


@pytest.mark.skipif(COMM.size == 1, reason="one rank agrees with itself")
def test_other_starts_are_refused(odd):
    with pytest.raises(RuntimeError, match="starting points"):
        armijo.least_squares(np.sin, [0.5 + odd], options=ON_RANKS)


@pytest.mark.parametrize("failing", [2, 3, 9])
def test_an_exception_in_the_run_stops_the_others(mine, odd, failing):
    calls = itertools.count(1)

    def fun(p):
        return {}["broke"] if next(calls) == failing and odd else residuals_of(mine)(p)

    with pytest.raises(KeyError) if odd else contextlib.nullcontext() as raised:
        result = armijo.least_squares(fun, START, options=ON_RANKS)
    result = raised.value.armijo_result if odd else result
    assert result.status_name == "stopped"
    assert_alike_on_all(result.x)


@pytest.mark.parametrize(
    "keywords",
    [
        {"workers": map},
        {"loss": lambda z: [z, 1 + 0 * z, 0 * z]},
        {"jac_sparsity": np.eye(3)},
        {"constraints": {"type": "eq", "fun": np.sum}},
    ],
    ids=lambda keywords: "-".join(keywords),
)
def test_what_cannot_work_is_refused(keywords, odd):
    with raises_on(odd, ValueError, f"{next(iter(keywords))} cannot be used with option comm"):
        armijo.least_squares(np.sin, START, **(keywords if odd else {}), options=ON_RANKS)


def test_one_share_never_passes_for_the_whole(mine):
    fit = armijo.curve_fit(decay, T[mine], Y[mine], START, full_output=True, options=ON_RANKS)
    assert set(fit[2]) == {"fvec", "nfev"}
    for kept in fit, pickle.loads(pickle.dumps(fit)):
        with pytest.raises(ValueError, match="one rank's share"):
            armijo.intervals(decay, kept)
        with pytest.raises(ValueError, match="one rank's share"):
            armijo.sandwich(None, kept)


def test_replace_scipy_splits_no_residuals():
    optimize = pytest.importorskip("scipy.optimize")
    with (
        pytest.raises(ValueError, match="direct call"),
        armijo.replace_scipy(also="curve_fit", comm=COMM),
    ):
        optimize.curve_fit(decay, T, Y, START)
