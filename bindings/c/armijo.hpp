// armijo for C++17: armijo.h with lambdas, std::vector and exceptions.
//
//     auto fg = [](const std::vector<double> &x, std::vector<double> &g) { g[0] = 2 * x[0]; return x[0] * x[0]; };
//     armijo::Result result = armijo::minimize(fg, {3.0}, {{"gtol", 1e-8}});
//
// A negative status is thrown as armijo::Error. An exception from one of your
// functions stops the run, on all ranks, and is then thrown again.
//
// SPDX-License-Identifier: BSD-3-Clause
#ifndef ARMIJO_HPP
#define ARMIJO_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "armijo.h"

namespace armijo {

using Vector = std::vector<double>;

class Error : public std::runtime_error {
public:
    Error(armijo_status code, const std::string &message) : std::runtime_error(message), status(code) {}
    armijo_status status;
};

// The best accepted point. The numbers are those of armijo_result.
struct Result {
    armijo_status status;
    bool success;
    std::string message;
    Vector x, gradient;
    double f;
    double gradient_max, gradient_norm;
    double alpha, step_norm;
    long long iterations, evaluations, gradients, preconditionings, reductions;
    double seconds, solver_seconds;
    double predicted_fall, noise_level;
    // Under option covariance or from least squares, n by n and n; otherwise empty. NaN where message says why.
    Vector covariance, standard_errors;
    // From least squares, as armijo_array has them; otherwise empty. The Jacobian is m by n, by rows.
    Vector residuals, jacobian, loss_weights;
    long long trials, rank, degrees_of_freedom;
    // With constraints, as armijo_array has them, the linear ones first; otherwise empty.
    Vector constraints, constraint_states, multipliers, bound_multipliers;
    double violation;
    long long constraint_evaluations, constraint_jacobians;
    // Beside the covariance, n by n.
    Vector correlation;
};

// Functions of a fit's parameters, with their errors. Unless success, message says why some are NaN.
struct Propagation {
    armijo_status status;
    bool success;
    std::string message;
    // As armijo_array has them: m, m, and up to m = 2000 the covariance, m by m.
    Vector values, value_errors, value_covariance;
    long long evaluations;
};

// Where a sparse matrix has entries: those of row i are from starts[i] to before starts[i + 1], in those columns. Without starts it is dense.
struct Pattern {
    std::vector<std::size_t> starts, columns;
};

// What a solver wants next, and the point. It is false once the run has ended.
struct Request {
    armijo_request kind;
    Vector x;
    explicit operator bool() const { return kind != ARMIJO_DONE; }
};

// A measured Hessian. Unless ok, message says why entries of the n by n matrix are NaN.
struct Hessian {
    bool ok;
    std::string message;
    Vector matrix;
};

// An entry of the gradient beside its central difference.
struct CheckedEntry {
    std::size_t index;
    double given, measured;
};

// The verdict on a gradient.
struct GradientCheck {
    bool ok;
    std::string message;
    double given_slope, measured_slope;
    double error, tolerance;
    std::vector<CheckedEntry> worst;
};

// One end of an interval. If it failed, value is NaN and cause says why.
struct End {
    armijo_end kind;
    double value;
    std::string cause;
};

// A value of a parameter, and how far the least f over the others lies above the minimum there.
struct ProfilePoint {
    double value, rise;
};

// What was found for one parameter or quantity. The profile is in ascending order.
struct Interval {
    End lower, upper;
    std::vector<ProfilePoint> profile;
};

// The state of a search for intervals. The numbers are those of armijo_intervals_result.
struct IntervalsResult {
    armijo_status status;
    bool success;
    std::string message;
    // One for each variable, or for each quantity, chosen or not. Like the vectors, it is empty until a search has started.
    std::vector<Interval> intervals;
    Vector x, standard_errors;
    double f;
    bool found_lower_minimum;
    double level, rise, errordef;
    long long evaluations, gradients;
    // The parameters or the quantities at the given minimum.
    Vector values;
    // Infinite unless the noise was estimated from residuals.
    double degrees_of_freedom;
};

// The state of many problems. The vectors are those of armijo_many_result, by rows, and empty until a run has started.
struct ManyResult {
    // Of the whole: success says that every problem succeeded.
    armijo_status status;
    bool success;
    std::string message;
    // The success with the lowest f.
    std::optional<std::size_t> best;
    std::vector<armijo_status> statuses;
    Vector x, gradient;
    Vector f, gradient_max, predicted_fall, noise_level;
    std::vector<long long> iterations, evaluations, gradients;
    // Only under option covariance, or from least squares.
    Vector covariance, standard_errors, correlation;
    // Only from least squares. The residuals are k by m, with NaN for those that were missing, and only if they were to be kept.
    Vector residuals;
    std::vector<long long> trials, rank, degrees_of_freedom;
};

// The points that are wanted together. Write f, and g unless it is null.
using Round = armijo_round;

// As a residual in the first row that a fit is given, this leaves that point out of the fit.
inline constexpr double missing = ARMIJO_MISSING;

// What to minimize, in one of three forms:
//   fg         double(const Vector &x, Vector &g), which sets every entry of g and returns f
//   {f, grad}  double(const Vector &x) and void(const Vector &x, Vector &g)
//   f          alone, for finite differences
class Problem {
public:
    template <class F, std::enable_if_t<std::is_invocable_r_v<double, F &, Vector &, Vector &>, int> = 0>
    Problem(F fg) : fused_(std::move(fg)) {}

