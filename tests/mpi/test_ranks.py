"""Option comm. Every rank runs this file, under mpiexec: see "make test-mpi-python"."""

import itertools
import time

import numpy as np
import pytest
from mpi4py import MPI

import armijo

pytest_plugins = ["on_every_rank"]

COMM = MPI.COMM_WORLD
N = 12
START = np.resize([-1.2, 1], N)
CUTS = {1: [[N]], 2: [[8, 4], [0, N]], 3: [[1, 7, 4], [5, 0, 7]]}[COMM.size]


def rosenbrock(x):
    valley = x[1:] - x[:-1] ** 2
    gradient = np.concatenate([[0], 200 * valley])
    gradient[:-1] -= 400 * x[:-1] * valley + 2 * (1 - x[:-1])
    return np.sum(100 * valley**2 + (1 - x[:-1]) ** 2), gradient


class Split:
    """Rosenbrock's function on one rank's slice. Every rank gathers x, and gets the same f."""

    def __init__(self, lengths):
        self.lengths = lengths
        first = sum(lengths[: COMM.rank])
        self.mine = slice(first, first + lengths[COMM.rank])
        self.start = START[self.mine]

    def __call__(self, x):
        whole = np.empty(N)
        COMM.Allgatherv(x, [whole, self.lengths])
        f, gradient = rosenbrock(whole)
        return f, gradient[self.mine]

    def minimize(self, fun=None, *, bounds=None, callback=None, **options):
        options["comm"] = COMM
        return armijo.minimize(
            fun or self, self.start, jac=True, bounds=bounds, callback=callback, options=options
        )

    def faulty(self, odd, calls, fault):
        """Return the function, with fault applied to its answer on the odd rank at those calls."""
        counter = itertools.count(1)

        def fun(x):
            answer = self(x)
            return fault(*answer) if next(counter) in calls and odd else answer

        return fun

    def check(self, result, status):
        """All ranks have this status and the same numbers, which belong to their slices of x."""
        summary = [result[key] for key in ("status_name", "fun", "nit", "nfev", "reductions")]
        everyone, (f, gradient) = COMM.allgather(summary), self(result.x)
        assert result.status_name == status, result.message
        assert everyone == [summary] * COMM.size
        assert result.fun == f
        assert np.array_equal(result.jac, gradient)

    def check_like(self, result, whole):
        self.check(result, "converged")
        assert result.x == pytest.approx(whole.x[self.mine], abs=1e-5)
        assert result.nit == pytest.approx(whole.nit, rel=0.2)
        # One process may measure a whole Hessian at the end, which a split run does not.
        assert 0.8 * (whole.nfev - N) <= result.nfev <= 1.2 * whole.nfev


@pytest.fixture(params=CUTS, ids=str)
def split(request):
    return Split(request.param)


def test_the_answer_of_one_process(split):
    result = split.minimize()
    # A split run has only the limited metric.
    whole = armijo.minimize(rosenbrock, START, jac=True, options={"metric": "limited"})
    split.check_like(result, whole)
    start, verdict = 5, 10
    most = 3 * result.nit + 2 * (result.nfev - result.nit) + start + verdict
    assert result.nit < result.reductions <= most


def test_bounds(split):
    bounds = [(None, 0.5 if i == N - 3 else None) for i in range(N)]
    whole = armijo.minimize(rosenbrock, START, jac=True, bounds=bounds)
    split.check_like(split.minimize(bounds=bounds[split.mine]), whole)
    assert whole.x[N - 3] == 0.5


@pytest.mark.parametrize("as_function", [False, True])
def test_preconditioners(split, as_function):
    diagonal = np.linspace(1, 2, N)
    mine = diagonal[split.mine]
    whole = armijo.minimize(rosenbrock, START, jac=True, options={"preconditioner": diagonal})
    result = split.minimize(preconditioner=(lambda v: mine * v) if as_function else mine)
    split.check_like(result, whole)
    assert result.preconditionings >= result.nit


def test_a_checkpoint_for_each_rank(split, path):
    straight = split.minimize(maxiter=15)
    split.minimize(checkpoint=path, maxiter=5)
    split.start = split.start + 1  # the file wins
    split.check(split.minimize(**resuming(path, 10)), "iteration_limit")

    solver = armijo.Solver.load(path, comm=COMM, maxiter=15)
    assert solver.result.nit == 10
    while not solver.done:
        solver.tell(*split(solver.ask()))
    assert np.array_equal(solver.result.x, straight.x)
    assert solver.result.nfev == straight.nfev


