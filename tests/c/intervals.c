/* Profile-likelihood intervals against exact ones, and the misuse of their handle. */
#include <stdint.h>

#include "fits.h"
#include "likelihoods.h"

/* The user pointer, unless it is NULL, counts the calls down to a stop. */
static int normal(size_t n, const double *x, double *f, double *g, void *left) {
    normal_value(n, x, f, NULL);
    normal_gradient(n, x, g, NULL);
    return left && --*(int *)left == 0;
}

/* The search outlives its settings. option may be NULL. */
static armijo_intervals *search_with(size_t n, const char *option, const char *value) {
    armijo_solver *settings = armijo_new(n);
    if (option) CHECK_OK(settings, armijo_set_text(settings, option, value));
    armijo_intervals *search = armijo_intervals_new(settings);
    armijo_free(settings);
    return search;
}

static armijo_status find_normal(armijo_intervals *search, double level, size_t count, const size_t *parameters) {
    return armijo_intervals_find_fused(search, normal_minimum, level, count, parameters, normal, NULL);
}

static void check_crossings(const armijo_intervals *search, size_t parameter, const double *ends, double centre) {
    for (int side = ARMIJO_SIDE_LOWER; side <= ARMIJO_SIDE_UPPER; side++) {
        double value;
        CHECK_EQUAL(armijo_intervals_end(search, parameter, side, &value), ARMIJO_END_CROSSING);
        CHECK_END(value, ends[side], centre);
        CHECK(!*armijo_intervals_cause(search, parameter, side));
    }
}

static void check_normal(const armijo_intervals *search) {
    CHECK_SEARCH(search, armijo_intervals_get_status(search), ARMIJO_OK, "4 of 4");
    for (size_t i = 0; i < 2; i++) check_crossings(search, i, normal_ends[i], normal_minimum[i]);
}

static void check_no_end(const armijo_intervals *search, size_t parameter, int side) {
    double value = 0;
    CHECK(armijo_intervals_end(search, parameter, side, &value) == ARMIJO_END_NOT_ASKED && isnan(value));
    CHECK(!*armijo_intervals_cause(search, parameter, side));
}

static void a_poisson_mean(void) {
    armijo_intervals *search = search_with(1, NULL, NULL);
    const double mean = 3;
    CHECK_EQUAL(armijo_intervals_find(search, &mean, 0.95, 0, NULL, poisson_value, NULL, NULL), ARMIJO_OK);
    check_crossings(search, 0, poisson_ends, mean);
    armijo_intervals_free(search);
}

static void a_normal_sample_from_each_form_of_function(void) {
    armijo_intervals *search = search_with(2, NULL, NULL);
    for (int form = 0; form < 3; form++) {
        CONTEXT("form %d", form);
        CHECK_EQUAL(form == 2 ? find_normal(search, 0.95, 0, NULL)
                              : armijo_intervals_find(search, normal_minimum, 0.95, 0, NULL, normal_value, form ? normal_gradient : NULL, NULL),
                    ARMIJO_OK);
        check_normal(search);
    }
    armijo_intervals_free(search);
}

static void the_profile_and_the_numbers_of_one_parameter(void) {
    armijo_intervals *search = search_with(2, NULL, NULL);
    const size_t variance = 1;
    CHECK_EQUAL(find_normal(search, 0.95, 1, &variance), ARMIJO_OK);
    check_crossings(search, 1, normal_ends[1], 2);
    check_no_end(search, 0, ARMIJO_SIDE_UPPER);

    size_t count = 0;
    for (double value, rise, last = 0; armijo_intervals_profile(search, 1, count, &value, &rise); count++, last = value) {
        CHECK(value > last);
        CHECK_NEAR(rise, variance_rise(value), 0.02);
    }
    CHECK(count >= 3 && !armijo_intervals_profile(search, 0, 0, NULL, NULL));

    double x[2], errors[2];
    CHECK(armijo_intervals_x(search, x) == ARMIJO_OK && armijo_intervals_standard_errors(search, errors) == ARMIJO_OK);
    CHECK_NEAR(x[1], 2, 1e-6);
    CHECK_NEAR(errors[1], sqrt(1.6), 1e-3);
    CHECK_NEAR(armijo_intervals_result(search, "f"), 2.5 * (log(2) + 1), 1e-9);
    CHECK_NEAR(armijo_intervals_result(search, "rise"), RISE_95, 1e-9);
    CHECK(armijo_intervals_result(search, "level") == 0.95 && armijo_intervals_result(search, "found_lower_minimum") == 0);
    CHECK(isnan(armijo_intervals_result(search, "nonsense")) && isnan(armijo_intervals_result(search, NULL)));
    armijo_intervals_free(search);
}

