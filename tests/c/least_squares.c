/* Least squares: answers, arrays, ask and tell, resumption and misuse. */
#include "fits.h"

/* Most cases run both ways. */
static const armijo_jacobian_fn jacobians[] = {NULL, decay_jacobian};

/* x[0] + x[1] t, less the values that user points to. */
static int line(size_t m, size_t n, const double *x, double *r, void *user) {
    (void)n;
    for (size_t t = 0; t < m; t++) r[t] = x[0] + x[1] * (double)t - ((const double *)user)[t];
    return 0;
}

static int line_jacobian(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    (void)x, (void)user;
    for (size_t t = 0; t < m; t++) jacobian[t * n] = 1, jacobian[t * n + 1] = (double)t;
    return 0;
}

static armijo_status continue_decay(armijo_solver *s, size_t m, armijo_jacobian_fn jacobian) {
    double x[2];
    return armijo_continue_least_squares(s, m, x, decay, jacobian, NULL);
}

/* Here the mean of t is 2, the sum of its squares about that 10, and the residuals' sum of squares 3.6. */
static void a_line_has_the_closed_form(void) {
    double y[] = {1, 3, 2, 5, 4};
    const double inverse[] = {0.6, -0.2, -0.2, 0.1};
    for (int way = 0; way < 4; way++) {
        CONTEXT("way %d", way);
        armijo_solver *s = armijo_new(2);
        double x[] = {0, 0}, variance = way / 2 ? 1 : 3.6 / 3;
        if (way / 2) armijo_set_number(s, "errordef", 0.5);
        CHECK_OK(s, armijo_least_squares(s, COUNT(y), x, line, way % 2 ? line_jacobian : NULL, y));
        CHECK_NEAR(x[0], 1.4, 1e-7);
        CHECK_NEAR(x[1], 0.8, 1e-7);
        CHECK_NEAR(armijo_result(s, "f"), 1.8, 1e-12);
        CHECK(armijo_result(s, "rank") == 2 && armijo_result(s, "degrees_of_freedom") == 3);
        for (size_t k = 0; k < 4; k++) CHECK_NEAR(armijo_covariance(s)[k], variance * inverse[k], 1e-6);
        CHECK_NEAR(armijo_standard_errors(s)[1], sqrt(variance / 10), 1e-6);
        armijo_free(s);
    }
}

static void a_curve_is_found_from_ones_and_calls_are_counted(void) {
    for (size_t way = 0; way < COUNT(jacobians); way++) {
        armijo_solver *s = armijo_new(2);
        double x[] = {1, 1};
        tally calls = {0};
        CHECK_OK(s, armijo_least_squares(s, POINTS, x, decay, jacobians[way], &calls));
        CHECK_NEAR(x[0], 502.14668, 1e-3);
        CHECK_NEAR(x[1], 3.3115599, 1e-5);
        CHECK_EQUAL(calls.values, armijo_result(s, "evaluations"));
        CHECK_EQUAL(calls.gradients, way ? armijo_result(s, "gradients") : 0);
        CHECK(armijo_result(s, "trials") > 1 && armijo_result(s, "trials") <= calls.values);
        armijo_free(s);
    }
}

static int boxed_line(size_t m, size_t n, const double *x, double *r, void *user) {
    CHECK(x[0] >= 0 && x[1] <= 0.5);
    return line(m, n, x, r, user);
}

static void bounds_hold_at_every_call(void) {
    for (int given = 0; given < 2; given++) {
        armijo_solver *s = armijo_new(2);
        double y[] = {1, 3, 2, 5, 4}, x[] = {-1, 3}, lower[] = {0, -INFINITY}, upper[] = {INFINITY, 0.5};
        armijo_set_bounds(s, lower, upper);
        CHECK_SAYS(s, armijo_least_squares(s, COUNT(y), x, boxed_line, given ? line_jacobian : NULL, y), ARMIJO_OK, "on a bound");
        CHECK_NEAR(x[0], 2, 1e-7);
        CHECK(x[1] == 0.5 && isfinite(armijo_standard_errors(s)[0]) && isnan(armijo_standard_errors(s)[1]));
        armijo_free(s);
    }
}