    template <class F, std::enable_if_t<std::is_invocable_r_v<double, F &, Vector &>, int> = 0>
    Problem(F f) : value_(std::move(f)) {}

    template <class F, class G>
    Problem(F f, G grad) : value_(std::move(f)), gradient_(std::move(grad)) {}

private:
    friend class Solver;
    friend class Intervals;
    friend class Residuals;
    friend class Quantities;

    // Stands between the C callbacks and the user's functions for the length of one call: it holds their vectors and their exception.
    class Bridge {
    public:
        Bridge() = default;
        Bridge(const Bridge &) = delete;
        Bridge &operator=(const Bridge &) = delete;

        static void require_size(const char *name, const Vector &values, std::size_t n) {
            if (values.size() == n) return;
            throw Error(ARMIJO_BAD_ARGUMENT,
                        std::string(name) + " has " + std::to_string(values.size()) + " entries, but n is " + std::to_string(n));
        }

        void make_room(std::size_t n) {
            in_.resize(n);
            // So that a function that takes g by value, or adds to it, cannot pass for one that sets it.
            out_.assign(n, std::numeric_limits<double>::quiet_NaN());
        }

        void rethrow() {
            if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
        }

        // Calls body between a copy into in_ and a copy out of out_.
        template <class Body>
        int map(std::size_t n, const double *in, double *out, const Body &body) {
            return guard([&] {
                in_.assign(in, in + n);
                body(in_, out_);
                require_size("the vector that the function wrote", out_, n);
                if (out) std::copy(out_.begin(), out_.end(), out);
                return false;
            });
        }

        // The same for count entries. vet throws if the function has changed their number.
        template <class Function, class Vet>
        int fill(std::size_t n, const double *x, std::size_t count, double *out, const Function &function, const Vet &vet) {
            return guard([&] {
                in_.assign(x, x + n);
                // So that an entry that the function leaves out cannot pass for one that it sets.
                out_.assign(count, std::numeric_limits<double>::quiet_NaN());
                function(in_, out_);
                vet(out_);
                std::copy(out_.begin(), out_.end(), out);
                return false;
            });
        }

        // An exception could pass through the library, but the other ranks would never hear of it.
        template <class Body>
        int guard(Body body) {
            try {
                return body();
            } catch (...) {
                thrown_ = std::current_exception();
                if (!thrown_) throw;  // not a C++ exception: the thread is being cancelled
                return 1;
            }
        }

    private:
        Vector in_, out_;
        std::exception_ptr thrown_;
    };

    // The callbacks for a problem, and their user pointer.
    class Calls : public Bridge {
    public:
        explicit Calls(const Problem &problem) : problem_(problem) {}

        armijo_value_fn value() const { return problem_.value_ ? call_value : nullptr; }
        armijo_gradient_fn gradient() const { return problem_.gradient_ ? call_gradient : nullptr; }

        static int fused(std::size_t n, const double *x, double *f, double *g, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.map(n, x, g, [&](Vector &in, Vector &out) { *f = calls.problem_.fused_(in, out); });
        }

    private:
        static int call_value(std::size_t n, const double *x, double *f, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.map(n, x, nullptr, [&](Vector &in, Vector &) { *f = calls.problem_.value_(in); });
        }

        static int call_gradient(std::size_t n, const double *x, double *g, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.map(n, x, g, calls.problem_.gradient_);
        }

        const Problem &problem_;
    };

    std::function<double(Vector &, Vector &)> fused_;
    std::function<double(Vector &)> value_;
    std::function<void(Vector &, Vector &)> gradient_;
};

// A problem of least squares: {m, residuals}, for finite differences, or {m, residuals, jacobian}.
// Each function sets every entry of out: the m residuals, or their Jacobian, m by n and by rows.
class Residuals {
public:
    using Function = std::function<void(const Vector &x, Vector &out)>;

    Residuals(std::size_t m, Function residuals, Function jacobian = nullptr) : m_(m), residuals_(std::move(residuals)), jacobian_(std::move(jacobian)) {}

private:
    friend class Solver;
    friend class Intervals;

    // As Problem::Calls.
    class Calls : public Problem::Bridge {
    public:
        explicit Calls(const Residuals &problem) : problem_(problem) {}

        armijo_residuals_fn residuals() const { return problem_.residuals_ ? call_residuals : nullptr; }
        armijo_jacobian_fn jacobian() const { return problem_.jacobian_ ? call_jacobian : nullptr; }

    private:
        static int call_residuals(std::size_t m, std::size_t n, const double *x, double *r, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.write(calls.problem_.residuals_, ARMIJO_NEED_RESIDUALS, m, n, x, r);
        }

        static int call_jacobian(std::size_t m, std::size_t n, const double *x, double *jacobian, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.write(calls.problem_.jacobian_, ARMIJO_NEED_JACOBIAN, m, n, x, jacobian);
        }

        int write(const Function &function, armijo_request kind, std::size_t m, std::size_t n, const double *x, double *out) {
            return fill(n, x, kind == ARMIJO_NEED_JACOBIAN ? m * n : m, out, function, [&](const Vector &values) { require_shape(kind, values, m, n); });
        }

