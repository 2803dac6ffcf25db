/* The gateway's commands for many fits in one call. MATLAB's matrices are by columns and
 * the library's by rows, so each is transposed as it is copied.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#include <stdlib.h>

#include "gateway.h"

/* The open round stays here between calls, so that no address passes through the host. */
typedef struct batch {
    armijo_many *many;
    size_t n, k, m; /* m is 0 without residuals */
    armijo_round round;
    struct batch *next;
} batch;

static batch *batches;

mxArray *gateway_new_many(const armijo_solver *settings, size_t k) {
    mxArray *array = mxCreateNumericMatrix(1, 2, mxUINT64_CLASS, mxREAL);
    batch *b = malloc(sizeof *b);
    if (!b) mexErrMsgIdAndTxt("armijo:out_of_memory", "out of memory");
    double m = armijo_get_number(settings, "residuals");
    *b = (batch){.many = armijo_many_new(settings, k), .n = armijo_size(settings), .k = k, .m = m >= 1 ? (size_t)m : 0, .next = batches};
    batches = b;
    UINT64S(array)[0] = (uintptr_t)b->many;
    return array;
}

static batch **link_to(const mxArray *array) {
    batch **link = &batches;
    while (*link && (uintptr_t)(*link)->many != UINT64S(array)[0]) link = &(*link)->next;
    require(*link != NULL, "problems that have not been freed");
    return link;
}

static batch *batch_of(const mxArray *array) { return *link_to(array); }

/* from is rows by columns, by rows. */
static void transpose(double *to, const double *from, size_t rows, size_t columns) {
    for (size_t r = 0; r < rows; r++)
        for (size_t c = 0; c < columns; c++) to[c * rows + r] = from[r * columns + c];
}

static mxArray *from_rows(const double *values, size_t rows, size_t columns) {
    if (!values) return nothing();
    mxArray *array = mxCreateDoubleMatrix(rows, columns, mxREAL);
    transpose(DOUBLES(array), values, rows, columns);
    return array;
}

/* A k by n matrix by rows, or NULL for an empty one. The host frees it when the call returns. */
static double *to_rows(const batch *b, const mxArray *array) {
    if (mxIsEmpty(array)) return NULL;
    require(mxGetM(array) == b->k && mxGetN(array) == b->n, "a row for each problem");
    const double *values = values_of(array, b->k * b->n);
    double *rows = mxMalloc(b->k * b->n * sizeof *rows);
    transpose(rows, values, b->n, b->k);
    return rows;
}

/* status = set_bounds(many, lower, upper) */
static void set_bounds(mxArray *out[], const mxArray *in[]) {
    batch *b = batch_of(in[0]);
    out[0] = mxCreateDoubleScalar(armijo_many_set_bounds(b->many, to_rows(b, in[1]), to_rows(b, in[2])));
}

/* status = set_window(many, window) */
static void set_window(mxArray *out[], const mxArray *in[]) {
    out[0] = mxCreateDoubleScalar(armijo_many_set_window(batch_of(in[0])->many, count_of(in[1])));
}

/* status = keep_residuals(many, keep) */
static void keep_residuals(mxArray *out[], const mxArray *in[]) {
    out[0] = mxCreateDoubleScalar(armijo_many_keep_residuals(batch_of(in[0])->many, count_of(in[1]) != 0));
}

/* status = refuse(many, problems, why) */
static void refuse(mxArray *out[], const mxArray *in[]) {
    const batch *b = batch_of(in[0]);
    size_t count = mxGetNumberOfElements(in[1]), *problems = from_zero(in[1], count, b->k);
    const char *why = text_of(in[2]);
    armijo_status status = ARMIJO_OK;
    for (size_t i = 0; i < count && status == ARMIJO_OK; i++) status = armijo_many_refuse(b->many, problems[i], why);
    out[0] = mxCreateDoubleScalar(status);
}

/* The status of a call and the round that follows it, whose problems count from 1. */
static mxArray *next_round(const batch *b, armijo_status status) {
    const armijo_round *round = &b->round;
    mxArray *record = mxCreateStructMatrix(1, 1, 0, NULL), *problems = mxCreateDoubleMatrix(round->count, 1, mxREAL);
    double *from_one = DOUBLES(problems);
    for (size_t r = 0; r < round->count; r++) from_one[r] = (double)round->problems[r] + 1;
    put(record, 0, "status", mxCreateDoubleScalar(status));
    put(record, 0, "problems", problems);
    put(record, 0, "x", from_rows(round->x, round->count, b->n));
    put(record, 0, "wants_gradient", mxCreateLogicalScalar(round->g != NULL));
    put(record, 0, "display", mxCreateString(round->display));
    return record;
}

/* round = start(many, x0, with_gradient) */
static void start(mxArray *out[], const mxArray *in[]) {
    batch *b = batch_of(in[0]);
    out[0] = next_round(b, armijo_many_start(b->many, to_rows(b, in[1]), count_of(in[2]) != 0, &b->round));
}

static void write_answers(const batch *b, const mxArray *f, const mxArray *g) {
    size_t count = b->round.count, m = b->m ? b->m : 1, n = b->n;
    require(count > 0, "an open round");
    transpose(b->round.f, values_of(f, count * m), m, count);
    if (!b->round.g) return;
    const double *slopes = values_of(g, count * m * n);
    double *to = b->round.g;
    for (size_t r = 0; r < count; r++)
        for (size_t i = 0; i < m; i++)
            for (size_t j = 0; j < n; j++) *to++ = slopes[(j * m + i) * count + r];
}

