/* Intervals for least squares, under constraints and of quantities, against exact ones. */
#include <setjmp.h>

#include "circle.h"
#include "line.h"

static armijo_intervals *search_from(armijo_solver *settings) {
    armijo_intervals *search = armijo_intervals_new(settings);
    armijo_free(settings);
    return search;
}

static void check_end(const armijo_intervals *search, size_t i, int side, armijo_end kind, double want, double centre) {
    double value;
    if (!CHECK_EQUAL(armijo_intervals_end(search, i, side, &value), kind)) puts(armijo_intervals_cause(search, i, side));
    CHECK_NEAR(value, want, kind == ARMIJO_END_BOUND ? 1e-6 : 0.005 * fabs(want - centre));
}

static void check_around(const armijo_intervals *search, size_t i, double centre, double reach) {
    double values[SIX];
    check_end(search, i, ARMIJO_SIDE_LOWER, ARMIJO_END_CROSSING, centre - reach, centre);
    check_end(search, i, ARMIJO_SIDE_UPPER, ARMIJO_END_CROSSING, centre + reach, centre);
    if (CHECK_EQUAL(armijo_intervals_values(search, values), ARMIJO_OK)) CHECK_NEAR(values[i], centre, 1e-6);
}

static armijo_status find_line(armijo_intervals *search, armijo_jacobian_fn jacobian) {
    return armijo_intervals_find_least_squares(search, SIX, line_minimum, 0.95, 0, NULL, line_residuals, jacobian, NULL);
}

/* reach is in standard errors of the estimated noise. */
static void check_line(const armijo_intervals *search, double reach) {
    check_around(search, 0, 1, reach * sqrt(line_covariance(0, 0)));
    check_around(search, 1, 2, reach * sqrt(LINE_VARIANCE / 17.5));
}

static void check_band(const armijo_intervals *search) {
    double errors[SIX];
    CHECK_EQUAL(armijo_intervals_result(search, "values_length"), SIX);
    CHECK_EQUAL(armijo_intervals_standard_errors(search, errors), ARMIJO_OK);
    for (int t = 0; t < SIX; t++) {
        check_around(search, (size_t)t, 1 + 2 * t, T_95 * sqrt(line_covariance(t, t)));
        CHECK_NEAR(errors[t], sqrt(line_covariance(t, t)), 1e-5);
    }
}

static void an_estimated_noise_calls_for_student_s_t(void) {
    armijo_intervals *search = search_from(fitted_line());
    for (int exact = 0; exact <= 1; exact++) {
        CHECK_SEARCH(search, find_line(search, exact ? line_jacobian : NULL), ARMIJO_OK, "4 of 4");
        check_line(search, T_95);
        CHECK_EQUAL(armijo_intervals_result(search, "degrees_of_freedom"), 4);
        CHECK_NEAR(armijo_intervals_result(search, "rise"), LINE_VARIANCE * T_95 * T_95 / 2, 1e-8);
    }
    armijo_intervals_free(search);
}

static void a_known_noise_does_not(void) {
    armijo_solver *settings = armijo_new(2);
    CHECK_OK(settings, armijo_set_number(settings, "errordef", 0.5));
    armijo_intervals *search = search_from(settings);
    CHECK_EQUAL(find_line(search, NULL), ARMIJO_OK);
    check_line(search, Z_95 / sqrt(LINE_VARIANCE));
    CHECK_EQUAL(armijo_intervals_result(search, "degrees_of_freedom"), INFINITY);
    armijo_intervals_free(search);
}

