/* armijo: minimizes a smooth function of many variables.
 *
 *     armijo_solver *solver = armijo_new(n);
 *     armijo_set_number(solver, "gtol", 1e-8);
 *     if (armijo_minimize(solver, x, f, grad, user) != ARMIJO_OK)
 *         fprintf(stderr, "%s\n", armijo_message(solver));
 *     armijo_free(solver);
 *
 * Solvers are independent: use any number at once, each from one thread at a
 * time. Your functions run on the thread that called, and may use other
 * solvers. They may also leave by longjmp or a C++ exception; the solver then
 * holds the best point so far, and can be resumed or freed.
 *
 * Every call leaves your floating-point modes and flags and your signal mask as
 * they were, and your functions run under them.
 *
 * A null or freed solver is an error, never a crash. So is any call in a child
 * of fork(), where the library cannot run: see ARMIJO_FORKED.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#ifndef ARMIJO_H
#define ARMIJO_H

#include <stddef.h>

#ifndef ARMIJO_API
#define ARMIJO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct armijo_solver armijo_solver;

/* ---- Statuses ----------------------------------------------------------- */

/* 0 is success, and from a run means converged. A positive status comes with a
 * usable point. A negative one is an error. Later releases may add more. */
typedef int armijo_status;
enum {
    ARMIJO_OK = 0,
    ARMIJO_CONVERGED = 0,
    ARMIJO_ITERATION_LIMIT = 1,
    ARMIJO_EVALUATION_LIMIT = 2,
    ARMIJO_TIME_LIMIT = 3,
    ARMIJO_STOPPED = 4,             /* by a callback, armijo_stop or another rank */
    ARMIJO_TARGET_REACHED = 5,      /* ftarget */
    ARMIJO_SMALL_CHANGE = 6,        /* ftol */
    ARMIJO_SMALL_STEP = 7,          /* xtol */
    ARMIJO_NO_PROGRESS = 8,         /* noise, a kink, a wall or a plateau */
    ARMIJO_GRADIENT_MISMATCH = 9,   /* the gradient disagrees with f */
    ARMIJO_UNBOUNDED = 10,
    ARMIJO_NON_FINITE_TRIALS = 11,  /* NaN or infinity just beyond the best point */
    ARMIJO_BAD_PRECONDITIONER = 12,
    ARMIJO_SAVE_FAILED = 13,        /* option checkpoint, during a run */
    ARMIJO_RUNNING = 14,            /* only from armijo_get_status */
    ARMIJO_INFEASIBLE = 15,         /* the constraints conflict */

    ARMIJO_BAD_ARGUMENT = -1,
    ARMIJO_BAD_OPTION = -2,
    ARMIJO_OUT_OF_ORDER = -3,       /* such as tell without ask */
    ARMIJO_OUT_OF_MEMORY = -4,
    ARMIJO_NON_FINITE_START = -5,
    ARMIJO_BAD_CHECKPOINT = -6,
    ARMIJO_FILE_ERROR = -7,
    ARMIJO_RANK_FAILED = -8,
    ARMIJO_FORKED = -9,             /* exec, or load the library after the fork */
    ARMIJO_INTERNAL_ERROR = -10
};

/* The statuses have no gaps, and these return NULL beyond either end. */
ARMIJO_API const char *armijo_status_name(armijo_status status);
ARMIJO_API const char *armijo_status_help(armijo_status status);

/* 1 for convergence and for the goals ftarget, ftol and xtol; otherwise 0. */
ARMIJO_API int armijo_status_success(armijo_status status);

/* The release, such as "0.3.0". */
ARMIJO_API const char *armijo_version(void);

/* ---- Solvers ------------------------------------------------------------ */

/* A solver for n variables. Never NULL: the vectors are allocated when a run
 * starts, and that call reports an n that is 0 or too large. */
ARMIJO_API armijo_solver *armijo_new(size_t n);

/* NULL is allowed. */
ARMIJO_API void armijo_free(armijo_solver *solver);

ARMIJO_API size_t armijo_size(const armijo_solver *solver);

/* Why the last call that returns a status failed, or else how the run ended.
 * Never NULL. Like all text from a solver, it lasts until the same function is
 * called again on that solver, or the solver is freed. */
ARMIJO_API const char *armijo_message(const armijo_solver *solver);

/* For a host that has names for the variables, or counts them from 1. This is the
 * message or cause that a handle of any type gave last, with {0}, {1} ... wherever
 * it refers to some variables. Its own braces are doubled. Never NULL. */
ARMIJO_API const char *armijo_template(const void *handle);

