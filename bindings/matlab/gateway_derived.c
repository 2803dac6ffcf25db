/* The gateway's commands for what follows from a fit's covariance. A fit arrives as arrays,
 * so it needs no solver of its own.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#include "gateway.h"

/* The arguments that both starts begin with: solver, m, x, covariance, and its axes in columns. */
typedef struct {
    armijo_solver *solver;
    size_t m;
    const double *x, *covariance, *axes;
} fit;

static fit fit_of(const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    size_t n = armijo_size(solver);
    return (fit){solver, count_of(in[1]), values_of(in[2], n), values_of(in[3], n * n),
                 mxIsEmpty(in[4]) ? NULL : values_of(in[4], n * (n + 1))};
}

/* status = propagate(solver, m, x, covariance, axes) */
static void propagate(mxArray *out[], const mxArray *in[]) {
    fit at = fit_of(in);
    out[0] = mxCreateDoubleScalar(armijo_start_propagation(at.solver, at.m, at.x, at.covariance, at.axes));
}

/* status = sandwich(solver, m, x, covariance, axes, f, groups), which count from 1, or are [] */
static void sandwich(mxArray *out[], const mxArray *in[]) {
    fit at = fit_of(in);
    double f = *values_of(in[5], 1);
    size_t *groups = mxIsEmpty(in[6]) ? NULL : from_zero(in[6], at.m, at.m);
    out[0] = mxCreateDoubleScalar(armijo_start_sandwich(at.solver, at.m, at.x, f, at.covariance, at.axes, groups));
    mxFree(groups);
}

/* correlations = correlate(covariances), n by n, or several of those along a third dimension */
static void correlate(mxArray *out[], const mxArray *in[]) {
    size_t n = mxGetM(in[0]), count = n ? mxGetN(in[0]) / n : 0;
    const double *covariances = values_of(in[0], count * n * n);
    out[0] = mxDuplicateArray(in[0]);
    require(armijo_correlate(count, n, covariances, DOUBLES(out[0])) == ARMIJO_OK, "square matrices");
}

/* factor = critical_value(level, degrees_of_freedom) */
static void critical_value(mxArray *out[], const mxArray *in[]) {
    out[0] = mxCreateDoubleScalar(armijo_critical_value(*values_of(in[0], 1), *values_of(in[1], 1)));
}

const command gateway_derived_commands[] = {
    {"propagate", 5, 1, propagate},
    {"sandwich", 7, 1, sandwich},
    {"correlate", 1, 1, correlate},
    {"critical_value", 2, 1, critical_value},
    {NULL, 0, 0, NULL},
};
