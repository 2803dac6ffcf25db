function tests = test_propagate()
    % armijo.propagate and the correlations, against closed forms.
    tests = localfunctions();
end

function R = correlation_of(C)
    R = C ./ sqrt(diag(C) * diag(C)');
end

function test_every_covariance_has_a_correlation()
    known = line_fit(0:5);
    squares = @(p) sum(known.residuals(p).^2);
    options = struct('covariance', true);
    [~, ~, ~, plain] = armijo.fminunc(squares, [0; 0], options);
    [~, ~, ~, limited] = armijo.fmincon(squares, [0; 0], [1, 1], 99, [], [], [], [], [], options);
    for output = {known.fit, plain, limited}
        assert_near(output{1}.correlation, correlation_of(known.bread), 1e-4);
    end
    [~, ~, ~, plain] = armijo.fminunc(squares, [0; 0]);
    assert(isempty(plain.correlation) && isempty(plain.covariance_axes));
end

function test_many_fits_have_a_correlation_each()
    fun = @(x, r) sum(x.^2, 2) - 2 * r .* x(:, 1) .* x(:, 2);
    for r = {[0.5; -0.2; 0], 0.3}
        x0 = ones(numel(r{1}), 2);
        [~, ~, ~, output] = armijo.minimize_many(fun, x0, struct('covariance', true), r{1});
        assert_near(output.correlation, cat(3, [x0(:, 1), r{1}], [r{1}, x0(:, 1)]), 1e-6);
    end
    [~, ~, ~, output] = armijo.minimize_many(fun, [1, 1], [], 0.5);
    assert(isempty(output.correlation));
end

function test_the_band_of_a_line_follows_students_t()
    known = line_fit(0:5);
    grid = [-1, 0, 2.5; 3, 5, 9];
    band = armijo.propagate(@(p) p(1) + p(2) * grid, known.fit);
    G = [ones(6, 1), grid(:)];
    C = known.variance * G * known.bread * G';
    errors = reshape(sqrt(diag(C)), 2, 3);
    assert(band.success && band.level == 0.95 && band.degrees_of_freedom == 4);
    assert_near(band.value, reshape(G * known.p, 2, 3), 1e-7);
    assert_near(band.standard_errors, errors, 1e-7);
    assert_near(band.covariance, C, 1e-7);
    assert_near(band.correlation, correlation_of(C), 1e-7);
    assert_near([band.value - band.lower, band.upper - band.value], ...
                known.t95 * [errors, errors], 1e-6);
end

function test_a_known_noise_gives_a_normal_band()
    known = line_fit(0:5, 'errordef', 0.5);
    [~, ~, ~, plain] = armijo.fminunc(@(p) sum(known.residuals(p).^2), [0, 0], ...
                                      struct('covariance', true, 'errordef', 1));
    for fit = {known.fit, plain}
        slope = armijo.propagate('x(2)', fit{1}, 0.9);
        assert(slope.degrees_of_freedom == Inf && slope.level == 0.9);
        assert_near(slope.upper - slope.value, 1.644853627 * sqrt(known.bread(2, 2)), 1e-4);
    end
end

function test_a_half_life_from_a_saved_fit()
    t = 0:9;
    y = [503 371 272 205 148 113 81 62 44 35];
    [p, ~, ~, ~, fit] = armijo.lsqcurvefit(@(p, t) p(1) * exp(-p(2) * t), [1, 1], t, y);
    [folder, guard] = scratch_folder(); %#ok<ASGLU>
    file = fullfile(folder, 'fit.mat');
    save(file, '-v7', 'fit');
    loaded = load(file);
    half = armijo.propagate(@(p) log(2) / (p * [0; 1]), loaded.fit);
    assert(half.value == log(2) / p(2));
    assert_near(half.standard_errors / (log(2) / p(2)^2 * fit.standard_errors(2)), 1, 1e-7);
end

function test_a_redundant_product_has_an_error_and_its_factor_none()
    known = line_fit(0:5);
    [~, ~, ~, ~, fit] = armijo.lsqnonlin(@(p) known.residuals([p(3), p(1) * p(2)]), [2; 3; 0]);
    both = assert_warns(@() armijo.propagate(@(p) [p(1) * p(2), p(1)], fit), ...
                        'armijo:errors_incomplete', 'NaN for value 2, which depends');
    assert_near(both.standard_errors(1), known.errors(2), 1e-6);
    assert(~both.success && all(isnan([both.standard_errors(2), both.lower(2), both.upper(2)])));
end

function test_a_line_over_unix_times_keeps_its_digits()
    known = line_fit(1.7e9 + 60 * (0:5));
    middle = armijo.propagate(@(p) p(1) + p(2) * (1.7e9 + 150), known.fit);
    assert_near(middle.standard_errors / sqrt(known.variance / 6), 1, 1e-4);
end

function test_a_fixed_parameter_adds_nothing_and_never_moves()
    known = line_fit(0:5, 'lower', [1; -Inf], 'upper', [1; Inf]);
    spy = Spy(@sum);
    total = armijo.propagate(spy.wrap(), known.fit);
    variance = sum(known.residuals(known.fit.x).^2) / 5;
    assert_near(total.standard_errors, sqrt(variance / 55), 1e-8);
    points = spy.points();
    assert(all(points(1, :) == 1) && total.degrees_of_freedom == 5);
end

function test_an_active_constraint_stays_fixed()
    [~, ~, ~, fit] = armijo.fmincon(@(x) x' * x / 2, [0; 0], [], [], [1, 1], 2, [], [], [], ...
                                    struct('covariance', true, 'TolCon', 1e-9));
    derived = armijo.propagate(@(x) [x(1) + x(2); x(1) - x(2)], fit);
    assert_near(derived.standard_errors, [0; sqrt(2)], 1e-6);
end

function test_a_covariance_of_the_users_own_counts()
    known = line_fit(0:5);
    known.fit.covariance = single([9, 0; 0, 16]);
    total = armijo.propagate(@sum, known.fit);
    assert_near(total.standard_errors, 5, 1e-7);
end

function test_a_fine_grid_has_errors_but_no_matrix()
    known = line_fit(0:5);
    band = armijo.propagate(@(p) p(2) * ones(1, 2001), known.fit);
    assert_near(band.standard_errors, repmat(known.errors(2), 1, 2001), 1e-7);
    assert(isempty(band.covariance) && isempty(band.correlation));
end

function test_a_complex_value_counts_as_nan()
    known = line_fit(0:5);
    roots = assert_warns(@() armijo.propagate(@(p) sqrt([-p(2), p(2)]), known.fit), ...
                         'armijo:errors_incomplete', 'value 1, which is not finite');
    assert(isequal(isnan(roots.standard_errors), [true, false]));
end

function test_what_is_no_fit_is_named()
    refused = @(fit, pattern) assert_error(@() armijo.propagate(@sum, fit), ...
                                           'armijo:bad_argument', pattern);
    refused(nthargout(4, @armijo.fminunc, @cosh, 1), 'option covariance');
    refused(line_fit(0:5, 'metric', 'limited').fit, 'option covariance');
    refused([1, 2], 'fit is a 1x2 double.*output of');
    refused(nthargout(4, @armijo.minimize_many, @cosh, [1; 2]), 'output of armijo.fminunc');
    refused(nthargout(5, @armijo.lsqnonlin, @sin, 1, 2, 0), 'never began: no x is within');
    refused(setfield(line_fit(0:5).fit, 'covariance', 1), 'real 2x2');
    refused(setfield(line_fit(0:5).fit, 'covariance', [1, 2; 2, 1]), 'semidefinite');
end

function test_bad_functions_and_levels_are_named()
    fit = line_fit(0:5).fit;
    with = @(g, varargin) @() armijo.propagate(g, fit, varargin{:});
    for level = {0, 1, 95, NaN, [0.5, 0.9], 'high'}
        assert_error(with(@sum, level{1}), 'armijo:bad_argument', '^level is');
    end
    assert_error(@() armijo.propagate(@sum), 'armijo:bad_argument', 'call armijo.propagate');
    assert_error(with(3), 'armijo:bad_argument', '^g is a 1x1 double');
    assert_error(with(@(p) []), 'armijo:bad_value', '^g returned a 0x0');
    assert_error(with(@(p) {p}), 'armijo:bad_value', '^g returned a 1x1 cell');
    assert_error(with(@(p) 0:double(isequal(p, fit.x))), 'armijo:bad_value', '1 values, after 2');
end

function test_errors_pass_through_and_free_the_solver()
    % Each call touches over 10 MB, so ten of one kind that leaked would hold over 100 MB.
    t = (1:5e5)';
    residuals = @(p) p - sin(t);
    [x, ~, ~, ~, fit] = armijo.lsqnonlin(residuals, 0);
    fun = @(p) fails_on_move(residuals, p, x);
    for turn = 1:12
        for caller = {@armijo.propagate, @armijo.sandwich, @armijo.intervals}
            assert_error(@() caller{1}(fun, fit), 'user:failure', '^my own$');
        end
        used(turn) = memory().ram_used_octave; %#ok<AGROW>
    end
    assert(used(end) - used(2) < 60e6, 'grew %.0f MB', (used(end) - used(2)) / 1e6);
end

function test_the_gateway_refuses_misuse()
    solver = armijo_gateway('new', 1);
    guard = onCleanup(@() armijo_gateway('free', solver));
    for call = {{'propagate', solver, 1, 0, eye(2), []}, {'propagate', solver, 1, 0, 1, 1}, ...
                {'sandwich', solver, 2, 0, 1, [], 0, 1}, {'correlate', ones(2, 3)}, ...
                {'sandwich', solver, 2, 0, 1, [], 0, [1, 3]}}
        assert_error(@() armijo_gateway(call{1}{:}), 'armijo:bad_argument', 'expected');
    end
end