/* Reads the indices that one of those arguments stands for, from position 0. Returns 1, or 0 after the last. */
ARMIJO_API int armijo_template_variable(const void *handle, size_t argument, size_t position, size_t *index);

/* 1 if those indices are of constraints, and 0 if they are of variables. */
ARMIJO_API int armijo_template_constraints(const void *handle, size_t argument);

/* ---- Options ------------------------------------------------------------ */

/* Options last from run to run. During a run only the live ones can change:
 * tolerances, limits and reporting. A refused value changes nothing. */

/* For a number, an integer or a flag. */
ARMIJO_API armijo_status armijo_set_number(armijo_solver *solver, const char *option, double value);

/* For a choice or a path, or a number as text. NULL restores any option's default. */
ARMIJO_API armijo_status armijo_set_text(armijo_solver *solver, const char *option, const char *value);

/* For a vector, or a number whose range says "one number, or n". The n values are copied. NULL removes them. */
ARMIJO_API armijo_status armijo_set_vector(armijo_solver *solver, const char *option, const double *values);

/* Sets lower and upper. Either may be NULL, and entries may be infinite. */
ARMIJO_API armijo_status armijo_set_bounds(armijo_solver *solver, const double *lower, const double *upper);

/* The value in force, with defaults worked out. NaN where the option is off, unknown or not a number. */
ARMIJO_API double armijo_get_number(const armijo_solver *solver, const char *option);

/* The same for a choice or a path; otherwise NULL. */
ARMIJO_API const char *armijo_get_text(const armijo_solver *solver, const char *option);

/* The option table. field is "name", "type", "range", "default", "help",
 * "applies_to" or "live" ("0" or "1"). NULL for any other, and after the last row. */
ARMIJO_API const char *armijo_option_info(size_t index, const char *field);

/* ---- Minimizing --------------------------------------------------------- */

/* Each returns 0, or anything else to stop the run with ARMIJO_STOPPED; what it
 * wrote is then ignored. Outside its domain, f may be NaN or infinite. */
typedef int (*armijo_value_fn)(size_t n, const double *x, double *f, void *user);
typedef int (*armijo_gradient_fn)(size_t n, const double *x, double *g, void *user);
typedef int (*armijo_fused_fn)(size_t n, const double *x, double *f, double *g, void *user);

/* Minimizes from x, and leaves the best point in x. A NULL grad means finite
 * differences. If the run cannot start, x is unchanged. */
ARMIJO_API armijo_status armijo_minimize(armijo_solver *solver, double *x,
                                         armijo_value_fn f, armijo_gradient_fn grad, void *user);

/* The same, for a function that gives both. It is never called again just for the gradient. */
ARMIJO_API armijo_status armijo_minimize_fused(armijo_solver *solver, double *x, armijo_fused_fn fg, void *user);

/* These go on with a run that ended or was loaded, under the limits now in
 * force, on the path it would have taken without the stop. x is only written. */
ARMIJO_API armijo_status armijo_continue(armijo_solver *solver, double *x,
                                         armijo_value_fn f, armijo_gradient_fn grad, void *user);
ARMIJO_API armijo_status armijo_continue_fused(armijo_solver *solver, double *x, armijo_fused_fn fg, void *user);

/* Called by the four functions above after each iteration. Read the state with
 * the functions under Results. NULL removes it. */
typedef int (*armijo_progress_fn)(const armijo_solver *solver, void *user);
ARMIJO_API armijo_status armijo_set_progress(armijo_solver *solver, armijo_progress_fn progress, void *user);

/* Called by the same four to set out = M v, for a symmetric positive definite M
 * near the inverse Hessian. NULL removes it. For a diagonal M, set option
 * preconditioner instead. */
typedef int (*armijo_preconditioner_fn)(size_t n, const double *v, double *out, void *user);
ARMIJO_API armijo_status armijo_set_preconditioner(armijo_solver *solver, armijo_preconditioner_fn apply, void *user);

/* ---- Least squares ------------------------------------------------------ */

/* These write the m residuals, and their Jacobian, m by n and by rows. They return as
 * the functions above do. Outside their domain, residuals may be NaN or infinite. */
typedef int (*armijo_residuals_fn)(size_t m, size_t n, const double *x, double *r, void *user);
typedef int (*armijo_jacobian_fn)(size_t m, size_t n, const double *x, double *jacobian, void *user);

/* Minimizes f, half the sum of their squares or of option loss, from x, and leaves the
 * best point in x. A NULL jacobian means finite differences. Bounds, limits, checkpoints
 * and armijo_set_progress work as in any run. At a minimum, armijo_covariance and
 * armijo_standard_errors come free, with the noise estimated unless errordef is set. */