/* The deviance of a Poisson count of 0 in x[0], and nothing about x[1]. */
static int no_events(size_t n, const double *x, double *f, void *user) {
    (void)n, (void)user;
    *f = 2 * x[0];
    return 0;
}

static void a_bound_an_unlimited_end_and_errordef(void) {
    const double x[] = {0, 1}, lower[] = {0, -INFINITY};
    armijo_solver *settings = armijo_new(2);
    CHECK_OK(settings, armijo_set_bounds(settings, lower, NULL));
    CHECK_OK(settings, armijo_set_number(settings, "errordef", 1));
    armijo_intervals *search = armijo_intervals_new(settings);
    CHECK_SEARCH(search, armijo_intervals_find(search, x, 0.95, 0, NULL, no_events, NULL, NULL), ARMIJO_OK, "on a bound");
    double value;
    CHECK(armijo_intervals_end(search, 0, ARMIJO_SIDE_LOWER, &value) == ARMIJO_END_BOUND && value == 0);
    CHECK_EQUAL(armijo_intervals_end(search, 0, ARMIJO_SIDE_UPPER, &value), ARMIJO_END_CROSSING);
    CHECK_END(value, RISE_95, 0);
    CHECK(armijo_intervals_end(search, 1, ARMIJO_SIDE_LOWER, &value) == ARMIJO_END_UNLIMITED && value == -INFINITY);
    CHECK_EQUAL(armijo_intervals_result(search, "errordef"), 1);
    armijo_intervals_free(search);
    armijo_free(settings);
}

/* Minima at 0 and, lower, at 2.5, with a barrier between them that is below the level. */
static int two_wells(size_t n, const double *x, double *f, void *user) {
    (void)n, (void)user;
    *f = fmin(x[0] * x[0] / 2, (x[0] - 2.5) * (x[0] - 2.5) - 1);
    return 0;
}

static void a_lower_minimum_is_returned_without_intervals(void) {
    armijo_intervals *search = search_with(1, NULL, NULL);
    double x = 0;
    CHECK_SEARCH(search, armijo_intervals_find(search, &x, 0.95, 0, NULL, two_wells, NULL, NULL), ARMIJO_NO_PROGRESS, "lower minimum");
    CHECK(armijo_intervals_result(search, "found_lower_minimum") == 1 && armijo_intervals_x(search, &x) == ARMIJO_OK);
    CHECK_NEAR(x, 2.5, 1e-4);
    CHECK_EQUAL(armijo_intervals_end(search, 0, ARMIJO_SIDE_LOWER, NULL), ARMIJO_END_FAILED);
    armijo_intervals_free(search);
}

static void a_stop_or_a_limit_keeps_the_ends_found_so_far(void) {
    armijo_intervals *search = search_with(2, NULL, NULL);
    CHECK_EQUAL(find_normal(search, 0.95, 0, NULL), ARMIJO_OK);
    int left = (int)armijo_intervals_result(search, "evaluations");
    CHECK_EQUAL(armijo_intervals_find_fused(search, normal_minimum, 0.95, 0, NULL, normal, &left), ARMIJO_STOPPED);
    check_crossings(search, 0, normal_ends[0], 3);
    CHECK_EQUAL(armijo_intervals_end(search, 1, ARMIJO_SIDE_UPPER, NULL), ARMIJO_END_FAILED);
    CHECK_HAS(armijo_intervals_cause(search, 1, ARMIJO_SIDE_UPPER), "stopped");
    armijo_intervals_free(search);

    search = search_with(2, "maxfun", "12");
    CHECK_SEARCH(search, find_normal(search, 0.95, 0, NULL), ARMIJO_EVALUATION_LIMIT, "maxfun");
    CHECK_AT_MOST(armijo_intervals_result(search, "evaluations"), 12);
    armijo_intervals_free(search);
}