        const Residuals &problem_;
    };

    static void require_shape(armijo_request kind, const Vector &values, std::size_t m, std::size_t n) {
        const bool is_jacobian = kind == ARMIJO_NEED_JACOBIAN;
        if (values.size() == (is_jacobian ? m * n : m)) return;
        const std::string given = std::to_string(values.size()), rows = std::to_string(m);
        throw Error(ARMIJO_BAD_ARGUMENT, is_jacobian ? "the Jacobian has " + given + " entries, but must be " + rows + " by " + std::to_string(n)
                                                     : "there are " + given + " residuals, but m is " + rows + "; their number must not change");
    }

    std::size_t m_;
    Function residuals_, jacobian_;
};

// Functions of the parameters, or the terms of a sandwich: {m, function}. The function sets all m entries of out.
class Quantities {
public:
    Quantities(std::size_t m, Residuals::Function function) : m_(m), function_(std::move(function)) {}

private:
    friend class Solver;
    friend class Intervals;

    // As Problem::Calls, but with a copy of the function, since a search keeps it.
    class Calls : public Problem::Bridge {
    public:
        explicit Calls(const Quantities &quantities) : function_(quantities.function_) {}

        armijo_quantities_fn values() const { return function_ ? call : nullptr; }

    private:
        static int call(std::size_t m, std::size_t n, const double *x, double *out, void *user) {
            Calls &calls = *static_cast<Calls *>(user);
            return calls.fill(n, x, m, out, calls.function_, [&](const Vector &answer) { require_shape(answer, m); });
        }

        Residuals::Function function_;
    };

    static void require_shape(const Vector &values, std::size_t m) {
        if (values.size() != m) throw Error(ARMIJO_BAD_ARGUMENT, "there are " + std::to_string(values.size()) + " values, but m is " + std::to_string(m));
    }

    std::size_t m_;
    Residuals::Function function_;
};

// A name with a number, a text or a vector.
class Option {
public:
    template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
    Option(std::string name, Number number) : name_(std::move(name)), kind_(Kind::number), number_(static_cast<double>(number)) {}
    Option(std::string name, std::string text) : name_(std::move(name)), kind_(Kind::text), text_(std::move(text)) {}
    Option(std::string name, Vector values) : name_(std::move(name)), kind_(Kind::vector), values_(std::move(values)) {}
    // Without this, a list in braces could also make a string.
    Option(std::string name, std::initializer_list<double> values) : Option(std::move(name), Vector(values)) {}

private:
    friend class Solver;
    std::string name_;
    enum class Kind { number, text, vector } kind_;
    double number_ = 0;
    std::string text_;
    Vector values_;
};

using Options = std::vector<Option>;

// Owns an armijo_solver. Options last from run to run.
class Solver {
public:
    explicit Solver(std::size_t n) : handle_(armijo_new(n), armijo_free) {}

    // For the rest of armijo.h and armijo_mpi.h.
    armijo_solver *get() const { return handle_.get(); }

    // When x is split over ranks, give options to minimize or resume instead: they tell the other ranks of an error.
    void set(const Options &options) {
        for (const Option &option : options) check(apply(option));
    }

    // Called after each iteration. Return true to stop.
    void set_progress(std::function<bool(const Solver &)> progress) { progress_ = std::move(progress); }

    // Sets out = M v, for a symmetric positive definite M near the inverse Hessian.
    void set_preconditioner(std::function<void(const Vector &v, Vector &out)> multiply) { preconditioner_ = std::move(multiply); }

    // lower <= matrix x <= upper, in every later run. The matrix is by rows: m by n, or the entries of the pattern.
    // Equal limits make an equality. An empty side has no limits, and with both empty there are no such constraints.
    void set_linear_constraints(const Vector &lower, const Vector &upper, const Vector &matrix, const Pattern &pattern = {}) {
        const std::size_t m = count_rows(lower, upper, pattern);
        require_count("the matrix of the linear constraints", matrix.size(), count_entries(m, pattern));
        check(armijo_set_linear_constraints(get(), m, or_null(lower), or_null(upper), matrix.data(), or_null(pattern.starts), or_null(pattern.columns)));
    }

    // The same for lower <= c(x) <= upper. The functions set every entry of out: the m values, and their Jacobian in the form of that matrix.
    // Finite differences stand in without a jacobian, and for any row in which it leaves an entry unset. Ask and tell needs neither function.
    void set_constraints(const Vector &lower, const Vector &upper, Residuals::Function values = nullptr, Residuals::Function jacobian = nullptr, const Pattern &pattern = {}) {
        const std::size_t m = count_rows(lower, upper, pattern);
        if (m == 0 && values) throw Error(ARMIJO_BAD_ARGUMENT, "the nonlinear constraints have a function, but neither lower nor upper limits");
        auto calls = std::make_shared<ConstraintCalls>(std::move(values), std::move(jacobian), count_entries(m, pattern));
        check(armijo_set_sparse_constraints(get(), m, or_null(lower), or_null(upper), or_null(pattern.starts), or_null(pattern.columns),
                                            calls->values(), calls->jacobian(), calls.get()));
        constraints_ = std::move(calls);
    }