/* Under Huber's loss the outlier pulls with f_scale alone, and the other four share that. */
static void a_loss_limits_the_pull_of_an_outlier(void) {
    armijo_solver *s = armijo_new(2);
    double y[] = {0, 1, 100, 3, 4}, x[] = {0, 0};
    size_t length;
    CHECK_OK(s, armijo_set_text(s, "loss", "huber"));
    CHECK_OK(s, armijo_set_number(s, "f_scale", 2));
    CHECK_OK(s, armijo_least_squares(s, COUNT(y), x, line, line_jacobian, y));
    CHECK_NEAR(x[0], 0.5, 1e-6);
    CHECK_NEAR(x[1], 1, 1e-6);
    CHECK_NEAR(armijo_result(s, "f"), 4 * 0.125 + 2 * 97.5 - 2, 1e-9);
    const double *weights = armijo_array(s, "loss_weights", &length);
    CHECK(length == COUNT(y) && weights[0] == 1 && weights[2] < 1e-6);
    armijo_free(s);
}

static int wrong_jacobian(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    decay_jacobian(m, n, x, jacobian, user);
    for (size_t t = 0; t < m; t++) jacobian[t * n + 1] *= -1;
    return 0;
}

static void a_wrong_jacobian_and_a_bad_start_are_named(void) {
    armijo_solver *s = armijo_new(2);
    double y[] = {1, NAN, 2}, x[] = {2, 3};
    CHECK_SAYS(s, fit_decay(s, wrong_jacobian, NULL), ARMIJO_GRADIENT_MISMATCH, "column of index 1");
    CHECK_SAYS(s, armijo_least_squares(s, COUNT(y), x, line, NULL, y), ARMIJO_NON_FINITE_START, "entry 1");
    CHECK(x[0] == 2 && x[1] == 3);
    armijo_free(s);
}

/* The array of that name is this one, of this length. */
static void check_array(const armijo_solver *s, const char *name, const double *values, size_t length) {
    size_t got = 99;
    CONTEXT("%s", name ? name : "NULL");
    CHECK(armijo_array(s, name, &got) == values && armijo_array(s, name, NULL) == values);
    CHECK(got == length && !values == !length);
    *context = 0;
}

static void arrays_are_read_by_name(void) {
    static const char *const absent[] = {"hessian", "loss_weights", "loss_slopes", "nonsense", "", NULL};
    armijo_solver *s = armijo_new(2);
    double r[POINTS], jacobian[POINTS * 2];
    check_array(s, "x", NULL, 0);
    check_array(s, "residuals", NULL, 0);

    CHECK_OK(s, fit_decay(s, decay_jacobian, NULL));
    check_array(s, "x", armijo_x(s), 2);
    check_array(s, "gradient", armijo_gradient(s), 2);
    check_array(s, "standard_errors", armijo_standard_errors(s), 2);
    check_array(s, "covariance", armijo_covariance(s), 4);
    check_array(s, "residuals", armijo_array(s, "residuals", NULL), POINTS);
    check_array(s, "jacobian", armijo_array(s, "jacobian", NULL), COUNT(jacobian));
    for (size_t i = 0; i < COUNT(absent); i++) check_array(s, absent[i], NULL, 0);
    decay(POINTS, 2, armijo_x(s), r, NULL);
    decay_jacobian(POINTS, 2, armijo_x(s), jacobian, NULL);
    CHECK(same_bits(POINTS, r, armijo_array(s, "residuals", NULL)));
    for (size_t k = 0; k < COUNT(jacobian); k++) CHECK_NEAR(armijo_array(s, "jacobian", NULL)[k], jacobian[k], 1e-3);

    armijo_set_number(s, "maxfun", 1);
    CHECK_STATUS(s, fit_decay(s, NULL, NULL), ARMIJO_EVALUATION_LIMIT);
    check_array(s, "jacobian", NULL, 0);
    armijo_set_text(s, "maxfun", NULL);

    CHECK_OK(s, armijo_measure_hessian_fused(s, r, sphere, NULL));
    check_array(s, "hessian", armijo_hessian(s), 4);
    check_array(s, "residuals", NULL, 0);
    armijo_free(s);
}

static armijo_solver *started(const char *option, const char *value) {
    armijo_solver *s = armijo_new(2);
    const double x0[] = {400, 2};
    CHECK_OK(s, armijo_set_number(s, "residuals", POINTS));
    CHECK_OK(s, armijo_set_text(s, option, value));
    CHECK_OK(s, armijo_start(s, x0));
    return s;
}

