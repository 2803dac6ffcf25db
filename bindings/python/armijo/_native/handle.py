"""Owns one armijo_solver, and turns its errors into exceptions."""

from __future__ import annotations

import ctypes
import math
import sys
from collections.abc import Container, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import FLOAT, Array, Shape
from .._names import Names
from .library import Status, library
from .template import Template, mentions_variables, read_template

if TYPE_CHECKING:
    from .._results.layout import Layout

_EXCEPTIONS: dict[str, type[Exception]] = {
    "bad_argument": ValueError,
    "bad_option": ValueError,
    "non_finite_start": ValueError,
    "bad_checkpoint": ValueError,
    "out_of_memory": MemoryError,
    "file_error": OSError,
}

# The count that each option limits, and its least value.
_LIMITS = {
    "maxiter": (b"iterations", 0),
    "maxfun": (b"evaluations", 1),
    "max_nfev": (b"trials", 1),
    "maxtime": (b"seconds", 0),
}

_MOST_NUMBERS = ctypes.c_size_t(16)  # that any caller asks for at once
_Numbers = ctypes.c_double * _MOST_NUMBERS.value


class Handle:
    """A solver of the C library. It is freed with the last reference to it."""

    pointer: ctypes.c_void_p | None = None
    names: Names | None = None
    """Those of the variables, if x is a dict or has labels."""
    layout: Layout | None = None
    """That of the constraints, if the call has any, or names a method for them."""
    spent: dict[bytes, float] | None = None
    """The counts of the earlier runs that this one goes on from. Its own are added to them."""
    restarts = 0

    def __init__(self, size: int) -> None:
        self.library = library()
        self.brief, self.lengthy = self.library.brief, self.library.lengthy
        self._free = self.brief.free  # found now: at exit the module may be gone
        self.pointer = ctypes.c_void_p(self.brief.new(size))

    def __del__(self) -> None:
        if self.pointer is not None:
            self._free(self.pointer)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.to_bytes(),)

    def check(self, code: int) -> None:
        """Raise the exception for a status that is an error."""
        if code >= 0:
            return
        name = self.library.statuses[code].name
        if name == "forked":
            raise RuntimeError(
                "this object was made before the process forked, and its state stayed in the "
                "parent; pickle it there and pass it to the child, or make it in the child"
            )
        raise _EXCEPTIONS.get(name, RuntimeError)(self.message())

    def message(self) -> str:
        """Why the last call failed, or else how the run ended."""
        return self.text(self.brief.message(self.pointer))

    def text(self, given: bytes) -> str:
        """The message or cause that was just given, with any names in place of indices."""
        text = str(given, "utf-8", "replace")
        if not (mentions_variables(text) and self._has_names()):
            return text
        return self.template().with_names(self.names, self.layout) or text

    def _has_names(self) -> bool:
        return self.names is not None or self.layout is not None

    def template(self) -> Template:
        """That of the message or cause that was given last."""
        return read_template(self.library.brief, self.pointer)

    def shown(self, display: bytes) -> str:
        """What option disp prints. A closing report begins with the message."""
        if self._has_names() and display.startswith(given := self.brief.message(self.pointer)):
            return self.text(given) + str(display[len(given) :], "utf-8", "replace")
        return str(display, "utf-8", "replace")

    def status(self) -> Status:
        """How the run stands."""
        code = self.brief.get_status(self.pointer)
        status = self.library.statuses[code]
        if status.name == "forked":
            self.check(code)
        return status

    def size(self) -> int:
        """The number of variables."""
        return int(self.brief.size(self.pointer))

    def option(self, name: bytes) -> float:
        """The value of an option that is a number."""
        value: float = self.brief.get_number(self.pointer, name)
        return value

    def number(self, name: bytes) -> float:
        """A number of armijo_result."""
        own = float(self.brief.result(self.pointer, name))
        return own if self.spent is None else own + self.spent.get(name, 0)

    def numbers(self, names: bytes) -> list[float]:
        """Several, in one call. There is a space between each two names."""
        values = _Numbers()
        own: list[float] = values[: self.brief.results(self.pointer, names, _MOST_NUMBERS, values)]
        if self.spent is None:
            return own
        return [value + self.spent.get(name, 0) for name, value in zip(names.split(), own)]

    def array(self, name: bytes) -> Array | None:
        """A flat copy of an array of armijo_array, if there is one."""
        length = ctypes.c_size_t()
        if not (address := self.brief.array(self.pointer, name, ctypes.byref(length))):
            return None
        return copy_of(address, length.value)

    def lessen_limits(self, counts: Mapping[bytes, float], only: Container[str] = _LIMITS) -> None:
        """Take what has been spent from the limits in force."""
        for option, (count, least) in _LIMITS.items():
            if option in only and (limit := self.option(option.encode())) < math.inf:
                left = max(limit - counts.get(count, 0), least)
                self.check(self.brief.set_number(self.pointer, option.encode(), left))

    def to_bytes(self) -> bytearray:
        """The run, as a checkpoint."""
        size = ctypes.c_size_t()
        self.check(self.brief.save_bytes(self.pointer, None, 0, ctypes.byref(size)))
        data = bytearray(size.value)
        self.check(self.brief.save_bytes(self.pointer, _start_of(data), len(data), None))
        return data


def from_bytes(data: bytearray) -> Handle:
    """Return a solver that holds the run of a checkpoint."""
    handle = Handle(0)
    handle.check(handle.lengthy.load_bytes(handle.pointer, _start_of(data), len(data)))
    return handle


def _restore(data: bytearray) -> Handle:
    return from_bytes(data)


def _start_of(data: bytearray) -> Any:
    return ctypes.byref(ctypes.c_char.from_buffer(data))


class _Memory(ctypes.Array):  # type: ignore[type-arg]
    """Memory from some address on. One type serves every n, since making a type is slow."""

    _type_ = ctypes.c_char
    _length_ = sys.maxsize // 2
    __slots__ = ("owner",)
    owner: Handle


def copy_of(address: int, shape: Shape | int) -> Array:
    """Return a copy of a solver's array."""
    memory: Any = _Memory.from_address(address)
    return np.ndarray(shape, FLOAT, memory).copy()


class Views(dict[Any, Array]):
    """A solver's vectors as arrays, by address. The user gets none while it may go on."""

    __slots__ = ("_handle", "_shape")

    def __init__(self, handle: Handle, shape: Shape) -> None:
        self._handle, self._shape = handle, shape

    def __missing__(self, address: int) -> Array:
        memory: Any = _Memory.from_address(address)  # NumPy's types know few kinds of buffer
        memory.owner = self._handle  # a debugger may look at a view long after the run
        view: Array = np.ndarray(self._shape, FLOAT, memory)
        self[address] = view
        return view
