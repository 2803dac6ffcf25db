"""What a solver says about a data set, and how such answers are counted."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.coverage.models import Data, Model
from bench.problemlib.problems import Vector

LEVEL = 0.95
PARTS = ("parameters", "band", "profiled", "propagated")
"""The last two are intervals of the derived quantity."""
STAGES = ("fit", *PARTS)
_SAME_END = 0.01

Ends = NDArray[np.float64]
"""The last axis has the lower and the upper end. The one before it runs over quantities."""


def truths(model: Model) -> dict[str, Vector]:
    """Return what the intervals of each part should hold."""
    derived = [model.derived(model.truth)]
    values = model.truth, model.curve(model.band_x, *model.truth), derived, derived
    return {part: np.array(value, float) for part, value in zip(PARTS, values, strict=True)}


class Answer:
    """The ends that a solver has found, NaN until then, and its calls of the curve."""

    def __init__(self, model: Model) -> None:
        self.ends = {part: np.full((len(at), 2), np.nan) for part, at in truths(model).items()}
        self.calls = dict.fromkeys(STAGES, 0)
        self.stage = "fit"
        """What the next calls are charged to."""

    def counted(self, curve: Callable[..., Vector]) -> Callable[..., Vector]:
        """Return the curve with a counter. It keeps its signature, which names the parameters."""

        @functools.wraps(curve)
        def counting(*arguments: Any, **keywords: Any) -> Vector:
            self.calls[self.stage] += 1
            return curve(*arguments, **keywords)

        return counting

    def record(self, part: str, lower: Any, upper: Any) -> None:
        """Keep the ends of one part."""
        self.ends[part] = np.column_stack([lower, upper])


Solver = Callable[[Model, Data], Answer]


def covering(ends: Ends, truth: Vector) -> NDArray[np.bool_]:
    """Tell which intervals hold the truth. One with a failed end, which is NaN, does not."""
    return (ends[..., 0] <= truth) & (truth <= ends[..., 1])


def differing(ends: Ends, reference: Ends) -> NDArray[np.bool_]:
    """Tell which ends are off by over 1% of half the reference's width, or are of another kind."""
    with np.errstate(invalid="ignore"):
        half = np.diff(reference) / 2
        # Where one end is missing there is no width, and the other's own size must do.
        scale = np.where(np.isfinite(half), half, np.abs(reference))
        close = np.isfinite(reference) & (np.abs(ends - reference) <= _SAME_END * scale)
    return np.asarray(~(close | (ends == reference) | (np.isnan(ends) & np.isnan(reference))))
