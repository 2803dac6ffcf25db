"""Compares calls and solver time with liblbfgs's OWL-QN, on problems with an L1 term."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from dataclasses import dataclass

from bench.report import tables
from bench.timing.stopwatch import run_program

MEASURES = ("calls", "seconds")


@dataclass(frozen=True)
class Run:
    """What a solver spent on one instance, which is infinite where it failed."""

    name: str
    held_out: bool
    calls: float
    seconds: float


def race(rounds: int) -> list[tuple[Run, Run]]:
    """Let the solvers take turns, and pair armijo's quickest run of each instance with OWL-QN's."""
    runs: dict[str, list[list[Run]]] = {"armijo": [], "liblbfgs": []}
    for done in range(rounds):
        print(f"l1: round {done + 1} of {rounds}", file=sys.stderr)
        for solver, its_rounds in runs.items():
            its_rounds.append([Run(**row) for row in run_program("solve_l1", solver)])
    ours, theirs = (
        [min(repeats, key=lambda run: run.seconds) for repeats in zip(*its_rounds, strict=True)]
        for its_rounds in runs.values()
    )
    return list(zip(ours, theirs, strict=True))


def mean_ratio(pairs: list[tuple[Run, Run]], measure: str) -> str:
    """Write the geometric mean of armijo's figure over OWL-QN's, where both succeed."""
    ratios = [
        getattr(ours, measure) / getattr(theirs, measure)
        for ours, theirs in pairs
        if math.isfinite(ours.calls + theirs.calls)
    ]
    return f"{statistics.geometric_mean(ratios):.3f}" if ratios else ""


def instance_row(pair: tuple[Run, Run]) -> list[str]:
    """Write both solvers' calls and milliseconds, each with their ratio."""
    row = [pair[0].name + (" (held out)" if pair[0].held_out else "")]
    for measure, unit, digits in zip(MEASURES, (1, 1e3), (0, 2), strict=True):
        figures = (unit * getattr(run, measure) for run in pair)
        row += [f"{figure:.{digits}f}" if figure < math.inf else "fails" for figure in figures]
        row.append(mean_ratio([pair], measure))
    return row


def main() -> None:
    """Read the command line and print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="the least time of so many counts")
    pairs = race(max(1, parser.parse_args().rounds))
    header = ["Instance", "Calls, armijo", "OWL-QN", "Ratio", "Own ms, armijo", "OWL-QN", "Ratio"]
    note = "Until the pseudo-gradient is 1e-6 of the first. From C, on one thread."
    tables.print_table(f"l1: {len(pairs)} instances", [header, *map(instance_row, pairs)], note)
    means: list[list[object]] = [["Part", "Of", "armijo solves", "OWL-QN solves", "Calls", "Time"]]
    for label, held_out in (("tuning", False), ("held out", True)):
        part = [pair for pair in pairs if pair[0].held_out == held_out]
        solved = [sum(run.calls < math.inf for run in runs) for runs in zip(*part, strict=True)]
        means.append([label, len(part), *solved, *(mean_ratio(part, m) for m in MEASURES)])
    tables.print_table("l1: against OWL-QN", means, "Geometric means, where both succeed.")


if __name__ == "__main__":
    main()
