function found = intervals(fun, x, options, varargin)
    % ARMIJO.INTERVALS  Find profile-likelihood intervals around a minimum.
    %
    %   found = armijo.intervals(fun, output)
    %   found = armijo.intervals(fun, x)
    %   found = armijo.intervals(fun, ..., options)
    %   found = armijo.intervals(fun, ..., options, p1, p2, ...)
    %
    %   For each parameter, it finds on both sides where the minimum of f over the
    %   others has risen by the amount that level and errordef ask for.
    %
    % INPUTS
    %   fun      As in the fit. For least squares it gives the residuals, so for
    %            armijo.lsqcurvefit it is @(x) model(x, xdata) - ydata.
    %   output   That struct of armijo.fminunc, armijo.fmincon, armijo.lsqnonlin or
    %            armijo.lsqcurvefit. It brings x, the bounds, the linear constraints,
    %            errordef, loss, f_scale and ctol, unless options give others. If
    %            the fit succeeded under too loose a tolerance, the intervals are
    %            those around the real minimum, and the message says so.
    %   x        In its place, a minimum of a scalar fun. It brings nothing.
    %   p1, ...  Passed on to fun and nonlcon.
    %
    % OPTIONS
    %   Those of the fit, so its struct serves here too, and:
    %
    %   level       Between 0 and 1. The default is 0.95.
    %   of          A function of x alone, with one value or an array. Its values
    %               get the intervals, in place of the parameters.
    %   parameters  Indices into x, or into those values, from 1, or a logical mask.
    %               The default is all.
    %   nonlcon     That of the fit. Leaving it out is an error if output had one.
    %   errordef    The rise in f that is one standard error: 0.5, the default, for
    %               a negative log-likelihood, and 1 for chi-squared. For least
    %               squares, the noise is estimated unless this is set, and the
    %               ends then follow Student's t.
    %
    %   The bounds, GradObj, Jacobian, GradConstr, TolCon, loss, f_scale, TypicalX,
    %   the options of finite differences, FunValCheck, UseParallel and threads apply
    %   as in a fit. MaxFunEvals and maxtime limit the whole search. Display prints
    %   the message: by default only without success, or after a loose fit. An l1
    %   term is an error. The rest have no effect.
    %
    % FIELDS OF FOUND
    %   value          x at the minimum, or the value of option of there.
    %   lower, upper   The ends, in the shape of value.
    %   lower_kind, upper_kind   Cells in that shape, which say how each was found:
    %                  'crossing'   The profile has risen to the level there.
    %                  'bound'      The bound, where it is still below the level.
    %                  'unlimited'  Infinite: the data do not limit the parameter.
    %                  'failed'     NaN.
    %                  'not_asked'  NaN: the parameter was not chosen.
    %   lower_cause, upper_cause   Cells in that shape: why an end failed, or ''.
    %   profiles       A cell in that shape, with rows [value, rise] for each.
    %   x, fval        The minimum, and f there, which for least squares is cost.
    %   found_lower_minimum   true if one turned up. Then x and fval are that
    %                  minimum, and every end has failed.
    %   standard_errors   Those of the parabola at the given minimum, or NaN.
    %   success        true if every chosen end was found.
    %   message, status, level, errordef, rise (of f at the ends), funcCount,
    %   gradCount and degrees_of_freedom, which are Inf for a known noise.
    %
    % ERRORS
    %   An x that is no minimum is armijo:bad_argument. An error in your code
    %   arrives unchanged. After one, or Ctrl-C, the ends found so far are in
    %   [~, ~, found] = armijo.last_interrupted(). Profiles do not use the errors of
    %   armijo.sandwich, so its result gives the warning armijo:not_robust.
    %
    % EXAMPLE
    %   found = armijo.intervals(@(m) m - 3 * log(m), 3, struct('level', 0.9))
    %
    %   residuals = @(p) p(1) * exp(-p(2) * (0:4)) - [503 371 272 205 148];
    %   [~, ~, ~, ~, output] = armijo.lsqnonlin(residuals, [1 1]);
    %   half_life = armijo.intervals(residuals, output, struct('of', @(p) log(2) / p(2)))
    %
    % See also armijo.propagate, armijo.fminunc, armijo.last_interrupted.

    if nargin < 2
        error('armijo:bad_argument', 'call armijo.intervals(fun, x)');
    elseif nargin == 2
        options = [];
    end
    [problem, settings] = armijo.internal.read_search(fun, x, options, varargin);
    if ~isempty(problem.fit) && problem.fit.setup.is_robust
        warning('armijo:not_robust', ['profiles do not use robust errors, so these are the ' ...
                                      'intervals of the plain fit; armijo.propagate uses them']);
    end

    [found, moved] = armijo.internal.find_intervals(problem, settings);
    if any(strcmp(settings.display, {'final', 'iter'})) || ...
       strcmp(settings.display, 'notify') && (~found.success || moved)
        fprintf('armijo.intervals: %s\n', found.message);
    end
end