static void pending_points_are_those_that_are_then_asked_for(void) {
    armijo_intervals *search = search_with(2, "differences", "central");
    CHECK_EQUAL(armijo_intervals_start(search, normal_minimum, 0.95, 0, NULL), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_get_status(search), ARMIJO_RUNNING);
    size_t count, most = 0;
    while ((count = armijo_intervals_pending(search)) > 0 && !failed_checks) {
        double points[8][2], f;
        const double *x;
        if (count > COUNT(points)) count = COUNT(points);
        if (count > most) most = count;
        for (size_t k = 0; k < count; k++) CHECK_EQUAL(armijo_intervals_pending_point(search, k, points[k]), ARMIJO_OK);
        for (size_t k = 0; k < count && CHECK_EQUAL(armijo_intervals_ask(search, &x, NULL), ARMIJO_NEED_VALUE); k++) {
            CHECK(x[0] == points[k][0] && x[1] == points[k][1]);
            normal_value(2, points[k], &f, NULL);
            CHECK_EQUAL(armijo_intervals_tell(search, f, NULL), ARMIJO_OK);
        }
    }
    CHECK(most > 1 && armijo_intervals_ask(search, NULL, NULL) == ARMIJO_DONE);
    check_normal(search);
    armijo_intervals_free(search);
}

static void one_call_may_tell_and_ask(void) {
    armijo_solver *settings = armijo_new(2);
    armijo_set_text(settings, "differences", "adaptive");
    armijo_intervals *search = armijo_intervals_new(settings);
    const double *x;
    double f = 0;
    CHECK_EQUAL(armijo_intervals_start(search, normal_minimum, 0.95, 0, NULL), ARMIJO_OK);
    for (int request = armijo_intervals_ask(search, &x, NULL); request > ARMIJO_DONE;) {
        normal_value(2, x, &f, NULL);
        request = armijo_intervals_tell_and_ask(search, f, NULL, &x, NULL);
    }
    check_normal(search);
    CHECK_EQUAL(armijo_intervals_tell_and_ask(search, f, NULL, &x, NULL), ARMIJO_OUT_OF_ORDER);
    armijo_intervals_free(search);
    armijo_free(settings);
}

