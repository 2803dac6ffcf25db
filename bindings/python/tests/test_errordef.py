"""Where errordef comes from: the call, the fit, or the objective."""

import copy
import functools
import pickle

import numpy as np
import pytest
from iminuit import Minuit
from iminuit.cost import LeastSquares
from scipy import optimize

import armijo

T = np.linspace(0, 1, 12)
Y = 1 + 2 * T + np.random.default_rng(0).normal(0, 0.1, T.size)
COST = LeastSquares(T, Y, 0.1, lambda t, p: p[0] + p[1] * t)
ERRORS = {"covariance": True}


def bare(p):
    return COST(p)


def by_scipy(fun, x0, options):
    return optimize.minimize(fun, x0, method=armijo.scipy_method, options=options)


@pytest.mark.parametrize("fun", [COST, functools.partial(COST)])
@pytest.mark.parametrize("minimize", [armijo.minimize, by_scipy])
def test_a_cost_of_iminuit_gets_minuits_errors(minimize, fun):
    theirs = Minuit(COST, [0, 0]).migrad().hesse()
    ours = minimize(fun, [0, 0], options=ERRORS)
    assert ours.standard_errors == pytest.approx(list(theirs.errors), rel=1e-3)


def test_many_fits_take_it_too():
    def squares(x):
        return np.sum(x**2, axis=1)

    squares.errordef = 4
    result = armijo.minimize_many(squares, np.ones((2, 1)), options=ERRORS)
    assert result.standard_errors.ravel() == pytest.approx([2, 2])


@pytest.mark.parametrize("attribute", [None, 0, -1, np.nan, "chi2", print])
def test_an_attribute_that_is_no_errordef_is_passed_over(attribute):
    fun = functools.partial(bare)
    fun.errordef = attribute
    assert armijo.intervals(fun, armijo.minimize(fun, [0, 0])).errordef == 0.5


@pytest.mark.parametrize(
    ("fitted", "of_the_fit", "given", "expected"),
    [
        (COST, None, {}, 1),
        (bare, None, {}, 1),
        (COST, 0.5, {}, 0.5),
        (COST, 3, {"errordef": None}, 3),
        (COST, 3, {"errordef": 0.5}, 0.5),
    ],
)
def test_the_call_comes_before_the_fit_and_that_before_the_objective(
    fitted, of_the_fit, given, expected
):
    fit = armijo.minimize(fitted, [0, 0], options={"errordef": of_the_fit})
    found = armijo.intervals(COST, fit, **given)
    assert found.errordef == armijo.intervals(COST, found).errordef == expected


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "clone", [lambda r: r.copy(), copy.copy, copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r))]
)
def test_a_copy_of_a_fit_brings_what_the_fit_does(clone):
    fit = armijo.minimize(bare, [0, 0], bounds=[(None, 1), (None, None)], options={"errordef": 3})
    found = armijo.intervals(bare, clone(fit))
    assert (found.errordef, found.upper[0], found.upper_kind[0]) == (3, 1, "bound")


@pytest.mark.parametrize("function", [armijo.intervals, armijo.hessian, armijo.minimize])
def test_the_fields_of_a_result_are_not_taken_for_parameters(function):
    with pytest.raises(TypeError, match="has the fields of a result"):
        function(bare, dict(armijo.minimize(bare, [0, 0])))
