// armijo.hpp, and C++ exceptions through the plain C interface.
#include <armijo.hpp>

#include "likelihoods.h"
#include "problems.h"
#include "throws.h"

namespace {

using armijo::Vector;

const Vector start{-1.2, 1};

double value(const Vector &x) {
    double f;
    rosenbrock_value(x.size(), x.data(), &f, nullptr);
    return f;
}

void gradient(const Vector &x, Vector &g) { rosenbrock_gradient(x.size(), x.data(), g.data(), nullptr); }

double fused(const Vector &x, Vector &g) {
    gradient(x, g);
    return value(x);
}

void three_forms_of_problem() {
    armijo::Solver solver(2);
    const armijo::Result result = solver.minimize(fused, start);
    CHECK(result.success && result.status == ARMIJO_CONVERGED && same_as_undisturbed(solver.get()));
    CHECK(result.f == value(result.x) && same_bits(2, result.gradient.data(), armijo_gradient(solver.get())));
    CHECK(result.iterations > 0 && result.evaluations > result.iterations && result.gradients == result.evaluations);
    CHECK_HAS(result.message.c_str(), "converged");

    CHECK(armijo::minimize({value, gradient}, start).x == result.x);
    CHECK(armijo::minimize([](const auto &x, auto &g) { return fused(x, g); }, start).x == result.x);

    int calls = 0;
    const armijo::Result differenced = armijo::minimize([&](const auto &x) { return calls++, value(x); }, start);
    CHECK(differenced.success && differenced.evaluations == calls && differenced.gradients > differenced.iterations);
}

void an_objective_may_change_x_and_replace_g() {
    auto careless = [](Vector &x, Vector &g) {
        Vector fresh(2);
        const double f = fused(x, fresh);
        g = std::move(fresh);
        x.clear();
        return f;
    };
    CHECK(armijo::minimize(careless, start).x == armijo::minimize(fused, start).x);
}

void options_of_every_type() {
    const armijo::Result limited = armijo::minimize(fused, start, {{"method", "fr"}, {"memory", 0}, {"maxiter", 3}});
    CHECK(!limited.success && limited.status == ARMIJO_ITERATION_LIMIT && limited.iterations == 3);
    CHECK(armijo::minimize(fused, start, {{"upper", Vector{0.5, 9}}}).x[0] == 0.5);
    CHECK(armijo::minimize(fused, start, {{"method", "hz"}}).success);
}

void errors_are_thrown() {
    check_error(ARMIJO_BAD_OPTION, "did you mean gtol", [] { armijo::minimize(fused, start, {{"gtoll", 1}}); });
    check_error(ARMIJO_BAD_ARGUMENT, "n is 0", [] { armijo::minimize(fused, {}); });
    check_error(ARMIJO_BAD_ARGUMENT, "x has 2 entries, but n is 3", [] { armijo::Solver(3).minimize(fused, start); });
    check_error(ARMIJO_BAD_ARGUMENT, "lower has 1 entries", [] { armijo::Solver(2).set({{"lower", Vector{0}}}); });
    check_error(ARMIJO_BAD_ARGUMENT, "3 entries", [] { armijo::minimize({value, [](const Vector &, Vector &g) { g.resize(3); }}, start); });
    check_error(ARMIJO_NON_FINITE_START, "index 0", [] { armijo::minimize([](Vector x, Vector g) { return fused(x, g); }, start); });
    check_error(ARMIJO_OUT_OF_ORDER, "no run", [] { armijo::Solver(2).resume(fused); });
    check_error(ARMIJO_FILE_ERROR, "missing", [] { armijo::Solver(2).load("missing"); });
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [] {
        armijo::Solver first(2), second = std::move(first);
        first.minimize(fused, start);
    });
}

void an_exception_arrives_at_once_and_loses_nothing() {
    int calls = 0;
    auto count = [&] {
        if (++calls == 7) throw Surprise{calls};
    };
    const armijo::Problem problems[] = {
        [&](const Vector &x, Vector &g) { return count(), fused(x, g); },
        {[&](const Vector &x) { return count(), value(x); }, gradient},
        {value, [&](const Vector &x, Vector &g) { count(), gradient(x, g); }},
    };
    for (const armijo::Problem &problem : problems) {
        armijo::Solver solver(2);
        calls = 0;
        CHECK(surprise_from([&] { solver.minimize(problem, start); }) == 7 && calls == 7);
        const armijo::Result best = solver.result();
        CHECK(best.status == ARMIJO_STOPPED && best.f == value(best.x) && best.f < value(start));
        CHECK(solver.resume(problem).success && same_as_undisturbed(solver.get()));
    }
}

