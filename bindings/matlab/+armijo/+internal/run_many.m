function [results, exitflag, output] = run_many(caller, x0, objective, settings, outputs)
    % The body of minimize_many and of the functions for many fits. It makes only what so many
    % outputs of the caller need. The problems are freed however it ends, Ctrl-C included.
    settings = armijo.internal.with_implied_options(settings, objective);
    is_fit = objective.m > 0;
    if is_fit
        settings.scalars.residuals = objective.m;
    end
    many = new_many(size(x0, 1), size(x0, 2), settings);
    guard = onCleanup(@() release(many, settings));
    armijo_gateway('keep_residuals', many, double(outputs > 4));
    state = armijo.internal.drive_many(many, x0, objective, settings);
    results = armijo_gateway('results', many);
    [exitflag, output] = deal([]);
    if outputs > 2
        exitflag = in_shape(exit_flags(results, is_fit), settings.shape);
    end
    if outputs > 3
        output = output_of(many, results, state, settings);
    end
    wanted = strcmp(settings.display, 'final') || ...
             strcmp(settings.display, 'notify') && ~all(results.success);
    if wanted && ~state.shown
        fprintf('armijo.%s: %s\n', caller, state.message);
    end
    results = each_in_shape(results, {'x', 'f', 'residuals'}, settings.shape);
end

function many = new_many(k, n, settings)
    solver = armijo_gateway('new', n);
    guard = onCleanup(@() armijo_gateway('free', solver));
    armijo.internal.configure(solver, settings);
    many = armijo_gateway('new_many', solver, k);
end

function release(many, settings)
    % A run that an error or Ctrl-C has cut short is kept for armijo.last_interrupted.
    guard = onCleanup(@() armijo_gateway('free', many));
    state = armijo_gateway('state', many);
    if strcmp(state.status, 'running')
        armijo_gateway('stop', many);
        results = armijo_gateway('results', many);
        output = output_of(many, results, armijo_gateway('state', many), settings);
        results = each_in_shape(results, {'x', 'f'}, settings.shape);
        armijo.internal.interrupted(struct('x', results.x, 'f', results.f, 'output', output));
    end
end

function flags = exit_flags(results, is_fit)
    [codes, first, kinds] = unique(results.status);
    flags = arrayfun(@(code, success) flag_of(code, success, is_fit), ...
                     codes, results.success(first));
    flags = flags(kinds(:));
end

function flag = flag_of(code, success, is_fit)
    state = struct('status', armijo_gateway('status_name', code), 'success', success, ...
                   'is_violated', false);
    if is_fit
        flag = armijo.internal.strict_exit_flag(state, true);
    else
        flag = armijo.internal.exit_flag(state.status, success);
    end
end

function output = output_of(many, results, state, settings)
    output = armijo.internal.to_rows(many, results, state, settings.names);
    shape = settings.shape;
    if ~isscalar(shape)
        fields = setdiff(fieldnames(output), {'message', 'overall_message', 'best'});
        output = each_in_shape(output, fields, shape);
        message = output.message;
        output.message = @(varargin) message(sub2ind(shape, varargin{:}));
    end
end

function record = each_in_shape(record, fields, shape)
    for i = 1:numel(fields)
        record.(fields{i}) = in_shape(record.(fields{i}), shape);
    end
end

function values = in_shape(values, shape)
    % Spreads the first dimension, which has the problems, over several.
    if ~isempty(values)
        dimensions = size(values);
        values = reshape(values, [shape, dimensions(2:end)]);
    end
end