ARMIJO_API armijo_status armijo_least_squares(armijo_solver *solver, size_t m, double *x,
                                              armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user);

/* Goes on with such a run, as armijo_continue does. */
ARMIJO_API armijo_status armijo_continue_least_squares(armijo_solver *solver, size_t m, double *x,
                                                       armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user);

/* ---- Constraints -------------------------------------------------------- */

/* These keep functions of x between limits, in every later run of f or of residuals. Each
 * replaces what it set before, and m = 0 removes that. Equal limits make an equality. A
 * limit may be infinite, and a side that is NULL has none. The arrays are copied.
 * Constraints are numbered from 0, the linear ones first. A checkpoint holds all but the
 * functions: after a load, set the same nonlinear constraints again to give those.
 *
 * A matrix is by rows. With NULL for starts and columns it is dense, m by n. Otherwise row i
 * has the entries from starts[i] to before starts[i + 1], in those columns, counted from 0. */

/* lower <= matrix x <= upper. */
ARMIJO_API armijo_status armijo_set_linear_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                                       const double *matrix, const size_t *starts, const size_t *columns);

/* lower <= c(x) <= upper. The functions write the m values and their Jacobian, and return as
 * those above do. Finite differences stand in for a NULL jacobian, and for any row in which it
 * writes a NaN. Ask and tell needs neither function. */
typedef int (*armijo_constraints_fn)(size_t m, size_t n, const double *x, double *c, void *user);
ARMIJO_API armijo_status armijo_set_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                                armijo_constraints_fn values, armijo_jacobian_fn jacobian, void *user);

/* The same for a sparse Jacobian, of which the function writes just the entries. */
ARMIJO_API armijo_status armijo_set_sparse_constraints(armijo_solver *solver, size_t m, const double *lower, const double *upper,
                                                       const size_t *starts, const size_t *columns,
                                                       armijo_constraints_fn values, armijo_jacobian_fn jacobian, void *user);

/* The entries of the array constraint_states. */
enum {
    ARMIJO_INACTIVE = 0, /* it holds with room to spare */
    ARMIJO_ACTIVE = 1,   /* it is at a limit */
    ARMIJO_VIOLATED = 2
};

/* ---- Results ------------------------------------------------------------ */

/* These describe the best accepted point, during a run or after it. */

/* ARMIJO_RUNNING during a run, then how it ended. ARMIJO_OUT_OF_ORDER if none has started. */
ARMIJO_API armijo_status armijo_get_status(const armijo_solver *solver);

/* n values that last until the run next advances, or NULL if none has started.
 * The gradient is NaN where the run ended before the first one was complete,
 * and where equal bounds leave finite differences no room. */
ARMIJO_API const double *armijo_x(const armijo_solver *solver);
ARMIJO_API const double *armijo_gradient(const armijo_solver *solver);

/* Under option covariance: the inverse of the measured Hessian, n by n, and the
 * n roots of its diagonal. Otherwise NULL. Entries are NaN until measured, and
 * where armijo_message says that they cannot be. */
ARMIJO_API const double *armijo_covariance(const armijo_solver *solver);
ARMIJO_API const double *armijo_standard_errors(const armijo_solver *solver);

/* An array by name, which lasts until the run next advances, or NULL where there is none.
 * Unless length is NULL, it is set to the number of entries:
 *   x, gradient, standard_errors, covariance, hessian   as the functions of those names
 *   correlation    n by n, beside the covariance
 *   covariance_axes   n + 1 by n: the covariance in the form that armijo_start_propagation takes
 *   values, value_errors, value_covariance   after armijo_propagate
 *   residuals      m
 *   jacobian       m by n, by rows; none where the run stopped without one at x
 *   loss_weights   m, under a robust loss: covariance is that of the rows times these
 *   loss_slopes    m, at a request under option ask_products
 * and with constraints, one entry for each:
 *   constraints, constraint_states
 *   multipliers    how fast the least f rises with the active limit: positive at a lower one
 *   bound_multipliers   n, the same for the bounds */
ARMIJO_API const double *armijo_array(const armijo_solver *solver, const char *name, size_t *length);

/* A number by name, or NaN for an unknown name:
 *   f
 *   gradient_max, gradient_norm   infinity norm and 2-norm, without entries that a bound holds
 *   alpha, step_norm              the last step, as a multiple of the direction and as a length
 *   predicted_fall, noise_level   how far f can still fall, and the least change that it can show;
 *                                 NaN at a point where the run did not measure them
 *   iterations
 *   evaluations, gradients        values of f (with finite differences) and gradients given or estimated
 *   preconditionings, reductions
 *   seconds, solver_seconds       in all, and outside your code
 *   answer_length                 the entries of the vector that armijo_tell takes now
 * with residuals:
 *   trials                        evaluations that were no finite differences or checks
 *   rank, degrees_of_freedom      combinations of x that they determine, and m less that; 0 away from a minimum
 * with constraints:
 *   violation                     the most by which one misses its limits
 *   constraint_evaluations, constraint_jacobians
 * and after a gradient check:
 *   given_slope, measured_slope, check_error, check_tolerance */
