// Derived quantities, robust errors, and intervals beyond those of a plain f, through armijo.hpp.
#include "circle.h"
#include "line.h"
#include "throws.h"

namespace {

using armijo::Vector;

const Vector minimum{1, 2}, on_circle{2, 0, 0};

void residuals(const Vector &x, Vector &r) { line_residuals(SIX, 2, x.data(), r.data(), nullptr); }

void jacobian(const Vector &x, Vector &rows) { line_jacobian(SIX, 2, x.data(), rows.data(), nullptr); }

void band(const Vector &x, Vector &values) { line_at_times(SIX, 2, x.data(), values.data(), nullptr); }

void grows(const Vector &, Vector &out) { out.push_back(0); }

double distance(const Vector &x) {
    double f;
    circle_value(3, x.data(), &f, nullptr);
    return f;
}

void circle(const Vector &x, Vector &c) { circle_constraint(1, 3, x.data(), c.data(), nullptr); }

armijo::Solver fitted() {
    armijo::Solver fit(2);
    CHECK(fit.least_squares({SIX, residuals, jacobian}, {0.5, 3}).success);
    return fit;
}

void check_around(const armijo::IntervalsResult &found, std::size_t i, double centre, double reach) {
    const armijo::Interval &interval = found.intervals.at(i);
    CHECK_NEAR(found.values.at(i), centre, 1e-6);
    CHECK_END(interval.lower.value, centre - reach, centre);
    CHECK_END(interval.upper.value, centre + reach, centre);
}

void a_band_and_the_correlation() {
    const armijo::Solver fit = fitted();
    const armijo::Propagation line = armijo::propagate(fit, {SIX, band});
    CHECK(line.success && line.evaluations > 2 && line.values.size() == SIX && line.value_covariance.size() == SIX * SIX);
    CHECK_NEAR(line.values.at(5), 11, 1e-8);
    CHECK_NEAR(line.value_errors.at(5), std::sqrt(line_covariance(5, 5)), 1e-8);
    CHECK_NEAR(line.value_covariance.at(5), line_covariance(0, 5), 1e-8);
    CHECK_NEAR(armijo::critical_value(0.95, double(fit.result().degrees_of_freedom)), T_95, 1e-10);
    CHECK_NEAR(armijo::critical_value(0.95), Z_95, 1e-12);
    CHECK_NEAR(fit.result().correlation.at(1), -15 / std::sqrt(6 * 55), 1e-12);
    CHECK(armijo::minimize(distance, on_circle).correlation.empty());

    const armijo::Propagation partly = armijo::propagate(fit, {2, [](const Vector &x, Vector &values) { values[0] = x[0]; }});
    CHECK(!partly.success && partly.status == ARMIJO_NO_PROGRESS && partly.value_errors.at(0) > 0 && std::isnan(partly.value_errors.at(1)));
    CHECK_HAS(partly.message.c_str(), "NaN for value 1");
    CHECK(armijo::propagate(fit, {SIX, band}, {{"maxfun", 2}}).status == ARMIJO_EVALUATION_LIMIT);
}

void robust_errors_can_be_propagated() {
    armijo::Solver fit = fitted();
    const armijo::Result white = armijo::sandwich(fit, {SIX, residuals});
    CHECK(white.success && white.x == fit.result().x && white.correlation.size() == 4);
    check_robust_covariance(white.covariance.data(), nullptr);
    CHECK(armijo::sandwich(fit, {SIX, residuals}, {}, {{"maxfun", 2}}).status == ARMIJO_EVALUATION_LIMIT);

    check_robust_covariance(fit.sandwich(fit, {SIX, residuals}, {line_groups, line_groups + SIX}).covariance.data(), line_groups);
    CHECK_NEAR(armijo::propagate(fit, {SIX, band}).value_errors.at(5), std::sqrt(robust_line_covariance(5, 5, line_groups)), 1e-7);
}

void errors_and_exceptions_are_thrown() {
    const armijo::Solver fit = fitted();
    check_error(ARMIJO_BAD_ARGUMENT, "7 values, but m is 6", [&] { armijo::propagate(fit, {SIX, grows}); });
    check_error(ARMIJO_BAD_ARGUMENT, "m is 0", [&] { armijo::propagate(fit, {0, band}); });
    check_error(ARMIJO_BAD_ARGUMENT, "NULL", [&] { armijo::propagate(fit, {SIX, nullptr}); });
    check_error(ARMIJO_BAD_ARGUMENT, "no covariance", [&] { armijo::propagate(armijo::Solver(2), {SIX, band}); });
    check_error(ARMIJO_BAD_ARGUMENT, "the fit has 2", [&] { armijo::Solver(3).sandwich(fit, {SIX, residuals}); });
    check_error(ARMIJO_BAD_ARGUMENT, "the fit's f", [&] { armijo::sandwich(fit, {SIX, band}); });
    check_error(ARMIJO_BAD_ARGUMENT, "groups has 2 entries, but must have 6", [&] { armijo::sandwich(fit, {SIX, residuals}, {1, 2}); });
    int calls = 0;
    CHECK_EQUAL(surprise_from([&] { armijo::propagate(fit, {SIX, failing_at(3, calls, band)}); }), 3);
    CHECK_EQUAL(surprise_from([&] { armijo::sandwich(fit, {SIX, failing_at(5, calls, residuals)}); }), 5);
}

void tell_checks_the_number_of_quantities() {
    armijo::Solver solver = fitted();
    CHECK_OK(solver.get(), armijo_start_propagation(solver.get(), SIX, minimum.data(), solver.array("covariance").data(), nullptr));
    while (const armijo::Request request = solver.ask()) {
        Vector values(SIX);
        band(request.x, values);
        check_error(ARMIJO_BAD_ARGUMENT, "2 values, but m is 6", [&] { solver.tell(0, request.x); });
        solver.tell(0, values);
    }
    CHECK_NEAR(solver.array("value_errors").at(5), std::sqrt(line_covariance(5, 5)), 1e-8);
}

void intervals_for_least_squares_and_of_quantities() {
    armijo::Intervals search(2);
    CHECK(search.result().values.empty());
    armijo::IntervalsResult found = search.find_least_squares({SIX, residuals, jacobian}, minimum);
    CHECK(found.success && found.degrees_of_freedom == 4 && found.intervals.size() == 2);
    check_around(found, 1, 2, T_95 * std::sqrt(LINE_VARIANCE / 17.5));

    search.set_quantities({SIX, band});
    CHECK(search.result().intervals.size() == 2);
    armijo::Intervals moved = std::move(search);
    found = moved.find_least_squares({SIX, residuals}, minimum, 0.95, {5});
    CHECK(found.x.size() == 2 && found.intervals.size() == SIX && found.intervals[0].lower.kind == ARMIJO_END_NOT_ASKED);
    check_around(found, 5, 11, T_95 * std::sqrt(line_covariance(5, 5)));
    CHECK_NEAR(found.standard_errors.at(5), std::sqrt(line_covariance(5, 5)), 1e-5);

    moved.set_quantities({0, nullptr});
    CHECK(moved.result().values == found.values);
    found = moved.find_least_squares({SIX, residuals}, minimum, 0.95, {});
    CHECK(found.intervals.size() == 2 && found.intervals[1].upper.kind == ARMIJO_END_NOT_ASKED);
}

void a_search_keeps_the_constraints_that_it_was_made_with() {
    armijo::Solver solver(3);
    solver.set_constraints({4}, {4}, circle);
    armijo::Intervals search(solver);
    solver.set_constraints({}, {0, 0}, grows);
    solver = armijo::Solver(1);
    const armijo::IntervalsResult found = search.find(distance, on_circle);
    CHECK(found.success && found.intervals.at(0).upper.kind == ARMIJO_END_BOUND && std::isinf(found.degrees_of_freedom));
    check_around(found, 1, 0, 2 * std::sin(CIRCLE_ANGLE));
    search.set_quantities({1, [](const Vector &x, Vector &angle) { angle[0] = std::atan2(x[1], x[0]); }});
    check_around(search.find(distance, on_circle), 0, 0, CIRCLE_ANGLE);
}

void a_search_throws_what_any_of_its_functions_does() {
    int calls = 0;
    armijo::Solver solver(3);
    solver.set_constraints({4}, {4}, failing_at(9, calls, circle));
    armijo::Intervals constrained(solver), search(2);
    CHECK_EQUAL(surprise_from([&] { constrained.find(distance, on_circle); }), 9);
    CHECK(constrained.result().status == ARMIJO_STOPPED && solver.minimize(distance, on_circle).success);

    calls = 0;
    CHECK_EQUAL(surprise_from([&] { search.find_least_squares({SIX, failing_at(4, calls, residuals)}, minimum); }), 4);
    search.set_quantities({SIX, failing_at(7, calls, band)});
    CHECK_EQUAL(surprise_from([&] { search.find_least_squares({SIX, residuals}, minimum); }), 7);
    CHECK(search.find_least_squares({SIX, residuals}, minimum).success);

    check_error(ARMIJO_BAD_ARGUMENT, "x has 3 entries", [&] { search.find_least_squares({SIX, residuals}, on_circle); });
    check_error(ARMIJO_BAD_ARGUMENT, "negative", [&] { search.set_quantities({std::size_t(-1), band}); });
    search.set_quantities({1, grows});
    check_error(ARMIJO_BAD_ARGUMENT, "2 values, but m is 1", [&] { search.find_least_squares({SIX, residuals}, minimum); });
}

}  // namespace

TEST_MAIN(CASE(a_band_and_the_correlation), CASE(robust_errors_can_be_propagated), CASE(errors_and_exceptions_are_thrown),
          CASE(tell_checks_the_number_of_quantities), CASE(intervals_for_least_squares_and_of_quantities),
          CASE(a_search_keeps_the_constraints_that_it_was_made_with), CASE(a_search_throws_what_any_of_its_functions_does))
