/* General constraints: answers, arrays, ask and tell, resumption and misuse. */
#include "constraints.h"

#include <setjmp.h>

#include "fits.h"

static const double ones[] = {1, 1, 1, 1};

static int half_square(size_t n, const double *x, double *f, double *g, void *user) {
    (void)user;
    *f = 0;
    for (size_t i = 0; i < n; i++) *f += x[i] * x[i] / 2, g[i] = x[i];
    return 0;
}

static size_t length_of(const armijo_solver *s, const char *name) {
    size_t length;
    armijo_array(s, name, &length);
    return length;
}

static void check_array(const armijo_solver *s, const char *name, size_t count, const double *want, double tolerance) {
    if (!CHECK_EQUAL(length_of(s, name), count)) return;
    for (size_t i = 0; i < count; i++) CHECK_NEAR(armijo_array(s, name, NULL)[i], want[i], tolerance);
}

static armijo_status solve_hs71(armijo_solver *s) {
    double x[] = HS71_START;
    return armijo_minimize(s, x, hs71_value, hs71_gradient, NULL);
}

static void any_derivative_may_be_missing(void) {
    for (int way = 0; way < 4; way++) {
        CONTEXT("way %d", way);
        tally calls = {0};
        armijo_solver *s = new_hs71(hs71_constraints, way % 2 ? hs71_jacobian : NULL, &calls);
        double x[] = HS71_START;
        CHECK_OK(s, armijo_minimize(s, x, hs71_value, way / 2 ? hs71_gradient : NULL, NULL));
        CHECK_NEAR(armijo_result(s, "f"), HS71_LEAST, 1e-7);
        CHECK_NEAR(x[1], 4.7429996, 1e-4);
        CHECK_AT_MOST(armijo_result(s, "violation"), 1e-7);
        check_array(s, "constraints", 2, hs71_lower, 1e-7);
        check_array(s, "constraint_states", 2, (double[]){ARMIJO_ACTIVE, ARMIJO_ACTIVE}, 0);
        check_array(s, "multipliers", 2, (double[]){0.5522937, -0.1614686}, 1e-4);
        check_array(s, "bound_multipliers", 4, (double[]){1.0878712, 0, 0, 0}, 1e-4);
        CHECK_EQUAL(calls.values, armijo_result(s, "constraint_evaluations"));
        CHECK_EQUAL(calls.gradients, way % 2 ? armijo_result(s, "constraint_jacobians") : 0);
        armijo_free(s);
    }
}

static int half_known(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    hs71_jacobian(m, n, x, jacobian, user);
    jacobian[1] = NAN;
    return 0;
}

static void a_row_with_a_nan_is_measured(void) {
    armijo_solver *s = new_hs71(hs71_constraints, half_known, NULL);
    CHECK_OK(s, solve_hs71(s));
    CHECK_NEAR(armijo_result(s, "f"), HS71_LEAST, 1e-7);
    armijo_free(s);
}

/* x0 + x1 = 2, x2 >= 3 and x1 - x2 <= 7. */
static void a_matrix_is_dense_or_sparse_and_is_copied(void) {
    for (int sparse = 0; sparse < 2; sparse++) {
        double lower[] = {2, 3, -INFINITY}, upper[] = {2, INFINITY, 7}, x[] = {0, 0, 0};
        double dense[] = {1, 1, 0, 0, 0, 1, 0, 1, -1}, entries[] = {1, 1, 1, -1, 1};
        size_t starts[] = {0, 2, 3, 5}, columns[] = {0, 1, 2, 2, 1};
        armijo_solver *s = armijo_new(3);
        CHECK_OK(s, armijo_set_linear_constraints(s, 3, lower, upper, sparse ? entries : dense, sparse ? starts : NULL, sparse ? columns : NULL));
        lower[0] = upper[0] = dense[0] = entries[0] = NAN, starts[1] = columns[0] = 9;
        CHECK_OK(s, armijo_minimize_fused(s, x, half_square, NULL));
        check_array(s, "x", 3, (double[]){1, 1, 3}, 1e-9);
        check_array(s, "multipliers", 3, (double[]){1, 3, 0}, 1e-8);
        check_array(s, "constraint_states", 3, (double[]){ARMIJO_ACTIVE, ARMIJO_ACTIVE, ARMIJO_INACTIVE}, 0);
        armijo_free(s);
    }
}

