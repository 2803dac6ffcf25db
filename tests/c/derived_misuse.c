/* Propagated and robust errors that are asked for wrongly, or cut short. */
#include <setjmp.h>
#include <stdint.h>

#include "line.h"

/* Both take the line's residuals, so each case runs on one and then the other. */
static armijo_status derive(int robust, armijo_solver *s, const armijo_solver *fit, size_t m, armijo_quantities_fn function, void *user) {
    CONTEXT("%s", robust ? "sandwich" : "propagate");
    return robust ? armijo_sandwich(s, fit, m, function, NULL, user) : armijo_propagate(s, fit, m, function, user);
}

static armijo_status derive_line(int robust, armijo_solver *s, const armijo_solver *fit) { return derive(robust, s, fit, SIX, line_residuals, NULL); }

static void check_no_errors(int robust, const armijo_solver *s) {
    const double *errors = armijo_array(s, robust ? "standard_errors" : "value_errors", NULL);
    CHECK(errors && isnan(errors[0]) && isnan(errors[1]));
}

static void a_fit_that_is_none(void) {
    armijo_solver *s = armijo_new(2), *freed = fitted_line(), *bare = armijo_new(2), *fresh = armijo_new(2), *larger = armijo_new(3), *fit = fitted_line();
    armijo_intervals *search = armijo_intervals_new(fit);
    armijo_free(freed);
    CHECK_OK(bare, solve_rosenbrock(bare));
    for (int robust = 0; robust <= 1; robust++) {
        CHECK_SAYS(s, derive_line(robust, s, NULL), ARMIJO_BAD_ARGUMENT, "the fit is NULL");
        CHECK_SAYS(s, derive_line(robust, s, freed), ARMIJO_BAD_ARGUMENT, "freed");
        CHECK_SAYS(s, derive_line(robust, s, bare), ARMIJO_BAD_ARGUMENT, "no covariance");
        CHECK_SAYS(s, derive_line(robust, s, fresh), ARMIJO_BAD_ARGUMENT, "no covariance");
        CHECK_SAYS(s, derive_line(robust, s, (armijo_solver *)search), ARMIJO_BAD_ARGUMENT, "no covariance");
        CHECK_SAYS(larger, derive_line(robust, larger, fit), ARMIJO_BAD_ARGUMENT, "3 variables, but the fit has 2");
        CHECK_OK(s, derive_line(robust, s, fit));
    }
    armijo_intervals_free(search);
    armijo_free(s), armijo_free(bare), armijo_free(fresh), armijo_free(larger), armijo_free(fit);
}

static void a_fit_that_has_not_reached_its_minimum(void) {
    armijo_solver *s = armijo_new(2), *fit = armijo_new(2);
    CHECK_OK(fit, armijo_set_number(fit, "residuals", SIX));
    CHECK_OK(fit, armijo_start(fit, line_minimum));
    for (int robust = 0; robust <= 1; robust++) CHECK_SAYS(s, derive_line(robust, s, fit), ARMIJO_OUT_OF_ORDER, "has not ended");
    CHECK_STATUS(fit, armijo_get_status(fit), ARMIJO_RUNNING);

    double x[] = {0.5, 3};
    tally calls = {.stop_at = 3};
    CHECK_STATUS(fit, armijo_least_squares(fit, SIX, x, line_residuals, NULL, &calls), ARMIJO_STOPPED);
    for (int robust = 0; robust <= 1; robust++) derive_line(robust, s, fit), check_no_errors(robust, s);
    armijo_free(s), armijo_free(fit);
}

static void bad_counts_and_functions(void) {
    armijo_solver *s = armijo_new(2), *fit = fitted_line();
    tally calls = {0};
    for (int robust = 0; robust <= 1; robust++) {
        CHECK_SAYS(s, derive(robust, s, fit, 0, line_residuals, &calls), ARMIJO_BAD_ARGUMENT, "m is 0");
        CHECK_SAYS(s, derive(robust, s, fit, (size_t)-1, line_residuals, &calls), ARMIJO_BAD_ARGUMENT, "negative");
        CHECK_SAYS(s, derive(robust, s, fit, SIX, NULL, NULL), ARMIJO_BAD_ARGUMENT, "function is NULL");
    }
    CHECK_SAYS(s, derive(1, s, fit, 5, line_residuals, &calls), ARMIJO_BAD_ARGUMENT, "5 terms, but the fit has 6");
    CHECK_SAYS(s, armijo_sandwich(s, fit, SIX, line_residuals, (size_t[SIX]){0}, &calls), ARMIJO_BAD_ARGUMENT, "different groups");
    CHECK_EQUAL(calls.values, 0);
    armijo_free(s), armijo_free(fit);
}

static int undefined(size_t m, size_t n, const double *x, double *values, void *user) {
    line_residuals(m, n, x, values, user);
    values[2] = NAN;
    return 0;
}

static void terms_that_are_not_the_fit_s(void) {
    armijo_solver *s = armijo_new(2), *fit = fitted_line();
    CHECK_SAYS(s, derive(1, s, fit, SIX, line_at_times, NULL), ARMIJO_BAD_ARGUMENT, "the fit's f is 0.56");
    CHECK_SAYS(s, derive(1, s, fit, SIX, undefined, NULL), ARMIJO_BAD_ARGUMENT, "term 2");
    CHECK_SAYS(s, derive(0, s, fit, SIX, undefined, NULL), ARMIJO_NO_PROGRESS, "NaN for value 2");
    armijo_free(s), armijo_free(fit);
}

