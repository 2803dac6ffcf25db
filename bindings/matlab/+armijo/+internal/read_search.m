function [problem, settings] = read_search(fun, x, options, extra)
    % Sorts the inputs of armijo.intervals. problem has the fields of read_arguments, and:
    %   fit          the output that was given in place of x, or []
    %   quantities   option of, as from to_quantities, or []
    %   shape        the size of whatever gets intervals
    %   level, parameters
    problem = struct('objective', {fun}, 'extra', {extra}, 'fit', [], 'quantities', [], ...
                     'A', [], 'b', [], 'Aeq', [], 'beq', []);
    is_fit = false;
    if isstruct(x)
        armijo.internal.check_fit(x, 'x');
        [problem.fit, x] = deal(x, x.x);
        is_fit = isfield(problem.fit.setup.scalars, 'residuals');
    end
    problem.x0 = armijo.internal.to_point(x, 'x');

    options = armijo.internal.options_to_struct(options, is_fit);
    [level, options] = armijo.internal.take_option(options, 'level', 0.95);
    [of, options] = armijo.internal.take_option(options, 'of', []);
    [problem.nonlcon, options] = armijo.internal.take_option(options, 'nonlcon', []);
    problem.level = armijo.internal.to_doubles(level, 1, 'option level', 'armijo:bad_option');
    [problem.shape, what] = deal(size(x), 'x');
    if ~isempty(of)
        problem.quantities = armijo.internal.to_quantities(of, problem.x0, 'option of', ...
                                                           'armijo:bad_option');
        [problem.shape, what] = deal(problem.quantities.shape, 'the values of option of');
    end
    count = prod(problem.shape);
    [parameters, options] = armijo.internal.take_option(options, 'parameters', 1:count);
    problem.parameters = to_indices(parameters, count, what);

    % fmincon takes the names for constraints even when it has none.
    is_constrained = ~isempty(problem.nonlcon) || ...
                     ~isempty(problem.fit) && (~is_fit || any(problem.fit.setup.counts));
    settings = armijo.internal.read_options(options, numel(x), extra, ...
                                            {'level'; 'parameters'; 'of'; 'nonlcon'}, ...
                                            is_fit, is_constrained);
    settings.check_gradient = false;
    settings.is_search = true;
    % Only the fit says whether fun gives residuals.
    [~, settings.scalars] = armijo.internal.take_option(settings.scalars, 'residuals', []);
    if ~isempty(problem.fit)
        setup = problem.fit.setup;
        problem = overlay(problem, setup.linear);
        settings.scalars = overlay(setup.scalars, settings.scalars);
        settings.vectors = overlay(setup.vectors, settings.vectors);
    end
end

function indices = to_indices(given, n, what)
    if islogical(given) && numel(given) == n
        indices = find(given(:));
    elseif isnumeric(given) && isreal(given) && all(ismember(given(:), 1:n))
        indices = full(double(given(:)));
    else
        error('armijo:bad_option', ['option parameters must be whole numbers from 1 to %d, ' ...
                                    'or a logical mask with one entry for each of %s'], n, what);
    end
end

function under = overlay(under, over)
    for name = fieldnames(over)'
        under.(name{1}) = over.(name{1});
    end
end
