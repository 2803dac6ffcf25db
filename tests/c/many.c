/* Many fits in one call against single runs, and the misuse of their handle. */
#include <stdint.h>

#include "problems.h"

enum { K = 3 };
static const double starts[2 * K] = {-1.2, 1, 0, 0, 2, 3};

/* The user pointer, unless it is NULL, names the problem to stop at. */
static int fill_in(const armijo_round *round, void *stop_at) {
    for (size_t r = 0; r < round->count; r++) {
        if (stop_at && round->problems[r] == *(size_t *)stop_at) return 1;
        rosenbrock_value(round->n, round->x + r * round->n, round->f + r, NULL);
        if (round->g) rosenbrock_gradient(round->n, round->x + r * round->n, round->g + r * round->n, NULL);
    }
    return 0;
}

/* The problems outlive their settings. option may be NULL. */
static armijo_many *many_with(size_t k, const char *option, const char *value) {
    armijo_solver *settings = armijo_new(2);
    if (option) CHECK_OK(settings, armijo_set_text(settings, option, value));
    armijo_many *many = armijo_many_new(settings, k);
    armijo_free(settings);
    return many;
}

static void check_as_alone(const armijo_many *many, size_t i, int with_gradient, const double *upper) {
    const char *const numbers[] = {"f", "gradient_max", "predicted_fall", "noise_level", "iterations", "evaluations", "gradients"};
    double x[2] = {starts[2 * i], starts[2 * i + 1]};
    armijo_solver *solver = armijo_new(2);
    armijo_set_vector(solver, "upper", upper);
    armijo_status status = with_gradient ? armijo_minimize_fused(solver, x, rosenbrock, NULL) : armijo_minimize(solver, x, rosenbrock_value, NULL, NULL);
    CHECK_EQUAL(armijo_many_result(many, "status")[i], status);
    CHECK(same_bits(2, armijo_many_result(many, "x") + 2 * i, x));
    CHECK(same_bits(2, armijo_many_result(many, "gradient") + 2 * i, armijo_gradient(solver)));
    for (size_t j = 0; j < COUNT(numbers); j++) {
        double alone = armijo_result(solver, numbers[j]);
        CHECK(same_bits(1, armijo_many_result(many, numbers[j]) + i, &alone));
    }
    CHECK(strcmp(armijo_many_problem_message(many, i), armijo_message(solver)) == 0);
    armijo_free(solver);
}

static void each_row_has_the_bits_of_a_single_run(void) {
    const double upper[2 * K] = {0.5, 9, 9, 9, 9, 4};
    armijo_many *many = many_with(K, NULL, NULL);
    for (int variant = 0; variant < 8; variant++) {
        int with_gradient = variant & 1, bounded = variant & 2;
        CONTEXT("variant %d", variant);
        CHECK_EQUAL(armijo_many_set_window(many, variant & 4 ? 2 : 0), ARMIJO_OK);
        CHECK_EQUAL(armijo_many_set_bounds(many, NULL, bounded ? upper : NULL), ARMIJO_OK);
        CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, with_gradient, NULL), ARMIJO_OK, "3 of 3");
        for (size_t i = 0; i < K; i++) check_as_alone(many, i, with_gradient, bounded ? upper + 2 * i : NULL);
    }
    armijo_many_free(many);
}

static void a_failure_touches_no_other_row(void) {
    const double x0[2 * K] = {NAN, 1, 0, 0, 2, 3};
    size_t best = 0;
    armijo_many *many = many_with(K, NULL, NULL);
    CHECK_MANY(many, armijo_many_minimize(many, x0, fill_in, 1, NULL), ARMIJO_NO_PROGRESS, "2 of 3");
    CHECK(armijo_many_result(many, "status")[0] < 0);
    for (size_t i = 1; i < K; i++) check_as_alone(many, i, 1, NULL);
    const double *f = armijo_many_result(many, "f");
    CHECK(armijo_many_best(many, &best) && best == (f[2] < f[1] ? 2u : 1u));
    CHECK(!armijo_many_result(many, "covariance") && !armijo_many_result(many, "unknown") && !armijo_many_result(many, NULL));
    CHECK(!*armijo_many_problem_message(many, K) && armijo_many_best(many, NULL));
    armijo_many_free(many);
}

static void a_stop_keeps_the_finished_rows(void) {
    size_t stop_at = 1;
    armijo_many *many = many_with(K, NULL, NULL);
    armijo_many_set_window(many, 1);
    CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, 1, &stop_at), ARMIJO_STOPPED, "1 of 3");
    check_as_alone(many, 0, 1, NULL);
    for (size_t i = 1; i < K; i++) CHECK_EQUAL(armijo_many_result(many, "status")[i], ARMIJO_STOPPED);
    CHECK(same_bits(4, armijo_many_result(many, "x") + 2, starts + 2));
    CHECK_HAS(armijo_many_problem_message(many, 2), "before this problem began");
    armijo_many_free(many);
}

