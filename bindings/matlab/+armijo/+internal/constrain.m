function [constraints, settings] = constrain(solver, call, x0, settings)
    % Gives the solver the general constraints of a call, which takes one evaluation of nonlcon at
    % x0. The library numbers them in the order A, Aeq, c, ceq. constraints is [] without any, and
    % otherwise has:
    %   counts       how many there are of each kind
    %   linear       A, b, Aeq and beq
    %   source       nonlcon, as evaluate_at takes it, or []
    %   pattern      where its gradients have entries, or [] if they are taken as full
    %   spent        the counts of the runs that a growing pattern has ended
    %   saw_complex  whether a complex value has counted as NaN
    [A, b] = to_linear(call, 'A', 'b', numel(x0));
    [Aeq, beq] = to_linear(call, 'Aeq', 'beq', numel(x0));
    constraints = struct('counts', [numel(b), numel(beq), 0, 0], 'source', [], 'pattern', [], ...
                         'spent', struct(), 'saw_complex', false);
    constraints.linear = struct('A', A, 'b', b, 'Aeq', Aeq, 'beq', beq);
    settings.names.constraints = constraints.counts;
    status = armijo_gateway('set_linear', solver, [-Inf(size(b)); beq], [b; beq], [A; Aeq]');
    if status ~= 0
        armijo.internal.raise(solver, status, settings.names);
    end
    if ~isempty(call.nonlcon)
        constraints = with_nonlcon(constraints, call, x0, settings);
        settings.names.constraints = constraints.counts;
        armijo.internal.set_nonlinear(solver, constraints, settings);
    end
    if ~any(constraints.counts)
        % Bounds hold exactly, and the library refuses a tolerance that applies to nothing.
        constraints = [];
        [~, settings.scalars] = armijo.internal.take_option(settings.scalars, 'ctol', []);
        armijo_gateway('unset', solver, 'ctol');
    end
end

function [A, b] = to_linear(call, matrix, side, n)
    for name = {matrix, side}
        given = call.(name{1});
        if ~isempty(given) && ~((isnumeric(given) || islogical(given)) && isreal(given))
            error('armijo:bad_argument', '%s is %s; it must be a real array, or []', ...
                  name{1}, armijo.internal.describe(given));
        end
    end
    A = zeros(0, n);
    b = zeros(0, 1);
    if ~isempty(call.(matrix))
        A = double(call.(matrix));
    end
    if ~isempty(call.(side))
        b = full(double(call.(side)(:)));
    end
    if ~ismatrix(A) || size(A, 2) ~= n
        error('armijo:bad_argument', ...
              '%s is %s; it must have %d columns, one for each entry of x', ...
              matrix, armijo.internal.describe(A), n);
    elseif size(A, 1) ~= numel(b)
        error('armijo:bad_argument', '%s has %d rows, but %s has %d entries', ...
              matrix, size(A, 1), side, numel(b));
    end
end

function constraints = with_nonlcon(constraints, call, x0, settings)
    % Sparse gradients with no more entries than this are made full, which needs no pattern.
    most_full_entries = 1e4;

    fun = armijo.internal.to_function(call.nonlcon, 'nonlcon', 'armijo:bad_argument', call.extra);
    has_gradient = settings.has_constraint_gradient;
    first = first_outputs(fun, x0, has_gradient);
    constraints.counts(3:4) = [numel(first{1}), numel(first{2})];
    [n, m] = deal(numel(x0), sum(constraints.counts(3:4)));
    [values, was_complex] = armijo.internal.constraint_values(first, constraints, settings);
    if was_complex
        culprit = sum(constraints.counts(1:2)) + find(isnan(values), 1);
        error('armijo:bad_value', '%s is complex at the starting point; it must be real there', ...
              armijo.internal.name_constraint(constraints.counts, culprit));
    elseif m == 0
        return
    end
    constraints.source = armijo.internal.new_source(fun, numel(first), n + m * n^has_gradient, ...
                                                    settings.use_parallel, x0, first);
    if ~has_gradient || ~all(isfinite(values))
        return
    end
    G = armijo.internal.constraint_gradients(first, constraints, n);
    % A search for intervals has few variables, and could not start again with a wider pattern.
    if issparse(G) && m * n > most_full_entries && ~isfield(settings, 'is_search')
        [first{:}] = fun(beside(x0, settings));
        constraints.pattern = spones(G) + ...
                              spones(armijo.internal.constraint_gradients(first, constraints, n));
        constraints = armijo.internal.pattern_file('recall', constraints, settings);
    end
    if settings.check_gradient
        armijo.internal.check_constraints(constraints, x0, settings);
    end
end

function outputs = first_outputs(fun, x0, has_gradient)
    asked = '[c, ceq]';
    remedy = 'return both, with [] for a kind that you do not have';
    if has_gradient
        asked = '[c, ceq, GC, GCeq]';
        remedy = 'return all four, or turn SpecifyConstraintGradient (GradConstr) off';
    end
    outputs = armijo.internal.first_call(fun, x0, 2 + 2 * has_gradient, ...
                                         ['nonlcon was asked for ' asked], remedy);
end

function x = beside(x, settings)
    % A point close by with nothing special about it, for entries that only happen to be 0 at x.
    % It is always the same, so that a resumed run finds its pattern again.
    share = 1e-4;
    golden = (sqrt(5) - 1) / 2;
    step = share * (abs(x(:)) + (x(:) == 0));
    for given = {settings.scalars, settings.vectors}
        if isfield(given{1}, 'max_step') && isnumeric(given{1}.max_step)
            step = min(step, given{1}.max_step(:));
        end
    end
    step = step .* (1 + mod((1:numel(x))' * golden, 1)) / 2;
    downward = x(:) - settings.lower > settings.upper - x(:);
    x(:) = min(max(x(:) + step .* (1 - 2 * downward), settings.lower), settings.upper);
end
