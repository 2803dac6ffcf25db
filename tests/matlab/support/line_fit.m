function known = line_fit(t, varargin)
    % A line through six points, fitted under these options, beside its closed form.
    y = [1.1; 2.9; 5.4; 6.8; 9.5; 10.7];
    known.X = [ones(6, 1), t(:)];
    known.residuals = @(p) p(1) + p(2) * t(:) - y;
    centred = t(:) - mean(t);
    slope = (centred' * y) / (centred' * centred);
    known.p = [mean(y) - slope * mean(t); slope];
    known.r = mean(y) + slope * centred - y;
    known.variance = known.r' * known.r / 4;
    known.bread = [mean(t(:).^2), -mean(t); -mean(t), 1] / (centred' * centred);
    known.errors = sqrt(known.variance * diag(known.bread));
    known.t95 = 2.7764451052; % Student's, for four degrees of freedom
    [~, ~, ~, ~, known.fit] = armijo.lsqnonlin(known.residuals, [0; 0], [], [], ...
                                               struct(varargin{:}));
end
