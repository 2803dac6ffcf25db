% Frozen: this program must keep running as it is.
data = [4.1, 5.3, 4.8, 6.0, 5.1, 4.4];
nll = @(p) sum(log(p(2)) + ((data - p(1)) / p(2)).^2 / 2);
best = [mean(data); std(data, 1)];

options = struct('lb', [-Inf; 1e-3], 'ub', 10, 'covariance', true, 'Display', 'off');
[p, ~, ~, output] = armijo.fminunc(nll, [3; 2], options);
assert(output.success && norm(p - best) < 1e-5);
assert(norm(output.standard_errors - best(2) ./ sqrt([6; 12])) < 1e-3);
assert(isequal(size(output.covariance), [2, 2]));
assert(output.predicted_fall < 1e-8 && output.noise_level > 0);
assert(isstruct(armijo.fminunc('defaults')));
