function rows = to_rows(many, results, state, names)
    % The output of many problems. It holds no handle of the library, so it can be saved.
    [k, n] = size(results.x);
    [codes, ~, kinds] = unique(results.status);
    statuses = arrayfun(@(code) armijo_gateway('status_name', code), codes, 'UniformOutput', false);
    [covariance, correlation] = deal([]);
    if ~isempty(results.covariance)
        covariance = reshape(results.covariance, k, n, n);
        correlation = permute(armijo_gateway('correlate', permute(covariance, [2, 3, 1])), ...
                              [3, 1, 2]);
    end
    [bytes, ends] = armijo_gateway('messages', many);
    message = @(i) armijo.internal.unpack_message(bytes, ends, names, i);
    rows = struct('success', results.success, 'status', {statuses(kinds(:))}, ...
                  'iterations', results.iterations, 'funcCount', results.evaluations, ...
                  'gradCount', results.gradients, 'firstorderopt', results.gradient_max, ...
                  'predicted_fall', results.predicted_fall, 'noise_level', results.noise_level, ...
                  'standard_errors', results.standard_errors, 'covariance', covariance, ...
                  'correlation', correlation, ...
                  'message', message, 'overall_message', state.message, 'best', state.best);
    if ~isempty(results.rank)
        rows.trials = results.trials;
        rows.rank = results.rank;
        rows.degrees_of_freedom = results.degrees_of_freedom;
    end
end
