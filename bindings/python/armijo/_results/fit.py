"""What a result remembers of its problem, for its summary and for intervals around it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Shape, for_each_variable
from .._fitting.own_loss import OwnLoss
from .._native.template import Mention
from .layout import Layout

_KEPT_WHOLE = ("loss", "f_scale", "ctol")
_KEPT = frozenset(("lower", "upper", "l1", "typical_x", "diff_step", "diff_rel_step", *_KEPT_WHOLE))
# Beyond this size, copies of the bounds would be felt, and nobody asks for intervals.
_LARGEST_KEPT = 10_000
_USUAL_ERRORDEF = 0.5


class Given:
    """The user's functions that define a fit. They need not pickle, so a pickle leaves them out."""

    constraints: tuple[Any, ...] = ()
    own_loss: tuple[Callable[..., Any], float] | None = None
    lost_its_loss = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Given, (), {"lost_its_loss": self.lost_its_loss or self.own_loss is not None}

    def __deepcopy__(self, _memo: Any) -> Given:
        return self

    def loss(self, count: int) -> OwnLoss | None:
        """Return that of so many residuals, if it is a function."""
        return None if self.own_loss is None else OwnLoss(*self.own_loss, count)


class Fit(NamedTuple):
    """It is no field of the result, so it is not printed, and SciPy's clients do not meet it."""

    options: dict[str, Any] | None = None
    """The options with a number for each variable, as vectors. None if they are not known."""
    errordef: float = _USUAL_ERRORDEF
    message: str | None = None
    """From release 0.3.0 alone: the message with indices, if the result's has names."""
    errordef_given: bool = False
    """Whether errordef was chosen. Releases up to 0.3.0 did not record that."""
    labels: list[str] | None = None
    """Those of a pandas Series that was the start."""
    mentions: tuple[Mention, ...] | None = None
    """What the message says of variables. Releases up to 0.3.0 kept only its text."""
    layout: Layout | None = None
    """That of its constraints."""
    axes: Array | None = None
    """Those of its covariance, as the library has them."""
    residuals: int = 0
    """Their number, for least squares."""
    given: Given = Given()
    robust: bool = False
    """Whether its covariance is that of sandwich."""

    def chosen_errordef(self) -> float | None:
        """Return errordef, unless it was only the default."""
        return self.errordef if self.errordef_given or self.errordef != _USUAL_ERRORDEF else None


def fit_of(result: object) -> Fit:
    """Return what is known. Results of SciPy and of earlier releases remember nothing."""
    fit: Fit = getattr(result, "__dict__", {}).get("_fit") or Fit()
    return fit


def result_of(fit: Any) -> Any:
    """Return the result behind what curve_fit returns, and anything else as it is."""
    return getattr(fit, "result", fit) if isinstance(fit, tuple) else fit


def loss_of(result: Any) -> OwnLoss | None:
    """Return the loss of least squares if it is a function. One that is not known is an error."""
    fit = fit_of(result)
    if fit.given.own_loss is not None:
        return fit.given.loss(fit.residuals)
    plain = isinstance(result, dict) and "loss" not in (fit.options or {})
    if fit.given.lost_its_loss or (
        plain and not math.isclose(2 * result["cost"], np.sum(result["fun"] ** 2), rel_tol=1e-6)
    ):
        raise ValueError(
            "the fit had a robust loss that this result does not hold, since it is SciPy's, "
            "or was pickled or resumed; repeat the fit from its x"
        )
    return None


def worth_keeping(
    options: Mapping[str, Any], shape: Shape, resuming: bool
) -> dict[str, Any] | None:
    """Copy those of some valid options that a Fit holds, or return None if it cannot know them."""
    if not resuming and _KEPT.isdisjoint(options):
        return {}
    given = [name for name in _KEPT.intersection(options) if options[name] is not None]
    if given and math.prod(shape) > _LARGEST_KEPT:
        return None
    if resuming and not {"lower", "upper"} <= set(given):
        return None  # the checkpoint may bring bounds of its own
    return {
        name: options[name] if name in _KEPT_WHOLE else _copy(options[name], shape)
        for name in given
    }


def _copy(value: Any, shape: Shape) -> Any:
    if isinstance(value, (str, bytes)):  # a word such as "auto", or a number as text
        return value
    return for_each_variable(value, shape, "an option").flatten()
