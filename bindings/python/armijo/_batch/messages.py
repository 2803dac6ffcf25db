"""The messages of many problems, which can be indexed as the arrays beside them can."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from .._arrays import Shape
from .._native import forks
from .._native.handle import Handle


class Messages(Sequence[str]):
    """Each problem's message, which is made when it is asked for."""

    def __init__(self, handle: Handle, count: int) -> None:
        self._source: Handle | list[str] = handle
        self._problems = range(count)
        forks.detach_before_a_fork(self)

    def __len__(self) -> int:
        return len(self._problems)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | NDArray[Any]) -> list[str]: ...
    def __getitem__(self, index: int | slice | Sequence[int] | NDArray[Any]) -> str | list[str]:
        return _chosen(self._message, len(self), index)

    def __reduce__(self) -> tuple[Any, ...]:
        return MessageList, (self[:],)

    def __repr__(self) -> str:
        return f"<{len(self)} messages>"

    def detach(self) -> None:
        """Make them all now, since a forked child cannot ask the library."""
        if isinstance(self._source, Handle):
            made: dict[str, str] = {}  # many are alike
            self._source = [made.setdefault(text, text) for text in self]

    def _message(self, index: int) -> str:
        problem = self._problems[index]
        if isinstance(handle := self._source, list):
            return handle[problem]
        if not (text := handle.brief.problem_message(handle.pointer, problem)):
            handle.status()  # raises in a forked child
        return handle.text(text)


class MessageList(list[str]):
    """The messages as they come out of a pickle."""

    def __getitem__(self, index: Any) -> Any:
        return _chosen(super().__getitem__, len(self), index)


class MessageGrid:
    """The messages of fits that lie along several axes, as the pixels of an image do."""

    def __init__(self, flat: Sequence[str], shape: Shape) -> None:
        self._flat, self.shape = flat, shape

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> Any:
        """Return one message, or an array of them, without a number for every fit."""
        problems: Any = 0
        for axis, steps in enumerate(np.indices(self.shape, sparse=True)):
            stride = math.prod(self.shape[axis + 1 :])
            problems = problems + stride * np.broadcast_to(steps, self.shape)[index]
        chosen = [self._flat[problem] for problem in np.ravel(problems).tolist()]
        return np.array(chosen, object).reshape(np.shape(problems))[()]

    def __repr__(self) -> str:
        return f"<{' by '.join(map(str, self.shape))} messages>"


def _chosen(message: Callable[[int], str], count: int, index: Any) -> str | list[str]:
    """Return one message, or a list for a slice, a mask or several indices."""
    if isinstance(index, (int, np.integer)):
        return message(int(index))
    chosen = np.arange(count)[index]
    return message(int(chosen)) if chosen.ndim == 0 else list(map(message, chosen.tolist()))
