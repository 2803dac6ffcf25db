"""The record of a run, and its plot."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """What option `history` records. Each array has an entry for the start and each iteration.

    Attributes
    ----------
    iterations
        The iteration's number.
    evaluations
        The evaluations so far.
    f
        The value of f.
    gradient_max
        The gradient's largest entry.
    gradient_norm
        The gradient's length.
    alpha
        The step, as a multiple of the search direction.
    step_norm
        The step's length.
    seconds
        The time so far.
    """

    iterations: NDArray[np.int64]
    evaluations: NDArray[np.int64]
    f: Array
    gradient_max: Array
    gradient_norm: Array
    alpha: Array
    step_norm: Array
    seconds: Array

    def __len__(self) -> int:
        return len(self.f)

    def __repr__(self) -> str:
        return f"<History of {len(self)} points>"

    def plot(self, ax: Any = None) -> Any:
        """Draw the convergence on matplotlib axes, new ones by default, and return them."""
        if ax is None:
            try:
                from matplotlib import pyplot
            except ImportError as error:
                raise ImportError("the plot needs matplotlib: pip install matplotlib") from error
            ax = pyplot.subplots()[1]
        curves = {
            "f - lowest f": self.f - self.f.min(initial=np.inf),
            "largest gradient entry": self.gradient_max,
            "step length": self.step_norm,
        }
        for label, values in curves.items():
            ax.semilogy(self.iterations, np.where(values > 0, values, np.nan), label=label)
        ax.set_xlabel("iteration")
        ax.grid(alpha=0.3)
        ax.legend()
        return ax


# The fields have the names of armijo_result.
COLUMNS = tuple(field.name.encode() for field in fields(History))


def from_rows(rows: list[list[float]]) -> History:
    """Make a History from rows of COLUMNS."""
    iterations, evaluations, *others = np.array(rows).reshape(-1, len(COLUMNS)).T.copy()
    return History(iterations.astype(np.int64), evaluations.astype(np.int64), *others)
