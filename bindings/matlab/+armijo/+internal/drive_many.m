function state = drive_many(many, x0, objective, settings)
    % Answers rounds until all problems have ended, with one call of the gateway for each, and
    % returns the state of the whole. state.shown says that its message has been printed.
    require(many, armijo_gateway('set_bounds', many, settings.lower, settings.upper), settings);
    require(many, armijo_gateway('set_window', many, settings.window), settings);
    asked = armijo_gateway('start', many, x0, double(objective.has_gradient));
    require(many, asked.status, settings);
    for refusal = objective.refusals'
        require(many, armijo_gateway('refuse', many, refusal{:}), settings);
    end

    % Rows first differ after a step or two, and later on they reach other parts of the model.
    first_verified = 8;
    verified_every = 16;

    if objective.m > 0
        convert = @(f, g, asked) as_residuals(f, g, asked, objective.m);
    else
        convert = @as_values;
    end
    both_works = false;
    saw_complex = false;
    missing = [];
    rounds = 0;
    while ~isempty(asked.problems)
        fprintf('%s', asked.display);
        extra = objective.cut(asked.problems);
        if ~asked.wants_gradient
            f = objective.value(asked.x, extra{:});
            g = [];
        elseif both_works
            [f, g] = objective.both(asked.x, extra{:});
        else
            [f, g] = armijo.internal.first_both(@(x) objective.both(x, extra{:}), asked.x, ...
                                                objective.m > 0);
            both_works = true;
        end
        rounds = rounds + 1;
        if ~isempty(objective.verify) && (rounds <= first_verified || ~mod(rounds, verified_every))
            objective.verify(asked.x, f, g);
        end
        saw_complex = saw_complex || ~isreal(f);
        [f, g] = convert(f, g, asked);
        if ~isempty(objective.finish)
            [f, g, missing] = objective.finish(f, g, asked.problems);
        end
        asked = armijo_gateway('tell', many, f, g, missing);
    end
    require(many, asked.status, settings);
    fprintf('%s', asked.display);
    state = armijo_gateway('state', many);
    state.shown = ~isempty(asked.display);
    if saw_complex && state.code ~= 0
        state.message = [state.message '; complex values of the objective counted as NaN'];
    end
end

function require(many, status, settings)
    if status ~= 0
        armijo.internal.raise(many, status, settings.names);
    end
end

function [f, g] = as_values(f, g, asked)
    [rows, n] = size(asked.x);
    f = to_answer(f, isvector(f) && numel(f) == rows, 'the value of the objective', [rows, 1]);
    if asked.wants_gradient
        g = to_answer(g, ismatrix(g) && all(size(g) == [rows, n]), 'the gradient', [rows, n]);
    end
end

function [F, J] = as_residuals(F, J, asked, m)
    [rows, n] = size(asked.x);
    F = to_answer(F, ismatrix(F) && all(size(F) == [rows, m]), 'the value of fun', [rows, m]);
    if asked.wants_gradient
        fits = ndims(J) <= 3 && all([size(J, 1), size(J, 2), size(J, 3)] == [rows, m, n]);
        J = to_answer(J, fits, 'the Jacobian', [rows, m, n]);
    end
end

function values = to_answer(values, fits, what, shape)
    if ~fits || ~(isnumeric(values) || islogical(values))
        error('armijo:bad_value', '%s is %s; for these %d rows of x it must be %d%s numbers', ...
              what, armijo.internal.describe(values), shape(1), shape(1), ...
              sprintf('x%d', shape(2:end)));
    end
    values = full(double(values));
    % log and sqrt turn complex outside their domain, which concerns only those rows.
    if ~isreal(values)
        values(imag(values) ~= 0) = NaN;
        values = real(values);
    end
end
