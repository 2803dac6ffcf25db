"""Counts how often 95% intervals and bands hold the truth, beside lmfit's, and prints tables."""

from __future__ import annotations

import argparse
from pathlib import Path

from bench.coverage import stored_peer, tables
from bench.coverage.models import MODELS, SIZES, Model
from bench.coverage.runs import add_flags, run
from bench.coverage.solvers import run_armijo, run_exact, run_lmfit


def _case(model: Model, points: int, flags: argparse.Namespace) -> tables.Case:
    runs = {"armijo": run(run_armijo, model, points, flags.sets, flags.processes)}
    if flags.lmfit:
        runs["lmfit"] = stored_peer.read(flags.lmfit, model.name, points)
        if len(runs["lmfit"].ends["band"]) != flags.sets:
            raise SystemExit(f"{flags.lmfit} does not hold {flags.sets} data sets")
    else:
        runs["lmfit"] = run(run_lmfit, model, points, flags.sets, flags.processes)
    if model.linear:
        runs["exact"] = run(run_exact, model, points, flags.sets)
    return tables.Case(model, points, runs)


def main() -> None:
    """Read the command line and print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    add_flags(parser)
    parser.add_argument("--model", action="append", choices=MODELS, help="only this; repeats")
    parser.add_argument("--points", action="append", type=int, choices=SIZES, help="likewise")
    parser.add_argument("--lmfit", type=Path, help="its stored results; without them it runs")
    parser.add_argument("--list", action="store_true", help="list the ends that failed or differ")
    flags = parser.parse_args()
    cases = [
        _case(MODELS[name], points, flags)
        for name in flags.model or MODELS
        for points in flags.points or SIZES
    ]
    tables.print_coverage(cases, flags.sets)
    if linear := [case for case in cases if case.model.linear]:
        tables.print_linear_totals(linear, flags.sets)
    if curved := [case for case in cases if not case.model.linear]:
        tables.print_curved_totals(curved, flags.sets)
    if flags.list:
        tables.print_differences(cases)


if __name__ == "__main__":
    main()
