/* The loop that calls the user's functions. It is C so that they never run above
 * a Go frame, and it owns nothing, so that they may leave by longjmp or an exception. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "_cgo_export.h"
#include "host.h"

typedef struct {
    armijo_value_fn value;
    armijo_gradient_fn gradient;
    armijo_fused_fn fused;
    void *user;
    armijo_residuals_fn residuals;
    armijo_jacobian_fn jacobian;
    armijo_quantities_fn quantities;
    int fits;
    size_t m;
} objective;

/* This runs under the caller's traps, which a comparison could set off. */
static int is_finite(const double *value) {
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    return (bits >> 52 & 0x7ff) != 0x7ff;
}

/* These return non-zero to stop. */

static int evaluate(const objective *o, bridge_exchange *e) {
    const double *x = (const double *)e->x;
    double *g = (double *)e->out;
    e->f = NAN; /* so that a function that forgets to set f cannot pass for one that did */
    if (o->fused) {
        e->has_vector = 1;
        return o->fused(e->n, x, &e->f, g, o->user);
    }
    if (e->request != ARMIJO_NEED_GRADIENT) {
        if (o->value(e->n, x, &e->f, o->user)) return 1;
        /* Outside the domain the gradient is of no use, and may well fail. */
        if (e->request == ARMIJO_NEED_VALUE || !is_finite(&e->f)) return 0;
    }
    e->has_vector = o->gradient != NULL;
    return o->gradient && o->gradient(e->n, x, g, o->user);
}

/* Residuals, constraints and their Jacobians all have this type of function. */
static int write_rows(armijo_residuals_fn write, size_t m, void *user, bridge_exchange *e) {
    e->has_vector = write != NULL;
    return write && write(m, e->n, (const double *)e->x, (double *)e->out, user);
}

static int fit(const objective *o, bridge_exchange *e) {
    return write_rows(e->request == ARMIJO_NEED_RESIDUALS ? o->residuals : o->jacobian, o->m, o->user, e);
}

static int constrain(bridge_exchange *e) {
    bridge_hook hook = e->hooks[e->request == ARMIJO_NEED_CONSTRAINTS ? HOOK_CONSTRAINTS : HOOK_CONSTRAINT_JACOBIAN];
    return write_rows((armijo_constraints_fn)hook.function, e->nonlinear_constraints, (void *)hook.user, e);
}

/* A search keeps its function for them, and any other loop brings one. */
static int quantify(const objective *o, bridge_exchange *e) {
    bridge_hook hook = e->hooks[HOOK_QUANTITIES];
    if (o->quantities) return write_rows(o->quantities, e->quantities, o->user, e);
    return write_rows((armijo_quantities_fn)hook.function, e->quantities, (void *)hook.user, e);
}

static int precondition(bridge_exchange *e) {
    bridge_hook hook = e->hooks[HOOK_PRECONDITIONER];
    armijo_preconditioner_fn apply = (armijo_preconditioner_fn)hook.function;
    e->has_vector = apply != NULL;
    return apply && apply(e->n, (const double *)e->x, (double *)e->out, (void *)hook.user);
}

static int report(const armijo_solver *solver, const bridge_exchange *e) {
    bridge_hook hook = e->hooks[HOOK_PROGRESS];
    armijo_progress_fn progress = (armijo_progress_fn)hook.function;
    return e->request == ARMIJO_ITERATED && progress && progress(solver, (void *)hook.user);
}

static void display(const bridge_exchange *e) {
    if (e->display) {
        fputs((const char *)e->display, stdout);
        fflush(stdout);
    }
}

static bridge_exchange open_exchange(const objective *o) {
    host_may_have_changed();
    return (bridge_exchange){.fused = o->fused != NULL, .has_gradient = o->fused || o->gradient || o->jacobian, .fits = o->fits, .m = o->m};
}

/* Answers the requests of a run that has begun, and writes its best point to x unless that is NULL. */
static armijo_status answer(uintptr_t id, const objective *o, bridge_exchange *e, double *x) {
    armijo_status status = ARMIJO_OK;
    while (status == ARMIJO_OK && e->request != ARMIJO_DONE) {
        display(e);
        e->has_vector = 0;
        if (e->request == ARMIJO_NEED_PRECONDITIONER)
            e->stop = precondition(e);
        else if (e->request == ARMIJO_STARTED || e->request == ARMIJO_ITERATED)
            e->stop = report((const armijo_solver *)id, e);
        else if (e->request == ARMIJO_NEED_CONSTRAINTS || e->request == ARMIJO_NEED_CONSTRAINT_JACOBIAN)
            e->stop = constrain(e);
        else if (e->request == ARMIJO_NEED_QUANTITIES)
            e->stop = quantify(o, e);
        else if (o->fits)
            e->stop = fit(o, e);
        else if (e->request <= ARMIJO_NEED_BOTH)
            e->stop = evaluate(o, e);
        else
            return ARMIJO_INTERNAL_ERROR;
        if (bridge_forked()) return ARMIJO_FORKED; /* the callback forked, and this is the child */
        status = IN_GO(goExchange(id, e));
    }
    if (status == ARMIJO_OK) display(e);
    return IN_GO(goEnd(id, status, x));
}

static armijo_status drive(armijo_solver *solver, int begin, const double *x, size_t worst_entries, objective o) {
    if (bridge_forked()) return ARMIJO_FORKED;
    uintptr_t id = (uintptr_t)solver;
    bridge_exchange e = open_exchange(&o);
    armijo_status status = IN_GO(goBegin(id, begin, (double *)x, worst_entries, o.fused || o.value || o.residuals, &e));
    return status == ARMIJO_OK ? answer(id, &o, &e, begin >= BEGIN_CHECK ? NULL : (double *)x) : status;
}

