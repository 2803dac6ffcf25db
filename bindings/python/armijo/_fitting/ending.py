"""The end of a fit: its result, now or when it is wanted."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._arrays import Array, any_of
from .._native.handle import copy_of
from .._results.partial import attach
from .._results.result import OptimizeResult
from .._running.listener import Listener
from .._running.residual_run import ResidualRun
from .._running.spares import Key, Unread, spares
from .domain import Domain
from .problem import ResidualProblem

_EXCEPTIONS = {
    "bad_checkpoint": ValueError,
    "bad_argument": ValueError,
    "rank_failed": RuntimeError,
}


@dataclass
class Ending:
    """Gives the outcome of a run once, in one of two ways. The run may then serve another fit."""

    run: ResidualRun
    key: Key | None
    problem: ResidualProblem
    domain: Domain
    listener: Listener | None
    vet_count: Callable[[int], None]

    def result(self) -> OptimizeResult:
        """Return the whole result."""
        result = self._read()
        spares.keep(self.key, self.run)
        return result

    def briefly(self) -> tuple[Array, Array, Unread] | None:
        """Return x, its covariance and the unread rest, or None if that cannot wait.

        It can after a success with every error, if it needs no further call of the user's code.
        """
        run, size = self.run, self.run.size
        brief, pointer = run.handle.brief, run.handle.pointer
        if self.key is None or not run.handle.status().success:
            return None
        if not ((address := brief.covariance(pointer)) and brief.array(pointer, b"jacobian", None)):
            return None
        if any_of(np.isnan(covariance := copy_of(address, (size, size)))):
            return None
        x, unread = copy_of(brief.x(pointer), size), Unread(self._read)
        spares.keep(self.key, run, unread)
        return x, covariance, unread

    def abort(self, error: BaseException) -> None:
        """End the run because of an exception, and give that what has been found."""
        self.run.abort(error)
        attach(error, lambda: self.problem.result_so_far(self.run), "the best point so far is")

    def _read(self) -> OptimizeResult:
        try:
            with np.errstate(all="ignore"):
                result = self.problem.result(self.run)
            self.domain.account_for(result)
        except BaseException as error:
            self.abort(error)
            raise
        if result["status_name"] in _EXCEPTIONS:
            raise _EXCEPTIONS[result["status_name"]](result["message"])
        # Ranks count their residuals only now: one that has failed would make no such reduction.
        if self.run.ranks is not None and (total := result["rank"] + result["degrees_of_freedom"]):
            self.vet_count(total)
        if self.listener is not None:
            self.listener.explain(result)
        return result
