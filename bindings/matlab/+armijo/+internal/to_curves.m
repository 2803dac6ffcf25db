function curves = to_curves(ydata, sigma, nan_policy)
    % The data of curve_fit_many. They keep their own type, and share the caller's memory.
    %   shape     that of the fits, such as an image's
    %   y         k by m
    %   sigma     [], or 1 or k rows of 1 or m entries
    %   omits     whether some points are to be left out
    if ~is_real_array(ydata) || isempty(ydata)
        error('armijo:bad_argument', 'ydata is %s; it must be a real array, and not empty', ...
              armijo.internal.describe(ydata));
    elseif iscolumn(ydata)
        ydata = ydata';
    end
    if ~((ischar(nan_policy) || isstring(nan_policy) && isscalar(nan_policy)) && ...
         any(strcmpi(nan_policy, {'raise', 'omit'})))
        armijo.internal.refuse_option('nan_policy', nan_policy, 'one of raise, omit');
    end
    dimensions = size(ydata);
    curves.shape = dimensions(1:end - 1);
    curves.y = reshape(full(ydata), [], dimensions(end));
    curves.sigma = to_sigma(sigma, curves.shape, dimensions(end));
    curves.omits = strcmpi(nan_policy, 'omit') && isfloat(ydata);
end

function is = is_real_array(value)
    is = (isnumeric(value) || islogical(value)) && isreal(value);
end

function sigma = to_sigma(sigma, shape, m)
    k = prod(shape);
    is_one_each = is_real_array(sigma) && armijo.internal.has_size(sigma, [shape, 1]);
    if isempty(sigma)
        return
    elseif is_one_each && isvector(sigma) && k == m && k > 1
        error('armijo:bad_option', ['option sigma is %s, and there are as many fits as points; ' ...
                                    'give it the size of ydata'], armijo.internal.describe(sigma));
    elseif is_one_each
        sigma = full(sigma(:));
    else
        sigma = armijo.internal.for_each_fit(sigma, shape, m, 'option sigma', 'armijo:bad_option');
    end
end
