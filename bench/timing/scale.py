"""Shows how armijo's time and memory grow with n, beside the limit that memory traffic sets."""

from __future__ import annotations

import argparse
import os
import sys

from bench.report import tables
from bench.timing.stopwatch import WARM_UP, run_program

# A problem that keeps no vectors of its own, so that the peak is the solver's.
PROBLEM = "DIXON3DQ"


def bytes_per_variable(pairs: int, pair_bytes: int) -> int:
    """Count what the passes of an iteration of one trial must read and write."""
    # g and its successor; S, the last y and the diagonal in; y and the work vector out.
    measure = 2 * 8 + (pairs + 4) * pair_bytes
    # Y and the diagonal in; the work vector in and out. Some steps' lessons move more.
    descend = (pairs + 3) * pair_bytes
    # x in and the trial point out; S and the work vector in; d out.
    turn = 2 * 8 + (pairs + 2) * pair_bytes
    return measure + descend + turn


def measure_size(n: int, threads: int) -> list[str]:
    """Return a row of the table. The bandwidth is measured between the runs."""
    rounds, iterations = (3, max(20, min(200, 10**8 // n))) if n <= 10**7 else (1, 10)
    runs, bandwidths = [], []
    for _ in range(rounds):
        runs.append(
            run_program("iterate", "armijo", PROBLEM, n, "auto", threads, WARM_UP, iterations)
        )
        bandwidths.append(run_program("bandwidth", threads))
    best, bandwidth = min(runs, key=lambda run: run["seconds"]), max(bandwidths)
    traffic = bytes_per_variable(best["pairs"], best["pair_bytes"])
    return [
        tables.size(n),
        f"{threads}",
        f"{1e9 * best['seconds'] / n:.2f}",
        f"{traffic}",
        f"{bandwidth / 1e9:.1f}",
        f"{best['seconds'] / (n * traffic / bandwidth):.2f}",
        f"{max(run['peak_bytes'] for run in runs) / (8 * n):.1f}",
    ]


def main() -> None:
    """Read the command line and print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", type=float, default=1e8, help="1e8 needs about 14 GB")
    largest = parser.parse_args().largest
    table = [["n", "Threads", "Time", "Bytes", "GB/s", "Over the limit", "Peak"]]
    for n in (10**6, 10**7, 10**8):
        if n <= largest:
            print(f"Scale: n = {tables.size(n)}", file=sys.stderr)
            table += [measure_size(n, threads) for threads in sorted({1, os.cpu_count() or 1})]
    note = (
        f"{PROBLEM} from C, with default options. Times are the solver's nanoseconds per variable "
        "and iteration. The limit is the bytes that an iteration must move for each variable, "
        "over the rate at which as many threads read main memory; a problem that fits a cache "
        "can beat it. The peak is the growth of resident memory, in n-vectors of float64, without "
        "the caller's x."
    )
    tables.print_table("Time and memory as n grows", table, note)


if __name__ == "__main__":
    main()
