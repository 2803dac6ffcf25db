function start_run(solver, x0, settings, constraints)
    % Starts a solver that has its options. What constraints.spent counts is taken off their limits.
    if ~isempty(constraints)
        armijo.internal.lower_limits(solver, settings, constraints.spent);
    end
    status = armijo_gateway('start', solver, x0);
    if status ~= 0
        armijo.internal.raise(solver, status, settings.names);
    end
end
