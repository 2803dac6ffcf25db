function robust = sandwich(terms, fit, groups)
    % ARMIJO.SANDWICH  Give a fit robust or clustered standard errors.
    %
    %   robust = armijo.sandwich(terms, fit)
    %   robust = armijo.sandwich(terms, fit, groups)
    %
    %   robust is a copy of fit with a new covariance, standard_errors, correlation
    %   and message, and armijo.propagate takes it. The errors hold even if the noise
    %   is not as f assumes. There is no correction for few terms or groups, so for
    %   least squares they are those known as HC0.
    %
    % INPUTS
    %   terms   A handle, a name or an expression in x. terms(x) is an array with
    %           each observation's share of f. For least squares it is the residuals,
    %           so for armijo.lsqcurvefit give @(x) fun(x, xdata) - ydata.
    %   fit     The struct output of armijo.lsqnonlin or armijo.lsqcurvefit, or under
    %           option covariance that of armijo.fminunc or armijo.fmincon.
    %   groups  A label for each term: numbers, logicals, a cell of texts, strings
    %           or a categorical. Terms with the same label may be correlated.
    %
    % ERRORS
    %   Terms that do not give the fit's f, and a label that is NaN, empty or missing,
    %   are armijo:bad_argument. An error in your code arrives unchanged.
    %
    % EXAMPLE
    %   t = 1:60;
    %   residuals = @(p) p(1) + p(2) * t - t .* (2 + sin(t.^2));
    %   [~, ~, ~, ~, fit] = armijo.lsqnonlin(residuals, [0 0]);
    %   robust = armijo.sandwich(residuals, fit);
    %   [fit.standard_errors; robust.standard_errors]
    %
    % See also armijo.propagate, armijo.intervals.

    if nargin < 2
        error('armijo:bad_argument', 'call armijo.sandwich(terms, fit)');
    elseif nargin == 2
        groups = [];
    end
    armijo.internal.check_covariance(fit);
    terms = armijo.internal.to_quantities(terms, fit.x, 'terms', 'armijo:bad_argument');
    groups = armijo.internal.to_groups(groups, terms.shape);

    solver = armijo_gateway('new', numel(fit.x));
    guard = onCleanup(@() armijo_gateway('free', solver));
    state = armijo.internal.derive(solver, 'sandwich', terms, fit, fit.setup.f, groups);
    robust = armijo.internal.with_estimate(fit, solver, fit.x);
    robust.message = state.message;
    robust.setup.is_robust = true;
end