ARMIJO_API double armijo_result(const armijo_solver *solver, const char *name);

/* Several of them in one call, which matters where a call is slow, as from an
 * interpreter. names has a space between each two, and values has room for count.
 * It returns how many it wrote. */
ARMIJO_API size_t armijo_results(const armijo_solver *solver, const char *names, size_t count, double *values);

/* out = H v, for the run's estimate H of the inverse Hessian. H may know only the
 * last few steps: for error bars, use option covariance. out may be v. */
ARMIJO_API armijo_status armijo_apply_inverse_hessian(armijo_solver *solver, const double *v, double *out);

/* ---- Ask and tell ------------------------------------------------------- */

/* For a program that keeps the loop to itself:
 *
 *     armijo_start(solver, x0);
 *     while (armijo_ask(solver, &x, &g) != ARMIJO_DONE)
 *         armijo_tell(solver, value_and_gradient(x, g), g);
 */
typedef int armijo_request;
enum {
    ARMIJO_DONE = 0,                /* ended, never started, or a bad solver */
    ARMIJO_NEED_VALUE = 1,          /* a gradient told with it is kept, and not asked for again */
    ARMIJO_NEED_GRADIENT = 2,       /* at the point whose f was just told */
    ARMIJO_NEED_BOTH = 3,           /* a gradient left out is asked for if it is needed */
    ARMIJO_NEED_PRECONDITIONER = 4, /* only under option ask_preconditioner; x is the vector */
    ARMIJO_STARTED = 5,             /* these two only under option ask_iterations or disp; */
    ARMIJO_ITERATED = 6,            /* answer them with armijo_tell(solver, 0, NULL) */
    ARMIJO_NEED_RESIDUALS = 7,      /* these two only under option residuals, which is m; */
    ARMIJO_NEED_JACOBIAN = 8,       /* tell m entries, or m by n by rows, and any f */
    ARMIJO_NEED_CONSTRAINTS = 9,    /* these two only with nonlinear constraints; if no Jacobian */
    ARMIJO_NEED_CONSTRAINT_JACOBIAN = 10, /* is told, finite differences stand in from then on */
    ARMIJO_NEED_QUANTITIES = 11     /* only for their errors or intervals, or a sandwich's terms */
};

/* Begins a run at x0, which is copied, and drops any earlier run. */
ARMIJO_API armijo_status armijo_start(armijo_solver *solver, const double *x0);

/* Returns the open request, and sets *x to its point. *out is where you may
 * write the vector of the answer, to spare a copy; it is NULL
 * where none can be used. Both last until armijo_tell. x and out may be NULL. */
ARMIJO_API armijo_request armijo_ask(armijo_solver *solver, const double **x, double **out);

/* Answers the request. vector is the gradient, the preconditioned vector, the residuals,
 * their Jacobian, or NULL. ARMIJO_OK means that the answer was taken; after an error the request
 * is still open. For finite differences, set option differences. */
ARMIJO_API armijo_status armijo_tell(armijo_solver *solver, double f, const double *vector);

/* armijo_tell and then armijo_ask, in one call. It returns the next request, or
 * else the error, which is negative, and then leaves *x and *out as they were. */
ARMIJO_API int armijo_tell_and_ask(armijo_solver *solver, double f, const double *vector, const double **x, double **out);

/* Counts the requests, from the open one on, whose points do not depend on each
 * other's answers: those of a finite-difference gradient, a stencil or a Hessian.
 * They are all of one kind, and maxfun allows them all. It is 1 for any other
 * request, and 0 when there is none. To use several cores, copy any number of
 * the points, evaluate those together, and answer them in order with ask and tell.
 * With constraints, requests of other kinds may come between them. */
ARMIJO_API size_t armijo_pending(const armijo_solver *solver);

/* Writes to x the n values of the k-th of those points. The 0th is the open one. */
ARMIJO_API armijo_status armijo_pending_point(armijo_solver *solver, size_t k, double *x);

/* Ends the run with ARMIJO_STOPPED, in place of an answer. */
ARMIJO_API armijo_status armijo_stop(armijo_solver *solver);

/* Takes up a run that ended or was loaded, as armijo_continue does. */
ARMIJO_API armijo_status armijo_resume(armijo_solver *solver);

