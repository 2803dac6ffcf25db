function tests = test_least_squares_many()
    % armijo.least_squares_many.
    tests = localfunctions();
end

function [F, J] = misfit(x, t, y)
    [F, J] = decays(x, t);
    F = F - y;
end

function [F, J] = lone_misfit(x, t, y)
    [F, J] = misfit(x, t, y);
    J = squeeze(J);
end

function many = fit_all(x0, options, t, y)
    many = cell(1, 5);
    [many{:}] = armijo.least_squares_many(@(x, y) misfit(x, t, y), x0, options, y);
end

function test_each_row_has_the_bits_of_a_lone_fit()
    [t, y] = decays_data(4);
    x0 = [90, 0.5; 1, 1; 200, 0.1; 1, 1];
    highs = [Inf, Inf; Inf, Inf; 120, 9; 500, 0.9];
    for extra = {{}, {'Jacobian', 'on'}, {'loss', 'huber', 'f_scale', 0.3}, {'MaxIter', 2}, ...
                 {'errordef', 0.5, 'TolFun', 1e-3}, {'Jacobian', 'on', 'differences', 'central'}}
        options = struct(extra{1}{:});
        many = fit_all(x0, struct('ub', highs, 'window', 3, extra{1}{:}), t, y);
        for i = 1:4
            % A row of infinite bounds stands for none.
            own = highs(i, isfinite(highs(i, :)));
            assert_as_alone(many, i, @armijo.lsqnonlin, @(x) lone_misfit(x, t, y(i, :)), ...
                            x0(i, :), [], own, options);
        end
    end
end

function test_missing_residuals_are_left_out()
    [t, y] = decays_data(3);
    y(2, [1, 5]) = NaN;
    y(3, :) = NaN;
    for jacobian = {'on', 'off'}
        options = struct('Jacobian', jacobian{1});
        many = fit_all(ones(3, 2), struct('Jacobian', jacobian{1}, 'missing', isnan(y)), t, y);
        for i = 1:2
            kept = ~isnan(y(i, :));
            assert_as_alone(many, i, @armijo.lsqnonlin, ...
                            @(x) lone_misfit(x, t(kept), y(i, kept)), [1, 1], [], [], options);
        end
        assert(isequal(isnan(many{5}), isnan(y)));
        assert_matches(many{4}.message(3), 'all 8 points are missing');
    end
end

function test_a_failure_touches_no_other_row()
    [t, y] = decays_data(4);
    y(2, 3) = NaN;
    x0 = [NaN, 1; repmat([90, 0.5], 3, 1)];
    many = fit_all(x0, struct('lb', [0, 0; 0, 0; 0, 7; 0, 0], 'ub', [500, 5]), t, y);
    assert(isequal(many{3}, [-4; -4; -4; 1]) && isnan(many{1}(1)));
    assert(strcmp(many{4}.status{2}, 'non_finite_start'));
    assert_as_alone(many, 4, @armijo.lsqnonlin, @(x) lone_misfit(x, t, y(4, :)), x0(4, :), ...
                    [0, 0], [500, 5]);
end

function test_option_residuals_spares_the_first_call()
    for row = {[], 1; 2, 3}'
        spy = Spy(@(x) [x - 1, x - 3]);
        x = armijo.least_squares_many(spy.wrap(), [5; 6; 7], struct('residuals', row{1}));
        assert_near(x, [2; 2; 2], 1e-6);
        assert(numel(spy.inputs{1}) == row{2});
    end
end

function test_mistakes_are_named()
    many = @(fun, varargin) @() armijo.least_squares_many(fun, ones(3, 2), struct(varargin{:}));
    assert_error(many(@(x) x'), 'armijo:bad_value', '2x1 double for one row');
    assert_error(many(@(x) [x(1), x(2)]), 'armijo:bad_value', 'is a 1x2.*must be 3x2 numbers');
    assert_error(many(@(x) deal(x, x), 'Jacobian', 'on'), 'armijo:bad_value', 'must be 3x2x2');
    assert_error(many(@(x) x, 'Jacobian', 'on'), 'armijo:bad_value', 'return the Jacobian second');
    assert_error(many(@(x) x, 'missing', true(2, 3)), 'armijo:bad_option', 'a 3x2 logical');
    assert_error(many(@(x) x, 'mising', true), 'armijo:bad_option', 'did you mean missing');
    assert_error(many(@(x) x, 'lb', 2, 'ub', 1), 'armijo:bad_argument', 'no fit can start');
    for row = {'JacobMult', 'OutputFcn', 'checkpoint', 'l1', 'residuals', 'residuals'
               @sin, @sin, 'run', 1, 0, 2.5}
        assert_error(many(@(x) x, row{:}), 'armijo:bad_option', ['option ' row{1}]);
    end
    assert_error(@() armijo.minimize_many(@cosh, [1; 2], struct('residuals', 1)), ...
                 'armijo:bad_option', 'armijo.least_squares_many');
end

function test_the_gateway_refuses_misuse()
    solver = armijo_gateway('new', 2);
    armijo_gateway('set', solver, 'residuals', 4);
    many = armijo_gateway('new_many', solver, 3);
    armijo_gateway('free', solver);
    guard = onCleanup(@() armijo_gateway('free', many));
    refuses = @(why, varargin) assert_error(@() armijo_gateway(varargin{:}), ...
                                            'armijo:bad_argument', why);
    armijo_gateway('start', many, ones(3, 2), 1);
    refuses('right size', 'tell', many, ones(3, 1), ones(3, 4, 2));
    refuses('right size', 'tell', many, ones(3, 4), ones(3, 2));
    refuses('a flag for each', 'tell', many, ones(3, 4), ones(3, 4, 2), true(3, 1));
    refuses('indices from 1', 'refuse', many, 4, 'why');
end
