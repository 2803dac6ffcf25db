/* The public functions that make one call into Go, each behind the test for a fork. */
#include <math.h>

#include "_cgo_export.h"
#include "entry.h"

static const char fork_message[] =
    "armijo cannot run in a child of fork(), because the Go runtime inside it does not survive one; "
    "call exec in the child, or load the library only after the fork";

const char *armijo_status_name(armijo_status status) {
    return GUARD(status == ARMIJO_FORKED ? "forked" : NULL, goStatusName(status));
}

const char *armijo_status_help(armijo_status status) {
    return GUARD(status == ARMIJO_FORKED ? fork_message : NULL, goStatusHelp(status));
}

int armijo_status_success(armijo_status status) { return GUARD(status == ARMIJO_OK, goStatusSuccess(status)); }

const char *armijo_version(void) { return GUARD("", goVersion()); }

/* In a child any handle will do, since every call on it is refused. */
armijo_solver *armijo_new(size_t n) { return (armijo_solver *)GUARD(UINTPTR_MAX, goNew(n)); }

void armijo_free(armijo_solver *solver) { (void)STATUS((goFree(ID(solver)), ARMIJO_OK)); }

size_t armijo_size(const armijo_solver *solver) { return GUARD(0, goSize(ID(solver))); }

const char *armijo_message(const armijo_solver *solver) { return GUARD(fork_message, goMessage(ID(solver))); }

const char *armijo_template(const void *handle) { return GUARD(fork_message, goTemplate(ID(handle))); }

int armijo_template_variable(const void *handle, size_t argument, size_t position, size_t *index) {
    return GUARD(0, goTemplateVariable(ID(handle), argument, position, index));
}

int armijo_template_constraints(const void *handle, size_t argument) { return GUARD(0, goTemplateConstraints(ID(handle), argument)); }

armijo_status armijo_set_number(armijo_solver *solver, const char *option, double value) {
    return STATUS(goSetNumber(ID(solver), (char *)option, value));
}

armijo_status armijo_set_text(armijo_solver *solver, const char *option, const char *value) {
    return STATUS(goSetText(ID(solver), (char *)option, (char *)value));
}

armijo_status armijo_set_vector(armijo_solver *solver, const char *option, const double *values) {
    return STATUS(goSetVector(ID(solver), (char *)option, (double *)values));
}

armijo_status armijo_set_bounds(armijo_solver *solver, const double *lower, const double *upper) {
    return STATUS(goSetBounds(ID(solver), (double *)lower, (double *)upper));
}

double armijo_get_number(const armijo_solver *solver, const char *option) {
    return GUARD(NAN, goGetNumber(ID(solver), (char *)option));
}

const char *armijo_get_text(const armijo_solver *solver, const char *option) {
    return GUARD(NULL, goGetText(ID(solver), (char *)option));
}

const char *armijo_option_info(size_t index, const char *field) { return GUARD(NULL, goOptionInfo(index, (char *)field)); }

armijo_status armijo_set_progress(armijo_solver *solver, armijo_progress_fn progress, void *user) {
    return STATUS(goSetHook(ID(solver), HOOK_PROGRESS, (uintptr_t)progress, (uintptr_t)user));
}

armijo_status armijo_set_preconditioner(armijo_solver *solver, armijo_preconditioner_fn apply, void *user) {
    return STATUS(goSetHook(ID(solver), HOOK_PRECONDITIONER, (uintptr_t)apply, (uintptr_t)user));
}

armijo_status armijo_set_linear_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                            const double *matrix, const size_t *starts, const size_t *columns) {
    return STATUS(goSetLinearConstraints(ID(solver), m, (double *)lower, (double *)upper, (double *)matrix, (size_t *)starts, (size_t *)columns));
}

armijo_status armijo_set_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                     armijo_constraints_fn values, armijo_jacobian_fn jacobian, void *user) {
    return armijo_set_sparse_constraints(solver, m, lower, upper, NULL, NULL, values, jacobian, user);
}

armijo_status armijo_set_sparse_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                            const size_t *starts, const size_t *columns,
                                            armijo_constraints_fn values, armijo_jacobian_fn jacobian, void *user) {
    return STATUS(goSetConstraints(ID(solver), m, (double *)lower, (double *)upper, (size_t *)starts, (size_t *)columns,
                                   (uintptr_t)values, (uintptr_t)jacobian, (uintptr_t)user));
}

armijo_status armijo_set_reduction(armijo_solver *solver, armijo_reduction_fn reduce, void *user) {
    return STATUS(goSetHook(ID(solver), HOOK_REDUCTION, (uintptr_t)reduce, (uintptr_t)user));
}

armijo_status armijo_refuse_reduction(armijo_solver *solver, const char *why) { return STATUS(goRefuseReduction(ID(solver), (char *)why)); }

armijo_status armijo_get_status(const armijo_solver *solver) { return STATUS(goGetStatus(ID(solver))); }

const double *armijo_x(const armijo_solver *solver) { return GUARD(NULL, goX(ID(solver))); }