static void quantities_take_the_place_of_the_parameters(void) {
    armijo_intervals *search = search_from(fitted_line());
    tally calls = {0};
    CHECK_EQUAL(armijo_intervals_result(search, "values_length"), 0);
    CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, line_at_times, &calls), ARMIJO_OK);
    CHECK_SEARCH(search, find_line(search, line_jacobian), ARMIJO_OK, "12 of 12");
    check_band(search);
    double x[] = {0, 0, -1};
    CHECK(calls.values > 0 && armijo_intervals_x(search, x) == ARMIJO_OK && fabs(x[1] - 2) < 1e-6 && x[2] == -1);

    const size_t last = SIX - 1;
    CHECK_EQUAL(armijo_intervals_find_least_squares(search, SIX, line_minimum, 0.95, 1, &last, line_residuals, NULL, NULL), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_end(search, 0, ARMIJO_SIDE_LOWER, NULL), ARMIJO_END_NOT_ASKED);
    CHECK(armijo_intervals_profile(search, last, 2, NULL, NULL));

    CHECK_EQUAL(armijo_intervals_set_quantities(search, 0, NULL, NULL), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_result(search, "values_length"), SIX); /* the result stands until the next search */
    check_around(search, last, 11, T_95 * sqrt(line_covariance(5, 5)));
    CHECK_EQUAL(find_line(search, NULL), ARMIJO_OK);
    check_line(search, T_95);
    armijo_intervals_free(search);
}

static int half_life(size_t m, size_t n, const double *x, double *values, void *user) {
    (void)m, (void)n, (void)user;
    values[0] = log(2) / x[0];
    return 0;
}

static void a_half_life_s_ends_are_those_of_the_rate(void) {
    armijo_intervals *search = search_from(armijo_new(1));
    const double rate = 3;
    CHECK_EQUAL(armijo_intervals_set_quantities(search, 1, half_life, NULL), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_find(search, &rate, 0.95, 0, NULL, poisson_value, NULL, NULL), ARMIJO_OK);
    for (int side = 0; side <= 1; side++) check_end(search, 0, side, ARMIJO_END_CROSSING, log(2) / poisson_ends[1 - side], log(2) / rate);
    armijo_intervals_free(search);
}

static int sum_and_difference(size_t m, size_t n, const double *x, double *values, void *user) {
    (void)m, (void)n, (void)user;
    values[0] = x[0] + x[1], values[1] = x[0] - x[1];
    return 0;
}

static armijo_status find_near(armijo_intervals *search, const double *x) { return armijo_intervals_find(search, x, 0.95, 0, NULL, circle_value, NULL, NULL); }

static const size_t starts[] = {0, 2}, columns[] = {0, 1};

/* lower <= x0 + x1 <= upper, for a function whose parameters are (3, 0, 0), each with an error of 1. */
static armijo_intervals *search_with_sum(int sparse, double lower, double upper) {
    armijo_solver *s = armijo_new(3);
    CONTEXT("%s", sparse ? "sparse" : "dense");
    CHECK_OK(s, armijo_set_linear_constraints(s, 1, &lower, &upper, (double[]){1, 1, 0}, sparse ? starts : NULL, sparse ? columns : NULL));
    return search_from(s);
}

static void a_linear_equality(void) {
    for (int sparse = 0; sparse <= 1; sparse++) {
        armijo_intervals *search = search_with_sum(sparse, 1, 1);
        const double x[] = {2, -1, 0};
        CHECK_SEARCH(search, find_near(search, x), ARMIJO_OK, "6 of 6");
        for (size_t i = 0; i < 3; i++) check_around(search, i, x[i], i < 2 ? Z_95 / sqrt(2) : Z_95);
        CHECK_EQUAL(armijo_intervals_set_quantities(search, 2, sum_and_difference, NULL), ARMIJO_OK);
        CHECK_SEARCH(search, find_near(search, x), ARMIJO_OK, "4 of 4");
        for (int side = 0; side <= 1; side++) check_end(search, 0, side, ARMIJO_END_BOUND, 1, 1);
        check_around(search, 1, 3, Z_95 * sqrt(2));
        armijo_intervals_free(search);
    }
}

