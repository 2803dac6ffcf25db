"""The hess_inv of a result: its forms, and the estimate behind them, which outlives a fork."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .._arrays import FLOAT, Array, address_of, describe, real_array
from .._inputs.scipy_options import BFGS, LBFGSB, Dialect
from .._native import forks
from .._native.handle import Handle, from_bytes
from .scipy_operator import operator_of
from .secant_pairs import secant_pairs

# Up to here the matrix is far smaller than the solver, and takes microseconds to build.
LARGEST_COPIED = 16

# The array costs n products, which a call that does not ask for BFGS should not notice.
_LARGEST_ARRAY = 2000
_LARGEST_ARRAY_UNASKED = 100

# The matrix takes 800 MB at this size. Beyond it, only todense builds one.
_LARGEST_IMPLICIT_MATRIX = 10_000

# Those of an array that only read it.
_ARRAY_MEMBERS = {"astype", "copy", "flatten", "ravel", "reshape", "round", "size", "tolist"}
_ARRAY_MEMBERS |= {"max", "mean", "min", "sum", "trace"}


def hess_inv_for(dialect: Dialect, handle: Handle, size: int) -> InverseHessian:
    """Return a finished run's hess_inv, in the form that the caller expects."""
    if dialect.method == LBFGSB:
        return operator_of(InverseHessianOperator, handle, size)
    if dialect.method != BFGS:
        return InverseHessian(handle, size)
    if size > (_LARGEST_ARRAY if dialect.chosen else _LARGEST_ARRAY_UNASKED):
        return operator_of(InverseHessianMatrix, handle, size)
    return _matrix(handle, size).view(InverseHessianArray)


class InverseHessian:
    """A run's estimate of the inverse Hessian, as a symmetric operator on flat vectors.

    It knows only the last few steps: it is no basis for error bars. Unless n is
    small, it keeps the solver's vectors in memory for as long as it lives. Indexing it,
    scaling it or passing it to NumPy gives what the dense matrix of SciPy's BFGS would.
    """

    dtype = FLOAT
    ndim = 2

    def __init__(self, source: Handle | Estimate | None, size: int) -> None:
        self._estimate = source if isinstance(source, Estimate) else Estimate(source, size)
        self.shape = (size, size)

    def __repr__(self) -> str:
        return f"<{self.shape[0]}x{self.shape[1]} InverseHessian>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._estimate, self.shape[0])

    def __len__(self) -> int:
        return self.shape[0]

    def dot(self, vectors: ArrayLike) -> Array:
        """Return the product with a vector, or with each column of a matrix."""
        given = real_array(vectors, "the operand of hess_inv")
        if given.ndim not in (1, 2) or len(given) != self.shape[0]:
            raise ValueError(f"hess_inv has shape {self.shape}, and its operand {given.shape}")
        return self._estimate.times(given)

    __call__ = __matmul__ = matvec = rmatvec = matmat = rmatmat = dot

    def __rmatmul__(self, vectors: ArrayLike) -> Array:
        return self.dot(np.transpose(vectors)).T

    def transpose(self) -> InverseHessian:
        """Return the operator itself, which is symmetric."""
        return self

    adjoint = transpose
    T = H = property(transpose)

    def todense(self) -> Array:
        """Return the n by n matrix."""
        return self.dot(np.eye(self.shape[0]))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("hess_inv stores no matrix, so it cannot give one without a copy")
        size = self.shape[0]
        if size > _LARGEST_IMPLICIT_MATRIX:
            raise MemoryError(
                f"hess_inv is too large to use as a dense matrix: {size} by {size} takes "
                f"{FLOAT.itemsize * size**2 / 1e9:,.1f} GB, and the limit is "
                f"n = {_LARGEST_IMPLICIT_MATRIX}; use hess_inv @ v, or hess_inv[i] for a row, "
                "or hess_inv.todense() to build it anyway"
            )
        return np.asarray(self.todense(), dtype)

    def diagonal(self) -> Array:
        """Return the diagonal of the matrix."""
        return np.asarray(self).diagonal().copy()

    def __getitem__(self, key: Any) -> Any:
        row, *rest = key if isinstance(key, tuple) and key else (key,)
        if isinstance(row, bool) or not isinstance(row, (int, np.integer)):
            return np.asarray(self)[key]
        unit = np.zeros(self.shape[0])  # by symmetry a row is one product, at any size
        unit[row] = 1
        return self.dot(unit)[tuple(rest)]

    def __getattr__(self, name: str) -> Any:
        if name not in _ARRAY_MEMBERS:
            raise AttributeError(f"hess_inv has no attribute {name!r}; hess_inv.todense() may")
        return self.shape[0] ** 2 if name == "size" else getattr(np.asarray(self), name)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        if any(isinstance(output, InverseHessian) for output in keywords.get("out", ())):
            return NotImplemented
        if method == "__call__" and not keywords and ufunc in (np.matmul, np.multiply):
            left, right = inputs  # array @ operator and array * operator arrive here
            if left is self:
                return self @ right if ufunc is np.matmul else self * right
            return self.__rmatmul__(left) if ufunc is np.matmul else self.__rmul__(left)
        dense = (np.asarray(x) if isinstance(x, InverseHessian) else x for x in inputs)
        return getattr(ufunc, method)(*dense, **keywords)

    def __mul__(self, factor: ArrayLike) -> Array:
        return np.asarray(self, FLOAT) * self._entry_by_entry(factor)

    def __rmul__(self, factor: ArrayLike) -> Array:
        return self * factor

    def __truediv__(self, divisor: ArrayLike) -> Array:
        return np.asarray(self, FLOAT) / self._entry_by_entry(divisor)

    def __add__(self, other: ArrayLike) -> Any:
        return np.asarray(self) + other

    __radd__ = __add__

    def __sub__(self, other: ArrayLike) -> Any:
        return np.asarray(self) - other

    def __rsub__(self, other: ArrayLike) -> Any:
        return -self + other

    def __pow__(self, exponent: ArrayLike) -> Any:
        return np.asarray(self) ** self._entry_by_entry(exponent)

    def __neg__(self) -> Any:
        return -np.asarray(self)

    def __abs__(self) -> Any:
        return np.abs(self)

    def _entry_by_entry(self, operand: ArrayLike) -> Array | float:
        # In SciPy, * with an array is entry by entry after BFGS, but a product after L-BFGS-B.
        array = real_array(operand, "the operand of hess_inv")
        if array.size != 1:
            raise TypeError(
                f"hess_inv can be scaled only by one number, not by {describe(array)}; "
                "use hess_inv @ v for the product, or hess_inv.todense() to work entry by entry"
            )
        return float(array.item())


