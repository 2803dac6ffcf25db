/* The gateway's commands for a search for intervals. Those that a solver has too take the
 * same arguments, so that one loop drives both.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#include "gateway.h"

mxArray *gateway_new_search(const armijo_solver *settings, size_t quantities) {
    mxArray *array = mxCreateNumericMatrix(1, 3, mxUINT64_CLASS, mxREAL);
    armijo_intervals *search = armijo_intervals_new(settings);
    if (quantities && armijo_intervals_set_quantities(search, quantities, NULL, NULL) != ARMIJO_OK) {
        armijo_intervals_free(search);
        require(0, "a solver, and fewer quantities");
    }
    UINT64S(array)[0] = (uintptr_t)search;
    UINT64S(array)[1] = armijo_size(settings);
    UINT64S(array)[2] = quantities ? quantities : armijo_size(settings);
    return array;
}

static armijo_intervals *search_of(const mxArray *array) { return (armijo_intervals *)(uintptr_t)UINT64S(array)[0]; }

static size_t size_of(const mxArray *array) { return (size_t)UINT64S(array)[1]; }

static size_t intervals_of(const mxArray *array) { return (size_t)UINT64S(array)[2]; }

static void require_ok(const armijo_intervals *search, armijo_status status) {
    if (status != ARMIJO_OK) mexErrMsgIdAndTxt("armijo:internal_error", "%s", armijo_intervals_message(search));
}

/* status = start(search, x, level, parameters), which count from 1 */
static void start(mxArray *out[], const mxArray *in[]) {
    size_t n = size_of(in[0]), count = mxGetNumberOfElements(in[3]);
    const double *x = values_of(in[1], n), level = *values_of(in[2], 1);
    size_t *parameters = from_zero(in[3], count, intervals_of(in[0]));
    out[0] = mxCreateDoubleScalar(armijo_intervals_start(search_of(in[0]), x, level, count, parameters));
    mxFree(parameters);
}

/* [request, x] = ask(search, model) */
static void ask(mxArray *out[], const mxArray *in[]) {
    const double *x;
    out[0] = mxCreateDoubleScalar(armijo_intervals_ask(search_of(in[0]), &x, NULL));
    out[1] = x ? copy_like(in[1], x, size_of(in[0])) : nothing();
}

/* [request, x] = tell(search, model, f) or tell(search, model, f, gradient) */
static void answer(mxArray *out[], const mxArray *in[], const mxArray *gradient) {
    armijo_intervals *search = search_of(in[0]);
    if (!is_plain(in[2], 1) || (gradient && !is_plain(gradient, size_of(in[0])))) {
        out[0] = mxCreateDoubleScalar(UNCONVERTED);
        out[1] = nothing();
        return;
    }
    require_ok(search, armijo_intervals_tell(search, mxGetScalar(in[2]), gradient ? DOUBLES(gradient) : NULL));
    ask(out, in);
}

static void tell_value(mxArray *out[], const mxArray *in[]) { answer(out, in, NULL); }

static void tell_gradient(mxArray *out[], const mxArray *in[]) { answer(out, in, in[3]); }

/* [request, x] = tell_rows(search, model, values) */
static void tell_rows(mxArray *out[], const mxArray *in[]) {
    armijo_intervals *search = search_of(in[0]);
    armijo_request request = armijo_intervals_ask(search, NULL, NULL);
    const double *rows = rows_of(in[2], request, armijo_intervals_result(search, "answer_length"));
    require_ok(search, armijo_intervals_tell(search, 0, rows));
    ask(out, in);
}

/* columns = pending(search, most) */
static void pending(mxArray *out[], const mxArray *in[]) {
    armijo_intervals *search = search_of(in[0]);
    size_t n = size_of(in[0]), count = armijo_intervals_pending(search), most = count_of(in[1]);
    if (count > most) count = most;
    out[0] = mxCreateDoubleMatrix(n, count, mxREAL);
    for (size_t k = 0; k < count; k++) require_ok(search, armijo_intervals_pending_point(search, k, DOUBLES(out[0]) + k * n));
}

/* stop(search) */
static void stop(mxArray *out[], const mxArray *in[]) {
    (void)out;
    armijo_intervals_stop(search_of(in[0]));
}

