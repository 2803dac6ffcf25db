"""Keeps a finished run's inverse Hessian usable: in little memory, and after a fork."""

from __future__ import annotations

import contextlib
import os
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import FLOAT, Array, address_of
from ._handle import Handle, from_bytes

# Up to here the matrix is far smaller than the solver, and takes microseconds to build.
_LARGEST_COPIED = 16

_in_library: weakref.WeakValueDictionary[int, Estimate] = weakref.WeakValueDictionary()


class Estimate:
    """Holds a matrix, a solver, or a solver's bytes, from which it makes one when needed.

    Threads may share it: the state is one attribute, which each method reads once.
    """

    _state: Handle | Array | bytearray | None

    def __init__(self, state: Handle | Array | bytearray | None, size: int) -> None:
        if isinstance(state, Handle) and size <= _LARGEST_COPIED:
            state = matrix(state, size)
        self._size = size
        self._hold(state)

    def __reduce__(self) -> tuple[Any, ...]:
        state = self._state
        return Estimate, (state.to_bytes() if isinstance(state, Handle) else state, self._size)

    def times(self, vectors: NDArray[Any]) -> Array:
        """Return the product with a vector, or with each column of a matrix."""
        state = self._state
        if state is None:
            raise RuntimeError("this hess_inv was lost: it was pickled in a forked child")
        if isinstance(state, np.ndarray):
            return np.asarray(state @ vectors, FLOAT)
        if isinstance(state, Handle):
            return product(state, vectors)
        self._hold(handle := from_bytes(state))
        return product(handle, vectors)

    def detach(self) -> None:
        """Let go of the solver, which is about to go on or to be left behind by a fork."""
        if isinstance(state := self._state, Handle):
            self._state = state.to_bytes()

    def _hold(self, state: Handle | Array | bytearray | None) -> None:
        self._state = state
        if isinstance(state, Handle):
            _in_library[id(self)] = self


def product(handle: Handle, vectors: NDArray[Any]) -> Array:
    """Apply a solver's inverse Hessian to a vector, or to each column of a matrix."""
    return _apply_to_rows(handle, np.array(vectors.T, FLOAT, order="C")).T


def matrix(handle: Handle, size: int) -> Array:
    """Return a solver's inverse Hessian."""
    identity = np.zeros((size, size))
    identity.ravel()[:: size + 1] = 1
    return _apply_to_rows(handle, identity)


def _apply_to_rows(handle: Handle, rows: Array) -> Array:
    apply, first = handle.brief.apply_inverse_hessian, address_of(rows)
    for address in range(first, first + rows.nbytes, rows.shape[-1] * FLOAT.itemsize):
        # Keeping the GIL lets threads share a result.
        handle.check(apply(handle.pointer, address, address))
    return rows


def _detach_all() -> None:
    for reference in _in_library.valuerefs():
        # The fork must go ahead. A child that uses such an estimate is told what happened.
        with contextlib.suppress(MemoryError, RuntimeError):
            if (estimate := reference()) is not None:
                estimate.detach()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_detach_all)
