function [x, cost, exitflag, output, residual] = least_squares_many(fun, x0, options, varargin)
    % ARMIJO.LEAST_SQUARES_MANY  Minimize many sums of squares of one size together.
    %
    %   x = armijo.least_squares_many(fun, x0)
    %   x = armijo.least_squares_many(fun, x0, options, p1, p2, ...)
    %   [x, cost, exitflag, output, residual] = armijo.least_squares_many(...)
    %
    %   This is armijo.minimize_many for residuals. x0 and x are k-by-n, and each row
    %   gets what armijo.lsqnonlin would give it. cost and exitflag are k-by-1, and
    %   mean what output.cost and exitflag do there: cost is resnorm / 2 unless option
    %   loss is set. residual is k-by-m, and takes memory only if you ask for it.
    %   A failure in one fit touches no other and raises nothing, so check output.success.
    %   A fit that cannot start, as when its bounds cross, has exitflag -4.
    %
    %   F = fun(x, p1, ...) gets some rows of x, and returns a row of m residuals for
    %   each. Each of p1, ... has k rows, and arrives cut to the rows of x. With
    %   Jacobian on, fun returns J second, where J(r, i, j) is the derivative of
    %   F(r, i) by x(r, j); or pass {fun, jacobian}. A complex value counts as NaN.
    %   One call before the run finds m, unless option residuals gives it.
    %
    % OPTIONS
    %   Those of armijo.lsqnonlin, which apply to each fit. lower, upper, window,
    %   maxtime and Display are as in armijo.minimize_many. What that refuses is
    %   refused here, and so is JacobianMultiplyFcn. Also:
    %
    %   missing   k-by-m logical. A fit leaves out the residuals that are true here,
    %             whatever fun returns for them. They are NaN in residual.
    %
    % FIELDS OF OUTPUT
    %   Those of armijo.minimize_many, with standard_errors, covariance and correlation
    %   unless the metric is limited; and rank, degrees_of_freedom and trials.
    %
    % ERRORS
    %   An error in your code arrives unchanged. After one, or Ctrl-C, the finished
    %   rows are in [x, cost, output] = armijo.last_interrupted().
    %
    % EXAMPLE
    %   t = 0:3;
    %   misfit = @(x, y) x(:, 1) .* exp(-x(:, 2) .* t) - y;
    %   x = armijo.least_squares_many(misfit, ones(2, 2), [], [8 4 2 1; 27 9 3 1])
    %
    % See also armijo.curve_fit_many, armijo.lsqnonlin, armijo.minimize_many.

    if nargin < 2
        error('armijo:bad_argument', 'call armijo.least_squares_many(fun, x0)');
    elseif nargin == 2
        options = [];
    end
    x0 = armijo.internal.to_starts(x0);
    [k, n] = size(x0);
    options = armijo.internal.options_to_struct(options, true);
    [missing, options] = armijo.internal.take_option(options, 'missing', []);
    settings = armijo.internal.read_many_options(options, k, n, true, {'missing'});
    objective = armijo.internal.to_many_objective(fun, settings, varargin, k);
    [x0, sample] = armijo.internal.starts_within_bounds(x0, settings);
    objective.m = count_residuals(objective, x0, sample(1), settings);
    if ~isempty(missing)
        if ~islogical(missing) || ~isequal(size(missing), [k, objective.m])
            error('armijo:bad_option', 'option missing is %s; it must be a %dx%d logical', ...
                  armijo.internal.describe(missing), k, objective.m);
        end
        objective.finish = @(F, J, problems) deal(F, J, full(missing(problems, :)));
    end
    [results, exitflag, output] = armijo.internal.run_many('least_squares_many', x0, objective, ...
                                                           settings, nargout);
    [x, cost, residual] = deal(results.x, results.f, results.residuals);
end

function m = count_residuals(objective, x0, row, settings)
    if isfield(settings.scalars, 'residuals')
        m = settings.scalars.residuals;
        if ~(isnumeric(m) && m >= 1)
            error('armijo:bad_option', 'option residuals must be a number, and at least 1');
        end
        return
    end
    extra = objective.cut(row);
    if objective.has_gradient
        F = armijo.internal.first_both(@(x) objective.both(x, extra{:}), x0(row, :), true);
    else
        F = objective.value(x0(row, :), extra{:});
    end
    if ~(isnumeric(F) || islogical(F)) || ~isrow(F) || isempty(F)
        error('armijo:bad_value', ['fun returned %s for one row of x; it must return a row of ' ...
                                   'residuals for each'], armijo.internal.describe(F));
    end
    m = numel(F);
end