class _ForScipy(InverseHessian):
    """An operator with the fields of SciPy's LbfgsInvHessProduct, which are made when asked for."""

    @functools.cached_property
    def _pairs(self) -> tuple[Array, Array]:
        return secant_pairs(self._estimate.times, len(self))

    @property
    def sk(self) -> Array:
        """The products with the rows of yk."""
        return self._pairs[0]

    @property
    def yk(self) -> Array:
        """Changes in the gradient, as rows."""
        return self._pairs[1]

    @property
    def n_corrs(self) -> int:
        """The number of those rows."""
        return len(self.sk)

    @property
    def rho(self) -> Array:
        """One over the product of each pair."""
        return np.asarray(1 / np.sum(self.sk * self.yk, axis=1))

    # What SciPy's sums and products of operators call.
    _matvec = _rmatvec = _matmat = _rmatmat = InverseHessian.dot
    _adjoint = _transpose = InverseHessian.transpose


class InverseHessianOperator(_ForScipy):
    """After L-BFGS-B: * with an array is the product, and a multiple is an operator again."""

    def __mul__(self, factor: ArrayLike) -> Any:
        return self._scaled(factor) if self._is_scaled_by(factor) else self.dot(factor)

    def __rmul__(self, factor: ArrayLike) -> Any:
        return self._scaled(factor) if self._is_scaled_by(factor) else self.__rmatmul__(factor)

    def __truediv__(self, divisor: ArrayLike) -> Any:
        return self._scaled(np.reciprocal(self._entry_by_entry(divisor)))

    def __neg__(self) -> Any:
        return self._scaled(-1)

    def __pow__(self, exponent: Any) -> Any:
        return np.linalg.matrix_power(np.asarray(self), exponent)

    def _is_scaled_by(self, factor: ArrayLike) -> bool:
        return np.ndim(factor) == 0 or np.size(factor) == 1 < len(self)

    def _scaled(self, factor: ArrayLike) -> InverseHessian:
        multiple = _Multiple(self._estimate, float(self._entry_by_entry(factor)))
        return operator_of(InverseHessianOperator, multiple, len(self))


