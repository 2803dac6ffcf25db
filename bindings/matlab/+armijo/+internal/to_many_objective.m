function objective = to_many_objective(fun, settings, extra, k)
    % Makes the handles f = value(x, p{:}) and [f, g] = both(x, p{:}), and p = cut(problems),
    % which takes those rows of the further arguments. Fits fill in these, where they need them:
    %   m          their residuals, or 0
    %   refusals   rows of {problems, why}
    %   verify     verify(x, f, g), which sees fun's answers in some rounds, and may raise
    %   finish     [f, g, missing] = finish(f, g, problems), which makes residuals of them
    objective = struct('m', 0, 'refusals', {cell(0, 2)}, 'verify', [], 'finish', []);
    for i = 1:numel(extra)
        if size(extra{i}, 1) ~= k || isa(extra{i}, 'function_handle')
            error('armijo:bad_argument', ...
                  ['further argument %d is %s; it must have a row for each of the %d problems. ' ...
                   'Put data that all share in an anonymous function'], ...
                  i, armijo.internal.describe(extra{i}), k);
        end
    end
    objective.cut = @(problems) cut(extra, problems);

    convert = @(fun, what) armijo.internal.to_function(fun, what, 'armijo:bad_argument', {});
    if iscell(fun) && any(numel(fun) == [1, 2, 3])
        parts = fun;
    else
        parts = {fun};
    end
    value = convert(parts{1}, 'the objective');
    objective.value = value;
    if numel(parts) > 1 && ~isempty(parts{2})
        gradient = convert(parts{2}, 'the gradient');
        objective.both = @(varargin) deal(value(varargin{:}), gradient(varargin{:}));
        objective.has_gradient = ~isequal(settings.has_gradient, false);
    else
        objective.both = value;
        objective.has_gradient = isequal(settings.has_gradient, true);
        if objective.has_gradient
            % Under option differences f is wanted alone, which @(x) deal(f, g) cannot give.
            objective.value = @(varargin) first_output(value, varargin);
        end
    end
end

function extra = cut(extra, problems)
    for i = 1:numel(extra)
        others = cell(1, ndims(extra{i}) - 1);
        others(:) = {':'};
        extra{i} = extra{i}(problems, others{:});
    end
end

function f = first_output(fun, inputs)
    [f, ~] = fun(inputs{:});
end
