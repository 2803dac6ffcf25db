"""Saving a run, and going on with it."""

import pickle
import signal

import numpy as np
import pytest

from armijo import Solver, minimize
from support import bits, finish, python_process, rosen_both, run_python, start


def solve(n=10, **options):
    return minimize(rosen_both, start(n), jac=True, options=options)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run é.armijo"


@pytest.mark.parametrize(
    "going_on",
    [
        "finish(armijo.Solver.load(path, maxiter=20))",
        "armijo.minimize(rosen_both, start(10), jac=True,"
        " options=dict(checkpoint=path, resume=True, maxiter=20))",
    ],
)
def test_ten_more_in_a_new_process_equal_twenty(path, going_on):
    solve(maxiter=10, checkpoint=path)
    code = f"""
        import armijo, pickle, sys
        from support import *
        path = sys.argv[1]
        result = {going_on}
        print(pickle.dumps(result).hex())
    """
    assert bits(pickle.loads(bytes.fromhex(run_python(code, path)))) == bits(solve(maxiter=20))


def test_save_between_ask_and_tell(path):
    solver = Solver(start(10).reshape(2, 5))
    for _ in range(7):
        solver.tell(*rosen_both(solver.ask().ravel()))
    x = solver.ask()
    solver.save(path)
    assert np.array_equal(Solver.load(path, shape=(2, 5)).ask(), x)
    assert bits(finish(Solver.load(path))) == bits(solve())
    with pytest.raises(ValueError, match="holds 10 variables"):
        Solver.load(path, shape=(3, 3))


def test_an_exception_leaves_a_checkpoint(path):
    def interrupt(intermediate_result):
        if intermediate_result.nit == 5:
            raise KeyboardInterrupt

    options = {"checkpoint": path, "resume": True}
    with pytest.raises(KeyboardInterrupt):
        minimize(rosen_both, start(10), jac=True, callback=interrupt, options=options)
    assert Solver.load(path).result.nit == 5
    assert bits(solve(**options)) == bits(solve())


def test_a_preconditioner_must_be_given_again(path):
    solve(maxiter=3, checkpoint=path, preconditioner=lambda v: v / 9)
    with pytest.raises(ValueError, match="give it as option preconditioner"):
        solve(maxiter=30, checkpoint=path, resume=True)
    resumed = finish(Solver.load(path, maxiter=30, preconditioner=lambda v: v / 9))
    assert bits(resumed) == bits(solve(maxiter=30, preconditioner=lambda v: v / 9))


def test_kill_during_a_save_leaves_the_previous_one(path):
    partial = path.with_name(path.name + ".partial")
    code = """
        import armijo, sys
        from support import *
        options = dict(checkpoint=sys.argv[1], checkpoint_interval=0, maxiter=200)
        armijo.minimize(rosen_both, start(50_000), jac=True, options=options)
    """
    with python_process(code, path) as process:
        try:
            while True:
                assert process.poll() is None, "the run ended before a save was caught"
                if path.exists() and partial.exists():
                    process.send_signal(signal.SIGSTOP)
                    if partial.exists():
                        break
                    process.send_signal(signal.SIGCONT)
        finally:
            process.kill()
    limit = Solver.load(path).result.nit + 3
    resumed = solve(50_000, checkpoint=path, resume=True, maxiter=limit)
    assert bits(resumed) == bits(solve(50_000, maxiter=limit))
    assert not partial.exists()


def test_a_full_disk_leaves_the_previous_one(path):
    solve(maxiter=5, checkpoint=path)
    before = path.read_bytes()
    code = """
        import armijo, resource, sys
        solver = armijo.Solver.load(sys.argv[1], maxiter=9)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        try:
            solver.save(sys.argv[1])
        except OSError as error:
            print(error)
    """
    assert "cannot save" in run_python(code, path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda data: data[:-200] + bytes([data[-200] ^ 1]) + data[-199:], "damaged"),
        (lambda data: b"x,y\n1,2\n" * 50, "not"),
    ],
)
def test_a_bad_file_is_refused_by_cause(path, spoil, words):
    solve(maxiter=5, checkpoint=path)
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(ValueError, match=f"armijo: .*{words}"):
        Solver.load(path)


def test_the_wrong_file_or_none(path):
    with pytest.raises(OSError, match="cannot load"):
        Solver.load(path)
    with pytest.raises(OSError, match="cannot save"):
        solve(checkpoint=path / "missing" / "run")
    solve(maxiter=5, checkpoint=path)
    with pytest.raises(ValueError, match="holds 10 variables, and this problem has 12"):
        solve(12, checkpoint=path, resume=True)


def test_a_changed_objective_is_refused_and_the_file_kept(path):
    solve(maxiter=5, checkpoint=path)
    before, options = path.read_bytes(), {"checkpoint": path, "resume": True}
    with pytest.raises(ValueError, match=r"cannot resume from .* have changed"):
        minimize(lambda x: (x @ x, 2 * x), start(10), jac=True, options=options)
    assert path.read_bytes() == before
    assert bits(solve(maxiter=1000, **options)) == bits(solve())


def bounded(path, bounds):
    options = {"checkpoint": path, "resume": True}
    return minimize(lambda x: (x[0] - 2) ** 2, [1.0], bounds=bounds, options=options)


@pytest.mark.parametrize(
    ("bounds", "option"),
    [([(0, None)], "upper"), ([(0, np.inf)], "upper"), ([(None, 1.5)], "lower"), ((), "lower")],
)
def test_a_bound_cannot_be_lifted_on_resuming(path, bounds, option):
    bounded(path, [(0, 1.5)])
    with pytest.raises(ValueError, match=f"option {option} differs"):
        bounded(path, bounds)
    assert bounded(path, None).x == 1.5


@pytest.mark.parametrize("bounds", [[(0, None)], [(None, None)], [(0, 1.5)]])
def test_the_same_bounds_resume(path, bounds):
    assert bits(bounded(path, bounds)) == bits(bounded(path, bounds))
    assert "resumed" in bounded(path, bounds).message


def test_the_errordef_of_a_checkpoint_comes_before_that_of_the_objective(path):
    def squares(x):
        return x @ x

    options = {"checkpoint": path, "resume": True}
    minimize(squares, [1.0], options=options)
    squares.errordef = 1
    assert minimize(squares, [1.0], options=options).success
