/* The MEX gateway: armijo_gateway(command, ...) makes a few calls of armijo.h.
 *
 * It keeps no state of a run and never calls back into the host, so errors, Ctrl-C and
 * nested runs never cross it. A solver travels as a uint64, which the library
 * checks. A refusal by the library is returned as a status, for the .m files to raise.
 * The commands whose first argument is a search for intervals are in gateway_intervals.c.
 * Those for many problems are in gateway_many.c, which does keep their open round.
 * Those for what follows from a covariance are in gateway_derived.c.
 *
 * It lies outside +armijo because Octave looks up a name in a package anew at
 * every call, which costs more than the rest of the call.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#include <math.h>

#include "gateway.h"

/* ---- Results ------------------------------------------------------------ */

/* A copy of the solver's n values, in the shape of model. */
static mxArray *shaped(const armijo_solver *solver, const double *values, const mxArray *model) {
    return values ? copy_like(model, values, armijo_size(solver)) : nothing();
}

/* A copy of one of the solver's symmetric n by n matrices. */
static mxArray *square(const armijo_solver *solver, const double *values) {
    if (!values) return nothing();
    size_t n = armijo_size(solver);
    mxArray *array = mxCreateDoubleMatrix(n, n, mxREAL);
    memcpy(DOUBLES(array), values, n * n * sizeof *values);
    return array;
}

/* ---- Commands ----------------------------------------------------------- */

/* [request, x] = ask(solver, model) */
static void ask(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    const double *x;
    out[0] = mxCreateDoubleScalar(armijo_ask(solver, &x, NULL));
    out[1] = shaped(solver, x, in[1]);
}

static void tell_and_ask(mxArray *out[], const mxArray *in[], double f, const double *vector) {
    armijo_solver *solver = solver_of(in[0]);
    if (armijo_tell(solver, f, vector) != ARMIJO_OK) mexErrMsgIdAndTxt("armijo:internal_error", "%s", armijo_message(solver));
    ask(out, in);
}

/* [request, x] = tell(solver, model, f) or tell(solver, model, f, vector). It
 * asks too, so that an evaluation costs one call. */
static void answer(mxArray *out[], const mxArray *in[], const mxArray *vector) {
    if (!is_plain(in[2], 1) || (vector && !is_plain(vector, armijo_size(solver_of(in[0]))))) {
        out[0] = mxCreateDoubleScalar(UNCONVERTED);
        out[1] = nothing();
    } else {
        tell_and_ask(out, in, mxGetScalar(in[2]), vector ? DOUBLES(vector) : NULL);
    }
}

static void tell_value(mxArray *out[], const mxArray *in[]) { answer(out, in, NULL); }

static void tell_vector(mxArray *out[], const mxArray *in[]) { answer(out, in, in[3]); }

/* [request, x] = tell_rows(solver, model, values): residuals, constraints, quantities, or a Jacobian's transpose or sparse entries */
static void tell_rows(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    armijo_request request = armijo_ask(solver, NULL, NULL);
    tell_and_ask(out, in, 0, rows_of(in[2], request, armijo_result(solver, "answer_length")));
}

/* columns = pending(solver, most): the first of the points that can be evaluated together */
static void pending(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    size_t n = armijo_size(solver), count = armijo_pending(solver), most = count_of(in[1]);
    if (count > most) count = most;
    out[0] = mxCreateDoubleMatrix(n, count, mxREAL);
    for (size_t k = 0; k < count; k++)
        if (armijo_pending_point(solver, k, DOUBLES(out[0]) + k * n) != ARMIJO_OK)
            mexErrMsgIdAndTxt("armijo:internal_error", "%s", armijo_message(solver));
}

/* solver = new(n) */
static void create(mxArray *out[], const mxArray *in[]) {
    size_t n = count_of(in[0]);
    out[0] = mxCreateNumericMatrix(1, 1, mxUINT64_CLASS, mxREAL);
    UINT64S(out[0])[0] = (uintptr_t)armijo_new(n);
}

