"""Makes hess_inv an instance of SciPy's LbfgsInvHessProduct, by which packages recognise it."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .._arrays import FLOAT

if TYPE_CHECKING:
    from .inverse_hessian import InverseHessian

# Each of Python's operators, and the method of SciPy's that applies it to two LinearOperators.
_COMBINATIONS = {"add": "__add__", "sub": "__sub__", "mul": "dot", "matmul": "dot"}


def operator_of(form: Any, source: Any, size: int) -> InverseHessian:
    """Return form(source, size), of SciPy's class too if the program has imported that."""
    theirs = getattr(sys.modules.get("scipy.optimize"), "LbfgsInvHessProduct", None)
    kind = _joined(form, theirs) if isinstance(theirs, type) else form
    operator: InverseHessian = kind(source, size)
    return operator


@functools.cache
def _joined(form: Any, theirs: Any) -> type:
    def initialize(self: Any, source: Any, size: int) -> None:
        super(theirs, self).__init__(dtype=FLOAT, shape=(size, size))  # that of LinearOperator
        form.__init__(self, source, size)

    members: dict[str, Any] = {
        "__module__": form.__module__,
        "__init__": initialize,
        "__reduce__": lambda self: (operator_of, (form, self._estimate, len(self))),
    }
    for name, method in _COMBINATIONS.items():
        forward, reflected = f"__{name}__", f"__r{name}__"
        members[forward] = _by_operand(getattr(form, forward), getattr(theirs, method))
        members[reflected] = _by_operand(getattr(form, reflected), lambda *_: NotImplemented)
    return type(form.__name__, (form, theirs), members)


def _by_operand(ours: Callable[..., Any], theirs: Callable[..., Any]) -> Callable[..., Any]:
    """Leave it to SciPy to combine hess_inv with one of its own operators."""

    def combine(self: Any, other: Any) -> Any:
        is_theirs = hasattr(other, "_matvec") and not hasattr(other, "_estimate")
        return (theirs if is_theirs else ours)(self, other)

    return combine
