"""Counts the calls of a solver that asks for f and for the gradient separately."""

from __future__ import annotations

from typing import Generic, Protocol, TypeVar

import numpy as np

from bench.problemlib.problems import Vector


class Function(Protocol):
    """What can be counted."""

    def value(self, x: Vector) -> float: ...

    def gradient(self, x: Vector) -> Vector: ...


Counted = TypeVar("Counted", bound=Function)


class Counter(Generic[Counted]):
    """Counts calls. Asking for f and the gradient at one point, one after the other, is one."""

    def __init__(self, problem: Counted) -> None:
        self.problem = problem
        self.calls = 0
        self._unpaired: tuple[str, bytes] | None = None

    def value(self, x: Vector) -> float:
        """Ask for f."""
        self._count("value", "gradient", x)
        return self.problem.value(x)

    def gradient(self, x: Vector) -> Vector:
        """Ask for the gradient."""
        self._count("gradient", "value", x)
        return self.problem.gradient(x)

    def _count(self, kind: str, partner: str, x: Vector) -> None:
        point = np.asarray(x).tobytes()
        if self._unpaired == (partner, point):
            self._unpaired = None
        else:
            self.calls += 1
            self._unpaired = kind, point
