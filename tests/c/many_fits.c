/* Many fits by least squares against lone ones, with missing points and refusals. */
#include <stdint.h>

#include "fits.h"

enum { K = 3 };
static const double starts[2 * K] = {400, 2, 1, 1, 600, 5};

/* What the rounds do. gaps has a bit for each point that a fit lacks. */
typedef struct {
    size_t m;
    unsigned gaps[K];
    armijo_many *refusing; /* unless it is NULL, fit 1 refuses itself and fit 2 */
    int rows[K];
} plan;

static int fill_in(const armijo_round *round, void *user) {
    plan *p = user;
    for (size_t r = 0; r < round->count; r++) {
        size_t i = round->problems[r];
        double *f = round->f + r * p->m, *g = round->g ? round->g + 2 * r * p->m : NULL;
        decay(p->m, 2, round->x + 2 * r, f, NULL);
        if (g) decay_jacobian(p->m, 2, round->x + 2 * r, g, NULL);
        for (size_t t = 0; t < p->m; t++) {
            if (!(p->gaps[i] >> t & 1)) continue;
            f[t] = p->rows[i] ? NAN : ARMIJO_MISSING; /* only the first row counts */
            if (g) g[2 * t] = NAN;
        }
        p->rows[i]++;
        if (p->refusing && i == 1) {
            CHECK_EQUAL(armijo_many_refuse(p->refusing, 1, "a {dead} pixel, 100%s"), ARMIJO_OK);
            CHECK_EQUAL(armijo_many_refuse(p->refusing, 2, "its neighbour"), ARMIJO_OK);
        }
    }
    return 0;
}

/* Copies the rows of all that are no gaps, and counts them. */
static size_t without(unsigned gaps, size_t m, size_t width, const double *all, double *kept) {
    size_t count = 0;
    for (size_t t = 0; t < m; t++)
        if (!(gaps >> t & 1)) memcpy(kept + width * count++, all + width * t, width * sizeof *all);
    return count;
}

typedef struct {
    size_t m;
    unsigned gaps;
} points;

static int lone_residuals(size_t m, size_t n, const double *x, double *r, void *user) {
    const points *own = user;
    double all[POINTS];
    decay(own->m, n, x, all, NULL);
    return without(own->gaps, own->m, 1, all, r) != m;
}

static int lone_jacobian(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    const points *own = user;
    double all[2 * POINTS];
    decay_jacobian(own->m, n, x, all, NULL);
    return without(own->gaps, own->m, n, all, jacobian) != m;
}

/* option may be NULL. */
static armijo_solver *solver_with(const char *option, const char *value) {
    armijo_solver *solver = armijo_new(2);
    if (option) CHECK_OK(solver, armijo_set_text(solver, option, value));
    return solver;
}

static armijo_many *many_with(const char *option, const char *value) {
    armijo_solver *settings = solver_with(option, value);
    armijo_many *many = armijo_many_new(settings, K);
    armijo_free(settings);
    CHECK_EQUAL(armijo_many_keep_residuals(many, 1), ARMIJO_OK);
    return many;
}

/* It frees the solver. */
static void check_as_alone(const armijo_many *many, const plan *p, size_t i, int with_jacobian, armijo_solver *solver) {
    const char *const numbers[] = {"f", "gradient_max", "iterations", "evaluations", "gradients", "trials", "rank", "degrees_of_freedom"};
    const double *residuals = armijo_many_result(many, "residuals") + i * p->m;
    double x[2] = {starts[2 * i], starts[2 * i + 1]}, kept[POINTS];
    points own = {p->m, p->gaps[i]};
    size_t m = without(own.gaps, own.m, 1, residuals, kept);
    CHECK_OK(solver, armijo_least_squares(solver, m, x, lone_residuals, with_jacobian ? lone_jacobian : NULL, &own));
    CHECK_EQUAL(armijo_many_result(many, "status")[i], ARMIJO_OK);
    CHECK(same_bits(2, armijo_many_result(many, "x") + 2 * i, x) && same_bits(m, kept, armijo_array(solver, "residuals", NULL)));
    CHECK(same_bits(4, armijo_many_result(many, "covariance") + 4 * i, armijo_covariance(solver)));
    CHECK(same_bits(2, armijo_many_result(many, "standard_errors") + 2 * i, armijo_standard_errors(solver)));
    for (size_t t = 0; t < p->m; t++) CHECK(!isnan(residuals[t]) == !(own.gaps >> t & 1));
    for (size_t j = 0; j < COUNT(numbers); j++) CHECK_EQUAL(armijo_many_result(many, numbers[j])[i], armijo_result(solver, numbers[j]));
    CHECK(strcmp(armijo_many_problem_message(many, i), armijo_message(solver)) == 0);
    armijo_free(solver);
}

static void each_fit_has_the_bits_of_a_lone_one(void) {
    for (int variant = 0; variant < 16; variant++) {
        int with_jacobian = variant & 1;
        const char *option = variant & 2 ? "loss" : NULL;
        plan p = {.m = POINTS, .gaps = {variant & 4 ? 0x201 : 0, 0, variant & 4 ? 0x18 : 0}};
        armijo_many *many = many_with(option, "soft_l1");
        CONTEXT("variant %d", variant);
        armijo_many_set_window(many, variant & 8 ? 1 : 0);
        CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, fill_in, with_jacobian, &p), ARMIJO_OK, "3 of 3");
        for (size_t i = 0; i < K; i++) check_as_alone(many, &p, i, with_jacobian, solver_with(option, "soft_l1"));
        armijo_many_free(many);
    }
}