def resuming(path, maxiter):
    return {"checkpoint": path, "resume": True, "maxiter": maxiter}


def test_a_damaged_checkpoint_on_one_rank(split, odd, path):
    split.minimize(**resuming(path, 3))
    if odd:
        path.write_bytes(path.read_bytes()[:100])
    with refused(odd, ValueError, "truncated"):
        split.minimize(**resuming(path, 6))
    with refused(odd, ValueError, "truncated"):
        armijo.Solver.load(path, comm=COMM)


def test_finite_differences_are_refused_by_name(split):
    with pytest.raises(ValueError, match="finite differences"):
        armijo.minimize(lambda x: split(x)[0], split.start, options={"comm": COMM})


def test_constraints_on_one_rank_are_refused_by_name(split, odd):
    given = {"constraints": {"type": "eq", "fun": np.sum} if odd else ()}
    with refused(odd, ValueError, "constraints cannot be used with option comm"):
        armijo.minimize(split, split.start, jac=True, options={"comm": COMM}, **given)


def test_nan_on_one_rank(split, odd):
    def solve(calls):
        return split.minimize(split.faulty(odd, calls, lambda _, g: (np.nan, g)), maxiter=12)

    assert solve([1]).status_name == "non_finite_start"
    split.check(solve([7]), "iteration_limit")
    split.check(solve(range(7, 10**6)), "non_finite_trials")


def raising(kind):
    def fault(*_):
        raise kind

    return fault


@pytest.mark.parametrize(
    ("fault", "kind"),
    [
        (raising(ZeroDivisionError), ZeroDivisionError),
        (raising(KeyboardInterrupt), KeyboardInterrupt),
        (lambda f, g: (f, np.append(g, [0, 0])), ValueError),
    ],
    ids=["exception", "interrupt", "wrong size"],
)
def test_an_exception_on_one_rank(split, odd, fault, kind):
    fun = split.faulty(odd, [7], fault)
    if odd:
        with pytest.raises(kind) as caught:
            split.minimize(fun)
        result = caught.value.armijo_result
    else:
        result = split.minimize(fun)
        assert "another rank" in result.message
    split.check(result, "stopped")
    assert result.nfev == 6


def test_a_stop_from_a_callback_that_only_one_rank_has(split, odd):
    def stop_at_five(intermediate_result):
        if intermediate_result.nit == 5:
            raise StopIteration

    result = split.minimize(callback=stop_at_five if odd else None)
    split.check(result, "stopped")
    assert result.nit == 5


def test_leaving_an_ask_tell_loop_on_one_rank(split, odd):
    with armijo.Solver(split.start, comm=COMM) as solver:
        while not solver.done:
            answer = split(solver.ask())
            if odd and solver.result.nit == 4:
                break
            solver.tell(*answer)
    split.check(solver.result, "stopped")


def test_a_time_limit_that_only_one_rank_has(split, odd):
    slow = split.faulty(odd, [4], lambda *answer: time.sleep(0.025) or answer)
    result = split.minimize(slow, maxtime=0.02 if odd else np.inf)
    split.check(result, "time_limit")
    assert result.nfev <= 4


def refused(odd, kind, says):
    """The odd rank gets its own error, and the others hear of it."""
    return pytest.raises(kind if odd else RuntimeError, match=says if odd else "another rank")


def test_a_bad_option_or_argument_on_one_rank(split, odd):
    with refused(odd, ValueError, "did you mean gtol"):
        split.minimize(**({"gtoll": 1} if odd else {}))
    with refused(odd, TypeError, "callback"):
        split.minimize(callback=7 if odd else None)
    with refused(odd, ValueError, "index 0"):
        armijo.Solver([np.nan if odd else 1], comm=COMM)
    split.check(split.minimize(maxiter=2), "iteration_limit")


if COMM.size > 1:

    def test_the_solver_keeps_clear_of_a_collective_call_that_is_under_way(split, odd):
        """The ranks start it at different evaluations, so that reductions fall in between."""
        calls, requests = itertools.count(1), []

        def fun(_):
            if next(calls) == (1 if odd else 2):
                requests.append(COMM.Ibarrier())
            return 1.0, np.ones_like(split.start)

        split.minimize(fun, maxfun=3)
        assert MPI.Request.Waitall(requests)

    def test_ranks_that_differ(split, odd):
        with pytest.raises(RuntimeError, match="same options"):
            split.minimize(gtol=1e-3 if odd else 1e-4)
        with pytest.raises(RuntimeError, match="global f"):
            split.minimize(split.faulty(odd, [3], lambda f, g: (f / 2, g)))
