/* Times the solver's own work on one fit with many residuals, and takes its peak memory. It prints JSON.
 *
 *     tall_fit armijo|minpack MODEL M N WITH_JACOBIAN THREADS
 *
 * The model "peaks" is well conditioned. In "crowded" they overlap, so that the normal equations would lose most digits. */
#include <armijo.h>
#include <cminpack.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"

enum { MOST_VARIABLES = 64 };

typedef struct {
    double *data, width, seconds;
    int values, jacobians;
} fit;

/* Peaks of one width, each with a height and a centre, on a background if n is odd. Writes the slopes so far apart, unless they are NULL. */
static inline double model(const fit *problem, double t, size_t n, const double *x, double *slopes, size_t apart) {
    double sum = 0, steepness = 1 / problem->width;
    for (size_t j = 0; j + 1 < n; j += 2) {
        double z = (t - x[j + 1]) * steepness, line = 1 / (1 + z * z);
        sum += x[j] * line;
        if (slopes) slopes[j * apart] = line, slopes[(j + 1) * apart] = 2 * x[j] * line * line * z * steepness;
    }
    if (slopes && n % 2) slopes[(n - 1) * apart] = 1;
    return n % 2 ? sum + x[n - 1] : sum;
}

static int residuals(size_t m, size_t n, const double *x, double *r, void *user) {
    fit *problem = user;
    double began = now();
    for (size_t i = 0; i < m; i++) r[i] = model(problem, (double)i / (double)m, n, x, NULL, 0) - problem->data[i];
    problem->values++;
    problem->seconds += now() - began;
    return 0;
}

static int write_jacobian(fit *problem, size_t m, size_t n, const double *x, double *out, size_t down, size_t across) {
    double began = now();
    for (size_t i = 0; i < m; i++) model(problem, (double)i / (double)m, n, x, out + i * down, across);
    problem->jacobians++;
    problem->seconds += now() - began;
    return 0;
}

static int jacobian(size_t m, size_t n, const double *x, double *out, void *user) { return write_jacobian(user, m, n, x, out, n, 1); }

static int for_lmdif(void *user, int m, int n, const double *x, double *r, int flag) {
    (void)flag;
    return residuals((size_t)m, (size_t)n, x, r, user);
}

static int for_lmder(void *user, int m, int n, const double *x, double *r, double *out, int height, int flag) {
    return flag == 1 ? for_lmdif(user, m, n, x, r, flag) : write_jacobian(user, (size_t)m, (size_t)n, x, out, 1, (size_t)height);
}

static int by_armijo(fit *problem, size_t m, size_t n, double *x, int with_jacobian, int threads) {
    armijo_solver *solver = armijo_new(n);
    armijo_set_number(solver, "threads", threads);
    armijo_status status = armijo_least_squares(solver, m, x, residuals, with_jacobian ? jacobian : NULL, problem);
    if (status != ARMIJO_OK) fprintf(stderr, "%s\n", armijo_message(solver));
    armijo_free(solver);
    return status == ARMIJO_OK;
}

/* With the tolerance that its manual advises. */
static int by_minpack(fit *problem, int m, int n, double *x, int with_jacobian) {
    const double tolerance = 1.49012e-8;
    int pivots[MOST_VARIABLES], room = m * n + 5 * n + m, info;
    double *r = malloc((size_t)m * sizeof *r), *work = malloc((size_t)room * sizeof *work);
    if (with_jacobian) {
        info = lmder1(for_lmder, problem, m, n, x, r, work + 5 * n + m, m, tolerance, pivots, work, 5 * n + m);
    } else {
        info = lmdif1(for_lmdif, problem, m, n, x, r, tolerance, pivots, work, room);
    }
    free(work);
    free(r);
    return info >= 1 && info <= 4;
}

/* From Linux, whose getrusage would count the parent's peak too. Elsewhere it is 0. */
static double peak_bytes(void) {
    double kilobytes = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status) && sscanf(line, "VmHWM: %lf", &kilobytes) != 1) continue;
    if (status) fclose(status);
    return 1024 * kilobytes;
}

int main(int count, char **arguments) {
    if (count != 7 || atoi(arguments[4]) < 2 || atoi(arguments[4]) > MOST_VARIABLES) {
        fputs("usage: tall_fit armijo|minpack peaks|crowded M N WITH_JACOBIAN THREADS\n", stderr);
        return 2;
    }
    size_t m = (size_t)atof(arguments[3]), n = (size_t)atoi(arguments[4]), peaks = n / 2;
    int crowded = strcmp(arguments[2], "crowded") == 0, with_jacobian = atoi(arguments[5]);
    double truth[MOST_VARIABLES], x[MOST_VARIABLES], noise = crowded ? 1e-6 : 0.1;
    fit problem = {malloc(m * sizeof(double)), (crowded ? 3.5 : 0.3) / (double)peaks, 0, 0, 0};
    for (size_t j = 0; j < n; j++) {
        truth[j] = j % 2 ? ((double)(j / 2) + 0.5) / (double)peaks : 2 + sin((double)j);
        x[j] = truth[j] + (crowded ? 0.1 : 1) * cos(3 * (double)j) * (j % 2 ? 0.1 / (double)peaks : 0.3);
    }
    srand(1);
    for (size_t i = 0; i < m; i++) problem.data[i] = model(&problem, (double)i / (double)m, n, truth, NULL, 0) + noise * (2.0 * rand() / RAND_MAX - 1);
    armijo_free(armijo_new(1)); /* waits for the library to start */

    double before = peak_bytes(), began = now();
    int success = strcmp(arguments[1], "armijo") == 0 ? by_armijo(&problem, m, n, x, with_jacobian, atoi(arguments[6]))
                                                      : by_minpack(&problem, (int)m, (int)n, x, with_jacobian);
    double own = now() - began - problem.seconds, vectors = (peak_bytes() - before) / (8 * (double)m), f = 0;
    for (size_t i = 0; i < m; i++) f += pow(model(&problem, (double)i / (double)m, n, x, NULL, 0) - problem.data[i], 2) / 2;
    printf("{\"own\": %.4f, \"objective\": %.4f, \"values\": %d, \"jacobians\": %d, \"vectors\": %.1f, \"f\": %.17g, \"success\": %d}\n", own,
           problem.seconds, problem.values, problem.jacobians, vectors, f, success);
    free(problem.data);
    return 0;
}
