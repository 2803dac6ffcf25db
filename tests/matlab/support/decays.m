function [F, J] = decays(p, t)
    % A model with a row of p for each fit, and its Jacobians. It has only sums, products and
    % quotients, so that a row has the same bits in any company.
    fall = 1 ./ (1 + t .* p(:, 2));
    F = p(:, 1) .* fall;
    J = cat(3, fall, -F .* fall .* t);
end
