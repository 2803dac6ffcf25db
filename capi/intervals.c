/* The public functions of an armijo_intervals that make one call into Go. */
#include <math.h>

#include "_cgo_export.h"
#include "entry.h"

armijo_intervals *armijo_intervals_new(const armijo_solver *settings) {
    return (armijo_intervals *)GUARD(UINTPTR_MAX, goIntervalsNew(ID(settings)));
}

armijo_status armijo_intervals_start(armijo_intervals *intervals, const double *x, double level, size_t count, const size_t *parameters) {
    return BEGIN_RUN(goIntervalsStart(ID(intervals), (double *)x, level, count, (size_t *)parameters));
}

armijo_status armijo_intervals_set_quantities(armijo_intervals *intervals, size_t m, armijo_quantities_fn quantities, void *user) {
    return STATUS(goIntervalsSetQuantities(ID(intervals), m, (uintptr_t)quantities, (uintptr_t)user));
}

/* Both kinds of handle are numbers in one table, which knows what each stands for. */

void armijo_intervals_free(armijo_intervals *intervals) { armijo_free((armijo_solver *)intervals); }

armijo_request armijo_intervals_ask(armijo_intervals *intervals, const double **x, double **out) {
    return armijo_ask((armijo_solver *)intervals, x, out);
}

armijo_status armijo_intervals_tell(armijo_intervals *intervals, double f, const double *vector) {
    return armijo_tell((armijo_solver *)intervals, f, vector);
}

int armijo_intervals_tell_and_ask(armijo_intervals *intervals, double f, const double *vector, const double **x, double **out) {
    return armijo_tell_and_ask((armijo_solver *)intervals, f, vector, x, out);
}

size_t armijo_intervals_pending(const armijo_intervals *intervals) { return armijo_pending((const armijo_solver *)intervals); }

armijo_status armijo_intervals_pending_point(armijo_intervals *intervals, size_t k, double *x) {
    return armijo_pending_point((armijo_solver *)intervals, k, x);
}

armijo_status armijo_intervals_stop(armijo_intervals *intervals) { return armijo_stop((armijo_solver *)intervals); }

armijo_status armijo_intervals_get_status(const armijo_intervals *intervals) { return armijo_get_status((const armijo_solver *)intervals); }

const char *armijo_intervals_message(const armijo_intervals *intervals) { return armijo_message((const armijo_solver *)intervals); }

armijo_end armijo_intervals_end(const armijo_intervals *intervals, size_t parameter, int side, double *value) {
    if (value) *value = NAN;
    return GUARD(ARMIJO_END_NOT_ASKED, goIntervalsEnd(ID(intervals), parameter, side, value));
}

const char *armijo_end_name(armijo_end end) { return GUARD(NULL, goEndName(end)); }

const char *armijo_intervals_cause(const armijo_intervals *intervals, size_t parameter, int side) {
    return GUARD("", goIntervalsCause(ID(intervals), parameter, side));
}

int armijo_intervals_profile(const armijo_intervals *intervals, size_t parameter, size_t position, double *value, double *rise) {
    return GUARD(0, goIntervalsProfile(ID(intervals), parameter, position, value, rise));
}

armijo_status armijo_intervals_x(const armijo_intervals *intervals, double *x) { return STATUS(goIntervalsVector(ID(intervals), SEARCH_X, x)); }

armijo_status armijo_intervals_values(const armijo_intervals *intervals, double *values) {
    return STATUS(goIntervalsVector(ID(intervals), SEARCH_VALUES, values));
}

armijo_status armijo_intervals_standard_errors(const armijo_intervals *intervals, double *errors) {
    return STATUS(goIntervalsVector(ID(intervals), SEARCH_ERRORS, errors));
}

double armijo_intervals_result(const armijo_intervals *intervals, const char *name) {
    return GUARD(NAN, goIntervalsResult(ID(intervals), (char *)name));
}
