"""Frozen: this program must keep running as it is."""

import numpy as np
import scipy.optimize

import armijo

DATA = np.array([4.1, 5.3, 4.8, 6.0, 5.1, 4.4])
MEAN, SPREAD, START = DATA.mean(), DATA.std(), [3.0, 2.0]
BOUNDS = [(None, None), (1e-3, None)]


def nll(p):
    return np.sum(np.log(p[1]) + ((DATA - p[0]) / p[1]) ** 2 / 2)


result = armijo.minimize(nll, START, bounds=BOUNDS, options={"covariance": True})
errors = SPREAD / np.sqrt([DATA.size, 2 * DATA.size])
assert result.success
assert np.allclose(result.x, [MEAN, SPREAD])
assert np.allclose(result.standard_errors, errors, rtol=1e-3)
assert np.allclose(result.covariance @ armijo.hessian(nll, result.x), np.eye(2), atol=1e-3)
assert 0 <= result.predicted_fall < 1e-8
assert result.noise_level > 0

operator = result.hess_inv
matrix = operator.todense()
assert operator.shape == (2, 2)
assert np.allclose(operator + operator - matrix, operator.T @ np.eye(2))
assert np.allclose(operator**2, matrix @ matrix)
assert np.allclose(abs(operator), abs(matrix))

assert np.allclose(armijo.minimize(nll, START, jac="cs", bounds=BOUNDS).x, result.x)
assert np.allclose(
    armijo.fmin_l_bfgs_b(nll, START, approx_grad=True, bounds=BOUNDS)[0], result.x, rtol=1e-3
)
sparse = armijo.minimize(lambda x: np.sum((x - [3, 0.2]) ** 2), START, options={"l1": 1})
assert np.isclose(sparse.x[0], 2.5)
assert sparse.x[1] == 0

with armijo.replace_scipy(metric="limited", scaling="none"):
    assert "status_name" in scipy.optimize.minimize(nll, START, bounds=BOUNDS)
armijo.replace_scipy().restore()
assert "status_name" not in scipy.optimize.minimize(nll, START, bounds=BOUNDS)
