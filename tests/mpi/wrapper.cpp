// armijo.hpp over ranks: an exception on one ends the run on all.
#include <armijo.hpp>

#include "ranks.h"

namespace {

using armijo::Vector;

double fused(const Vector &x, Vector &g) {
    double f;
    split_rosenbrock(x.size(), x.data(), &f, g.data(), nullptr);
    return f;
}

Vector start() {
    const double *x = split_start();
    return Vector(x, x + local_n);
}

armijo::Solver new_solver() {
    armijo::Solver solver(local_n);
    armijo_set_comm(solver.get(), MPI_COMM_WORLD);
    return solver;
}

void an_exception_in_the_objective() {
    armijo::Solver solver = new_solver();
    int calls = 0;
    auto throwing = [&](const Vector &x, Vector &g) {
        const double f = fused(x, g);
        if (++calls == 7 && is_odd) throw std::domain_error("seven");
        return f;
    };
    try {
        CHECK(solver.minimize(throwing, start()).status == ARMIJO_STOPPED && !is_odd);
    } catch (const std::domain_error &) {
        CHECK(is_odd);
    }
    CHECK(solver.resume(throwing).success);
    CHECK(split_undisturbed(solver.get()));
}

armijo_status thrown_by(const Vector &x0, const armijo::Options &options) {
    try {
        new_solver().minimize(fused, x0, options);
    } catch (const armijo::Error &error) {
        return error.status;
    }
    return ARMIJO_OK;
}

void an_error_before_the_start() {
    CHECK_EQUAL(thrown_by(start(), {{"gtol", is_odd ? -1 : 1}}), is_odd ? ARMIJO_BAD_OPTION : ARMIJO_RANK_FAILED);
    CHECK_EQUAL(thrown_by(is_odd ? Vector(N + 1) : start(), {}), is_odd ? ARMIJO_BAD_ARGUMENT : ARMIJO_RANK_FAILED);
    CHECK_EQUAL(thrown_by(start(), {{"preconditioner", Vector(local_n, 1)}}), ARMIJO_OK);
}

// The constant that is nearest to 0, 1, ..., N - 1.
void residuals_of_which_a_rank_may_have_none() {
    auto deviations = [](const Vector &x, Vector &r) {
        for (std::size_t i = 0; i < r.size(); i++) r[i] = x[0] - double(local_first + i);
    };
    auto ones = [](const Vector &, Vector &jacobian) { jacobian.assign(local_n, 1); };
    armijo::Solver solver(1);
    armijo_set_comm(solver.get(), MPI_COMM_WORLD);
    const armijo::Result result = solver.least_squares({local_n, deviations, ones}, {0});
    CHECK_NEAR(result.x[0], (N - 1) / 2.0, 1e-9);
    CHECK_NEAR(result.standard_errors.at(0), std::sqrt((N + 1) / 12.0), 1e-9);
    CHECK_EQUAL(result.residuals.size(), local_n);

    solver.start({0}, {{"residuals", double(local_n)}});
    for (armijo::Request request = solver.ask(); request.kind != ARMIJO_DONE; request = solver.ask()) {
        Vector answer(local_n, 1);
        if (request.kind == ARMIJO_NEED_RESIDUALS) deviations(request.x, answer);
        solver.tell(0, answer);
    }
    CHECK(solver.result().x == result.x);
}

}  // namespace

RANKS_MAIN(CASE(an_exception_in_the_objective), CASE(an_error_before_the_start), CASE(residuals_of_which_a_rank_may_have_none))
