"""Times least squares from C beside cminpack and Ceres: many small fits, and one tall one."""

from __future__ import annotations

import argparse
import itertools
import json
import subprocess
import sys
from typing import Any

from bench.problemlib.problems import BUILD
from bench.report import tables
from bench.timing.stopwatch import run_program

FITS, ROUNDS = 10_000, 9
# The first touch of a page can cost a virtual machine more than the fit, so the least time counts.
TALL_ROUNDS, ENOUGH_SECONDS = 3, 10
# Each peer, and the run of ours that it is held against.
PEERS = {
    "lmder": "armijo",
    "lmder-fused": "armijo",
    "tiny-solver": "armijo",
    "lmdif": "armijo-differences",
}


def print_many() -> None:
    """Print the table of small fits."""
    command = [str(BUILD / "bench" / "many_fits"), str(FITS), str(ROUNDS)]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    rows: list[list[object]] = [["Model", "m", "n", "Solver", "µs a fit", "Over ours", "Calls"]]
    rows[0].append("Higher")
    for model, group in itertools.groupby(map(json.loads, lines), lambda run: run["model"]):
        runs = {run["solver"]: run for run in group}
        for name, run in runs.items():
            ratio = run["microseconds"] / runs[PEERS.get(name, name)]["microseconds"]
            times = f"{run['microseconds']:.2f}", f"{ratio:.2f}×"
            rows.append([model, run["m"], run["n"], name, *times, run["calls"], run["higher"]])
    note = (
        f"{FITS:,} fits without bounds, on one thread, objective included: the median of {ROUNDS} "
        "turns. lmder-fused computes each Jacobian with the residuals, as our rounds do. Higher "
        "counts the fits that end a millionth or more above the lowest f of all solvers."
    )
    tables.print_table("Many small fits from C", rows, note)


def tall_row(model: str, m: int, n: int, jacobian: bool) -> list[object]:
    """Fit with one thread, with two, and with MINPACK, in turns."""
    print(f"{model}, {m} by {n}", file=sys.stderr)
    solvers = ("armijo", 1), ("armijo", 2), ("minpack", 1)
    runs: list[list[Any]] = [[], [], []]
    for _ in range(TALL_ROUNDS):
        for done, (name, threads) in zip(runs, solvers, strict=True):
            if sum(run["own"] + run["objective"] for run in done) < ENOUGH_SECONDS:
                done.append(run_program("tall_fit", name, model, m, n, int(jacobian), threads))
    one, two, peer = (min(done, key=lambda run: run["own"]) for done in runs)
    if not one["success"] or one["f"] != two["f"] or one["f"] > peer["f"] * (1 + 1e-7):
        raise RuntimeError(f"the fits differ: {one}, {two}, {peer}")

    def calls(run: Any) -> str:
        return f"{run['values']} + {run['jacobians']}"

    seconds = (f"{run['own']:.3f}" for run in (one, two, peer))
    return [
        *(model, tables.size(m), n, "yes" if jacobian else "no", *seconds),
        *(f"{one['own'] / peer['own']:.2f}", calls(one), calls(peer), f"{one['vectors'] - n:.1f}"),
    ]


def print_tall(largest: float) -> None:
    """Print the table of tall fits."""
    sizes = [(m, n) for m in (10**6, 10**7) for n in (4, 10, 20, 50) if m <= largest]
    cases = [("peaks", *size) for size in sizes] + [("crowded", 10**6, n) for n in (10, 20)]
    header = [
        *("Model", "m", "n", "Jacobian", "Ours, s", "On two threads", "MINPACK, s", "Share"),
        *("Our calls", "MINPACK's", "Vectors"),
    ]
    rows = [tall_row(*case, jacobian) for case in cases for jacobian in (True, False)]
    note = (
        "The solver's own time, without the objective's: the least of up to three fresh processes. "
        "Share is ours on one thread over MINPACK's. Calls are values and Jacobians. Vectors is "
        "our peak memory beyond one Jacobian, in m doubles, and needs Linux."
    )
    tables.print_table("One tall fit from C", [header, *rows], note)


def main() -> None:
    """Read the command line and print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=["many", "tall"], default=["many", "tall"])
    parser.add_argument("--largest", type=float, default=1e7, help="the most residuals")
    flags = parser.parse_args()
    if "many" in flags.parts:
        print_many()
    if "tall" in flags.parts:
        print_tall(flags.largest)


if __name__ == "__main__":
    main()
