"""The problems, as the solvers get them. Run as a program, it traces and checks them all."""

from __future__ import annotations

import functools
import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from bench.outside import agreement, held_out, s2mpj
from bench.outside.nist import Regression
from bench.outside.nist_models import MODELS
from bench.outside.paths import BUILD
from bench.outside.tape import Step, Tape, Vector

_TRACED = BUILD / "traced"


@dataclass(frozen=True, eq=False)
class Problem:
    """A function and a start, which is within the bounds."""

    name: str
    tape: Tape
    start: Vector
    lowest_f: float
    held_out: bool
    bounds: tuple[Vector, Vector] | None = None
    regression: Regression | None = None


@functools.cache
def small(name: str) -> Problem:
    """Return a problem of data/small.tsv, or the one unlisted problem, whose lowest f is NaN."""
    tape, stored = _read(name)
    start, bounds = np.array(stored["start"]), None
    row = s2mpj.table().get(name, {"bounded": "0", "lowest_f": "nan"})
    if row["bounded"] == "1":
        bounds = np.array(stored["lower"]), np.array(stored["upper"])
        start = np.clip(start, *bounds)
    return Problem(name, tape, start, float(row["lowest_f"]), name in held_out.SMALL, bounds)


@functools.cache
def nist(name: str, start: int) -> Problem:
    """Return a regression from NIST's start 1 or 2."""
    regression = Regression(name)
    return Problem(
        f"{name}-{start}",
        _read(name)[0],
        regression.starts[start - 1],
        regression.lowest_f,
        name in held_out.NIST,
        regression=regression,
    )


def small_set() -> list[Problem]:
    """Return the 103 problems of data/small.tsv."""
    return [small(name) for name in s2mpj.table()]


def nist_set() -> list[Problem]:
    """Return the 27 regressions from both starts."""
    return [nist(name, start) for name in MODELS for start in (1, 2)]


def _read(name: str) -> tuple[Tape, dict[str, Any]]:
    stored = json.loads((_TRACED / f"{name}.json").read_text())
    return Tape([Step(*step) for step in stored["steps"]]), stored


def _store(name: str, source: s2mpj.Original | Regression, start: Vector, **more: Vector) -> None:
    tape = source.trace()
    try:
        agreement.check(tape, source.value_and_gradient, start)
    except ValueError as error:
        raise SystemExit(f"{name}: {error}") from None
    vectors = {key: vector.tolist() for key, vector in {"start": start, **more}.items()}
    (_TRACED / f"{name}.json").write_text(json.dumps({"steps": tape.steps, **vectors}))


def main() -> None:
    """Write every tape into the build directory."""
    _TRACED.mkdir(exist_ok=True)
    for name in MODELS:
        regression = Regression(name)
        _store(name, regression, regression.starts[0])
    for name in [*s2mpj.table(), s2mpj.UNLISTED]:
        original = s2mpj.Original(name)
        _store(name, original, original.start, lower=original.lower, upper=original.upper)


if __name__ == "__main__":
    main()
