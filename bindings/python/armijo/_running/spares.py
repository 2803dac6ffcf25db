"""Keeps small runs that have ended, for the next solve of that size and with those options.

Making and configuring a run is a tenth of a tiny solve. A spare one also still holds its result,
which need not be read until it is wanted or the run is.
"""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from typing import Any

from .._inputs.options import Options
from .._native import forks
from .._native.library import library
from .._results.fit import Given
from .._results.inverse_hessian import LARGEST_COPIED
from .._results.result import OptimizeResult
from .run import Run

Key = tuple[Any, ...]

_MOST_SPARES = 8  # more kinds than a loop is likely to alternate between
_MOST_RESIDUALS = 1000  # beyond this the saving is not felt, and the memory might be
_MOST_VIEWS = 32  # a run has a few, but its vectors may lie elsewhere after each start
_IMMUTABLE = frozenset((bool, int, float, str, type(None)))
# These leave something of one solve in the run. Bounds of 0 and -0 would compare equal.
_FOR_ONE_SOLVE = frozenset(("history", "return_all", "checkpoint", "lower", "upper"))


def key_of(shape: tuple[int, ...], count: int | None, options: Options) -> Key | None:
    """Return what tells a run of so many residuals from others, or None if it is not kept."""
    # A larger hess_inv goes on using its solver.
    small = math.prod(shape) <= LARGEST_COPIED and (count or 0) <= _MOST_RESIDUALS
    plain = _FOR_ONE_SOLVE.isdisjoint(options) and _IMMUTABLE.issuperset(
        map(type, options.values())
    )
    return (shape, count, *options.items()) if small and plain else None


class Unread:
    """The result of a spare run. It is read on first use, or before the run is lost to it."""

    def __init__(self, read: Callable[[], OptimizeResult]) -> None:
        self._source: Callable[[], OptimizeResult] | OptimizeResult = read
        self.is_being_read = False

    def result(self) -> OptimizeResult:
        """Return the same one each time."""
        with forks.lock:
            if callable(self._source):
                self.is_being_read = True
                try:
                    self._source = self._source()
                finally:
                    self.is_being_read = False
            return self._source


class _Spares:
    """A run is taken out while it is in use, so threads and nested solves never share one."""

    def __init__(self) -> None:
        self._runs: dict[Key, tuple[Any, weakref.ref[Unread] | None]] = {}
        forks.detach_before_a_fork(self)

    def take(self, key: Key | None) -> Any:
        """Return a run that is configured, if there is one."""
        if key is None:
            return None
        with forks.lock:
            run = self._remove(key)
        if run is None or run.handle.library is not library() or len(run.views) > _MOST_VIEWS:
            return None
        run.given = Given()  # the last result has the other
        return run

    def keep(self, key: Key | None, run: Run, unread: Unread | None = None) -> None:
        """Take in a run that has ended, and that nothing else refers to."""
        if key is None:
            return
        with forks.lock:
            if key in self._runs or len(self._runs) >= _MOST_SPARES:
                self._remove(key if key in self._runs else next(iter(self._runs)))
            self._runs[key] = run, None if unread is None else weakref.ref(unread)

    def detach(self) -> None:
        """Let go of all."""
        for key in list(self._runs):
            self._remove(key)

    def _remove(self, key: Key) -> Any:
        run, reference = self._runs.pop(key, (None, None))
        if reference is not None and (unread := reference()) is not None:
            if unread.is_being_read:  # by the code that a signal handler has interrupted
                return None
            unread.result()
        return run


spares = _Spares()