    Result minimize(const Problem &problem, Vector x0, const Options &options = {}) {
        Run<Problem> run(*this, problem, x0, options);
        return run.end(problem.fused_ ? armijo_minimize_fused(get(), x0.data(), Problem::Calls::fused, &run.calls)
                                      : armijo_minimize(get(), x0.data(), run.calls.value(), run.calls.gradient(), &run.calls));
    }

    // Goes on with a run that ended, threw or was loaded.
    Result resume(const Problem &problem, const Options &options = {}) {
        Vector x(armijo_size(get()));
        Run<Problem> run(*this, problem, x, options);
        return run.end(problem.fused_ ? armijo_continue_fused(get(), x.data(), Problem::Calls::fused, &run.calls)
                                      : armijo_continue(get(), x.data(), run.calls.value(), run.calls.gradient(), &run.calls));
    }

    // Minimizes half the sum of the squares, or of option loss. At a minimum, the result has the covariance.
    Result least_squares(const Residuals &problem, Vector x0, const Options &options = {}) {
        Run<Residuals> run(*this, problem, x0, options);
        return run.end(armijo_least_squares(get(), problem.m_, x0.data(), run.calls.residuals(), run.calls.jacobian(), &run.calls));
    }

    // As resume, for such a run.
    Result resume_least_squares(const Residuals &problem, const Options &options = {}) {
        Vector x(armijo_size(get()));
        Run<Residuals> run(*this, problem, x, options);
        return run.end(armijo_continue_least_squares(get(), problem.m_, x.data(), run.calls.residuals(), run.calls.jacobian(), &run.calls));
    }

    // Begins a run whose loop is yours. With option residuals, it is one of least squares.
    void start(const Vector &x0, const Options &options = {}) {
        prepare(x0, options);
        check(armijo_start(get(), x0.data()));
    }

    Request ask() {
        const double *x;
        const armijo_request kind = armijo_ask(get(), &x, nullptr);
        return {kind, copy(x)};
    }

    // As armijo_tell. vector is the gradient, the residuals, the constraints, a Jacobian by rows, the quantities, or empty for none.
    void tell(double f, const Vector &vector = {}) {
        if (!vector.empty()) require_answer_size(vector);
        check(armijo_tell(get(), f, vector.empty() ? nullptr : vector.data()));
    }

    // A copy of what armijo_array gives, or empty.
    Vector array(const std::string &name) const {
        std::size_t length = 0;
        const double *values = armijo_array(get(), name.c_str(), &length);
        return values ? Vector(values, values + length) : Vector();
    }

    // As armijo_check_gradient. It drops any earlier run.
    GradientCheck check_gradient(const Problem &problem, const Vector &x, std::size_t worst_entries = 0, const Options &options = {}) {
        Run<Problem> run(*this, problem, x, options);
        const Result end = run.end(problem.fused_ ? armijo_check_gradient_fused(get(), x.data(), worst_entries, Problem::Calls::fused, &run.calls)
                                                  : armijo_check_gradient(get(), x.data(), worst_entries, run.calls.value(), run.calls.gradient(), &run.calls));
        return {end.success, end.message, number("given_slope"), number("measured_slope"),
                number("check_error"), number("check_tolerance"), worst()};
    }

    // As armijo_measure_hessian. It drops any earlier run.
    Hessian measure_hessian(const Problem &problem, const Vector &x, const Options &options = {}) {
        Run<Problem> run(*this, problem, x, options);
        const Result end = run.end(problem.fused_ ? armijo_measure_hessian_fused(get(), x.data(), Problem::Calls::fused, &run.calls)
                                                  : armijo_measure_hessian(get(), x.data(), run.calls.value(), run.calls.gradient(), &run.calls));
        return {end.success, end.message, copy(armijo_hessian(get()), x.size())};
    }

    // As armijo_propagate. The fit is left as it is, unless it is this solver.
    Propagation propagate(const Solver &fit, const Quantities &quantities) {
        Quantities::Calls calls(quantities);
        const armijo_status status = armijo_propagate(get(), fit.get(), quantities.m_, calls.values(), &calls);
        calls.rethrow();
        check(status);
        return {status, status == ARMIJO_OK, armijo_message(get()), array("values"), array("value_errors"), array("value_covariance"), count("evaluations")};
    }

    // As armijo_sandwich: this solver becomes a copy of the fit with robust errors, which can be propagated in turn.
    // groups is empty, or has a number for each term.
    Result sandwich(const Solver &fit, const Quantities &terms, const std::vector<std::size_t> &groups = {}) {
        if (!groups.empty()) require_count("groups", groups.size(), terms.m_);
        Quantities::Calls calls(terms);
        const armijo_status status = armijo_sandwich(get(), fit.get(), terms.m_, calls.values(), or_null(groups), &calls);
        calls.rethrow();
        check(status);
        return result();
    }

    void save(const std::string &path) const { check(armijo_save(get(), path.c_str())); }
    void load(const std::string &path) { check(armijo_load(get(), path.c_str())); }

