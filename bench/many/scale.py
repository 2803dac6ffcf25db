"""Times each kind of batch and takes its peak memory, each number of fits in a fresh process."""

from __future__ import annotations

import itertools
import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from bench.many import peaks, solvers
from bench.report import tables

HEADER = [
    *("Solver", "Fits", "Threads", "Seconds", "µs a fit", "Failures"),
    *("Peak MB", "Added MB", "Result MB"),
]
NOTE = (
    "With derivatives, each in a fresh process. The peak is the whole process's, with the data. "
    "Added is the peak less what the process held before the call. Result is the size of the "
    "result's arrays. Only the solver's own work uses the second thread."
)


def _megabytes(field: str) -> float:
    """Read from Linux, whose getrusage would count the parent's peak too. NaN elsewhere."""
    status = Path("/proc/self/status")
    found = re.search(rf"{field}:\s*(\d+)", status.read_text()) if status.exists() else None
    return 1024e-6 * int(found[1]) if found else np.nan


def _measure(name: str, count: int, threads: int) -> list[object]:
    starts, data = peaks.make(count)
    with threadpool_limits(1):
        solvers.BATCHES[name](starts[:1], data[:1], True, 1)  # loads the library
        before, began = _megabytes("VmRSS"), time.perf_counter()
        result = solvers.BATCHES[name](starts, data, True, threads)
        seconds, peak = time.perf_counter() - began, _megabytes("VmHWM")
    size = sum(field.nbytes for field in vars(result).values() if isinstance(field, np.ndarray))
    times = f"{seconds:.2f}", f"{1e6 * seconds / count:.1f}"
    memory = (f"{amount:.1f}" for amount in (peak, peak - before, 1e-6 * size))
    return [name, tables.size(count), threads, *times, np.sum(~result.success), *memory]


def print_table(runs: list[tuple[int, int]]) -> None:
    """Measure each kind of batch with each pair of a number of fits and a number of threads."""
    rows = []
    for name, run in itertools.product(solvers.BATCHES, runs):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            rows.append(fresh.submit(_measure, name, *run).result())
    tables.print_table("Time and memory as the fits grow in number", [HEADER, *rows], NOTE)
