function has = has_size(value, dimensions)
    % Compares sizes, where trailing ones do not count.
    has = ndims(value) <= numel(dimensions) && ...
          isequal([size(value), ones(1, numel(dimensions) - ndims(value))], dimensions);
end