void progress_stops_or_throws_after_a_move() {
    armijo::Solver first(2);
    first.set_progress([](const armijo::Solver &solver) {
        if (solver.result().iterations == 9) throw Surprise{9};
        return solver.result().iterations == 5;
    });
    armijo::Solver solver = std::move(first);
    const armijo::Result stopped = solver.minimize(fused, start);
    CHECK(stopped.status == ARMIJO_STOPPED && stopped.iterations == 5);
    CHECK_EQUAL(surprise_from([&] { solver.resume(fused); }), 9);
    CHECK_OK(solver.get(), continue_rosenbrock(solver.get()));  // no callback is left behind
    CHECK(same_as_undisturbed(solver.get()));
}

void a_preconditioner_is_used_and_may_throw() {
    armijo::Solver solver(2);
    solver.set_preconditioner([](const Vector &v, Vector &out) { out = {v[0], v[1] / 4}; });
    CHECK(solver.minimize(fused, start).x == armijo::minimize(fused, start, {{"preconditioner", Vector{1, 0.25}}}).x);
    solver.set_preconditioner([](const Vector &, Vector &) { throw Surprise{1}; });
    CHECK_EQUAL(surprise_from([&] { solver.minimize(fused, start); }), 1);
}

void a_checkpoint_goes_on() {
    armijo::Solver first(2), second(0);
    first.minimize(fused, start, {{"maxiter", 10}});
    first.save("wrapper.checkpoint");
    second.load("wrapper.checkpoint");
    CHECK(second.resume(fused, {{"maxiter", 1000}}).success && same_as_undisturbed(second.get()));
    CHECK(std::remove("wrapper.checkpoint") == 0);
}

void gradients_are_checked() {
    CHECK(armijo::check_gradient(fused, start).ok && armijo::check_gradient({value, gradient}, start).ok);
    auto wrong = [](const Vector &x, Vector &g) { gradient(x, g), g[1] *= 2; };
    const armijo::GradientCheck check = armijo::check_gradient({value, wrong}, start, 1);
    CHECK(!check.ok && check.error > check.tolerance && check.worst.size() == 1 && check.worst[0].index == 1);
}

void the_hessian_and_the_errors() {
    const Vector exact{802, -400, -400, 200}, inverse{0.5, 1, 1, 2.005};
    for (const armijo::Problem &problem : {armijo::Problem(fused), armijo::Problem(value, gradient), armijo::Problem(value)}) {
        const armijo::Hessian measured = armijo::hessian(problem, {1, 1});
        const armijo::Result fit = armijo::minimize(problem, start, {{"covariance", true}});
        if (!CHECK(measured.ok && measured.matrix.size() == 4 && fit.covariance.size() == 4 && fit.standard_errors.size() == 2)) continue;
        for (std::size_t i = 0; i < 4; i++) CHECK_NEAR(measured.matrix[i], exact[i], 0.1), CHECK_NEAR(fit.covariance[i], inverse[i], 0.01);
        CHECK_EQUAL(fit.standard_errors[1], std::sqrt(fit.covariance[3]));
    }
    CHECK(armijo::minimize(fused, start).covariance.empty());
    CHECK(!armijo::hessian(fused, {1, 1}, {{"lower", {1, 0}}, {"upper", {1, 2}}}).ok);
}

void an_exception_passes_through_the_c_interface() {
    auto throwing = [](std::size_t n, const double *x, double *f, double *g, void *calls) {
        if (++*static_cast<int *>(calls) == 7) throw Surprise{7};
        return rosenbrock(n, x, f, g, nullptr);
    };
    for (int round = 0; round < 50; round++) {
        armijo_solver *s = armijo_new(2);
        Vector x = start;
        int calls = 0;
        CHECK_EQUAL(surprise_from([&] { armijo_minimize_fused(s, x.data(), throwing, &calls); }), 7);
        CHECK(consistent(s, rosenbrock, nullptr));
        if (round % 2) CHECK(continue_rosenbrock(s) == ARMIJO_OK && same_as_undisturbed(s));
        armijo_free(s);
    }
}

void a_vector_may_be_a_list_in_braces() {
    CHECK(armijo::minimize(fused, start, {{"lower", {0.0, 0.0}}}).success);
    CHECK(armijo::minimize(fused, start, {{"lower", {0, 0}}, {"upper", {0.5, 2}}}).x[0] == 0.5);
    auto square = [](const Vector &x) { return x[0] * x[0]; };
    CHECK(armijo::minimize(square, {3.0}, {{"lower", {1.0}}}).x[0] == 1);
}

double sample_value(const Vector &x) {
    double f;
    normal_value(2, x.data(), &f, nullptr);
    return f;
}

void sample_gradient(const Vector &x, Vector &g) { normal_gradient(2, x.data(), g.data(), nullptr); }