/* The products of neighbours, in pairs. */
static int pairs(size_t m, size_t n, const double *x, double *c, void *user) {
    (void)n, (void)user;
    for (size_t i = 0; i < m; i++) c[i] = x[2 * i] * x[2 * i + 1];
    return 0;
}

static int pairs_entries(size_t m, size_t n, const double *x, double *entries, void *user) {
    (void)n, (void)user;
    for (size_t k = 0; k < 2 * m; k++) entries[k] = x[k ^ 1];
    return 0;
}

static void solve_pairs(size_t m, armijo_jacobian_fn jacobian) {
    size_t n = 2 * m, *starts = malloc((m + 1) * sizeof *starts), *columns = malloc(n * sizeof *columns);
    double *lower = malloc(m * sizeof *lower), *x = malloc(n * sizeof *x);
    for (size_t i = 0; i <= m; i++) starts[i] = 2 * i;
    for (size_t j = 0; j < n; j++) columns[j] = j, x[j] = 1 + (double)(j % 3), lower[j / 2] = 4;
    armijo_solver *s = armijo_new(n);
    CHECK_OK(s, armijo_set_sparse_constraints(s, m, lower, NULL, starts, columns, pairs, jacobian, NULL));
    CHECK_OK(s, armijo_minimize_fused(s, x, half_square, NULL));
    CHECK_NEAR(armijo_result(s, "f") / (double)m, 4, 1e-6);
    CHECK_NEAR(x[n - 1], 2, 1e-3);
    armijo_free(s);
    free(starts), free(columns), free(lower), free(x);
}

static void a_sparse_jacobian_is_written_by_its_pattern(void) {
    solve_pairs(5, pairs_entries);
    solve_pairs(5, NULL);
    solve_pairs(5000, pairs_entries);
    solve_pairs(5000, NULL);
}

static void each_setter_replaces_its_own_kind(void) {
    armijo_solver *s = new_hs71(hs71_constraints, hs71_jacobian, NULL);
    CHECK_OK(s, armijo_set_linear_constraints(s, 1, NULL, (double[]){1}, ones, NULL, NULL));
    CHECK_OK(s, armijo_set_linear_constraints(s, 1, NULL, (double[]){100}, ones, NULL, NULL));
    CHECK_OK(s, solve_hs71(s));
    check_array(s, "constraints", 3, (double[]){10.9435579, 25, 40}, 1e-4);
    CHECK_OK(s, armijo_set_constraints(s, 0, NULL, NULL, NULL, NULL, NULL));
    CHECK_OK(s, solve_hs71(s));
    check_array(s, "constraints", 1, (double[]){4}, 1e-9);
    CHECK_OK(s, armijo_set_linear_constraints(s, 0, NULL, NULL, NULL, NULL, NULL));
    CHECK_OK(s, solve_hs71(s));
    CHECK(!armijo_array(s, "constraints", NULL) && !armijo_array(s, "multipliers", NULL));
    armijo_free(s);
}

static void constraints_without_limits_are_still_reported(void) {
    armijo_solver *s = new_hs71(NULL, NULL, NULL);
    CHECK_OK(s, armijo_set_constraints(s, 2, NULL, NULL, hs71_constraints, NULL, NULL));
    CHECK_OK(s, solve_hs71(s));
    check_array(s, "constraints", 2, (double[]){1, 4}, 1e-9);
    armijo_free(s);
}

