/* The public functions of an armijo_many. Its loop is C for the same reasons as that of loop.c. */
#include <stdio.h>

#include "_cgo_export.h"
#include "entry.h"

armijo_many *armijo_many_new(const armijo_solver *settings, size_t k) { return (armijo_many *)GUARD(UINTPTR_MAX, goManyNew(ID(settings), k)); }

void armijo_many_free(armijo_many *many) { armijo_free((armijo_solver *)many); }

armijo_status armijo_many_set_bounds(armijo_many *many, const double *lower, const double *upper) {
    return STATUS(goManySetBounds(ID(many), (double *)lower, (double *)upper));
}

armijo_status armijo_many_set_window(armijo_many *many, size_t window) { return STATUS(goManySetWindow(ID(many), window)); }

/* A call that fails leaves no rows, and no stale pointer for Go to see. */
static void empty(armijo_round *round) {
    if (round) *round = (armijo_round){.display = ""};
}

armijo_status armijo_many_start(armijo_many *many, const double *x0, int with_gradient, armijo_round *round) {
    empty(round);
    return BEGIN_RUN(goManyStart(ID(many), (double *)x0, with_gradient, round));
}

armijo_status armijo_many_tell(armijo_many *many, armijo_round *round) {
    empty(round);
    return STATUS(goManyTell(ID(many), round));
}

armijo_status armijo_many_stop(armijo_many *many) { return STATUS(goManyStop(ID(many))); }

static armijo_status answer_rounds(armijo_many *many, const double *x0, armijo_round_fn evaluate, int with_gradient, void *user) {
    armijo_round round;
    armijo_status status = armijo_many_start(many, x0, with_gradient, evaluate ? &round : NULL);
    while (status == ARMIJO_OK) {
        if (*round.display) {
            fputs(round.display, stdout);
            fflush(stdout);
        }
        if (round.count == 0) break;
        if (evaluate(&round, user)) {
            armijo_many_stop(many);
            break;
        }
        status = armijo_many_tell(many, &round);
    }
    return status == ARMIJO_OK ? armijo_many_get_status(many) : status;
}

armijo_status armijo_many_minimize(armijo_many *many, const double *x0, armijo_round_fn evaluate, int with_gradient, void *user) {
    armijo_status status = STATUS(goManyRefuseFits(ID(many)));
    return status == ARMIJO_OK ? answer_rounds(many, x0, evaluate, with_gradient, user) : status;
}

size_t armijo_many_residual_count(const armijo_many *many) { return GUARD(0, goManyResidualCount(ID(many))); }

armijo_status armijo_many_least_squares(armijo_many *many, size_t m, const double *x0, armijo_round_fn evaluate, int with_jacobian, void *user) {
    armijo_status status = STATUS(goManySetResiduals(ID(many), m));
    return status == ARMIJO_OK ? answer_rounds(many, x0, evaluate, with_jacobian, user) : status;
}

armijo_status armijo_many_keep_residuals(armijo_many *many, int keep) { return STATUS(goManyKeepResiduals(ID(many), keep)); }

armijo_status armijo_many_refuse(armijo_many *many, size_t problem, const char *why) { return STATUS(goManyRefuse(ID(many), problem, (char *)why)); }

armijo_status armijo_many_get_status(const armijo_many *many) { return STATUS(goManyStatus(ID(many))); }

const char *armijo_many_message(const armijo_many *many) { return armijo_message((const armijo_solver *)many); }

const double *armijo_many_result(const armijo_many *many, const char *name) { return GUARD(NULL, goManyResult(ID(many), (char *)name)); }

const char *armijo_many_problem_message(const armijo_many *many, size_t problem) { return GUARD("", goManyProblemMessage(ID(many), problem)); }

int armijo_many_best(const armijo_many *many, size_t *problem) { return GUARD(0, goManyBest(ID(many), problem)); }
