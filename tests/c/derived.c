/* Propagated and robust errors, correlations and critical values, against closed forms. */
#include "fits.h"
#include "line.h"

/* It has NaNs in place of an array of another length, so that the checks on it fail and do not crash. */
static const double *array_of(const armijo_solver *s, const char *name, size_t length) {
    static double missing[SIX * SIX];
    size_t has;
    const double *values = armijo_array(s, name, &has);
    fill(COUNT(missing), missing, NAN);
    return CHECK_EQUAL(has, length) ? values : missing;
}

static void check_band(const armijo_solver *s) {
    const double *values = array_of(s, "values", SIX), *errors = array_of(s, "value_errors", SIX);
    const double *covariance = array_of(s, "value_covariance", SIX * SIX);
    for (int t = 0; t < SIX; t++) {
        CHECK_NEAR(values[t], 1 + 2 * t, 1e-8);
        CHECK_NEAR(errors[t], sqrt(line_covariance(t, t)), 1e-8);
        for (int u = 0; u < SIX; u++) CHECK_NEAR(covariance[t * SIX + u], line_covariance(t, u), 1e-8);
    }
}

static void a_band_around_a_line_leaves_the_fit_alone(void) {
    armijo_solver *fit = fitted_line(), *untouched = fitted_line(), *s = armijo_new(2);
    tally calls = {0};
    CHECK_SAYS(s, armijo_propagate(s, fit, SIX, line_at_times, &calls), ARMIJO_OK, "propagated");
    check_band(s);
    CHECK_EQUAL(armijo_result(s, "evaluations"), calls.values);
    CHECK_NEAR(armijo_critical_value(0.95, armijo_result(fit, "degrees_of_freedom")), T_95, 1e-10);
    CHECK(same_run(fit, untouched) && same_bits(4, armijo_covariance(fit), armijo_covariance(untouched)));
    CHECK(!armijo_array(fit, "values", NULL) && !armijo_array(s, "correlation", NULL));
    armijo_free(fit), armijo_free(untouched);
    check_band(s);
    armijo_free(s);
}

static void a_long_band_has_errors_but_no_covariance(void) {
    armijo_solver *s = fitted_line();
    CHECK_OK(s, armijo_propagate(s, s, 2001, line_at_times, NULL));
    size_t length;
    const double *errors = armijo_array(s, "value_errors", &length);
    if (CHECK_EQUAL(length, 2001)) CHECK_NEAR(errors[2000], sqrt(line_covariance(2000, 2000)), 1e-6);
    CHECK(!armijo_array(s, "value_covariance", NULL));
    armijo_free(s);
}

/* From the lifetime x[1]: the half-life, and the rate. */
static int half_life_and_rate(size_t m, size_t n, const double *x, double *values, void *user) {
    (void)m, (void)n, (void)user;
    values[0] = log(2) * x[1], values[1] = 1 / x[1];
    return 0;
}

static void a_half_life_and_a_rate(void) {
    armijo_solver *fit = armijo_new(2), *s = armijo_new(2);
    CHECK_OK(fit, fit_decay(fit, NULL, NULL));
    CHECK_OK(s, armijo_propagate(s, fit, 2, half_life_and_rate, NULL));
    const double life = armijo_x(fit)[1], error = armijo_standard_errors(fit)[1], *errors = array_of(s, "value_errors", 2);
    CHECK_EQUAL(array_of(s, "values", 2)[0], log(2) * life);
    CHECK_NEAR(errors[0], log(2) * error, 1e-9);
    CHECK_NEAR(errors[1], error / (life * life), 1e-9);
    CHECK_NEAR(array_of(s, "value_covariance", 4)[1], -errors[0] * errors[1], 1e-12);
    armijo_free(fit), armijo_free(s);
}

