function [x, fval, exitflag, output, grad] = minimize_many(fun, x0, options, varargin)
    % ARMIJO.MINIMIZE_MANY  Minimize many problems of one size together.
    %
    %   x = armijo.minimize_many(fun, x0)
    %   x = armijo.minimize_many(fun, x0, options, p1, p2, ...)
    %   [x, fval, exitflag, output, grad] = armijo.minimize_many(...)
    %
    %   x0 is k-by-n, with a row for each problem. So are x and grad. fval and
    %   exitflag are k-by-1, and mean what they do in armijo.fminunc. A failure in
    %   one problem touches no other and raises nothing, so check output.success.
    %
    %   f = fun(x, p1, ...) gets m rows of x, and returns m values. One problem may
    %   have several rows. Each of p1, ... has k rows, and arrives cut to the rows
    %   of x, so (1:k)' tells whose they are. With GradObj on, fun returns m-by-n
    %   gradients second; or pass {fun, gradient}. A complex value counts as NaN.
    %
    % OPTIONS
    %   Those of armijo.fminunc, which apply to each problem, but for these:
    %
    %   lower, upper   One number, n numbers, or k-by-n. Also lb and ub.
    %   window         The most problems that are alive at once. 0 chooses.
    %   maxtime        Limits the whole call.
    %   Display        'iter' shows a progress line. 'final' prints overall_message,
    %                  as the default does unless all succeed.
    %   TolFun         Is only absolute. grtol is the relative tolerance.
    %
    %   OutputFcn, UseParallel, DerivativeCheck, FunValCheck, checkpoints and a
    %   preconditioner other than a diagonal are refused.
    %
    % FIELDS OF OUTPUT
    %   success, status (a cell), iterations, funcCount, gradCount, firstorderopt,
    %   predicted_fall, noise_level   Each is k-by-1.
    %   standard_errors   k-by-n, under option covariance.
    %   covariance, correlation   k-by-n-by-n, likewise.
    %   message           A function: output.message(i) says how problem i ended.
    %   overall_message   Says how many succeeded.
    %   best              The index of the success with the lowest fval, or [].
    %
    % ERRORS
    %   An error in your code arrives unchanged. After one, or Ctrl-C, the finished
    %   rows are in [x, fval, output] = armijo.last_interrupted().
    %
    % EXAMPLE
    %   means = armijo.minimize_many(@(m, y) m - y .* log(m), ones(3, 1), [], [3; 5; 8])
    %
    % See also armijo.fminunc, armijo.least_squares_many, armijo.curve_fit_many,
    % armijo.last_interrupted.

    if nargin < 2
        error('armijo:bad_argument', 'call armijo.minimize_many(fun, x0)');
    elseif nargin == 2
        options = [];
    end
    x0 = armijo.internal.to_starts(x0);
    [k, n] = size(x0);
    settings = armijo.internal.read_many_options(options, k, n, false, {});
    objective = armijo.internal.to_many_objective(fun, settings, varargin, k);
    [results, exitflag, output] = armijo.internal.run_many('minimize_many', x0, objective, ...
                                                           settings, nargout);
    x = results.x;
    fval = results.f;
    grad = results.gradient;
end
