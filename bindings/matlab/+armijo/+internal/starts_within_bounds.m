function [x0, sample] = starts_within_bounds(x0, settings)
    % Moves the starts of many fits inside their bounds, as lsqnonlin does. sample lists the rows at
    % which fun may be tried before the run. The library fails the others.
    lows = side(settings, 'lower', -Inf);
    highs = side(settings, 'upper', Inf);
    is_sound = all(isfinite(x0) & lows <= highs & lows < Inf & highs > -Inf, 2);
    inside = min(max(x0, lows), highs);
    x0(is_sound, :) = inside(is_sound, :);
    sample = find(is_sound);
    if isempty(sample)
        error('armijo:bad_argument', ['no fit can start: each has an entry of x0 that is not ' ...
                                      'finite, or bounds that are NaN or leave no point']);
    end
end

function bound = side(settings, name, bound)
    if ~isempty(settings.(name))
        bound = settings.(name);
    elseif isfield(settings.vectors, name)
        bound = settings.vectors.(name)(:)';
    end
end
