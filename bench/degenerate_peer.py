"""Runs Minuit on every degenerate fit that has no L1 term, and prints where it ends as JSON.

bench/degenerate judges those points, as it judges armijo's.
"""

from __future__ import annotations

import argparse
import json
import os
import sys

import iminuit

import problems
from fit_peer import Counter, as_text
from problems import Problem


def migrad(fit: Problem, with_gradient: bool) -> dict[str, object]:
    """Run MIGRAD with its defaults and the fit's errordef, and describe its end."""
    counter, overflows_before = Counter(fit), fit.overflows
    minuit = iminuit.Minuit(
        counter.value, fit.start, grad=counter.gradient if with_gradient else None
    )
    minuit.errordef = fit.errordef
    if fit.bounds:
        minuit.limits = list(zip(*fit.bounds, strict=True))
    minuit.migrad()
    return {
        "success": minuit.valid,
        "calls": counter.calls,
        "overflowed": fit.overflows > overflows_before,
        "f": repr(float(minuit.fval)),
        "x": as_text(minuit.values),
    }


def main() -> None:
    """Read the command line and print the results."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("variants", type=int)
    parser.add_argument("seed", type=int)
    results = vars(parser.parse_args())
    fits = [fit for fit in problems.degenerate(**results) if not fit.l1]
    # Minuit's C++ logs to the standard output, where it would spoil the JSON.
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        results["withoutGradient"] = {fit.name: migrad(fit, False) for fit in fits}
        results["withGradient"] = {fit.name: migrad(fit, True) for fit in fits}
        json.dump(results, output)


if __name__ == "__main__":
    main()
