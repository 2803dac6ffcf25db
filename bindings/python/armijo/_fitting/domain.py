"""Tells a trial point outside a model's domain from a fault of the model.

Where NumPy returns NaN or infinity, the module math and many packages raise an exception.
"""

from __future__ import annotations

import re
from typing import Any

# The words of math, before Python 3.14 and since, and of whatever refuses NaN.
_NUMERICAL = re.compile(r"math domain error|^expected an? .*(input|number)|\bNaNs?\b")
_NOWHERE_FINITE = ("non_finite_start", "non_finite_trials")
_FAILURES = ("no_progress", "gradient_mismatch", *_NOWHERE_FINITE)


class ComplexValuesError(TypeError):
    """At a trial point it means the root of a negative number, or the like."""


def is_numerical(error: BaseException) -> bool:
    """Say whether an exception stands for a value that is not finite."""
    if isinstance(error, (ArithmeticError, ComplexValuesError)):
        return True
    return isinstance(error, ValueError) and bool(_NUMERICAL.search(str(error)))


class Domain:
    """Lets some exceptions count as NaN, at points that the solver chose. None goes unmentioned."""

    def __init__(self, wide: bool) -> None:
        self.wide = wide
        self.first: Exception | None = None
        self.count = 0

    def excuse(self, error: Exception) -> None:
        """Note an exception, or raise it. Wild parameters can lead to any ValueError."""
        if not (is_numerical(error) or (self.wide and isinstance(error, ValueError))):
            raise error
        self.count += 1
        if self.first is None:
            self.first = error

    def account_for(self, result: dict[str, Any]) -> None:
        """Mention the exceptions in the message, or raise the first if it may be to blame."""
        if self.first is None:
            return
        if result["status_name"] in (_NOWHERE_FINITE if self.wide else _FAILURES):
            raise self.first
        points = "1 trial point" if self.count == 1 else f"{self.count} trial points"
        result["message"] += (
            f"; an exception was taken for NaN at {points}, "
            f"first {type(self.first).__name__}: {self.first}"
        )