/* search = new_search(solver) or new_search(solver, quantities), where 0 stands for the parameters */
static void create_search(mxArray *out[], const mxArray *in[]) { out[0] = gateway_new_search(solver_of(in[0]), 0); }

static void create_search_of(mxArray *out[], const mxArray *in[]) { out[0] = gateway_new_search(solver_of(in[0]), count_of(in[1])); }

/* many = new_many(solver, k) */
static void create_many(mxArray *out[], const mxArray *in[]) { out[0] = gateway_new_many(solver_of(in[0]), count_of(in[1])); }

/* free(solver) */
static void destroy(mxArray *out[], const mxArray *in[]) {
    (void)out;
    armijo_free(solver_of(in[0]));
}

/* status = set(solver, option, number or text) */
static void set(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    const char *option = text_of(in[1]);
    out[0] = mxCreateDoubleScalar(mxIsChar(in[2]) ? armijo_set_text(solver, option, text_of(in[2]))
                                                  : armijo_set_number(solver, option, *values_of(in[2], 1)));
}

/* value = get(solver, option): the number or text in force */
static void get(mxArray *out[], const mxArray *in[]) {
    const armijo_solver *solver = solver_of(in[0]);
    const char *option = text_of(in[1]), *text = armijo_get_text(solver, option);
    out[0] = text ? mxCreateString(text) : mxCreateDoubleScalar(armijo_get_number(solver, option));
}

/* status = set_vector(solver, option, values) */
static void set_vector(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    out[0] = mxCreateDoubleScalar(armijo_set_vector(solver, text_of(in[1]), values_of(in[2], armijo_size(solver))));
}

/* The arguments of a setter of constraints: lower, upper, and a matrix with a column for each.
 * The columns of a sparse one are the library's rows. The host frees the pattern when the call returns. */
typedef struct {
    size_t m;
    const double *lower, *upper;
    size_t *starts, *columns;
} block;

static size_t *indices_of(const mwIndex *given, size_t count) {
    size_t *indices = mxMalloc((count + 1) * sizeof *indices);
    for (size_t k = 0; k < count; k++) indices[k] = (size_t)given[k];
    return indices;
}

static block block_of(const mxArray *in[]) {
    size_t m = mxGetNumberOfElements(in[1]);
    block b = {m, values_of(in[1], m), values_of(in[2], m), NULL, NULL};
    if (mxIsSparse(in[3])) {
        require(mxIsDouble(in[3]) && !mxIsComplex(in[3]) && mxGetN(in[3]) == m, "a real sparse column for each constraint");
        b.starts = indices_of(mxGetJc(in[3]), m + 1);
        b.columns = indices_of(mxGetIr(in[3]), b.starts[m]);
    }
    return b;
}

/* status = set_linear(solver, lower, upper, the transposed matrix) */
static void set_linear(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    block b = block_of(in);
    const double *matrix = b.starts ? DOUBLES(in[3]) : values_of(in[3], b.m * armijo_size(solver));
    out[0] = mxCreateDoubleScalar(armijo_set_linear_constraints(solver, b.m, b.lower, b.upper, matrix, b.starts, b.columns));
}

/* status = set_nonlinear(solver, lower, upper, the sparse pattern of the gradients or []) */
static void set_nonlinear(mxArray *out[], const mxArray *in[]) {
    block b = block_of(in);
    out[0] = mxCreateDoubleScalar(armijo_set_sparse_constraints(solver_of(in[0]), b.m, b.lower, b.upper, b.starts, b.columns, NULL, NULL, NULL));
}

/* unset(solver, option) */
static void unset(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    (void)out;
    require(armijo_set_text(solver, text_of(in[1]), NULL) == ARMIJO_OK, "an option that can change");
}

/* status = start(solver, x0) */
static void start(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    out[0] = mxCreateDoubleScalar(armijo_start(solver, values_of(in[1], armijo_size(solver))));
}

/* status = start_check(solver, x, worst_entries) */
static void start_check(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    out[0] = mxCreateDoubleScalar(armijo_start_check(solver, values_of(in[1], armijo_size(solver)), count_of(in[2])));
}