static void residuals_take_constraints(void) {
    for (int way = 0; way < 2; way++) {
        armijo_solver *s = armijo_new(2);
        double x[] = {400, 3};
        CHECK_OK(s, armijo_set_constraints(s, 1, NULL, (double[]){1500}, pairs, way ? pairs_entries : NULL, NULL));
        CHECK_OK(s, armijo_least_squares(s, POINTS, x, decay, way ? decay_jacobian : NULL, NULL));
        CHECK_NEAR(x[0] * x[1], 1500, 1e-5);
        CHECK(length_of(s, "residuals") == POINTS && armijo_array(s, "multipliers", NULL)[0] < 0);
        armijo_free(s);
    }
}

static void ask_and_tell_need_no_functions(void) {
    armijo_solver *s = new_hs71(NULL, NULL, NULL), *called = new_hs71(hs71_constraints, hs71_jacobian, NULL);
    double x0[] = HS71_START, own[8], f = 0;
    const double *x;
    CHECK_OK(s, armijo_start(s, x0));
    for (armijo_request request; (request = armijo_ask(s, &x, NULL)) != ARMIJO_DONE;) {
        CHECK_EQUAL(armijo_result(s, "answer_length"), request == ARMIJO_NEED_CONSTRAINTS ? 2 : request == ARMIJO_NEED_CONSTRAINT_JACOBIAN ? 8 : 4);
        if (request == ARMIJO_NEED_CONSTRAINTS) {
            CHECK_SAYS(s, armijo_tell(s, 0, NULL), ARMIJO_BAD_ARGUMENT, "nonlinear constraints were asked for");
            hs71_constraints(2, 4, x, own, NULL);
        } else if (request == ARMIJO_NEED_CONSTRAINT_JACOBIAN) {
            hs71_jacobian(2, 4, x, own, NULL);
        } else {
            hs71_value(4, x, &f, NULL), hs71_gradient(4, x, own, NULL);
        }
        if (!CHECK_OK(s, armijo_tell(s, f, request == ARMIJO_NEED_VALUE ? NULL : own))) break;
    }
    CHECK_OK(s, armijo_get_status(s));
    CHECK_OK(called, solve_hs71(called));
    check_array(s, "x", 4, armijo_x(called), 0);
    armijo_free(s), armijo_free(called);
}

static void a_conflict_is_named(void) {
    armijo_solver *s = armijo_new(3);
    double x[] = {1, 1, 1};
    size_t index = 9;
    armijo_set_bounds(s, (double[]){0, 0, 0}, NULL);
    armijo_set_linear_constraints(s, 3, (double[]){-5, 2, 3}, (double[]){5, 2, INFINITY}, (double[]){1, -1, 0, 1, 1, 1, 1, 1, 0}, NULL, NULL);
    CHECK_SAYS(s, armijo_minimize_fused(s, x, half_square, NULL), ARMIJO_INFEASIBLE, "constraint 1, 2 (counting from 0)");
    CHECK_HAS(armijo_template(s), "{0}");
    CHECK(armijo_template_constraints(s, 0) && !armijo_template_constraints(s, 99) && !armijo_template_constraints(NULL, 0));
    CHECK(armijo_template_variable(s, 0, 1, &index) && index == 2);
    CHECK(armijo_result(s, "violation") > 0.1 && !armijo_status_success(ARMIJO_INFEASIBLE));

    CHECK_SAYS(s, armijo_set_linear_constraints(s, 1, ones, NULL, (double[]){1, NAN, 1}, NULL, NULL), ARMIJO_BAD_ARGUMENT, "must be finite");
    CHECK(armijo_template_constraints(s, 0) && !armijo_template_constraints(s, 1));
    armijo_free(s);
}

static jmp_buf way_out;

/* On its sixth call this stops the run, and on its ninth it jumps. */
static int interrupting(size_t m, size_t n, const double *x, double *c, void *user) {
    hs71_constraints(m, n, x, c, user);
    if (((tally *)user)->values == 9) longjmp(way_out, 1);
    return ((tally *)user)->values == 6;
}

