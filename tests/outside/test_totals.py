"""Holds armijo's totals on the tuning parts against getting worse.

Each limit is what the library reaches on Linux amd64, with a little room for other rounding.
`make bench-outside OUTSIDE_FLAGS="--tuning --list"` prints the figures and the runs behind them.
"""

from typing import NamedTuple

import pytest

from bench.outside import catalog, loose, solvers, stored_peers, totals
from bench.outside.outcomes import outcomes

NIST = [problem for problem in catalog.nist_set() if not problem.held_out]
SMALL = [problem for problem in catalog.small_set() if not problem.held_out]


class NistLimits(NamedTuple):
    fewest_right: int
    most_successes_elsewhere: int
    most_kinks: int
    most_calls_in_a_run: int
    most_mean_calls: float


class SmallLimits(NamedTuple):
    fewest_reached: int
    most_false_successes: int
    most_mean_calls: float
    most_over_release: float


class LooseLimits(NamedTuple):
    fewest_solved: int
    most_over_lbfgsb: float


# Of 36 runs and of 69 problems, by whether there is a gradient.
NIST_LIMITS = {
    True: NistLimits(35, 1, 0, 5_000, 100),
    False: NistLimits(33, 2, 0, 15_000, 420),
}
SMALL_LIMITS = {
    True: SmallLimits(62, 1, 95, 1.0),
    False: SmallLimits(60, 0, 490, 0.8),
}
# Of 19 problems with bounds, and of 50 without.
LOOSE_LIMITS = {True: LooseLimits(18, 1.13), False: LooseLimits(50, 0.82)}


@pytest.mark.parametrize("with_gradient", NIST_LIMITS)
def test_nist_totals_hold(with_gradient: bool) -> None:
    got = totals.nist(NIST, outcomes(solvers.run_armijo, NIST, with_gradient))
    limits = NIST_LIMITS[with_gradient]
    assert got.right >= limits.fewest_right
    assert got.successes_elsewhere <= limits.most_successes_elsewhere
    assert got.kinks <= limits.most_kinks
    assert got.most_calls <= limits.most_calls_in_a_run
    assert got.calls <= limits.most_mean_calls


@pytest.mark.parametrize("with_gradient", SMALL_LIMITS)
def test_small_totals_hold(with_gradient: bool) -> None:
    got = totals.small(SMALL, outcomes(solvers.run_armijo, SMALL, with_gradient), with_gradient)
    limits = SMALL_LIMITS[with_gradient]
    assert got.reached >= limits.fewest_reached
    assert got.false_successes <= limits.most_false_successes
    assert got.calls <= limits.most_mean_calls
    assert got.over_release <= limits.most_over_release


@pytest.mark.parametrize("bounded", LOOSE_LIMITS)
def test_costs_to_the_loose_test_hold(bounded: bool) -> None:
    problems = [problem for problem in SMALL if bool(problem.bounds) == bounded]
    costs = {problem.name: loose.cost(loose.run_armijo, problem) for problem in problems}
    got = totals.loose(problems, costs, stored_peers.read_loose_costs())
    assert got.solved >= LOOSE_LIMITS[bounded].fewest_solved
    assert got.over_peer <= LOOSE_LIMITS[bounded].most_over_lbfgsb