static void mark_missing(const batch *b, const mxArray *missing) {
    size_t count = b->round.count;
    require(mxIsLogical(missing) && !mxIsSparse(missing) && mxGetNumberOfElements(missing) == count * b->m, "a flag for each residual");
    const mxLogical *flags = mxGetLogicals(missing);
    for (size_t i = 0; i < b->m; i++)
        for (size_t r = 0; r < count; r++)
            if (flags[i * count + r]) b->round.f[r * b->m + i] = ARMIJO_MISSING;
}

/* round = tell(many, f, g), where g is read only if the round wants it. With residuals, f is count by m, and g count by m by n. */
static void tell(mxArray *out[], const mxArray *in[]) {
    batch *b = batch_of(in[0]);
    write_answers(b, in[1], in[2]);
    out[0] = next_round(b, armijo_many_tell(b->many, &b->round));
}

/* round = tell(many, f, g, missing), where missing is empty, or flags the residuals to leave out */
static void tell_with_gaps(mxArray *out[], const mxArray *in[]) {
    batch *b = batch_of(in[0]);
    write_answers(b, in[1], in[2]);
    if (!mxIsEmpty(in[3])) mark_missing(b, in[3]);
    out[0] = next_round(b, armijo_many_tell(b->many, &b->round));
}

/* stop(many) */
static void stop(mxArray *out[], const mxArray *in[]) {
    batch *b = batch_of(in[0]);
    (void)out;
    armijo_many_stop(b->many);
    b->round.count = 0;
}

/* free(many) */
static void destroy(mxArray *out[], const mxArray *in[]) {
    batch **link = link_to(in[0]), *b = *link;
    (void)out;
    *link = b->next;
    armijo_many_free(b->many);
    free(b);
}

/* record = state(many), of the whole. best counts from 1, and is empty without a success. */
static void state(mxArray *out[], const mxArray *in[]) {
    const armijo_many *many = batch_of(in[0])->many;
    armijo_status status = armijo_many_get_status(many);
    size_t best;
    out[0] = mxCreateStructMatrix(1, 1, 0, NULL);
    put(out[0], 0, "code", mxCreateDoubleScalar(status));
    put(out[0], 0, "status", mxCreateString(armijo_status_name(status)));
    put(out[0], 0, "message", gateway_message(many, armijo_many_message(many)));
    put(out[0], 0, "best", armijo_many_best(many, &best) ? mxCreateDoubleScalar((double)best + 1) : nothing());
}

/* record = results(many), with k rows each, under their names in armijo.h, and success */
static void results(mxArray *out[], const mxArray *in[]) {
    const batch *b = batch_of(in[0]);
    const struct {
        const char *name;
        size_t width;
    } all[] = {{"f", 1}, {"status", 1}, {"gradient_max", 1}, {"predicted_fall", 1}, {"noise_level", 1},
               {"iterations", 1}, {"evaluations", 1}, {"gradients", 1},
               {"rank", 1}, {"degrees_of_freedom", 1}, {"trials", 1}, {"residuals", b->m},
               {"x", b->n}, {"gradient", b->n}, {"standard_errors", b->n}, {"covariance", b->n * b->n}};
    const double *statuses = armijo_many_result(b->many, "status");
    require(statuses != NULL, "problems that have been started");
    out[0] = mxCreateStructMatrix(1, 1, 0, NULL);
    for (size_t i = 0; i < COUNT(all); i++)
        put(out[0], 0, all[i].name, from_rows(armijo_many_result(b->many, all[i].name), b->k, all[i].width));
    mxArray *success = mxCreateLogicalMatrix(b->k, 1);
    mxLogical *flags = mxGetLogicals(success);
    for (size_t i = 0; i < b->k; i++) flags[i] = armijo_status_success((armijo_status)statuses[i]) != 0;
    put(out[0], 0, "success", success);
}

/* [bytes, ends] = messages(many): all in one array of UTF-8, where the i-th follows ends(i) */
static void messages(mxArray *out[], const mxArray *in[]) {
    const batch *b = batch_of(in[0]);
    size_t length = 0, room = 1;
    char *bytes = mxMalloc(room);
    out[1] = mxCreateDoubleMatrix(b->k + 1, 1, mxREAL);
    double *ends = DOUBLES(out[1]);
    for (size_t i = 0; i < b->k; i++) {
        char *text = gateway_from_one(b->many, armijo_many_problem_message(b->many, i));
        size_t more = strlen(text);
        if (length + more > room) bytes = mxRealloc(bytes, room = 2 * (length + more));
        memcpy(bytes + length, text, more);
        mxFree(text);
        length += more;
        ends[i + 1] = (double)length;
    }
    out[0] = mxCreateNumericMatrix(1, length, mxUINT8_CLASS, mxREAL);
    if (length) memcpy(UINT8S(out[0]), bytes, length);
    mxFree(bytes);
}

const command gateway_many_commands[] = {
    {"tell", 4, 1, tell_with_gaps},
    {"tell", 3, 1, tell},
    {"start", 3, 1, start},
    {"set_bounds", 3, 1, set_bounds},
    {"set_window", 2, 1, set_window},
    {"keep_residuals", 2, 1, keep_residuals},
    {"refuse", 3, 1, refuse},
    {"stop", 1, 0, stop},
    {"free", 1, 0, destroy},
    {"state", 1, 1, state},
    {"results", 1, 1, results},
    {"messages", 1, 2, messages},
    {NULL, 0, 0, NULL},
};
