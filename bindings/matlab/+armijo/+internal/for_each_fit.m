function rows = for_each_fit(value, shape, width, what, identifier)
    % Makes a row for each fit of an array in their shape, and one row of what they share.
    is_real = (isnumeric(value) || islogical(value)) && isreal(value);
    if is_real && armijo.internal.has_size(value, [shape, width])
        rows = reshape(full(value), [], width);
    elseif is_real && (isscalar(value) || isvector(value) && numel(value) == width)
        rows = full(value(:)');
    else
        error(identifier, '%s is %s; it must be real: one number, %d for all fits, or %s%d', ...
              what, armijo.internal.describe(value), width, sprintf('%dx', shape), width);
    end
end
