function quantities = to_quantities(fun, x, name, identifier)
    % Describes a function of the parameters, which takes one evaluation at x. shape is the size of
    % its value, and at(x) gives that as a column of full real doubles, with NaN for complex ones.
    fun = armijo.internal.to_function(fun, name, identifier, {});
    first = fun(x);
    to_column(first, numel(first), name);
    count = numel(first);
    quantities = struct('shape', size(first), 'at', @(x) to_column(fun(x), count, name));
end

function column = to_column(values, count, name)
    if ~(isnumeric(values) || islogical(values)) || count == 0
        error('armijo:bad_value', '%s returned %s; it must return one or more numbers', ...
              name, armijo.internal.describe(values));
    elseif numel(values) ~= count
        error('armijo:bad_value', ...
              '%s returned %d values, after %d at the fit; their number must not change', ...
              name, numel(values), count);
    end
    column = armijo.internal.real_or_nan(full(double(values(:))));
end