/* status = start_hessian(solver, x) */
static void start_hessian(mxArray *out[], const mxArray *in[]) {
    armijo_solver *solver = solver_of(in[0]);
    out[0] = mxCreateDoubleScalar(armijo_start_hessian(solver, values_of(in[1], armijo_size(solver))));
}

/* status = resume(solver) */
static void resume(mxArray *out[], const mxArray *in[]) { out[0] = mxCreateDoubleScalar(armijo_resume(solver_of(in[0]))); }

/* stop(solver) */
static void stop(mxArray *out[], const mxArray *in[]) {
    (void)out;
    armijo_stop(solver_of(in[0]));
}

/* [x, gradient] = point(solver, model) */
static void point(mxArray *out[], const mxArray *in[]) {
    const armijo_solver *solver = solver_of(in[0]);
    out[0] = shaped(solver, armijo_x(solver), in[1]);
    out[1] = shaped(solver, armijo_gradient(solver), in[1]);
}

/* [covariance, standard_errors] = covariance(solver, model), both empty without that option */
static void covariance(mxArray *out[], const mxArray *in[]) {
    const armijo_solver *solver = solver_of(in[0]);
    out[0] = square(solver, armijo_covariance(solver));
    out[1] = shaped(solver, armijo_standard_errors(solver), in[1]);
}

/* matrix = hessian(solver) */
static void hessian(mxArray *out[], const mxArray *in[]) {
    const armijo_solver *solver = solver_of(in[0]);
    out[0] = square(solver, armijo_hessian(solver));
}

/* column = array(solver, name), which is empty where the run has none */
static void named_array(mxArray *out[], const mxArray *in[]) {
    size_t length = 0;
    const double *values = armijo_array(solver_of(in[0]), text_of(in[1]), &length);
    out[0] = values ? mxCreateDoubleMatrix(length, 1, mxREAL) : nothing();
    if (values) memcpy(DOUBLES(out[0]), values, length * sizeof *values);
}

/* record = state(solver), with the results under their names in armijo.h */
static void state(mxArray *out[], const mxArray *in[]) {
    static const char *const results[] = {
        "f",         "gradient_max", "alpha",          "step_norm",   "iterations",     "evaluations",
        "gradients", "seconds",      "solver_seconds", "given_slope", "measured_slope", "check_error",
        "check_tolerance", "predicted_fall", "noise_level", "trials", "rank", "degrees_of_freedom",
        "violation", "constraint_evaluations"};
    const armijo_solver *solver = solver_of(in[0]);
    armijo_status status = armijo_get_status(solver);
    const char *method = armijo_get_text(solver, "method");
    out[0] = mxCreateStructMatrix(1, 1, 0, NULL);
    put(out[0], 0, "method", mxCreateString(method ? method : ""));
    put(out[0], 0, "code", mxCreateDoubleScalar(status));
    put(out[0], 0, "status", mxCreateString(armijo_status_name(status)));
    put(out[0], 0, "success", mxCreateLogicalScalar(armijo_status_success(status) != 0));
    put(out[0], 0, "message", gateway_message(solver, armijo_message(solver)));
    for (size_t i = 0; i < COUNT(results); i++)
        put(out[0], 0, results[i], mxCreateDoubleScalar(armijo_result(solver, results[i])));
    size_t count = 0, holding = 0;
    const double *states = armijo_array(solver, "constraint_states", &count);
    while (holding < count && states[holding] != ARMIJO_VIOLATED) holding++;
    put(out[0], 0, "is_constrained", mxCreateLogicalScalar(count > 0));
    put(out[0], 0, "is_violated", mxCreateLogicalScalar(holding < count));
}

/* text = display(solver) */
static void display(mxArray *out[], const mxArray *in[]) { out[0] = mxCreateString(armijo_display(solver_of(in[0]))); }

