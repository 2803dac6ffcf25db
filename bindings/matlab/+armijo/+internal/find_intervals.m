function [found, moved] = find_intervals(problem, settings)
    % Runs the search that read_search describes. moved says that the fit had stopped short of its
    % minimum, and that the intervals are those around the real one.
    solver = armijo_gateway('new', numel(problem.x0));
    guard = onCleanup(@() armijo_gateway('free', solver));
    armijo.internal.configure(solver, settings);
    [constraints, settings] = armijo.internal.constrain(solver, problem, problem.x0, settings);
    if ~isempty(problem.fit)
        check_counts(settings.names.constraints, problem.fit.setup);
    end
    objective = objective_of(problem, settings);
    if ~objective.has_gradient && ~isfield(settings.scalars, 'differences')
        armijo_gateway('set', solver, 'differences', settings.difference_type);
    end
    search = @(x) armijo.internal.run_search(solver, x, problem, objective, settings, constraints);

    began = tic();
    [found, refused] = search(problem.x0);
    % Without a centre, either the fit or fun is at fault.
    lacks_centre = refused || strcmp(found.status, 'no_progress') && all(isnan(found.value(:)));
    if lacks_centre && ~isempty(problem.fit)
        found = vet_function(found, search, solver, problem.fit);
    end
    moved = refused && ~isempty(problem.fit) && problem.fit.success;
    if moved
        first = found;
        spent = struct('evaluations', first.funcCount, 'seconds', toc(began));
        armijo.internal.lower_limits(solver, settings, spent);
        [found, refused] = search(first.x);
        found = with_counts(found, first);
        found.message = sprintf(['%s; the fit had stopped short of its minimum, so the search ' ...
                                 'began again where f is %.10g, and not %.10g'], ...
                                found.message, first.fval, problem.fit.setup.f);
    end
    if refused
        error(['armijo:' found.status], '%s', found.message);
    end
end

function check_counts(counts, setup)
    % Intervals that ignore a constraint of the fit would look like any others.
    if ~isequal(counts, setup.counts)
        error('armijo:bad_option', ...
              ['the fit had %d entries in c and %d in ceq, but option nonlcon gives %d and %d; ' ...
               'set it to the nonlcon of the fit'], setup.counts(3:4), counts(3:4));
    end
end

function objective = objective_of(problem, settings)
    if isfield(settings.scalars, 'residuals')
        objective = armijo.internal.to_fit(problem, problem.x0, settings);
        if prod(objective.shape) ~= settings.scalars.residuals
            error('armijo:bad_value', ['fun returned %d values, but the fit has %d residuals; ' ...
                                       'for least squares, fun gives those'], ...
                  prod(objective.shape), settings.scalars.residuals);
        end
        % A search needs the whole Jacobian, so differences stand in for its products.
        objective.has_gradient = objective.has_gradient && isempty(objective.multiply);
    else
        objective = armijo.internal.to_objective(problem.objective, settings, problem.extra);
    end
    if ~isempty(problem.quantities)
        objective.quantities = problem.quantities;
    end
end

function found = vet_function(found, search, solver, fit)
    % Raises an error unless f at the fit's x is its own. A search of one evaluation finds that.
    same_share = 1e-9; % which leaves room for a sum in another order

    armijo_gateway('set', solver, 'maxfun', 1);
    armijo_gateway('unset', solver, 'maxtime');
    given = search(fit.x);
    armijo_gateway('unset', solver, 'maxfun');
    if ~(abs(given.fval - fit.setup.f) <= same_share * abs(fit.setup.f))
        advice = {'', ' and loss, and for armijo.lsqcurvefit @(x) model(x, xdata) - ydata'};
        error('armijo:bad_argument', ['f is not that of the fit: at its x it is %.10g, and not ' ...
                                      '%.10g; give the same function with the same data%s'], ...
              given.fval, fit.setup.f, advice{1 + isfield(fit.setup.scalars, 'residuals')});
    end
    found = with_counts(found, given);
end

function found = with_counts(found, other)
    found.funcCount = found.funcCount + other.funcCount;
    found.gradCount = found.gradCount + other.gradCount;
end
