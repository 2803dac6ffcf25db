"""Living in a Python process: threads, fork, signals and memory."""

import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from armijo import minimize
from armijo._native.library import library
from support import START, bits, output_of, python_process, rosen_both, run_python, start

linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
STATUS = """
        def status(field):
            with open("/proc/self/status") as lines:
                return next(int(line.split()[1]) for line in lines if line.startswith(field))
"""


def solve(n):
    return bits(minimize(rosen_both, start(n), jac=True, options={"maxiter": 40}))


@linux
def test_import_loads_nothing():
    run_python(f"""{STATUS}
        import numpy, sys
        threads = status("Threads")
        import armijo
        assert status("Threads") == threads
        assert "libarmijo" not in open("/proc/self/maps").read()
        assert armijo.minimize(lambda x: x @ x, [1, 2]).success
        assert "libarmijo" in open("/proc/self/maps").read()
        assert not {{"scipy", "matplotlib", "mpi4py", "cffi", "torch"}} & set(sys.modules)
    """)


def test_eight_threads():
    sizes = [2, 10, 300, 20_000] * 4
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(solve, sizes)) == list(map(solve, sizes))


def test_nested_three_deep():
    def nested(depth):
        def objective(x):
            assert depth == 1 or nested(depth - 1) == expected
            return rosen_both(x)

        return bits(minimize(objective, START, jac=True, options={"maxiter": 4}))

    expected = nested(1)
    assert nested(3) == expected


FORKING = """
        import armijo, multiprocessing, os, pickle, pytest
        from support import *
        def solve(n):
            return armijo.minimize(rosen_both, start(n), jac=True, options={"maxiter": 5})
        def in_child(action):
            if (child := os.fork()) == 0:
                status = 1
                try:
                    action()
                    status = 0
                finally:
                    os._exit(status)
            assert os.waitpid(child, 0)[1] == 0
"""


def test_a_forked_pool():
    run_python(f"""{FORKING}
        sizes = [2, 50, 300_000] * 2
        expected = [solve(n) for n in sizes]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            results = pool.map(solve, sizes)
        assert list(map(bits, results)) == list(map(bits, expected))
        assert (results[0].hess_inv.todense() == expected[0].hess_inv.todense()).all()
    """)


def test_a_thousand_forked_solves():
    run_python(f"""{FORKING.replace(", pytest", "")}
        expected = bits(solve(2))
        def check():
            assert bits(solve(2)) == expected
        for _ in range(1000):
            in_child(check)
    """)


@pytest.mark.parametrize("setup", ["", "vars(os).pop('memfd_create', None)"])
def test_each_generation_gets_its_own_copy(setup, tmp_path):
    code = f"""{FORKING}
        {setup}
        def descend(depth):
            assert solve(2).nit == 5
            if depth:
                in_child(lambda: descend(depth - 1))
        descend(4)
    """
    run_python(code, TMPDIR=str(tmp_path))
    assert not list(tmp_path.iterdir())


def test_inherited_objects_say_what_happened():
    run_python(f"""{FORKING}
        solver = armijo.Solver(START)
        def use():
            with pytest.raises(RuntimeError, match="before the process forked"):
                solver.done
        in_child(use)
        assert finish(solver).success
    """)


def test_a_result_works_on_both_sides_of_a_fork():
    run_python(f"""{FORKING}
        results = [solve(2), solve(300), finish(armijo.Solver(start(30)))]
        expected = [result.hess_inv @ result.x for result in results]
        def use():
            for result, product in zip(results, expected):
                for twin in pickle.loads(pickle.dumps(result)), result:
                    assert (twin.hess_inv @ twin.x == product).all()
        for _ in range(2):
            in_child(use)
            use()
    """)


@pytest.mark.parametrize("functions", ["brief", "lengthy"])
def test_threads_share_a_result(functions, monkeypatch):
    """The lengthy functions give up the GIL, as all do on a free-threaded Python."""
    monkeypatch.setattr(library(), "brief", getattr(library(), functions))
    result = minimize(rosen_both, start(20_000), jac=True, options={"maxiter": 9})

    def read(turn):
        mine = pickle.loads(pickle.dumps(result)) if turn % 4 == 0 else result
        return (mine.hess_inv @ mine.x).tobytes()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(read, range(100)))) == 1


def test_a_fork_while_another_thread_uses_a_result():
    run_python(f"""{FORKING}
        import threading
        loaded = armijo._native.library.library()
        loaded.brief = loaded.lengthy
        result, done = solve(20_000), threading.Event()
        expected = result.hess_inv @ result.x
        def use():
            assert (result.hess_inv @ result.x == expected).all()
        def keep_using():
            while not done.is_set():
                use()
        threading.Thread(target=keep_using, daemon=True).start()
        for _ in range(5):
            in_child(use)
        done.set()
    """)


def test_ctrl_c_and_a_broken_pipe_act_as_usual():
    process = python_process("""
        import armijo, os, signal, time
        from support import *
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def waiting(x):
            if len(objective.points) == 7:
                print("waiting", flush=True)
                time.sleep(3600)
            return rosen_both(x)
        objective = Recorded(waiting)
        try:
            armijo.minimize(objective, START, jac=True)
        except KeyboardInterrupt as error:
            print(error.armijo_result.nfev)
        reader, writer = os.pipe()
        os.close(reader)
        try:
            os.write(writer, b"x")
        except BrokenPipeError:
            print("broken")
    """)
    assert process.stdout.readline() == "waiting\n"
    process.send_signal(signal.SIGINT)
    assert output_of(process) == "6\nbroken"


@linux
def test_a_hundred_thousand_solves_do_not_grow():
    growth = run_python(f"""{STATUS}
        import armijo, numpy as np
        def square(x):
            if failing and x[0] != 1:
                raise ValueError
            return x[0] ** 2, 2 * x
        x0 = np.ones(1)
        for count in range(100_000):
            if count == 10_000:
                before = status("VmRSS")
            failing = count % 10 == 0
            try:
                assert armijo.minimize(square, x0, jac=True).success and not failing
            except ValueError:
                pass
        print(status("VmRSS") - before)
    """)
    assert int(growth) < 2048  # KiB: 24 bytes a solve


@linux
@pytest.mark.parametrize(("limit", "field"), [("RLIMIT_AS", "VmSize"), ("RLIMIT_DATA", "VmData")])
def test_any_memory_limit_gives_a_result_or_a_memory_error(limit, field):
    outcomes = run_python(f"""{STATUS}{FORKING}
        import resource
        def limited(spare):
            size = status("{field}") * 1024 + spare * 2**20
            resource.setrlimit(resource.{limit}, (size, size))
            try:
                print(solve(2).status_name, flush=True)
                armijo.Solver(np.ones(10**6), memory=1000)
            except MemoryError as error:
                assert "bytes" in str(error) or "allocate" in str(error)
                print("refused", flush=True)
            else:
                raise AssertionError("8 GB were granted")
        for spare in [10, *range(50, 3000, 50)]:
            in_child(lambda: limited(spare))
    """).split()
    assert outcomes[:2] == ["refused", "refused"]
    assert outcomes[-2:] == ["iteration_limit", "refused"]
