function tests = test_intervals_of_fits()
    % armijo.intervals from a fit's output: least squares, constraints and option of.
    tests = localfunctions();
end

function assert_ends(found, value, margin)
    assert(found.success, '%s', found.message);
    assert_near((found.value - value) ./ margin, 0 * value, 1e-3);
    assert_near([value - found.lower, found.upper - value] ./ [margin, margin], ...
                ones(size([value, value])), 5e-3);
end

function z = z95()
    z = 1.959963985;
end

function fit = constrained(fun, x0, varargin)
    [~, ~, ~, fit] = armijo.fmincon(fun, x0, varargin{:});
    assert(fit.success, '%s', fit.message);
end

function test_a_line_follows_students_t_from_each_form_of_residuals()
    known = line_fit(0:5);
    multiply = struct('Jacobian', 'on', 'JacobMult', @(info, v, flag) known.X' * v);
    for row = {known.residuals, []
               known.residuals, struct('UseParallel', true)
               @(p) deal(known.residuals(p), sparse(known.X)), struct('Jacobian', 'on')
               {known.residuals, @(p) known.X}, []
               @(p) deal(known.residuals(p), 'info'), multiply}'
        found = armijo.intervals(row{1}, known.fit, row{2});
        assert_ends(found, known.p, known.t95 * known.errors);
        assert(found.degrees_of_freedom == 4);
    end
end

function test_errordef_comes_from_the_fit_or_the_options()
    known = line_fit(0:5);
    squares = @(p) sum(known.residuals(p).^2);
    [~, ~, ~, plain] = armijo.fminunc(squares, [0; 0], struct('errordef', 1));
    for call = {{known.residuals, line_fit(0:5, 'errordef', 0.5).fit}, {squares, plain}, ...
                {known.residuals, known.fit, struct('errordef', 0.5)}, ...
                {squares, known.p, struct('errordef', 1, 'residuals', 6)}}
        found = armijo.intervals(call{1}{:});
        assert_ends(found, known.p, z95() * sqrt(diag(known.bread)));
        assert(found.degrees_of_freedom == Inf);
    end
end

function test_the_loss_comes_from_the_fit()
    known = line_fit(0:5, 'loss', 'soft_l1', 'f_scale', 0.2, 'errordef', 0.5);
    cost = @(p) 0.04 * sum(sqrt(1 + (known.residuals(p) / 0.2).^2) - 1);
    found = armijo.intervals(known.residuals, known.fit, struct('parameters', 2));
    for slope = [found.lower(2), found.upper(2)]
        [~, least] = fminbnd(@(a) cost([a, slope]), -50, 50);
        assert_near((least - known.fit.cost) / (z95()^2 / 2), 1, 0.01);
    end
end

function test_the_bounds_come_from_the_fit()
    known = line_fit(0:5, 'lower', [1; -Inf], 'upper', [1; Inf]);
    found = armijo.intervals(known.residuals, known.fit);
    margin = 2.570581836 * sqrt(sum(known.residuals(known.fit.x).^2) / 5 / 55);
    assert(found.lower(1) == 1 && found.upper(1) == 1 && found.degrees_of_freedom == 5);
    assert_near((found.upper(2) - found.value(2)) / margin, 1, 5e-3);
end

function test_the_values_of_a_function_take_the_place_of_the_parameters()
    known = line_fit(0:5);
    grid = [-1, 0, 2.5; 3, 5, 9];
    curve = @(p) p(1) + p(2) * grid;
    errors = sqrt(known.variance * (1 / 6 + (grid - 2.5).^2 / 17.5));
    found = armijo.intervals(known.residuals, known.fit, struct('of', curve));
    assert_ends(found, curve(known.p), known.t95 * errors);
    assert_near(found.standard_errors, errors, 1e-5);
    assert_near(found.x, known.p, 1e-6);
    found = armijo.intervals(known.residuals, known.fit, struct('of', curve, 'parameters', 5));
    assert(isequal(strcmp(found.lower_kind, 'crossing'), ~cellfun('isempty', found.profiles), ...
                   grid == 2.5));
end

function test_a_half_life_has_the_ends_of_its_rate()
    residuals = @(p, y) p(1) * exp(-p(2) * (0:4)) - y;
    y = [52, 33, 29, 17, 16];
    [~, ~, ~, ~, fit] = armijo.lsqnonlin(residuals, [1, 1], [], [], [], y);
    rate = armijo.intervals(residuals, fit, [], y);
    half = armijo.intervals(residuals, fit, struct('of', @(p) log(2) / p(2)), y);
    assert_near([half.lower, half.upper] .* [rate.upper(2), rate.lower(2)] / log(2), [1, 1], 5e-3);
end

function test_a_redundant_product_has_an_interval()
    known = line_fit(0:5);
    residuals = @(p) known.residuals([p(3), p(1) * p(2)]);
    [~, ~, ~, ~, fit] = armijo.lsqnonlin(residuals, [2; 3; 0]);
    assert_ends(armijo.intervals(residuals, fit, struct('of', @(p) p(1) * p(2))), ...
                known.p(2), known.t95 * known.errors(2));
end

function test_a_line_over_unix_times()
    known = line_fit(1.7e9 + 60 * (0:5));
    assert_ends(armijo.intervals(known.residuals, known.fit), known.p, known.t95 * known.errors);
    middle = @(p) p(1) + p(2) * (1.7e9 + 150);
    assert_ends(armijo.intervals(known.residuals, known.fit, struct('of', middle)), ...
                middle(known.p), known.t95 * sqrt(known.variance / 6));
end

function [f, g] = two_shares(x)
    g = 100 * (x - [0.3; 0.6]);
    f = g' * g / 200;
end

function test_a_sum_ends_at_its_constraint()
    fun = @two_shares;
    limit = @(x) deal(sum(x) - 1, []);
    sloped = @(x) deal(sum(x) - 1, [], sparse([1; 1]), []);
    linear = constrained(fun, [0; 0], [1, 1], 1, [], [], [], [], [], with_gradient());
    curved = constrained(fun, [0; 0], [], [], [], [], [], [], limit, with_gradient());
    for row = {linear, {}; linear, {'GradObj', 'on'}; linear, {'UseParallel', true}
               curved, {'nonlcon', limit}; curved, {'nonlcon', limit, 'UseParallel', true}
               curved, {'nonlcon', sloped, 'GradConstr', 'on', 'GradObj', 'on'}}'
        found = armijo.intervals(fun, row{1}, struct('of', @sum, row{2}{:}));
        assert(isequal([found.lower_kind, found.upper_kind], {'crossing', 'bound'}), found.message);
        assert_near([found.lower, found.upper], [0.9 - z95() * sqrt(0.02), 1], 1e-3);
    end
end

function test_a_constraint_ends_an_interval_whose_centre_is_all_but_zero()
    found = armijo.intervals(@(x) x' * x / 2, constrained(@(x) x' * x / 2, [1; 1], [1, 0], 1));
    assert_near(found.upper, [1; z95()], 5e-3);
    for centre = [0, -3e-17]
        found = armijo.intervals(@(x) x' * x / 2, [centre; centre], ...
                                 struct('nonlcon', @(x) deal(x(1) - 1, [])));
        assert(strcmp(found.upper_kind{1}, 'bound'), '%s', found.message);
        assert_near(found.upper, [1; z95()], 5e-3);
    end
