function [state, observer, last] = drive_fit(solver, start, fit, settings, observer, constraints)
    % drive for least squares. fit.first, unless it is empty, holds fun's outputs at the start.
    % last has the point of the latest call, and that call's outputs.

    % The requests of armijo.h.
    done = 0;
    need_gradient = 2;
    started = 5;
    iterated = 6;
    need_residuals = 7;
    need_jacobian = 8;
    need_constraints = 9;
    need_constraint_jacobian = 10;
    need_quantities = 11;

    n = numel(start);
    m = prod(fit.shape);
    saw_complex = false;
    last = armijo.internal.new_source(fit.value, fit.outputs, n + m * n^(fit.outputs - 1), ...
                                      settings.use_parallel, start, fit.first);
    if ~isempty(constraints)
        observer.spent = constraints.spent;
    end

    [request, x] = armijo_gateway('ask', solver, start);
    while request ~= done
        if request == need_residuals
            last = armijo.internal.evaluate_at(last, solver, x);
            [residuals, was_complex] = armijo.internal.to_residuals(last.outputs{1}, fit);
            saw_complex = saw_complex || was_complex;
            [request, x] = armijo_gateway('tell_rows', solver, start, residuals);
        elseif request == need_jacobian
            J = armijo.internal.to_jacobian(armijo.internal.jacobian_at(x, fit, last), m, n);
            [request, x] = armijo_gateway('tell_rows', solver, start, full(J)');
        elseif request == need_gradient
            J = armijo.internal.jacobian_at(x, fit, last);
            slopes = armijo_gateway('array', solver, 'loss_slopes');
            g = armijo.internal.jacobian_product(fit, J, slopes, n);
            [request, x] = armijo_gateway('tell', solver, start, 0, g);
        elseif request == need_constraints || request == need_constraint_jacobian
            [request, x, constraints] = armijo.internal.answer_constraints(solver, request, x, ...
                                                                           constraints, settings);
            observer.spent = constraints.spent;
        elseif request == need_quantities
            [request, x] = armijo_gateway('tell_rows', solver, start, fit.quantities.at(x));
        elseif request == started || request == iterated
            [request, x, observer] = armijo.internal.answer_report(solver, start, observer);
        else
            error('armijo:internal_error', ...
                  'the library made request %d, which a fit does not know', request);
        end
    end
    state = conclude(solver, fit, settings, saw_complex);
    state = armijo.internal.with_constraints(state, constraints);
end

function state = conclude(solver, fit, settings, saw_complex)
    state = armijo_gateway('state', solver);
    message = armijo.internal.reword(state.message, settings.names);
    if strcmp(state.status, 'non_finite_start')
        message = [message fit.suspect];
    end
    if saw_complex && ~state.success
        message = [message '; complex values of fun counted as NaN, so if they are meant, ' ...
                   'return [real(F); imag(F)]'];
    end
    if armijo.internal.is_error(state)
        error(['armijo:' state.status], '%s', message);
    end
    state.message = message;
end
