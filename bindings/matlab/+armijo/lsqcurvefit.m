function [x, resnorm, residual, exitflag, output, lambda, jacobian] = lsqcurvefit(varargin)
    % ARMIJO.LSQCURVEFIT  Fit a model to data by least squares.
    %
    %   x = armijo.lsqcurvefit(fun, x0, xdata, ydata)
    %   x = armijo.lsqcurvefit(fun, x0, xdata, ydata, lb, ub)
    %   x = armijo.lsqcurvefit(fun, x0, xdata, ydata, lb, ub, options)
    %   x = armijo.lsqcurvefit(fun, x0, xdata, ydata, lb, ub, options, p1, p2, ...)
    %   x = armijo.lsqcurvefit(fun, x0, xdata, ydata, lb, ub, A, b, Aeq, beq, nonlcon, options)
    %   x = armijo.lsqcurvefit(problem)
    %   [x, resnorm, residual, exitflag, output, lambda, jacobian] = armijo.lsqcurvefit(...)
    %
    %   This is armijo.lsqnonlin for the residuals fun(x, xdata) - ydata. Its help has
    %   the other inputs, the options and the outputs.
    %
    %   fun      A handle or a name. fun(x, xdata) has the size of ydata. With
    %            Jacobian on, its second output has a row for each entry of ydata.
    %   x0       The start. If you have none, give all ones.
    %   xdata    Anything that fun takes. Integers and singles become doubles.
    %   ydata    A real, finite array of any shape, which residual keeps.
    %   problem  As for armijo.lsqnonlin, with the fields xdata and ydata too.
    %
    % EXAMPLE
    %   t = 0:100:900;
    %   y = [503 371 272 205 148 113 81 62 44 35];
    %   decay = @(p, t) p(1) * exp(-t / p(2));
    %   [p, ~, ~, ~, output] = armijo.lsqcurvefit(decay, [1 1], t, y);
    %   [p; output.standard_errors]
    %
    % See also armijo.lsqnonlin, armijo.curve_fit_many, armijo.intervals,
    % armijo.propagate, armijo.sandwich.

    results = cell(1, 7);
    [results{1:max(1, nargout)}] = armijo.internal.least_squares('lsqcurvefit', ...
                                                                 {'xdata', 'ydata'}, varargin);
    [x, resnorm, residual, exitflag, output, lambda, jacobian] = results{:};
end