    // A copy of the state: during a run, after it, or after an exception.
    Result result() const {
        const armijo_status status = armijo_get_status(get());
        return {status, armijo_status_success(status) != 0, armijo_message(get()), copy(armijo_x(get())), copy(armijo_gradient(get())),
                number("f"), number("gradient_max"), number("gradient_norm"), number("alpha"), number("step_norm"),
                count("iterations"), count("evaluations"), count("gradients"), count("preconditionings"), count("reductions"),
                number("seconds"), number("solver_seconds"), number("predicted_fall"), number("noise_level"),
                copy(armijo_covariance(get()), armijo_size(get())), copy(armijo_standard_errors(get())),
                array("residuals"), array("jacobian"), array("loss_weights"), count("trials"), count("rank"), count("degrees_of_freedom"),
                array("constraints"), array("constraint_states"), array("multipliers"), array("bound_multipliers"),
                number("violation"), count("constraint_evaluations"), count("constraint_jacobians"), array("correlation")};
    }

private:
    friend class Intervals;
    friend class Many;

    // As Problem::Calls, but it lasts as long as the constraints do, here or in a search.
    class ConstraintCalls : public Problem::Bridge {
    public:
        ConstraintCalls(Residuals::Function values, Residuals::Function jacobian, std::size_t entries)
            : values_(std::move(values)), jacobian_(std::move(jacobian)), entries_(entries) {}

        armijo_constraints_fn values() const { return values_ ? call<ARMIJO_NEED_CONSTRAINTS> : nullptr; }
        armijo_jacobian_fn jacobian() const { return jacobian_ ? call<ARMIJO_NEED_CONSTRAINT_JACOBIAN> : nullptr; }

        static void require_shape(armijo_request kind, const Vector &answer, std::size_t count) {
            require_count(kind == ARMIJO_NEED_CONSTRAINTS ? "the vector of the constraints" : "the Jacobian of the constraints", answer.size(), count);
        }

    private:
        template <armijo_request kind>
        static int call(std::size_t m, std::size_t n, const double *x, double *out, void *user) {
            ConstraintCalls &calls = *static_cast<ConstraintCalls *>(user);
            const bool is_jacobian = kind == ARMIJO_NEED_CONSTRAINT_JACOBIAN;
            const std::size_t count = is_jacobian ? calls.entries_ : m;
            return calls.fill(n, x, count, out, is_jacobian ? calls.jacobian_ : calls.values_, [&](const Vector &answer) { require_shape(kind, answer, count); });
        }

        Residuals::Function values_, jacobian_;
        std::size_t entries_;
    };

    static void require_count(const char *name, std::size_t has, std::size_t needs) {
        if (has != needs) throw Error(ARMIJO_BAD_ARGUMENT, std::string(name) + " has " + std::to_string(has) + " entries, but must have " + std::to_string(needs));
    }

    // It checks the lengths that C cannot see.
    std::size_t count_rows(const Vector &lower, const Vector &upper, const Pattern &pattern) const {
        require_usable();
        const std::size_t m = lower.empty() ? upper.size() : lower.size();
        if (!upper.empty()) require_count("upper", upper.size(), m);
        if (!pattern.starts.empty() || !pattern.columns.empty()) {
            require_count("the pattern's starts", pattern.starts.size(), m + 1);
            require_count("the pattern's columns", pattern.columns.size(), pattern.starts.back());
        }
        return m;
    }

    std::size_t count_entries(std::size_t m, const Pattern &pattern) const { return pattern.starts.empty() ? m * armijo_size(get()) : pattern.columns.size(); }

    template <class Entry>
    static const Entry *or_null(const std::vector<Entry> &entries) { return entries.empty() ? nullptr : entries.data(); }

    static Solver configured(std::size_t n, const Options &options) {
        Solver settings(n);
        settings.set(options);
        return settings;
    }

    // What precedes a run. After an error in it, the other ranks must not wait.
    void prepare(const Vector &x, const Options &options, const std::function<void()> &make_room = nullptr) {
        try {
            require_size("x", x);
            set(options);
            if (make_room) make_room();
        } catch (...) {
            armijo_withdraw(get());
            throw;
        }
    }

    // Sets the options and the hooks for the length of one call, on a Problem or on Residuals.
    template <class Functions>
    class Run {
    public:
        Run(Solver &solver, const Functions &problem, const Vector &x, const Options &options) : calls(problem), solver_(solver) {
            solver.prepare(x, options, [&] { calls.make_room(x.size()); });
            if (solver.progress_) armijo_set_progress(solver.get(), report, this);
            if (solver.preconditioner_) armijo_set_preconditioner(solver.get(), precondition, this);
            hooked_progress_ = solver.progress_ != nullptr;
            hooked_preconditioner_ = solver.preconditioner_ != nullptr;
        }

        Run(const Run &) = delete;
        Run &operator=(const Run &) = delete;

        ~Run() {
            if (hooked_progress_) armijo_set_progress(solver_.get(), nullptr, nullptr);
            if (hooked_preconditioner_) armijo_set_preconditioner(solver_.get(), nullptr, nullptr);
        }

        Result end(armijo_status status) {
            calls.rethrow();
            if (solver_.constraints_) solver_.constraints_->rethrow();
            solver_.check(status);
            return solver_.result();
        }

        typename Functions::Calls calls;

    private:
        static int precondition(std::size_t n, const double *v, double *out, void *user) {
            Run &run = *static_cast<Run *>(user);
            return run.calls.map(n, v, out, run.solver_.preconditioner_);
        }

        static int report(const armijo_solver *, void *user) {
            Run &run = *static_cast<Run *>(user);
            return run.calls.guard([&] { return run.solver_.progress_ && run.solver_.progress_(run.solver_); });
        }

