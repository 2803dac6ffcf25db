"""The clients' tests that need more than replace_scipy(). In a name, * stands for anything."""

# These ask for the minimum of least norm among many. They must pass under scaling="none".
LEAST_NORM = (
    "test_logistic::test_logistic_glmnet[lbfgs]",
    "test_logistic::test_logistic_regression_solvers_multiclass*",
    "test_logistic::test_multinomial_identifiability_on_iris[*-lbfgs]",
    "test_glm::test_glm_regression_unpenalized*-wide-*-False-lbfgs]",
)

# These may fail. The only reasons allowed are that a test pins SciPy's own digits, path or wording,
# or a fault of the client's that has been shown.
EXCUSED = {
    "test_logistic::test_logistic_regression_callback_support[0]": (
        "path: it counts on the one iteration that L-BFGS-B takes under maxiter=0"
    ),
    "test_mlp::test_lbfgs_classification_maxfun[X1-y1]": (
        "path: it expects 10 evaluations to be too few, and we converge within them"
    ),
    **{
        f"test_discrete::TestNegativeBinomialGeometricBFGS::test_{name}": (
            "the client: its null model has two parameters, and returns a gradient of one entry"
        )
        for name in ("llnull", "llr", "llr_pvalue", "summary_latex")
    },
    "test_huber::test_huber_sample_weights[*]": (
        "path: it asks two fits to agree to 6 decimals after at most 100 iterations; neither "
        "solver is at the minimum of 0.791 by then (SciPy at 0.805, we at 0.803)"
    ),
    "test_lme::test_summary_col": "digits: it compares five of them, and passes under gtol=1e-9",
    "test_sarimax::TestSARIMAXStatsmodels::test_bse": (
        "digits: it asks for 1e-5 in standard errors, from a fit that stops at factr=1e7"
    ),
    "test_lme::TestMixedLM::test_dietox_slopes": (
        "digits: it asks for 1e-5 in a coefficient from a fit that stops at gtol; we miss by 1.6e-5"
    ),
    "test_lme::TestMixedLM::test_dietox": (
        "digits: it asks for 1e-5 in an error, from a fit that stops at gtol; we miss by 1.9e-5"
    ),
    "test_lme::test_r[False-*-lme01.csv]": (
        "the client: its gradient has the wrong sign where a scale is negative; we step from 0.053 "
        "to -0.05, where f is lower, and end 0.003 above the minimum"
    ),
    "test_lme::test_singular": (
        "path: it expects a trial at a variance of 0; we go straight to the minimum beside it"
    ),
    "test_holtwinters::test_damping_trend_zero": (
        "digits: it asks for 1e-10 in a fit without a gradient; we miss by 2.5e-10"
    ),
    "test_sarimax::TestFriedmanStateRegression::test_mle": (
        "the client: where the AR term nears -1 its likelihood is exactly 0, which is 337 better "
        "than at the true optimum; we follow f there, and report no convergence"
    ),
    "test_gpc::test_warning_bounds": (
        "path: it expects a length scale to stay at its lower bound, though f is lower at the upper"
    ),
}
