function release(solver, model, amend)
    % Frees a solver. A run that an error or Ctrl-C has cut short is stopped first, which
    % writes its checkpoint, and its best point is kept for armijo.last_interrupted.
    % amend returns the state as it is to be kept.
    state = armijo_gateway('state', solver);
    if strcmp(state.status, 'running')
        armijo_gateway('stop', solver);
        state = armijo.internal.with_estimate(armijo_gateway('state', solver), solver, model);
        state.setup = [];
        armijo.internal.interrupted(amend(state));
    end
    armijo_gateway('free', solver);
    if strcmp(state.status, 'save_failed') && isfield(state, 'x')
        warning('armijo:save_failed', '%s', state.message);
    end
end
