"""What intervals returns."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._arrays import Array
from .._names import Names, has_names, labelled
from .._results.fit import fit_of
from .._results.table import MOST_ROWS, Summary, first_rows, show, tabulate
from .profile_plot import axes_for, draw_profile

_REMARKS = {"bound": "on its bound", "unlimited": "not limited by the data"}


class Profile(NamedTuple):
    """The points at which a parameter's profile was measured.

    Attributes
    ----------
    values
        Values of the parameter, in ascending order.
    rises
        How far the profile lies above the minimum at each.
    """

    values: Array
    rises: Array


@dataclass(frozen=True, eq=False, repr=False)
class IntervalsResult:
    """Profile-likelihood intervals. They print as a table.

    The fields from `lower` to `standard_errors` have the form of x, or under `of` that of its
    value: a number, an array or a dict.

    Attributes
    ----------
    lower
        The lower ends.
    upper
        The upper ends.
    lower_kind
        How each lower end was found: `"crossing"`, `"bound"`, `"unlimited"`, `"failed"` or
        `"not_asked"`. An unlimited end is infinite. The last two kinds are NaN.
    upper_kind
        The same for the upper ends.
    lower_cause
        Why a lower end failed, and otherwise `""`.
    upper_cause
        The same for the upper ends.
    standard_errors
        Those of the parabola at the given minimum.
    x
        The minimum.
    fun
        f at x.
    found_lower_minimum
        Whether x is a lower minimum than the given one. Every end has then failed.
        Pass this result to `intervals` to start again from there.
    profiles
        The measured points, for each chosen name. Those of an array are under `"x[0]"` and so on,
        or under `of`, `"value"` or `"value[0]"`.
    level
        The confidence level.
    errordef
        The rise in f that is one standard error.
    rise
        The rise in f at the ends.
    success
        Whether every end was found.
    status
        The number of the ending, as in `OptimizeResult`.
    status_name
        The name of the ending.
    message
        How the search ended.
    nfev
        The number of values of f.
    njev
        The number of gradients.
    degrees_of_freedom
        Those of Student's t, if `errordef` was estimated from residuals. Otherwise infinite.
    """

    lower: Any
    upper: Any
    lower_kind: Any
    upper_kind: Any
    lower_cause: Any
    upper_cause: Any
    standard_errors: Any
    x: Any
    fun: float
    found_lower_minimum: bool
    profiles: dict[str, Profile]
    level: float
    errordef: float
    rise: float
    success: bool
    status: int
    status_name: str
    message: str
    nfev: int
    njev: int
    degrees_of_freedom: float = math.inf

    @property
    def value(self) -> Any:
        """What the intervals lie around: x, or the value of the function `of` at the minimum."""
        return vars(self).get("_value", self.x)

    def _labelled(self) -> tuple[Any, Names]:
        if "_value" not in vars(self):
            return labelled(self.x, fit_of(self).labels)
        return labelled(self.value if has_names(self.value) else {"value": self.value})

    def summary(self, *, max_rows: int | None = MOST_ROWS) -> Summary:
        """Return a table of the chosen parameters, which is also how this object prints."""
        x, names = self._labelled()
        lower, upper = labelled(self.lower)[0], labelled(self.upper)[0]
        sides = {
            "lower": (labelled(self.lower_kind)[0], labelled(self.lower_cause)[0]),
            "upper": (labelled(self.upper_kind)[0], labelled(self.upper_cause)[0]),
        }
        chosen = [i for i, kind in enumerate(sides["lower"][0]) if kind != "not_asked"]
        columns: dict[str, list[str]] = {
            name: [] for name in ("name", "value", "lower", "upper", "remarks")
        }
        notes = [self.message]
        for i in first_rows(chosen, max_rows):
            # A bound may lie within a rounding of x, and says nothing of its precision.
            ends = zip((lower[i], upper[i]), sides.values())
            reach = [abs(end - x[i]) for end, (kinds, _) in ends if kinds[i] == "crossing"]
            precision = min((r for r in reach if 0 < r < math.inf), default=math.nan)
            columns["name"].append(label := names.label(i))
            for name, values in ("value", x), ("lower", lower), ("upper", upper):
                columns[name].append(show(values[i], precision))
            remarks = []
            for side, (kinds, causes) in sides.items():
                if kinds[i] != "crossing":
                    remarks.append(f"{side} end {_REMARKS.get(kinds[i], kinds[i])}")
                if causes[i] not in self.message:
                    notes.append(f"{label}, {side} end: {causes[i]}")
            columns["remarks"].append("; ".join(remarks))
        status = "" if self.success else f"INCOMPLETE ({self.status_name}): "
        title = (
            f"{status}{100 * self.level:.10g}% intervals with errordef = {self.errordef:g}, "
            f"after {self.nfev} evaluations"
        )
        return tabulate(title, columns, len(chosen), notes)

    def plot(
        self, parameters: int | str | Iterable[int | str] | None = None, *, axes: Any = None
    ) -> list[Any]:
        """Draw each profile with its parabola and the level, and return the matplotlib axes.

        Dots mark the measured points. The curve between them is interpolated.
        `parameters` chooses among those that have a profile. `axes` gives one for each;
        by default they are those of a new figure.
        """
        x, names = self._labelled()
        asked = list(self.profiles) if parameters is None else parameters
        labels = {i: names.label(i) for i in names.choose(asked)}
        for i, label in labels.items():
            if names.key(i) not in self.profiles:
                raise ValueError(f"{label} has no profile: it was not among the parameters")
        errors, lower, upper = (
            labelled(field)[0] for field in (self.standard_errors, self.lower, self.upper)
        )
        panels = axes_for(len(labels), axes)
        for ax, (i, label) in zip(panels, labels.items()):
            profile = self.profiles[names.key(i)]
            draw_profile(ax, self, profile, label, x[i], errors[i], (lower[i], upper[i]))
        panels[0].legend(loc="upper center", fontsize="small")
        return panels

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
