/* Negative log-likelihoods whose profiles are known in closed form, and their intervals at level 0.95. */
#ifndef LIKELIHOODS_H
#define LIKELIHOODS_H

#include "check.h"

/* Half the 95% quantile of chi-squared with one degree of freedom. */
#define RISE_95 1.92072941035

/* Within 0.5% of the distance from the minimum, which is about 1% of the rise. */
#define CHECK_END(got, want, centre) CHECK_NEAR(got, want, 0.005 * fabs((want) - (centre)))

#define CHECK_SEARCH(search, call, want, part) ((void)(CHECK_EQUAL(call, want), CHECK_HAS(armijo_intervals_message(search), part)))

/* The mean m of a Poisson count of 3. The rise is m - 3 - 3 log(m / 3). */
static const double poisson_ends[] = {0.746065036, 7.77928637};

static inline int poisson_value(size_t n, const double *x, double *f, void *user) {
    (void)n, (void)user;
    *f = x[0] - 3 * log(x[0]);
    return 0;
}

/* The mean m and variance v of the normal sample 1, 2, 3, 4, 5. The rise for m is 2.5 log(1 + (m - 3)^2 / 2). */
static const double normal_minimum[] = {3, 2};
static const double normal_ends[2][2] = {{1.47942115, 4.52057885}, {0.715115842, 9.49543813}};

static inline double variance_rise(double v) { return 2.5 * (log(v / 2) + 2 / v - 1); }

static inline int normal_value(size_t n, const double *x, double *f, void *user) {
    (void)n, (void)user;
    *f = 2.5 * (log(x[1]) + (2 + (x[0] - 3) * (x[0] - 3)) / x[1]);
    return 0;
}

static inline int normal_gradient(size_t n, const double *x, double *g, void *user) {
    (void)n, (void)user;
    g[0] = 5 * (x[0] - 3) / x[1];
    g[1] = 2.5 * (1 - (2 + (x[0] - 3) * (x[0] - 3)) / x[1]) / x[1];
    return 0;
}

#endif
