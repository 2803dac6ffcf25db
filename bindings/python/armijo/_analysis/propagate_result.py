"""What propagate returns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, scalar
from .._names import has_names, labelled
from .._native.library import library
from .._results.correlation import correlation_of
from .._results.table import MOST_ROWS, Summary, first_rows, show, tabulate


class Band(NamedTuple):
    """The ends of some intervals.

    Attributes
    ----------
    lower
        The lower ends.
    upper
        The upper ends.
    """

    lower: Any
    upper: Any


@dataclass(frozen=True, eq=False, repr=False)
class PropagateResult:
    """Functions of the parameters, with their errors. They print as a table.

    Attributes
    ----------
    value
        What the function returns at the fit.
    standard_errors
        Their errors, in the same form.
    covariance
        An m by m matrix, in the order of the flattened values. None for over 2,000 of them.
    degrees_of_freedom
        Those with which the fit's noise was estimated. Infinite if it was not.
    success
        Whether every value has an error.
    message
        Why any is NaN or unsure.
    nfev
        The number of calls.
    """

    value: Any
    standard_errors: Any
    covariance: Array | None
    degrees_of_freedom: float
    success: bool
    message: str
    nfev: int

    @property
    def correlation(self) -> Array | None:
        """The covariance over the products of the standard errors."""
        return correlation_of(self.covariance)

    def band(self, level: float = 0.95) -> Band:
        """Return each value less and plus so many errors as the level asks for.

        That is Student's t where the noise was estimated. Each holds by itself, not all at once.
        """
        level = scalar(level, "level")
        if not 0 < level < 1:
            raise ValueError(f"the level is {level:g}; it must lie between 0 and 1, such as 0.95")
        factor = library().brief.critical_value(level, self.degrees_of_freedom)
        return Band(self._shifted(-factor), self._shifted(factor))

    def _shifted(self, factor: float) -> Any:
        if has_names(self.value):
            return {name: v + factor * self.standard_errors[name] for name, v in self.value.items()}
        return self.value + factor * self.standard_errors

    def summary(self, *, max_rows: int | None = MOST_ROWS) -> Summary:
        """Return a table of each value and its error, which is also how this object prints."""
        values, names = labelled(self.value if has_names(self.value) else {"value": self.value})
        errors = labelled(self.standard_errors)[0]
        shown = first_rows(range(np.size(values)), max_rows)
        columns = {
            "name": [names.label(i) for i in shown],
            "value": [show(values[i], errors[i]) for i in shown],
            "error": [show(errors[i], errors[i]) for i in shown],
        }
        freedom = self.degrees_of_freedom
        title = f", {freedom:.0f} degrees of freedom" if freedom < math.inf else ""
        remarks = self.message.partition(": ")[2]
        return tabulate(f"propagated errors{title}", columns, len(values), [remarks])

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
