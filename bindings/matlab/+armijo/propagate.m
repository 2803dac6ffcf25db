function derived = propagate(g, fit, level)
    % ARMIJO.PROPAGATE  Find the errors of a function of a fit's parameters.
    %
    %   derived = armijo.propagate(g, fit)
    %   derived = armijo.propagate(g, fit, level)
    %
    %   The errors hold to first order. Where g is far from linear, the message says
    %   so, and option of in armijo.intervals says more.
    %
    % INPUTS
    %   g      A handle, a name or an expression in x. g(x) is a real array of any
    %          shape, such as a curve on a grid. x has the shape of x0, and stays
    %          within the bounds. A parameter on a bound counts as fixed.
    %   fit    The struct output of armijo.lsqnonlin, armijo.lsqcurvefit or
    %          armijo.sandwich, or under option covariance that of armijo.fminunc or
    %          armijo.fmincon.
    %   level  That of lower and upper, between 0 and 1. The default is 0.95.
    %
    % FIELDS OF DERIVED
    %   value, standard_errors   In the shape of g(x).
    %   lower, upper   In that shape: an interval for each value, or a band around a
    %                  curve. They follow Student's t where the fit has estimated
    %                  its noise, and otherwise the normal distribution.
    %   covariance, correlation   Those of value(:). Empty beyond 2000 values.
    %   success        true if no error is NaN.
    %   message, level and degrees_of_freedom, which are Inf for a known noise.
    %
    % ERRORS
    %   An error is NaN where the data do not determine the value, or where g is not
    %   finite or not real. The warning armijo:errors_incomplete then says why. An
    %   error in your code arrives unchanged.
    %
    % EXAMPLE
    %   t = 0:100:900;
    %   y = [503 371 272 205 148 113 81 62 44 35];
    %   decay = @(p, t) p(1) * exp(-t / p(2));
    %   [~, ~, ~, ~, fit] = armijo.lsqcurvefit(decay, [1 1], t, y);
    %   half_life = armijo.propagate(@(p) log(2) * p(2), fit)
    %   band = armijo.propagate(@(p) decay(p, 0:10:900), fit);
    %
    % See also armijo.intervals, armijo.sandwich.

    if nargin < 2
        error('armijo:bad_argument', 'call armijo.propagate(g, fit)');
    elseif nargin == 2 || isempty(level)
        level = 0.95;
    end
    armijo.internal.check_covariance(fit);
    level = armijo.internal.to_doubles(level, 1, 'level', 'armijo:bad_argument');
    if ~(level > 0 && level < 1)
        error('armijo:bad_argument', 'level is %g; it must lie between 0 and 1, such as 0.95', ...
              level);
    end
    quantities = armijo.internal.to_quantities(g, fit.x, 'g', 'armijo:bad_argument');

    solver = armijo_gateway('new', numel(fit.x));
    guard = onCleanup(@() armijo_gateway('free', solver));
    state = armijo.internal.derive(solver, 'propagate', quantities, fit);
    value = reshape(armijo_gateway('array', solver, 'values'), quantities.shape);
    errors = reshape(armijo_gateway('array', solver, 'value_errors'), quantities.shape);
    covariance = armijo_gateway('array', solver, 'value_covariance');
    if ~isempty(covariance)
        covariance = reshape(covariance, numel(value), []);
    end
    freedom = Inf;
    if isfield(fit.setup.scalars, 'residuals') && ~isfield(fit.setup.scalars, 'errordef')
        freedom = fit.degrees_of_freedom;
    end
    margin = armijo_gateway('critical_value', level, freedom) * errors;
    derived = struct('value', value, 'standard_errors', errors, ...
                     'lower', value - margin, 'upper', value + margin, 'covariance', covariance, ...
                     'correlation', armijo_gateway('correlate', covariance), ...
                     'success', state.success, 'message', state.message, 'level', level, ...
                     'degrees_of_freedom', freedom);
    if ~state.success
        warning('armijo:errors_incomplete', '%s', state.message);
    end
end
