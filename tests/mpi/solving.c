/* Split runs reach the answer of one process, in about as many evaluations. */
#define ODD_CHOICES 1
#include "ranks.h"

/* Runs both, compares them and frees them. */
static void check_like_one_process(armijo_solver *split, armijo_solver *whole) {
    armijo_set_text(split, "metric", "limited"); /* the only one on several ranks */
    armijo_set_text(whole, "metric", "limited");
    CHECK_OK(split, solve_split(split));
    CHECK_OK(whole, solve_rosenbrock(whole));
    CHECK(in_step(split));
    CHECK(split_consistent(split));
    for (size_t i = 0; i < local_n; i++) CHECK_NEAR(armijo_x(split)[i], armijo_x(whole)[local_first + i], 1e-5);
    /* Under the default rule one process also measures whole Hessians, so the costs are compared under gtol. */
    armijo_set_number(split, "gtol", 1e-7);
    armijo_set_number(whole, "gtol", 1e-7);
    CHECK_OK(split, solve_split(split));
    CHECK_OK(whole, solve_rosenbrock(whole));
    double evaluations = armijo_result(whole, "evaluations");
    CHECK_NEAR(armijo_result(split, "evaluations"), evaluations, ranks > 1 ? 0.2 * evaluations : 0);
    armijo_free(split);
    armijo_free(whole);
}

static void the_default_and_its_variants(void) {
    const char *options[][2] = {{"preset", "default"}, {"pair_precision", "single"}, {"line_search", "strong-wolfe"}};
    for (size_t i = 0; i < COUNT(options); i++) {
        armijo_solver *split = split_solver(), *whole = armijo_new(N);
        CHECK_OK(split, armijo_set_text(split, options[i][0], options[i][1]));
        armijo_set_text(whole, options[i][0], options[i][1]);
        check_like_one_process(split, whole);
    }
}

/* Over hundreds of iterations, the rules without memory blow up the rounding of the sums. */
static void every_method_takes_the_first_steps_of_one_process(void) {
    const char *methods[] = {"cglike", "hs", "fr", "prp", "cd", "ls", "dy", "hz", "mfr", "sd"};
    for (size_t i = 0; i < COUNT(methods); i++) {
        armijo_solver *both[] = {split_solver(), armijo_new(N)};
        for (size_t k = 0; k < COUNT(both); k++) {
            armijo_set_text(both[k], "method", methods[i]);
            armijo_set_number(both[k], "memory", 0);
            armijo_set_number(both[k], "maxiter", 8);
            CHECK_STATUS(both[k], k ? solve_rosenbrock(both[k]) : solve_split(both[k]), ARMIJO_ITERATION_LIMIT);
        }
        CHECK_EQUAL(armijo_result(both[0], "evaluations"), armijo_result(both[1], "evaluations"));
        for (size_t j = 0; j < local_n; j++) CHECK_NEAR(armijo_x(both[0])[j], armijo_x(both[1])[local_first + j], 1e-8);
        armijo_free(both[0]);
        armijo_free(both[1]);
    }
}

static void bounds_that_only_some_ranks_set(void) {
    armijo_solver *split = split_solver(), *whole = armijo_new(N);
    double upper[N];
    fill(N, upper, INFINITY);
    upper[N - 3] = upper[N - 2] = 0.5;
    armijo_set_bounds(whole, NULL, upper);
    if (local_first + local_n > N - 3) armijo_set_bounds(split, NULL, upper + local_first);
    check_like_one_process(split, whole);
}

