"""Fits Engel's law by maximum likelihood, and draws the curve, its error band and a profile.

    python examples/error_band.py [picture.png]

The data are Ernst Engel's, on 235 Belgian working-class households in 1857, as used by
Koenker and Bassett (1982). They are in the public domain, and come with statsmodels.
"""

from __future__ import annotations

import sys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from statsmodels.datasets import engel

import armijo

Vector = NDArray[np.float64]
Parameters = dict[str, float]

START = {"food at 1,000 francs": 500, "elasticity": 1, "relative scatter": 0.5}
BOUNDS = {"food at 1,000 francs": (1, None), "relative scatter": (1e-3, None)}
Z_95 = 1.96


def curve(parameters: Parameters, income: Vector) -> Vector:
    """Return the mean spending on food: a power of income."""
    level, elasticity = parameters["food at 1,000 francs"], parameters["elasticity"]
    return np.asarray(level * (income / 1000) ** elasticity)


def negative_log_likelihood(parameters: Parameters, income: Vector, food: Vector) -> float:
    """Households scatter normally about the curve, in proportion to it."""
    mean = curve(parameters, income)
    deviation = parameters["relative scatter"] * mean
    return float(np.sum(np.log(deviation) + ((food - mean) / deviation) ** 2 / 2))


def draw_band(axes: Axes, fit: armijo.OptimizeResult, income: Vector, food: Vector) -> None:
    """Draw the data, the curve, its band, and the wider one for a single household."""
    grid = np.linspace(income.min(), income.max(), 200)
    along = armijo.propagate(lambda parameters: curve(parameters, grid), fit)
    mean, error = along.value, along.standard_errors
    for label, spread, alpha in (
        ("95% of households", np.hypot(error, fit.x["relative scatter"] * mean), 0.12),
        ("95% error band of the curve", error, 0.45),
    ):
        low, high = mean - Z_95 * spread, mean + Z_95 * spread
        axes.fill_between(grid, low, high, color="C0", alpha=alpha, linewidth=0, label=label)
    power = f"{fit.x['elasticity']:.3f} ± {fit.standard_errors['elasticity']:.3f}"
    axes.plot(grid, mean, color="C0", label=f"Fit: income to the power {power}")
    axes.plot(income, food, ".", color="0.2", markersize=4, label="Engel's households, 1857")
    axes.set(xlabel="Income (francs a year)", ylabel="Spent on food (francs a year)")
    axes.legend(loc="upper left", reverse=True)


def main(path: str = "error_band.png") -> None:
    """Fit without a gradient, print the errors and the intervals, and draw the result."""
    data = engel.load_pandas().data
    income, food = data["income"].to_numpy(), data["foodexp"].to_numpy()
    fit = armijo.minimize(
        negative_log_likelihood,
        START,
        args=(income, food),
        bounds=BOUNDS,
        options={"covariance": True},
    )
    print(fit.summary(), end="\n\n")
    if not fit.success:
        sys.exit("the fit has failed")
    found = armijo.intervals(negative_log_likelihood, fit, args=(income, food))
    print(found, end="\n\n")
    if not found.success:
        sys.exit("some intervals were not found")

    figure = Figure(figsize=(12, 5), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(2, 1))
    draw_band(left, fit, income, food)
    found.plot("relative scatter", axes=right)
    figure.savefig(path, dpi=110)
    print(f"See {path}")


if __name__ == "__main__":
    main(*sys.argv[1:])
