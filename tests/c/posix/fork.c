/* A forked child gets an error status from every call, and the parent goes on. */
#include "../line.h"
#include "../refusals.h"
#include "../system.h"
#include "children.h"

static void every_call_in_a_child_is_refused(void) {
    armijo_solver *inherited = after_iterations(3);
    pid_t child = fork_with_alarm();
    if (child == 0) {
        check_every_call_is_refused(inherited, ARMIJO_FORKED, "fork");
        check_every_call_is_refused(armijo_new(2), ARMIJO_FORKED, "fork");
        CHECK_HAS(armijo_status_name(ARMIJO_FORKED), "forked");
        CHECK_HAS(armijo_status_help(ARMIJO_FORKED), "exec");
        CHECK(!armijo_status_success(ARMIJO_FORKED) && armijo_version() && !armijo_option_info(0, "name"));
        leave_child();
    }
    CHECK_EQUAL(wait_for(child), 0);
    armijo_set_text(inherited, "maxiter", NULL);
    CHECK_OK(inherited, continue_rosenbrock(inherited));
    CHECK(same_as_undisturbed(inherited));
    armijo_free(inherited);
}

static int forking(size_t n, const double *x, double *f, double *g, void *user) {
    pid_t *child = user;
    if (*child < 0) *child = fork_with_alarm();
    return rosenbrock(n, x, f, g, NULL);
}

static void a_callback_may_fork(void) {
    armijo_solver *s = armijo_new(2);
    double x[] = {-1.2, 1};
    pid_t child = -1;
    armijo_status status = armijo_minimize_fused(s, x, forking, &child);
    CHECK_STATUS(s, status, child == 0 ? ARMIJO_FORKED : ARMIJO_CONVERGED);
    if (child == 0) leave_child();
    CHECK(wait_for(child) == 0 && same_as_undisturbed(s));
    armijo_free(s);
}

static int forking_terms(size_t m, size_t n, const double *x, double *r, void *user) {
    pid_t *child = user;
    if (*child < 0) *child = fork_with_alarm();
    return line_residuals(m, n, x, r, NULL);
}

static void a_child_gets_no_errors_from_its_parent_s_fit(void) {
    armijo_solver *fit = fitted_line(), *s = armijo_new(2);
    armijo_intervals *search = armijo_intervals_new(fit);
    pid_t child = -1;
    armijo_status status = armijo_sandwich(s, fit, SIX, forking_terms, NULL, &child);
    CHECK_STATUS(s, status, child == 0 ? ARMIJO_FORKED : ARMIJO_OK);
    if (child == 0) {
        double values[2];
        CHECK_EQUAL(armijo_intervals_set_quantities(search, SIX, line_at_times, NULL), ARMIJO_FORKED);
        CHECK_EQUAL(armijo_intervals_find_least_squares(search, SIX, line_minimum, 0.95, 0, NULL, line_residuals, NULL, NULL), ARMIJO_FORKED);
        CHECK_EQUAL(armijo_intervals_values(search, values), ARMIJO_FORKED);
        CHECK_EQUAL(armijo_correlate(1, 1, line_minimum, values), ARMIJO_FORKED);
        CHECK(isnan(armijo_critical_value(0.95, 4)) && !armijo_array(fit, "correlation", NULL));
        leave_child();
    }
    CHECK_EQUAL(wait_for(child), 0);
    check_robust_covariance(armijo_covariance(s), NULL);
    armijo_intervals_free(search);
    armijo_free(fit), armijo_free(s);
}

static int forking_round(const armijo_round *round, void *user) {
    pid_t *child = user;
    if (*child < 0) *child = fork_with_alarm();
    if (*child == 0) return 0;
    for (size_t r = 0; r < round->count; r++) line_residuals(SIX, 2, round->x + 2 * r, round->f + SIX * r, NULL);
    return 0;
}

static void a_child_cannot_go_on_with_many_fits(void) {
    const double start[] = {3, 2};
    armijo_solver *settings = armijo_new(2);
    armijo_many *many = armijo_many_new(settings, 1);
    pid_t child = -1;
    armijo_status status = armijo_many_least_squares(many, SIX, start, forking_round, 0, &child);
    CHECK_EQUAL(status, child == 0 ? ARMIJO_FORKED : ARMIJO_OK);
    if (child == 0) {
        CHECK_EQUAL(armijo_many_least_squares(many, SIX, start, forking_round, 0, &child), ARMIJO_FORKED);
        CHECK_EQUAL(armijo_many_keep_residuals(many, 1), ARMIJO_FORKED);
        CHECK_EQUAL(armijo_many_refuse(many, 0, "why"), ARMIJO_FORKED);
        CHECK(!armijo_many_result(many, "x"));
        leave_child();
    }
    CHECK_EQUAL(wait_for(child), 0);
    CHECK_NEAR(armijo_many_result(many, "x")[1], line_minimum[1], 1e-6);
    armijo_many_free(many);
    armijo_free(settings);
}

static THREAD_FUNCTION(solve_until_unlocked, lock) {
    armijo_solver *s = armijo_new(N);
    while (pthread_mutex_trylock(lock) != 0) solve_rosenbrock(s);
    pthread_mutex_unlock(lock);
    armijo_free(s);
    return 0;
}

#ifdef __SANITIZE_ADDRESS__
enum { FORKS = 50 }; /* each must copy the page tables of the shadow memory */
#else
enum { FORKS = 1000 };
#endif

static void many_forks_beside_a_busy_thread(void) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    armijo_solver *s = armijo_new(2);
    thread busy;
    pthread_mutex_lock(&lock);
    if (!CHECK(start_thread(&busy, solve_until_unlocked, &lock))) exit(1);
    for (int i = 0; i < FORKS; i++) {
        pid_t child = fork_with_alarm();
        if (child == 0) _exit(solve_rosenbrock(s) != ARMIJO_FORKED);
        if (!CHECK_EQUAL(wait_for(child), 0)) break;
    }
    pthread_mutex_unlock(&lock);
    join_thread(busy);
    armijo_free(s);
}

TEST_MAIN(CASE(every_call_in_a_child_is_refused), CASE(a_callback_may_fork), CASE(a_child_gets_no_errors_from_its_parent_s_fit),
          CASE(a_child_cannot_go_on_with_many_fits), CASE(many_forks_beside_a_busy_thread))
