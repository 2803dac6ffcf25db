/* The test harness, for C99 and C++. A test program lists its cases, and runs all
 * of them or those named on its command line. It may write in the current directory. */
#ifndef CHECK_H
#define CHECK_H

#include <armijo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static int failed_checks;
/* Says which turn of a loop a failure belongs to. */
static char context[200];
#define CONTEXT(...) snprintf(context, sizeof context, __VA_ARGS__)

/* Each check is an expression that says whether it held. */
#define HOLDS(condition, ...) \
    ((condition) ? 1 : (failed_checks++, printf("%s:%d: %s%s", file, line, context, *context ? ": " : ""), printf(__VA_ARGS__), puts(""), 0))

static inline int check_true(const char *file, int line, int condition, const char *text) { return HOLDS(condition, "%s is false", text); }

static inline int check_near(const char *file, int line, double got, double want, double tolerance, const char *text) {
    return HOLDS(got == want || fabs(got - want) <= tolerance, "%s is %.17g, not %.17g within %g", text, got, want, tolerance);
}

static inline int check_at_most(const char *file, int line, double got, double most, const char *text) {
    return HOLDS(got <= most, "%s is %.17g, above %.17g", text, got, most);
}

static inline int check_has(const char *file, int line, const char *text, const char *part) {
    return HOLDS(text && strstr(text, part), "\"%s\" lacks \"%s\"", text ? text : "(NULL)", part);
}

static inline int check_status(const char *file, int line, const armijo_solver *solver, armijo_status got, armijo_status want) {
    return HOLDS(got == want, "status %d, not %d: %s", got, want, armijo_message(solver));
}

#define CHECK(condition) check_true(__FILE__, __LINE__, !!(condition), #condition)
#define CHECK_NEAR(got, want, tolerance) check_near(__FILE__, __LINE__, got, want, tolerance, #got)
#define CHECK_EQUAL(got, want) check_near(__FILE__, __LINE__, (double)(got), (double)(want), 0, #got)
#define CHECK_AT_MOST(got, most) check_at_most(__FILE__, __LINE__, (double)(got), (double)(most), #got)
#define CHECK_HAS(text, part) check_has(__FILE__, __LINE__, text, part)
#define CHECK_STATUS(solver, got, want) check_status(__FILE__, __LINE__, solver, got, want)
#define CHECK_OK(solver, call) CHECK_STATUS(solver, call, ARMIJO_OK)
#define CHECK_MESSAGE(solver, part) CHECK_HAS(armijo_message(solver), part)
/* The call ends with this status, and a message that has this part. */
#define CHECK_SAYS(solver, call, want, part) ((void)(CHECK_STATUS(solver, call, want) && CHECK_MESSAGE(solver, part)))
#define CHECK_MANY(many, call, want, part) ((void)(CHECK_EQUAL(call, want), CHECK_HAS(armijo_many_message(many), part)))

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;

#define CASE(function) {#function, function}

/* A test program runs the cases that its arguments name, or else all. */
static inline int is_chosen(const char *name, int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], name) == 0) return 1;
    return argc == 1;
}

static inline int run_cases(const test_case *cases, size_t count, int argc, char **argv) {
    int passed = 0, failed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_chosen(cases[i].name, argc, argv)) continue;
        failed_checks = 0;
        *context = 0;
        cases[i].run();
        if (failed_checks) printf("FAILED %s\n", cases[i].name);
        *(failed_checks ? &failed : &passed) += 1;
        fflush(stdout);
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed || !passed;
}

#define MAIN_WITH(runner, ...)                          \
    int main(int argc, char **argv) {                   \
        static const test_case cases[] = {__VA_ARGS__}; \
        return runner(cases, COUNT(cases), argc, argv); \
    }

#define TEST_MAIN(...) MAIN_WITH(run_cases, __VA_ARGS__)

#endif
