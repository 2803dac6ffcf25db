// Times many small fits from C, on one thread, beside cminpack and Ceres's TinySolver. It prints a line of JSON for each solver and model.
//
//     many_fits FITS ROUNDS [MODEL [SOLVER]]
#include <armijo.h>
#include <ceres/tiny_solver.h>
#include <cminpack.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "clock.h"

namespace {

// A model gives its value at t in [0, 1], with its slopes. A solver that reads none does not pay for them, since all is inlined.
struct Peak {
    static constexpr const char *name = "peak";
    static constexpr int m = 32, n = 4;
    static constexpr std::array<double, n> least{1, 0.3, 0.05, 0}, most{5, 0.7, 0.15, 0.5};
    static double at(double t, const double *x, double *slopes) {
        double z = (t - x[1]) / x[2], bell = std::exp(-z * z / 2);
        slopes[0] = bell, slopes[1] = x[0] * bell * z / x[2], slopes[2] = slopes[1] * z, slopes[3] = 1;
        return x[0] * bell + x[3];
    }
};

struct Decay {
    static constexpr const char *name = "decay";
    static constexpr int m = 50, n = 3;
    static constexpr std::array<double, n> least{2, 2, 0.2}, most{10, 8, 1};
    static double at(double t, const double *x, double *slopes) {
        double e = std::exp(-x[1] * t);
        slopes[0] = e, slopes[1] = -x[0] * t * e, slopes[2] = 1;
        return x[0] * e + x[2];
    }
};

struct Saturation {
    static constexpr const char *name = "saturation";
    static constexpr int m = 12, n = 2;
    static constexpr std::array<double, n> least{3, 0.05}, most{10, 0.3};
    static double at(double t, const double *x, double *slopes) {
        slopes[0] = t / (x[1] + t), slopes[1] = -x[0] * slopes[0] / (x[1] + t);
        return x[0] * slopes[0];
    }
};

struct Doublet {
    static constexpr const char *name = "doublet";
    static constexpr int m = 200, n = 7;
    static constexpr std::array<double, n> least{2, 0.25, 0.04, 2, 0.65, 0.04, 0.2}, most{5, 0.35, 0.1, 5, 0.75, 0.1, 1};
    static double at(double t, const double *x, double *slopes) {
        double sum = x[6];
        for (int j = 0; j < 6; j += 3) {
            double z = (t - x[j + 1]) / x[j + 2], line = 1 / (1 + z * z);
            slopes[j] = line, slopes[j + 1] = 2 * x[j] * line * line * z / x[j + 2], slopes[j + 2] = slopes[j + 1] * z;
            sum += x[j] * line;
        }
        slopes[6] = 1;
        return sum;
    }
};

template <class Model> struct Fits {
    static constexpr int m = Model::m, n = Model::n;
    size_t count;
    std::vector<double> starts, data;
    long calls = 0;

    // Each start is off by a tenth, give or take, as one that was read off the data is.
    explicit Fits(size_t count) : count(count) {
        std::mt19937_64 random(1);
        std::uniform_real_distribution<double> uniform;
        std::normal_distribution<double> noise(0, 0.1);
        for (size_t k = 0; k < count; k++) {
            double truth[n], slopes[n];
            for (int j = 0; j < n; j++) {
                truth[j] = Model::least[j] + (Model::most[j] - Model::least[j]) * uniform(random);
                starts.push_back(truth[j] * (0.85 + 0.3 * uniform(random)));
            }
            for (int i = 0; i < m; i++) data.push_back(Model::at(time(i), truth, slopes) + noise(random));
        }
    }

    static double time(int i) { return i * (1.0 / (m - 1)); }

    // Entries of the Jacobian are so far apart from row to row, and from column to column. With 0 there is none.
    template <int Down, int Across> void evaluate(size_t fit, const double *at, double *r, double *jacobian) {
        double x[n], slopes[n];
        std::copy_n(at, n, x);
        calls++;
        for (int i = 0; i < m; i++) {
            r[i] = Model::at(time(i), x, slopes) - data[fit * m + i];
            for (int j = 0; Down > 0 && j < n; j++) jacobian[i * Down + j * Across] = slopes[j];
        }
    }

    double cost(size_t fit, const double *x) {
        double r[m], sum = 0;
        evaluate<0, 0>(fit, x, r, nullptr);
        for (double v : r) sum += v * v;
        return sum / 2;
    }
};

template <class Model> void by_armijo(Fits<Model> &fits, std::vector<double> &x, bool with_jacobian) {
    constexpr int m = Model::m, n = Model::n;
    auto evaluate = [](const armijo_round *round, void *user) {
        auto &fits = *static_cast<Fits<Model> *>(user);
        for (size_t r = 0; r < round->count; r++) {
            if (round->g) {
                fits.template evaluate<n, 1>(round->problems[r], round->x + r * n, round->f + r * m, round->g + r * m * n);
            } else {
                fits.template evaluate<0, 0>(round->problems[r], round->x + r * n, round->f + r * m, nullptr);
            }
        }
        return 0;
    };
    armijo_solver *settings = armijo_new(n);
    armijo_set_number(settings, "threads", 1);
    armijo_many *many = armijo_many_new(settings, fits.count);
    if (armijo_many_least_squares(many, m, x.data(), evaluate, with_jacobian, &fits) < 0) {
        std::fprintf(stderr, "%s\n", armijo_many_message(many));
        std::exit(1);
    }
    std::copy_n(armijo_many_result(many, "x"), x.size(), x.data());
    armijo_many_free(many);
    armijo_free(settings);
}

// The tolerance that MINPACK's manual advises, and SciPy's default.
const double minpack_tolerance = 1.49012e-8;

template <class Model> struct OneFit {
    static constexpr int m = Model::m, n = Model::n;
    Fits<Model> &fits;
    size_t fit = 0;
    // MINPACK asks for a Jacobian only at its last point, so one that came with the residuals can be kept for it.
    double kept[m * n]{}, spare[m]{};

    static int values(void *user, int, int, const double *x, double *r, int) {
        auto &one = *static_cast<OneFit *>(user);
        one.fits.template evaluate<0, 0>(one.fit, x, r, nullptr);
        return 0;
    }
    static int apart(void *user, int, int, const double *x, double *r, double *jacobian, int, int flag) {
        auto &one = *static_cast<OneFit *>(user);
        if (flag == 1) return values(user, m, n, x, r, flag);
        one.fits.template evaluate<1, m>(one.fit, x, one.spare, jacobian);
        return 0;
    }
    static int together(void *user, int, int, const double *x, double *r, double *jacobian, int, int flag) {
        auto &one = *static_cast<OneFit *>(user);
        if (flag == 1) one.fits.template evaluate<1, m>(one.fit, x, r, one.kept);
        if (flag == 2) std::copy_n(one.kept, m * n, jacobian);
        return 0;
    }

    // What TinySolver asks of a function. Its sizes are fixed when it is compiled, which is its fastest form.
    using Scalar = double;
    enum { NUM_RESIDUALS = m, NUM_PARAMETERS = n };
    bool operator()(const double *x, double *r, double *jacobian) const {
        if (jacobian) {
            fits.template evaluate<1, m>(fit, x, r, jacobian);
        } else {
            fits.template evaluate<0, 0>(fit, x, r, nullptr);
        }
        return true;
    }
};

template <class Model> void by_minpack(Fits<Model> &fits, std::vector<double> &x, cminpack_funcder_mn with_jacobian) {
    constexpr int m = Model::m, n = Model::n, room = m * n + 5 * n + m;
    double r[m], jacobian[m * n], work[room];
    int pivots[n];
    for (OneFit<Model> one{fits}; one.fit < fits.count; one.fit++) {
        if (with_jacobian) {
            lmder1(with_jacobian, &one, m, n, &x[one.fit * n], r, jacobian, m, minpack_tolerance, pivots, work, room);
        } else {
            lmdif1(one.values, &one, m, n, &x[one.fit * n], r, minpack_tolerance, pivots, work, room);
        }
    }
}

template <class Model> void by_ceres(Fits<Model> &fits, std::vector<double> &x) {
    ceres::TinySolver<OneFit<Model>> solver;
    solver.options.function_tolerance = 1e-9;  // it is absolute, and this is about MINPACK's on these data
    for (OneFit<Model> one{fits}; one.fit < fits.count; one.fit++) {
        Eigen::Map<Eigen::Matrix<double, Model::n, 1>> kept(&x[one.fit * Model::n]);
        Eigen::Matrix<double, Model::n, 1> point = kept;
        solver.Solve(one, &point);
        kept = point;
    }
}

struct Run {
    std::string solver;
    std::function<void(std::vector<double> &)> solve;
    std::vector<double> seconds{}, costs{};
    long calls = 0;
};

template <class Model> void compare(size_t count, int rounds, const std::string &model, const std::string &solver) {
    if (!model.empty() && model != Model::name) return;
    Fits<Model> fits(count);
    std::vector<Run> runs{
        {"armijo", [&](auto &x) { by_armijo(fits, x, true); }},
        {"lmder", [&](auto &x) { by_minpack(fits, x, OneFit<Model>::apart); }},
        {"lmder-fused", [&](auto &x) { by_minpack(fits, x, OneFit<Model>::together); }},
        {"tiny-solver", [&](auto &x) { by_ceres(fits, x); }},
        {"armijo-differences", [&](auto &x) { by_armijo(fits, x, false); }},
        {"lmdif", [&](auto &x) { by_minpack(fits, x, nullptr); }},
    };
    runs.erase(std::remove_if(runs.begin(), runs.end(), [&](const Run &run) { return !solver.empty() && run.solver != solver; }), runs.end());
    std::vector<double> lowest(count, INFINITY);
    for (int round = 0; round < rounds; round++) {
        for (Run &run : runs) {
            std::vector<double> x = fits.starts;
            fits.calls = 0;
            double began = now();
            run.solve(x);
            run.seconds.push_back(now() - began);
            run.calls = fits.calls;
            for (size_t fit = 0; round == 0 && fit < count; fit++) {
                run.costs.push_back(fits.cost(fit, &x[fit * Model::n]));
                lowest[fit] = std::min(lowest[fit], run.costs[fit]);
            }
        }
    }
    for (Run &run : runs) {
        const double another_minimum = 1e-6;
        int higher = 0;
        for (size_t fit = 0; fit < count; fit++) higher += !(run.costs[fit] <= (1 + another_minimum) * lowest[fit]);
        std::sort(run.seconds.begin(), run.seconds.end());
        std::printf("{\"model\": \"%s\", \"m\": %d, \"n\": %d, \"solver\": \"%s\", \"microseconds\": %.3f, \"calls\": %.2f, \"higher\": %d}\n", Model::name,
                    Model::m, Model::n, run.solver.c_str(), 1e6 * run.seconds[rounds / 2] / double(count), double(run.calls) / double(count), higher);
    }
}

}  // namespace

int main(int count, char **arguments) {
    if (count < 3 || std::atoi(arguments[1]) < 1 || std::atoi(arguments[2]) < 1) {
        std::fputs("usage: many_fits FITS ROUNDS [MODEL [SOLVER]]\n", stderr);
        return 2;
    }
    for (auto each : {compare<Peak>, compare<Decay>, compare<Saturation>, compare<Doublet>}) {
        each(size_t(std::atoi(arguments[1])), std::atoi(arguments[2]), count > 3 ? arguments[3] : "", count > 4 ? arguments[4] : "");
    }
}
