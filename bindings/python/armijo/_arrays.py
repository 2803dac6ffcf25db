"""Converts what the user gives to float64, or says why it cannot be."""

from __future__ import annotations

import ctypes
import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Shape = tuple[int, ...]

FLOAT = np.dtype(np.float64)

_OBJECTIVE = "the value of the objective"


def describe(value: object) -> str:
    """Name a value briefly, for an error."""
    if hasattr(value, "shape") and value.shape != ():
        return f"an array of shape {tuple(value.shape)}"
    return "None" if value is None else f"{reprlib.repr(value)} ({type(value).__name__})"


def real_array(value: Any, name: str, may_be_complex: bool = False) -> NDArray[Any]:
    """Return an array of real numbers of any type, without a copy where there can be none.

    A masked entry becomes NaN: the number under a mask, often 0, means nothing.
    may_be_complex lets in a complex type whose imaginary parts are all 0.
    """
    if type(value) is np.ndarray and value.dtype is FLOAT:
        return value
    if hasattr(value, "detach") and hasattr(value, "cpu"):  # PyTorch
        value = value.detach().cpu()
        if str(value.dtype) == "torch.bfloat16":  # which NumPy lacks
            value = value.float()
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":  # astype would take None for NaN
            array = np.array([float(entry) for entry in array.flat]).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers, but is {describe(value)}") from error
    if (kind := array.dtype.kind) == "c":
        if not may_be_complex or array.imag.any():
            raise TypeError(
                f"{name} is complex, and must be real; pass real and imaginary parts as separate "
                "variables: x = z.view(float) for a complex128 array z, and z = x.view(complex)"
            )
        array = array.real
    elif kind not in "fi" and not np.can_cast(array.dtype, FLOAT):
        raise TypeError(f"{name} must hold real numbers, but is {describe(value)}")
    return array if array is value else _masked_as_nan(value, array)


def _masked_as_nan(value: Any, array: NDArray[Any]) -> NDArray[Any]:
    if isinstance(value, np.ndarray):
        mask = np.ma.getmask(value)
        return np.where(mask, np.nan, array) if mask.any() else array
    # NumPy itself reads a masked number in a list as NaN, but drops the mask of a row.
    if array.ndim > 1 and array.size and isinstance(value, (list, tuple)):
        rows = list(array)
        read = [_masked_as_nan(given, row) for given, row in zip(value, rows)]
        if any(new is not old for new, old in zip(read, rows)):
            return np.array(read)
    return array


def address_of(array: Array) -> int:
    """Return where a contiguous array begins. For a small problem, `ctypes.data` is slow."""
    if array.flags.writeable and array.size:
        buffer: Any = array  # before Python 3.12 its type does not say that it is one
        return ctypes.addressof(ctypes.c_char.from_buffer(buffer))
    return int(array.ctypes.data)


def any_of(flags: NDArray[np.bool_]) -> bool:
    """Return `flags.any()`, in a tenth of its time if they are few."""
    return 1 in flags.tobytes()


def all_of(flags: NDArray[np.bool_]) -> bool:
    """Return `flags.all()`, likewise."""
    return 0 not in flags.tobytes()


def point(value: Any, name: str) -> Array:
    """Return a point as the library reads it. A scalar becomes one variable."""
    array = np.ascontiguousarray(real_array(value, name), FLOAT)
    return array if array.flags.aligned else array.copy()


def scalar(value: Any, name: str = _OBJECTIVE) -> float:
    """Return one real number."""
    if isinstance(value, tuple) and len(value) == 2:
        raise ValueError(
            f"{name} must be one number, but is {describe(value)}; "
            "for a function that returns f and the gradient, pass jac=True"
        )
    array = real_array(value, name, may_be_complex=True)
    if array.size != 1:
        hint = "; for residuals, call least_squares" if name == _OBJECTIVE and array.size else ""
        raise ValueError(f"{name} must be one number, but is {describe(array)}{hint}")
    return float(array.item())


def like_x(value: Any, shape: Shape, name: str) -> NDArray[Any]:
    """Return one number for each variable, in the shape of x."""
    array = real_array(value, name, may_be_complex=True)
    if array.shape == shape:
        return array
    given, wanted = ([length for length in axes if length != 1] for axes in (array.shape, shape))
    # Two matrices of unlike shape are most likely transposed, and reshaping would hide that.
    if array.size != math.prod(shape) or (given != wanted and min(len(given), len(wanted)) > 1):
        raise ValueError(
            f"{name} has shape {array.shape} ({array.size} entries), "
            f"but x has shape {shape} ({math.prod(shape)} entries)"
        )
    return array.reshape(shape)


def for_each_variable(value: Any, shape: Shape, name: str) -> Array:
    """Like like_x, but contiguous, and one number stands for all."""
    array = real_array(value, name)
    if array.size == 1:
        return np.full(shape, array.item(), FLOAT)
    return point(array if array.shape == shape else like_x(array, shape, name), name)