static void a_loop_of_ones_own_and_calls_out_of_order(void) {
    armijo_round round;
    armijo_many *many = many_with(K, NULL, NULL);
    CHECK_MANY(many, armijo_many_get_status(many), ARMIJO_OUT_OF_ORDER, "no run");
    CHECK(!armijo_many_result(many, "x") && !armijo_many_best(many, NULL));
    CHECK_MANY(many, armijo_many_tell(many, &round), ARMIJO_OUT_OF_ORDER, "tell");
    CHECK_EQUAL(armijo_many_start(many, starts, 0, &round), ARMIJO_OK);
    CHECK(round.count >= K && round.n == 2 && !round.g && armijo_many_get_status(many) == ARMIJO_RUNNING);
    CHECK_MANY(many, armijo_many_set_bounds(many, starts, NULL), ARMIJO_OUT_OF_ORDER, "during a run");
    while (round.count) {
        fill_in(&round, NULL);
        CHECK_EQUAL(armijo_many_tell(many, &round), ARMIJO_OK);
    }
    CHECK_EQUAL(armijo_many_tell(many, &round), ARMIJO_OUT_OF_ORDER);
    for (size_t i = 0; i < K; i++) check_as_alone(many, i, 0, NULL);
    armijo_many_start(many, starts, 1, &round);
    CHECK_EQUAL(armijo_many_stop(many), ARMIJO_OK);
    CHECK(armijo_many_tell(many, &round) == ARMIJO_OUT_OF_ORDER && round.count == 0 && !*round.display);
    armijo_many_free(many);
}

static void null_and_freed_handles(void) {
    armijo_many *freed = many_with(K, NULL, NULL), *handles[] = {NULL, freed};
    armijo_round round;
    armijo_many_free(freed);
    CHECK(!armijo_many_new(NULL, K));
    for (size_t i = 0; i < COUNT(handles); i++) {
        armijo_many *many = handles[i];
        CHECK_EQUAL(armijo_many_set_bounds(many, starts, starts), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_set_window(many, 1), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_minimize(many, starts, fill_in, 1, NULL), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_least_squares(many, 1, starts, fill_in, 0, NULL), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_keep_residuals(many, 1), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_refuse(many, 0, "why"), ARMIJO_BAD_ARGUMENT);
        CHECK(armijo_many_start(many, starts, 1, &round) == ARMIJO_BAD_ARGUMENT && round.count == 0);
        CHECK_EQUAL(armijo_many_tell(many, &round), ARMIJO_BAD_ARGUMENT);
        CHECK_EQUAL(armijo_many_stop(many), ARMIJO_BAD_ARGUMENT);
        CHECK_MANY(many, armijo_many_get_status(many), ARMIJO_BAD_ARGUMENT, "freed");
        CHECK(!armijo_many_result(many, "x") && !*armijo_many_problem_message(many, 0) && !armijo_many_best(many, NULL));
        armijo_many_free(many);
    }
}

static void bad_arguments_and_options_are_named(void) {
    armijo_many *many = many_with(K, NULL, NULL);
    CHECK_MANY(many, armijo_many_minimize(many, NULL, fill_in, 1, NULL), ARMIJO_BAD_ARGUMENT, "x0 is NULL");
    CHECK_MANY(many, armijo_many_minimize(many, starts, NULL, 1, NULL), ARMIJO_BAD_ARGUMENT, "function");
    CHECK_MANY(many, armijo_many_start(many, starts, 1, NULL), ARMIJO_BAD_ARGUMENT, "round");
    CHECK_MANY(many, armijo_many_set_window(many, SIZE_MAX), ARMIJO_BAD_OPTION, "window");
    CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, 1, NULL), ARMIJO_OK, "3 of 3");
    armijo_many_free(many);
    many = many_with(K, "checkpoint", "run");
    CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, 1, NULL), ARMIJO_BAD_OPTION, "checkpoint");
    armijo_many_free(many);
}

static void no_problems_or_too_many(void) {
    const size_t absurd[] = {SIZE_MAX, SIZE_MAX / 2 + 1, SIZE_MAX / 16};
    armijo_many *many = many_with(0, NULL, NULL);
    CHECK_MANY(many, armijo_many_minimize(many, NULL, fill_in, 1, NULL), ARMIJO_OK, "0 of 0");
    armijo_many_free(many);
    for (size_t i = 0; i < COUNT(absurd); i++) {
        many = many_with(absurd[i], NULL, NULL);
        CHECK_MANY(many, armijo_many_set_bounds(many, starts, NULL), ARMIJO_OUT_OF_MEMORY, "so many problems");
        CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, 1, NULL), ARMIJO_OUT_OF_MEMORY, "so many problems");
        armijo_many_free(many);
    }
}

TEST_MAIN(CASE(each_row_has_the_bits_of_a_single_run), CASE(a_failure_touches_no_other_row), CASE(a_stop_keeps_the_finished_rows),
          CASE(a_loop_of_ones_own_and_calls_out_of_order), CASE(null_and_freed_handles), CASE(bad_arguments_and_options_are_named),
          CASE(no_problems_or_too_many))