        Solver &solver_;
        bool hooked_progress_ = false, hooked_preconditioner_ = false;
    };

    armijo_status apply(const Option &option) {
        const char *name = option.name_.c_str();
        if (option.kind_ == Option::Kind::number) return armijo_set_number(get(), name, option.number_);
        if (option.kind_ == Option::Kind::text) return armijo_set_text(get(), name, option.text_.c_str());
        require_size(name, option.values_);
        // An empty slice has a vector too, and NULL would remove it.
        return armijo_set_vector(get(), name, option.values_.empty() ? &option.number_ : option.values_.data());
    }

    void check(armijo_status status) const {
        if (status < 0) throw Error(status, armijo_message(get()));
    }

    void require_size(const char *name, const Vector &values) const {
        const std::size_t n = armijo_size(get());
        if (values.size() == n) return;
        require_usable();
        Problem::Calls::require_size(name, values, n);
    }

    // A solver that was moved from, or is in a forked child, has no size and a better message.
    void require_usable() const {
        const armijo_status state = armijo_get_status(get());
        if (!handle_ || state == ARMIJO_FORKED) check(state);
    }

    void require_answer_size(const Vector &vector) const {
        const std::size_t length = static_cast<std::size_t>(count("answer_length"));
        if (vector.size() == length) return;
        const armijo_request kind = armijo_ask(get(), nullptr, nullptr);
        if (kind == ARMIJO_NEED_RESIDUALS || kind == ARMIJO_NEED_JACOBIAN)
            Residuals::require_shape(kind, vector, array("residuals").size(), armijo_size(get()));
        else if (kind == ARMIJO_NEED_CONSTRAINTS || kind == ARMIJO_NEED_CONSTRAINT_JACOBIAN)
            ConstraintCalls::require_shape(kind, vector, length);
        else if (kind == ARMIJO_NEED_QUANTITIES)
            Quantities::require_shape(vector, length);
        else if (kind != ARMIJO_DONE)
            require_size("the vector", vector);
    }

    Vector copy(const double *values, std::size_t rows = 1) const { return values ? Vector(values, values + rows * armijo_size(get())) : Vector(); }

    double number(const char *name) const { return armijo_result(get(), name); }

    long long count(const char *name) const {
        const double value = number(name);
        return std::isnan(value) ? 0 : static_cast<long long>(value);
    }

    std::vector<CheckedEntry> worst() const {
        std::vector<CheckedEntry> entries;
        CheckedEntry entry{};
        while (armijo_worst_entry(get(), entries.size(), &entry.index, &entry.given, &entry.measured)) entries.push_back(entry);
        return entries;
    }

    std::unique_ptr<armijo_solver, void (*)(armijo_solver *)> handle_;
    std::function<bool(const Solver &)> progress_;
    std::function<void(const Vector &, Vector &)> preconditioner_;
    std::shared_ptr<ConstraintCalls> constraints_;
};

// Owns an armijo_intervals: a search for profile-likelihood intervals.
class Intervals {
public:
    // It copies the constraints, and the options that armijo_intervals_new lists, such as the bounds and errordef. It may outlast
    // the solver. But they share the functions of nonlinear constraints, so with those only one of them may run at a time.
    explicit Intervals(const Solver &settings)
        : handle_(armijo_intervals_new(settings.get()), armijo_intervals_free), n_(armijo_size(settings.get())), constraints_(settings.constraints_) {}
    explicit Intervals(std::size_t n, const Options &options = {}) : Intervals(Solver::configured(n, options)) {}

    // For the rest of armijo.h, such as ask and tell.
    armijo_intervals *get() const { return handle_.get(); }

    // In later searches, these take the place of the parameters. {0, nullptr} returns to those.
    void set_quantities(const Quantities &quantities) {
        auto calls = std::make_unique<Quantities::Calls>(quantities);
        check(armijo_intervals_set_quantities(get(), quantities.m_, calls->values(), calls.get()));
        quantities_ = std::move(calls);
    }

    // Around the minimum x, for every parameter. An end that fails is not an error: check IntervalsResult::success.
    IntervalsResult find(const Problem &problem, const Vector &x, double level = 0.95) { return search(problem, x, level, 0, nullptr); }

    // The same, for the parameters with these indices.
    IntervalsResult find(const Problem &problem, const Vector &x, double level, const std::vector<std::size_t> &parameters) {
        return search(problem, x, level, parameters.size(), address(parameters));
    }

    // The same two for least squares. Unless errordef is set, the noise is estimated, and the ends follow Student's t.
    IntervalsResult find_least_squares(const Residuals &problem, const Vector &x, double level = 0.95) { return search(problem, x, level, 0, nullptr); }

    IntervalsResult find_least_squares(const Residuals &problem, const Vector &x, double level, const std::vector<std::size_t> &parameters) {
        return search(problem, x, level, parameters.size(), address(parameters));
    }