static armijo_status find(armijo_intervals *intervals, const double *x, double level, size_t count, const size_t *parameters, objective o) {
    if (bridge_forked()) return ARMIJO_FORKED;
    uintptr_t id = (uintptr_t)intervals;
    bridge_exchange e = open_exchange(&o);
    armijo_status status = IN_GO(goIntervalsBegin(id, (double *)x, level, count, (size_t *)parameters, o.fused || o.value || o.residuals, &e));
    return status == ARMIJO_OK ? answer(id, &o, &e, NULL) : status;
}

static armijo_status derive(armijo_solver *solver, const armijo_solver *from, int robust, size_t m, const size_t *groups, objective o) {
    if (bridge_forked()) return ARMIJO_FORKED;
    uintptr_t id = (uintptr_t)solver;
    bridge_exchange e = open_exchange(&o);
    armijo_status status = IN_GO(goBeginDerived(id, (uintptr_t)from, robust, m, (size_t *)groups, o.quantities != NULL, &e));
    return status == ARMIJO_OK ? answer(id, &o, &e, NULL) : status;
}

armijo_status armijo_minimize(armijo_solver *solver, double *x, armijo_value_fn f, armijo_gradient_fn grad, void *user) {
    return drive(solver, BEGIN_START, x, 0, (objective){.value = f, .gradient = grad, .user = user});
}

armijo_status armijo_minimize_fused(armijo_solver *solver, double *x, armijo_fused_fn fg, void *user) {
    return drive(solver, BEGIN_START, x, 0, (objective){.fused = fg, .user = user});
}

armijo_status armijo_continue(armijo_solver *solver, double *x, armijo_value_fn f, armijo_gradient_fn grad, void *user) {
    return drive(solver, BEGIN_RESUME, x, 0, (objective){.value = f, .gradient = grad, .user = user});
}

armijo_status armijo_continue_fused(armijo_solver *solver, double *x, armijo_fused_fn fg, void *user) {
    return drive(solver, BEGIN_RESUME, x, 0, (objective){.fused = fg, .user = user});
}

armijo_status armijo_least_squares(armijo_solver *solver, size_t m, double *x, armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user) {
    return drive(solver, BEGIN_START, x, 0, (objective){.residuals = residuals, .jacobian = jacobian, .user = user, .fits = 1, .m = m});
}

armijo_status armijo_continue_least_squares(armijo_solver *solver, size_t m, double *x,
                                            armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user) {
    return drive(solver, BEGIN_RESUME, x, 0, (objective){.residuals = residuals, .jacobian = jacobian, .user = user, .fits = 1, .m = m});
}

armijo_status armijo_check_gradient(armijo_solver *solver, const double *x, size_t worst_entries,
                                    armijo_value_fn f, armijo_gradient_fn grad, void *user) {
    return drive(solver, BEGIN_CHECK, x, worst_entries, (objective){.value = f, .gradient = grad, .user = user});
}

armijo_status armijo_check_gradient_fused(armijo_solver *solver, const double *x, size_t worst_entries,
                                          armijo_fused_fn fg, void *user) {
    return drive(solver, BEGIN_CHECK, x, worst_entries, (objective){.fused = fg, .user = user});
}

armijo_status armijo_measure_hessian(armijo_solver *solver, const double *x, armijo_value_fn f, armijo_gradient_fn grad, void *user) {
    return drive(solver, BEGIN_HESSIAN, x, 0, (objective){.value = f, .gradient = grad, .user = user});
}

armijo_status armijo_measure_hessian_fused(armijo_solver *solver, const double *x, armijo_fused_fn fg, void *user) {
    return drive(solver, BEGIN_HESSIAN, x, 0, (objective){.fused = fg, .user = user});
}

armijo_status armijo_intervals_find(armijo_intervals *intervals, const double *x, double level, size_t count, const size_t *parameters,
                                    armijo_value_fn f, armijo_gradient_fn grad, void *user) {
    return find(intervals, x, level, count, parameters, (objective){.value = f, .gradient = grad, .user = user});
}

armijo_status armijo_intervals_find_fused(armijo_intervals *intervals, const double *x, double level, size_t count, const size_t *parameters,
                                          armijo_fused_fn fg, void *user) {
    return find(intervals, x, level, count, parameters, (objective){.fused = fg, .user = user});
}

armijo_status armijo_intervals_find_least_squares(armijo_intervals *intervals, size_t m, const double *x, double level, size_t count,
                                                  const size_t *parameters, armijo_residuals_fn residuals, armijo_jacobian_fn jacobian, void *user) {
    return find(intervals, x, level, count, parameters, (objective){.residuals = residuals, .jacobian = jacobian, .user = user, .fits = 1, .m = m});
}

armijo_status armijo_propagate(armijo_solver *solver, const armijo_solver *from, size_t m, armijo_quantities_fn quantities, void *user) {
    return derive(solver, from, 0, m, NULL, (objective){.quantities = quantities, .user = user});
}

armijo_status armijo_sandwich(armijo_solver *solver, const armijo_solver *from, size_t m, armijo_quantities_fn terms, const size_t *groups, void *user) {
    return derive(solver, from, 1, m, groups, (objective){.quantities = terms, .user = user});
}
