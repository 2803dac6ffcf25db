"""Pickles what is seldom stored but can be, into RELEASE-rare.pickle. Run it as write.py."""

import inspect
import pickle
import sys
from pathlib import Path

import numpy as np

import armijo

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent))
from support import poisson, rosen, rosen_both, start  # noqa: E402


def hess_inv(size, method):
    options = {"maxiter": 3, "memory": 1}
    return armijo.minimize(rosen_both, start(size), (), method, True, options=options).hess_inv


def handed_to_workers(fun, x0, args=()):
    seen = []

    def keeping_map(function, items):
        seen.append(function)
        return map(function, items)

    armijo.minimize(fun, x0, args, options={"workers": keeping_map})
    return seen[0]


def cause_of_an_error_in_a_worker():
    try:
        armijo.minimize(fails_off_the_start, [1.0, 2.0], options={"workers": 2})
    except ZeroDivisionError as error:
        return error.__cause__


def fails_off_the_start(x):
    return 1 / int(list(x) == [1, 2])


def rare_objects():
    with armijo.replace_scipy() as replacement:
        pass
    operator = hess_inv(3, "L-BFGS-B")
    return {
        "public": {name: getattr(armijo, name) for name in armijo.__all__},
        "check": armijo.check_gradient(rosen, np.negative, start(2), worst_entries=1),
        "summary": armijo.minimize(poisson, {"mean": 1.0}).summary(),
        "array": hess_inv(3, "BFGS"),
        "matrix": hess_inv(101, None),
        "multiple": (operator, 2 * operator),
        "preconditioned": armijo.Solver(start(2), preconditioner=np.array([[2, 1], [1, 2]])),
        "by name": handed_to_workers(poisson, {"mean": 1.0, "spare": 0.0}),
        "with args": handed_to_workers(np.linalg.norm, [1.0, 2.0], (4,)),
        "halves": armijo.minimize(rosen_both, start(2), (), lambda fun, x0, **_: fun, True),
        "default": inspect.signature(armijo.intervals).parameters["errordef"].default,
        "replacement": replacement,
        "cause": cause_of_an_error_in_a_worker(),
    }


if __name__ == "__main__":
    objects = rare_objects()
    objects["cause"].args = ("in a worker process",)  # the traceback has this machine's paths
    with open(HERE / f"{armijo.__version__}-rare.pickle", "xb") as file:
        pickle.dump(objects, file, protocol=4)
