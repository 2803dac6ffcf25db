"""The library's handle for many problems: its settings, and the loop that answers its rounds."""

from __future__ import annotations

import ctypes
import functools
import numbers
from collections.abc import Callable
from typing import Any, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, Shape, describe
from .._inputs.options import PYTHON_OPTIONS, Options, known_names, normal_spelling
from .._names import nearest
from .._native.handle import Handle, Views
from .._native.header import RUNNING, Round
from .._results.partial import attach

Problems = NDArray[np.intp]
Answer = Callable[[Problems, Array, Array, Optional[Array]], None]
"""It gets each row's problem and x, which it must leave as they are, and writes f and any g."""

Result = TypeVar("Result")

# Rounds of the same size recur, and making their views anew would show in a small one.
_MOST_KEPT_VIEWS = 512


class ManyHandle(Handle):
    """It calls armijo_many_NAME where a solver's handle calls armijo_NAME."""

    def __init__(self, settings: Handle, count: int, window: int) -> None:
        self.library = settings.library
        self.brief, self.lengthy = settings.brief.family("many_"), settings.lengthy.family("many_")
        self._free = self.brief.free
        self.pointer = ctypes.c_void_p(self.brief.new(settings.pointer, count))
        self.check(self.brief.set_window(self.pointer, window))
        self._wanted = Round()

    def set_own_bounds(self, lower: Array, upper: Array) -> None:
        """Give each problem its row of both."""
        self.check(self.lengthy.set_bounds(self.pointer, lower.ctypes.data, upper.ctypes.data))

    def start(self, starts: Array, with_derivatives: bool) -> None:
        """Open the first round."""
        wanted = ctypes.byref(self._wanted)
        self.check(self.lengthy.start(self.pointer, starts.ctypes.data, with_derivatives, wanted))

    def refuse(self, problem: int, why: str) -> None:
        """Fail one problem."""
        self.check(self.brief.refuse(self.pointer, problem, why.encode()))

    def column(self, name: bytes, *shape: int) -> Any:
        """Return a result, or None. It stays in the library's memory, which lasts as long as it."""
        address = self.brief.result(self.pointer, name)
        return Views(self, shape)[address] if address else None

    def first_running(self, count: int) -> int | None:
        """Return the first of so many problems that has not ended."""
        running = self.column(b"status", count) == RUNNING if count else np.zeros(1, bool)
        return int(running.argmax()) if running.any() else None

    def best(self) -> int | None:
        """Return the success with the lowest f."""
        best = ctypes.c_size_t()
        return best.value if self.brief.best(self.pointer, ctypes.byref(best)) else None

    def conclude(self, work: Callable[[], None], read: Callable[[], Result]) -> Result:
        """Do the work of a run that has started, and read its result, for an exception too."""
        try:
            work()
        except BaseException as error:
            self.lengthy.stop(self.pointer)
            attach(error, read, "the finished rows are")
            raise
        return read()

    def answer_rounds(self, answer: Answer, x_shape: Shape, f_shape: Shape) -> None:
        """Take a run to its end. The shapes are those of one row."""

        @functools.lru_cache(_MOST_KEPT_VIEWS)
        def views(count: int, problems: int, x: int, f: int, g: int | None) -> tuple[Any, ...]:
            return (
                Views(self, (count,))[problems].view(np.intp),
                Views(self, (count, *x_shape))[x],
                Views(self, (count, *f_shape))[f],
                Views(self, (count, *f_shape, *x_shape))[g] if g else None,
            )

        wanted, tell = self._wanted, self.lengthy.tell
        reference = ctypes.byref(wanted)
        while True:
            if wanted.display:
                print(self.shown(wanted.display), end="", flush=True)
            if not wanted.count:
                return
            answer(*views(wanted.count, wanted.problems, wanted.x, wanted.f, wanted.g))
            self.check(tell(self.pointer, reference))


def vet_options(chosen: Options, with_own_bounds: bool) -> None:
    """Refuse those that need Python in the run of each problem, or clash with its own bounds."""
    for row in PYTHON_OPTIONS:
        if chosen.pop(row.name, None) not in (None, False):
            raise ValueError(f"option {row.name} does not work for many problems at once")
    if callable(chosen.get("preconditioner")):
        raise ValueError("option preconditioner must be a diagonal for many problems at once")
    if with_own_bounds and (chosen.get("lower") is not None or chosen.get("upper") is not None):
        raise ValueError("bounds and the options lower and upper both set the bounds; keep one")


def split_window(options: Any, reject: Callable[[str, str], None]) -> tuple[dict[str, Any], int]:
    """Return the other options, and the window or 0. reject gets a misspelling, with a hint."""
    if not (options is None or hasattr(options, "items")):
        raise TypeError(f"options must be a dictionary, but is {describe(options)}")
    others, window = {}, 0
    for name, value in (options or {}).items():
        if (spelled := normal_spelling(str(name))) != "window":
            if _is_slip_for_window(spelled):
                reject(name, "did you mean window?")
            else:
                others[name] = value
        elif isinstance(value, numbers.Real) and 1 <= float(value) < 2**31 and value % 1 == 0:
            window = int(float(value))
        elif value is not None:
            raise ValueError(
                f"option window cannot be {describe(value)}: it must be a number of problems"
            )
    return others, window


def _is_slip_for_window(name: str) -> bool:
    known = known_names()
    return name not in known and nearest(name, {*known, "window"}) == ["window"]
