"""Times a solve without a gradient, of a slow objective, with one worker and with two."""

from __future__ import annotations

import sys
import time

import numpy as np
from numpy.typing import NDArray

import armijo
from bench.report import tables

N = 20
SECONDS = 0.02
TARGET = 1.7


def slow(x: NDArray[np.float64]) -> float:
    """Return a smooth convex f, after sleeping, so that the cores' load does not matter."""
    time.sleep(SECONDS)
    return float(np.sum(np.cosh(x - np.linspace(0, 1, N))) + np.sum(np.diff(x) ** 2))


def solve(workers: int) -> tuple[float, armijo.OptimizeResult]:
    """Return the seconds of a whole call, and its result."""
    began = time.perf_counter()
    result = armijo.minimize(slow, np.zeros(N), options={"workers": workers})
    return time.perf_counter() - began, result


def main() -> None:
    """Print the table."""
    armijo.minimize(np.cosh, 1)  # loads the library
    runs = {workers: solve(workers) for workers in (1, 2)}
    alone, first = runs[1]
    table: list[list[object]] = [["Workers", "Evaluations", "Seconds", "Times as fast"]]
    for workers, (seconds, result) in runs.items():
        if not (result.success and np.array_equal(result.x, first.x)):
            sys.exit(f"{workers} workers did not reach the same minimum: {result.message}")
        table.append([workers, result.nfev, f"{seconds:.2f}", f"{alone / seconds:.2f}"])
    note = (
        f"A whole solve of {N} variables without a gradient, where f sleeps {1e3 * SECONDS:g} ms. "
        f"The time includes starting and ending the processes. The target for two is {TARGET}."
    )
    tables.print_table("Finite differences in parallel", table, note)


if __name__ == "__main__":
    main()