static void ask_and_tell_gives_the_same_bits(void) {
    for (int in_place = 0; in_place < 2; in_place++) {
        armijo_solver *s = started("differences", "off");
        const double *x;
        double own[POINTS * 2], *out;
        for (int request = armijo_ask(s, &x, &out); request != ARMIJO_DONE;) {
            double *answer = in_place ? out : own;
            if (!CHECK(request == ARMIJO_NEED_RESIDUALS || request == ARMIJO_NEED_JACOBIAN)) break;
            (request == ARMIJO_NEED_RESIDUALS ? decay : decay_jacobian)(POINTS, 2, x, answer, NULL);
            CHECK_SAYS(s, armijo_tell(s, 0, NULL), ARMIJO_BAD_ARGUMENT, request == ARMIJO_NEED_RESIDUALS ? "residuals" : "differences");
            request = armijo_tell_and_ask(s, NAN, answer, &x, &out);
        }
        CHECK(same_as_undisturbed_fit(s, decay_jacobian));
        armijo_free(s);
    }
}

static void pending_points_give_the_same_bits(void) {
    enum { ROOM = 4 };
    armijo_solver *s = started("differences", "adaptive");
    size_t most = 0;
    for (size_t count; (count = armijo_pending(s)) > 0;) {
        double points[ROOM][2], r[POINTS];
        if (count > most) most = count;
        if (count > ROOM) count = ROOM;
        for (size_t k = 0; k < count; k++) CHECK_OK(s, armijo_pending_point(s, k, points[k]));
        for (size_t k = 0; k < count; k++) {
            const double *x;
            CHECK(armijo_ask(s, &x, NULL) == ARMIJO_NEED_RESIDUALS && same_bits(2, x, points[k]));
            decay(POINTS, 2, points[k], r, NULL);
            if (!CHECK_OK(s, armijo_tell(s, 0, r))) exit(1);
        }
    }
    CHECK(most >= 2 && same_as_undisturbed_fit(s, NULL));
    armijo_free(s);
}

static void products_stand_in_for_the_jacobian(void) {
    armijo_solver *s = started("ask_products", "1");
    const double *x;
    double *out, jacobian[POINTS * 2];
    for (int request; (request = armijo_ask(s, &x, &out)) != ARMIJO_DONE;) {
        size_t length;
        const double *slopes = armijo_array(s, "loss_slopes", &length);
        if (request == ARMIJO_NEED_RESIDUALS) {
            decay(POINTS, 2, x, out, NULL);
        } else if (CHECK(request == ARMIJO_NEED_GRADIENT && length == POINTS)) {
            decay_jacobian(POINTS, 2, x, jacobian, NULL);
            fill(2, out, 0);
            for (size_t k = 0; k < COUNT(jacobian); k++) out[k % 2] += jacobian[k] * slopes[k / 2];
        }
        if (!CHECK_OK(s, armijo_tell(s, 0, out))) break;
    }
    CHECK_OK(s, armijo_get_status(s));
    CHECK_NEAR(armijo_x(s)[1], 3.3115599, 1e-5);
    CHECK(!armijo_covariance(s));
    CHECK_SAYS(s, fit_decay(s, decay_jacobian, NULL), ARMIJO_BAD_OPTION, "ask_products");
    armijo_free(s);
}

/* The run goes on both in its own solver, and in one that has loaded it. */
static void a_stop_at_any_call_loses_nothing(void) {
    for (size_t way = 0; way < COUNT(jacobians); way++) {
        armijo_solver *s = armijo_new(2), *loaded = armijo_new(0);
        tally calls = {0, 0, 1};
        for (; fit_decay(s, jacobians[way], &calls) == ARMIJO_STOPPED; calls = (tally){0, 0, calls.stop_at + 1}) {
            CONTEXT("way %d, call %d", (int)way, calls.stop_at);
            CHECK_OK(s, armijo_save(s, "fit.checkpoint"));
            CHECK_OK(loaded, armijo_load(loaded, "fit.checkpoint"));
            CHECK_OK(s, continue_decay(s, POINTS, jacobians[way]));
            CHECK_OK(loaded, continue_decay(loaded, POINTS, jacobians[way]));
            CHECK(same_as_undisturbed_fit(s, jacobians[way]) && same_as_undisturbed_fit(loaded, jacobians[way]));
        }
        CHECK(calls.stop_at > 5);
        armijo_free(s);
        armijo_free(loaded);
    }
}

