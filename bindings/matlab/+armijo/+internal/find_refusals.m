function refusals = find_refusals(curves, n)
    % Finds the curves whose data allow no fit of n parameters, as rows of {problems, why}.

    % So that the flags of one block stay small beside the data.
    most_entries = 2^20;

    [k, m] = size(curves.y);
    faults = zeros(k, 2);
    step = ceil(most_entries / m);
    for first = 1:step:k
        rows = first:min(first + step - 1, k);
        faults(rows, :) = faults_in(curves, rows, n);
    end
    reasons = {'point %d of ydata is NaN; set option nan_policy to ''omit'' to leave it out'
               'point %d of ydata is infinite; make it NaN, and set option nan_policy to ''omit'''
               'option sigma is not a positive, finite number at point %d'
               sprintf('ydata is NaN at all but %%d points, too few for %d parameters', n)};

    % A masked image has many such fits, and few different messages.
    problems = find(faults(:, 1));
    [faults, order] = sortrows(faults(problems, :));
    problems = problems(order);
    [faults, last] = unique(faults, 'rows', 'last');
    ends = [0; last(:)];
    refusals = cell(numel(last), 2);
    for i = 1:numel(last)
        refusals(i, :) = {problems(ends(i) + 1:ends(i + 1)), ...
                          sprintf(reasons{faults(i, 1)}, faults(i, 2))};
    end
end

function faults = faults_in(curves, rows, n)
    % Each row has the place of its first reason, or 0, and the number in it.
    y = curves.y(rows, :);
    sigma = curves.sigma;
    if size(sigma, 1) > 1
        sigma = sigma(rows, :);
    elseif isempty(sigma)
        sigma = 1;
    end
    is_known = ~isnan(y);
    is_bad = {~is_known & ~curves.omits, isinf(y), is_known & ~(sigma > 0 & sigma < Inf)};
    left = sum(is_known, 2);
    faults = [(numel(is_bad) + 1) * (left < n), left];
    for reason = numel(is_bad):-1:1
        [found, point] = max(is_bad{reason}, [], 2);
        faults(found, 1) = reason;
        faults(found, 2) = point(found);
    end
end