/* What option disp wants printed now: a row at ARMIJO_STARTED and
 * ARMIJO_ITERATED, a report at the end, and otherwise "". armijo_minimize
 * writes it to stdout. */
ARMIJO_API const char *armijo_display(armijo_solver *solver);

/* ---- Checking a gradient ------------------------------------------------ */

/* Compares the gradient at x with differences of f, in 17 evaluations whatever
 * n is. Returns ARMIJO_OK or ARMIJO_GRADIENT_MISMATCH, with both slopes in the
 * message. If worst_entries is not 0, it spends 2n more to list that many.
 * It honours bounds and typical_x, and drops any earlier run. */
ARMIJO_API armijo_status armijo_check_gradient(armijo_solver *solver, const double *x, size_t worst_entries,
                                               armijo_value_fn f, armijo_gradient_fn grad, void *user);
ARMIJO_API armijo_status armijo_check_gradient_fused(armijo_solver *solver, const double *x, size_t worst_entries,
                                                     armijo_fused_fn fg, void *user);

/* The same through ask and tell. */
ARMIJO_API armijo_status armijo_start_check(armijo_solver *solver, const double *x, size_t worst_entries);

/* Reads that list, worst first from position 0. Returns 1, or 0 after its end. */
ARMIJO_API int armijo_worst_entry(const armijo_solver *solver, size_t position,
                                  size_t *index, double *given, double *measured);

/* ---- The Hessian at a point --------------------------------------------- */

/* Measures the Hessian of f at x, from gradients, or with a NULL grad from values.
 * It stays inside the bounds, obeys the limits, and drops any earlier run. Returns
 * ARMIJO_OK, or ARMIJO_NO_PROGRESS where the message explains entries that are NaN. */
ARMIJO_API armijo_status armijo_measure_hessian(armijo_solver *solver, const double *x,
                                                armijo_value_fn f, armijo_gradient_fn grad, void *user);
ARMIJO_API armijo_status armijo_measure_hessian_fused(armijo_solver *solver, const double *x, armijo_fused_fn fg, void *user);

/* The same through ask and tell. */
ARMIJO_API armijo_status armijo_start_hessian(armijo_solver *solver, const double *x);

/* The n by n result of those three, and otherwise NULL. */
ARMIJO_API const double *armijo_hessian(const armijo_solver *solver);

/* ---- Derived quantities and robust errors ------------------------------- */

/* Writes m functions of the parameters, and returns as the functions above do. Outside their domain they may be NaN. */
typedef int (*armijo_quantities_fn)(size_t m, size_t n, const double *x, double *values, void *user);

/* The next two work on a fit: a solver whose run has ended with a covariance, which they leave as it
 * is. The results are those of another solver with the same n, which takes on the fit's options
 * lower, upper, errordef, loss and f_scale, and obeys its own limits. If both are the same, the fit is replaced.
 *
 * This one finds the errors of m quantities, to first order. A parameter on a bound counts as fixed.
 * The arrays of armijo_array are values and value_errors, and up to m = 2000 value_covariance, m by m.
 * Returns ARMIJO_OK, or ARMIJO_NO_PROGRESS where the message explains errors that are NaN. */
ARMIJO_API armijo_status armijo_propagate(armijo_solver *solver, const armijo_solver *fit, size_t m, armijo_quantities_fn quantities, void *user);

/* Makes the solver a copy of the fit's x and f with a robust covariance and standard errors. It can
 * serve as a fit in turn. terms gives each of m observations' share of f, or for least squares its
 * residual. If they do not give the fit's f, that is ARMIJO_BAD_ARGUMENT. groups is NULL, or has a
 * number for each term: those with the same one are a cluster. There is no correction for few terms. */
ARMIJO_API armijo_status armijo_sandwich(armijo_solver *solver, const armijo_solver *fit, size_t m, armijo_quantities_fn terms,
                                         const size_t *groups, void *user);

/* The same through ask and tell, for a fit that is given by its arrays, which are copied. Set those options
 * yourself, and for the terms of least squares option residuals. axes is the array covariance_axes, or NULL.
 * Without it, no quantity that depends on a parameter with a NaN in the covariance gets an error. */
ARMIJO_API armijo_status armijo_start_propagation(armijo_solver *solver, size_t m, const double *x, const double *covariance, const double *axes);
ARMIJO_API armijo_status armijo_start_sandwich(armijo_solver *solver, size_t m, const double *x, double f, const double *covariance,
                                               const double *axes, const size_t *groups);

