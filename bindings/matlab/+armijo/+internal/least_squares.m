function [x, resnorm, residual, exitflag, output, lambda, jacobian] = ...
         least_squares(name, data, inputs)
    % The body of lsqnonlin and lsqcurvefit, whose inputs between x0 and lb are named in data. The
    % solver is freed however this function ends, Ctrl-C included.
    if numel(inputs) == 1 && strcmp(inputs{1}, 'defaults')
        x = rmfield(armijo.internal.default_options(), 'GradObj');
        x.Jacobian = [];
        return
    end
    leading = [{'objective', 'x0'}, data];
    optional = optional_inputs(inputs(numel(leading) + 3:end));
    call = armijo.internal.read_arguments(name, leading, optional, inputs);
    x = call.x0;
    settings = armijo.internal.read_call_options(call, true);
    if any(settings.lower > settings.upper)
        [resnorm, residual, jacobian, exitflag] = deal([], [], [], -2);
        [state, lambda] = armijo.internal.without_a_point(settings, name);
        output = armijo.internal.to_fit_output(state);
        return
    end

    solver = armijo_gateway('new', numel(x));
    guard = onCleanup(@() armijo.internal.release(solver, x, @(state) cut_short(state, solver)));
    % First the user's own, so that fun is not called under bounds that the library refuses.
    armijo.internal.configure(solver, settings);
    x(:) = min(max(x(:), settings.lower), settings.upper);
    constraints = [];
    if call.is_constrained
        [constraints, settings] = armijo.internal.constrain(solver, call, x, settings);
    end
    fit = armijo.internal.to_fit(call, x, settings);
    if settings.check_gradient && fit.has_gradient
        armijo.internal.check_jacobian(fit, x, settings);
    end
    settings = armijo.internal.with_fit_options(settings, fit, numel(x));
    [state, last] = solve(solver, x, fit, settings, constraints);
    x = state.x;
    armijo.internal.announce(solver, state, settings, ['armijo.' name]);

    residual = reshape(armijo_gateway('array', solver, 'residuals'), fit.shape);
    resnorm = residual(:)' * residual(:);
    exitflag = armijo.internal.strict_exit_flag(state, true);
    output = armijo.internal.to_fit_output(state);
    lambda = armijo.internal.to_lambda(solver, settings, constraints);
    if nargout > 6
        jacobian = armijo.internal.final_jacobian(solver, x, fit, settings, last);
    end
end

function names = optional_inputs(rest)
    % After ub comes either A, or the options and then inputs for fun. No b follows an empty A.
    names = {'lb', 'ub', 'A', 'b', 'Aeq', 'beq', 'nonlcon', 'options'};
    if ~isempty(rest) && ~(isnumeric(rest{1}) || islogical(rest{1})) || ...
       numel(rest) > 1 && isempty(rest{1}) && ~isempty(rest{2})
        names = {'lb', 'ub', 'options'};
    end
end

function [state, last] = solve(solver, x0, fit, settings, constraints)
    armijo.internal.configure(solver, settings);
    armijo.internal.start_run(solver, x0, settings, constraints);
    observer = armijo.internal.fit_observer(solver, fit, settings);
    [state, observer, last] = armijo.internal.drive_fit(solver, x0, fit, settings, observer, ...
                                                        constraints);
    armijo.internal.observe(observer, solver, x0, 'done');
    state = armijo.internal.with_estimate(state, solver, x0);
    state.setup = armijo.internal.to_setup(solver, state, settings, constraints);
end

function state = cut_short(state, solver)
    residuals = armijo_gateway('array', solver, 'residuals');
    state.output = armijo.internal.to_fit_output(state);
    state.f = residuals' * residuals;
end
