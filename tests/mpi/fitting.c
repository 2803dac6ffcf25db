/* Least squares with the residuals split over ranks. The cuts are of N points, and every rank holds all of x. */
#include "ranks.h"

enum { MOST_TERMS = 6 };

typedef struct {
    size_t first;
    double earliest; /* far from 0, a polynomial is too ill-conditioned for the normal equations */
    int calls_to_failure;
} points;

static double time_of(const points *p, size_t i) { return p->earliest + (double)(p->first + i) / 4; }

static int polynomial(size_t m, size_t n, const double *x, double *r, void *user) {
    points *p = (points *)user;
    for (size_t i = 0; i < m; i++) {
        double t = time_of(p, i), value = 0;
        for (size_t j = n; j-- > 0;) value = value * t + x[j];
        r[i] = value - t * t - sin(50 * t) / 10;
    }
    return --p->calls_to_failure == 0;
}

static int powers(size_t m, size_t n, const double *x, double *jacobian, void *user) {
    (void)x;
    for (size_t k = 0; k < m * n; k++) jacobian[k] = pow(time_of((points *)user, k / n), (double)(k % n));
    return 0;
}

static armijo_solver *sharing_solver(size_t n) {
    armijo_solver *s = armijo_new(n);
    CHECK_OK(s, armijo_set_comm(s, MPI_COMM_WORLD));
    return s;
}

static void check_like_one_process(const armijo_solver *s, double earliest, armijo_jacobian_fn jacobian) {
    size_t n = armijo_size(s);
    armijo_solver *whole = armijo_new(n);
    points all = {0, earliest, 0};
    double x[MOST_TERMS] = {0};
    CHECK_STATUS(whole, armijo_least_squares(whole, N, x, polynomial, jacobian, &all), ARMIJO_CONVERGED);
    if (CHECK_STATUS(s, armijo_get_status(s), ARMIJO_CONVERGED)) {
        CHECK(in_step(s) && same_on_all_ranks(armijo_x(s), n) && same_on_all_ranks(armijo_covariance(s), n * n));
        CHECK_EQUAL(armijo_result(s, "degrees_of_freedom"), N - n);
        for (size_t j = 0; j < n; j++) {
            double error = armijo_standard_errors(whole)[j];
            CHECK_NEAR(armijo_x(s)[j], x[j], 1e-4 * error);
            CHECK_NEAR(armijo_standard_errors(s)[j], error, 1e-4 * error);
        }
    }
    armijo_free(whole);
}

static void fit_and_compare(size_t n, double earliest, armijo_jacobian_fn jacobian) {
    armijo_solver *s = sharing_solver(n);
    points mine = {local_first, earliest, 0};
    double x[MOST_TERMS] = {0};
    armijo_least_squares(s, local_n, x, polynomial, jacobian, &mine);
    check_like_one_process(s, earliest, jacobian);
    armijo_free(s);
}

static void the_fit_of_one_process(void) {
    fit_and_compare(3, -2, powers);
    fit_and_compare(3, -2, NULL);
}

static void an_ill_conditioned_model(void) { fit_and_compare(MOST_TERMS, 5, powers); }

static void a_failure_on_one_rank_stops_all_and_they_go_on(void) {
    armijo_solver *s = sharing_solver(3);
    points mine = {local_first, -2, is_odd ? 3 : 0};
    double x[3] = {0};
    CHECK_STATUS(s, armijo_least_squares(s, local_n, x, polynomial, NULL, &mine), ARMIJO_STOPPED);
    armijo_continue_least_squares(s, local_n, x, polynomial, NULL, &mine);
    check_like_one_process(s, -2, NULL);
    armijo_free(s);
}

static void a_refusal_on_one_rank_fails_all(void) {
    armijo_solver *s = sharing_solver(3);
    points mine = {local_first, -2, 0};
    double x[3] = {0};
    CHECK_STATUS(s, armijo_least_squares(s, local_n, x, is_odd ? NULL : polynomial, NULL, &mine), is_odd ? ARMIJO_BAD_ARGUMENT : ARMIJO_RANK_FAILED);
    CHECK_SAYS(s, armijo_least_squares(s, 0, x, polynomial, NULL, &mine), ARMIJO_BAD_ARGUMENT, "no rank has any");
    armijo_free(s);
}

RANKS_MAIN(CASE(the_fit_of_one_process), CASE(an_ill_conditioned_model), CASE(a_failure_on_one_rank_stops_all_and_they_go_on),
           CASE(a_refusal_on_one_rank_fails_all))
