/* armijo with x, or the residuals of a fit, split over the ranks of an MPI communicator.
 *
 *     armijo_solver *solver = armijo_new(local_n);
 *     armijo_set_comm(solver, MPI_COMM_WORLD);
 *     status = armijo_minimize_fused(solver, local_x, fg, user);   (fg gives the global f)
 *
 *     armijo_solver *fit = armijo_new(n);
 *     armijo_set_comm(fit, MPI_COMM_WORLD);
 *     status = armijo_least_squares(fit, local_m, x, residuals, jacobian, user);   (local_m may be 0)
 *
 * The library links no MPI: this header is compiled into your program, with your MPI.
 *
 * SPDX-License-Identifier: BSD-3-Clause
 */
#ifndef ARMIJO_MPI_H
#define ARMIJO_MPI_H

#include <math.h>
#include <mpi.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "armijo.h"

/* Names that end in an underscore are not for use outside this header. */

/* A reduction is one MPI_Allreduce of this message, here as in armijo_mpi.f90 and in Python, so
 * that ranks in any of them can meet. It is one item of a contiguous type, which MPI cannot cut up.
 *
 *     [0]     how many of the values are maxima
 *     [1]     1 from a rank that stays on this communicator; Python ranks alone move to a copy
 *     [2...]  the values
 *
 * The head and the maxima are combined by their maximum, and the rest by their sum. */
enum { ARMIJO_MPI_HEAD_ = 2 };

/* The MPI operation. It is declared not to commute, so that MPI must combine in the order of
 * the ranks: a sum of three depends on it. With two operands, no bit depends on their order. */
static inline void armijo_mpi_combine_(void *in, void *inout, int *length, MPI_Datatype *type) {
    const double *theirs = (const double *)in;
    double *ours = (double *)inout;
    int bytes;
    MPI_Type_size(*type, &bytes);
    for (int item = 0; item < *length; item++) {
        int first_sum = ARMIJO_MPI_HEAD_ + (int)*ours;
        for (int i = 0; i < bytes / (int)sizeof *ours; i++, theirs++, ours++) {
            if (i >= first_sum) {
                *ours += *theirs;
                if (isnan(*ours)) *ours = (double)NAN;
            } else if (*theirs > *ours || (*theirs == *ours && signbit(*ours))) {
                *ours = *theirs;
            }
        }
    }
}

/* The type and the operation are local objects that cost little, so none outlives the call. */
static inline int armijo_mpi_exchange_(double *message, int length, MPI_Comm comm) {
    MPI_Datatype whole;
    MPI_Op combine;
    int error = MPI_Type_contiguous(length, MPI_DOUBLE, &whole);
    if (error != MPI_SUCCESS) return error;
    error = MPI_Type_commit(&whole);
    if (error == MPI_SUCCESS) error = MPI_Op_create(armijo_mpi_combine_, 0, &combine);
    if (error == MPI_SUCCESS) {
        error = MPI_Allreduce(MPI_IN_PLACE, message, 1, whole, combine, comm);
        MPI_Op_free(&combine);
    }
    MPI_Type_free(&whole);
    return error;
}

/* An armijo_reduction_fn. The communicator's error handler, which by default aborts, is set aside meanwhile. */
static inline int armijo_mpi_reduce_(double *values, size_t count, size_t maxima, void *user) {
    MPI_Comm comm = (MPI_Comm)(intptr_t)user;
    MPI_Errhandler handler;
    double *message = (double *)malloc((ARMIJO_MPI_HEAD_ + count) * sizeof *message);
    int error = message ? MPI_Comm_get_errhandler(comm, &handler) : MPI_ERR_NO_MEM;
    if (error == MPI_SUCCESS) {
        message[0] = (double)maxima;
        message[1] = 1;
        memcpy(message + ARMIJO_MPI_HEAD_, values, count * sizeof *values);
        MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
        error = armijo_mpi_exchange_(message, ARMIJO_MPI_HEAD_ + (int)count, comm);
        MPI_Comm_set_errhandler(comm, handler);
        MPI_Errhandler_free(&handler);
    }
    if (error == MPI_SUCCESS) memcpy(values, message + ARMIJO_MPI_HEAD_, count * sizeof *values);
    free(message);
    return error;
}

/* armijo_set_reduction for an intracommunicator, which must outlive the solver's
 * runs. It communicates nothing itself. MPI_COMM_NULL removes the reduction.
 * A run calls MPI only on the thread that called the solver. An MPI error in a
 * reduction ends it with ARMIJO_RANK_FAILED, and the message gives MPI's code. */
static inline armijo_status armijo_set_comm(armijo_solver *solver, MPI_Comm comm) {
    int is_inter = 0;
    if (comm == MPI_COMM_NULL) return armijo_set_reduction(solver, NULL, NULL);
    if (MPI_Comm_test_inter(comm, &is_inter) != MPI_SUCCESS || is_inter)
        return armijo_refuse_reduction(solver, "comm must be an intracommunicator; MPI_Intercomm_merge makes one of an intercommunicator");
    /* A communicator is a pointer in Open MPI and in the standard ABI, and an int in MPICH. */
    return armijo_set_reduction(solver, armijo_mpi_reduce_, (void *)(intptr_t)comm);
}

#endif