class InverseHessianMatrix(_ForScipy):
    """After BFGS, for large n: it builds the array only for what needs one."""

    def _entry_by_entry(self, operand: ArrayLike) -> Array:
        return real_array(operand, "the operand of hess_inv")


class InverseHessianArray(np.ndarray[Any, Any], InverseHessian):  # type: ignore[misc, override]
    """After BFGS: an array with the operator's methods. What is computed from it is plain."""

    def __init__(self, *_: Any) -> None:
        """NumPy has made it already, and it needs no solver."""

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array) if array.ndim else array[()]

    def __getitem__(self, key: Any) -> Any:
        return self.view(np.ndarray)[key]

    def dot(self, vectors: Any, out: Any = None) -> Any:
        """Return the product with a vector, or with each column of a matrix."""
        return np.dot(self.view(np.ndarray), real_array(vectors, "the operand of hess_inv"), out)

    __call__ = matvec = rmatvec = matmat = rmatmat = dot

    def diagonal(self, *arguments: Any, **keywords: Any) -> Any:
        """Return the diagonal of the matrix."""
        return self.view(np.ndarray).diagonal(*arguments, **keywords).copy()

    def todense(self) -> Array:
        """Return a plain copy."""
        return np.array(self)


class Estimate:
    """Holds a matrix, a solver, or a solver's bytes, from which it makes one when needed.

    Threads may share it.
    """

    _state: Handle | Array | bytearray | None

    def __init__(self, state: Handle | Array | bytearray | None, size: int) -> None:
        if isinstance(state, Handle) and size <= LARGEST_COPIED:
            state = _matrix(state, size)
        self._size = size
        self._hold(state)

    def __reduce__(self) -> tuple[Any, ...]:
        with forks.lock:
            state = self._state
            return Estimate, (state.to_bytes() if isinstance(state, Handle) else state, self._size)

    def times(self, vectors: NDArray[Any]) -> Array:
        """Return the product with a vector, or with each column of a matrix."""
        if isinstance(state := self._state, np.ndarray):  # which it stays
            return np.asarray(state @ vectors, FLOAT)
        with forks.lock:
            if isinstance(self._state, bytearray):
                self._hold(from_bytes(self._state))
            if not isinstance(self._state, Handle):
                raise RuntimeError("this hess_inv was lost: it was pickled in a forked child")
            return _product(self._state, vectors)

    def detach(self) -> None:
        """Let go of the solver, which is about to go on or to be left behind by a fork."""
        with forks.lock:
            if isinstance(self._state, Handle):
                self._state = self._state.to_bytes()

    def _hold(self, state: Handle | Array | bytearray | None) -> None:
        self._state = state
        if isinstance(state, Handle):
            forks.detach_before_a_fork(self)


class _Multiple(Estimate):
    """Another estimate, times a number."""

    def __init__(self, estimate: Estimate, factor: float) -> None:
        self._estimate, self._factor = estimate, factor

    def __reduce__(self) -> tuple[Any, ...]:
        return _Multiple, (self._estimate, self._factor)

    def times(self, vectors: NDArray[Any]) -> Array:
        """Return the product with a vector, or with each column of a matrix."""
        return self._factor * self._estimate.times(vectors)


def _product(handle: Handle, vectors: NDArray[Any]) -> Array:
    """Apply a solver's inverse Hessian to a vector, or to each column of a matrix."""
    return _apply_to_rows(handle, np.array(vectors.T, FLOAT, order="C")).T


def _matrix(handle: Handle, size: int) -> Array:
    """Return a solver's inverse Hessian."""
    identity = np.zeros((size, size))
    identity.ravel()[:: size + 1] = 1
    return _apply_to_rows(handle, identity)


def _apply_to_rows(handle: Handle, rows: Array) -> Array:
    apply, first = handle.brief.apply_inverse_hessian, address_of(rows)
    for address in range(first, first + rows.nbytes, rows.shape[-1] * FLOAT.itemsize):
        handle.check(apply(handle.pointer, address, address))
    return rows