static void the_fit_s_bounds_replace_the_solver_s(void) {
    double x[] = {0.5, 1}, upper[] = {INFINITY, 1.5};
    armijo_solver *held = armijo_new(2), *unbounded = fitted_line(), *s = armijo_new(2);
    CHECK_OK(held, armijo_set_bounds(held, NULL, upper));
    CHECK_OK(held, armijo_least_squares(held, SIX, x, line_residuals, NULL, NULL));
    CHECK_OK(s, armijo_propagate(s, held, SIX, line_at_times, NULL));
    CHECK_NEAR(array_of(s, "value_errors", SIX)[5], armijo_standard_errors(held)[0], 1e-8);
    CHECK_OK(s, armijo_propagate(s, unbounded, SIX, line_at_times, NULL));
    check_band(s);
    armijo_free(held), armijo_free(unbounded), armijo_free(s);
}

/* The line, with the slope x[1] x[2]. */
static int redundant(size_t m, size_t n, const double *x, double *r, void *user) {
    return line_residuals(m, n - 1, (double[]){x[0], x[1] * x[2]}, r, user);
}

static int product_and_factor(size_t m, size_t n, const double *x, double *values, void *user) {
    (void)m, (void)n, (void)user;
    values[0] = x[1] * x[2], values[1] = x[1];
    return 0;
}

/* Answers until the run ends, in turn from the solver's room and from an array of the caller's. */
static armijo_status answer_with(armijo_solver *s, size_t m, armijo_quantities_fn quantities) {
    const double *x;
    double *room, own[SIX];
    for (int turn = 0; armijo_ask(s, &x, &room) == ARMIJO_NEED_QUANTITIES; turn++) {
        double *out = turn % 2 ? own : room;
        CHECK_EQUAL(armijo_result(s, "answer_length"), m);
        quantities(m, armijo_size(s), x, out, NULL);
        if (!CHECK_OK(s, armijo_tell(s, 0, out))) break;
    }
    return armijo_get_status(s);
}

static void a_redundant_product_has_an_error_and_its_factor_none(void) {
    double x[] = {0.5, 3, 0.4};
    armijo_solver *fit = armijo_new(3), *s = armijo_new(3);
    CHECK_OK(fit, armijo_least_squares(fit, SIX, x, redundant, NULL, NULL));
    CHECK(isnan(armijo_standard_errors(fit)[1]) && isnan(array_of(fit, "correlation", 9)[1]));
    for (int told = 0; told <= 1; told++) {
        if (told) CHECK_OK(s, armijo_start_propagation(s, 2, x, armijo_covariance(fit), array_of(fit, "covariance_axes", 12)));
        const armijo_status status = told ? answer_with(s, 2, product_and_factor) : armijo_propagate(s, fit, 2, product_and_factor, NULL);
        CHECK_SAYS(s, status, ARMIJO_NO_PROGRESS, "NaN for value 1");
        CHECK_NEAR(array_of(s, "value_errors", 2)[0], sqrt(LINE_VARIANCE / 17.5), 1e-6);
        CHECK(isnan(array_of(s, "value_errors", 2)[1]));
    }
    CHECK_OK(s, armijo_start_propagation(s, 2, x, armijo_covariance(fit), NULL));
    CHECK_STATUS(s, answer_with(s, 2, product_and_factor), ARMIJO_NO_PROGRESS);
    CHECK(isnan(array_of(s, "value_errors", 2)[0]));
    armijo_free(fit), armijo_free(s);
}

static void robust_and_clustered_errors_can_be_propagated(void) {
    const size_t *const groupings[] = {NULL, line_groups};
    armijo_solver *fit = fitted_line(), *robust = armijo_new(2), *s = armijo_new(2);
    for (size_t i = 0; i < COUNT(groupings); i++) {
        CHECK_SAYS(robust, armijo_sandwich(robust, fit, SIX, line_residuals, groupings[i], NULL), ARMIJO_OK, i ? "6 terms in 3 groups" : "6 terms");
        const double *covariance = array_of(robust, "covariance", 4), *errors = array_of(robust, "standard_errors", 2);
        check_robust_covariance(covariance, groupings[i]);
        CHECK_EQUAL(errors[1], sqrt(covariance[3]));
        CHECK_NEAR(array_of(robust, "correlation", 4)[1], covariance[1] / (errors[0] * errors[1]), 1e-14);
        CHECK(same_bits(2, armijo_x(robust), armijo_x(fit)) && armijo_result(robust, "f") == armijo_result(fit, "f"));
        CHECK_EQUAL(armijo_result(robust, "degrees_of_freedom"), 4);

        CHECK_OK(s, armijo_propagate(s, robust, SIX, line_at_times, NULL));
        for (int t = 0; t < SIX; t++) CHECK_NEAR(array_of(s, "value_errors", SIX)[t], sqrt(robust_line_covariance(t, t, groupings[i])), 1e-7);
    }
    armijo_free(fit), armijo_free(robust), armijo_free(s);
}

