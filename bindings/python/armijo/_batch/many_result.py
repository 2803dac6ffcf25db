"""What minimize_many returns."""

from __future__ import annotations

from collections.abc import Sequence
from ctypes import byref, c_size_t
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, Shape
from .._native.handle import Handle, Views
from .._results.correlation import correlation_of
from .._results.result import status_number
from .messages import MessageList, Messages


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
        lines = [self._headline]
        for name in dict.fromkeys(self.status_name[~self.success]):
            problems = np.flatnonzero(self.status_name == name)
            first = problems[0]
            lines.append(f"{len(problems)} {name}, such as row {first}: {self.message[first]}")
        if self.best is not None:
            lines.append(f"best: row {self.best}, with f = {self.fun[self.best]:.10g}")
        return "\n".join(lines)


def read_result(handle: Handle, count: int, shape: Shape) -> ManyResult:
    """The large arrays stay in the library's memory, which lasts as long as any of them."""
    brief, pointer = handle.brief, handle.pointer

    def column(name: bytes, *row: int) -> Any:
        address = brief.result(pointer, name)
        return Views(handle, (count, *row))[address] if address else None

    codes = column(b"status").astype(int)
    lowest = min(handle.library.statuses)
    table = [status for _, status in sorted(handle.library.statuses.items())]
    size, best = int(np.prod(shape)), c_size_t()
    return ManyResult(
        x=column(b"x", *shape),
        fun=column(b"f"),
        jac=column(b"gradient", *shape),
        success=np.array([status.success for status in table])[codes - lowest],
        status=np.array([status_number(status) for status in table])[codes - lowest],
        status_name=np.array([status.name for status in table], object)[codes - lowest],
        message=Messages(handle, count),
        nit=column(b"iterations").astype(int),
        nfev=column(b"evaluations").astype(int),
        njev=column(b"gradients").astype(int),
        gradient_max=column(b"gradient_max"),
        predicted_fall=column(b"predicted_fall"),
        noise_level=column(b"noise_level"),
        best=best.value if brief.best(pointer, byref(best)) else None,
        covariance=column(b"covariance", size, size),
        standard_errors=column(b"standard_errors", *shape),
        _headline=handle.message(),
    )