static void a_linear_inequality_that_is_met_on_the_way(void) {
    for (int sparse = 0; sparse <= 1; sparse++) {
        armijo_intervals *search = search_with_sum(sparse, -INFINITY, 4);
        const double x[] = {3, 0, 0};
        CHECK_EQUAL(find_near(search, x), ARMIJO_OK);
        check_end(search, 1, ARMIJO_SIDE_LOWER, ARMIJO_END_CROSSING, -Z_95, 0);
        check_end(search, 1, ARMIJO_SIDE_UPPER, ARMIJO_END_CROSSING, (1 + sqrt(4 * RISE_95 - 1)) / 2, 0); /* of (v^2 + (v - 1)^2) / 2 */
        CHECK_EQUAL(armijo_intervals_set_quantities(search, 2, sum_and_difference, NULL), ARMIJO_OK);
        CHECK_EQUAL(find_near(search, x), ARMIJO_OK);
        check_end(search, 0, ARMIJO_SIDE_LOWER, ARMIJO_END_CROSSING, 3 - Z_95 * sqrt(2), 3);
        check_end(search, 0, ARMIJO_SIDE_UPPER, ARMIJO_END_BOUND, 4, 3);
        armijo_intervals_free(search);
    }
}

/* These count their calls. */
static int sparse_slopes(size_t m, size_t n, const double *x, double *entries, void *calls) {
    ++*(int *)calls;
    entries[0] = 2 * x[0], entries[1] = 2 * x[1];
    return m != 1 || n != 3;
}

static int dense_slopes(size_t m, size_t n, const double *x, double *jacobian, void *calls) {
    jacobian[2] = 0;
    return sparse_slopes(m, n, x, jacobian, calls);
}

static int angle(size_t m, size_t n, const double *x, double *values, void *user) {
    (void)m, (void)n, (void)user;
    values[0] = atan2(x[1], x[0]);
    return 0;
}

static void a_nonlinear_equality_in_each_form(void) {
    for (int form = 0; form < 4; form++) {
        const int sparse = form / 2, exact = form % 2;
        CONTEXT("sparse %d, exact %d", sparse, exact);
        int calls = 0;
        armijo_solver *s = armijo_new(3);
        CHECK_OK(s, armijo_set_sparse_constraints(s, 1, circle_limit, circle_limit, sparse ? starts : NULL, sparse ? columns : NULL, circle_constraint,
                                                  !exact ? NULL : sparse ? sparse_slopes : dense_slopes, &calls));
        armijo_intervals *search = search_from(s);
        CHECK_SEARCH(search, find_near(search, circle_minimum), ARMIJO_OK, "6 of 6");
        check_end(search, 0, ARMIJO_SIDE_LOWER, ARMIJO_END_CROSSING, 2 * cos(CIRCLE_ANGLE), 2);
        check_end(search, 0, ARMIJO_SIDE_UPPER, ARMIJO_END_BOUND, 2, 2);
        check_around(search, 1, 0, 2 * sin(CIRCLE_ANGLE));
        check_around(search, 2, 0, Z_95);
        CHECK_EQUAL(calls > 0, exact);

        CHECK_EQUAL(armijo_intervals_set_quantities(search, 1, angle, NULL), ARMIJO_OK);
        CHECK_SEARCH(search, find_near(search, circle_minimum), ARMIJO_OK, "2 of 2");
        check_around(search, 0, 0, CIRCLE_ANGLE);
        armijo_intervals_free(search);
    }
}

/* Through (2.5, 6), as the free line goes too. That leaves one parameter, and five degrees of freedom. */
static void residuals_under_a_constraint(void) {
    const double six = 6;
    armijo_solver *s = armijo_new(2);
    CHECK_OK(s, armijo_set_linear_constraints(s, 1, &six, &six, (double[]){1, 2.5}, NULL, NULL));
    armijo_intervals *search = search_from(s);
    CHECK_SEARCH(search, find_line(search, NULL), ARMIJO_OK, "4 of 4");
    CHECK_EQUAL(armijo_intervals_result(search, "degrees_of_freedom"), 5);
    check_around(search, 1, 2, 2.5705818356 * sqrt(1.12 / 5 / 17.5));
    armijo_intervals_free(search);
}