/* The user pointer leads to the errordef for which they are scaled. */
static int squares(size_t m, size_t n, const double *x, double *terms, void *errordef) {
    line_residuals(m, n, x, terms, NULL);
    for (size_t t = 0; t < m; t++) terms[t] *= *(double *)errordef * terms[t];
    return 0;
}

static int sum_of_squares(size_t n, const double *x, double *f, double *g, void *errordef) {
    double r[SIX];
    line_residuals(SIX, n, x, r, NULL);
    *f = g[0] = g[1] = 0;
    for (size_t t = 0; t < SIX; t++) {
        const double pull = 2 * *(double *)errordef * r[t];
        *f += pull * r[t] / 2, g[0] += pull, g[1] += pull * (double)t;
    }
    return 0;
}

static void shares_of_f_give_the_same_under_any_errordef(void) {
    armijo_solver *fit = armijo_new(2), *robust = armijo_new(2);
    for (double errordef = 1; errordef >= 0.5; errordef /= 2) {
        double x[] = {0.5, 3};
        CHECK_OK(fit, armijo_set_number(fit, "covariance", 1));
        CHECK_OK(fit, armijo_set_number(fit, "errordef", errordef));
        CHECK_OK(fit, armijo_minimize_fused(fit, x, sum_of_squares, &errordef));
        CHECK_OK(robust, armijo_sandwich(robust, fit, SIX, squares, line_groups, &errordef));
        check_robust_covariance(armijo_covariance(robust), line_groups);
        CHECK_EQUAL(armijo_get_number(robust, "errordef"), errordef);
    }
    armijo_free(fit), armijo_free(robust);
}

static void residuals_add_up_under_the_fit_s_loss(void) {
    double x[] = {0.5, 3};
    armijo_solver *fit = armijo_new(2), *robust = armijo_new(2);
    CHECK_OK(fit, armijo_set_text(fit, "loss", "soft_l1"));
    CHECK_OK(fit, armijo_set_number(fit, "f_scale", 0.4));
    CHECK_OK(fit, armijo_least_squares(fit, SIX, x, line_residuals, NULL, NULL));
    CHECK_OK(robust, armijo_sandwich(robust, fit, SIX, line_residuals, NULL, NULL));
    armijo_free(fit), armijo_free(robust);
}

static void a_fit_may_replace_itself(void) {
    armijo_solver *s = fitted_line();
    CHECK_OK(s, armijo_sandwich(s, s, SIX, line_residuals, NULL, NULL));
    check_robust_covariance(armijo_covariance(s), NULL);
    CHECK_OK(s, armijo_sandwich(s, s, SIX, line_residuals, line_groups, NULL));
    check_robust_covariance(armijo_covariance(s), line_groups);
    CHECK_OK(s, armijo_propagate(s, s, 1, line_at_times, NULL));
    CHECK_NEAR(array_of(s, "value_errors", 1)[0], sqrt(robust_line_covariance(0, 0, line_groups)), 1e-7);
    CHECK_SAYS(s, armijo_propagate(s, s, 1, line_at_times, NULL), ARMIJO_BAD_ARGUMENT, "no covariance");
    armijo_free(s);
}

