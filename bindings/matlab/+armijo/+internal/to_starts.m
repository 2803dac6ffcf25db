function x0 = to_starts(x0)
    % Converts the starting points of many problems.
    x0 = armijo.internal.to_point(x0, 'x0');
    if ~ismatrix(x0)
        error('armijo:bad_argument', 'x0 is %s; it must have a row for each problem', ...
              armijo.internal.describe(x0));
    end
end
