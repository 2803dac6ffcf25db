"""Walks downhill from a point by short Newton steps, to see whether it is a minimum.

It shares nothing with the solvers that it judges. Each step is short and falls all along its
length, so the walk cannot cross into the basin of another minimum.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from bench.outside.catalog import Problem
from bench.outside.tape import Vector

MOST_STEPS = 100
LONGEST_STEP = 0.01
"""As a share of each variable's size, so the whole walk stays within about that size."""
LEAST_SIZE = 0.1
"""Of a variable near 0, as a share of its start, or of 1 where that is 0."""
DIFFERENCE_STEP = 1e-6
"""As a share of the size. Near the cube root of the rounding, as central differences want."""
DAMPINGS = 100.0 ** np.arange(-8, 3)
"""From Newton's step to steepest descent, for a Hessian whose diagonal is ±1."""
SHORTENINGS = 4.0 ** -np.arange(5)
"""A curved valley turns away from the full step."""
CHECKPOINTS = (0.25, 0.5, 0.75)
"""Where along a step f must be no higher than before it."""


def polish(problem: Problem, x: Vector) -> float:
    """Return the f at the end of the walk from x."""
    value = problem.tape.value
    lower, upper = problem.bounds or (np.full(len(x), -np.inf), np.full(len(x), np.inf))
    x = np.clip(x, lower, upper)
    size = np.maximum(abs(x), LEAST_SIZE * np.where(problem.start == 0, 1, abs(problem.start)))
    for _ in range(MOST_STEPS):
        f = value(x)
        trials = [
            np.clip(x + share * step / max(1, max(abs(step) / size) / LONGEST_STEP), lower, upper)
            for step in _steps(problem, x, size, lower, upper)
            for share in SHORTENINGS
        ]
        for trial in sorted((trial for trial in trials if value(trial) < f), key=value):
            if all(value(x + share * (trial - x)) <= f for share in CHECKPOINTS):
                x = trial
                break
        else:
            break
    return value(x)


def _steps(
    problem: Problem, x: Vector, size: Vector, lower: Vector, upper: Vector
) -> Iterator[Vector]:
    """Yield damped Newton steps in the variables that no bound holds, and ways off a saddle."""
    gradient = problem.tape.gradient
    g = gradient(x)
    free = np.flatnonzero(~((x == lower) & (g > 0) | (x == upper) & (g < 0) | (lower == upper)))
    if not free.size:
        return
    axes = np.eye(len(x))[free]
    rows = []
    for i, move in zip(free, axes * DIFFERENCE_STEP * size, strict=True):
        above, below = np.minimum(x + move, upper), np.maximum(x - move, lower)
        rows.append((gradient(above) - gradient(below))[free] / (above[i] - below[i]))
    hessian = np.nan_to_num(rows, posinf=0, neginf=0)
    diagonal = abs(np.diag(hessian))
    lengths = np.where(diagonal > 0, diagonal, size[free] ** -2) ** -0.5
    scaled = lengths[:, None] * (hessian + hessian.T) / 2 * lengths
    curvatures, directions = np.linalg.eigh(np.nan_to_num(scaled, posinf=0, neginf=0))
    directions = axes.T @ (lengths[:, None] * directions)
    for damping in DAMPINGS:
        yield -directions @ (g @ directions / (abs(curvatures) + damping))
    if curvatures[0] < 0:
        way_off = directions[:, 0] / max(abs(directions[:, 0]) / size)
        yield from (way_off, -way_off)
