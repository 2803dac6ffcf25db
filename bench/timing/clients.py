"""Times whole fits in scikit-learn and statsmodels, with SciPy and under replace_scipy."""

from __future__ import annotations

import contextlib
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import statsmodels.api as sm
from sklearn import datasets, gaussian_process, linear_model, neighbors, neural_network
from sklearn.metrics import log_loss
from sklearn.preprocessing import scale
from threadpoolctl import threadpool_limits

import armijo
from bench.report.tables import print_table

REPEATS = 3
Fit = Callable[[], float]
"""Fits a model, and returns a loss on its training data."""


def scikit_learn_fits() -> dict[str, Fit]:
    """Fits of the data that scikit-learn ships."""
    cancer, malignant = datasets.load_breast_cancer(return_X_y=True)
    pixels, digit = datasets.load_digits(return_X_y=True)
    patients, progress = datasets.load_diabetes(return_X_y=True, scaled=False)
    wines, grape = datasets.load_wine(return_X_y=True)

    def logistic(x: Any, y: Any) -> float:
        model = linear_model.LogisticRegression(max_iter=10_000).fit(x, y)
        misfit = log_loss(y, model.predict_proba(x), normalize=False)
        return float(misfit + np.sum(model.coef_**2) / 2)

    def poisson() -> float:
        model = linear_model.PoissonRegressor(alpha=0, max_iter=10_000).fit(patients, progress)
        return float(1 - model.score(patients, progress))

    def huber() -> float:
        model = linear_model.HuberRegressor(max_iter=10_000).fit(patients, progress)
        return float(np.abs(model.predict(patients) - progress).mean())

    def process() -> float:
        kernels = gaussian_process.kernels
        kernel = 1.0 * kernels.RBF(np.ones(10)) + kernels.WhiteKernel()
        model = gaussian_process.GaussianProcessRegressor(kernel, normalize_y=True)
        model.fit(scale(patients[:200]), progress[:200])
        return float(-model.log_marginal_likelihood_value_)

    def perceptron() -> float:
        model = neural_network.MLPClassifier(30, solver="lbfgs", random_state=0)
        return float(model.fit(pixels / 16, digit).loss_)

    def components() -> float:
        model = neighbors.NeighborhoodComponentsAnalysis(2, random_state=0)
        mapped = model.fit_transform(scale(wines), grape)
        return float(1 - neighbors.KNeighborsClassifier().fit(mapped, grape).score(mapped, grape))

    return {
        "Logistic, breast cancer, raw": lambda: logistic(cancer, malignant),
        "Logistic, breast cancer, standardised": lambda: logistic(scale(cancer), malignant),
        "Softmax, digits, raw": lambda: logistic(pixels, digit),
        "Poisson, diabetes, raw": poisson,
        "Huber, diabetes, raw": huber,
        "Gaussian process, diabetes": process,
        "MLP, digits": perceptron,
        "NCA, wine": components,
    }


def statsmodels_fits() -> dict[str, Fit]:
    """Fits of the data that statsmodels ships."""
    visits, votes = sm.datasets.randhie.load_pandas(), sm.datasets.anes96.load_pandas()
    counts = sm.NegativeBinomial(visits.endog, sm.add_constant(visits.exog))
    parties = sm.MNLogit(votes.endog, sm.add_constant(votes.exog))
    firms = sm.datasets.grunfeld.load_pandas().data
    mixed = sm.MixedLM(firms.invest, sm.add_constant(firms[["value", "capital"]]), firms.firm)
    sea = sm.datasets.elnino.load_pandas().data.iloc[:, 1:].to_numpy().ravel()
    seasonal = sm.tsa.SARIMAX(sea, order=(2, 0, 1), seasonal_order=(1, 0, 0, 12), trend="c")
    smoothing = sm.tsa.ExponentialSmoothing(sea, trend="add", seasonal="mul", seasonal_periods=12)
    quiet = {"maxiter": 1000, "disp": 0}
    return {
        "Negative binomial, RAND": lambda: -counts.fit(method="bfgs", **quiet).llf,
        "Multinomial logit, ANES": lambda: -parties.fit(method="bfgs", **quiet).llf,
        "MixedLM, Grunfeld": lambda: -mixed.fit().llf,
        "SARIMAX, El Niño": lambda: -seasonal.fit(**quiet).llf,
        "Holt-Winters, El Niño": lambda: smoothing.fit().sse,
    }


def row(name: str, fit: Fit) -> list[str]:
    """Time a fit both ways, in turns, so that a busy spell falls on both."""
    seconds, losses = [np.inf, np.inf], [np.nan, np.nan]
    for _ in range(REPEATS):
        for side in (0, 1):
            with armijo.replace_scipy() if side else contextlib.nullcontext():
                began = time.process_time()
                losses[side] = fit()
                seconds[side] = min(seconds[side], time.process_time() - began)
    times = [f"{1e3 * value:,.0f}" for value in seconds]
    return [name, *times, f"{seconds[0] / seconds[1]:.2g}×", *(f"{loss:.7g}" for loss in losses)]


def main() -> None:
    warnings.simplefilter("ignore")  # the losses show a fit that stopped short
    with threadpool_limits(1):
        rows = [row(*named) for named in {**scikit_learn_fits(), **statsmodels_fits()}.items()]
    header = ["Fit", "SciPy, ms", "armijo, ms", "Speed-up", "SciPy's loss", "armijo's loss"]
    note = f"The least processor time of {REPEATS}, on one thread, with the packages' tolerances."
    print_table("Fits in scikit-learn and statsmodels", [header, *rows], note)


if __name__ == "__main__":
    main()
