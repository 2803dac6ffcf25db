function [found, refused] = run_search(solver, x, problem, objective, settings, constraints)
    % Runs one search for intervals from x, under the options and constraints of a solver. refused
    % says that x is no minimum, and any other error is raised. The search is freed however this
    % function ends, Ctrl-C included.
    count = isfield(objective, 'quantities') * prod(problem.shape);
    search = armijo_gateway('new_search', solver, count);
    describe = @(state) armijo.internal.to_intervals(search, state, size(x), problem.shape, ...
                                                     settings.names);
    guard = onCleanup(@() release_search(search, describe));
    status = armijo_gateway('start', search, x, problem.level, problem.parameters);
    if status ~= 0
        armijo.internal.raise(search, status, settings.names);
    end
    if isfield(settings.scalars, 'residuals')
        if ~isequal(x, problem.x0)
            objective.first = {};
        end
        state = armijo.internal.drive_fit(search, x, objective, settings, [], constraints);
    else
        state = armijo.internal.drive(search, x, objective, settings, [], constraints);
    end
    found = describe(state);
    refused = state.code < 0;
end

function release_search(search, describe)
    % A search that an error or Ctrl-C has cut short is kept for armijo.last_interrupted.
    state = armijo_gateway('state', search);
    if strcmp(state.status, 'running')
        armijo_gateway('stop', search);
        state = armijo_gateway('state', search);
        state.output = describe(state);
        state.x = state.output.x;
        armijo.internal.interrupted(state);
    end
    armijo_gateway('free', search);
end
