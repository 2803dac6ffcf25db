function check_covariance(fit)
    % check_fit for a fit whose covariance is needed. The user may have put in another.
    armijo.internal.check_fit(fit, 'fit');
    n = numel(fit.x);
    if isempty(fit.covariance)
        error('armijo:bad_argument', ...
              'the fit has no covariance; run it again with option covariance set to true');
    elseif ~isnumeric(fit.covariance) || ~isreal(fit.covariance) || ...
           ~isequal(size(fit.covariance), [n, n])
        error('armijo:bad_argument', 'fit.covariance is %s; it must be a real %dx%d matrix', ...
              armijo.internal.describe(fit.covariance), n, n);
    end
end
