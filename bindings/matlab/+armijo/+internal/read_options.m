function settings = read_options(options, n, extra, taken, is_fit, is_constrained)
    % Sorts the user's options into the library's (settings.scalars and settings.vectors) and
    % those that the .m files act on. settings.names holds, for each meaning, the user's name.
    % taken lists options that the caller has read itself, to suggest for a misspelt name.
    % With is_fit, MathWorks' names are those of lsqnonlin, and otherwise those of fminunc.
    % is_constrained adds those for constraints.
    persistent own_names dialects types for_each
    if nargin < 4
        taken = {};
    end
    is_fit = nargin > 4 && is_fit;
    is_constrained = nargin > 5 && is_constrained;
    if isempty(dialects)
        own = armijo_gateway('options');
        types = cell2struct({own.type}, {own.name}, 2);
        for_each = {own(~cellfun('isempty', strfind({own.range}, 'one number, or n'))).name};
        own_names = {own.name}';
        dialects = {armijo.internal.fminunc_names(), armijo.internal.lsqnonlin_names()};
    end
    theirs = dialects{1 + is_fit};
    if is_constrained
        theirs = [theirs; armijo.internal.constraint_names()];
    end
    known = [own_names; theirs(:, 1)];
    meanings = [own_names; theirs(:, 2)];
    settings = struct('scalars', struct(), 'vectors', struct(), 'names', struct(), ...
                      'has_gradient', [], 'has_constraint_gradient', false, ...
                      'difference_type', 'adaptive', ...
                      'check_gradient', false, 'check_values', false, 'display', 'notify', ...
                      'precondition', [], 'output_functions', {{}}, 'use_parallel', false);
    given = armijo.internal.options_to_struct(options);
    names = fieldnames(given);
    values = struct2cell(given);
    seen = struct();
    for i = find(~cellfun('isempty', values))'
        name = names{i};
        value = values{i};
        if isstring(value) && isscalar(value)
            value = char(value);
        end
        row = find(strcmpi(name, known), 1);
        if isempty(row)
            armijo.internal.pass_over(name, value, [known; taken], is_fit, is_constrained);
            continue
        end
        meaning = meanings{row};
        if ischar(value) && is_default_formula(value)
            continue
        end
        if ischar(value) && ~isrow(value)
            armijo.internal.refuse_option(name, value, 'one row of text');
        end
        if isfield(seen, meaning) && ~isequal(seen.(meaning), value)
            error('armijo:bad_option', 'options %s and %s mean the same, but differ; keep one', ...
                  settings.names.(meaning), name);
        end
        seen.(meaning) = value;
        settings.names.(meaning) = name;
        if strcmp(meaning, 'preconditioner') && is_operator(value, n)
            settings.precondition = to_operator(value, n);
        elseif ~isfield(types, meaning)
            settings.(meaning) = own_value(name, value, meaning, extra);
        elseif strcmp(types.(meaning), 'vector') || ...
               any(strcmp(meaning, for_each)) && isnumeric(value) && ~isscalar(value)
            settings.vectors.(meaning) = to_vector(name, value, n);
        else
            settings.scalars.(meaning) = to_scalar(name, value, types.(meaning));
        end
    end
    settings.scalars = as_fminunc_reads(settings.scalars);
end

function scalars = as_fminunc_reads(scalars)
    % Its limits need not be whole numbers, and a file name may start from the home folder.
    for limit = {'maxiter', 'maxfun'}
        if isfield(scalars, limit{1}) && isnumeric(scalars.(limit{1})) && scalars.(limit{1}) > 0
            scalars.(limit{1}) = floor(scalars.(limit{1}));
        end
    end
    if ~isfield(scalars, 'checkpoint')
        return
    elseif exist('OCTAVE_VERSION', 'builtin')
        scalars.checkpoint = tilde_expand(scalars.checkpoint);
    elseif isunix() && strncmp(scalars.checkpoint, '~/', 2)
        scalars.checkpoint = fullfile(getenv('HOME'), scalars.checkpoint(3:end));
    end
end

function is = is_default_formula(text)
    % MATLAB writes some defaults as text, such as '100*numberOfVariables'.
    is = isrow(text) && ...
         ~isempty(regexpi(text, 'numberOfVariables|^sqrt\(eps\)$|^eps\^\(1/3\)$', 'once'));
end

function is = is_operator(value, n)
    is = isa(value, 'function_handle') || n > 1 && isequal(size(value), [n, n]);
end

function apply = to_operator(value, n)
    if isa(value, 'function_handle')
        apply = value;
    elseif isnumeric(value) && isreal(value)
        matrix = double(value);
        apply = @(v) matrix * v(:);
    else
        armijo.internal.refuse_option('preconditioner', value, ...
                                      sprintf('a real %dx%d matrix', n, n));
    end
end

function value = to_vector(name, value, n)
    if isscalar(value) && (isnumeric(value) || islogical(value))
        value = repmat(value, n, 1);
    end
    value = armijo.internal.to_doubles(value, n, ['option ' name], 'armijo:bad_option');
end

function value = to_scalar(name, value, type)
    % Only the type is settled here. The library judges the value.
    if strcmp(type, 'flag')
        value = double(armijo.internal.to_flag(name, value));
    elseif ~ischar(value)
        if any(strcmp(type, {'choice', 'path'}))
            armijo.internal.refuse_option(name, value, 'text');
        end
        value = armijo.internal.to_doubles(value, 1, ['option ' name], 'armijo:bad_option');
    end
end

function value = own_value(name, value, meaning, extra)
    switch meaning
        case 'difference_type'
            % forward is fminunc's default, and so means ours.
            value = strrep(to_choice(name, value, {'forward', 'central'}), 'forward', 'adaptive');
        case 'display'
            levels = {'off', 'none', 'notify', 'final', 'on', 'iter', ...
                      'notify-detailed', 'final-detailed', 'iter-detailed'};
            value = regexprep(to_choice(name, value, levels), {'-detailed$', '^on$'}, ...
                              {'', 'final'});
        case 'use_parallel'
            % Releases of MATLAB differ in the words that they take.
            if ischar(value)
                choice = to_choice(name, value, {'on', 'off', 'always', 'never', 'auto'});
                value = ~any(strcmp(choice, {'off', 'never'}));
            end
            value = armijo.internal.to_flag(name, value);
        case 'output_functions'
            if ~iscell(value)
                value = {value};
            end
            for i = 1:numel(value)
                value{i} = armijo.internal.to_function(value{i}, ['option ' name], ...
                                                       'armijo:bad_option', extra);
            end
        case 'multiply_jacobian'
            value = armijo.internal.to_function(value, ['option ' name], ...
                                                'armijo:bad_option', extra);
        otherwise
            value = armijo.internal.to_flag(name, value);
    end
end

function choice = to_choice(name, value, choices)
    if ~ischar(value) || ~any(strcmpi(value, choices))
        armijo.internal.refuse_option(name, value, ['one of ' strjoin(choices, ', ')]);
    end
    choice = lower(value);
end