end

function test_use_parallel_changes_nothing_between_constraints_and_quantities()
    options = struct('of', @prod, 'nonlcon', @(x) deal([], x' * x - 0.45));
    alone = armijo.intervals(@two_shares, [0.3; 0.6], options);
    options.UseParallel = true;
    assert(alone.success && isequal(armijo.intervals(@two_shares, [0.3; 0.6], options), alone));
end

function test_many_sparse_constraints_need_no_pattern()
    % The gradients are 0 around the minimum, and gain an entry on the way to the upper end.
    n = 101;
    fun = @(x) deal(x' * x / 2, x);
    nonlcon = @(x) deal(max(x - 1, 0).^3 - 8, [], spdiags(3 * max(x - 1, 0).^2, 0, n, n), []);
    options = with_gradient('GradConstr', 'on');
    fit = constrained(fun, -ones(n, 1), [], [], [], [], [], [], nonlcon, options);
    [options.nonlcon, options.parameters] = deal(nonlcon, 1);
    found = armijo.intervals(fun, fit, options);
    assert_near([found.lower(1), found.upper(1)], [-z95(), z95()], 5e-3);
end

function test_least_squares_under_an_equality()
    % With p(1) = p(2), the line is p(1) * (1 + t).
    known = line_fit(0:5);
    p = sum((1:6)' .* -known.residuals([0, 0])) / 91 * [1; 1];
    margin = 2.570581836 * sqrt(sum(known.residuals(p).^2) / 5 / 91) * [1; 1];
    same = @(p) deal([], p(1) - p(2));
    for row = {{[1, -1], 0, []}, []; {[], [], same}, struct('nonlcon', same)}'
        [~, ~, ~, ~, fit] = armijo.lsqnonlin(known.residuals, [0; 0], [], [], [], [], row{1}{:});
        found = armijo.intervals(known.residuals, fit, row{2});
        assert_ends(found, p, margin);
        assert(found.degrees_of_freedom == 5);
    end
end

function test_no_constraint_of_the_fit_can_be_left_out()
    fun = @(x) x' * x;
    fit = constrained(fun, [1; 1], [], [], [], [], [], [], @(x) deal(x - 1, []));
    for options = {[], struct('nonlcon', @(x) deal(x(1) - 1, [])), ...
                   struct('nonlcon', @(x) deal([], x - 1))}
        assert_error(@() armijo.intervals(fun, fit, options{1}), 'armijo:bad_option', ...
                     'had 2 entries in c and 0 in ceq.*option nonlcon');
    end
end

function test_a_resumed_fit_keeps_the_errordef_and_loss_of_its_checkpoint()
    [folder, guard] = scratch_folder(); %#ok<ASGLU>
    saved = {'checkpoint', fullfile(folder, 'run'), 'resume', true};
    known = line_fit(0:5, saved{:}, 'errordef', 2, 'loss', 'huber', 'f_scale', 0.2);
    resumed = line_fit(0:5, saved{:});
    assert(isequal(armijo.intervals(known.residuals, resumed.fit), ...
                   armijo.intervals(known.residuals, known.fit)));
end

function test_a_loose_fit_is_taken_to_its_minimum()
    residuals = @(x) [10 * (x(2) - x(1)^2); 1 - x(1)];
    fun = @(x) sum(residuals(x).^2) / 2;
    loose = struct('ftarget', 2, 'errordef', 0.5);
    [~, ~, ~, plain] = armijo.fminunc(fun, [-1.2; 1], loose);
    [~, ~, ~, ~, squares] = armijo.lsqnonlin(residuals, [-1.2; 1], [], [], loose);
    limited = constrained(fun, [-1.2; 1], [1, 0], 9, [], [], [], [], [], loose);
    for row = {fun, plain; fun, limited; residuals, squares}'
        spy = Spy(row{1});
        printed = evalc('found = armijo.intervals(spy.wrap(), row{2}, struct(''of'', ''x(1)''));');
        assert_ends(found, 1, z95());
        assert_matches(printed, 'stopped short of its minimum');
        assert(~found.found_lower_minimum && abs(found.funcCount - spy.calls()) <= 1);
        most = found.funcCount - 5;
        found = armijo.intervals(row{:}, struct('of', 'x(1)', 'MaxFunEvals', most));
        assert(strcmp(found.status, 'evaluation_limit') && found.funcCount <= most);
    end
    assert_error(@() armijo.intervals(fun, plain.x), 'armijo:bad_argument', 'not a minimum');
    [~, ~, ~, failed] = armijo.fminunc(fun, [-1.2; 1], struct('MaxIter', 1));
    assert_error(@() armijo.intervals(fun, failed), 'armijo:bad_argument', 'not a minimum');
end

function test_another_function_than_the_fits_is_refused()
    known = line_fit(0:5);
    assert_error(@() armijo.intervals(@(p) known.residuals(p) + 3, known.fit), ...
                 'armijo:bad_argument', 'not that of the fit.*xdata\) - ydata');
    assert_error(@() armijo.intervals(@(p) known.X * p, known.fit), ...
                 'armijo:bad_argument', 'not that of the fit.*xdata\) - ydata');
    assert_error(@() armijo.intervals(@(p) sum(known.residuals(p).^2), known.fit), ...
                 'armijo:bad_value', '1 values, but the fit has 6 residuals');
end

function test_robust_errors_give_a_warning()
    known = line_fit(0:5);
    robust = armijo.sandwich(known.residuals, known.fit);
    found = assert_warns(@() armijo.intervals(known.residuals, robust), 'armijo:not_robust', ...
                         'do not use robust errors');
    assert(isequal(found, armijo.intervals(known.residuals, known.fit)));
end

function test_bad_arguments_are_named()
    known = line_fit(0:5);
    with = @(varargin) @() armijo.intervals(known.residuals, known.fit, struct(varargin{:}));
    assert_error(with('of', 3), 'armijo:bad_option', '^option of is a 1x1 double');
    assert_error(with('of', @(p) 'a'), 'armijo:bad_value', '^option of returned ''a''');
    assert_error(with('of', @(p) [1, NaN]), 'armijo:bad_argument', '^quantity 2 is NaN');
    assert_error(with('of', @sum, 'parameters', 2), 'armijo:bad_option', 'from 1 to 1');
    assert_error(with('nonlcn', @sum), 'armijo:bad_option', 'did you mean nonlcon');
    assert_error(with('of', @(p) fails_on_move(@sum, p, known.fit.x)), 'user:failure', '^my own$');
    [x, ~, stopped] = armijo.last_interrupted();
    assert(numel(x) == 2 && isscalar(stopped.lower) && strcmp(stopped.status, 'stopped'));
    assert_error(@() armijo.intervals(@cosh, struct('x', 0)), 'armijo:bad_argument', 'output of');
    [~, ~, ~, sparse_fit] = armijo.fminunc(@cosh, 1, struct('l1', 1));
    assert_error(@() armijo.intervals(@cosh, sparse_fit), 'armijo:bad_option', 'l1');
end
