function objective = to_model(objective, starts, lone_shape, xdata, m, use_vectorized)
    % Makes an objective for many fits of one whose handles take (p, xdata). It calls the model once
    % for a round if a trial at some starts shows that it can be, and otherwise once for each row.
    % A fit alone, as lsqcurvefit calls it, is the truth: p then has lone_shape.
    if isnumeric(xdata)
        xdata = double(xdata);
    end
    xrow = xdata;
    if isnumeric(xdata) && iscolumn(xdata) && numel(xdata) == m
        xrow = xdata.';
    end
    [value, both] = deal(objective.value, objective.both);
    alone = struct('value', value, 'both', both, 'shape', lone_shape, 'xdata', {xdata}, 'm', m);
    alone = settle_form(alone, starts(1, :), xrow, objective.has_gradient);
    objective.m = m;
    objective.value = @(p) value(p, xrow);
    objective.both = @(p) both(p, xrow);
    objective.verify = @(p, F, J) verify(alone, p, F, J);
    if ~isequal(use_vectorized, false)
        fault = try_together(objective, alone, starts);
        if isempty(fault)
            return
        elseif isequal(use_vectorized, true)
            error('armijo:not_vectorized', '%s; %s', fault, remedy());
        end
        warning('armijo:not_vectorized', ...
                '%s. So it is called for each fit, which is slower; %s', fault, remedy());
    end
    objective.value = @(p) row_by_row(alone, p);
    objective.both = objective.value;
    objective.verify = [];
end

function text = remedy()
    text = ['write p(:, 1) for p(1), and .* ./ .^ for * / ^, so that each row of p gives a row ' ...
            'of values, or set option UseVectorized to false'];
end

function alone = settle_form(alone, p, xrow, has_gradient)
    % Whatever shapes were given, a model for many fits may need rows, and one like X * p a column.
    forms = {alone.shape, alone.xdata; size(p), xrow; size(p'), alone.xdata};
    causes = {};
    for form = forms'
        [alone.shape, alone.xdata] = form{:};
        try
            try_alone(alone, p, has_gradient);
            return
        catch cause
            causes{end + 1} = cause; %#ok<AGROW>
        end
    end
    rethrow(causes{1});
end

function try_alone(alone, p, has_gradient)
    if has_gradient
        [~, ~] = armijo.internal.first_both(@(x) alone.both(x, alone.xdata), ...
                                            reshape(p, alone.shape), true);
        [~, ~] = row_by_row(alone, p);
    else
        row_by_row(alone, p);
    end
end

function fault = try_together(objective, alone, starts)
    % The first start, the middle one and the last.
    count = 3;
    p = starts(round(linspace(1, size(starts, 1), count)), :);
    J = [];
    try
        if objective.has_gradient
            [F, J] = objective.both(p);
        else
            F = objective.value(p);
        end
    catch cause
        fault = sprintf('fun fails for %d fits at once (%s)', count, cause.message);
        return
    end
    fault = compare(alone, p, F, J, 1:count);
end

function verify(alone, p, F, J)
    % p(1) and the like read the first rows, so the others show the fault.
    rows = size(p, 1);
    fault = compare(alone, p, F, J, ceil(rows ./ [2, 1]));
    if ~isempty(fault)
        error('armijo:not_vectorized', '%s; %s', fault, remedy());
    end
end

function fault = compare(alone, p, F, J, rows)
    % Says how answers for all of p differ from those that some of its rows get alone.
    [count, n] = size(p);
    fault = '';
    if ~armijo.internal.has_size(F, [count, alone.m])
        fault = sprintf('for %d fits at once fun returns %s, and not %dx%d values', ...
                        count, armijo.internal.describe(F), count, alone.m);
    elseif isempty(J)
        if ~agree(F(rows, :), row_by_row(alone, p(rows, :)))
            fault = 'fun gives a fit other values among others than alone';
        end
    elseif ~armijo.internal.has_size(J, [count, alone.m, n])
        fault = sprintf('for %d fits at once the Jacobian is %s, and not %dx%dx%d', ...
                        count, armijo.internal.describe(J), count, alone.m, n);
    else
        [lone_values, lone_slopes] = row_by_row(alone, p(rows, :));
        if ~agree(cat(3, full(F(rows, :)), reshape(full(J(rows, :)), [], alone.m, n)), ...
                  cat(3, lone_values, lone_slopes))
            fault = 'fun gives a fit other values or derivatives among others than alone';
        end
    end
end

function same = agree(together, alone)
    % A product of matrices may round otherwise with more rows.
    precision = eps;
    if isa(together, 'single')
        precision = double(eps('single'));
    end
    together = full(double(together));
    sizes = abs(alone);
    sizes(~isfinite(sizes)) = 0;
    same = abs(together - alone) <= sqrt(precision) * max(sizes, [], 2) | ...
           ~isfinite(together) & ~isfinite(alone);
    same = all(same(:));
end

function [F, J] = row_by_row(alone, p)
    [count, n] = size(p);
    [value, both, xdata, m] = deal(alone.value, alone.both, alone.xdata, alone.m);
    wants_jacobian = nargout > 1;
    F = zeros(m, count);
    J = zeros(m, n, count * wants_jacobian);
    x = zeros(alone.shape);
    for r = 1:count
        x(:) = p(r, :);
        if wants_jacobian
            [values, slopes] = both(x, xdata);
            if ndims(slopes) == 3 && size(slopes, 1) == 1
                slopes = permute(slopes, [2, 3, 1]);
            end
            J(:, :, r) = full(armijo.internal.to_jacobian(slopes, m, n));
        else
            values = value(x, xdata);
        end
        if numel(values) ~= m || ~(isnumeric(values) || islogical(values))
            error('armijo:bad_value', ['fun returned %s for one fit, but the last dimension of ' ...
                                       'ydata has %d points'], armijo.internal.describe(values), m);
        end
        F(:, r) = double(values(:));
    end
    F = F.';
    J = permute(J, [3, 1, 2]);
end