/* free(search) */
static void destroy(mxArray *out[], const mxArray *in[]) {
    (void)out;
    armijo_intervals_free(search_of(in[0]));
}

/* record = state(search), with the results under their names in armijo.h */
static void state(mxArray *out[], const mxArray *in[]) {
    static const char *const results[] = {"f", "level", "rise", "errordef", "degrees_of_freedom",
                                          "found_lower_minimum", "evaluations", "gradients"};
    const armijo_intervals *search = search_of(in[0]);
    armijo_status status = armijo_intervals_get_status(search);
    out[0] = mxCreateStructMatrix(1, 1, 0, NULL);
    put(out[0], 0, "code", mxCreateDoubleScalar(status));
    put(out[0], 0, "status", mxCreateString(armijo_status_name(status)));
    put(out[0], 0, "success", mxCreateLogicalScalar(status == ARMIJO_OK));
    put(out[0], 0, "message", gateway_message(search, armijo_intervals_message(search)));
    for (size_t i = 0; i < COUNT(results); i++)
        put(out[0], 0, results[i], mxCreateDoubleScalar(armijo_intervals_result(search, results[i])));
}

/* [x, values, standard_errors] = minimum(search), as columns */
static void minimum(mxArray *out[], const mxArray *in[]) {
    const armijo_intervals *search = search_of(in[0]);
    out[0] = mxCreateDoubleMatrix(size_of(in[0]), 1, mxREAL);
    out[1] = mxCreateDoubleMatrix(intervals_of(in[0]), 1, mxREAL);
    out[2] = mxCreateDoubleMatrix(intervals_of(in[0]), 1, mxREAL);
    require_ok(search, armijo_intervals_x(search, DOUBLES(out[0])));
    require_ok(search, armijo_intervals_values(search, DOUBLES(out[1])));
    require_ok(search, armijo_intervals_standard_errors(search, DOUBLES(out[2])));
}

/* records = ends(search): a row for each interval, of its lower and upper end, each with value, kind and cause */
static void ends(mxArray *out[], const mxArray *in[]) {
    const armijo_intervals *search = search_of(in[0]);
    size_t n = intervals_of(in[0]), row = 0;
    out[0] = mxCreateStructMatrix(n, 2, 0, NULL);
    for (int side = ARMIJO_SIDE_LOWER; side <= ARMIJO_SIDE_UPPER; side++) {
        for (size_t i = 0; i < n; i++, row++) {
            double value;
            put(out[0], row, "kind", mxCreateString(armijo_end_name(armijo_intervals_end(search, i, side, &value))));
            put(out[0], row, "value", mxCreateDoubleScalar(value));
            put(out[0], row, "cause", gateway_message(search, armijo_intervals_cause(search, i, side)));
        }
    }
}

/* cells = profiles(search): for each interval, rows of a value and its rise */
static void profiles(mxArray *out[], const mxArray *in[]) {
    const armijo_intervals *search = search_of(in[0]);
    size_t n = intervals_of(in[0]);
    out[0] = mxCreateCellMatrix(n, 1);
    for (size_t i = 0; i < n; i++) {
        size_t count = 0;
        double value, rise;
        while (armijo_intervals_profile(search, i, count, &value, &rise)) count++;
        mxArray *rows = mxCreateDoubleMatrix(count, 2, mxREAL);
        for (size_t k = 0; k < count; k++) armijo_intervals_profile(search, i, k, DOUBLES(rows) + k, DOUBLES(rows) + count + k);
        mxSetCell(out[0], i, rows);
    }
}

const command gateway_search_commands[] = {
    {"tell", 4, 2, tell_gradient},
    {"tell", 3, 2, tell_value},
    {"tell_rows", 3, 2, tell_rows},
    {"ask", 2, 2, ask},
    {"pending", 2, 1, pending},
    {"start", 4, 1, start},
    {"stop", 1, 0, stop},
    {"free", 1, 0, destroy},
    {"state", 1, 1, state},
    {"minimum", 1, 3, minimum},
    {"ends", 1, 1, ends},
    {"profiles", 1, 1, profiles},
    {NULL, 0, 0, NULL},
};