static void a_nan_or_no_points_fail_that_fit_alone(void) {
    plan p = {.m = POINTS, .gaps = {~0u, 0, 4}, .rows = {0, 0, 1}};
    armijo_many *many = many_with(NULL, NULL);
    CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, fill_in, 0, &p), ARMIJO_NO_PROGRESS, "1 of 3");
    CHECK_HAS(armijo_many_problem_message(many, 0), "all 10 points are missing");
    CHECK_EQUAL(armijo_many_result(many, "status")[2], ARMIJO_NON_FINITE_START);
    check_as_alone(many, &p, 1, 0, armijo_new(2));
    armijo_many_free(many);
}

static void a_round_may_refuse_fits(void) {
    for (size_t window = 1; window <= K; window++) {
        armijo_many *many = many_with(NULL, NULL);
        plan p = {.m = POINTS, .refusing = many};
        CONTEXT("window %zu", window);
        armijo_many_set_window(many, window);
        CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, fill_in, 1, &p), ARMIJO_NO_PROGRESS, "1 of 3");
        CHECK(p.rows[1] == 1 && p.rows[2] == (window == K));
        CHECK(strcmp(armijo_many_problem_message(many, 1), "a {dead} pixel, 100%s") == 0);
        CHECK_HAS(armijo_many_problem_message(many, 2), "its neighbour");
        for (size_t i = 1; i < K; i++) CHECK(armijo_many_result(many, "status")[i] == (double)ARMIJO_BAD_ARGUMENT && isnan(armijo_many_result(many, "f")[i]));
        CHECK(same_bits(4, armijo_many_result(many, "x") + 2, starts + 2));
        CHECK_EQUAL(armijo_many_refuse(many, 0, "too late"), ARMIJO_OK);
        check_as_alone(many, &p, 0, 1, armijo_new(2));
        armijo_many_free(many);
    }
}

static void a_second_run_keeps_nothing_of_the_first(void) {
    armijo_many *many = many_with(NULL, NULL);
    plan first = {.m = 6, .gaps = {3}, .refusing = many}, second = {.m = POINTS}, third = {.m = POINTS};
    CHECK_EQUAL(armijo_many_least_squares(many, first.m, starts, fill_in, 0, &first), ARMIJO_NO_PROGRESS);
    CHECK_EQUAL(armijo_many_least_squares(many, second.m, starts, fill_in, 1, &second), ARMIJO_OK);
    for (size_t i = 0; i < K; i++) check_as_alone(many, &second, i, 1, armijo_new(2));
    armijo_many_keep_residuals(many, 0);
    CHECK_EQUAL(armijo_many_least_squares(many, third.m, armijo_many_result(many, "x"), fill_in, 1, &third), ARMIJO_OK);
    CHECK(!armijo_many_result(many, "residuals") && third.rows[1] < second.rows[1]);
    CHECK_EQUAL(armijo_many_residual_count(many), POINTS);
    CHECK_MANY(many, armijo_many_minimize(many, starts, fill_in, 0, &third), ARMIJO_BAD_OPTION, "are fits");
    armijo_many_free(many);
}

static void a_loop_of_ones_own(void) {
    plan p = {.m = POINTS, .gaps = {0, 0, 2}};
    armijo_round round;
    armijo_many *many = many_with("residuals", "10");
    CHECK_EQUAL(armijo_many_start(many, starts, 1, &round), ARMIJO_OK);
    CHECK_MANY(many, armijo_many_least_squares(many, 4, starts, fill_in, 1, &p), ARMIJO_OUT_OF_ORDER, "during a run");
    while (round.count) {
        fill_in(&round, &p);
        CHECK_EQUAL(armijo_many_tell(many, &round), ARMIJO_OK);
    }
    for (size_t i = 0; i < K; i++) check_as_alone(many, &p, i, 1, armijo_new(2));
    armijo_many_free(many);
}

static void bad_arguments_and_options_are_named(void) {
    plan p = {.m = POINTS};
    armijo_many *many = many_with(NULL, NULL);
    CHECK_MANY(many, armijo_many_refuse(many, 0, "why"), ARMIJO_OUT_OF_ORDER, "before the run");
    CHECK_MANY(many, armijo_many_least_squares(many, 0, starts, fill_in, 0, &p), ARMIJO_BAD_ARGUMENT, "m is 0");
    CHECK_MANY(many, armijo_many_least_squares(many, SIZE_MAX, starts, fill_in, 0, &p), ARMIJO_BAD_ARGUMENT, "m is ");
    CHECK_MANY(many, armijo_many_least_squares(many, POINTS, NULL, fill_in, 0, &p), ARMIJO_BAD_ARGUMENT, "x0 is NULL");
    CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, NULL, 0, &p), ARMIJO_BAD_ARGUMENT, "function");
    CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, fill_in, 0, &p), ARMIJO_OK, "3 of 3");
    CHECK_MANY(many, armijo_many_refuse(many, K, "why"), ARMIJO_BAD_ARGUMENT, "there are 3");
    CHECK_EQUAL(armijo_many_refuse(many, SIZE_MAX, "why"), ARMIJO_BAD_ARGUMENT);
    CHECK_MANY(many, armijo_many_refuse(many, 0, NULL), ARMIJO_BAD_ARGUMENT, "NULL");
    armijo_many_free(many);
    many = many_with("ask_products", "1");
    CHECK_MANY(many, armijo_many_least_squares(many, POINTS, starts, fill_in, 1, &p), ARMIJO_BAD_OPTION, "ask_products");
    armijo_many_free(many);
}

TEST_MAIN(CASE(each_fit_has_the_bits_of_a_lone_one), CASE(a_nan_or_no_points_fail_that_fit_alone), CASE(a_round_may_refuse_fits),
          CASE(a_second_run_keeps_nothing_of_the_first), CASE(a_loop_of_ones_own), CASE(bad_arguments_and_options_are_named))
