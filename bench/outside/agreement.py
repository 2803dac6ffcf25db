"""Checks a tape against the function that it was traced from."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from bench.outside.tape import Tape, Vector

POINTS = 4
"""The start, and the rest near it."""
SPREAD = 0.1
"""Of those points, relative to each variable, or absolute where it starts at 0."""
TOLERANCE = 1e-9
"""Relative. Sums in another order differ by rounding, and a wrong step by far more."""


def check(
    tape: Tape, original: Callable[[Vector], tuple[float, Vector]], start: Vector, seed: int = 0
) -> None:
    """Raise ValueError unless f and the gradient agree at the start and at points near it."""
    moves = SPREAD * np.random.default_rng(seed).uniform(-1, 1, (POINTS, len(start)))
    moves[0] = 0
    for x in start + moves * np.where(start == 0, 1, start):
        (f, g), (true_f, true_g) = tape.value_and_gradient(x), original(x)
        if not abs(f - true_f) <= TOLERANCE * abs(true_f):
            raise ValueError(f"at {x}, f is {true_f}, and the tape gives {f}")
        if not np.linalg.norm(g - true_g) <= TOLERANCE * np.linalg.norm(true_g):
            raise ValueError(f"at {x}, the gradient is {true_g}, and the tape gives {g}")
