function [t, y] = decays_data(k)
    % k noisy curves for decays, one in each row.
    t = 0:7;
    y = decays([100 + 10 * (1:k)', 0.2 + 0.5 * (1:k)' / k], t) + sin((1:k)' + t .* t);
end