static int stop_at_the_second(const armijo_solver *s, void *user) {
    double r[POINTS];
    (void)user;
    decay(POINTS, 2, armijo_x(s), r, NULL);
    CHECK(same_bits(POINTS, r, armijo_array(s, "residuals", NULL)));
    return armijo_result(s, "iterations") == 2;
}

static void progress_and_limits_end_a_run_that_can_go_on(void) {
    static const char *const limits[] = {"maxiter", "maxfun", "max_nfev"};
    armijo_solver *s = armijo_new(2);
    for (size_t i = 0; i < COUNT(limits); i++) {
        armijo_set_number(s, limits[i], 2);
        CHECK_SAYS(s, fit_decay(s, NULL, NULL), i ? ARMIJO_EVALUATION_LIMIT : ARMIJO_ITERATION_LIMIT, limits[i]);
        CHECK(isnan(armijo_standard_errors(s)[0]));
        armijo_set_text(s, limits[i], NULL);
        CHECK(continue_decay(s, POINTS, NULL) == ARMIJO_OK && same_as_undisturbed_fit(s, NULL));
    }
    armijo_set_progress(s, stop_at_the_second, NULL);
    CHECK_STATUS(s, fit_decay(s, NULL, NULL), ARMIJO_STOPPED);
    CHECK(continue_decay(s, POINTS, NULL) == ARMIJO_OK && same_as_undisturbed_fit(s, NULL));
    armijo_free(s);
}

static armijo_solver *resuming(void) {
    armijo_solver *s = armijo_new(2);
    CHECK_OK(s, armijo_set_text(s, "checkpoint", "resumed.checkpoint"));
    CHECK_OK(s, armijo_set_number(s, "resume", 1));
    return s;
}

static void option_resume_goes_on_only_with_the_same_residuals(void) {
    armijo_solver *first = resuming(), *second = resuming();
    double x[] = {400, 2}, y[POINTS] = {0};
    tally calls = {0, 0, 6};
    CHECK_STATUS(first, fit_decay(first, NULL, &calls), ARMIJO_STOPPED);
    CHECK_SAYS(second, armijo_least_squares(second, POINTS - 1, x, decay, NULL, NULL), ARMIJO_BAD_CHECKPOINT, "residuals");
    CHECK(armijo_minimize(second, x, rosenbrock_value, NULL, NULL) < 0);
    CHECK_MESSAGE(second, "residuals");
    CHECK_SAYS(second, armijo_least_squares(second, POINTS, x, line, NULL, y), ARMIJO_BAD_CHECKPOINT, "have changed");
    CHECK_SAYS(second, fit_decay(second, NULL, NULL), ARMIJO_OK, "resumed");
    CHECK(same_as_undisturbed_fit(second, NULL));
    armijo_free(first);
    armijo_free(second);
}

static void bad_arguments_are_named(void) {
    armijo_solver *s = armijo_new(2);
    double x[] = {400, 2};
    CHECK_SAYS(s, armijo_least_squares(s, 0, x, decay, NULL, NULL), ARMIJO_BAD_ARGUMENT, "m is 0");
    CHECK_SAYS(s, armijo_least_squares(s, (size_t)-1, x, decay, NULL, NULL), ARMIJO_BAD_ARGUMENT, "m is ");
    CHECK_SAYS(s, armijo_least_squares(s, POINTS, NULL, decay, NULL, NULL), ARMIJO_BAD_ARGUMENT, "x is NULL");
    CHECK_SAYS(s, armijo_least_squares(s, POINTS, x, NULL, decay_jacobian, NULL), ARMIJO_BAD_ARGUMENT, "residuals is NULL");
    CHECK_SAYS(s, continue_decay(s, POINTS, NULL), ARMIJO_OUT_OF_ORDER, "no run");
    CHECK_STATUS(s, armijo_set_number(s, "residuals", -1), ARMIJO_BAD_OPTION);
    CHECK_OK(s, armijo_set_number(s, "residuals", 0));
    CHECK_SAYS(s, armijo_start(s, x), ARMIJO_BAD_ARGUMENT, "at least one residual");
    CHECK_OK(s, armijo_set_number(s, "residuals", 3));
    CHECK_SAYS(s, fit_decay(s, NULL, NULL), ARMIJO_BAD_OPTION, "3 residuals");
    CHECK_SAYS(s, solve_rosenbrock(s), ARMIJO_BAD_OPTION, "least squares");
    CHECK(x[0] == 400 && x[1] == 2);
    armijo_free(s);
}

