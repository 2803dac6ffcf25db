"""Objectives in machine code."""

import ctypes
import os
import shlex
import signal
import subprocess
import threading
import time
from pathlib import Path

import cffi
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

import armijo
from armijo import minimize
from armijo._running import problem
from support import bits, output_of, python_process

WEIGHTS = np.array([1.0, 3.0, 9.0])
X0 = np.array([0.0, 3.0, -1.0])


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    built = tmp_path_factory.mktemp("compiled") / "objectives.so"
    source = Path(__file__).with_name("objectives.c")
    compiler = shlex.split(os.environ.get("CC", "cc"))
    subprocess.run(
        [*compiler, "-shared", "-fPIC", "-ffp-contract=off", "-o", built, source], check=True
    )
    return str(built)


@pytest.fixture
def c(path):
    return ctypes.CDLL(path)


@pytest.fixture
def only_in_c(monkeypatch):
    monkeypatch.delattr(problem, "answer_requests")


def in_python(x, w=WEIGHTS):
    d = x - 1
    f = 0.0
    for term in w * d * d * d * d:
        f += term
    return f, 4 * w * d * d * d


FUSED = minimize(in_python, X0, jac=True)


@pytest.mark.usefixtures("only_in_c")
def test_ctypes(c):
    assert bits(minimize(c.fused, X0, WEIGHTS, jac=True)) == bits(FUSED)
    weights = (ctypes.c_double * 3)(*WEIGHTS)
    assert minimize(c.value, X0, weights, jac=c.gradient).x.tobytes() == FUSED.x.tobytes()
    assert_allclose(minimize(c.value, X0, WEIGHTS).x, 1, atol=0.01)
    assert minimize(c.fused, X0, WEIGHTS, jac=True, bounds=[(2, 3)]).x.tolist() == [2, 2, 2]


@pytest.mark.usefixtures("only_in_c")
def test_cffi(path):
    ffi = cffi.FFI()
    ffi.cdef("int fused(size_t, const double *, double *, double *, void *);")
    library = ffi.dlopen(path)
    weights = ffi.new("double[]", WEIGHTS.tolist())
    assert bits(minimize(library.fused, X0, weights, jac=True)) == bits(FUSED)
    with pytest.raises(TypeError, match=r"must be int f\(size_t n"):
        minimize(library.fused, X0, weights)


@pytest.mark.usefixtures("only_in_c")
def test_numba():
    import numba
    from numba import types

    doubles = types.CPointer(types.double)

    @numba.cfunc(types.intc(types.uintp, doubles, doubles, doubles, types.voidptr))
    def fused(n, x, f, g, user):
        w = numba.carray(user, n, np.float64)
        f[0] = 0
        for i in range(n):
            d = x[i] - 1
            f[0] += w[i] * d * d * d * d
            g[i] = 4 * w[i] * d * d * d
        return 0

    assert bits(minimize(fused, X0, WEIGHTS, jac=True)) == bits(FUSED)
    through_scipy = optimize.minimize(fused, X0, WEIGHTS, jac=True, method=armijo.scipy_method)
    assert bits(through_scipy) == bits(FUSED)


@pytest.mark.usefixtures("only_in_c")
def test_a_long_run_keeps_its_path(c):
    result = minimize(c.slow, X0, WEIGHTS, jac=True)
    assert (bits(result), result.message) == (bits(FUSED), FUSED.message)


def test_with_what_needs_python(c, capsys):
    seen = []
    result = minimize(c.fused, X0, WEIGHTS, jac=True, callback=seen.append, options={"disp": 1})
    assert bits(result) == bits(FUSED)
    assert len(seen) == result.nit
    assert "in your code" in capsys.readouterr().out
    mixed = minimize(c.value, X0, WEIGHTS, jac=lambda x, w: in_python(x, w)[1])
    assert mixed.x.tobytes() == FUSED.x.tobytes()
    assert armijo.check_gradient(c.value, c.gradient, X0, WEIGHTS).ok
    assert minimize(c.slow, X0, WEIGHTS, jac=True, options={"maxtime": 0.02}).nfev <= 2


@pytest.mark.parametrize("options", [{}, {"history": True}])
def test_returning_non_zero_stops(c, options):
    result = minimize(c.giving_up, X0, WEIGHTS, jac=True, options=options)
    assert result.status == 99
    assert result.fun == in_python(result.x)[0] >= 0.1


@pytest.mark.usefixtures("only_in_c")
def test_a_bad_start_is_a_result(c):
    assert minimize(c.fused, X0, WEIGHTS * np.nan, jac=True).status_name == "non_finite_start"


def test_the_gil_is_released(c):
    def release():
        while not ctypes.c_int.in_dll(c, "waiting"):
            time.sleep(0.001)
        ctypes.c_int.in_dll(c, "released").value = 1

    threading.Thread(target=release, daemon=True).start()
    assert minimize(c.handshake, X0, WEIGHTS, jac=True).success


def test_ctrl_c(path):
    code = """
        import armijo, ctypes, numpy as np, signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            armijo.minimize(ctypes.CDLL(sys.argv[1]).endless, np.zeros(10**5), np.ones(10**5))
        except KeyboardInterrupt as error:
            print(error.armijo_result.fun)
    """
    process = python_process(code, path)
    assert process.stdout.readline() == "begun\n"
    process.send_signal(signal.SIGINT)
    assert output_of(process) == "100000.0"


def test_a_function_of_x_alone_is_called_from_python(c):
    c.plain.restype, c.plain.argtypes = ctypes.c_double, [np.ctypeslib.ndpointer(np.float64)]
    assert_allclose(minimize(c.plain, 0).x, 2, atol=1e-6)


def test_mistakes_are_errors_and_not_crashes(c):
    pointer = ctypes.c_void_p
    c.value.argtypes = [ctypes.c_size_t, pointer, pointer, pointer]
    with pytest.raises(TypeError, match=r"must be int fg\("):
        minimize(c.value, X0, WEIGHTS, jac=True)
    with pytest.raises(TypeError, match="args is its user pointer"):
        minimize(c.value, X0, (1.0, 2.0))
    with pytest.raises(ValueError, match="null pointer"):
        minimize(ctypes.CFUNCTYPE(ctypes.c_int, *c.value.argtypes)(), X0)
