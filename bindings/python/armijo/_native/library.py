"""Loads libarmijo: on first use, and again in each forked child."""

from __future__ import annotations

import ctypes
import itertools
import os
import sys
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from .address_space import require_room_to_load
from .header import PROTOTYPES

_FILE_NAME = {"darwin": "libarmijo.dylib", "win32": "armijo.dll"}.get(sys.platform, "libarmijo.so")
PATH = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), _FILE_NAME)

# The time of these functions shows in a small problem. Their callers pass ctypes objects or bytes,
# which need no converting.
_UNCONVERTED = {"ask", "tell", "tell_and_ask", "results", "x", "gradient", "covariance"}
_UNCONVERTED |= {"get_status", "get_number", "get_text", "message", "display", "array"}
_UNCONVERTED |= {"free", "set_text", "standard_errors"}


class Functions:
    """The functions of armijo.h without their prefix, each declared on first use."""

    def __init__(self, shared_object: ctypes.CDLL, prefix: str = "") -> None:
        self._shared_object, self._prefix = shared_object, prefix

    def family(self, prefix: str) -> Functions:
        """Return those whose names go on with a prefix, such as intervals_, without it."""
        return Functions(self._shared_object, prefix)

    def __getattr__(self, name: str) -> Any:
        if (declared := self._prefix + name) not in PROTOTYPES:
            raise AttributeError(name)
        function = self._shared_object["armijo_" + declared]
        function.restype, *arguments = PROTOTYPES[declared]
        if declared not in _UNCONVERTED:
            function.argtypes = arguments
        setattr(self, name, function)
        return function


class Status(NamedTuple):
    """A row of the status table."""

    name: str
    success: bool


class Option(NamedTuple):
    """A row of the option table."""

    name: str
    type: str
    range: str
    default: str
    help: str
    live: str = "1"
    applies_to: str = "one function, residuals"

    def serves(self, kind: str) -> bool:
        """Say whether it applies to a kind of problem, such as "one function" or "residuals"."""
        return kind in self.applies_to.split(", ")


class Library:
    """One loaded copy of the library, with its tables."""

    def __init__(self, path: str) -> None:
        self.process = os.getpid()
        # Giving up the GIL for microseconds can mean waiting milliseconds to have it back.
        self.brief = Functions(ctypes.PyDLL(path))
        self.lengthy = Functions(ctypes.CDLL(path))
        # It is empty in a copy that was inherited through fork.
        self.version: str = self.brief.version().decode()
        self.statuses = dict(itertools.chain(self._statuses(0, 1), self._statuses(-1, -1)))

    def _statuses(self, first: int, step: int) -> Iterator[tuple[int, Status]]:
        for code in itertools.count(first, step):
            if (name := self.brief.status_name(code)) is None:
                return
            yield code, Status(name.decode(), bool(self.brief.status_success(code)))

    @cached_property
    def options(self) -> dict[str, Option]:
        """The option table, by name."""
        info = self.brief.option_info
        rows = (
            Option(*(info(index, field.encode()).decode() for field in Option._fields))
            for index in itertools.takewhile(lambda index: info(index, b"name"), itertools.count())
        )
        return {row.name: row for row in rows}


_loaded: Library | None = None
_copies = itertools.count(1)


def library() -> Library:
    """Return the copy that works in this process.

    There is no lock, which a fork could inherit shut. Threads that race here
    each get a copy that works, and every solver remembers its own.
    """
    global _loaded
    if _loaded is None or _loaded.process != os.getpid():
        require_room_to_load()
        try:
            opened = Library(PATH)
        except OSError as error:
            raise ImportError(f"armijo cannot load its library ({error}); reinstall it") from error
        _loaded = opened if opened.version else _fresh_copy()
    return _loaded


def _fresh_copy() -> Library:
    """Load the library anew: the Go runtime in an inherited copy has lost its threads."""
    with open(PATH, "rb") as file:
        image = file.read()
    try:
        return _copy_in_memory(image)
    except OSError:
        return _copy_on_disk(image)


def _copy_in_memory(image: bytes) -> Library:
    if not hasattr(os, "memfd_create"):
        raise OSError("this system has no memfd_create")
    with open(os.memfd_create("libarmijo"), "wb") as file:
        file.write(image)
        file.flush()
        # The loader takes a path that it has seen for the same library, so each is spelled anew.
        return Library(f"/proc/self/fd/{'./' * next(_copies)}{file.fileno()}")


def _copy_on_disk(image: bytes) -> Library:
    import tempfile

    with tempfile.NamedTemporaryFile(prefix="armijo-", suffix="-" + _FILE_NAME) as file:
        file.write(image)
        file.flush()
        return Library(file.name)