/* rows = worst(solver): index (from 1), given and measured, worst first */
static void worst(mxArray *out[], const mxArray *in[]) {
    const armijo_solver *solver = solver_of(in[0]);
    size_t count = 0, index;
    while (armijo_worst_entry(solver, count, NULL, NULL, NULL)) count++;
    out[0] = mxCreateDoubleMatrix(count, 3, mxREAL);
    double *table = DOUBLES(out[0]);
    for (size_t i = 0; i < count; i++) {
        armijo_worst_entry(solver, i, &index, &table[count + i], &table[2 * count + i]);
        table[i] = (double)index + 1;
    }
}

/* rows = options() */
static void options(mxArray *out[], const mxArray *in[]) {
    static const char *const fields[] = {"name", "type", "range", "default", "help", "applies_to"};
    (void)in;
    size_t count = 0;
    while (armijo_option_info(count, "name")) count++;
    out[0] = mxCreateStructMatrix(count, 1, 0, NULL);
    for (size_t row = 0; row < count; row++)
        for (size_t i = 0; i < COUNT(fields); i++)
            put(out[0], row, fields[i], mxCreateString(armijo_option_info(row, fields[i])));
}

/* name = status_name(code), or '' beyond either end of the table */
static void status_name(mxArray *out[], const mxArray *in[]) {
    double code = *values_of(in[0], 1);
    const char *name = fabs(code) <= INT16_MAX ? armijo_status_name((armijo_status)code) : NULL;
    out[0] = mxCreateString(name ? name : "");
}

/* text = version() */
static void version(mxArray *out[], const mxArray *in[]) {
    (void)in;
    out[0] = mxCreateString(armijo_version());
}

static const command commands[] = {
    {"tell", 4, 2, tell_vector},
    {"tell", 3, 2, tell_value},
    {"tell_rows", 3, 2, tell_rows},
    {"ask", 2, 2, ask},
    {"pending", 2, 1, pending},
    {"new", 1, 1, create},
    {"free", 1, 0, destroy},
    {"set", 3, 1, set},
    {"get", 2, 1, get},
    {"set_vector", 3, 1, set_vector},
    {"set_linear", 4, 1, set_linear},
    {"set_nonlinear", 4, 1, set_nonlinear},
    {"unset", 2, 0, unset},
    {"start", 2, 1, start},
    {"start_check", 3, 1, start_check},
    {"start_hessian", 2, 1, start_hessian},
    {"resume", 1, 1, resume},
    {"stop", 1, 0, stop},
    {"point", 2, 2, point},
    {"covariance", 2, 2, covariance},
    {"hessian", 1, 1, hessian},
    {"array", 2, 1, named_array},
    {"state", 1, 1, state},
    {"display", 1, 1, display},
    {"worst", 1, 1, worst},
    {"options", 0, 1, options},
    {"status_name", 1, 1, status_name},
    {"version", 0, 1, version},
    {"new_search", 1, 1, create_search},
    {"new_search", 2, 1, create_search_of},
    {"new_many", 2, 1, create_many},
    {NULL, 0, 0, NULL},
};

static const command *commands_for(const mxArray *first) {
    return is_search(first) ? gateway_search_commands : is_many(first) ? gateway_many_commands : commands;
}

static const command *find(const command *table, const char *name, int inputs) {
    for (const command *c = table; c->name; c++)
        if (strcmp(name, c->name) == 0 && inputs == c->inputs) return c;
    return NULL;
}

void mexFunction(int outputs, mxArray *out[], int inputs, const mxArray *in[]) {
    /* The Go runtime cannot be unloaded, so clear must leave this file in memory. */
    static int locked;
    if (!locked) mexLock();
    locked = 1;
    char name[16];
    require(inputs > 0 && mxIsChar(in[0]) && mxGetString(in[0], name, sizeof name) == 0, "a command");
    const command *c = find(inputs > 1 ? commands_for(in[1]) : commands, name, inputs - 1);
    if (!c) c = find(gateway_derived_commands, name, inputs - 1);
    require(c != NULL, "another command or other inputs; after an update, run armijo.build and restart");
    /* There is always room for one output. */
    require(outputs == c->outputs || (outputs == 0 && c->outputs == 1), "other outputs");
    c->run(out, in + 1);
}
