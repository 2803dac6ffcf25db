function [p, cost, exitflag, output, residual] = ...
         curve_fit_many(fun, p0, xdata, ydata, lb, ub, options)
    % ARMIJO.CURVE_FIT_MANY  Fit one model to many curves, such as the pixels of an image.
    %
    %   p = armijo.curve_fit_many(fun, p0, xdata, ydata)
    %   p = armijo.curve_fit_many(fun, p0, xdata, ydata, lb, ub)
    %   p = armijo.curve_fit_many(fun, p0, xdata, ydata, lb, ub, options)
    %   [p, cost, exitflag, output, residual] = armijo.curve_fit_many(...)
    %
    %   Each curve gets what armijo.lsqcurvefit would give it. The outputs are those of
    %   armijo.least_squares_many, in the shape of the fits: for ydata of h-by-w-by-m,
    %   p and output.standard_errors are h-by-w-by-n, cost and output.success are
    %   h-by-w, and output.message(i, j) says how one fit ended. A failure in one
    %   touches no other and raises nothing, so check output.success.
    %
    % INPUTS
    %   fun      The model, fun(p, xdata). See below.
    %   p0       n numbers for all fits, or h-by-w-by-n. If you have none, give all
    %            ones. With k curves, a k-by-1 p0 is one parameter for each.
    %   xdata    Anything that fun takes, which all fits share. If theirs differ, use
    %            armijo.least_squares_many.
    %   ydata    A real array with the m points last. Integers and singles become
    %            doubles only a few curves at a time.
    %   lb, ub   [], one number for all parameters, n numbers, or h-by-w-by-n.
    %
    % THE MODEL
    %   To be fast, it takes a row of p for each of several fits, and returns a row of
    %   m values for each. A vector xdata arrives as a row. Such a model suits
    %   armijo.lsqcurvefit too, with p0 as a row:
    %
    %       @(p, t) p(:, 1) .* exp(-t ./ p(:, 2))
    %
    %   With Jacobian on, its second output has a page for each parameter, as from
    %   cat(3, ...). Any other model for armijo.lsqcurvefit, such as
    %   @(p, t) p(1) * exp(-t / p(2)), is called for one fit at a time, with the warning
    %   armijo:not_vectorized. A trial at p0 tells the two apart. During the run, some
    %   rows are evaluated again alone, and a difference is an error of that name.
    %
    % OPTIONS
    %   Those of armijo.least_squares_many, except missing, and these:
    %
    %   sigma          The standard deviations, which divide the residuals: one number,
    %                  m for all fits, h-by-w, or h-by-w-by-m. Only their ratios within
    %                  a fit affect its errors, unless errordef is 0.5.
    %   nan_policy     'omit' leaves out the points where ydata is NaN. Under 'raise',
    %                  the default, such a fit fails alone. So does one with infinite
    %                  data, a sigma that is not positive, or fewer points than
    %                  parameters. Its status is 'bad_argument', and its p the start.
    %   UseVectorized  false: call fun for one fit at a time, without the warning.
    %                  true: the warning is an error.
    %
    % EXAMPLE
    %   t = 0:100:900;
    %   frames = uint16(500 * exp(-reshape(t, 1, 1, []) ./ [200 300; 400 500]));
    %   decay = @(p, t) p(:, 1) .* exp(-t ./ p(:, 2));
    %   p = armijo.curve_fit_many(decay, [400 250], t, frames);
    %   lifetimes = p(:, :, 2)
    %
    % See also armijo.lsqcurvefit, armijo.least_squares_many, armijo.last_interrupted.

    if nargin < 4
        error('armijo:bad_argument', ['call armijo.curve_fit_many(fun, p0, xdata, ydata), ' ...
                                      'perhaps with lb, ub and options']);
    end
    if nargin < 5
        lb = [];
    end
    if nargin < 6
        ub = [];
    end
    if nargin < 7
        options = [];
    end
    options = armijo.internal.options_to_struct(options, true);
    [sigma, options] = armijo.internal.take_option(options, 'sigma', []);
    [nan_policy, options] = armijo.internal.take_option(options, 'nan_policy', 'raise');
    [use_vectorized, options] = armijo.internal.take_option(options, 'UseVectorized', []);
    curves = armijo.internal.to_curves(ydata, sigma, nan_policy);
    [k, m] = size(curves.y);
    is_ambiguous = k > 1 && isvector(p0) && armijo.internal.has_size(p0, [curves.shape, 1]);
    [p0, lone_shape] = start_of_each(p0, curves.shape);
    n = size(p0, 2);
    if m < n
        error('armijo:bad_argument', ['ydata is %s, with %d points in its last dimension, ' ...
                                      'too few for the %d parameters in p0'], ...
              armijo.internal.describe(ydata), m, n);
    end
    options = with_bound(options, {'lb', 'lower'}, lb, curves.shape, n);
    options = with_bound(options, {'ub', 'upper'}, ub, curves.shape, n);
    settings = armijo.internal.read_many_options(options, k, n, true, ...
                                                 {'sigma', 'nan_policy', 'UseVectorized'});
    settings.shape = curves.shape;
    if isfield(settings.scalars, 'residuals') && ~isequal(settings.scalars.residuals, m)
        error('armijo:bad_option', 'option residuals is %s, but ydata has %d points', ...
              num2str(settings.scalars.residuals), m);
    end

    [p0, sample] = armijo.internal.starts_within_bounds(p0, settings);
    objective = armijo.internal.to_many_objective(fun, settings, {}, k);
    if ~isempty(use_vectorized)
        use_vectorized = armijo.internal.to_flag('UseVectorized', use_vectorized);
    end
    try
        objective = armijo.internal.to_model(objective, p0(sample, :), lone_shape, xdata, m, ...
                                             use_vectorized);
    catch cause
        explain(cause, is_ambiguous, k);
    end
    objective.refusals = armijo.internal.find_refusals(curves, n);
    objective.finish = @(F, J, problems) less_data(F, J, problems, curves);
    [results, exitflag, output] = armijo.internal.run_many('curve_fit_many', p0, objective, ...
                                                           settings, nargout);
    [p, cost, residual] = deal(results.x, results.f, results.residuals);
