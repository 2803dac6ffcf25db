"""The reduction for x or residuals split over the ranks of an mpi4py communicator."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from mpi4py import MPI

from .._arrays import Array, describe
from .._native.handle import Handle
from .._native.header import CALLBACKS

_Reduction = ctypes.CFUNCTYPE(*CALLBACKS["reduction_fn"])
_PATIENCE_SECONDS = 10
# A reduction is the message that armijo_mpi.h describes: these entries, and then the values.
_MAXIMA, _STAYS_ON_COMM, _HEAD = range(3)


class Ranks:
    """Joins solvers to the other ranks."""

    def __init__(self, comm: Any) -> None:
        if isinstance(comm, MPI.Intercomm):
            raise TypeError("option comm is an intercommunicator; its Merge makes one that will do")
        if not isinstance(comm, MPI.Intracomm) or comm == MPI.COMM_NULL:
            raise TypeError(f"option comm must be an mpi4py communicator, but is {describe(comm)}")
        self._comm = comm
        self._failures: list[BaseException] = []
        self._callback = _Reduction(functools.partial(_reduce, self._comm, self._failures))

    def join(self, handle: Handle) -> None:
        """Give a solver the reduction. This object must outlive its run."""
        handle.check(handle.brief.set_reduction(handle.pointer, self._callback, None))

    def withdraw(self, error: BaseException) -> None:
        """Meet the other ranks at their start, to tell them that this one cannot."""
        handle = Handle(0)
        self.join(handle)
        with self.explaining_a_wait(error):
            self.call(handle.lengthy.withdraw, handle.pointer)

    @contextlib.contextmanager
    def preparing(self) -> Iterator[None]:
        """Withdraw after any exception. This is for all that comes before a start or a resume."""
        try:
            yield
        except BaseException as error:
            self.withdraw(error)
            raise

    def call(self, function: Callable[..., int], *arguments: Any) -> int:
        """Call a function of the library that may reduce."""
        with _interrupt_deferred():
            status = function(*arguments)
        if self._failures:
            raise RuntimeError("the reduction over the ranks failed") from self._failures.pop()
        return status

    @contextlib.contextmanager
    def explaining_a_wait(self, error: BaseException) -> Iterator[None]:
        """Print an error that is held up, since the other ranks may never come to hear of it."""

        def explain() -> None:
            lines = traceback.format_exception(type(error), error, error.__traceback__)
            print(
                f"{''.join(lines)}armijo: rank {rank} is waiting to tell the other ranks of this. "
                "If they wait for it in a collective call of your own, none can go on.",
                file=sys.stderr,
                flush=True,
            )

        rank = self._comm.rank
        timer = threading.Timer(_PATIENCE_SECONDS, explain)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()


@contextlib.contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Keep Ctrl-C out of the reduction, where it would leave the other ranks waiting."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    arrived = []
    signal.signal(signal.SIGINT, lambda _number, frame: arrived.append(frame))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if arrived:
            handler(signal.SIGINT, arrived[0])


def _reduce(
    comm: Any, failures: list[BaseException], values: int, count: int, maxima: int, _user: int
) -> int:
    try:
        message = np.zeros(_HEAD + count)
        message[_MAXIMA] = maxima
        body = message[_HEAD:].ctypes.data
        ctypes.memmove(body, values, count * message.itemsize)
        # On a copy, the message of a rank that has raised cannot meet a collective call that the
        # others make in the objective. Ranks in other languages make none, and say so.
        copy = comm.Get_attr(_copy_key())
        with _errors_raised(comm if copy is None else copy) as used:
            _exchange(message, used)
            if copy is None and not message[_STAYS_ON_COMM]:
                comm.Set_attr(_copy_key(), comm.Dup())
        ctypes.memmove(values, body, count * message.itemsize)
    except BaseException as error:  # ctypes would swallow it
        failures.append(error)
        return 1
    return 0


@contextlib.contextmanager
def _errors_raised(comm: Any) -> Iterator[Any]:
    """Set aside the communicator's error handler, which may be one that aborts."""
    handler = comm.Get_errhandler()
    comm.Set_errhandler(MPI.ERRORS_RETURN)
    try:
        yield comm
    finally:
        comm.Set_errhandler(handler)
        handler.Free()


def _exchange(message: Array, comm: Any) -> None:
    # A type left at finalize draws a warning.
    whole = MPI.DOUBLE.Create_contiguous(message.size).Commit()
    try:
        comm.Allreduce(MPI.IN_PLACE, [message, 1, whole], _operation())
    finally:
        whole.Free()


def _combine(incoming: Any, held: Any, _datatype: Any) -> None:
    theirs, ours = np.frombuffer(incoming), np.frombuffer(held)
    sums = _HEAD + int(ours[_MAXIMA])
    with np.errstate(all="ignore"):  # infinities are the solver's to judge
        np.maximum(theirs[:sums], ours[:sums], out=ours[:sums])
        ours[sums:] += theirs[sums:]


@functools.cache
def _operation() -> Any:
    # Not commutative, so that MPI combines in the order of the ranks, and alike on each.
    return MPI.Op.Create(_combine, commute=False)


@functools.cache
def _copy_key() -> int:
    return MPI.Comm.Create_keyval(delete_fn=lambda _comm, _key, copy: copy.Free())