    // A copy of the state: during a search, after it, or after an exception.
    IntervalsResult result() const {
        const armijo_status status = armijo_intervals_get_status(get());
        const std::size_t length = static_cast<std::size_t>(count("values_length"));
        IntervalsResult found{status, status == ARMIJO_OK, armijo_intervals_message(get()), {},
                              copy(armijo_intervals_x, n_), copy(armijo_intervals_standard_errors, length),
                              number("f"), number("found_lower_minimum") == 1, number("level"), number("rise"), number("errordef"),
                              count("evaluations"), count("gradients"), copy(armijo_intervals_values, length), number("degrees_of_freedom")};
        for (std::size_t i = 0; i < length; i++)
            found.intervals.push_back({end(i, ARMIJO_SIDE_LOWER), end(i, ARMIJO_SIDE_UPPER), profile(i)});
        return found;
    }

private:
    // An empty list has no address, and NULL would choose all.
    const std::size_t *address(const std::vector<std::size_t> &parameters) const { return parameters.empty() ? &n_ : parameters.data(); }

    IntervalsResult search(const Problem &problem, const Vector &x, double level, std::size_t chosen, const std::size_t *parameters) {
        require_size(x);
        Problem::Calls calls(problem);
        calls.make_room(x.size());
        const armijo_status status =
            problem.fused_ ? armijo_intervals_find_fused(get(), x.data(), level, chosen, parameters, Problem::Calls::fused, &calls)
                           : armijo_intervals_find(get(), x.data(), level, chosen, parameters, calls.value(), calls.gradient(), &calls);
        return conclude(calls, status);
    }

    IntervalsResult search(const Residuals &problem, const Vector &x, double level, std::size_t chosen, const std::size_t *parameters) {
        require_size(x);
        Residuals::Calls calls(problem);
        return conclude(calls, armijo_intervals_find_least_squares(get(), problem.m_, x.data(), level, chosen, parameters, calls.residuals(), calls.jacobian(), &calls));
    }

    void require_size(const Vector &x) const {
        // Without a handle, the library reads nothing and has a better message.
        if (handle_) Problem::Calls::require_size("x", x, n_);
    }

    IntervalsResult conclude(Problem::Bridge &calls, armijo_status status) {
        calls.rethrow();
        if (constraints_) constraints_->rethrow();
        if (quantities_) quantities_->rethrow();
        check(status);
        return result();
    }

    void check(armijo_status status) const {
        if (status < 0) throw Error(status, armijo_intervals_message(get()));
    }

    End end(std::size_t parameter, int side) const {
        double value;
        const armijo_end kind = armijo_intervals_end(get(), parameter, side, &value);
        return {kind, value, armijo_intervals_cause(get(), parameter, side)};
    }

    std::vector<ProfilePoint> profile(std::size_t parameter) const {
        std::vector<ProfilePoint> points;
        ProfilePoint point{};
        while (armijo_intervals_profile(get(), parameter, points.size(), &point.value, &point.rise)) points.push_back(point);
        return points;
    }

    Vector copy(armijo_status (*write)(const armijo_intervals *, double *), std::size_t length) const {
        Vector values(length);
        return length > 0 && write(get(), values.data()) == ARMIJO_OK ? values : Vector();
    }

    double number(const char *name) const { return armijo_intervals_result(get(), name); }

    long long count(const char *name) const {
        const double value = number(name);
        return std::isnan(value) ? 0 : static_cast<long long>(value);
    }

    std::unique_ptr<armijo_intervals, void (*)(armijo_intervals *)> handle_;
    std::size_t n_;
    std::shared_ptr<Solver::ConstraintCalls> constraints_;
    std::unique_ptr<Quantities::Calls> quantities_;
};

// Owns an armijo_many: k problems of one size, which advance together. Matrices are k by n, by rows.
class Many {
public:
    // It copies the solver's n and options, as armijo_many_new does.
    Many(const Solver &settings, std::size_t k) : handle_(armijo_many_new(settings.get(), k), armijo_many_free), n_(armijo_size(settings.get())), k_(k) {}
    Many(std::size_t n, std::size_t k, const Options &options = {}) : Many(Solver::configured(n, options), k) {}

    // For the rest of armijo.h, such as start and tell.
    armijo_many *get() const { return handle_.get(); }

    // Gives each problem bounds of its own. An empty side is left to the option.
    void set_bounds(const Vector &lower, const Vector &upper) {
        check(armijo_many_set_bounds(get(), lower.empty() ? nullptr : matrix("lower", lower), upper.empty() ? nullptr : matrix("upper", upper)));
    }

    // The most problems that are alive at once; 0 chooses.
    void set_window(std::size_t window) { check(armijo_many_set_window(get(), window)); }

    // A problem that fails is not an error: check ManyResult::statuses.
    ManyResult minimize(const std::function<void(const Round &)> &evaluate, const Vector &x0, bool with_gradient = false) {
        Call call{evaluate, nullptr};
        return conclude(call, armijo_many_minimize(get(), matrix("x0", x0), evaluate ? Call::run : nullptr, with_gradient, &call));
    }

    // The same for m residuals in each row of f, and their m by n Jacobian in each row of g. Even with_jacobian, g may be null.
    ManyResult least_squares(std::size_t m, const std::function<void(const Round &)> &evaluate, const Vector &x0, bool with_jacobian = false) {
        const double *starts = matrix("x0", x0);
        Call call{evaluate, nullptr};
        return conclude(call, armijo_many_least_squares(get(), m, starts, evaluate ? Call::run : nullptr, with_jacobian, &call));
    }

