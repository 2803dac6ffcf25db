"""The tables of coverage, and the list of ends on which the solvers differ."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bench.coverage.answers import LEVEL, PARTS, STAGES, covering, differing, truths
from bench.coverage.models import Model
from bench.coverage.runs import Run
from bench.report.tables import print_table


class Case(NamedTuple):
    """One model and size, with the run of each solver on the same data sets."""

    model: Model
    points: int
    runs: dict[str, Run]

    def hits(self, solver: str, parts: Sequence[str]) -> NDArray[np.int64]:
        """Count, for each quantity of those parts, the data sets in which its interval covers."""
        ends, truth = self.runs[solver].ends, truths(self.model)
        return np.concatenate([covering(ends[part], truth[part]).sum(axis=0) for part in parts])

    def differences(self, solver: str) -> Iterator[tuple[str, int, int, int]]:
        """Yield the part, data set, quantity and side of each end that is off the reference's."""
        for part in _parts(solver):
            if part in _parts(self.reference):
                ends, others = self.runs[solver].ends[part], self.runs[self.reference].ends[part]
                for index, quantity, side in np.argwhere(differing(ends, others)):
                    yield part, index, quantity, side

    @property
    def reference(self) -> str:
        """The solver with whose ends the others' are compared."""
        return "exact" if self.model.linear else "lmfit"


def _parts(solver: str) -> list[str]:
    """lmfit cannot profile a derived quantity."""
    return [part for part in PARTS if (solver, part) != ("lmfit", "profiled")]


def _row(case: Case, solver: str, sets: int) -> list[object]:
    run, parts = case.runs[solver], _parts(solver)
    shares = [
        " ".join(f"{100 * hits / sets:.2f}" for hits in case.hits(solver, [part]))
        if part in parts
        else ""
        for part in PARTS
    ]
    ends = np.concatenate([run.ends[part].ravel() for part in parts])
    differ = "" if solver == case.reference else len(list(case.differences(solver)))
    calls = " + ".join(f"{run.calls[stage]:.0f}" for stage in STAGES if run.calls[stage])
    faults = np.isnan(ends).sum(), np.isinf(ends).sum(), differ
    return [case.model.name, case.points, solver, *shares, *faults, calls]


def print_coverage(cases: Sequence[Case], sets: int) -> None:
    """Print a row for each model, size and solver."""
    header = "Model|Points|Solver|Parameters|Band|Profiled|Propagated|Failed|Infinite|Differ|Calls"
    rows = [_row(case, solver, sets) for case in cases for solver in case.runs]
    note = (
        f"The percentage of {sets:,} data sets in which the interval holds the truth: for each"
        " parameter, for the band at three x, and for a derived quantity by its profile and to"
        " first order. The Monte Carlo standard error is"
        f" {100 * math.sqrt(LEVEL * (1 - LEVEL) / sets):.2f} points. Failed, Infinite and Differ"
        " count ends. An interval with a failed end does not cover. Ends differ from the exact"
        " ones, or else from lmfit's. Calls are means: the fit + parameters + band + profiled."
    )
    print_table("Coverage of 95% intervals and bands", [header.split("|"), *rows], note)


def print_linear_totals(cases: Sequence[Case], sets: int) -> None:
    """Print how many figures of the linear models are within a point of 95%."""
    rows: list[Sequence[object]] = [["Solver", "Figures", "From 94% to 96%", "Lowest", "Highest"]]
    for solver in cases[0].runs:
        shares = 100 * np.concatenate([case.hits(solver, _parts(solver)) for case in cases]) / sets
        within = np.sum((shares >= 94) & (shares <= 96))
        rows.append([solver, len(shares), within, f"{shares.min():.2f}", f"{shares.max():.2f}"])
    note = "Where the exact interval is outside, that is chance."
    print_table("Coverage on linear models", rows, note)


def print_curved_totals(cases: Sequence[Case], sets: int) -> None:
    """Print how many figures of the curved models are closer to 95% than lmfit's."""
    header = "Part|Figures|Closer|As far|Further|Most further|armijo's mean distance|lmfit's"
    rows: list[Sequence[object]] = [header.split("|")]
    for part in _parts("lmfit"):
        ours, theirs = (
            np.abs(100 * np.concatenate([case.hits(solver, [part]) for case in cases]) - 95 * sets)
            for solver in ("armijo", "lmfit")
        )
        counts = np.sum(ours < theirs), np.sum(ours == theirs), np.sum(ours > theirs)
        distances = max(0, np.max(ours - theirs)), ours.mean(), theirs.mean()
        rows.append([part, len(ours), *counts, *(f"{each / sets:.2f}" for each in distances)])
    note = "armijo's distance from 95% beside lmfit's, in points."
    print_table("Coverage on curved models", rows, note)


def print_differences(cases: Sequence[Case]) -> None:
    """List each of armijo's ends that failed, or differs from the reference's."""
    rows: list[Sequence[object]] = [["Model", "Points", "Data set", "End", "armijo", "Reference"]]
    for case in cases:
        ours, theirs = case.runs["armijo"].ends, case.runs[case.reference].ends
        failed = {(part, *at) for part in PARTS for at in np.argwhere(np.isnan(ours[part]))}
        for part, index, quantity, side in sorted({*case.differences("armijo"), *failed}):
            end = f"{part}[{quantity}], {('lower', 'upper')[side]}"
            values = (f"{ends[part][index, quantity, side]:.6g}" for ends in (ours, theirs))
            rows.append([case.model.name, case.points, index, end, *values])
    note = "`bench.coverage.models.simulate` repeats a data set from the first three columns."
    print_table("Ends that failed or differ", rows, note)
