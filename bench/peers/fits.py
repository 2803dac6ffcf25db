"""Runs one peer on a family of fits, and prints where it ends as JSON.

bench/internal/fits/score judges those points and standard errors, as it judges armijo's.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import iminuit
import numpy as np
import scipy.optimize
from threadpoolctl import threadpool_limits

from bench.peers.call_counter import Counter
from bench.problemlib import problems
from bench.problemlib.problems import Problem

FLOAT32_PRECISION = float(np.finfo(np.float32).eps)
"""Minuit does worse with a larger multiple, and worse with any precision in `noisy`."""


class Facts(NamedTuple):
    """What a fit's author knows of f, and would tell Minuit."""

    factor: float
    """What the negative log-likelihood is multiplied by."""
    precision: float | None
    """Relative, where f has less than a double's."""


def facts(fit: Problem, by_name: Mapping[str, Problem]) -> Facts:
    """Work them out from the same fit in the condition `plain`, which has the same start."""
    condition, _, variant = fit.name.partition("/")
    factor = 1.0
    if condition in ("scaled", "float32"):
        plain = by_name[f"plain/{variant}"]
        factor = fit.value(fit.start) / plain.value(plain.start)
    return Facts(factor, FLOAT32_PRECISION if condition == "float32" else None)


Ending = dict[str, object]
Solver = Callable[[Counter[Problem], bool, Facts], Ending]
"""Takes whether to use the gradient, and describes its run."""


def as_text(numbers: Iterable[float]) -> list[str]:
    """Write numbers as text, since JSON has no NaN."""
    return [repr(float(number)) for number in numbers]


def ending(
    counter: Counter[Problem], x: Iterable[float], f: float, success: bool, message: str
) -> Ending:
    """Describe a run that has just ended, on a fit that no other run has used."""
    return {
        "success": success,
        "calls": counter.calls,
        "overflowed": counter.problem.overflows > 0,
        "message": message,
        "f": repr(float(f)),
        "x": as_text(x),
    }


def scipy_default(counter: Counter[Problem], with_gradient: bool, _: Facts) -> Ending:
    """Run what SciPy chooses: BFGS, or L-BFGS-B where there are bounds."""
    bounds = counter.problem.bounds
    result = scipy.optimize.minimize(
        counter.value,
        counter.problem.start,
        jac=counter.gradient if with_gradient else None,
        bounds=scipy.optimize.Bounds(*bounds) if bounds else None,
    )
    return ending(counter, result.x, result.fun, bool(result.success), result.message)


def set_up_minuit(counter: Counter[Problem], with_gradient: bool, known: Facts) -> iminuit.Minuit:
    """Tell Minuit all that the fit's author knows."""
    gradient = counter.gradient if with_gradient else None
    minuit = iminuit.Minuit(counter.value, counter.problem.start, grad=gradient)
    minuit.errordef = counter.problem.errordef * known.factor
    minuit.precision = known.precision
    if bounds := counter.problem.bounds:
        minuit.limits = list(zip(*bounds, strict=True))
    return minuit


def migrad(counter: Counter[Problem], with_gradient: bool, known: Facts) -> Ending:
    """Run Minuit's MIGRAD, and then HESSE, whose calls are counted apart."""
    minuit = set_up_minuit(counter, with_gradient, known)
    minuit.migrad()
    message = "valid" if minuit.valid else "not valid"
    found = ending(counter, minuit.values, minuit.fval, minuit.valid, message)
    before = counter.calls
    minuit.hesse()
    # Minuit gives numbers even for a Hessian that it had to force positive, but says so.
    variances = np.diag(minuit.covariance) if minuit.accurate else np.empty(0)
    errors = np.sqrt(variances / known.factor)  # the judge wants those of f's own Hessian
    return {**found, "errors": as_text(errors), "extraCalls": counter.calls - before}


SOLVERS: dict[str, tuple[str, Solver]] = {
    "minuit": ("Minuit", migrad),
    "scipy": ("SciPy", scipy_default),
}


def family_parser(description: str | None) -> argparse.ArgumentParser:
    """Begin a command line with what names the fits."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("family")
    parser.add_argument("variants", type=int)
    parser.add_argument("seed", type=int)
    return parser


def print_results(
    name: str, solver: Solver, arguments: argparse.Namespace, is_chosen: Callable[[Problem], bool]
) -> None:
    """Run a solver on those chosen from a family, without a gradient and with one."""
    results = {"name": name, "variants": arguments.variants, "seed": arguments.seed}
    warnings.simplefilter("ignore", RuntimeWarning)  # of the NaN that many models give
    # Minuit's C++ logs to the standard output, where it would spoil the JSON.
    output = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with threadpool_limits(1):
        for key, with_gradient in ("withoutGradient", False), ("withGradient", True):
            # Built afresh, since each fit counts its overflows from the start.
            family = problems.fits(arguments.family, arguments.variants, arguments.seed)
            by_name = {fit.name: fit for fit in family}
            results[key] = {
                fit.name: solver(Counter(fit), with_gradient, facts(fit, by_name))
                for fit in filter(is_chosen, family)
            }
            if not results[key]:
                sys.exit("no fit is chosen")
    print(json.dumps(results), file=output, flush=True)


def main() -> None:
    """Read the command line and print the results."""
    parser = family_parser(__doc__)
    parser.add_argument("peer", choices=SOLVERS)
    arguments = parser.parse_args()
    # No peer takes an L1 term.
    print_results(*SOLVERS[arguments.peer], arguments, lambda fit: not fit.l1)


if __name__ == "__main__":
    main()