static void a_run_goes_on_only_as_it_began(void) {
    armijo_solver *s = armijo_new(2);
    tally calls = {0, 0, 4};
    CHECK_STATUS(s, fit_decay(s, decay_jacobian, &calls), ARMIJO_STOPPED);
    CHECK(continue_decay(s, POINTS - 1, decay_jacobian) < 0);
    CHECK_MESSAGE(s, "residuals");
    CHECK(continue_rosenbrock(s) < 0);
    CHECK_MESSAGE(s, "residuals");
    CHECK(continue_decay(s, POINTS, NULL) < 0);
    CHECK_MESSAGE(s, "differences");
    CHECK_OK(s, continue_decay(s, POINTS, decay_jacobian));
    CHECK(same_as_undisturbed_fit(s, decay_jacobian));
    armijo_free(s);

    s = after_iterations(2);
    double x[N];
    CHECK(armijo_continue_least_squares(s, POINTS, x, decay, decay_jacobian, NULL) < 0);
    CHECK_MESSAGE(s, "residuals");
    armijo_set_text(s, "maxiter", NULL);
    CHECK(continue_rosenbrock(s) == ARMIJO_OK && same_as_undisturbed(s));
    armijo_free(s);
}

static void one_solver_serves_both_kinds_in_turn(void) {
    armijo_solver *s = armijo_new(2);
    double x[] = {400, 2};
    for (size_t way = 0; way < COUNT(jacobians); way++) {
        CHECK_OK(s, armijo_least_squares(s, POINTS - 3, x, decay, NULL, NULL));
        CHECK(fit_decay(s, jacobians[way], NULL) == ARMIJO_OK && same_as_undisturbed_fit(s, jacobians[way]));
        CHECK(solve_rosenbrock(s) == ARMIJO_OK && same_as_undisturbed(s) && !armijo_covariance(s));
    }
    CHECK_OK(s, fit_decay(s, NULL, NULL));
    CHECK_OK(s, armijo_start(s, x));
    CHECK_EQUAL(armijo_ask(s, NULL, NULL), ARMIJO_NEED_BOTH);
    armijo_free(s);
}

static int identity(size_t n, const double *v, double *out, void *user) {
    (void)user;
    memcpy(out, v, n * sizeof *v);
    return 0;
}

static int alone(double *values, size_t count, size_t maxima, void *user) {
    (void)values, (void)count, (void)maxima, (void)user;
    return 0;
}

static void what_does_not_apply_is_refused(void) {
    armijo_solver *s = armijo_new(2);
    armijo_set_preconditioner(s, identity, NULL);
    CHECK_SAYS(s, fit_decay(s, NULL, NULL), ARMIJO_BAD_OPTION, "preconditioner");
    armijo_set_preconditioner(s, NULL, NULL);
    armijo_set_reduction(s, alone, NULL);
    CHECK_OK(s, fit_decay(s, NULL, NULL));
    armijo_set_reduction(s, NULL, NULL);
    armijo_set_number(s, "l1", 1);
    CHECK_SAYS(s, fit_decay(s, NULL, NULL), ARMIJO_BAD_OPTION, "l1 does not apply");
    armijo_set_text(s, "l1", NULL);
    CHECK(fit_decay(s, NULL, NULL) == ARMIJO_OK && same_as_undisturbed_fit(s, NULL));
    armijo_set_text(s, "loss", "huber");
    CHECK_SAYS(s, solve_rosenbrock(s), ARMIJO_BAD_OPTION, "loss does not apply");
    armijo_free(s);
}

TEST_MAIN(CASE(a_line_has_the_closed_form), CASE(a_curve_is_found_from_ones_and_calls_are_counted), CASE(bounds_hold_at_every_call),
          CASE(a_loss_limits_the_pull_of_an_outlier), CASE(a_wrong_jacobian_and_a_bad_start_are_named), CASE(arrays_are_read_by_name),
          CASE(ask_and_tell_gives_the_same_bits), CASE(pending_points_give_the_same_bits), CASE(products_stand_in_for_the_jacobian),
          CASE(a_stop_at_any_call_loses_nothing), CASE(progress_and_limits_end_a_run_that_can_go_on),
          CASE(option_resume_goes_on_only_with_the_same_residuals), CASE(bad_arguments_are_named), CASE(a_run_goes_on_only_as_it_began),
          CASE(one_solver_serves_both_kinds_in_turn), CASE(what_does_not_apply_is_refused))