const double *armijo_gradient(const armijo_solver *solver) { return GUARD(NULL, goGradient(ID(solver))); }

const double *armijo_covariance(const armijo_solver *solver) { return GUARD(NULL, goCovariance(ID(solver))); }

const double *armijo_standard_errors(const armijo_solver *solver) { return GUARD(NULL, goStandardErrors(ID(solver))); }

const double *armijo_hessian(const armijo_solver *solver) { return GUARD(NULL, goHessian(ID(solver))); }

const double *armijo_array(const armijo_solver *solver, const char *name, size_t *length) {
    if (length) *length = 0;
    return GUARD(NULL, goArray(ID(solver), (char *)name, length));
}

double armijo_result(const armijo_solver *solver, const char *name) { return GUARD(NAN, goResult(ID(solver), (char *)name)); }

size_t armijo_results(const armijo_solver *solver, const char *names, size_t count, double *values) {
    return GUARD(0, goResults(ID(solver), (char *)names, count, values));
}

armijo_status armijo_apply_inverse_hessian(armijo_solver *solver, const double *v, double *out) {
    return STATUS(goApplyInverseHessian(ID(solver), (double *)v, out));
}

armijo_status armijo_start(armijo_solver *solver, const double *x0) { return BEGIN_RUN(goStart(ID(solver), (double *)x0)); }

armijo_request armijo_ask(armijo_solver *solver, const double **x, double **out) {
    uintptr_t point = 0, answer = 0;
    armijo_request request = GUARD(ARMIJO_DONE, goAsk(ID(solver), &point, &answer));
    if (x) *x = (const double *)point;
    if (out) *out = (double *)answer;
    return request;
}

armijo_status armijo_tell(armijo_solver *solver, double f, const double *vector) {
    return STATUS(goTell(ID(solver), f, (double *)vector));
}

int armijo_tell_and_ask(armijo_solver *solver, double f, const double *vector, const double **x, double **out) {
    uintptr_t point = 0, answer = 0;
    int request = STATUS(goTellAndAsk(ID(solver), f, (double *)vector, &point, &answer));
    if (request >= 0 && x) *x = (const double *)point;
    if (request >= 0 && out) *out = (double *)answer;
    return request;
}

size_t armijo_pending(const armijo_solver *solver) { return GUARD(0, goPending(ID(solver))); }

armijo_status armijo_pending_point(armijo_solver *solver, size_t k, double *x) { return STATUS(goPendingPoint(ID(solver), k, x)); }

armijo_status armijo_start_hessian(armijo_solver *solver, const double *x) { return BEGIN_RUN(goStartHessian(ID(solver), (double *)x)); }

armijo_status armijo_start_propagation(armijo_solver *solver, size_t m, const double *x, const double *covariance, const double *axes) {
    return BEGIN_RUN(goStartDerived(ID(solver), 0, m, (double *)x, NAN, (double *)covariance, (double *)axes, NULL));
}

armijo_status armijo_start_sandwich(armijo_solver *solver, size_t m, const double *x, double f, const double *covariance, const double *axes,
                                    const size_t *groups) {
    return BEGIN_RUN(goStartDerived(ID(solver), 1, m, (double *)x, f, (double *)covariance, (double *)axes, (size_t *)groups));
}

armijo_status armijo_correlate(size_t count, size_t n, const double *covariances, double *correlations) {
    return STATUS(goCorrelate(count, n, (double *)covariances, correlations));
}

double armijo_critical_value(double level, double degrees_of_freedom) { return GUARD(NAN, goCriticalValue(level, degrees_of_freedom)); }

armijo_status armijo_stop(armijo_solver *solver) { return STATUS(goStop(ID(solver))); }

armijo_status armijo_withdraw(armijo_solver *solver) { return STATUS(goWithdraw(ID(solver))); }

armijo_status armijo_resume(armijo_solver *solver) { return BEGIN_RUN(goResume(ID(solver))); }

const char *armijo_display(armijo_solver *solver) { return GUARD("", goDisplay(ID(solver))); }

armijo_status armijo_start_check(armijo_solver *solver, const double *x, size_t worst_entries) {
    return BEGIN_RUN(goStartCheck(ID(solver), (double *)x, worst_entries));
}

int armijo_worst_entry(const armijo_solver *solver, size_t position, size_t *index, double *given, double *measured) {
    return GUARD(0, goWorstEntry(ID(solver), position, index, given, measured));
}

armijo_status armijo_save(armijo_solver *solver, const char *path) { return STATUS(goSave(ID(solver), (char *)path)); }

armijo_status armijo_load(armijo_solver *solver, const char *path) { return STATUS(goLoad(ID(solver), (char *)path)); }

armijo_status armijo_save_bytes(armijo_solver *solver, void *buffer, size_t capacity, size_t *size) {
    return STATUS(goSaveBytes(ID(solver), buffer, capacity, size));
}

armijo_status armijo_load_bytes(armijo_solver *solver, const void *buffer, size_t size) {
    return STATUS(goLoadBytes(ID(solver), (void *)buffer, size));
}
