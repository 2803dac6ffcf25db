function lower_limits(solver, settings, spent)
    % Sets the solver's limits to what is left of the user's, after the counts in spent.

    % Each beside what it counts, and the least that it can be.
    for row = {'maxiter', 'iterations', 0; 'maxfun', 'evaluations', 1
               'max_nfev', 'trials', 1; 'maxtime', 'seconds', 0}'
        [limit, count, least] = row{:};
        if isfield(spent, count) && isfield(settings.scalars, limit)
            given = settings.scalars.(limit);
            if ischar(given)
                given = str2double(given);
            end
            armijo_gateway('set', solver, limit, max(least, given - spent.(count)));
        end
    end
end
