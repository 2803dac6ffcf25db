"""Times curve_fit on 50 points of ordinary models, from rough starts, beside SciPy's."""

from __future__ import annotations

import functools
import statistics
import timeit
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.optimize
from threadpoolctl import threadpool_limits

import armijo
from bench.problemlib.problems import Vector
from bench.report import tables

ROUNDS, FITS = 15, 10
X = np.linspace(0.1, 10, 50)
NOISE = 0.02
"""As a share of the curve's largest value."""
SAME_FIT = 0.01
"""In standard errors."""


class Curve(NamedTuple):
    """A model, the columns of its Jacobian, the parameters behind the data, and a start."""

    model: Callable[..., Vector]
    columns: Callable[..., list[Vector]]
    truth: list[float]
    start: list[float]


TUNED_ON = {
    "Decay with offset": Curve(
        lambda x, a, k, c: a * np.exp(-k * x) + c,
        lambda x, a, k, _: [e := np.exp(-k * x), -a * x * e, np.ones_like(x)],
        [2.5, 0.7, 0.5],
        [2.0, 1.0, 0.2],
    ),
    "Gaussian peak": Curve(
        lambda x, a, m, s: a * np.exp(-0.5 * ((x - m) / s) ** 2),
        lambda x, a, m, s: [
            e := np.exp(-0.5 * (z := (x - m) / s) ** 2),
            a * e * z / s,
            a * e * z * z / s,
        ],
        [3.0, 5.2, 1.1],
        [2.0, 4.5, 1.5],
    ),
    "Michaelis-Menten": Curve(
        lambda x, v, k: v * x / (k + x),
        lambda x, v, k: [x / (k + x), -v * x / (k + x) ** 2],
        [4.0, 1.5],
        [3.0, 1.0],
    ),
    "Line": Curve(
        lambda x, a, b: a * x + b, lambda x, *_: [x, np.ones_like(x)], [1.7, 3.0], [1.0, 0.5]
    ),
}
KEPT_ASIDE = {
    "Logistic": Curve(
        lambda x, a, k, m: a / (1 + np.exp(-k * (x - m))),
        lambda x, a, k, m: [
            s := 1 / (1 + np.exp(-k * (x - m))),
            a * s * (1 - s) * (x - m),
            -a * s * (1 - s) * k,
        ],
        [5.0, 1.2, 4.5],
        [4.0, 1.0, 5.5],
    ),
    "Power law": Curve(
        lambda x, a, p: a * x**p,
        lambda x, a, p: [x**p, a * x**p * np.log(x)],
        [1.5, 0.6],
        [2.0, 1.0],
    ),
}
CALLS = ("plain", "sigma", "jac", "bounds")


def arguments(curve: Curve, call: str) -> dict[str, Any]:
    """Return those of curve_fit, for one of the CALLS."""
    exact = curve.model(X, *curve.truth)
    sigma = NOISE * exact.max() * np.linspace(0.7, 1.3, X.size)
    y = exact + sigma * np.random.default_rng(1).normal(size=X.size)
    further: dict[str, dict[str, Any]] = {
        "plain": {},
        "sigma": {"sigma": sigma},
        "jac": {"jac": lambda *given: np.array(curve.columns(*given)).T},
        "bounds": {"bounds": ([0] * len(curve.start), [20] * len(curve.start))},
    }
    return {"f": curve.model, "xdata": X, "ydata": y, "p0": curve.start, **further[call]}


def measure(given: dict[str, Any]) -> str:
    """Fit with both in turn, many times over, and return a cell of the table."""
    fits = [functools.partial(each.curve_fit, **given) for each in (armijo, scipy.optimize)]
    (ours, covariance), (theirs, _) = (fit() for fit in fits)
    if not (abs(ours - theirs) < SAME_FIT * np.sqrt(covariance.diagonal())).all():
        raise RuntimeError(f"the fits differ: {ours} and {theirs}")
    rounds = [[timeit.timeit(fit, number=FITS) / FITS for fit in fits] for _ in range(ROUNDS)]
    seconds = statistics.median(own for own, _ in rounds)
    ratio = statistics.median(other / own for own, other in rounds)
    return f"{1e6 * seconds:,.0f} ({ratio:.2f}×)"


def main() -> None:
    """Print the table."""
    with threadpool_limits(1):
        rows = [
            [name + mark, *(measure(arguments(curve, call)) for call in CALLS)]
            for curves, mark in ((TUNED_ON, ""), (KEPT_ASIDE, " (kept aside)"))
            for name, curve in curves.items()
        ]
    note = (
        "Microseconds of armijo's fit, model included, and in brackets SciPy's time as a multiple "
        "of that. SciPy runs lm, or with bounds trf. All are medians over interleaved rounds."
    )
    tables.print_table("Small curve fits from Python", [["Model", *CALLS], *rows], note)


if __name__ == "__main__":
    main()
