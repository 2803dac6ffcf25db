"""Compares the solvers' own time per iteration, without that of the objective."""

from __future__ import annotations

import argparse
import functools
import math
import sys
from collections.abc import Callable, Mapping, Sequence

from bench.peers import solvers
from bench.problemlib import problems
from bench.report import tables
from bench.timing.stopwatch import WARM_UP, Timing, run_armijo, run_program, time_solver

# No solver finishes these within the iterations below. NLopt gives up on most other
# problems at some size, and conjugate gradients would finish DIXON3DQ at n = 20.
COMPILED_PROBLEM, PYTHON_PROBLEM = "DIXON3DQ", "NONDQUAR"
BOUNDED_PROBLEM = "half-held"

Contender = Callable[[int], float]
"""Returns the seconds per iteration with n variables."""


def iterations(n: int) -> int:
    """Choose enough iterations to swamp the set-up, and few enough to wait for."""
    if n <= 100:  # armijo solves PYTHON_PROBLEM in about 400, depending on the processor's bits
        return 200
    return 500 if n <= 10**4 else 200 if n <= 10**5 else 80 if n <= 10**6 else 20


def in_c(
    solver: str, pairs: object, threads: object = 1, problem: str = COMPILED_PROBLEM
) -> Contender:
    """Time a solver from C."""

    def measure(n: int) -> float:
        arguments = (solver, problem, n, pairs, threads, WARM_UP, iterations(n))
        return float(run_program("iterate", *arguments)["seconds"])

    return measure


def in_gonum(pairs: int) -> Contender:
    """Time gonum's L-BFGS, or with no pairs its CG."""
    return lambda n: float(
        run_program("gonum", COMPILED_PROBLEM, n, pairs, WARM_UP, iterations(n))["seconds"]
    )


def in_python(solver: solvers.Solver) -> Contender:
    """Time a whole call from Python, set-up included."""

    def measure(n: int) -> float:
        timing = run_to_limit(solver, PYTHON_PROBLEM, n, iterations(n))
        return (timing.seconds - timing.objective_seconds) / timing.iterations

    return measure


def run_to_limit(solver: solvers.Solver, name: str, n: int, limit: int) -> Timing:
    """Time a run that must last until its limit on iterations."""
    timing = time_solver(solver, problems.sized(name, n), maxiter=limit)
    if timing.iterations < limit:
        raise RuntimeError(f"{solver} finished {name}-{n} after {timing.iterations} iterations")
    return timing


def race(heading: str, note: str, sizes: Sequence[int], field: Mapping[str, Contender]) -> None:
    """Run the contenders in turn, several times over, and print the least time of each."""
    if not sizes:
        return
    table = [["Solver"], *([name] for name in field)]
    for n in sizes:
        print(f"{heading}: n = {tables.size(n)}", file=sys.stderr)
        least = [math.inf] * len(field)
        for _ in range(15 if n <= 10**4 else 3):
            least = list(map(min, least, [contender(n) for contender in field.values()]))
        table[0].append(f"n = {tables.size(n)}")
        for row, seconds in zip(table[1:], least, strict=True):
            row.append(f"{1e9 * seconds / n:.2f} ({seconds / least[0]:.1f}×)")
    units = "Nanoseconds per variable and iteration, and the multiple of the first row."
    tables.print_table(heading, table, f"{units} {note}")


def race_with_pairs(pairs: int, sizes: Sequence[int]) -> None:
    """Compare the limited-memory solvers from C."""
    field = {
        "armijo": in_c("armijo", pairs),
        "armijo, default threads": in_c("armijo", pairs, "auto"),
        "liblbfgs": in_c("liblbfgs", pairs),
        "NLopt L-BFGS": in_c("nlopt", pairs),
        "gonum L-BFGS": in_gonum(pairs),
        "CG_DESCENT, its default memory, no BLAS": in_c("cg-descent", "auto"),
    }
    race(f"From C, with {pairs} pairs", f"{COMPILED_PROBLEM}.", sizes, field)


