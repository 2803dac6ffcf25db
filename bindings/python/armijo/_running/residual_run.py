"""A run of least squares, and its result with SciPy's fields."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, Shape
from .._native.handle import Handle, Views, copy_of
from .._native.library import Status
from .._native.template import mentions_variables
from .._results.of_constraints import constraint_fields
from .._results.result import OptimizeResult, result_type
from .run import Run

if TYPE_CHECKING:
    from .ranks import Ranks

_SO_FAR = b"f gradient_max iterations trials gradients evaluations"
_AT_THE_END = b"rank degrees_of_freedom predicted_fall noise_level seconds solver_seconds "
_ALL = _AT_THE_END + _SO_FAR

# SciPy's, which has none for a failure that is no limit.
_STATUS_NUMBERS = {
    "iteration_limit": 0,
    "evaluation_limit": 0,
    "time_limit": 0,
    "small_step": 3,
    "running": -1,
    "stopped": -2,
}
_SMALL_GRADIENT, _SMALL_CHANGE, _FAILED = 1, 2, -3

# A copy of the Jacobian would double a tall fit's memory, so beyond 16 MB a result takes the
# solver's own. That keeps its other vectors alive too, which many small results would feel.
_MOST_COPIED_ENTRIES = 2_000_000


def status_number(status: Status, within_gtol: bool) -> int:
    """Return the field status."""
    if status.name in _STATUS_NUMBERS:
        return _STATUS_NUMBERS[status.name]
    if not status.success:
        return _FAILED
    return _SMALL_GRADIENT if within_gtol else _SMALL_CHANGE


class ResidualRun(Run):
    """A solver that asks for so many residuals. With ranks, those are this rank's."""

    ranks_share_x = True

    def __init__(
        self, handle: Handle, shape: Shape, count: int, ranks: Ranks | None = None
    ) -> None:
        super().__init__(handle, shape, ranks)
        self.count = count
        self.columns = Views(handle, (count,))
        self.matrices = Views(handle, (count, self.size))
        self.amend_progress: Callable[[ResidualRun, OptimizeResult], None] | None = None
        """For a caller that gives the library other residuals than the user's."""
        self.is_spent = False
        """Whether it will never go on, so that a result may take its Jacobian."""
        self._taken: Array | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        *_, state = super().__reduce__()
        return ResidualRun, (self.handle, self.shape, self.count), state

    def entries(self) -> int:
        """Count those of the Jacobian."""
        return self.count * self.size

    def column(self, name: bytes) -> Array | None:
        """Copy an array of armijo_array with an entry for each residual, if there is one."""
        address = self.handle.brief.array(self.handle.pointer, name, None)
        return copy_of(address, self.count) if address else None

    def progress(self) -> OptimizeResult:
        """The best point so far, and what it took."""
        so_far = result_type()(self._so_far(*self.handle.numbers(_SO_FAR)))
        if self.handle.layout is not None:
            so_far.update(constraint_fields(self))
        if self.amend_progress is not None:
            self.amend_progress(self, so_far)
        return so_far

    def _so_far(self, cost: float, gradient_max: float, *counts: float) -> dict[str, Any]:
        brief, pointer = self.handle.brief, self.handle.pointer
        nit, nfev, njev, evaluations = counts
        return {
            "x": self.vector(brief.x(pointer)),
            "cost": np.float64(cost),
            "fun": self.column(b"residuals"),
            "grad": self.vector(brief.gradient(pointer)),
            "optimality": gradient_max,
            "nit": int(nit),
            "nfev": int(nfev),
            "njev": int(njev),
            "evaluations": int(evaluations),
        }

    def result(self) -> OptimizeResult:
        """The whole result. Its jac is None where the library holds none, as is its covariance."""
        handle, status = self.handle, self.handle.status()
        brief, pointer = handle.brief, handle.pointer
        rank, freedom, fall, noise, seconds, in_solver, *so_far = handle.numbers(_ALL)
        given = brief.message(pointer)
        message = handle.text(given)
        mentions = handle.template().mentions if mentions_variables(given.decode()) else ()
        fields = {
            "message": message,
            "success": status.success,
            "status": status_number(status, so_far[1] <= handle.option(b"gtol")),
            "status_name": status.name,
            **self._so_far(*so_far),
            "jac": self._jacobian(),
            "covariance": None,
            "standard_errors": None,
            "correlation": None,
            "rank": int(rank),
            "degrees_of_freedom": int(freedom),
            "predicted_fall": fall,
            "noise_level": noise,
            "seconds": seconds,
            "solver_seconds": in_solver,
        }
        result = self._with_records(result_type()(fields), mentions)
        if result["covariance"] is None:
            result["standard_errors"] = self.presented(np.full(self.shape, math.nan))
        return result

    def _jacobian(self) -> Array | None:
        if self._taken is not None:
            return self._taken
        if not (address := self.handle.brief.array(self.handle.pointer, b"jacobian", None)):
            return None
        weights = self.column(b"loss_weights")
        if self.is_spent and self.count * self.size > _MOST_COPIED_ENTRIES:
            matrix = self._taken = self.matrices[address]
        else:
            matrix = copy_of(address, (self.count, self.size))
        if weights is not None:
            matrix *= weights[:, None]
        return matrix