/* Writes the correlations of count covariances, each n by n, to as many other matrices. They are NaN for a variable without a positive variance. */
ARMIJO_API armijo_status armijo_correlate(size_t count, size_t n, const double *covariances, double *correlations);

/* The standard errors on each side of an interval or a band, at a level such as 0.95. It is Student's t for a noise that
 * was estimated with so many degrees of freedom, and normal where those are INFINITY. NaN for other arguments. */
ARMIJO_API double armijo_critical_value(double level, double degrees_of_freedom);

/* ---- Profile-likelihood intervals --------------------------------------- */

/* A search for intervals. It serves one thread at a time. */
typedef struct armijo_intervals armijo_intervals;

/* How one end of an interval was found. */
typedef int armijo_end;
enum {
    ARMIJO_END_NOT_ASKED = 0, /* NaN: the parameter was not chosen */
    ARMIJO_END_CROSSING = 1,  /* the profile has risen to the level there */
    ARMIJO_END_BOUND = 2,     /* the bound, where it is still below the level */
    ARMIJO_END_UNLIMITED = 3, /* infinite: the data do not limit the parameter */
    ARMIJO_END_FAILED = 4     /* NaN: armijo_intervals_cause says why */
};
enum { ARMIJO_SIDE_LOWER = 0, ARMIJO_SIDE_UPPER = 1 };

/* Makes a search with a solver's n, with its constraints and their functions, and with a copy of its options
 * lower, upper, errordef, differences, diff_step, diff_rel_step, typical_x, residuals, loss, f_scale, ctol,
 * threads, maxfun and maxtime. The last two limit the whole search. The solver is not needed afterwards.
 * If it is NULL or freed, so is the result. */
ARMIJO_API armijo_intervals *armijo_intervals_new(const armijo_solver *settings);
ARMIJO_API void armijo_intervals_free(armijo_intervals *intervals);

/* Finds the intervals around the minimum x at a level such as 0.95, for count
 * parameters, given by their indices from 0; NULL means all. grad may be NULL.
 * Returns ARMIJO_OK if every end was found; ARMIJO_NO_PROGRESS if some failed, or a
 * lower minimum turned up; the status of a limit or a stop, with the ends found so
 * far; or an error, such as ARMIJO_BAD_ARGUMENT for an x that is no minimum. */
ARMIJO_API armijo_status armijo_intervals_find(armijo_intervals *intervals, const double *x, double level,
                                               size_t count, const size_t *parameters,
                                               armijo_value_fn f, armijo_gradient_fn grad, void *user);
ARMIJO_API armijo_status armijo_intervals_find_fused(armijo_intervals *intervals, const double *x, double level,
                                                     size_t count, const size_t *parameters, armijo_fused_fn fg, void *user);

/* The same for least squares. Unless errordef is set, the noise is estimated from the residuals, and the ends follow Student's t. */
ARMIJO_API armijo_status armijo_intervals_find_least_squares(armijo_intervals *intervals, size_t m, const double *x, double level,
                                                             size_t count, const size_t *parameters,
                                                             armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user);

/* Makes later searches find intervals for m functions of the parameters. Those then take the place of the parameters
 * in every index below and above. m = 0 returns to the parameters. Ask and tell needs no function. */
ARMIJO_API armijo_status armijo_intervals_set_quantities(armijo_intervals *intervals, size_t m, armijo_quantities_fn quantities, void *user);

/* A search through ask and tell, which work as a solver's do. The requests are those of a run with the same
 * options and constraints, and for any quantities. Without a gradient, set option differences beforehand. */
ARMIJO_API armijo_status armijo_intervals_start(armijo_intervals *intervals, const double *x, double level,
                                                size_t count, const size_t *parameters);
ARMIJO_API armijo_request armijo_intervals_ask(armijo_intervals *intervals, const double **x, double **out);
ARMIJO_API armijo_status armijo_intervals_tell(armijo_intervals *intervals, double f, const double *vector);
ARMIJO_API int armijo_intervals_tell_and_ask(armijo_intervals *intervals, double f, const double *vector,
                                             const double **x, double **out);
ARMIJO_API size_t armijo_intervals_pending(const armijo_intervals *intervals);
ARMIJO_API armijo_status armijo_intervals_pending_point(armijo_intervals *intervals, size_t k, double *x);
ARMIJO_API armijo_status armijo_intervals_stop(armijo_intervals *intervals);

/* The results can be read at any time. Texts last until the next call for one. */
ARMIJO_API armijo_status armijo_intervals_get_status(const armijo_intervals *intervals);
ARMIJO_API const char *armijo_intervals_message(const armijo_intervals *intervals);

