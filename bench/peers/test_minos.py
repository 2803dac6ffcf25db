"""Checks that MINOS is asked for the right level, and charged only for its own calls."""

import numpy as np
import pytest

from bench.peers import fits, minos
from bench.peers.call_counter import Counter
from bench.problemlib import problems

FITS = {fit.name: fit for fit in problems.fits("everyday", 1, 1)}
POINTS = 120  # of the model linear
CHI_SQUARED_95 = 3.841458820694124


@pytest.mark.parametrize("condition", ["units", "scaled"])
def test_a_slope_has_its_exact_interval(condition: str) -> None:
    fit = FITS[f"{condition}/linear/0"]
    known = fits.facts(fit, FITS)
    error = np.array(fits.migrad(Counter(fit), False, known)["errors"], float)[1]
    error *= np.sqrt(known.factor)  # migrad gives that of f's own Hessian
    intervals = minos.minos(Counter(fit), False, known)["intervals"]
    assert isinstance(intervals, list)
    lower, upper = (float(end["value"]) for end in intervals[1])
    deviations = (upper - lower) / 2 / error
    assert deviations == pytest.approx(
        np.sqrt(POINTS * np.expm1(CHI_SQUARED_95 / POINTS)), rel=0.01
    )


def test_the_calls_of_migrad_are_left_out() -> None:
    fit = FITS["units/michaelis-menten/0"]
    known, counter = fits.facts(fit, FITS), Counter(fit)
    charged = minos.minos(counter, False, known)["calls"]
    assert isinstance(charged, int)
    assert counter.calls - charged == fits.migrad(Counter(fit), False, known)["calls"]


def test_held_out_fits_are_marked() -> None:
    assert FITS["units/orbit/0"].held_out
    assert not FITS["units/linear/0"].held_out
