/* What the C and Go halves of the library share. Not installed. */
#ifndef ARMIJO_BRIDGE_H
#define ARMIJO_BRIDGE_H

#include <stdint.h>
#include <stdlib.h>

#ifdef _WIN32
#define ARMIJO_API __declspec(dllexport)
#endif
#include "armijo.h"

/* How a loop begins. */
enum { BEGIN_START, BEGIN_RESUME, BEGIN_CHECK, BEGIN_HESSIAN };

/* What goIntervalsVector writes. */
enum { SEARCH_X, SEARCH_VALUES, SEARCH_ERRORS };

/* The callbacks that a solver keeps, as numbers: they are not Go's to trace. */
enum { HOOK_PROGRESS, HOOK_PRECONDITIONER, HOOK_REDUCTION, HOOK_CONSTRAINTS, HOOK_CONSTRAINT_JACOBIAN, HOOK_QUANTITIES, HOOK_COUNT };
typedef struct {
    uintptr_t function, user;
} bridge_hook;

/* One crossing into Go carries an answer in and the next request out. */
typedef struct {
    /* Set by C before the loop. */
    int fused, has_gradient, fits;
    size_t m; /* of a loop that fits residuals */
    /* Set by Go. */
    size_t n, nonlinear_constraints, quantities;
    bridge_hook hooks[HOOK_COUNT];
    armijo_request request;
    uintptr_t x, out, display;
    /* The answer, set by C. */
    double f;
    int has_vector, stop;
} bridge_exchange;

int bridge_forked(void);
int bridge_reduce(bridge_hook hook, double *values, size_t count, size_t maxima);

#endif