/* Returns how an end was found, and sets *value to it unless that is NULL. */
ARMIJO_API armijo_end armijo_intervals_end(const armijo_intervals *intervals, size_t parameter, int side, double *value);

/* "not_asked", "crossing", "bound", "unlimited" or "failed", and NULL for any other number. */
ARMIJO_API const char *armijo_end_name(armijo_end end);

/* Why an end failed, and otherwise "". */
ARMIJO_API const char *armijo_intervals_cause(const armijo_intervals *intervals, size_t parameter, int side);

/* Reads the points of a parameter's profile in ascending order, from position 0: its
 * value, and how far the least f over the others lies above the minimum.
 * Returns 1, or 0 after the last. */
ARMIJO_API int armijo_intervals_profile(const armijo_intervals *intervals, size_t parameter, size_t position,
                                        double *value, double *rise);

/* Writes the n doubles of the minimum, which is the lower one if such turned up. */
ARMIJO_API armijo_status armijo_intervals_x(const armijo_intervals *intervals, double *x);

/* These write a double for each parameter, or for each quantity: its value at the given
 * minimum, and the standard error of the parabola there. Each is NaN where there is none. */
ARMIJO_API armijo_status armijo_intervals_values(const armijo_intervals *intervals, double *values);
ARMIJO_API armijo_status armijo_intervals_standard_errors(const armijo_intervals *intervals, double *errors);

/* "f" at that minimum; "given_f"; "level"; "rise", of f at the ends; "errordef"; "degrees_of_freedom", which are infinite unless
 * errordef was estimated; "found_lower_minimum", 1 or 0; "evaluations"; "gradients"; "answer_length";
 * "values_length", the number of parameters or quantities. NaN for any other name. */
ARMIJO_API double armijo_intervals_result(const armijo_intervals *intervals, const char *name);

/* ---- Many fits in one call ---------------------------------------------- */

/* k independent problems of one size, which advance together. It serves one thread at a time. */
typedef struct armijo_many armijo_many;

/* One round of evaluations. All arrays are by rows, and belong to the library. */
typedef struct {
    size_t count;           /* rows; 0 once all problems have ended */
    size_t n;               /* entries in a row of x */
    const size_t *problems; /* each row's problem, from 0; one may have several rows */
    const double *x;        /* count by n */
    double *f;              /* write count values here, or count by m residuals */
    double *g;              /* unless it is NULL, count by n gradients, or count Jacobians of m by n */
    const char *display;    /* what option disp wants printed now, or "" */
} armijo_round;

/* Fills in a round. Returns 0, or non-zero to stop. It must not start, tell or stop the same handle. */
typedef int (*armijo_round_fn)(const armijo_round *round, void *user);

/* Makes k problems with a solver's n, and a copy of its options, which apply to each.
 * But maxtime, threads and disp apply to the whole, and those for checkpoints, reports
 * and a preconditioner function are refused at the start. The solver is not needed
 * afterwards. If it is NULL or freed, so is the result. */
ARMIJO_API armijo_many *armijo_many_new(const armijo_solver *settings, size_t k);
ARMIJO_API void armijo_many_free(armijo_many *many);

/* Gives each problem bounds of its own, k by n, which are copied. NULL leaves that side to the solver's option. */
ARMIJO_API armijo_status armijo_many_set_bounds(armijo_many *many, const double *lower, const double *upper);

/* Sets the most problems that are alive at once; 0 chooses. No result depends on it. */
ARMIJO_API armijo_status armijo_many_set_window(armijo_many *many, size_t window);

/* Minimizes each problem from its row of x0, k by n. Without with_gradient, g is always NULL.
 * Returns ARMIJO_OK if all succeeded; ARMIJO_NO_PROGRESS if some did not; ARMIJO_STOPPED
 * or ARMIJO_TIME_LIMIT, with the finished rows kept; or an error that concerns them all. */
ARMIJO_API armijo_status armijo_many_minimize(armijo_many *many, const double *x0, armijo_round_fn evaluate, int with_gradient, void *user);

/* The same for fits of m residuals each, which get the bits of armijo_least_squares.
 * Even with_jacobian, g may be NULL in any round. For the three calls below, set option residuals. */
ARMIJO_API armijo_status armijo_many_least_squares(armijo_many *many, size_t m, const double *x0, armijo_round_fn evaluate, int with_jacobian, void *user);

/* The m of the round and of the results, or 0. After that call or with that option the problems
 * stay fits, and armijo_many_minimize is refused. */
ARMIJO_API size_t armijo_many_residual_count(const armijo_many *many);

/* As a residual in the first row that a fit is given, this leaves that point out of the fit,
 * and its later values and derivatives are ignored. A NaN there fails the fit. */