def race_from_c(largest: float) -> None:
    """Compare at armijo's default number of pairs, and at the 10 that SciPy's users know."""
    sizes_by_pairs: dict[int, list[int]] = {}
    sizes = up_to(largest, 1e3, 1e5, 1e6)
    for n in sizes:
        default = run_program("iterate", "armijo", COMPILED_PROBLEM, n, "auto", 1, 1, 1)["pairs"]
        sizes_by_pairs.setdefault(default, []).append(n)
    for pairs, its_sizes in {**sizes_by_pairs, 10: sizes}.items():
        race_with_pairs(pairs, its_sizes)


def race_without_memory(largest: float) -> None:
    """Compare cglike without memory with conjugate gradients."""
    field = {
        "armijo": in_c("armijo", 0),
        "armijo, default threads": in_c("armijo", 0, "auto"),
        "gonum CG": in_gonum(0),
        "CG_DESCENT, no BLAS": in_c("cg-descent", 0),
    }
    sizes = up_to(largest, 1e3, 1e4, 1e5, 1e6, 1e7)
    race("From C, without memory", f"{COMPILED_PROBLEM}.", sizes, field)


def race_with_bounds(largest: float) -> None:
    """Compare armijo with itself, on one problem with and without its bounds."""
    sizes = up_to(largest, 1e5, 1e6)
    if not sizes:
        return
    field = {
        "armijo": in_c("armijo", "auto", problem=BOUNDED_PROBLEM),
        "with the same bounds for all": in_c("armijo-bounded", "auto", problem=BOUNDED_PROBLEM),
        "with bounds that differ": in_c("armijo-uneven", "auto", problem=BOUNDED_PROBLEM),
    }
    warm = run_program(
        "iterate", "armijo-bounded", BOUNDED_PROBLEM, sizes[0], "auto", 1, WARM_UP, 1
    )
    note = f"{BOUNDED_PROBLEM}: {warm['at_bounds']:.0%} are on a bound after the warm-up."
    race("From C, with and without bounds", note, sizes, field)


def race_with_full_metric(largest: float) -> None:
    """Compare the full metric with SciPy's dense BFGS, and with moving its matrix."""

    def bfgs(n: int) -> float:
        timing = run_to_limit(solvers.scipy_bfgs, PYTHON_PROBLEM, n, 10)
        return (timing.seconds - timing.objective_seconds) / timing.iterations

    field = {
        "armijo, metric = full": in_c("armijo", "full", problem=PYTHON_PROBLEM),
        "Reading and writing half of the matrix": lambda n: run_program("rewrite", n)["seconds"],
        "SciPy BFGS": bfgs,
    }
    race("With a full metric", f"{PYTHON_PROBLEM}.", up_to(largest, 1e3), field)


def race_from_python(largest: float) -> None:
    """Compare the two calls that a user of Python would make."""
    field = {
        "armijo": in_python(run_armijo),
        "armijo, default threads": in_python(functools.partial(run_armijo, threads=None)),
        "SciPy L-BFGS-B": in_python(solvers.lbfgsb),
    }
    note = f"{PYTHON_PROBLEM}, each with its default number of pairs, set-up included."
    race("From Python", note, up_to(largest, 20, 1e3, 1e5, 1e6), field)


def up_to(largest: float, *sizes: float) -> list[int]:
    """Leave out the sizes that are too large."""
    return [int(n) for n in sizes if n <= largest]


def main() -> None:
    """Read the command line and print the tables."""
    parts = {
        "c": race_from_c,
        "no-memory": race_without_memory,
        "bounds": race_with_bounds,
        "full": race_with_full_metric,
        "python": race_from_python,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--largest", type=float, default=math.inf, help="skip larger sizes")
    arguments = parser.parse_args()
    for part in arguments.parts:
        parts[part](arguments.largest)


if __name__ == "__main__":
    main()