double sample_fused(const Vector &x, Vector &g) { return sample_gradient(x, g), sample_value(x); }

const Vector fitted(normal_minimum, normal_minimum + 2);

void check_exact(const armijo::Interval &interval, std::size_t parameter) {
    CHECK(interval.lower.kind == ARMIJO_END_CROSSING && interval.upper.kind == ARMIJO_END_CROSSING && interval.lower.cause.empty());
    CHECK_END(interval.lower.value, normal_ends[parameter][0], fitted[parameter]);
    CHECK_END(interval.upper.value, normal_ends[parameter][1], fitted[parameter]);
}

void intervals_from_three_forms_of_problem() {
    armijo::Intervals search(2);
    CHECK(search.result().status == ARMIJO_OUT_OF_ORDER && search.result().intervals.empty());
    for (const armijo::Problem &problem :
         {armijo::Problem(sample_fused), armijo::Problem(sample_value, sample_gradient), armijo::Problem(sample_value)}) {
        const armijo::IntervalsResult found = search.find(problem, fitted);
        if (!CHECK(found.success && !found.found_lower_minimum && found.intervals.size() == 2 && found.evaluations > 0)) continue;
        for (std::size_t i = 0; i < 2; i++) check_exact(found.intervals[i], i);
        CHECK(found.level == 0.95 && found.errordef == 0.5 && found.f == sample_value(found.x));
        CHECK_NEAR(found.rise, RISE_95, 1e-9);
        CHECK_NEAR(found.standard_errors[0], std::sqrt(0.4), 1e-3);
        CHECK(found.intervals[1].profile.size() >= 3);
        for (const armijo::ProfilePoint &point : found.intervals[1].profile) CHECK_NEAR(point.rise, variance_rise(point.value), 0.02);
    }
}

void intervals_take_options_and_parameters() {
    armijo::Solver settings(1);
    settings.set({{"errordef", 1}, {"upper", {5.0}}});
    auto deviance = [](const Vector &x) { return 2 * (x[0] - 3 * std::log(x[0])); };
    const armijo::Interval mean = armijo::Intervals(settings).find(deviance, {3.0}).intervals.at(0);
    CHECK_END(mean.lower.value, poisson_ends[0], 3);
    CHECK(mean.upper.kind == ARMIJO_END_BOUND && mean.upper.value == 5);

    armijo::Intervals search(2, {{"lower", {-9.0, 0.0}}});
    const armijo::IntervalsResult found = search.find(sample_fused, fitted, 0.95, {1});
    CHECK(found.intervals.at(0).lower.kind == ARMIJO_END_NOT_ASKED && found.intervals.at(0).profile.empty());
    check_exact(found.intervals.at(1), 1);
    CHECK(search.find(sample_fused, fitted, 0.95, {}).intervals.at(1).upper.kind == ARMIJO_END_NOT_ASKED);
}

void an_exception_keeps_the_ends_found_so_far() {
    armijo::Intervals first(2);
    const long long needed = first.find(sample_fused, fitted).evaluations;
    armijo::Intervals search = std::move(first);
    int calls = 0;
    auto throwing = [&](const Vector &x, Vector &g) {
        if (++calls == needed) throw Surprise{calls};
        return sample_fused(x, g);
    };
    CHECK(surprise_from([&] { search.find(throwing, fitted); }) == needed && calls == needed);
    const armijo::IntervalsResult kept = search.result();
    CHECK(kept.status == ARMIJO_STOPPED && !kept.success && kept.intervals.at(1).upper.kind == ARMIJO_END_FAILED);
    CHECK_HAS(kept.intervals.at(1).upper.cause.c_str(), "stopped");
    check_exact(kept.intervals.at(0), 0);
    CHECK(search.find(sample_fused, fitted).success);
}

void errors_of_intervals_are_thrown() {
    check_error(ARMIJO_BAD_OPTION, "errordef", [] { armijo::Intervals(2, {{"errordef", -1}}); });
    check_error(ARMIJO_BAD_ARGUMENT, "x has 2 entries, but n is 3", [] { armijo::Intervals(3).find(sample_fused, fitted); });
    check_error(ARMIJO_BAD_ARGUMENT, "level", [] { armijo::Intervals(2).find(sample_fused, fitted, 95); });
    check_error(ARMIJO_BAD_ARGUMENT, "parameter", [] { armijo::Intervals(2).find(sample_fused, fitted, 0.95, {2}); });
    check_error(ARMIJO_BAD_ARGUMENT, "not a minimum", [] { armijo::Intervals(2).find(sample_fused, {1, 1}); });
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [] {
        armijo::Intervals first(2), second = std::move(first);
        first.find(sample_fused, fitted);
    });
}

