// Least squares, and ask and tell, through armijo.hpp.
#include "fits.h"
#include "throws.h"

namespace {

using armijo::Vector;

const Vector start{400, 2};

void residuals(const Vector &x, Vector &r) { decay(POINTS, 2, x.data(), r.data(), nullptr); }

void jacobian(const Vector &x, Vector &rows) { decay_jacobian(POINTS, 2, x.data(), rows.data(), nullptr); }

void both_forms_have_the_bits_of_c() {
    armijo::Solver solver(2);
    const armijo::Result fit = solver.least_squares({POINTS, residuals, jacobian}, start);
    CHECK(fit.success && same_as_undisturbed_fit(solver.get(), decay_jacobian));
    Vector r(POINTS);
    residuals(fit.x, r);
    CHECK(fit.residuals == r && fit.jacobian.size() == 2 * POINTS && fit.jacobian[0] == 1 && fit.jacobian[1] == 0);
    CHECK(fit.rank == 2 && fit.degrees_of_freedom == POINTS - 2 && fit.trials > 1 && fit.loss_weights.empty());
    CHECK(fit.covariance.size() == 4 && fit.standard_errors == solver.array("standard_errors") && solver.array("nonsense").empty());

    CHECK(solver.least_squares({POINTS, residuals}, start).x == armijo::least_squares({POINTS, residuals}, start).x);
    CHECK(same_as_undisturbed_fit(solver.get(), nullptr));
    CHECK(solver.minimize([](const Vector &x) { return x[0] * x[0] + x[1] * x[1]; }, start).residuals.empty());
}

void options_apply() {
    const armijo::Result fit = armijo::least_squares({POINTS, residuals}, start, {{"upper", {450.0, 10.0}}, {"loss", "soft_l1"}});
    CHECK(fit.success && fit.x[0] == 450 && fit.loss_weights.size() == POINTS);
}

void an_exception_or_a_stop_loses_nothing() {
    for (int last = 1; last <= 6; last++) {
        CONTEXT("call %d", last);
        armijo::Solver solver(2);
        int calls = 0;
        auto failing = [&](auto function) { return failing_at(last, calls, function); };
        CHECK_EQUAL(surprise_from([&] { solver.least_squares({POINTS, failing(residuals), failing(jacobian)}, start); }), last);
        CHECK(calls == last && solver.result().status == ARMIJO_STOPPED);
        CHECK(solver.resume_least_squares({POINTS, residuals, jacobian}).success && same_as_undisturbed_fit(solver.get(), decay_jacobian));
    }
    armijo::Solver solver(2);
    solver.set_progress([](const armijo::Solver &running) { return running.result().iterations == 2; });
    CHECK(solver.least_squares({POINTS, residuals}, start).status == ARMIJO_STOPPED);
    CHECK(solver.resume_least_squares({POINTS, residuals}).success && same_as_undisturbed_fit(solver.get(), nullptr));
}

void errors_are_thrown() {
    auto fit = [](const armijo::Residuals &problem) { return [problem] { armijo::least_squares(problem, start); }; };
    auto grows = [](const Vector &, Vector &out) { out.push_back(0); };
    check_error(ARMIJO_BAD_ARGUMENT, "11 residuals, but m is 10", fit({POINTS, grows}));
    check_error(ARMIJO_BAD_ARGUMENT, "21 entries, but must be 10 by 2", fit({POINTS, residuals, grows}));
    check_error(ARMIJO_BAD_ARGUMENT, "m is 0", fit({0, residuals}));
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", fit({POINTS, nullptr}));
    check_error(ARMIJO_NON_FINITE_START, "entry 1", fit({POINTS, [](const Vector &, Vector &r) { r[0] = 1; }}));

    armijo::Solver solver(2);
    check_error(ARMIJO_BAD_ARGUMENT, "x has 1 entries", [&] { solver.least_squares({POINTS, residuals}, {1.0}); });
    solver.set_preconditioner([](const Vector &v, Vector &out) { out = v; });
    check_error(ARMIJO_BAD_OPTION, "preconditioner", [&] { solver.least_squares({POINTS, residuals}, start); });
}

void ask_and_tell_for_residuals() {
    armijo::Solver solver(2);
    solver.start(start, {{"residuals", int{POINTS}}});
    while (const armijo::Request request = solver.ask()) {
        const bool wants_jacobian = request.kind == ARMIJO_NEED_JACOBIAN;
        Vector answer(wants_jacobian ? 2 * POINTS : POINTS);
        (wants_jacobian ? jacobian : residuals)(request.x, answer);
        check_error(ARMIJO_BAD_ARGUMENT, wants_jacobian ? "must be 10 by 2" : "m is 10", [&] { solver.tell(0, request.x); });
        solver.tell(0, answer);
    }
    CHECK(same_as_undisturbed_fit(solver.get(), decay_jacobian) && solver.ask().x.empty());
    check_error(ARMIJO_OUT_OF_ORDER, "ended", [&] { solver.tell(0, Vector(POINTS)); });
}

void ask_and_tell_for_one_function() {
    armijo::Solver solver(2);
    check_error(ARMIJO_BAD_ARGUMENT, "x has 3 entries", [&] { solver.start(Vector(3)); });
    solver.start({-1.2, 1});
    check_error(ARMIJO_OUT_OF_ORDER, "without ask", [&] { solver.tell(0, start); });
    while (const armijo::Request request = solver.ask()) {
        double f;
        Vector g(2);
        rosenbrock(2, request.x.data(), &f, g.data(), nullptr);
        check_error(ARMIJO_BAD_ARGUMENT, "has 3 entries", [&] { solver.tell(f, Vector(3)); });
        solver.tell(f, g);
    }
    CHECK(same_as_undisturbed(solver.get()));
}

const Vector starts{400, 2, 1, 1, 600, 5};

void fill_in(const armijo::Round &round) {
    for (std::size_t r = 0; r < round.count; r++) {
        decay(POINTS, 2, round.x + 2 * r, round.f + POINTS * r, nullptr);
        if (round.g) decay_jacobian(POINTS, 2, round.x + 2 * r, round.g + 2 * POINTS * r, nullptr);
    }
}

Vector row(const Vector &all, std::size_t i) {
    const std::size_t width = all.size() / 3;
    return Vector(all.data() + i * width, all.data() + (i + 1) * width);
}

void each_of_many_fits_has_the_bits_of_a_lone_one() {
    armijo::Many many(2, 3);
    CHECK(many.least_squares(POINTS, fill_in, starts).residuals.empty());
    many.keep_residuals();
    for (const bool exact : {true, false}) {
        const armijo::ManyResult all = many.least_squares(POINTS, fill_in, starts, exact);
        for (std::size_t i = 0; i < 3; i++) {
            const armijo::Result one = armijo::least_squares(exact ? armijo::Residuals(POINTS, residuals, jacobian) : armijo::Residuals(POINTS, residuals), row(starts, i));
            CHECK(one.success && row(all.x, i) == one.x && row(all.residuals, i) == one.residuals);
            CHECK(row(all.covariance, i) == one.covariance && row(all.standard_errors, i) == one.standard_errors && row(all.correlation, i) == one.correlation);
            CHECK(all.trials.at(i) == one.trials && all.rank.at(i) == one.rank && all.degrees_of_freedom.at(i) == one.degrees_of_freedom);
        }
    }
}

void a_round_may_leave_points_out_and_refuse_a_fit() {
    armijo::Many many(2, 3);
    many.keep_residuals();
    auto faulty = [&](const armijo::Round &round) {
        fill_in(round);
        for (std::size_t r = 0; r < round.count; r++) {
            if (round.problems[r] == 0) round.f[POINTS * r + POINTS - 1] = armijo::missing;
            if (round.problems[r] == 1) many.refuse(1, "a dead pixel");
        }
    };
    const armijo::ManyResult all = many.least_squares(POINTS, faulty, starts);
    auto fewer = [](const Vector &x, Vector &r) { decay(POINTS - 1, 2, x.data(), r.data(), nullptr); };
    CHECK(row(all.x, 0) == armijo::least_squares({POINTS - 1, fewer}, start).x && std::isnan(all.residuals.at(POINTS - 1)));
    CHECK(all.statuses.at(1) == ARMIJO_BAD_ARGUMENT && many.problem_message(1) == "a dead pixel" && all.statuses.at(2) == ARMIJO_CONVERGED);
    check_error(ARMIJO_BAD_ARGUMENT, "there are 3", [&] { many.refuse(3, "none"); });
}

void an_exception_keeps_the_finished_fits() {
    armijo::Many many(2, 3);
    many.set_window(1);
    many.keep_residuals();
    auto throwing = [](const armijo::Round &round) { round.problems[0] == 1 ? throw Surprise{7} : fill_in(round); };
    CHECK(surprise_from([&] { many.least_squares(POINTS, throwing, starts); }) == 7);
    CHECK(row(many.result().residuals, 0) == armijo::least_squares({POINTS, residuals}, start).residuals);
}

void many_fits_are_not_taken_for_minimizations() {
    armijo::Many by_option(2, 3, {{"residuals", 1}}), by_call(2, 3);
    by_call.keep_residuals();
    check_error(ARMIJO_BAD_ARGUMENT, "m is 0", [&] { by_call.least_squares(0, fill_in, starts); });
    CHECK(by_call.least_squares(POINTS, fill_in, starts).success);
    for (armijo::Many *many : {&by_option, &by_call}) check_error(ARMIJO_BAD_OPTION, "are fits", [&] { many->minimize(fill_in, starts); });
    // The results are still those of fewer residuals.
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [&] { by_call.least_squares(1000 * POINTS, nullptr, starts); });
    CHECK(by_call.result().residuals.size() == 3 * POINTS && by_call.result().success);
}

}  // namespace

TEST_MAIN(CASE(both_forms_have_the_bits_of_c), CASE(options_apply), CASE(an_exception_or_a_stop_loses_nothing), CASE(errors_are_thrown),
          CASE(ask_and_tell_for_residuals), CASE(ask_and_tell_for_one_function), CASE(each_of_many_fits_has_the_bits_of_a_lone_one),
          CASE(a_round_may_leave_points_out_and_refuse_a_fit), CASE(an_exception_keeps_the_finished_fits),
          CASE(many_fits_are_not_taken_for_minimizations))
