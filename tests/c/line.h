/* A line x[0] + x[1] t through six points at t = 0 ... 5, whose errors of every kind have closed forms. */
#ifndef LINE_H
#define LINE_H

#include "problems.h"

enum { SIX = 6 };

/* For the level 0.95: Student's t with four degrees of freedom, and the normal one. */
#define T_95 2.7764451051977987
#define Z_95 1.959963984540054

/* The line 1 + 2 t, plus errors that are orthogonal to 1 and t, so that it is the fit. */
static const double line_minimum[] = {1, 2}, line_errors[SIX] = {0.3, -0.5, 0.4, -0.6, 0.5, -0.1};
#define LINE_VARIANCE (1.12 / 4)

/* Labels need be neither small nor in order. */
static const size_t line_groups[SIX] = {70, 70, 3, 1000000, 3, 1000000};

/* The user pointer is a tally, or NULL. */
static inline int line_at_times(size_t m, size_t n, const double *x, double *values, void *user) {
    tally *calls = (tally *)user;
    for (size_t t = 0; t < m; t++) values[t] = x[0] + x[1] * (double)t;
    return n != 2 || (calls && ++calls->values == calls->stop_at);
}

static inline int line_residuals(size_t m, size_t n, const double *x, double *r, void *user) {
    const int stops = line_at_times(m, n, x, r, user);
    for (size_t t = 0; t < m; t++) r[t] -= 1 + 2 * (double)t + line_errors[t];
    return stops;
}

static inline int line_jacobian(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    (void)x, (void)user;
    for (size_t t = 0; t < m; t++) jacobian[t * n] = 1, jacobian[t * n + 1] = (double)t;
    return 0;
}

/* The weight of observation i in the fitted line at t. */
static inline double line_weight(size_t i, double t) { return 1.0 / (double)SIX + ((double)i - 2.5) * (t - 2.5) / 17.5; }

/* The covariance of the fitted line at two times. */
static inline double line_covariance(double t, double u) { return LINE_VARIANCE * (1.0 / (double)SIX + (t - 2.5) * (u - 2.5) / 17.5); }

/* The same by White's HC0, or with groups by Liang and Zeger's. */
static inline double robust_line_covariance(double t, double u, const size_t *groups) {
    double sum = 0;
    for (size_t i = 0; i < SIX; i++)
        for (size_t j = 0; j < SIX; j++)
            if (groups ? groups[i] == groups[j] : i == j) sum += line_weight(i, t) * line_errors[i] * line_weight(j, u) * line_errors[j];
    return sum;
}

/* The intercept is the line at 0, and the slope its rise from there to 1. */
static inline void check_robust_covariance(const double *covariance, const size_t *groups) {
    const double at_0 = robust_line_covariance(0, 0, groups), both = robust_line_covariance(0, 1, groups);
    const double want[] = {at_0, both - at_0, both - at_0, robust_line_covariance(1, 1, groups) - 2 * both + at_0};
    for (size_t i = 0; i < 4 && CHECK(covariance); i++) CHECK_NEAR(covariance[i], want[i], 1e-7);
}

static inline armijo_solver *fitted_line(void) {
    double x[] = {0.5, 3};
    armijo_solver *fit = armijo_new(2);
    CHECK_OK(fit, armijo_least_squares(fit, SIX, x, line_residuals, line_jacobian, NULL));
    return fit;
}

#endif
