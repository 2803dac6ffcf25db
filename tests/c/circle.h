/* The point nearest to (3, 0, 0) on the cylinder x0^2 + x1^2 = 4. Half the squared distance rises by 6 (1 - cos angle) + x2^2 / 2. */
#ifndef CIRCLE_H
#define CIRCLE_H

#include "likelihoods.h"

static const double circle_minimum[] = {2, 0, 0}, circle_limit[] = {4};

/* At the ends of its interval. */
#define CIRCLE_ANGLE acos(1 - RISE_95 / 6)

static inline int circle_value(size_t n, const double *x, double *f, void *user) {
    (void)n, (void)user;
    *f = ((x[0] - 3) * (x[0] - 3) + x[1] * x[1] + x[2] * x[2]) / 2;
    return 0;
}

static inline int circle_constraint(size_t m, size_t n, const double *x, double *c, void *user) {
    (void)user;
    c[0] = x[0] * x[0] + x[1] * x[1];
    return m != 1 || n != 3;
}

#endif