#define ARMIJO_MISSING (-1.2345e308)

/* Says whether the results hold the residuals, which are as large as the data. At first they do not. */
ARMIJO_API armijo_status armijo_many_keep_residuals(armijo_many *many, int keep);

/* Ends one problem with ARMIJO_BAD_ARGUMENT and this message, for a fault in its data that
 * only you can see. Call it at any time in a run, in a round's function too. */
ARMIJO_API armijo_status armijo_many_refuse(armijo_many *many, size_t problem, const char *why);

/* A run with a loop of your own. start writes the first round. tell takes the
 * answers that you wrote into it, and writes the next. stop takes the place of a tell. */
ARMIJO_API armijo_status armijo_many_start(armijo_many *many, const double *x0, int with_gradient, armijo_round *round);
ARMIJO_API armijo_status armijo_many_tell(armijo_many *many, armijo_round *round);
ARMIJO_API armijo_status armijo_many_stop(armijo_many *many);

/* How the whole stands, and why the last call failed or else a summary. */
ARMIJO_API armijo_status armijo_many_get_status(const armijo_many *many);
ARMIJO_API const char *armijo_many_message(const armijo_many *many);

/* Returns a result with k rows, which lasts until the next start, or NULL if there is none.
 * With one entry in a row: "f", "status", "gradient_max", "predicted_fall", "noise_level",
 * "iterations", "evaluations", "gradients". With n: "x", "gradient". Under option
 * covariance or with residuals, "standard_errors" with n and "covariance" with n * n.
 * With residuals, "rank", "degrees_of_freedom", "trials", and if they are kept "residuals" with m. */
ARMIJO_API const double *armijo_many_result(const armijo_many *many, const char *name);

/* How one problem ended. The text lasts until the next call of this. */
ARMIJO_API const char *armijo_many_problem_message(const armijo_many *many, size_t problem);

/* Sets *problem to the success with the lowest f. Returns 1, or 0 if there is none. */
ARMIJO_API int armijo_many_best(const armijo_many *many, size_t *problem);

/* ---- Checkpoints -------------------------------------------------------- */

/* Saves the whole run, between any two calls or from a callback. The file is
 * replaced atomically. Options checkpoint and resume do this for you. */
ARMIJO_API armijo_status armijo_save(armijo_solver *solver, const char *path);

/* Replaces the run by a saved one, exactly as it was. Live options that are set
 * stay in force; any other that is set must match. A solver made with n = 0
 * takes its size from the checkpoint. After an error the solver is unchanged. */
ARMIJO_API armijo_status armijo_load(armijo_solver *solver, const char *path);

/* The same bytes in memory. *size is set to their number; with a NULL buffer that is all. */
ARMIJO_API armijo_status armijo_save_bytes(armijo_solver *solver, void *buffer, size_t capacity, size_t *size);
ARMIJO_API armijo_status armijo_load_bytes(armijo_solver *solver, const void *buffer, size_t size);

/* ---- x or residuals split over processes -------------------------------- */

/* Combines count values over all ranks, in place: the first maxima by their
 * maximum, the others by their sum. Every rank must get the same bits, or the
 * run ends with ARMIJO_RANK_FAILED. Returns 0 on success. Unlike the other
 * callbacks it must return: no longjmp, no exception, no call on this solver. It
 * also runs with traps off and rounding to nearest, since its sums may overflow.
 * armijo_mpi.h makes one from an MPI_Comm. */
typedef int (*armijo_reduction_fn)(double *values, size_t count, size_t maxima, void *user);

/* From the next run on, n is the length of this rank's slice, which may be 0,
 * and f is the global value. Every rank then makes the same calls. A refused
 * option or argument on one rank fails the start on all. NULL removes it.
 *
 * Least squares splits the residuals instead. Every rank holds all of x, with the
 * same start and bounds, and m counts its own residuals, which may be 0. Only they
 * and the Jacobian are local in the result. count then varies, up to about n * n. */
ARMIJO_API armijo_status armijo_set_reduction(armijo_solver *solver, armijo_reduction_fn reduce, void *user);

/* Takes the place of armijo_set_reduction where the transport is unfit. Returns
 * ARMIJO_BAD_ARGUMENT with the message why. Until a reduction is set or removed,
 * runs fail with that message too, and do not take the slice for the whole of x. */
ARMIJO_API armijo_status armijo_refuse_reduction(armijo_solver *solver, const char *why);

/* Called in place of starting or resuming by a rank that cannot, so that the
 * others get ARMIJO_RANK_FAILED and do not wait. During a run, use armijo_stop. */
ARMIJO_API armijo_status armijo_withdraw(armijo_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
