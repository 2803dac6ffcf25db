/* What the files of the MEX gateway share: conversions of arrays, and the form of a command.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#ifndef GATEWAY_H
#define GATEWAY_H

#include <stdint.h>
#include <string.h>

#include "armijo.h"
#include "mex.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Each of the two MEX APIs has its own way to the numbers of an array. */
#if defined(MX_HAS_INTERLEAVED_COMPLEX) && MX_HAS_INTERLEAVED_COMPLEX
#define DOUBLES(array) mxGetDoubles(array)
#define UINT64S(array) mxGetUint64s(array)
#define UINT8S(array) mxGetUint8s(array)
#else
#define DOUBLES(array) mxGetPr(array)
#define UINT64S(array) ((uint64_t *)mxGetData(array))
#define UINT8S(array) ((uint8_t *)mxGetData(array))
#endif

/* What tell returns in place of a request, for an answer that must be converted first. */
enum { UNCONVERTED = -1 };

/* ---- Arguments ---------------------------------------------------------- */

static inline void require(int condition, const char *expected) {
    if (!condition) mexErrMsgIdAndTxt("armijo:bad_argument", "the gateway expected %s", expected);
}

static inline int is_plain(const mxArray *array, size_t count) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array) && mxGetNumberOfElements(array) == count;
}

static inline const double *values_of(const mxArray *array, size_t count) {
    require(is_plain(array, count), "a full real array of doubles, of the right size");
    return DOUBLES(array);
}

static inline size_t count_of(const mxArray *array) {
    double count = *values_of(array, 1);
    require(count >= 0 && count < (double)SIZE_MAX, "a count");
    return (size_t)count;
}

/* The host frees the text when the call returns. */
static inline const char *text_of(const mxArray *array) {
    require(mxIsChar(array), "text");
#ifdef HAVE_OCTAVE
    return mxArrayToString(array);
#else
    return mxArrayToUTF8String(array);
#endif
}

/* Indices from 1 to most, as the library counts them. Even an empty list has an address, for mxFree. */
static inline size_t *from_zero(const mxArray *array, size_t count, size_t most) {
    const double *from_one = values_of(array, count);
    size_t *indices = mxCalloc(count + 1, sizeof *indices);
    for (size_t k = 0; k < count; k++) {
        require(from_one[k] >= 1 && from_one[k] <= (double)most, "indices from 1 to n");
        indices[k] = (size_t)from_one[k] - 1;
    }
    return indices;
}

/* The answer to a request for residuals, constraints, quantities or a Jacobian. */
static inline const double *rows_of(const mxArray *array, armijo_request request, double length) {
    static const double none = 0; /* an empty array may have no address, and NULL is no answer */
    require(request >= ARMIJO_NEED_RESIDUALS, "a request for residuals, constraints, quantities or a Jacobian");
    const double *values = values_of(array, (size_t)length);
    return length > 0 ? values : &none;
}

static inline armijo_solver *solver_of(const mxArray *array) {
    require(mxIsUint64(array) && mxGetNumberOfElements(array) == 1, "a solver");
    return (armijo_solver *)(uintptr_t)UINT64S(array)[0];
}

/* Many problems travel as two uint64: their handle, and a zero that tells it from the others. */
static inline int is_many(const mxArray *array) { return mxIsUint64(array) && mxGetNumberOfElements(array) == 2; }

/* A search travels as three: its handle, its n, and the number of its intervals. */
static inline int is_search(const mxArray *array) { return mxIsUint64(array) && mxGetNumberOfElements(array) == 3; }

/* ---- Results ------------------------------------------------------------ */

static inline mxArray *nothing(void) { return mxCreateDoubleMatrix(0, 0, mxREAL); }

/* A copy of n values, in the shape of model. */
static inline mxArray *copy_like(const mxArray *model, const double *values, size_t n) {
    require(mxGetNumberOfElements(model) == n, "a model with one entry for each variable");
    mxArray *array = mxCreateUninitNumericArray(mxGetNumberOfDimensions(model), (void *)mxGetDimensions(model),
                                                mxDOUBLE_CLASS, mxREAL);
    memcpy(DOUBLES(array), values, n * sizeof *values);
    return array;
}

static inline void put(mxArray *record, size_t row, const char *field, mxArray *value) {
    if (mxGetFieldNumber(record, field) < 0) mxAddField(record, field);
    mxSetField(record, row, field, value);
}

/* The message or cause that a handle has just given, with indices from 1. The first is for mxFree. */
char *gateway_from_one(const void *handle, const char *given);
mxArray *gateway_message(const void *handle, const char *given);

/* ---- Commands ----------------------------------------------------------- */

/* A table of them ends with a NULL name. in leaves out the command's name. */
typedef struct {
    const char *name;
    int inputs, outputs;
    void (*run)(mxArray *out[], const mxArray *in[]);
} command;

extern const command gateway_derived_commands[];

extern const command gateway_search_commands[];
mxArray *gateway_new_search(const armijo_solver *settings, size_t quantities);

extern const command gateway_many_commands[];
mxArray *gateway_new_many(const armijo_solver *settings, size_t k);

#endif
