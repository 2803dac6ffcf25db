function [x, resnorm, residual, exitflag, output, lambda, jacobian] = lsqnonlin(varargin)
    % ARMIJO.LSQNONLIN  Minimize a sum of squares, from its residuals.
    %
    %   x = armijo.lsqnonlin(fun, x0)
    %   x = armijo.lsqnonlin(fun, x0, lb, ub)
    %   x = armijo.lsqnonlin(fun, x0, lb, ub, options)
    %   x = armijo.lsqnonlin(fun, x0, lb, ub, options, p1, p2, ...)
    %   x = armijo.lsqnonlin(fun, x0, lb, ub, A, b, Aeq, beq, nonlcon, options)
    %   x = armijo.lsqnonlin(problem)
    %   [x, resnorm, residual, exitflag, output, lambda, jacobian] = armijo.lsqnonlin(...)
    %   options = armijo.lsqnonlin('defaults')
    %
    % INPUTS
    %   fun      A handle, a name or an expression in x. F = fun(x) is an array of m
    %            residuals, not squared. With Jacobian on, every call is
    %            [F, J] = fun(x), where J is m-by-n, full or sparse. A cell {F, J}
    %            holds two functions, and J is then called only when it is needed.
    %            Outside its domain F may be NaN, Inf or complex.
    %   x0       A real array of any shape, which x keeps in every call. All ones
    %            mean that you have no starting values: if the first fit does not
    %            convince, all units are searched. Any other x0 needs a finite F.
    %   lb, ub   Bounds, or []. fun is never called outside them. One that is
    %            shorter than x0 bounds only the first entries, with a warning.
    %   A, b, Aeq, beq, nonlcon   General constraints, as in armijo.fmincon, or [].
    %            With any, x0 is only a start, even if it is all ones.
    %   options  A struct, from optimset or not, or an optimoptions object.
    %   p1, ...  Passed on to all your functions, after their own arguments.
    %   problem  A struct with objective and x0, and perhaps lb, ub, Aineq, bineq,
    %            Aeq, beq, nonlcon, options and solver.
    %
    % OUTPUTS
    %   x, resnorm, residual  The best point, sum(F(:).^2), and F in its own shape.
    %   exitflag   1  The fit has converged, or met OptimalityTolerance or ftarget.
    %              2  The step that is left is within TolX.
    %              3  What resnorm can still fall is within TolFun.
    %              0  MaxIter, MaxFunEvals, max_nfev or maxtime was reached.
    %             -1  An output function stopped the run.
    %             -2  No feasible point was found. If lb is above ub, x is x0, and
    %                 resnorm and residual are empty.
    %             -3  Noise, a kink or a plateau stopped progress, or no fit was found.
    %             -4  The run cannot go on, as with a wrong Jacobian.
    %   output   message, status, success, iterations, funcCount, gradCount,
    %            firstorderopt, stepsize, algorithm, seconds, solver_seconds,
    %            predicted_fall and noise_level, as from armijo.fminunc. They refer
    %            to cost, which is resnorm / 2 unless option loss is set. Also:
    %            covariance, correlation (n-by-n) and standard_errors (in the shape
    %            of x), which are NaN where message says why, and empty under the
    %            limited metric; x, covariance_axes and setup, as from armijo.fminunc;
    %            rank and degrees_of_freedom; trials, the calls that were no finite
    %            differences; and constrviolation, constrCount, cgiterations and
    %            bestfeasible, as from armijo.fmincon.
    %   lambda   The multipliers for cost, in the fields of armijo.fmincon's.
    %   jacobian m-by-n, at x. It is sparse if yours is. If the run holds none
    %            there, fun is called for it, beyond funcCount and the limits.
    %
    % LSQNONLIN'S OPTIONS
    %   Letter case does not matter. Whatever is empty or left out has armijo's
    %   default. With no tolerance set, the fit ends when what is left to gain is
    %   lost in the noise of the residuals. Any tolerance replaces that rule.
    %
    %   Jacobian, SpecifyObjectiveGradient   fun gives the Jacobian.
    %   JacobMult, JacobianMultiplyFcn       fun gives any Jinfo in place of J, and
    %                                        multiply(Jinfo, v, -1) gives J' * v.
    %   TolFun, FunctionTolerance            Stop when resnorm can fall by at most
    %                                        this share of itself (ftol).
    %   OptimalityTolerance                  Stop when max(abs(J' * F)) <= this (gtol).
    %   TolX, StepTolerance                  Stop when each variable has at most
    %                                        this share of itself to go (xtol).
    %   OutputFcn  stop = outfun(x, values, state), or a cell of them. values has
    %              iteration, funccount, resnorm, residual, gradient (of cost),
    %              firstorderopt, constrviolation, stepsize and searchdirection.
    %
    %   These work as in armijo.fminunc: MaxIter, MaxIterations, MaxFunEvals,
    %   MaxFunctionEvaluations, TypicalX, FinDiffType, FiniteDifferenceType,
    %   FinDiffRelStep, FiniteDifferenceStepSize, DerivativeCheck, CheckGradients,
    %   FunValCheck, UseParallel and Display. With general constraints, these work as in
    %   armijo.fmincon: GradConstr, SpecifyConstraintGradient, TolCon, ConstraintTolerance,
    %   ctol, memory and ftarget_is_unbounded.
    %
    %   The others, such as InitDamping, JacobPattern and PlotFcn, have no effect,
    %   and give a warning unless they have their default. An unknown name is an error.
    %
    % ARMIJO'S OPTIONS
    %   They go in the same struct. armijo.options prints each one's range and default.
    %
    %   loss, f_scale   A robust loss ('soft_l1', 'huber', 'cauchy' or 'arctan'), and
    %                   the residual from which it sees an outlier.
    %   errordef        0.5 says that the residuals are divided by their standard
    %                   deviations. By default their noise is estimated from resnorm.
    %   explore         'auto', 'wide' or 'never': whether to try other starts.
    %   metric          'full' factors the Jacobian, and 'limited' uses only J' * F.
    %                   'auto' is full for n <= 1000, but for a sparse J only if
    %                   n <= 500 and m * n <= 5e6.
    %   covariance      true: have it, or else an error.
    %   max_nfev        The most trials.
    %   residuals       m, which is then checked.
    %
    %   These work as in armijo.fminunc, with cost as f: lower, upper, max_step, c1,
    %   gtol, ftol, xtol, ftarget, maxiter, maxfun, maxtime, differences, diff_step,
    %   diff_rel_step, typical_x, checkpoint, checkpoint_interval, resume, threads and
    %   disp. So do errors, Ctrl-C and armijo.last_interrupted.
    %
    % EXAMPLE
    %   F = @(x) [10 * (x(2) - x(1)^2); 1 - x(1)];
    %   [x, resnorm] = armijo.lsqnonlin(F, [-1.2; 1], [], [0.5; Inf])
    %
    % See also armijo.lsqcurvefit, armijo.fminunc, armijo.fmincon, armijo.intervals,
    % armijo.propagate, armijo.sandwich, armijo.least_squares_many, armijo.options,
    % armijo.last_interrupted.

    results = cell(1, 7);
    [results{1:max(1, nargout)}] = armijo.internal.least_squares('lsqnonlin', {}, varargin);
    [x, resnorm, residual, exitflag, output, lambda, jacobian] = results{:};
end
