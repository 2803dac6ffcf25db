"""Checks that Minuit is told the truth about f."""

import numpy as np
import pytest

from bench.peers import fits
from bench.peers.call_counter import Counter
from bench.problemlib import problems

FITS = {fit.name: fit for fit in problems.fits("everyday", 1, 1)}
POINTS = 50  # of the model michaelis-menten


def test_a_mean_in_float32_has_its_factor_and_precision() -> None:
    known = fits.facts(FITS["float32/michaelis-menten/0"], FITS)
    assert known == pytest.approx((1 / POINTS, 2**-23))


@pytest.mark.parametrize("condition", ["plain", "units", "shifted", "noisy"])
def test_other_conditions_keep_the_defaults(condition: str) -> None:
    assert fits.facts(FITS[f"{condition}/michaelis-menten/0"], FITS) == (1, None)


def test_scaling_f_changes_only_the_scale_of_minuits_errors() -> None:
    errors, factors = [], []
    for condition in "units", "scaled":
        fit = FITS[f"{condition}/michaelis-menten/0"]
        known = fits.facts(fit, FITS)
        errors.append(np.array(fits.migrad(Counter(fit), False, known)["errors"], float))
        factors.append(known.factor)
    assert not 0.1 < factors[1] < 10
    assert errors[1] * np.sqrt(factors[1]) == pytest.approx(errors[0], rel=0.01)


def test_a_degenerate_fit_gives_minuit_its_own_errordef() -> None:
    by_name = {fit.name: fit for fit in problems.fits("degenerate", 1, 1)}
    fit = by_name["quartic-valley/0"]
    assert fits.set_up_minuit(Counter(fit), False, fits.facts(fit, by_name)).errordef == 5e-6
