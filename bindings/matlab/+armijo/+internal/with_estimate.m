function state = with_estimate(state, solver, model)
    % Adds the solver's x and its errors to a state or an output. Each is [] where it has none.
    [state.x, ~] = armijo_gateway('point', solver, model);
    [state.covariance, state.standard_errors] = armijo_gateway('covariance', solver, model);
    state.correlation = armijo_gateway('correlate', state.covariance);
    state.covariance_axes = armijo_gateway('array', solver, 'covariance_axes');
    if ~isempty(state.covariance_axes)
        state.covariance_axes = reshape(state.covariance_axes, numel(model), []);
    end
end
