"""What minimize_many returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, Shape
from .._native.library import Status
from .._results.correlation import correlation_of
from .._results.result import status_number
from .messages import MessageList, Messages
from .rounds import ManyHandle


@dataclass(eq=False, repr=False)
class ManyResult:
    """The fields of an `OptimizeResult`, with a row for each problem.

    It has `x`, `fun`, `jac`, `success`, `status`, `status_name`, `message`, `nit`, `nfev`, `njev`,
    `gradient_max`, `predicted_fall` and `noise_level`, and those below.
    """

    x: Array
    fun: Array
    jac: Array
    success: NDArray[np.bool_]
    status: NDArray[np.int_]
    status_name: NDArray[np.object_]
    message: Sequence[str]
    nit: NDArray[np.int_]
    nfev: NDArray[np.int_]
    njev: NDArray[np.int_]
    gradient_max: Array
    predicted_fall: Array
    noise_level: Array
    best: int | None
    """The index of the success with the lowest f, or None if there is none."""
    covariance: Array | None = None
    """k by n by n, or None without option `covariance`."""
    standard_errors: Array | None = None
    """k by n, or None without option `covariance`."""
    _headline: str = field(default="")

    @property
    def correlation(self) -> Array | None:
        """k by n by n, or None without option `covariance`."""
        return correlation_of(self.covariance)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if type(self.message) is list:  # as release 0.3.0 stored them
            self.message = MessageList(self.message)

    def __repr__(self) -> str:
        lines = [self._headline, *failures(self.success, self.status_name, self.message)]
        if self.best is not None:
            lines.append(f"best: row {self.best}, with f = {self.fun[self.best]:.10g}")
        return "\n".join(lines)


def failures(success: NDArray[np.bool_], names: NDArray[np.object_], messages: Any) -> list[str]:
    """Return a line for each status that is no success, with an example."""
    lines = []
    for name in dict.fromkeys(names[~success]):
        alike = names == name
        first = place_of(int(alike.argmax()), alike.shape)
        example = f"row {first}" if alike.ndim == 1 else f"that at {first}"
        lines.append(f"{alike.sum()} {name}, such as {example}: {messages[first]}")
    return lines


def place_of(problem: int, leading: Shape) -> Any:
    """Return the index of a problem in results of some shape."""
    return problem if len(leading) == 1 else tuple(map(int, np.unravel_index(problem, leading)))


def statuses(handle: ManyHandle, count: int, number: Callable[[Status], int]) -> dict[str, Any]:
    """Return the fields success, status and status_name."""
    table = [status for _, status in sorted(handle.library.statuses.items())]
    rows = handle.column(b"status", count).astype(np.int8) - min(handle.library.statuses)
    return {
        "success": np.array([status.success for status in table])[rows],
        "status": np.array([number(status) for status in table])[rows],
        "status_name": np.array([status.name for status in table], object)[rows],
    }


def read_result(handle: ManyHandle, count: int, shape: Shape) -> ManyResult:
    """The large arrays stay in the library's memory, which lasts as long as any of them."""

    def column(name: bytes, *row: int) -> Any:
        return handle.column(name, count, *row)

    size = int(np.prod(shape))
    return ManyResult(
        x=column(b"x", *shape),
        fun=column(b"f"),
        jac=column(b"gradient", *shape),
        **statuses(handle, count, status_number),
        message=Messages(handle, count),
        nit=column(b"iterations").astype(int),
        nfev=column(b"evaluations").astype(int),
        njev=column(b"gradients").astype(int),
        gradient_max=column(b"gradient_max"),
        predicted_fall=column(b"predicted_fall"),
        noise_level=column(b"noise_level"),
        best=handle.best(),
        covariance=column(b"covariance", size, size),
        standard_errors=column(b"standard_errors", *shape),
        _headline=handle.message(),
    )