const Vector starts{-1.2, 1, 0, 0, 2, 3};

void fill_in(const armijo::Round &round) {
    for (std::size_t r = 0; r < round.count; r++) {
        rosenbrock_value(2, round.x + 2 * r, round.f + r, nullptr);
        if (round.g) rosenbrock_gradient(2, round.x + 2 * r, round.g + 2 * r, nullptr);
    }
}

void each_of_many_has_the_bits_of_a_single_run() {
    const Vector upper{0.5, 9, 9, 9, 9, 4};
    armijo::Many many(2, 3, {{"covariance", 1}});
    CHECK(many.result().status == ARMIJO_OUT_OF_ORDER && many.result().x.empty() && !many.result().best);
    CHECK(many.result().correlation.empty());
    many.set_bounds({}, upper);
    for (const bool exact : {true, false}) {
        const armijo::ManyResult all = many.minimize(fill_in, starts, exact);
        CHECK(all.success && all.best == std::size_t(std::min_element(all.f.begin(), all.f.end()) - all.f.begin()));
        for (std::size_t i = 0; i < 3; i++) {
            const armijo::Result one = armijo::minimize(exact ? armijo::Problem(fused) : armijo::Problem(value), {starts[2 * i], starts[2 * i + 1]},
                                                        {{"covariance", 1}, {"upper", {upper[2 * i], upper[2 * i + 1]}}});
            CHECK(same_bits(2, &all.x.at(2 * i), one.x.data()) && same_bits(2, &all.gradient.at(2 * i), one.gradient.data()));
            CHECK(same_bits(4, &all.covariance.at(4 * i), one.covariance.data()) && same_bits(2, &all.standard_errors.at(2 * i), one.standard_errors.data()));
            CHECK(same_bits(4, &all.correlation.at(4 * i), one.correlation.data()));
            CHECK(all.f.at(i) == one.f && all.statuses.at(i) == one.status && many.problem_message(i) == one.message);
            CHECK(all.iterations.at(i) == one.iterations && all.evaluations.at(i) == one.evaluations && all.gradients.at(i) == one.gradients);
        }
    }
}

void an_exception_keeps_the_finished_rows() {
    armijo::Many many(armijo::Solver(2), 3);
    many.set_window(1);
    auto throwing = [](const armijo::Round &round) {
        if (round.problems[0] == 1) throw Surprise{7};
        fill_in(round);
    };
    CHECK(surprise_from([&] { many.minimize(throwing, starts, true); }) == 7);
    const armijo::ManyResult kept = many.result();
    CHECK(kept.status == ARMIJO_STOPPED && !kept.success && kept.best == std::size_t(0));
    CHECK((kept.statuses == std::vector<armijo_status>{ARMIJO_CONVERGED, ARMIJO_STOPPED, ARMIJO_STOPPED}));
    CHECK(same_bits(2, kept.x.data(), armijo::minimize(fused, start).x.data()));
    CHECK(many.minimize(fill_in, starts, true).success);
}

void errors_of_many_are_thrown() {
    check_error(ARMIJO_BAD_ARGUMENT, "x0 has 6 entries, but there are 2 problems of 2", [] { armijo::Many(2, 2).minimize(fill_in, starts); });
    check_error(ARMIJO_BAD_ARGUMENT, "lower has 2 entries", [] { armijo::Many(2, 3).set_bounds(start, {}); });
    check_error(ARMIJO_BAD_OPTION, "checkpoint", [] { armijo::Many(2, 3, {{"checkpoint", "run"}}).minimize(fill_in, starts); });
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [] { armijo::Many(2, 3).minimize(nullptr, starts); });
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [] {
        armijo::Many first(2, 3), second = std::move(first);
        first.minimize(fill_in, starts);
    });
}

}  // namespace

TEST_MAIN(CASE(three_forms_of_problem), CASE(an_objective_may_change_x_and_replace_g), CASE(options_of_every_type),
          CASE(errors_are_thrown), CASE(an_exception_arrives_at_once_and_loses_nothing), CASE(progress_stops_or_throws_after_a_move),
          CASE(a_preconditioner_is_used_and_may_throw), CASE(a_checkpoint_goes_on), CASE(gradients_are_checked),
          CASE(the_hessian_and_the_errors),
          CASE(an_exception_passes_through_the_c_interface), CASE(a_vector_may_be_a_list_in_braces),
          CASE(intervals_from_three_forms_of_problem), CASE(intervals_take_options_and_parameters),
          CASE(an_exception_keeps_the_ends_found_so_far), CASE(errors_of_intervals_are_thrown),
          CASE(each_of_many_has_the_bits_of_a_single_run), CASE(an_exception_keeps_the_finished_rows), CASE(errors_of_many_are_thrown))