static void bad_arrays_for_ask_and_tell(void) {
    const double *x = line_minimum, unit[] = {1, 0, 0, 1}, indefinite[] = {1, 2, 2, 1};
    armijo_solver *s = armijo_new(2);
    CHECK_SAYS(s, armijo_start_propagation(s, 1, NULL, unit, NULL), ARMIJO_BAD_ARGUMENT, "x is NULL");
    CHECK_SAYS(s, armijo_start_propagation(s, 1, x, NULL, NULL), ARMIJO_BAD_ARGUMENT, "no covariance");
    CHECK_SAYS(s, armijo_start_propagation(s, 1, x, indefinite, NULL), ARMIJO_BAD_ARGUMENT, "semidefinite");
    CHECK_SAYS(s, armijo_start_propagation(s, 0, x, unit, NULL), ARMIJO_BAD_ARGUMENT, "m is 0");
    CHECK_SAYS(s, armijo_start_sandwich(s, (size_t)-6, x, 1, unit, NULL, line_groups), ARMIJO_BAD_ARGUMENT, "negative");
    CHECK_SAYS(s, armijo_start_sandwich(s, SIX, x, NAN, unit, NULL, NULL), ARMIJO_BAD_ARGUMENT, "the fit's f");

    CHECK_OK(s, armijo_start_propagation(s, 1, x, unit, NULL));
    CHECK_SAYS(s, armijo_tell(s, 0, x), ARMIJO_OUT_OF_ORDER, "without ask");
    CHECK_EQUAL(armijo_ask(s, NULL, NULL), ARMIJO_NEED_QUANTITIES);
    CHECK_STATUS(s, armijo_tell(s, 0, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_ask(s, NULL, NULL), ARMIJO_NEED_QUANTITIES);
    CHECK_STATUS(s, armijo_save(s, "refused.checkpoint"), ARMIJO_OUT_OF_ORDER);
    armijo_free(s);

    /* The arrays are far shorter than the larger sizes, so the refusal must come before they are read. */
    const size_t sizes[] = {0, 30000, (size_t)1 << 40, SIZE_MAX};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        s = armijo_new(sizes[i]);
        const armijo_status status = armijo_start_propagation(s, 1, x, unit, NULL);
        CHECK(status == ARMIJO_BAD_ARGUMENT || status == ARMIJO_OUT_OF_MEMORY);
        armijo_free(s);
    }
}

static void bad_arrays_to_correlate(void) {
    double matrix[] = {4};
    CHECK_EQUAL(armijo_correlate(1, 1, NULL, matrix), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_correlate(1, 1, matrix, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_correlate(SIZE_MAX, 1, matrix, matrix), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_correlate(1, SIZE_MAX, matrix, matrix), ARMIJO_BAD_ARGUMENT);
    CHECK(armijo_correlate(0, 1, NULL, NULL) == ARMIJO_OK && armijo_correlate(1, 0, NULL, NULL) == ARMIJO_OK && matrix[0] == 4);
}

static jmp_buf way_out;

static int jumping(size_t m, size_t n, const double *x, double *r, void *calls) {
    if (line_residuals(m, n, x, r, calls)) longjmp(way_out, 1);
    return 0;
}

static void jump_out(int robust, armijo_solver *s, const armijo_solver *fit) {
    tally calls = {.stop_at = 3};
    if (setjmp(way_out)) return;
    derive(robust, s, fit, SIX, jumping, &calls);
    CHECK(0); /* must not be reached */
}

static void a_stop_a_jump_or_a_limit_leaves_no_errors(void) {
    armijo_solver *fit = fitted_line();
    for (int robust = 0; robust <= 1; robust++) {
        armijo_solver *s = armijo_new(2);
        tally calls = {.stop_at = 3};
        CHECK_SAYS(s, derive(robust, s, fit, SIX, line_residuals, &calls), ARMIJO_STOPPED, "before the measurement was complete");
        CHECK_EQUAL(calls.values, 3);
        check_no_errors(robust, s);

        jump_out(robust, s, fit);
        check_no_errors(robust, s);
        CHECK_OK(s, derive_line(robust, s, fit));

        CHECK_OK(s, armijo_set_number(s, "maxfun", 4));
        CHECK_SAYS(s, derive(robust, s, fit, SIX, line_residuals, &calls), ARMIJO_EVALUATION_LIMIT, "maxfun");
        CHECK_EQUAL(calls.values, 3 + 4);
        check_no_errors(robust, s);
        armijo_free(s);
    }
    armijo_free(fit);
}

static int freeing(size_t m, size_t n, const double *x, double *r, void *solver) {
    line_residuals(m, n, x, r, NULL);
    armijo_free((armijo_solver *)solver);
    return 0;
}

static void the_function_may_free_either_solver(void) {
    for (int robust = 0; robust <= 1; robust++) {
        armijo_solver *s = armijo_new(2), *fit = fitted_line();
        CHECK_OK(s, derive(robust, s, fit, SIX, freeing, fit));
        fit = fitted_line();
        CHECK_SAYS(s, derive(robust, s, fit, SIX, freeing, s), ARMIJO_BAD_ARGUMENT, "freed");
        armijo_free(fit);
    }
}

TEST_MAIN(CASE(a_fit_that_is_none), CASE(a_fit_that_has_not_reached_its_minimum), CASE(bad_counts_and_functions), CASE(terms_that_are_not_the_fit_s),
          CASE(bad_arrays_for_ask_and_tell), CASE(bad_arrays_to_correlate), CASE(a_stop_a_jump_or_a_limit_leaves_no_errors),
          CASE(the_function_may_free_either_solver))
