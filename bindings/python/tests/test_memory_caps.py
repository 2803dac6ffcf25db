"""Under a cap on memory, a call that is too large is a MemoryError, and the process goes on."""

import sys

import pytest

from support import run_python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps")

CAPPED = """
    import re, resource, sys, armijo, numpy as np
    def squares(x):
        return np.einsum("...i,...i", x, x)
    def cap(spare):
        armijo.minimize_many(squares, np.ones((99, 2)))  # starts the library and its threads
        limit, field = sys.argv[1:]
        used = int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
        resource.setrlimit(getattr(resource, limit), (used + spare * 2**20,) * 2)
    def refused(call, cause):
        try:
            call()
        except (MemoryError, ValueError) as error:
            assert cause in str(error), error
        else:
            raise AssertionError("it was granted")
        assert armijo.minimize_many(squares, np.ones((999, 2))).success.all()
        assert armijo.minimize(squares, [1, 1]).success
"""
ADDRESS_SPACE, DATA = ("RLIMIT_AS", "VmSize"), ("RLIMIT_DATA", "VmData")


@pytest.mark.parametrize("limit", [ADDRESS_SPACE, DATA])
@pytest.mark.parametrize("count", [200_000, 22_000])  # refused at once, and on the way
def test_a_window_that_does_not_fit(limit, count):
    run_python(
        f"""{CAPPED}
    cap(800)
    x0, options = np.ones(({count}, 2)), dict(window={count})
    refused(lambda: armijo.minimize_many(squares, x0, options=options), "set a smaller window")
    """,
        *limit,
    )


def test_inputs_whose_copies_do_not_fit():
    run_python(
        f"""{CAPPED}
    from types import SimpleNamespace
    large = np.zeros(25_000_000)
    cap(800)
    own, shared = SimpleNamespace(lb=large.reshape(-1, 2), ub=1), dict(lower=large, upper=large)
    refused(lambda: armijo.minimize_many(squares, large.reshape(-1, 2), bounds=own), "memory")
    refused(lambda: armijo.minimize_many(squares, large[None], options=shared), "memory")
    refused(lambda: armijo.minimize_many(squares, large[:, None]), "memory")
    refused(lambda: armijo.hessian(squares, large), "limited here")
    refused(lambda: armijo.check_gradient(squares, abs, large, worst_entries=10**7), "worst")
    """,
        *ADDRESS_SPACE,
    )


def test_the_hessians_of_large_problems_come_in_small_rounds():
    run_python(
        f"""{CAPPED}
    cap(600)
    result = armijo.minimize_many(squares, np.ones((1, 500)), options=dict(covariance=True))
    assert np.allclose(result.standard_errors, 0.5**0.5, rtol=1e-3), result.message[0]
    """,
        *ADDRESS_SPACE,
    )


def test_intervals_refuse_a_large_problem_before_they_copy_its_bounds():
    run_python(
        f"""{CAPPED}
    large = np.zeros(25_000_000)
    cap(1100)
    refused(lambda: armijo.intervals(squares, large, bounds=[(-1, 1)], parameters=0), "up to 2000")
    """,
        *ADDRESS_SPACE,
    )
