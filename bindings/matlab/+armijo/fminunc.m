function [x, fval, exitflag, output, grad, hessian] = fminunc(fun, x0, options, varargin)
    % ARMIJO.FMINUNC  Minimize a smooth function of many variables.
    %
    %   x = armijo.fminunc(fun, x0)
    %   x = armijo.fminunc(fun, x0, options)
    %   x = armijo.fminunc(fun, x0, options, p1, p2, ...)
    %   x = armijo.fminunc(problem)
    %   [x, fval, exitflag, output, grad, hessian] = armijo.fminunc(...)
    %   options = armijo.fminunc('defaults')
    %
    % INPUTS
    %   fun      A handle, a name or an expression in x. f = fun(x) is a real
    %            scalar. With GradObj on, [f, g] = fun(x) gives the gradient too,
    %            and is asked for it only when it is needed. A cell {f, g} holds
    %            two functions. Without a gradient, finite differences are used.
    %            Outside its domain f may be NaN, Inf or complex, but not at x0.
    %   x0       A real array of any shape, which x keeps in every call. Single,
    %            integer and sparse values become full doubles, as do f and g.
    %   options  A struct, from optimset or not, or an optimoptions object.
    %   p1, ...  Passed on to fun and OutputFcn, after their own arguments.
    %   problem  A struct with objective and x0, and perhaps options, lb and ub.
    %
    % OUTPUTS
    %   x, fval, grad  The best point, f there, and the gradient as a column.
    %   exitflag   1  f has no further to fall, or the gradient meets TolFun.
    %              2  The step that is left is within TolX.
    %              3  What f can still fall is within FunctionTolerance.
    %              4  f reached ftarget.
    %              5  Noise, a kink, a wall or a plateau stopped progress.
    %                 output.success is false.
    %              0  MaxIter, MaxFunEvals or maxtime was reached.
    %             -1  An output function stopped the run.
    %             -2  The run cannot go on, as with a wrong gradient.
    %             -3  f seems unbounded, or reached ObjectiveLimit.
    %   output   message (why the run ended, and what to try), status (its name
    %            in every language), success, iterations, successful (the same),
    %            funcCount, gradCount, firstorderopt, stepsize, lssteplength,
    %            algorithm, seconds, solver_seconds, predicted_fall (how far f can
    %            still fall) and noise_level. Under option covariance, also
    %            covariance and correlation (n-by-n), and standard_errors (in the
    %            shape of x). x, covariance_axes and setup are for
    %            armijo.propagate, armijo.sandwich and armijo.intervals, which
    %            take output, even after save and load.
    %   hessian  Measured at x, within the bounds, only when it is asked for, and
    %            beyond funcCount and the limits: from gradients for n <= 5000, or
    %            else from values of f for n <= 1000. Entries that cannot be
    %            measured are NaN, and a warning says why.
    %
    % FMINUNC'S OPTIONS
    %   Letter case does not matter. Whatever is empty or left out has armijo's
    %   default, not fminunc's. With no tolerance set, the run ends when what
    %   f can still fall is too small to matter, in any units.
    %
    %   GradObj, SpecifyObjectiveGradient    fun gives the gradient.
    %   MaxIter, MaxIterations               The most iterations (maxiter).
    %   MaxFunEvals, MaxFunctionEvaluations  The most values of f (maxfun).
    %   TolFun, OptimalityTolerance          Stop when max(abs(g)) <= this (gtol).
    %                                        If that is out of reach, this share
    %                                        of the first gradient is enough.
    %   FunctionTolerance                    Stop when little fall is left (ftol).
    %   TolX, StepTolerance                  Stop when little step is left (xtol).
    %   ObjectiveLimit                       Stop, as unbounded, when f <= this.
    %   TypicalX                             The size of each variable (typical_x).
    %   lb, ub                               Bounds (lower, upper).
    %   FinDiffType, FiniteDifferenceType    'forward', which turns central near
    %                                        the end, or 'central'.
    %   FinDiffRelStep, FiniteDifferenceStepSize   The step (diff_rel_step).
    %   DerivativeCheck, CheckGradients      Check the gradient at x0 first.
    %   FunValCheck                          NaN, Inf or complex f is an error.
    %   UseParallel                          Evaluate the points of differences
    %                                        and of the Hessian with parfor. The
    %                                        results stay the same.
    %   Display    'off', 'notify' (the default: only without success, or where
    %              a standard error is NaN), 'final' (or 'on'), or 'iter'.
    %   OutputFcn  stop = outfun(x, values, state), or a cell of them. state is
    %              'init', 'iter' or 'done'. values has iteration, iter (the
    %              same), funccount, fval, gradient, firstorderopt, stepsize,
    %              lssteplength, searchdirection and directionalderivative.
    %
    %   Options that tune fminunc's own algorithms, such as Algorithm and
    %   HessUpdate, have no effect. PlotFcn, DiffMinChange and DiffMaxChange have
    %   none either, and give a warning. An unknown name is an error.
    %
    % ARMIJO'S OPTIONS
    %   They go in the same struct. armijo.options prints each one's range and default.
    %   An optimoptions object cannot hold them; a struct takes its names too.
    %
    %   lower, upper    Bounds: a scalar, or one for each entry of x. fun is never
    %                   called outside them.
    %   max_step        How far fun may be called from the last accepted point: a
    %                   scalar, or one for each entry of x.
    %   covariance      true: measure the Hessian at the minimum, for n <= 2000, and
    %                   give its inverse and the standard errors in output. They
    %                   are those of a fit if f is a negative log-likelihood. Where
    %                   they are NaN, output.message says why.
    %   errordef        The rise in f that is one standard error: 0.5, the default,
    %                   for a negative log-likelihood, and 1 for chi-squared.
    %   l1              Weights w >= 0, a scalar or one for each entry of x:
    %                   minimize f + sum(w .* abs(x)), with exact zeros. fun gives
    %                   the smooth f, and fval includes the term.
    %   metric          'auto', 'limited' or 'full', which keeps an n-by-n matrix
    %                   and saves evaluations on ill-conditioned problems.
    %   preconditioner  An approximate inverse Hessian M, symmetric and positive
    %                   definite: its diagonal, an n-by-n matrix, or a function
    %                   that returns M*v for a v in the shape of x0.
    %   checkpoint, checkpoint_interval, resume
    %                   A file to save the run to, the seconds between saves, and
    %                   whether to go on from that file if it exists.
    %   gtol, norm, grtol, ftol, xtol, ftarget        Goals.
    %   termination                                   What shows that one is met.
    %   ftarget_is_unbounded                          As ObjectiveLimit implies.
    %   maxiter, maxfun, maxtime                      Limits.
    %   method, preset, memory, pair_precision, scaling, tau   The direction.
    %   line_search, c1, c2, rho, sigma2, max_trials  The step.
    %   differences, diff_step, diff_rel_step, typical_x   Finite differences.
    %   threads, disp   The most threads; print every disp-th iteration.
    %   loss, f_scale, explore, max_nfev, residuals   Only for armijo.lsqnonlin.
    %   ctol            Only for armijo.fmincon.
    %
    % ERRORS
    %   armijo's own have identifiers such as armijo:bad_option. An error in your
    %   code arrives unchanged. After one, or Ctrl-C, armijo.last_interrupted
    %   returns the best point so far.
    %
    % EXAMPLE
    %   f = @(x) 100 * (x(2) - x(1)^2)^2 + (1 - x(1))^2;
    %   [x, fval] = armijo.fminunc(f, [-1.2; 1], struct('upper', 0.5))
    %
    % See also armijo.fmincon, armijo.lsqnonlin, armijo.intervals, armijo.propagate,
    % armijo.sandwich, armijo.minimize_many, armijo.options, armijo.check_gradient,
    % armijo.last_interrupted.

    if nargin == 1 && strcmp(fun, 'defaults')
        x = armijo.internal.default_options();
        return
    elseif nargin < 2
        if nargin == 0
            fun = [];
        end
        [fun, x0, options] = armijo.internal.read_problem(fun);
    elseif nargin == 2
        options = [];
    end
    x0 = armijo.internal.to_point(x0, 'x0');
    settings = armijo.internal.read_options(options, numel(x0), varargin);
    objective = armijo.internal.to_objective(fun, settings, varargin);
    if nargout > 5
        [x, grad, state, hessian] = armijo.internal.minimize(objective, x0, settings);
    else
        [x, grad, state] = armijo.internal.minimize(objective, x0, settings);
    end
    fval = state.f;
    grad = grad(:);
    exitflag = armijo.internal.exit_flag(state.status, state.success);
    output = state.output;
end
