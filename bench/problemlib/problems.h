/* The benchmark problems, for C and for any language that can call it.
 *
 * Build it with: make build/libproblems.so
 */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *name;    /* unique in its list, such as "WOODS-1000" */
    size_t n;            /* the number of variables */
    const double *start; /* n values */
    const double *lower; /* both NULL, or n values each, which may be infinite */
    const double *upper;
    double l1;           /* the weight of a term sum |x[i]|, which problems_eval leaves out */
    int held_out;        /* it must play no part in tuning a solver */
    uintptr_t handle;    /* private */
} problems_problem;

typedef struct {
    const char *error; /* NULL, or why the list is empty */
    size_t count;
    const problems_problem *items;
} problems_list;

/* The names of the sets, separated by spaces. Do not free the result. */
const char *problems_sets(void);

/* Builds a set. The result is never NULL: check its error, and pass it to
 * problems_free either way. */
problems_list *problems_load(const char *set);

/* Like problems_load, but builds one problem at a chosen size: a CUTEst problem
 * or "half-held" by its number of variables, "denoising" or "minimal-surface" by
 * the side of its grid, or "lennard-jones" by its number of atoms. */
problems_list *problems_sized(const char *name, int size);

/* Returns f(x) and, unless g is NULL, writes the gradient to g. Both arrays
 * hold n values and must not overlap. A problem serves one thread at a time. */
double problems_eval(const problems_problem *problem, const double *x, double *g);

/* Like problems_load, but builds so many variants of each model in a family of
 * bench/internal/fits, with names like "units/logit/3" or "softmax/3". */
problems_list *problems_fits(const char *family, int variants, uint64_t seed);

/* For a problem from problems_fits: the rise that makes one standard error, before
 * any factor on f, and how many of its exponentials have overflowed. 0 for any other. */
double problems_errordef(const problems_problem *problem);
size_t problems_overflows(const problems_problem *problem);

/* Frees a list and its problems. NULL is allowed. */
void problems_free(problems_list *list);

/* Counts the evaluations of one run; bench/internal/referee gives the rules. */
typedef struct {
    double loose, tight; /* what it cost to pass each test, or infinity */
    int finished;        /* the solver may be stopped */
    size_t n;            /* private */
    uintptr_t handle;    /* private */
} problems_referee;

/* Begins a run from the problem's start. Pass the referee to problems_referee_end after it. */
void problems_referee_begin(problems_referee *referee, const problems_problem *problem);

/* Like problems_eval. With wants_value 0, only the gradient is paid for. */
double problems_referee_eval(problems_referee *referee, const double *x, double *g, int wants_value);

void problems_referee_end(problems_referee *referee);

#ifdef __cplusplus
}
#endif

#endif
