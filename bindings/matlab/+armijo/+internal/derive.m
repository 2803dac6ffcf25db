function state = derive(solver, command, quantities, fit, varargin)
    % Has a new solver measure quantities along the axes of a fit's covariance. command is the
    % gateway's 'propagate' or 'sandwich', and varargin has what that takes after the axes.
    settings = struct('scalars', fit.setup.scalars, 'vectors', fit.setup.vectors, ...
                      'names', struct(), 'use_parallel', false);
    [~, settings.scalars] = armijo.internal.take_option(settings.scalars, 'ctol', []);
    armijo.internal.configure(solver, settings);
    status = armijo_gateway(command, solver, prod(quantities.shape), fit.x, ...
                            full(double(fit.covariance)), fit.covariance_axes, varargin{:});
    if status ~= 0
        armijo.internal.raise(solver, status, settings.names);
    end
    objective = struct('value', [], 'both', [], 'has_gradient', false, 'quantities', quantities);
    state = armijo.internal.drive(solver, fit.x, objective, settings, []);
end