/* Half the squared distance from (-10, -9, ..., 9). */
static int split_distance(size_t n, const double *x, double *f, double *g, void *user) {
    (void)user;
    *f = 0;
    for (size_t i = 0; i < n; i++) {
        g[i] = x[i] - ((double)(local_first + i) - 10);
        *f += g[i] * g[i] / 2;
    }
    return MPI_Allreduce(MPI_IN_PLACE, f, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

static void l1_weights_that_differ_by_rank(void) {
    armijo_solver *s = split_solver();
    double weights[N], weight = 3.5 - 1.25 * rank, f = 0;
    fill(N, weights, weight);
    CHECK_OK(s, armijo_set_vector(s, "l1", weights));
    if (CHECK_OK(s, armijo_minimize_fused(s, split_start(), split_distance, NULL))) {
        for (size_t i = 0; i < local_n; i++) {
            double centre = (double)(local_first + i) - 10, want = copysign(fmax(fabs(centre) - weight, 0), centre);
            CHECK_NEAR(armijo_x(s)[i], want, want == 0 ? 0 : 1e-5);
            f += (want - centre) * (want - centre) / 2 + weight * fabs(want);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &f, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    CHECK_NEAR(armijo_result(s, "f"), f, 1e-8);
    CHECK(in_step(s));
    armijo_free(s);
}

static void whole_matrices_are_refused(void) {
    const char *options[][2] = {{"covariance", "1"}, {"metric", "full"}};
    armijo_solver *s = split_solver();
    CHECK_SAYS(s, armijo_measure_hessian_fused(s, split_start(), split_rosenbrock, NULL), ARMIJO_BAD_OPTION, "Hessian");
    for (size_t i = 0; i < COUNT(options); i++) {
        CHECK_OK(s, armijo_set_text(s, options[i][0], options[i][1]));
        CHECK_SAYS(s, solve_split(s), ARMIJO_BAD_OPTION, options[i][0]);
        armijo_set_text(s, options[i][0], NULL);
    }
    armijo_free(s);
}

static double diagonal[N];

static int scale(size_t n, const double *v, double *out, void *first) {
    for (size_t i = 0; i < n; i++) out[i] = v[i] * ((double *)first)[i];
    return 0;
}

static void preconditioners(void) {
    for (size_t i = 0; i < N; i++) diagonal[i] = 1 + (double)i / N;
    for (int function = 0; function < 2; function++) {
        armijo_solver *split = split_solver(), *whole = armijo_new(N);
        armijo_set_vector(whole, "preconditioner", diagonal);
        if (function)
            armijo_set_preconditioner(split, scale, diagonal + local_first);
        else
            armijo_set_vector(split, "preconditioner", diagonal + local_first);
        check_like_one_process(split, whole);
    }
}

/* malloc(0) and an empty std::vector may give NULL. */
static void an_empty_slice_may_pass_null_for_any_vector(void) {
    armijo_solver *s = split_solver(), *twin = split_solver();
    double ones[N], g[N], f;
    const double *x;
    fill(N, ones, 1);
    armijo_set_vector(twin, "preconditioner", ones);
    armijo_set_vector(s, "preconditioner", local_n ? ones : NULL);
    CHECK_OK(s, armijo_start(s, split_start()));
    while (armijo_ask(s, &x, NULL) != ARMIJO_DONE) {
        split_rosenbrock(local_n, x, &f, g, NULL);
        CHECK_OK(s, armijo_tell(s, f, local_n ? g : NULL));
    }
    CHECK_OK(twin, solve_split(twin));
    CHECK(same_run(s, twin));
    armijo_free(s);
    armijo_free(twin);
}

static void what_cannot_work_is_refused_by_name(void) {
    armijo_solver *s = split_solver(), *nothing = armijo_new(0);
    double v[N] = {0};
    CHECK_SAYS(s, armijo_minimize(s, split_start(), split_value, NULL, NULL), ARMIJO_BAD_OPTION, "finite differences");
    CHECK_SAYS(s, armijo_check_gradient_fused(s, split_start(), 0, split_rosenbrock, NULL), ARMIJO_BAD_OPTION, "gradient check");
    CHECK_OK(s, solve_split(s));
    if (local_n < N) CHECK_SAYS(s, armijo_apply_inverse_hessian(s, v, v), ARMIJO_BAD_OPTION, "inverse Hessian");

    armijo_set_comm(nothing, MPI_COMM_WORLD);
    CHECK_SAYS(nothing, armijo_start(nothing, NULL), ARMIJO_BAD_ARGUMENT, "at least one variable");
    armijo_free(s);
    armijo_free(nothing);
}

RANKS_MAIN(CASE(the_default_and_its_variants), CASE(every_method_takes_the_first_steps_of_one_process),
           CASE(bounds_that_only_some_ranks_set), CASE(preconditioners), CASE(what_cannot_work_is_refused_by_name),
           CASE(an_empty_slice_may_pass_null_for_any_vector), CASE(l1_weights_that_differ_by_rank), CASE(whole_matrices_are_refused))
