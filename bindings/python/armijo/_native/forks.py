"""Lets results outlive a fork, in which the library's state stays with the parent."""

from __future__ import annotations

import contextlib
import os
import threading
import weakref
from typing import Protocol


class Holder(Protocol):
    """Part of a result that asks a handle for its content."""

    def detach(self) -> None:
        """Copy what is needed, and let go of the handle."""


# A handle serves one thread at a time, and several holders may have the same one. The lock is
# reentrant, since a signal handler or a finalizer may use a result too.
lock = threading.RLock()
_holders: weakref.WeakValueDictionary[int, Holder] = weakref.WeakValueDictionary()


def detach_before_a_fork(holder: Holder) -> None:
    """Have it let go of its handle if the process forks while it lives."""
    with lock:
        _holders[id(holder)] = holder


def _before_fork() -> None:
    lock.acquire()  # until the fork is over, so that no thread takes a handle again
    for reference in _holders.valuerefs():
        # The fork must go ahead. A child that uses such a holder is told what happened.
        with contextlib.suppress(MemoryError, RuntimeError):
            if (holder := reference()) is not None:
                holder.detach()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=lock.release, after_in_child=lock.release
    )
