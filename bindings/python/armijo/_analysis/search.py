"""One armijo_intervals, which the loop drives as it does a solver, and what it has found."""

from __future__ import annotations

import ctypes
import itertools
import math
from collections.abc import Callable
from ctypes import byref, c_double
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, address_of
from .._fitting.domain import Domain
from .._names import Names
from .._native.handle import Handle, Views
from .._native.header import NEED_PRECONDITIONER, NEED_QUANTITIES, SIDE_LOWER, SIDE_UPPER
from .._results.result import status_number
from .._running.residual_run import ResidualRun
from .._running.run import Run, unknown_request
from .intervals_result import IntervalsResult, Profile
from .quantities import Quantities


class SearchHandle(Handle):
    """It calls armijo_intervals_NAME where a solver's handle calls armijo_NAME."""

    def __init__(self, settings: Handle) -> None:
        self.library, self.names, self._settings = settings.library, settings.names, settings
        self.layout = settings.layout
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


class Search(ResidualRun):
    """A search with the options and constraints of a configured run, for so many residuals or 0."""

    def __init__(
        self, settings: Run, count: int, quantities: Quantities | None, parameters: Any
    ) -> None:
        super().__init__(SearchHandle(settings.handle), settings.shape, count)
        handle, self.nonlinear = self.handle, settings.nonlinear
        self._fit = settings.fit()._replace(residuals=count)
        self._quantities, self._spent = quantities, (0, 0)
        self._labels = handle.names or Names({"x": self.shape})
        if quantities is not None:
            self._labels, self._answers = quantities.labels(), Views(handle, quantities.shape)
            handle.check(handle.brief.set_quantities(handle.pointer, self._labels.size, None, None))
        self._chosen = self._labels.choose(parameters)

    def entries(self) -> int:
        """Count the numbers that a step works on."""
        return max(self.count, 1) * self.size

    def start(self, x: Array, level: float) -> None:
        """Begin at a minimum."""
        indices = (ctypes.c_size_t * len(self._chosen))(*self._chosen)
        self.begin("start", address_of(x), level, len(indices), indices)

    def status_name(self) -> str:
        """Say how it stands."""
        return self.handle.status().name

    def has_only_polished(self, fitted_f: float) -> bool:
        """Say whether it has refused x only because f, which is still the fit's, can fall."""
        refused = self.status_name() == "bad_argument"
        lower = refused and self.handle.number(b"found_lower_minimum") == 1
        return lower and math.isclose(self.handle.number(b"given_f") + self._offset(), fitted_f)

    def _offset(self) -> float:
        loss = self._fit.given.loss(self.count)
        return 0.0 if loss is None else loss.offset

    def start_again(self, level: float) -> None:
        """Begin at the lower point that it has found."""
        self._spent = int(self.handle.number(b"evaluations")), int(self.handle.number(b"gradients"))
        self.start(self._read(self.handle.brief.x, self.size), level)

    def apply_preconditioner(self) -> int:
        """Fail, since a search has none."""
        raise unknown_request(NEED_PRECONDITIONER)

    def report(self, request: int, callback: Callable[[Run], bool] | None = None) -> int:
        """Answer a request for the quantities, since a search reports no progress."""
        if request != NEED_QUANTITIES or self._quantities is None:
            raise unknown_request(request)
        self._answers[self.out.value][...] = self._quantities(self.views[self.x.value])
        return self.stepper("tell")(self.handle.pointer, c_double(), self.out)

    def found(self, unseen: int, domain: Domain | None = None) -> IntervalsResult:
        """The ends so far. The library has not seen some calls, or the domain's exceptions."""
        handle, status, count = self.handle, self.handle.status(), self._labels.size
        lower, lower_kind, lower_cause = self._ends(SIDE_LOWER)
        upper, upper_kind, upper_cause = self._ends(SIDE_UPPER)
        ending = {"status_name": status.name, "message": handle.message()}
        if self._spent[0]:
            ending["message"] += "; the fit had stopped short, and x is the minimum beyond it"
        if domain is not None:
            domain.account_for(ending)
            if self._quantities is not None:
                self._quantities.domain.account_for(ending)
        result = IntervalsResult(
            lower=lower,
            upper=upper,
            lower_kind=lower_kind,
            upper_kind=upper_kind,
            lower_cause=lower_cause,
            upper_cause=upper_cause,
            x=self._like_x(self._read(handle.brief.x, self.size)),
            fun=handle.number(b"f") + self._offset(),
            found_lower_minimum=handle.number(b"found_lower_minimum") == 1,
            standard_errors=self._present(self._read(handle.brief.standard_errors, count)),
            profiles={self._labels.key(i): self._profile(i) for i in self._chosen},
            level=handle.number(b"level"),
            errordef=handle.number(b"errordef"),
            rise=handle.number(b"rise"),
            success=status.success,
            status=status_number(status),
            nfev=int(handle.number(b"evaluations")) + unseen + self._spent[0],
            njev=int(handle.number(b"gradients")) + self._spent[1],
            degrees_of_freedom=handle.number(b"degrees_of_freedom"),
            **ending,
        )
        vars(result)["_fit"] = self._fit
        if self._quantities is not None:
            vars(result)["_value"] = self._present(self._read(handle.brief.values, count))
        return result

    def _ends(self, side: int) -> tuple[Any, Any, Any]:
        handle, value = self.handle, c_double()
        values, kinds, causes = [], [], []
        for i in range(self._labels.size):
            kind = handle.brief.end(handle.pointer, i, side, byref(value))
            values.append(value.value)
            kinds.append(handle.library.brief.end_name(kind).decode())
            causes.append(handle.text(handle.brief.cause(handle.pointer, i, side)))
        return (
            self._present(np.array(values)),
            self._present(np.array(kinds)),
            self._present(np.array(causes)),
        )

    def _profile(self, parameter: int) -> Profile:
        handle, value, rise = self.handle, c_double(), c_double()
        points = []
        for k in itertools.count():
            if not handle.brief.profile(handle.pointer, parameter, k, byref(value), byref(rise)):
                break
            points.append((value.value, rise.value))
        return Profile(*np.reshape(points, (-1, 2)).T.copy())

    def _read(self, write: Callable[..., int], count: int) -> Array:
        vector = np.empty(count)
        self.handle.check(write(self.handle.pointer, address_of(vector)))
        return vector

    def _present(self, vector: NDArray[Any]) -> Any:
        return (
            self._like_x(vector) if self._quantities is None else self._quantities.present(vector)
        )

    def _like_x(self, vector: NDArray[Any]) -> Any:
        names = self.handle.names
        return vector.reshape(self.shape) if names is None else names.present(vector)
