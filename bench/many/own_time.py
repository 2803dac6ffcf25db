"""Times the library's own part of many fits, without the objective and the binding."""

from __future__ import annotations

import time
from typing import Any
from unittest import mock

from armijo._batch.rounds import ManyHandle
from bench.many import solvers
from bench.many.peaks import Array
from bench.report import tables

TURNS = 5
THREADS = (1, 2)
HEADER = [
    *("Solver", "Derivatives", "Whole µs", "Own µs", "Whole µs, 2 threads", "Own µs, 2 threads"),
    "Own speed-up",
]
NOTE = (
    f"Elapsed time for each fit, in the fastest of {TURNS} turns. Own is the time inside the "
    "library's start and tell, which is the whole less the objective's and the binding's. Only "
    "that uses the second thread."
)


class Stopwatch:
    """Stands in for the library's lengthy functions, and adds up their time."""

    def __init__(self) -> None:
        self.functions: Any = None
        self.seconds = 0.0

    def __getattr__(self, name: str) -> Any:
        function = getattr(self.functions, name)

        def timed(*arguments: Any) -> Any:
            began = time.perf_counter()
            status = function(*arguments)
            self.seconds += time.perf_counter() - began
            return status

        return timed


def _measure(batch: solvers.Batch, *arguments: Any) -> tuple[float, float]:
    """Return the seconds of the whole call, and of the library."""
    watch, start = Stopwatch(), ManyHandle.start

    def start_watched(handle: Any, *given: Any) -> None:
        watch.functions, handle.lengthy = handle.lengthy, watch
        start(handle, *given)

    with mock.patch.object(ManyHandle, "start", start_watched):
        began = time.perf_counter()
        batch(*arguments)
        return time.perf_counter() - began, watch.seconds


def print_table(starts: Array, data: Array) -> None:
    """Let every kind of batch take turns, on one thread and on two."""
    cases = [(name, exact) for name in solvers.BATCHES for exact in (True, False)]
    times: dict[Any, list[tuple[float, float]]] = {}
    for _ in range(TURNS):
        for name, exact in cases:
            for threads in THREADS:
                seconds = _measure(solvers.BATCHES[name], starts, data, exact, threads)
                times.setdefault((name, exact, threads), []).append(seconds)
    rows: list[list[object]] = []
    for name, exact in cases:
        one, two = (min(times[name, exact, threads]) for threads in THREADS)
        each = (f"{1e6 * seconds / len(starts):.1f}" for seconds in (*one, *two))
        rows.append([name, "given" if exact else "differences", *each, f"{one[1] / two[1]:.2f}×"])
    tables.print_table("The solver's own time", [HEADER, *rows], NOTE)
