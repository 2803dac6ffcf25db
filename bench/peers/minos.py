"""Runs MINOS on some of the fits, and prints its intervals as JSON for bench/intervals to judge."""

from __future__ import annotations

import math
from statistics import NormalDist

from bench.peers import fits
from bench.peers.call_counter import Counter
from bench.problemlib.problems import Problem

LEVEL = 0.95
DEVIATIONS = NormalDist().inv_cdf((1 + LEVEL) / 2)


def describe_end(value: float, bound: float, valid: bool, at_limit: bool) -> dict[str, str]:
    """Take MINOS at its word: an end at a limit is that limit, and an invalid one is no number."""
    if at_limit:
        return {"kind": "bound", "value": repr(float(bound))}
    if valid:
        return {"kind": "crossing", "value": repr(float(value))}
    return {"kind": "failed", "value": repr(math.nan)}


def minos(counter: Counter[Problem], with_gradient: bool, known: fits.Facts) -> fits.Ending:
    """Run MIGRAD and then MINOS, and count only the calls of MINOS."""
    minuit = fits.set_up_minuit(counter, with_gradient, known)
    minuit.migrad()
    if not minuit.valid:
        return {"calls": 0, "message": "MIGRAD's minimum is not valid"}
    before = counter.calls
    # Under minos(cl=LEVEL) the search would start one standard error out, and take more calls.
    minuit.errordef *= DEVIATIONS**2
    minuit.minos()
    intervals = [
        [
            describe_end(x + error.lower, lower, error.lower_valid, error.at_lower_limit),
            describe_end(x + error.upper, upper, error.upper_valid, error.at_upper_limit),
        ]
        for x, (lower, upper), error in zip(
            minuit.values, minuit.limits, minuit.merrors.values(), strict=True
        )
    ]
    return {"calls": counter.calls - before, "intervals": intervals}


def main() -> None:
    """Read the command line and print the results."""
    parser = fits.family_parser(__doc__)
    parser.add_argument("part", choices=("tuning", "held-out"))
    parser.add_argument("condition", nargs="?", help="all of them, if none is named")
    arguments = parser.parse_args()

    def is_chosen(fit: Problem) -> bool:
        in_part = fit.held_out == (arguments.part == "held-out")
        return in_part and arguments.condition in (None, fit.name.partition("/")[0])

    fits.print_results("MINOS", minos, arguments, is_chosen)


if __name__ == "__main__":
    main()