static void check_every_call_is_refused(armijo_intervals *search, const char *says) {
    double x[] = {3, 2};
    CHECK_SEARCH(search, find_normal(search, 0.95, 0, NULL), ARMIJO_BAD_ARGUMENT, says);
    CHECK_EQUAL(armijo_intervals_find(search, x, 0.95, 0, NULL, normal_value, NULL, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_find_least_squares(search, POINTS, x, 0.95, 0, NULL, decay, NULL, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_set_quantities(search, POINTS, decay, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_values(search, x), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_start(search, x, 0.95, 0, NULL), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_tell(search, 0, x), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_pending_point(search, 0, x), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_stop(search), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_get_status(search), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_x(search, x), ARMIJO_BAD_ARGUMENT);
    CHECK_EQUAL(armijo_intervals_standard_errors(search, x), ARMIJO_BAD_ARGUMENT);
    CHECK(armijo_intervals_ask(search, NULL, NULL) == ARMIJO_DONE && armijo_intervals_pending(search) == 0);
    CHECK(!armijo_intervals_profile(search, 0, 0, x, x) && isnan(armijo_intervals_result(search, "f")));
    check_no_end(search, 0, ARMIJO_SIDE_LOWER);
    CHECK(x[0] == 3 && x[1] == 2);
    armijo_intervals_free(search);
}

static void null_and_freed_handles(void) {
    check_every_call_is_refused(NULL, "NULL");
    armijo_intervals *freed = search_with(2, NULL, NULL);
    CHECK_EQUAL(armijo_intervals_start(freed, normal_minimum, 0.95, 0, NULL), ARMIJO_OK);
    armijo_intervals_free(freed);
    armijo_intervals *newer = search_with(2, NULL, NULL);
    check_every_call_is_refused(freed, "freed");
    CHECK_EQUAL(find_normal(newer, 0.95, 0, NULL), ARMIJO_OK);
    armijo_intervals_free(newer);

    armijo_solver *settings = armijo_new(2);
    armijo_free(settings);
    check_every_call_is_refused(armijo_intervals_new(settings), "freed");
    CHECK(armijo_intervals_new(NULL) == NULL);
}

static void bad_arguments_are_named(void) {
    armijo_intervals *search = search_with(2, NULL, NULL);
    const double levels[] = {0, 1, -0.5, 95, NAN, INFINITY}, elsewhere[] = {1, 1};
    for (size_t i = 0; i < COUNT(levels); i++) CHECK_SEARCH(search, find_normal(search, levels[i], 0, NULL), ARMIJO_BAD_ARGUMENT, "level");
    const size_t indices[] = {2, SIZE_MAX};
    for (size_t i = 0; i < COUNT(indices); i++) CHECK_SEARCH(search, find_normal(search, 0.95, 1, indices + i), ARMIJO_BAD_ARGUMENT, "parameter");
    CHECK_SEARCH(search, find_normal(search, 0.95, SIZE_MAX, indices), ARMIJO_BAD_ARGUMENT, "count");
    CHECK_SEARCH(search, armijo_intervals_start(search, NULL, 0.95, 0, NULL), ARMIJO_BAD_ARGUMENT, "x is NULL");
    CHECK_SEARCH(search, armijo_intervals_find_fused(search, normal_minimum, 0.95, 0, NULL, NULL, NULL), ARMIJO_BAD_ARGUMENT, "function");
    CHECK_SEARCH(search, armijo_intervals_find_fused(search, elsewhere, 0.95, 0, NULL, normal, NULL), ARMIJO_BAD_ARGUMENT, "not a minimum");

    CHECK_EQUAL(find_normal(search, 0.95, 0, NULL), ARMIJO_OK);
    check_normal(search);
    check_no_end(search, 0, -1);
    check_no_end(search, 0, 2);
    for (size_t i = 0; i < COUNT(indices); i++) {
        check_no_end(search, indices[i], ARMIJO_SIDE_LOWER);
        CHECK(!armijo_intervals_profile(search, indices[i], 0, NULL, NULL));
    }
    CHECK(!armijo_intervals_profile(search, 0, SIZE_MAX, NULL, NULL));
    CHECK_SEARCH(search, armijo_intervals_x(search, NULL), ARMIJO_BAD_ARGUMENT, "NULL");
    armijo_intervals_free(search);
}

static void no_variables_or_too_many(void) {
    /* x is far shorter than the larger sizes, so the refusal must come before it is read. */
    const size_t sizes[] = {0, (size_t)1 << 40, SIZE_MAX};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        CONTEXT("n = %g", (double)sizes[i]);
        armijo_intervals *search = search_with(sizes[i], NULL, NULL);
        const armijo_status status = find_normal(search, 0.95, 0, NULL);
        CHECK(status == ARMIJO_BAD_ARGUMENT || status == ARMIJO_OUT_OF_MEMORY);
        armijo_intervals_free(search);
    }
}

static void calls_out_of_order(void) {
    armijo_intervals *search = search_with(2, NULL, NULL);
    double x[2];
    CHECK_SEARCH(search, armijo_intervals_get_status(search), ARMIJO_OUT_OF_ORDER, "no search");
    CHECK_EQUAL(armijo_intervals_ask(search, NULL, NULL), ARMIJO_DONE);
    CHECK_EQUAL(armijo_intervals_tell(search, 0, NULL), ARMIJO_OUT_OF_ORDER);
    CHECK_EQUAL(armijo_intervals_x(search, x), ARMIJO_OUT_OF_ORDER);
    CHECK_EQUAL(armijo_intervals_start(search, normal_minimum, 0.95, 0, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, armijo_intervals_tell(search, 0, NULL), ARMIJO_OUT_OF_ORDER, "without ask");
    CHECK_EQUAL(armijo_intervals_stop(search), ARMIJO_OK);
    CHECK_SEARCH(search, armijo_intervals_get_status(search), ARMIJO_STOPPED, "still to be found: 4");
    armijo_intervals_free(search);
}

static void the_ends_have_names(void) {
    const char *const names[] = {"not_asked", "crossing", "bound", "unlimited", "failed"};
    for (armijo_end end = ARMIJO_END_NOT_ASKED; end <= ARMIJO_END_FAILED; end++) CHECK_HAS(armijo_end_name(end), names[end]);
    CHECK(!armijo_end_name(-1) && !armijo_end_name(ARMIJO_END_FAILED + 1));
}

TEST_MAIN(CASE(a_poisson_mean), CASE(a_normal_sample_from_each_form_of_function), CASE(the_profile_and_the_numbers_of_one_parameter),
          CASE(a_bound_an_unlimited_end_and_errordef), CASE(a_lower_minimum_is_returned_without_intervals),
          CASE(a_stop_or_a_limit_keeps_the_ends_found_so_far), CASE(pending_points_are_those_that_are_then_asked_for),
          CASE(null_and_freed_handles), CASE(bad_arguments_are_named), CASE(no_variables_or_too_many), CASE(one_call_may_tell_and_ask), CASE(calls_out_of_order),
          CASE(the_ends_have_names))
