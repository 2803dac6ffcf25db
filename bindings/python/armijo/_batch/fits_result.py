"""What least_squares_many and curve_fit_many return."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, Shape
from .._native.header import BAD_ARGUMENT
from .._results.correlation import correlation_of
from .._running.residual_run import status_number
from .many_result import failures, place_of, statuses
from .messages import MessageGrid, Messages
from .rounds import ManyHandle

_NUMBERS = {"cost": b"f", "optimality": b"gradient_max"}
_COUNTS = {
    "nit": b"iterations",
    "nfev": b"trials",
    "njev": b"gradients",
    "evaluations": b"evaluations",
    "rank": b"rank",
    "degrees_of_freedom": b"degrees_of_freedom",
}


@dataclass(eq=False, repr=False)
class ManyFits:
    """The fields of a result of `least_squares`, with a row for each fit.

    It has `x`, `cost`, `grad`, `optimality`, `success`, `status`, `status_name`, `message`, `nit`,
    `nfev`, `njev`, `evaluations`, `covariance`, `standard_errors`, `rank` and `degrees_of_freedom`,
    and those below. A fit that failed has its best point as x, or NaN if it was refused.
    """

    x: Array
    cost: Array
    fun: Array | None
    """The residuals, k by m. They are as large as the data, so `curve_fit_many` has None."""
    grad: Array
    optimality: Array
    success: NDArray[np.bool_]
    status: NDArray[np.int_]
    status_name: NDArray[np.object_]
    message: Any
    nit: NDArray[np.int_]
    nfev: NDArray[np.int_]
    njev: NDArray[np.int_]
    evaluations: NDArray[np.int_]
    covariance: Array
    standard_errors: Array
    rank: NDArray[np.int_]
    degrees_of_freedom: NDArray[np.int_]
    best: Any
    """The index of the success with the lowest cost, or None if there is none."""
    _headline: str

    @property
    def correlation(self) -> Array:
        """An n by n matrix for each fit."""
        return np.asarray(correlation_of(self.covariance))

    def __repr__(self) -> str:
        if np.ndim(self.success):
            outcome = [self._headline, *failures(self.success, self.status_name, self.message)]
        else:
            outcome = [f"{self.status_name}: {self.message}"]
        return "\n".join([*outcome, *self._findings()])

    def _findings(self) -> list[str]:
        if self.best is None:
            return []
        return [f"best: row {self.best}, with cost = {self.cost[self.best]:.10g}"]


@dataclass(eq=False, repr=False)
class ManyCurveFits(ManyFits):
    """The fields of `ManyFits`, in the leading shape of ydata. It unpacks as `popt, pcov`.

    `fits["rate"]` is that parameter of `popt` for all fits, and `fits.errors["rate"]` its error.
    """

    names: tuple[str, ...]
    """Those of the parameters, in their order."""
    _fixed: NDArray[np.bool_]

    @property
    def popt(self) -> Array:
        """A copy of x, with NaN for each fit that failed."""
        return self._of_successes(self.x)

    @property
    def pcov(self) -> Array:
        """A copy of `covariance`, with NaN for each fit that failed, and otherwise none.

        A fixed parameter has zeros. One that is not determined or is on a bound has infinite
        entries, and the others hold it fixed, whereas `curve_fit` lets it leave the bound.
        """
        pcov = self.covariance.copy()
        pcov[np.isnan(pcov)] = math.inf
        np.copyto(pcov, 0, where=self._fixed[..., None] | self._fixed[..., None, :])
        pcov[~self.success] = math.nan
        return pcov

    @property
    def errors(self) -> dict[str, Array]:
        """The standard errors by name, with NaN for each fit that failed."""
        return dict(zip(self.names, np.moveaxis(self._of_successes(self.standard_errors), -1, 0)))

    def __iter__(self) -> Iterator[Array]:
        yield self.popt
        yield self.pcov

    def __getitem__(self, key: str | int) -> Array:
        if isinstance(key, str) and key in self.names:
            return np.where(self.success, self.x[..., self.names.index(key)], math.nan)[()]
        if isinstance(key, int) and key in (0, 1):
            return self.pcov if key else self.popt
        raise KeyError(
            f"{key!r} is none of the parameters {', '.join(self.names)}, nor 0 for popt or 1 for "
            "pcov; for one fit, index a field, as in fits.x[i]"
        )

    def _of_successes(self, values: Array) -> Array:
        return np.where(np.expand_dims(self.success, -1), values, math.nan)

    def _findings(self) -> list[str]:
        if self.best is None:
            return []
        lines, width = [], max(map(len, self.names))
        for index, name in enumerate(self.names):
            values = self.x[..., index][self.success]
            if len(values) == 1:
                found = f"{values[0]:.6g} ± {self.standard_errors[self.best][index]:.2g}"
            else:
                found = (
                    f"median {np.median(values):.6g}, from {values.min():.6g} to {values.max():.6g}"
                )
            lines.append(f"{name:{width}}  {found}")
        return lines


def read_fields(handle: ManyHandle, leading: Shape, size: int, gtol: float) -> dict[str, Any]:
    """Return all those of ManyFits but fun."""
    count = math.prod(leading)

    def column(name: bytes, *row: int) -> Any:
        if count and (values := handle.column(name, count, *row)) is not None:
            return values
        return np.broadcast_to(math.nan, (count, *row))  # the limited metric has no covariance

    arrays = {
        "x": column(b"x", size),
        "grad": column(b"gradient", size),
        "covariance": column(b"covariance", size, size),
        "standard_errors": column(b"standard_errors", size),
        **{field: column(name) for field, name in _NUMBERS.items()},
        **{field: column(name).astype(int) for field, name in _COUNTS.items()},
        **statuses(handle, count, lambda status: status_number(status, False)),
    }
    if count:  # a start must not pass for a fit
        arrays["x"][handle.column(b"status", count) == BAD_ARGUMENT] = math.nan
    if (within_gtol := arrays["optimality"] <= gtol).any():
        numbers = statuses(handle, count, lambda status: status_number(status, True))["status"]
        np.copyto(arrays["status"], numbers, where=within_gtol)
    messages, best = Messages(handle, count), handle.best()
    message: Any = messages
    if len(leading) != 1:
        message = MessageGrid(messages, leading) if leading else messages[0]
    return {
        **{name: rows.reshape((*leading, *rows.shape[1:]))[()] for name, rows in arrays.items()},
        "message": message,
        "best": None if best is None else place_of(best, leading),
        "_headline": handle.message(),
    }