end

function [rows, lone_shape] = start_of_each(p0, shape)
    % lone_shape is that of p for one fit.
    p0 = armijo.internal.to_point(p0, 'p0');
    n = size(p0, numel(shape) + 1);
    if armijo.internal.has_size(p0, [shape, n])
        rows = reshape(p0, [], n);
        lone_shape = [1, n];
    elseif isvector(p0)
        rows = repmat(p0(:)', prod(shape), 1);
        lone_shape = size(p0);
    else
        error('armijo:bad_argument', 'p0 is %s; it must be n numbers for all fits, or %sn', ...
              armijo.internal.describe(p0), sprintf('%dx', shape));
    end
end

function options = with_bound(options, names, bound, shape, n)
    % An argument, or an option of either name, becomes one option with a row for each fit or all.
    [what, identifier] = deal(names{1}, 'armijo:bad_argument');
    for name = names
        [option, options] = armijo.internal.take_option(options, name{1}, []);
        if ~isempty(option) && ~isempty(bound)
            error('armijo:bad_option', '%s and option %s are both set; keep one', what, name{1});
        elseif ~isempty(option)
            [bound, what, identifier] = deal(option, ['option ' name{1}], 'armijo:bad_option');
        end
    end
    if ~isempty(bound)
        options.(names{1}) = armijo.internal.for_each_fit(bound, shape, n, what, identifier);
    end
end

function explain(cause, is_ambiguous, k)
    % A p0 of k numbers may have been meant for all fits, and the model then reads beyond its one.
    symptoms = {'MATLAB:badsubscript', 'Octave:index-out-of-bounds'};
    if ~is_ambiguous || ~any(strcmp(cause.identifier, symptoms))
        rethrow(cause);
    end
    error('armijo:bad_argument', ...
          ['p0 has one parameter for each of the %d curves, but fun needs more (%s); ' ...
           'if all fits share p0, transpose it'], k, cause.message);
end

function [F, J, missing] = less_data(F, J, problems, curves)
    y = double(curves.y(problems, :));
    F = F - y;
    missing = [];
    if curves.omits
        missing = isnan(y);
    end
    sigma = curves.sigma;
    if ~isempty(sigma)
        if size(sigma, 1) > 1
            sigma = sigma(problems, :);
        end
        F = F ./ double(sigma);
        if ~isempty(J)
            J = J ./ double(sigma);
        end
    end
end
