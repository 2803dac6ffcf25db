"""Data with a part for each curve. They stay as they are stored, and are read by a few curves."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import FLOAT, Shape, real_array
from .._fitting.curve_data import floats, read_xdata
from .fit_starts import broadcasts
from .rounds import Problems


def stored(value: Any, name: str) -> NDArray[Any]:
    """Return real numbers of any type, with any mask, and without a copy if there can be none."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub":
        return value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
    with contextlib.suppress(TypeError):
        return real_array(value, name)
    if isinstance(value, (list, tuple)) and len(set(map(np.shape, value))) > 1:
        raise ValueError(
            f"{name} has parts of unequal shapes; broadcast them to one, or pad shorter curves "
            "with NaN and give nan_policy='omit'"
        )
    return floats(value, name)


class Rows:
    """An array that broadcasts to the curves' leading axes, and some more."""

    def __init__(self, array: NDArray[Any], leading: Shape, row: Shape) -> None:
        mask = np.ma.getmask(array)
        self._mask = None if mask is np.ma.nomask else Rows(np.asarray(mask), leading, row)
        self._array = np.asarray(array)
        if array.shape != (*leading, *row):
            self._array = np.broadcast_to(self._array, (*leading, *row))
        self._leading = leading
        if len(leading) < 2 or self._array.flags.c_contiguous:  # any other would be copied
            self._array, self._leading = self._array.reshape(math.prod(leading), *row), ()
        flags = self._array.flags
        self._takes = not self._leading and flags.c_contiguous and flags.aligned

    def __call__(self, problems: Problems) -> NDArray[Any]:
        """Return a copy of some rows, with NaN for what is masked."""
        if self._takes:
            rows = self._array.take(problems, axis=0)
        elif self._leading:
            rows = self._array[np.unravel_index(problems, self._leading)]
        else:
            rows = self._array[problems]
        return rows if self._mask is None else np.where(self._mask(problems), math.nan, rows)


class Abscissa:
    """xdata, as the model gets it."""

    def __init__(self, xdata: Any, shape: Shape, fits_one_curve: Callable[[Any], bool]) -> None:
        """shape is that of ydata. fits_one_curve says if the model gives its points for some x."""
        self._own: Rows | None = None
        self._coordinates = False
        self.shared: Any = None
        self.table_gaps: NDArray[np.bool_] | None = None
        """The points at which a DataFrame lacks a value."""
        self.point_axes = 1
        """Those along which the points lie. A grid has more than one."""
        if hasattr(xdata, "to_records") and xdata.shape != shape:  # a Series takes no column
            self.shared = xdata.to_records(index=False)
            self.table_gaps = xdata.isna().to_numpy().any(axis=1)
        elif isinstance(xdata, (np.ndarray, list, tuple)) or hasattr(xdata, "to_numpy"):
            self._read_array(stored(xdata, "xdata"), shape, fits_one_curve)
        else:
            self.shared = xdata

    def _read_array(
        self, x: NDArray[Any], shape: Shape, fits_one_curve: Callable[[Any], bool]
    ) -> None:
        leading, points = shape[:-1], shape[-1]
        self._coordinates = x.ndim == len(shape) + 1
        if leading and x.ndim >= len(shape) and broadcasts(x.shape[self._coordinates :], shape):
            own = np.moveaxis(x, 0, -2) if self._coordinates else x
            self._own = Rows(own, leading, (len(x), points) if self._coordinates else (points,))
            # Two rows of coordinates for two curves have this shape too. Only the model can tell.
            if 0 in shape or fits_one_curve(self.of_one(0)) or not fits_one_curve(read_xdata(x)):
                return
        self._own, self.shared = None, read_xdata(x)
        grids = (axes for axes in range(1, x.ndim + 1) if math.prod(x.shape[-axes:]) == points)
        self.point_axes = next(grids, 1)

    def of_one(self, problem: int) -> Any:
        """Return it as curve_fit would give it."""
        if self._own is None:
            return self.shared
        return np.asarray(self._own(np.array([problem]))[0], FLOAT)

    def of_rows(self, problems: Problems, repeated: bool) -> Any:
        """Return it for some curves, whose axis comes just before those of the points."""
        if self._own is not None:
            rows = self._own(problems)
            return np.ascontiguousarray(rows.swapaxes(0, 1) if self._coordinates else rows, FLOAT)
        if not repeated:
            return self.shared
        axis = -1 - self.point_axes
        return np.expand_dims(self.shared, axis).repeat(len(problems), axis)

    def can_repeat(self) -> bool:
        """Say whether it is an array that all curves share."""
        return type(self.shared) is np.ndarray and self.shared.ndim > 0

    def own_rows(self, problems: Problems) -> NDArray[Any] | None:
        """Return curves by coordinates by points, or None if all curves share it."""
        if self._own is None:
            return None
        rows = self._own(problems)
        return rows if self._coordinates else rows[:, None]
