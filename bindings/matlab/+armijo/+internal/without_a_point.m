function [state, lambda] = without_a_point(settings, name)
    % Bounds that cross are an outcome of fmincon and lsqnonlin, and not an error.
    i = find(settings.lower > settings.upper, 1);
    solver = armijo_gateway('new', 1);
    state = armijo.internal.with_estimate(armijo_gateway('state', solver), solver, 0);
    armijo_gateway('free', solver);
    state.setup = [];
    state.status = 'bad_option';
    state.message = sprintf('no x is within the bounds: lb(%d) = %g is above ub(%d) = %g', ...
                            i, settings.lower(i), i, settings.upper(i));
    state.violation = max(settings.lower - settings.upper);
    lambda = struct('lower', [], 'upper', [], 'ineqlin', [], 'eqlin', [], ...
                    'ineqnonlin', [], 'eqnonlin', []);
    if ~any(strcmp(settings.display, {'off', 'none'}))
        fprintf('armijo.%s: %s\n', name, state.message);
    end
end