static void ask_and_tell_copy_the_arrays(void) {
    armijo_solver *s = fitted_line();
    size_t groups[SIX];
    double x[2], covariance[4];
    const double f = armijo_result(s, "f");
    memcpy(groups, line_groups, sizeof groups);
    memcpy(x, armijo_x(s), sizeof x);
    memcpy(covariance, armijo_covariance(s), sizeof covariance);

    /* These arrays belong to the run that the start drops. */
    CHECK_OK(s, armijo_start_propagation(s, SIX, armijo_x(s), armijo_covariance(s), array_of(s, "covariance_axes", 6)));
    CHECK_OK(s, answer_with(s, SIX, line_at_times));
    check_band(s);

    CHECK_OK(s, armijo_set_number(s, "residuals", SIX));
    CHECK_OK(s, armijo_set_number(s, "errordef", LINE_VARIANCE / 2)); /* without axes, it tells the Hessian */
    CHECK_OK(s, armijo_start_sandwich(s, SIX, x, f, covariance, NULL, groups));
    fill(2, x, NAN), fill(4, covariance, NAN), memset(groups, 0, sizeof groups);
    CHECK_OK(s, answer_with(s, SIX, line_residuals));
    check_robust_covariance(armijo_covariance(s), line_groups);
    armijo_free(s);
}

static void a_sandwich_by_ask_and_tell_has_the_bits_of_the_loop(void) {
    armijo_solver *fit = fitted_line(), *looped = armijo_new(2), *s = armijo_new(2);
    CHECK_OK(looped, armijo_sandwich(looped, fit, SIX, line_residuals, NULL, NULL));
    CHECK_OK(s, armijo_set_number(s, "residuals", SIX));
    CHECK_OK(s, armijo_start_sandwich(s, SIX, armijo_x(fit), armijo_result(fit, "f"), armijo_covariance(fit), array_of(fit, "covariance_axes", 6), NULL));
    CHECK_OK(s, answer_with(s, SIX, line_residuals));
    CHECK(same_bits(4, armijo_covariance(s), armijo_covariance(looped)));
    armijo_free(fit), armijo_free(looped), armijo_free(s);
}

static void correlations(void) {
    armijo_solver *s = fitted_line();
    const double *correlation = array_of(s, "correlation", 4);
    CHECK(correlation[0] == 1 && correlation[3] == 1 && correlation[1] == correlation[2]);
    CHECK_NEAR(correlation[1], -15 / sqrt(6 * 55), 1e-12);
    CHECK_OK(s, solve_rosenbrock(s));
    CHECK(!armijo_array(s, "correlation", NULL) && !armijo_array(s, "covariance_axes", NULL));
    armijo_free(s);

    const double covariances[] = {4, -3, -3, 9, 4, 0, 0, 0};
    double both[8];
    CHECK_EQUAL(armijo_correlate(2, 2, covariances, both), ARMIJO_OK);
    CHECK(same_bits(5, both, (double[]){1, -0.5, -0.5, 1, 1}) && isnan(both[5]) && isnan(both[6]) && isnan(both[7]));
}

static void critical_values(void) {
    CHECK_NEAR(armijo_critical_value(0.95, INFINITY), Z_95, 1e-12);
    CHECK_NEAR(armijo_critical_value(0.5, 1), 1, 1e-10); /* Cauchy's quartile */
    CHECK_NEAR(armijo_critical_value(0.9, 2), 0.9 * sqrt(2 / (1 - 0.9 * 0.9)), 1e-10);
    const double refused[][2] = {{0, 4}, {1, 4}, {95, 4}, {NAN, 4}, {0.95, 0}, {0.95, -1}, {0.95, NAN}};
    for (size_t i = 0; i < COUNT(refused); i++) CHECK(isnan(armijo_critical_value(refused[i][0], refused[i][1])));
}

TEST_MAIN(CASE(a_band_around_a_line_leaves_the_fit_alone), CASE(a_long_band_has_errors_but_no_covariance), CASE(a_half_life_and_a_rate),
          CASE(the_fit_s_bounds_replace_the_solver_s), CASE(a_redundant_product_has_an_error_and_its_factor_none),
          CASE(robust_and_clustered_errors_can_be_propagated), CASE(shares_of_f_give_the_same_under_any_errordef),
          CASE(residuals_add_up_under_the_fit_s_loss), CASE(a_fit_may_replace_itself), CASE(ask_and_tell_copy_the_arrays),
          CASE(a_sandwich_by_ask_and_tell_has_the_bits_of_the_loop), CASE(correlations), CASE(critical_values))
