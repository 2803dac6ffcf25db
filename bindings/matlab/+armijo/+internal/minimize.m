function [x, g, state, H] = minimize(objective, x0, settings, call)
    % Runs the solver from x0, and measures the Hessian if H is asked for. The solver is freed
    % however this function ends, Ctrl-C included. call is fmincon's, and adds state.lambda.
    is_fmincon = nargin > 3;
    if nargout > 3
        lacks_gradient = is_fmincon && ~isempty(call.nonlcon) && ~settings.has_constraint_gradient;
        check_hessian_size(numel(x0), objective.has_gradient && ~lacks_gradient, is_fmincon);
    end
    if settings.check_gradient && objective.has_gradient
        report = armijo.internal.check(objective, x0, settings, 0);
        if ~report.ok
            error('armijo:gradient_mismatch', '%s', report.message);
        end
    end

    solver = armijo_gateway('new', numel(x0));
    amend = @(state) with_output(state, is_fmincon);
    guard = onCleanup(@() armijo.internal.release(solver, x0, amend));
    armijo.internal.configure(solver, armijo.internal.with_implied_options(settings, objective));
    constraints = [];
    if is_fmincon
        [constraints, settings] = armijo.internal.constrain(solver, call, x0, settings);
    end
    armijo.internal.start_run(solver, x0, settings, constraints);

    observer = struct('functions', {settings.output_functions}, 'x', [], 'values', []);
    [state, observer, constraints] = armijo.internal.drive(solver, x0, objective, settings, ...
                                                           observer, constraints);
    if strcmp(state.status, 'no_progress') && relax_tolerance(solver, settings, constraints)
        [state, observer] = armijo.internal.drive(solver, x0, objective, settings, observer, ...
                                                  constraints);
    end
    armijo.internal.observe(observer, solver, x0, 'done');
    [x, g] = armijo_gateway('point', solver, x0);
    state = armijo.internal.with_estimate(state, solver, x0);
    state.setup = armijo.internal.to_setup(solver, state, settings, constraints);
    if is_fmincon
        state.lambda = armijo.internal.to_lambda(solver, settings, constraints);
    end
    state = amend(state);

    callers = {'armijo.fminunc', 'armijo.fmincon'};
    armijo.internal.announce(solver, state, settings, callers{1 + is_fmincon});
    if nargout > 3
        H = armijo.internal.measure_hessian(solver, x, objective, settings, state, constraints);
    end
end

function state = with_output(state, is_fmincon)
    if is_fmincon
        state.output = armijo.internal.to_constrained_output(state);
    else
        state.output = armijo.internal.to_output(state);
    end
end

function check_hessian_size(n, has_gradient, is_fmincon)
    % Before the run, so that no work is lost.
    remedies = {'ask for five outputs', 'ask for six outputs'};
    remedy = remedies{1 + is_fmincon};
    if has_gradient && n > 5000
        error('armijo:hessian_too_large', ...
              'the Hessian for n = %d would take %.3g GB, and the limit is n = 5000; %s', ...
              n, 8e-9 * n^2, remedy);
    elseif ~has_gradient && n > 1000
        error('armijo:hessian_too_large', ...
              ['the Hessian for n = %d would take over %.3g values of f, and the limit without ' ...
               'a gradient is n = 1000; %s, or supply the gradient'], n, n^2 / 2, remedy);
    end
end

function resumed = relax_tolerance(solver, settings, constraints)
    % fminunc's TolFun is relative to the first gradient. After a far start that would stop a run
    % early, so it applies only once the absolute one has proved out of reach. Constraints have no
    % relative tolerance, and the default rule stands in for it.
    resumed = isfield(settings.names, 'gtol') && ~strcmpi(settings.names.gtol, 'gtol') && ...
              ~isfield(settings.names, 'grtol') && ~isequal(settings.scalars.gtol, 0);
    if resumed
        if isempty(constraints)
            armijo_gateway('set', solver, 'grtol', settings.scalars.gtol);
        else
            armijo_gateway('unset', solver, 'gtol');
        end
        status = armijo_gateway('resume', solver);
        if status ~= 0
            armijo.internal.raise(solver, status, settings.names);
        end
    end
end
