function settings = read_many_options(options, k, n, is_fit, taken)
    % read_options for k problems. It adds settings.window; settings.lower and settings.upper,
    % which are k by n or empty; and settings.shape, in which the results hold the problems.
    options = armijo.internal.options_to_struct(options, is_fit);
    [window, options] = armijo.internal.take_option(options, 'window', 0);
    [lows, options] = take_own_bounds(options, {'lower', 'lb'}, k, n);
    [highs, options] = take_own_bounds(options, {'upper', 'ub'}, k, n);
    settings = armijo.internal.read_options(options, n, {}, [{'window'}; taken(:)], is_fit);
    settings.shape = k;
    settings.lower = lows;
    settings.upper = highs;

    window = armijo.internal.to_doubles(window, 1, 'option window', 'armijo:bad_option');
    if ~(window >= 0 && window == floor(window))
        error('armijo:bad_option', ...
              'option window cannot be %g: it must be a count of problems, or 0 to choose', window);
    end
    settings.window = min(window, k);

    refused = {'output_functions', 'use_parallel', 'check_gradient', 'check_values', ...
               'multiply_jacobian'};
    for meaning = refused(isfield(settings, refused))
        value = settings.(meaning{1});
        if ~isempty(value) && ~isequal(value, false)
            error('armijo:bad_option', 'option %s does not work for many problems at once', ...
                  settings.names.(meaning{1}));
        end
    end
    if ~isempty(settings.precondition)
        error('armijo:bad_option', ...
              'option preconditioner works for many problems at once only as a diagonal');
    elseif ~is_fit && isfield(settings.scalars, 'residuals')
        error('armijo:bad_option', 'option residuals is for armijo.least_squares_many');
    end
end

function [own, options] = take_own_bounds(options, names, k, n)
    % Bounds that all share stay among the options.
    own = [];
    fields = fieldnames(options);
    fields = fields(ismember(lower(fields), names) & ~structfun(@isempty, options));
    for i = 1:numel(fields)
        value = options.(fields{i});
        if isscalar(value) || isvector(value) && numel(value) == n
            continue
        elseif numel(fields) > 1
            error('armijo:bad_option', 'options %s and %s mean the same; keep one', fields{1:2});
        elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ...
               ~isequal(size(value), [k, n])
            error('armijo:bad_option', ...
                  'option %s is %s; it must be real: one number, %d for all problems, or %dx%d', ...
                  fields{i}, armijo.internal.describe(value), n, k, n);
        end
        own = full(double(value));
        options = rmfield(options, fields{i});
    end
end
