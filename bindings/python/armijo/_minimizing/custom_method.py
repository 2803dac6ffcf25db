"""SciPy's protocol for a method that is a function, from both of its sides."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._names import has_names


def call_method(
    method: Callable[..., Any],
    fun: Any,
    x0: Any,
    args: Any,
    jac: Any,
    tol: float | None,
    options: Mapping[str, Any] | None,
    **others: Any,
) -> Any:
    """Hand a problem to the user's own method, in the form in which SciPy would."""
    if has_names(x0):
        raise TypeError("a method that is a function needs an array as x0, not a dict")
    start = np.atleast_1d(x0)
    if start.dtype.kind in "iu":
        start = start.astype(float)
    if jac is True:
        halves = _Halves(fun)
        fun, jac = halves.value, halves.gradient
    return method(
        fun,
        start,
        args=args if isinstance(args, tuple) else (args,),
        jac=jac if callable(jac) else None,
        **others,
        **{**({} if tol is None else {"tol": tol}), **(options or {})},
    )


def rejoined(fun: Any, jac: Any) -> tuple[Any, Any]:
    """Undo the cache in which SciPy wraps fun for jac=True: it compares and copies every x."""
    if type(fun).__name__ == "MemoizeJac" and getattr(jac, "__self__", None) is fun:
        return jac.__self__.fun, True
    return fun, jac


class _Halves:
    """Two functions from one that returns f and the gradient, with one call for each point."""

    def __init__(self, both: Callable[..., Any]) -> None:
        self._both = both
        self._last: tuple[Any, Any] | None = None

    def value(self, x: Any, *args: Any) -> Any:
        return self._at(x, args)[0]

    def gradient(self, x: Any, *args: Any) -> Any:
        return self._at(x, args)[1]

    def _at(self, x: Any, args: tuple[Any, ...]) -> Any:
        if self._last is None or not np.array_equal(x, self._last[0]):
            self._last = np.array(x), self._both(x, *args)
        return self._last[1]
