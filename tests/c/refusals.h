/* Every function that takes a solver, on one that cannot be used. */
#ifndef REFUSALS_H
#define REFUSALS_H

#include "fits.h"

static inline void check_every_call_is_refused(armijo_solver *s, armijo_status refusal, const char *says) {
    double x[] = {1, 2}, *out = x;
    const double *point = x, unit[] = {1, 0, 0, 1};
    size_t size = 1;
    tally calls = {0};
    const armijo_status statuses[] = {
        armijo_set_number(s, "gtol", 1),
        armijo_set_text(s, "method", "fr"),
        armijo_set_vector(s, "lower", x),
        armijo_set_bounds(s, x, x),
        armijo_minimize(s, x, rosenbrock_value, rosenbrock_gradient, &calls),
        armijo_minimize_fused(s, x, rosenbrock, &calls),
        armijo_continue(s, x, rosenbrock_value, rosenbrock_gradient, &calls),
        armijo_continue_fused(s, x, rosenbrock, &calls),
        armijo_least_squares(s, POINTS, x, decay, decay_jacobian, &calls),
        armijo_continue_least_squares(s, POINTS, x, decay, NULL, &calls),
        armijo_set_linear_constraints(s, 1, x, x, x, NULL, NULL),
        armijo_set_constraints(s, 1, x, x, NULL, NULL, NULL),
        armijo_set_sparse_constraints(s, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
        armijo_set_progress(s, NULL, NULL),
        armijo_set_preconditioner(s, NULL, NULL),
        armijo_get_status(s),
        armijo_apply_inverse_hessian(s, x, x),
        armijo_start(s, x),
        armijo_tell(s, 0, x),
        armijo_stop(s),
        armijo_resume(s),
        armijo_check_gradient(s, x, 0, rosenbrock_value, rosenbrock_gradient, &calls),
        armijo_check_gradient_fused(s, x, 0, rosenbrock, &calls),
        armijo_start_check(s, x, 0),
        armijo_propagate(s, s, POINTS, decay, &calls),
        armijo_sandwich(s, s, POINTS, decay, NULL, &calls),
        armijo_start_propagation(s, 1, x, unit, NULL),
        armijo_start_sandwich(s, POINTS, x, 1, unit, NULL, NULL),
        armijo_save(s, "refused.checkpoint"),
        armijo_load(s, "refused.checkpoint"),
        armijo_save_bytes(s, NULL, 0, &size),
        armijo_load_bytes(s, x, sizeof x),
        armijo_set_reduction(s, NULL, NULL),
        armijo_refuse_reduction(s, "unfit"),
        armijo_withdraw(s),
    };
    for (size_t i = 0; i < COUNT(statuses); i++) {
        CONTEXT("call %d", (int)i);
        CHECK_STATUS(s, statuses[i], refusal);
    }
    *context = 0;
    CHECK_MESSAGE(s, says);
    CHECK(calls.values == 0 && x[0] == 1 && x[1] == 2);
    CHECK(armijo_size(s) == 0 && !armijo_x(s) && !armijo_gradient(s) && !armijo_get_text(s, "method"));
    CHECK(isnan(armijo_result(s, "f")) && isnan(armijo_get_number(s, "tau")));
    CHECK(armijo_ask(s, &point, &out) == ARMIJO_DONE && !point && !out);
    CHECK(!armijo_array(s, "x", &size) && size == 0 && !armijo_array(s, "x", NULL));
    CHECK(!*armijo_display(s) && !armijo_worst_entry(s, 0, &size, x, x));
    armijo_free(s);
}

#endif
