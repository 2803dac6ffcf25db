"""Reads a pandas object by its labels, where those name parameters."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._names import Names, index_of


def in_order(value: Any, names: Names | None, what: str, missing: float | None) -> Any:
    """Return the rows of a Series or DataFrame in the order of x, and anything else as it is.

    A parameter that is left out gets missing. If that is None, it is an error.
    """
    if names is None or (labels := index_of(value)) is None:
        return value
    if (places := names.places_of(labels, what)) is None:
        return value
    rows = np.full(names.size, -1)
    for row, place in enumerate(places):
        rows[place] = row
    absent = rows < 0
    if missing is None and absent.any():
        raise ValueError(f"{what} has no entry for {names.label(int(absent.argmax()))!r}")
    ordered = np.asarray(value)[rows]
    if absent.any():
        ordered = ordered.astype(np.result_type(ordered, float))
        ordered[absent] = missing
    return ordered
