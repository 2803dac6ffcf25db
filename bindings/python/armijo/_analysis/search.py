"""One armijo_intervals, which the loop drives as it does a solver, and what it has found."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Callable
from ctypes import byref, c_double
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, address_of
from .._names import Names
from .._native.handle import Handle
from .._native.header import NEED_PRECONDITIONER, SIDE_LOWER, SIDE_UPPER
from .._results.result import status_number
from .._running.run import Run, unknown_request
from .intervals_result import IntervalsResult, Profile


class SearchHandle(Handle):
    """It calls armijo_intervals_NAME where a solver's handle calls armijo_NAME."""

    def __init__(self, settings: Handle) -> None:
        self.library, self.names, self._settings = settings.library, settings.names, settings
        self.brief = settings.brief.family("intervals_")
        self.lengthy = settings.lengthy.family("intervals_")
        self._free = self.brief.free
        self.pointer = ctypes.c_void_p(self.brief.new(settings.pointer))

    def size(self) -> int:
        """The number of variables."""
        return self._settings.size()

    def option(self, name: bytes) -> float:
        """The value of an option that is a number."""
        return self._settings.option(name)


class Search(Run):
    """A search with the options of a configured run. It asks only for values and gradients."""

    def __init__(self, settings: Run, labels: Names, chosen: list[int]) -> None:
        super().__init__(SearchHandle(settings.handle), settings.shape)
        self._labels, self._chosen = labels, chosen

    def start(self, x: Array, level: float) -> None:
        """Begin at a minimum."""
        indices = (ctypes.c_size_t * len(self._chosen))(*self._chosen)
        self.begin("start", address_of(x), level, len(indices), indices)

    def apply_preconditioner(self) -> int:
        """Fail, since a search has none."""
        raise unknown_request(NEED_PRECONDITIONER)

    def report(self, request: int, callback: Callable[[Run], bool] | None = None) -> int:
        """Fail, since a search reports no progress."""
        raise unknown_request(request)

    def found(self, complex_steps: int) -> IntervalsResult:
        """The ends so far. The library has not seen the evaluations for complex steps."""
        handle, status = self.handle, self.handle.status()
        lower, lower_kind, lower_cause = self._ends(SIDE_LOWER)
        upper, upper_kind, upper_cause = self._ends(SIDE_UPPER)
        return IntervalsResult(
            lower=lower,
            upper=upper,
            lower_kind=lower_kind,
            upper_kind=upper_kind,
            lower_cause=lower_cause,
            upper_cause=upper_cause,
            x=self._read(handle.brief.x),
            fun=handle.number(b"f"),
            found_lower_minimum=handle.number(b"found_lower_minimum") == 1,
            standard_errors=self._read(handle.brief.standard_errors),
            profiles={self._labels.key(i): self._profile(i) for i in self._chosen},
            level=handle.number(b"level"),
            errordef=handle.number(b"errordef"),
            rise=handle.number(b"rise"),
            success=status.success,
            status=status_number(status),
            status_name=status.name,
            message=handle.message(),
            nfev=int(handle.number(b"evaluations")) + complex_steps,
            njev=int(handle.number(b"gradients")),
        )

    def _ends(self, side: int) -> tuple[Any, Any, Any]:
        handle, value = self.handle, c_double()
        values, kinds, causes = [], [], []
        for i in range(handle.size()):
            kind = handle.brief.end(handle.pointer, i, side, byref(value))
            values.append(value.value)
            kinds.append(handle.library.brief.end_name(kind).decode())
            causes.append(handle.text(handle.brief.cause(handle.pointer, i, side)))
        return (
            self._like_x(np.array(values)),
            self._like_x(np.array(kinds)),
            self._like_x(np.array(causes)),
        )

    def _profile(self, parameter: int) -> Profile:
        handle, value, rise = self.handle, c_double(), c_double()
        points = []
        for k in itertools.count():
            if not handle.brief.profile(handle.pointer, parameter, k, byref(value), byref(rise)):
                break
            points.append((value.value, rise.value))
        return Profile(*np.reshape(points, (-1, 2)).T.copy())

    def _read(self, write: Callable[..., int]) -> Any:
        vector = np.empty(self.handle.size())
        self.handle.check(write(self.handle.pointer, address_of(vector)))
        return self._like_x(vector)

    def _like_x(self, vector: NDArray[Any]) -> Any:
        names = self.handle.names
        return vector.reshape(self.shape) if names is None else names.present(vector)
