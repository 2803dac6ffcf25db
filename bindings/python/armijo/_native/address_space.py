"""Checks for room under `ulimit -v` and `ulimit -d`.

The Go runtime ends the process when it is refused memory or a thread, so the
room that it needs is tried first.
"""

from __future__ import annotations

import mmap
import sys

_MIB = 1 << 20
# Measured on Linux amd64: the runtime's tables and its first arena, then seven threads.
_RUNTIME = 1344 * _MIB
_FIRST_THREADS = 8
_LATER_THREADS = 4
_MALLOC_ARENA = 64 * _MIB  # glibc reserves one for each thread
_WRITABLE = 64 * _MIB

if sys.platform == "win32":

    def require_room_to_load() -> None:
        """Windows has no such limits."""

    def require_room_to_run() -> None:
        """Windows has no such limits."""

else:
    import resource

    _NO_LIMIT = (resource.RLIM_INFINITY, 0)

    def require_room_to_load() -> None:
        """Raise MemoryError unless the library can start."""
        _require("load", _RUNTIME, _FIRST_THREADS)

    def require_room_to_run() -> None:
        """Raise MemoryError if a run's vectors have left no room for a further thread."""
        _require("run", 0, _LATER_THREADS)

    def _require(action: str, reserved: int, threads: int) -> None:
        if resource.getrlimit(resource.RLIMIT_AS)[0] not in _NO_LIMIT:
            size = reserved + threads * (_stack() + _MALLOC_ARENA)
            _try_mapping(size, 0, action, "address space", "ulimit -v")
        if resource.getrlimit(resource.RLIMIT_DATA)[0] not in _NO_LIMIT:
            size = _WRITABLE + threads * _stack()
            _try_mapping(size, mmap.PROT_READ | mmap.PROT_WRITE, action, "memory", "ulimit -d")

    def _stack() -> int:
        limit = resource.getrlimit(resource.RLIMIT_STACK)[0]
        return 8 * _MIB if limit in _NO_LIMIT else limit

    def _try_mapping(size: int, access: int, action: str, what: str, setting: str) -> None:
        try:
            mmap.mmap(-1, size, mmap.MAP_PRIVATE, access).close()
        except OSError:
            raise MemoryError(
                f"armijo needs {size} bytes ({size // _MIB} MiB) of spare {what} to {action}, "
                f"and the limit of this process leaves less; raise `{setting}`"
            ) from None
