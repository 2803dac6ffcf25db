"""Times many small fits in one call, beside loops and other batched solvers."""

from __future__ import annotations

import argparse
import functools
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from bench.many import own_time, peaks, scale, solvers
from bench.many.peaks import Array
from bench.report import tables

# The residuals are small differences, so f is good to about 1e-14 of itself.
ROUNDING = 1e-12
# The machine's speed drifts within seconds, so the solvers take turns this many times.
ROUNDS = 10
OPTUNA_FITS = ROUNDS * solvers.OPTUNA_BATCH  # a whole batch in each turn
SCIPY = "Loop over SciPy's L-BFGS-B"
PARTS = ("derivatives", "differences", "own-time", "memory")
HEADER = [
    *("Solver", "Fits", "µs a fit", "Over first", "Cores", "Compile s"),
    *("Higher", "Lower", "Most above"),
]
NOTE = (
    "A bounded peak of four parameters on 32 points, on one thread, objective included. A solver "
    f"with fewer fits ran the first of them. A time is the mean over {ROUNDS} turns, "
    "without compilation. Cores is processor time over elapsed time. Higher and Lower count the "
    f"fits whose f differs from L-BFGS-B's by more than {ROUNDING:g} of it. Most above is the "
    "largest such share."
)


@dataclass
class Run:
    """One solver, and what it has done."""

    name: str
    turns: list[Callable[[], Array]]
    """One for each round. Either each makes all the fits, or each makes the next few."""
    repeats: bool
    compile_seconds: float | None = None
    ends: list[Array] = field(default_factory=list)
    seconds: float = 0
    processor_seconds: float = 0

    def take_turn(self) -> None:
        """Make the fits of the next round."""
        began, processor = time.perf_counter(), time.process_time()
        self.ends.append(self.turns[len(self.ends)]())
        self.seconds += time.perf_counter() - began
        self.processor_seconds += time.process_time() - processor

    @property
    def x(self) -> Array:
        """Where each fit ended."""
        return self.ends[0] if self.repeats else np.concatenate(self.ends)

    @property
    def seconds_a_fit(self) -> float:
        """The mean."""
        return self.seconds / sum(map(len, self.ends))


def numpy_runs(starts: Array, data: Array, gradient: bool) -> Iterator[Run]:
    """Ours come first. L-BFGS-B makes every fit, since all are judged by its f."""
    entrants: list[tuple[str, Callable[[Array, Array, bool], Array], int | None]] = [
        *(
            (f"armijo.{name}", functools.partial(solvers.armijo_many, name), None)
            for name in solvers.BATCHES
        ),
        ("Loop over SciPy's curve_fit", solvers.scipy_curve_loop, len(starts) // 5),
        (SCIPY, solvers.scipy_loop, len(starts)),
        ("Loop over armijo.minimize", solvers.armijo_loop, len(starts) // 5),
        ("Optuna's batched L-BFGS-B", solvers.optuna_batches, OPTUNA_FITS),
    ]
    for name, solver, count in entrants:
        solver(starts[:2], data[:2], gradient)  # for what it imports or loads on first use
        rows = np.arange(len(starts))[:count]
        parts = [rows] * ROUNDS if count is None else np.array_split(rows, ROUNDS)
        turns = [functools.partial(solver, starts[part], data[part], gradient) for part in parts]
        yield Run(name, list(turns), count is None)


def optimistix_runs(starts: Array, data: Array) -> Iterator[Run]:
    """JAX always has the gradient."""
    from bench.many import jax_solvers  # here, so that the processes of scale.py do not load JAX

    for name, fit, batch in (
        ("Optimistix BFGS", jax_solvers.bfgs, jax_solvers.BFGS_BATCH),
        (
            "Optimistix Levenberg-Marquardt",
            jax_solvers.levenberg_marquardt,
            jax_solvers.LEAST_SQUARES_BATCH,
        ),
    ):
        began = time.perf_counter()
        solve = jax_solvers.compiled(fit, batch, starts, data)
        yield Run(name, [solve] * ROUNDS, True, time.perf_counter() - began)


def print_comparison(heading: str, runs: list[Run], data: Array) -> None:
    """Let the solvers take their turns, and judge every one's x by the same function."""
    for turn in range(ROUNDS):
        print(f"{heading}: round {turn + 1} of {ROUNDS}", file=sys.stderr)
        for run in runs:
            run.take_turn()
    scipy_f = peaks.values(next(run.x for run in runs if run.name == SCIPY), data)
    rows: list[list[object]] = []
    for run in runs:
        count = len(run.x)
        excess = peaks.values(run.x, data[:count]) / scipy_f[:count] - 1
        rows.append(
            [
                run.name,
                f"{count:,}",
                f"{1e6 * run.seconds_a_fit:,.1f}",
                f"{run.seconds_a_fit / runs[0].seconds_a_fit:.1f}×",
                f"{run.processor_seconds / run.seconds:.1f}",
                "" if run.compile_seconds is None else f"{run.compile_seconds:.1f}",
                np.sum(~(excess <= ROUNDING)),  # a NaN counts as higher
                np.sum(excess < -ROUNDING),
                f"{np.maximum(excess.max(), 0):.1g}",
            ]
        )
    tables.print_table(heading, [HEADER, *rows], NOTE)


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="500 fits, and up to 1e4 for memory")
    parser.add_argument("--no-million", action="store_true", help="leave out the million fits")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="the tables")
    flags = parser.parse_args()

    starts, data = peaks.make(500 if flags.quick else 10_000)
    with threadpool_limits(1):
        if "derivatives" in flags.parts:
            runs = [*numpy_runs(starts, data, True), *optimistix_runs(starts, data)]
            print_comparison("Many fits with derivatives", runs, data)
        if "differences" in flags.parts:
            runs = [*numpy_runs(starts, data, False)]
            print_comparison("Many fits without derivatives", runs, data)
        if "own-time" in flags.parts:
            own_time.print_table(starts, data)

    small, large = (10**3, 10**4) if flags.quick else (10**4, 10**5)
    million = [] if flags.quick or flags.no_million else [(10**6, 1)]
    if "memory" in flags.parts:
        scale.print_table([(small, 1), (large, 1), *million, (large, 2)])


if __name__ == "__main__":
    main()
