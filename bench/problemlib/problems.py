"""The benchmark problems, for Python. They run in build/libproblems.so."""

from __future__ import annotations

import ctypes
import functools
import weakref
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]

BUILD = Path(__file__).resolve().parents[2] / "build"
LIBRARY_PATH = BUILD / "libproblems.so"
BUILD_COMMAND = "make build/libproblems.so"


class _CProblem(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("n", ctypes.c_size_t),
        ("start", ctypes.POINTER(ctypes.c_double)),
        ("lower", ctypes.POINTER(ctypes.c_double)),
        ("upper", ctypes.POINTER(ctypes.c_double)),
        ("l1", ctypes.c_double),
        ("held_out", ctypes.c_int),
        ("handle", ctypes.c_size_t),
    )


class _CReferee(ctypes.Structure):
    _fields_ = (
        ("loose", ctypes.c_double),
        ("tight", ctypes.c_double),
        ("finished", ctypes.c_int),
        ("n", ctypes.c_size_t),
        ("handle", ctypes.c_size_t),
    )


class _CList(ctypes.Structure):
    _fields_ = (
        ("error", ctypes.c_char_p),
        ("count", ctypes.c_size_t),
        ("items", ctypes.POINTER(_CProblem)),
    )


@functools.cache
def _library() -> ctypes.CDLL:
    if not LIBRARY_PATH.exists():
        raise FileNotFoundError(f"{LIBRARY_PATH} is missing; build it with: {BUILD_COMMAND}")
    library = ctypes.CDLL(str(LIBRARY_PATH))
    library.problems_sets.argtypes = ()
    library.problems_sets.restype = ctypes.c_char_p
    library.problems_load.argtypes = (ctypes.c_char_p,)
    library.problems_load.restype = ctypes.c_void_p
    library.problems_sized.argtypes = (ctypes.c_char_p, ctypes.c_int)
    library.problems_sized.restype = ctypes.c_void_p
    library.problems_fits.argtypes = (ctypes.c_char_p, ctypes.c_int, ctypes.c_uint64)
    library.problems_fits.restype = ctypes.c_void_p
    library.problems_eval.argtypes = (ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
    library.problems_eval.restype = ctypes.c_double
    library.problems_errordef.argtypes = (ctypes.c_void_p,)
    library.problems_errordef.restype = ctypes.c_double
    library.problems_overflows.argtypes = (ctypes.c_void_p,)
    library.problems_overflows.restype = ctypes.c_size_t
    library.problems_free.argtypes = (ctypes.c_void_p,)
    library.problems_free.restype = None
    library.problems_referee_begin.argtypes = (ctypes.c_void_p, ctypes.c_void_p)
    library.problems_referee_begin.restype = None
    library.problems_referee_eval.argtypes = (*library.problems_eval.argtypes, ctypes.c_int)
    library.problems_referee_eval.restype = ctypes.c_double
    library.problems_referee_end.argtypes = (ctypes.c_void_p,)
    library.problems_referee_end.restype = None
    return library


class Problem:
    """A function to minimize, from `load` or `sized`. It serves one thread at a time."""

    def __init__(self, item: _CProblem, owner: _CList) -> None:
        self.name: str = item.name.decode()
        self.n: int = item.n
        self.l1: float = item.l1  # the weight of a term sum |x|, which evaluations leave out
        self.held_out = bool(item.held_out)
        self._item = item
        self._owner = owner  # keeps the item's memory alive

    def __repr__(self) -> str:
        return f"<Problem {self.name}>"

    @property
    def start(self) -> Vector:
        """A fresh copy of the starting point."""
        return self._copy(self._item.start)

    @property
    def bounds(self) -> tuple[Vector, Vector] | None:
        """Fresh copies of the lower and upper bounds, if there are any."""
        if not self._item.lower:
            return None
        return self._copy(self._item.lower), self._copy(self._item.upper)

    @property
    def errordef(self) -> float:
        """For a fit, the rise that makes one standard error, before any factor on f. Else 0."""
        return float(_library().problems_errordef(ctypes.addressof(self._item)))

    @property
    def overflows(self) -> int:
        """How often `math.exp` would have raised so far, for a fit. Otherwise 0."""
        return int(_library().problems_overflows(ctypes.addressof(self._item)))

    def value(self, x: ArrayLike) -> float:
        """Return f(x)."""
        return self.evaluate(x, None)

    def gradient(self, x: ArrayLike) -> Vector:
        """Return the gradient at x."""
        return self.value_and_gradient(x)[1]

    def value_and_gradient(self, x: ArrayLike) -> tuple[float, Vector]:
        """Return both, as SciPy's `minimize` expects with `jac=True`."""
        gradient = np.empty(self.n)
        return self.evaluate(x, gradient), gradient

    def evaluate(self, x: ArrayLike, gradient: Vector | None) -> float:
        """Return f(x), and overwrite `gradient` unless it is None."""
        return self._call(_library().problems_eval, self._item, x, gradient)

    def _copy(self, values: ctypes._Pointer[ctypes.c_double]) -> Vector:
        return np.ctypeslib.as_array(values, (self.n,)).copy()

    def _call(
        self,
        function: Callable[..., float],
        subject: ctypes.Structure,
        x: ArrayLike,
        gradient: Vector | None,
        *more: int,
    ) -> float:
        point = np.ascontiguousarray(x, dtype=np.float64)
        if point.shape != (self.n,):
            raise ValueError(f"{self.name} needs x of shape ({self.n},), not {point.shape}")
        if gradient is None:
            return function(ctypes.addressof(subject), point.ctypes.data, None, *more)
        if gradient.shape != point.shape or gradient.dtype != float or not gradient.flags.carray:
            raise ValueError(f"{self.name} needs a writable, contiguous gradient like x")
        return function(ctypes.addressof(subject), point.ctypes.data, gradient.ctypes.data, *more)


class Referee:
    """Counts the evaluations of one run; bench/internal/referee gives the rules."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._state = _CReferee()
        _library().problems_referee_begin(ctypes.byref(self._state), ctypes.byref(problem._item))
        weakref.finalize(self, _library().problems_referee_end, ctypes.byref(self._state))

    @property
    def costs(self) -> tuple[float, float]:
        """What it cost to pass the loose and the tight test, or infinity."""
        return self._state.loose, self._state.tight

    @property
    def finished(self) -> bool:
        """Whether the solver may be stopped."""
        return bool(self._state.finished)

    def evaluate(self, x: ArrayLike, gradient: Vector | None, wants_value: bool) -> float:
        """Evaluate as the problem does. Without `wants_value`, only the gradient is paid for."""
        function = _library().problems_referee_eval
        return self._problem._call(function, self._state, x, gradient, wants_value)


def names() -> list[str]:
    """List the sets that `load` knows."""
    text: bytes = _library().problems_sets()
    return text.decode().split()


def load(name: str) -> list[Problem]:
    """Build a set of problems."""
    return _adopt(_library().problems_load(name.encode()))


def sized(name: str, size: int) -> Problem:
    """Build one problem at a chosen size.

    The size of a CUTEst problem is its number of variables, that of "denoising" and
    "minimal-surface" the side of the grid, and that of "lennard-jones" the number of atoms.
    """
    if ctypes.c_int(size).value != size:
        raise ValueError(f"size {size} does not fit a C int")
    return _adopt(_library().problems_sized(name.encode(), size))[0]


def fits(family: str, variants: int, seed: int) -> list[Problem]:
    """Build so many variants of each model in a family, such as "everyday" or "degenerate"."""
    if ctypes.c_int(variants).value != variants or ctypes.c_uint64(seed).value != seed:
        raise ValueError(f"variants {variants} must fit a C int, and seed {seed} a uint64_t")
    return _adopt(_library().problems_fits(family.encode(), variants, seed))


def _adopt(address: int) -> list[Problem]:
    """Wrap a C list, which is freed when the last of its problems is gone."""
    owner = _CList.from_address(address)
    weakref.finalize(owner, _library().problems_free, address)
    if owner.error:
        raise ValueError(owner.error.decode())
    return [Problem(item, owner) for item in owner.items[: owner.count]]