static void ask_and_tell_for_residuals_and_quantities(void) {
    armijo_solver *s = armijo_new(2);
    CHECK_OK(s, armijo_set_number(s, "residuals", SIX));
    armijo_intervals *search = search_from(s);
    CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, NULL, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, find_line(search, NULL), ARMIJO_BAD_ARGUMENT, "quantities is NULL");
    CHECK_EQUAL(armijo_intervals_start(search, line_minimum, 0.95, 0, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, armijo_intervals_set_quantities(search, 0, NULL, NULL), ARMIJO_OUT_OF_ORDER, "during a search");
    const double *x;
    double answer[2 * SIX];
    for (int request = armijo_intervals_ask(search, &x, NULL); request != ARMIJO_DONE && !failed_checks;) {
        CHECK(request == ARMIJO_NEED_RESIDUALS || request == ARMIJO_NEED_JACOBIAN || request == ARMIJO_NEED_QUANTITIES);
        CHECK_EQUAL(armijo_intervals_result(search, "answer_length"), request == ARMIJO_NEED_JACOBIAN ? 2 * SIX : SIX);
        (request == ARMIJO_NEED_RESIDUALS ? line_residuals : request == ARMIJO_NEED_JACOBIAN ? line_jacobian : line_at_times)(SIX, 2, x, answer, NULL);
        request = armijo_intervals_tell_and_ask(search, 0, answer, &x, NULL);
    }
    check_band(search);
    armijo_intervals_free(search);
}

static void ask_and_tell_for_constraints(void) {
    armijo_solver *s = armijo_new(3);
    CHECK_OK(s, armijo_set_text(s, "differences", "adaptive"));
    CHECK_OK(s, armijo_set_constraints(s, 1, circle_limit, circle_limit, NULL, NULL, NULL));
    armijo_intervals *search = search_from(s);
    CHECK_SEARCH(search, find_near(search, circle_minimum), ARMIJO_BAD_ARGUMENT, "nonlinear constraints is NULL");
    CHECK_EQUAL(armijo_intervals_set_quantities(search, 1, NULL, NULL), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_start(search, circle_minimum, 0.95, 0, NULL), ARMIJO_OK);
    const double *x;
    double f = 0, *out;
    for (armijo_request request; !failed_checks && (request = armijo_intervals_ask(search, &x, &out)) != ARMIJO_DONE;) {
        const int has_vector = request == ARMIJO_NEED_CONSTRAINTS || request == ARMIJO_NEED_QUANTITIES;
        if (has_vector) (request == ARMIJO_NEED_CONSTRAINTS ? circle_constraint : angle)(1, 3, x, out, NULL);
        if (request == ARMIJO_NEED_VALUE) circle_value(3, x, &f, NULL);
        CHECK_SEARCH(search, armijo_intervals_tell(search, f, has_vector ? out : NULL), ARMIJO_OK, "");
    }
    check_around(search, 0, 0, CIRCLE_ANGLE);
    armijo_intervals_free(search);
}