static void their_functions_may_stop_or_jump(void) {
    static tally calls;
    armijo_solver *s = new_hs71(interrupting, NULL, &calls), *whole = new_hs71(hs71_constraints, NULL, NULL);
    double x[4];
    CHECK_STATUS(s, solve_hs71(s), ARMIJO_STOPPED);
    if (!setjmp(way_out)) armijo_continue(s, x, hs71_value, hs71_gradient, NULL);
    CHECK_EQUAL(calls.values, 9);
    CHECK_OK(s, armijo_continue(s, x, hs71_value, hs71_gradient, NULL));
    CHECK_OK(whole, solve_hs71(whole));
    check_array(s, "x", 4, armijo_x(whole), 0);
    armijo_free(s), armijo_free(whole);
}

static void bad_arrays_are_refused_and_change_nothing(void) {
    const size_t first[] = {0, 1}, many = (size_t)-1;
    const struct {
        size_t m;
        const double *lower, *matrix;
        const size_t *starts, *columns;
        const char *says;
    } cases[] = {
        {many, ones, ones, NULL, NULL, "was it negative?"},
        {1, ones, NULL, NULL, NULL, "it must point to 4 doubles"},
        {1, ones, ones, NULL, first, "starts is NULL"},
        {1, ones, ones, first, NULL, "columns is NULL"},
        {1, ones, ones, (size_t[]){1, 2}, first, "they count from 0"},
        {1, ones, ones, (size_t[]){0, many}, first, "more entries than"},
        {2, ones, ones, (size_t[]){0, 9, 2}, first, "ends before it starts"},
        {1, ones, ones, first, (size_t[]){4}, "there are 4 variables"},
        {1, ones, ones, first, &many, "column -1"},
        {1, ones, ones, (size_t[]){0, 2}, (size_t[]){1, 1}, "two entries"},
        {1, (double[]){NAN}, ones, NULL, NULL, "which no number does"},
    };
    armijo_solver *s = new_hs71(hs71_constraints, NULL, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        CONTEXT("case %d", (int)i);
        CHECK_SAYS(s, armijo_set_linear_constraints(s, cases[i].m, cases[i].lower, NULL, cases[i].matrix, cases[i].starts, cases[i].columns),
                   ARMIJO_BAD_ARGUMENT, cases[i].says);
        if (cases[i].matrix)
            CHECK_SAYS(s, armijo_set_sparse_constraints(s, cases[i].m, cases[i].lower, NULL, cases[i].starts, cases[i].columns, NULL, NULL, NULL),
                       ARMIJO_BAD_ARGUMENT, cases[i].says);
    }
    CHECK_OK(s, solve_hs71(s));
    check_array(s, "constraints", 2, hs71_lower, 1e-7);
    armijo_free(s);

    s = armijo_new(many);
    CHECK_SAYS(s, armijo_set_linear_constraints(s, 1, ones, ones, ones, NULL, NULL), ARMIJO_OUT_OF_MEMORY, "was n negative?");
    armijo_free(s);
}

static void a_loop_needs_their_function(void) {
    armijo_solver *s = new_hs71(NULL, hs71_jacobian, NULL);
    CHECK_SAYS(s, solve_hs71(s), ARMIJO_BAD_ARGUMENT, "values of the nonlinear constraints is NULL");
    CHECK_OK(s, armijo_start(s, ones));
    CHECK_SAYS(s, armijo_set_linear_constraints(s, 1, ones, NULL, ones, NULL, NULL), ARMIJO_OUT_OF_ORDER, "cannot change during a run");
    armijo_free(s);
}

static armijo_solver *loaded_from(const char *path) {
    armijo_solver *s = armijo_new(0);
    CHECK_OK(s, armijo_load(s, path));
    armijo_set_number(s, "maxiter", 100);
    return s;
}

