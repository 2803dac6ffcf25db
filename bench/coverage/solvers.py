"""Asks armijo, lmfit and the closed form for the intervals and the band of one data set."""

from __future__ import annotations

import contextlib
from typing import Any

import lmfit
import numpy as np
from scipy import stats

import armijo
from bench.coverage.answers import LEVEL, Answer
from bench.coverage.models import Data, Model

_UPPER_TAIL = (1 + LEVEL) / 2


def _student(model: Model, data: Data) -> float:
    return float(stats.t.ppf(_UPPER_TAIL, len(data.x) - len(model.truth)))


def _quantile(model: Model, data: Data) -> float:
    """Return the half width of an interval, in standard errors."""
    return float(stats.norm.ppf(_UPPER_TAIL)) if model.known_noise else _student(model, data)


def run_exact(model: Model, data: Data) -> Answer:
    """Use the closed form of a linear model, whose coverage is off 95% only by chance."""
    units = np.eye(len(model.truth))
    design, band = (
        np.column_stack([model.curve(x, *unit) for unit in units]) for x in (data.x, model.band_x)
    )
    sigma = np.ones_like(data.x) if data.sigma is None else data.sigma
    inverse = np.linalg.pinv(design / sigma[:, None])
    best = inverse @ (data.y / sigma)
    reach = _quantile(model, data)
    if data.sigma is None:
        reach *= np.sqrt(np.sum((data.y - design @ best) ** 2) / (len(data.x) - len(best)))
    derived = np.array([[model.derived(unit) for unit in units]])
    answer = Answer(model)
    weights = {"parameters": units, "band": band, "profiled": derived, "propagated": derived}
    for part, rows in weights.items():
        half = reach * np.linalg.norm(rows @ inverse, axis=1)
        answer.record(part, rows @ best - half, rows @ best + half)
    return answer


def run_armijo(model: Model, data: Data) -> Answer:
    """Use the defaults. What is refused stays NaN."""
    answer = Answer(model)
    try:
        fit = armijo.curve_fit(
            answer.counted(model.curve), data.x, data.y, model.start, data.sigma, model.known_noise
        )
    except RuntimeError:
        return answer
    searches: dict[str, Any] = {
        "parameters": lambda: fit.intervals(LEVEL),
        "band": lambda: fit.band(model.band_x, LEVEL),
        "profiled": lambda: fit.intervals(LEVEL, of=model.derived),
        "propagated": lambda: armijo.propagate(model.derived, fit).band(LEVEL),
    }
    for part, search in searches.items():
        answer.stage = part
        with contextlib.suppress(ValueError):
            found = search()
            answer.record(part, found.lower, found.upper)
    return answer


def _chi_squared_probability(best: Any, held: Any) -> float:
    return float(stats.chi2.cdf(held.chisqr - best.chisqr, 1))


def run_lmfit(model: Model, data: Data) -> Answer:
    """Use `conf_interval` and `eval_uncertainty`. Both read a sigma below 1 as a probability."""
    answer = Answer(model)
    curve = lmfit.Model(answer.counted(model.curve))
    names = curve.param_names
    start = curve.make_params(**dict(zip(names, model.start, strict=True)))
    weights = None if data.sigma is None else 1 / data.sigma
    try:
        fit = curve.fit(data.y, start, x=data.x, weights=weights, scale_covar=weights is None)
    except ValueError:  # the curve gave NaN
        return answer
    if not (fit.success and fit.errorbars):
        return answer

    answer.stage = "band"
    quantile = _quantile(model, data)
    middle = fit.eval(x=model.band_x)
    # It takes Student's t even where the noise is known.
    half = fit.eval_uncertainty(x=model.band_x, sigma=LEVEL) * quantile / _student(model, data)
    answer.record("band", middle - half, middle + half)

    derived = model.derived([fit.uvars[name] for name in names])
    half = quantile * derived.std_dev
    answer.record("propagated", derived.nominal_value - half, derived.nominal_value + half)

    answer.stage = "parameters"
    # Its default is the F test, which likewise is for an estimated noise.
    probability = _chi_squared_probability if model.known_noise else None
    # One at a time, so that an exception costs only that parameter's ends.
    for name, ends in zip(names, answer.ends["parameters"], strict=True):
        with contextlib.suppress(ValueError):
            found = fit.conf_interval(p_names=[name], sigmas=[LEVEL], prob_func=probability)[name]
            # An end that it did not find is left out of the list, in which the fit has level 0.
            ends[:] = [end if level else np.nan for level, end in (found[0], found[-1])]
    return answer