static void bad_arguments_are_named(void) {
    armijo_intervals *search = search_from(armijo_new(2));
    const double *x = line_minimum;
    const size_t beyond = 1;
    CHECK_SEARCH(search, armijo_intervals_values(search, (double[2]){0}), ARMIJO_OUT_OF_ORDER, "no search");
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, 0, x, 0.95, 0, NULL, line_residuals, NULL, NULL), ARMIJO_BAD_ARGUMENT, "m is 0");
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, (size_t)-6, x, 0.95, 0, NULL, line_residuals, NULL, NULL), ARMIJO_BAD_ARGUMENT, "m is");
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, SIX, x, 0.95, 0, NULL, NULL, NULL, NULL), ARMIJO_BAD_ARGUMENT, "residuals is NULL");
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, SIX, (double[]){5, 5}, 0.95, 0, NULL, line_residuals, NULL, NULL),
                 ARMIJO_BAD_ARGUMENT, "not a minimum");
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, 2, (double[]){1.3, 1.2}, 0.95, 0, NULL, line_residuals, NULL, NULL),
                 ARMIJO_NO_PROGRESS, "errordef");
    CHECK_SEARCH(search, armijo_intervals_set_quantities(search, (size_t)-1, line_at_times, NULL), ARMIJO_BAD_ARGUMENT, "negative");
    CHECK_EQUAL(armijo_intervals_set_quantities(search, 1000000, line_at_times, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, find_line(search, NULL), ARMIJO_BAD_ARGUMENT, "1000000 quantities");
    CHECK_EQUAL(armijo_intervals_set_quantities(search, 1, line_at_times, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, armijo_intervals_start(search, x, 0.95, 1, &beyond), ARMIJO_BAD_ARGUMENT, "no quantity 1");
    CHECK_EQUAL(find_line(search, NULL), ARMIJO_OK);
    CHECK_SEARCH(search, armijo_intervals_values(search, NULL), ARMIJO_BAD_ARGUMENT, "NULL");
    armijo_intervals_free(search);
}

static jmp_buf way_out;

static int jumping(size_t m, size_t n, const double *x, double *values, void *calls) {
    if (line_at_times(m, n, x, values, calls)) longjmp(way_out, 1);
    return 0;
}

static void jump_out(armijo_intervals *search) {
    tally calls = {.stop_at = 20};
    CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, jumping, &calls), ARMIJO_OK);
    if (setjmp(way_out)) return;
    find_line(search, NULL);
    CHECK(0); /* must not be reached */
}

static void a_stop_a_jump_or_a_limit(void) {
    armijo_solver *s = armijo_new(2);
    armijo_intervals *search = armijo_intervals_new(s);
    tally calls = {.stop_at = 20};
    CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, line_at_times, &calls), ARMIJO_OK);
    CHECK_SEARCH(search, find_line(search, NULL), ARMIJO_STOPPED, "still to be found");
    CHECK_EQUAL(calls.values, 20);
    jump_out(search);
    CHECK_EQUAL(armijo_intervals_stop(search), ARMIJO_OK);
    CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, line_at_times, NULL), ARMIJO_OK);
    CHECK_EQUAL(find_line(search, NULL), ARMIJO_OK);
    check_band(search);
    armijo_intervals_free(search);

    CHECK_OK(s, armijo_set_number(s, "maxfun", 15));
    search = search_from(s);
    calls = (tally){0};
    CHECK_SEARCH(search, armijo_intervals_find_least_squares(search, SIX, line_minimum, 0.95, 0, NULL, line_residuals, NULL, &calls),
                 ARMIJO_EVALUATION_LIMIT, "maxfun");
    CHECK_AT_MOST(calls.values, 15);
    CHECK_EQUAL(armijo_intervals_result(search, "evaluations"), calls.values);
    armijo_intervals_free(search);
}

TEST_MAIN(CASE(an_estimated_noise_calls_for_student_s_t), CASE(a_known_noise_does_not), CASE(quantities_take_the_place_of_the_parameters),
          CASE(a_half_life_s_ends_are_those_of_the_rate), CASE(a_linear_equality), CASE(a_linear_inequality_that_is_met_on_the_way),
          CASE(a_nonlinear_equality_in_each_form), CASE(residuals_under_a_constraint), CASE(ask_and_tell_for_residuals_and_quantities),
          CASE(ask_and_tell_for_constraints), CASE(bad_arguments_are_named), CASE(a_stop_a_jump_or_a_limit))