static void a_checkpoint_holds_all_but_the_functions(void) {
    armijo_solver *whole = new_hs71(hs71_constraints, hs71_jacobian, NULL);
    double x[4];
    armijo_set_linear_constraints(whole, 1, NULL, (double[]){4.5}, ones, (size_t[]){0, 1}, (size_t[]){1});
    armijo_set_number(whole, "maxiter", 2);
    CHECK_STATUS(whole, solve_hs71(whole), ARMIJO_ITERATION_LIMIT);
    CHECK_OK(whole, armijo_save(whole, "constrained.checkpoint"));
    armijo_set_text(whole, "maxiter", NULL);
    CHECK_OK(whole, solve_hs71(whole));

    armijo_solver *s = loaded_from("constrained.checkpoint");
    CHECK_SAYS(s, armijo_continue(s, x, hs71_value, hs71_gradient, NULL), ARMIJO_BAD_ARGUMENT, "also after a load");
    CHECK_OK(s, armijo_set_constraints(s, 2, hs71_lower, hs71_upper, hs71_constraints, hs71_jacobian, NULL));
    CHECK_OK(s, armijo_continue(s, x, hs71_value, hs71_gradient, NULL));
    CHECK_NEAR(x[1], 4.5, 1e-9);
    check_array(s, "x", 4, armijo_x(whole), 0);
    armijo_free(s), armijo_free(whole);

    s = loaded_from("constrained.checkpoint");
    CHECK_OK(s, armijo_set_constraints(s, 2, hs71_lower, NULL, hs71_constraints, hs71_jacobian, NULL));
    CHECK_SAYS(s, armijo_continue(s, x, hs71_value, hs71_gradient, NULL), ARMIJO_OUT_OF_ORDER, "constraints have changed");
    CHECK_SAYS(s, armijo_load(s, "constrained.checkpoint"), ARMIJO_BAD_CHECKPOINT, "constraints differ");
    armijo_free(s);
}

static void the_covariance_holds_the_active_ones_fixed(void) {
    armijo_solver *s = armijo_new(2);
    double x[] = {3, 1};
    armijo_set_linear_constraints(s, 1, ones, ones, ones, NULL, NULL);
    armijo_set_number(s, "covariance", 1);
    CHECK_OK(s, armijo_minimize_fused(s, x, half_square, NULL));
    check_array(s, "covariance", 4, (double[]){0.5, -0.5, -0.5, 0.5}, 1e-6);
    armijo_free(s);
}

static int no_round(const armijo_round *round, void *user) { return (void)round, (void)user, 1; }

static void intervals_refuse_a_point_that_violates_them(void) {
    armijo_solver *s = new_hs71(hs71_constraints, NULL, NULL);
    armijo_intervals *intervals = armijo_intervals_new(s);
    CHECK(armijo_intervals_find(intervals, ones, 0.95, 0, NULL, hs71_value, NULL, NULL) < 0);
    CHECK_HAS(armijo_intervals_message(intervals), "constraints");
    armijo_intervals_free(intervals);
    armijo_free(s);
}

static void other_kinds_of_run_refuse_them(void) {
    armijo_solver *s = new_hs71(hs71_constraints, NULL, NULL);
    armijo_many *many = armijo_many_new(s, 1);
    CHECK(armijo_many_minimize(many, ones, no_round, 0, NULL) < 0);
    CHECK_HAS(armijo_many_message(many), "constraints");
    armijo_many_free(many);

    CHECK_OK(s, armijo_set_number(s, "l1", 1));
    CHECK_SAYS(s, solve_hs71(s), ARMIJO_BAD_OPTION, "l1");
    CHECK_MESSAGE(s, "constraints");
    armijo_free(s);
}

TEST_MAIN(CASE(any_derivative_may_be_missing), CASE(a_row_with_a_nan_is_measured), CASE(a_matrix_is_dense_or_sparse_and_is_copied),
          CASE(a_sparse_jacobian_is_written_by_its_pattern), CASE(each_setter_replaces_its_own_kind),
          CASE(constraints_without_limits_are_still_reported), CASE(residuals_take_constraints), CASE(ask_and_tell_need_no_functions),
          CASE(a_conflict_is_named), CASE(their_functions_may_stop_or_jump), CASE(bad_arrays_are_refused_and_change_nothing),
          CASE(a_loop_needs_their_function), CASE(a_checkpoint_holds_all_but_the_functions), CASE(the_covariance_holds_the_active_ones_fixed),
          CASE(intervals_refuse_a_point_that_violates_them), CASE(other_kinds_of_run_refuse_them))
