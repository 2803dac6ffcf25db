"""Lets an exception carry what was found before it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable


def attach(error: BaseException, result: Callable[[], object], what_is: str) -> None:
    """Set the attribute armijo_result, and say so in a note. This must not replace the error."""
    with contextlib.suppress(MemoryError, RuntimeError):
        vars(error)["armijo_result"] = result()
        note = f"armijo: {what_is} in this exception's attribute armijo_result"
        if note not in (notes := getattr(error, "__notes__", [])):
            vars(error)["__notes__"] = [*notes, note]