    // Says whether the results of least_squares hold the residuals, which are as large as the data. At first they do not.
    void keep_residuals(bool keep = true) { check(armijo_many_keep_residuals(get(), keep)); }

    // Ends one problem with ARMIJO_BAD_ARGUMENT and this message, for a fault in its data. Call it from a round's function.
    void refuse(std::size_t problem, const std::string &why) { check(armijo_many_refuse(get(), problem, why.c_str())); }

    // A copy of the state: after a run, or after an exception.
    ManyResult result() const {
        const armijo_status status = armijo_many_get_status(get());
        std::size_t best;
        return {status, status == ARMIJO_OK, armijo_many_message(get()), armijo_many_best(get(), &best) ? std::optional(best) : std::nullopt,
                whole<armijo_status>("status"), copy("x", n_), copy("gradient", n_),
                copy("f"), copy("gradient_max"), copy("predicted_fall"), copy("noise_level"),
                whole<long long>("iterations"), whole<long long>("evaluations"), whole<long long>("gradients"),
                copy("covariance", n_ * n_), copy("standard_errors", n_), correlation(),
                copy("residuals", armijo_many_residual_count(get())), whole<long long>("trials"), whole<long long>("rank"), whole<long long>("degrees_of_freedom")};
    }

    // How one problem of the last run ended.
    std::string problem_message(std::size_t problem) const { return armijo_many_problem_message(get(), problem); }

private:
    // Holds an exception back until the library has stopped the run, which settles the unfinished rows.
    struct Call {
        const std::function<void(const Round &)> &evaluate;
        std::exception_ptr thrown;

        static int run(const Round *round, void *user) {
            Call &call = *static_cast<Call *>(user);
            try {
                call.evaluate(*round);
                return 0;
            } catch (...) {
                call.thrown = std::current_exception();
                if (!call.thrown) throw;  // not a C++ exception: the thread is being cancelled
                return 1;
            }
        }
    };

    ManyResult conclude(const Call &call, armijo_status status) const {
        if (call.thrown) std::rethrow_exception(call.thrown);
        check(status);
        return result();
    }

    void check(armijo_status status) const {
        if (status < 0) throw Error(status, armijo_many_message(get()));
    }

    const double *matrix(const char *name, const Vector &values) const {
        // It divides, since k * n may overflow. Without a handle, the library reads nothing and has a better message.
        if (!handle_ || (n_ ? values.size() % n_ == 0 && values.size() / n_ == k_ : values.empty())) return values.data();
        throw Error(ARMIJO_BAD_ARGUMENT, std::string(name) + " has " + std::to_string(values.size()) + " entries, but there are " +
                                             std::to_string(k_) + " problems of " + std::to_string(n_) + " variables");
    }

    Vector copy(const char *name, std::size_t width = 1) const {
        const double *values = armijo_many_result(get(), name);
        return values ? Vector(values, values + k_ * width) : Vector();
    }

    Vector correlation() const {
        const double *covariances = armijo_many_result(get(), "covariance");
        Vector values(covariances ? k_ * n_ * n_ : 0);
        if (covariances) check(armijo_correlate(k_, n_, covariances, values.data()));
        return values;
    }

    template <class Whole>
    std::vector<Whole> whole(const char *name) const {
        std::vector<Whole> numbers;
        for (const double value : copy(name)) numbers.push_back(static_cast<Whole>(static_cast<long long>(value)));
        return numbers;
    }

    std::unique_ptr<armijo_many, void (*)(armijo_many *)> handle_;
    std::size_t n_, k_;
};

// Reaching a limit is not an error: check Result::success.
inline Result minimize(const Problem &problem, Vector x0, const Options &options = {}) {
    Solver solver(x0.size());
    return solver.minimize(problem, std::move(x0), options);
}

inline Result least_squares(const Residuals &problem, Vector x0, const Options &options = {}) {
    Solver solver(x0.size());
    return solver.least_squares(problem, std::move(x0), options);
}

// Bounds and typical_x are the options that matter.
inline GradientCheck check_gradient(const Problem &problem, const Vector &x, std::size_t worst_entries = 0, const Options &options = {}) {
    return Solver(x.size()).check_gradient(problem, x, worst_entries, options);
}

// From the gradient if the problem has one. It stays inside the bounds.
inline Hessian hessian(const Problem &problem, const Vector &x, const Options &options = {}) {
    return Solver(x.size()).measure_hessian(problem, x, options);
}

// The errors of functions of the parameters, from a solver whose run has ended with a covariance. Limits are the options that matter.
inline Propagation propagate(const Solver &fit, const Quantities &quantities, const Options &options = {}) {
    Solver solver(armijo_size(fit.get()));
    solver.set(options);
    return solver.propagate(fit, quantities);
}

// Such a fit with robust errors. To propagate those, use Solver::sandwich.
inline Result sandwich(const Solver &fit, const Quantities &terms, const std::vector<std::size_t> &groups = {}, const Options &options = {}) {
    Solver solver(armijo_size(fit.get()));
    solver.set(options);
    return solver.sandwich(fit, terms, groups);
}

// The standard errors on each side of an interval: Student's t for an estimated noise, and otherwise normal.
inline double critical_value(double level, double degrees_of_freedom = std::numeric_limits<double>::infinity()) {
    return armijo_critical_value(level, degrees_of_freedom);
}

}  // namespace armijo

#endif
