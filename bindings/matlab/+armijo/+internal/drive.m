function [state, observer, constraints] = drive(solver, model, objective, settings, observer, ...
                                                constraints)
    % Answers the solver's requests until it is done, and returns its state. Points come in the
    % shape of model. The user's code is called from here, and never through the MEX file.
    % A search for intervals may stand in for the solver. constraints are those of constrain.
    % objective.quantities, where the library asks for any, are those of to_quantities.
    if nargin < 6
        constraints = [];
    end

    % The requests of armijo.h, and the gateway's refusal of an answer that needs converting.
    done = 0;
    need_value = 1;
    need_gradient = 2;
    need_both = 3;
    need_preconditioner = 4;
    started = 5;
    iterated = 6;
    need_residuals = 7;
    need_constraints = 9;
    need_constraint_jacobian = 10;
    need_quantities = 11;
    unconverted = -1;

    value = objective.value;
    both = objective.both;
    % Only the first call of each kind is guarded, so that a debugger stops in the user's code.
    value_works = ~objective.has_gradient;
    both_works = false;
    saw_complex = false;
    parallel = settings.use_parallel;
    is_fused = false;
    if ~isempty(constraints)
        % Most trials are then accepted, and a second call for the gradient would be wasted.
        is_fused = objective.has_gradient && ~objective.is_separate && ...
                   ~isfield(settings.scalars, 'differences');
        observer.spent = constraints.spent;
    end
    % Requests for nonlcon or for quantities come between those for the pending values.
    is_queued = parallel && (~isempty(constraints) && ~isempty(constraints.source) || ...
                             isfield(objective, 'quantities'));
    if is_queued
        queue = armijo.internal.new_source([], 1, numel(model), true, model, {});
    end

    [request, x] = armijo_gateway('ask', solver, model);
    while request ~= done
        if is_fused && request == need_value
            request = need_both;
        end
        if is_queued && request == need_value && value_works
            queue.fun = value;
            queue = armijo.internal.evaluate_at(queue, solver, x);
            [request, x, saw_complex] = retell(solver, model, saw_complex, queue.outputs{1});
        elseif parallel && request == need_value && value_works
            [request, x, saw_complex] = answer_pending(solver, model, saw_complex, value, 1);
        elseif parallel && request == need_both && both_works && ~is_queued
            [request, x, saw_complex] = answer_pending(solver, model, saw_complex, both, 2);
        elseif request == need_both
            if both_works
                [f, g] = both(x);
            else
                [f, g] = armijo.internal.first_both(both, x);
                both_works = true;
            end
            [request, x] = armijo_gateway('tell', solver, model, f, g);
            if request == unconverted
                [request, x, saw_complex] = retell(solver, model, saw_complex, f, g);
            end
        elseif request == need_value
            if ~value_works
                [f, value] = first_value(value, x);
                value_works = true;
                [request, x] = armijo_gateway('tell', solver, model, f);
            end
            % Finite differences spend most of their time in this loop.
            while request == need_value && ~parallel
                f = value(x);
                [request, x] = armijo_gateway('tell', solver, model, f);
            end
            if request == unconverted
                [request, x, saw_complex] = retell(solver, model, saw_complex, f);
            end
        elseif request == need_gradient
            g = objective.gradient(x);
            [request, x] = armijo_gateway('tell', solver, model, 0, g);
            if request == unconverted
                [request, x, saw_complex] = retell(solver, model, saw_complex, 0, g);
            end
        elseif request == need_constraints || request == need_constraint_jacobian
            [request, x, constraints] = armijo.internal.answer_constraints(solver, request, x, ...
                                                                           constraints, settings);
            observer.spent = constraints.spent;
        elseif request == need_quantities
            [request, x] = armijo_gateway('tell_rows', solver, model, objective.quantities.at(x));
        elseif request == need_preconditioner
            [request, x] = armijo_gateway('tell', solver, model, 0, precondition(settings, x));
        elseif request == started || request == iterated
            [request, x, observer] = armijo.internal.answer_report(solver, model, observer);
        elseif request == need_residuals
            error('armijo:bad_option', ['the run is one of least squares, by option residuals ' ...
                                        'or its checkpoint; call armijo.lsqnonlin']);
        else
            error('armijo:internal_error', ...
                  'the library made request %d, which this package does not know', request);
        end
    end

    state = armijo_gateway('state', solver);
    if armijo.internal.is_error(state)
        armijo.internal.raise(solver, state.code, settings.names);
    end
    state.message = armijo.internal.reword(state.message, settings.names);
    if saw_complex && ~state.success
        state.message = [state.message '; complex values of the objective counted as NaN'];
    end
    state = armijo.internal.with_constraints(state, constraints);
end

function [request, x, saw_complex] = answer_pending(solver, model, saw_complex, fun, outputs)
    % Evaluates some of the pending points together, and tells the answers in order, so that the
    % run is the one that single answers give.
    unconverted = -1;
    points = armijo.internal.pending_chunk(solver, numel(model));
    answers = armijo.internal.evaluate_together(fun, outputs, points, size(model));
    [kind, ~] = armijo_gateway('ask', solver, model);
    for k = 1:numel(answers)
        [request, x] = armijo_gateway('tell', solver, model, answers{k}{:});
        if request == unconverted
            [request, x, saw_complex] = retell(solver, model, saw_complex, answers{k}{:});
        end
        if request ~= kind
            break % maxtime can end the run within a chunk
        end
    end
end

function [f, value] = first_value(value, x)
    % @(x) deal(f, g) cannot give f alone, so it is asked for both from here on.
    try
        f = value(x);
    catch cause
        if ~strncmp(cause.identifier, 'MATLAB:deal:', 12) && ~strncmp(cause.message, 'deal:', 5)
            rethrow(cause);
        end
        value = @(x) first_output(value, x);
        f = value(x);
    end
end

function f = first_output(fun, x)
    [f, ~] = fun(x);
end

function [request, x, saw_complex] = retell(solver, model, saw_complex, f, g)
    % Converts an answer that was not made of full real doubles, and tells it again. log and sqrt
    % turn complex outside their domain, so past the starting point that counts as NaN.
    state = armijo_gateway('state', solver);
    if is_complex(f) && state.evaluations > 0
        f = NaN(size(f));
        saw_complex = true;
    end
    answer = {armijo.internal.to_doubles(f, 1, 'the value of the objective', 'armijo:bad_value')};
    if nargin > 4 && isfinite(f)
        if is_complex(g) && has_had_gradient(state)
            g = NaN(size(g));
            saw_complex = true;
        end
        answer{2} = armijo.internal.to_doubles(g, numel(model), 'the gradient', 'armijo:bad_value');
    end
    [request, x] = armijo_gateway('tell', solver, model, answer{:});
end

function has = has_had_gradient(state)
    % A search for intervals has no gradient of its own.
    if isfield(state, 'gradient_max')
        has = ~isnan(state.gradient_max);
    else
        has = state.gradients > 0;
    end
end

function is = is_complex(value)
    is = isnumeric(value) && ~isreal(value);
end

function product = precondition(settings, v)
    if isempty(settings.precondition)
        error('armijo:bad_option', ['the run needs its preconditioner; set option ' ...
                                    'preconditioner to the function or matrix that it began with']);
    end
    product = settings.precondition(v);
    product = armijo.internal.to_doubles(product, numel(v), 'the preconditioned vector', ...
                                         'armijo:bad_value');
end
