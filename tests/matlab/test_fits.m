function tests = test_fits()
    % Standard errors, the measured Hessian, L1 terms and the metric.
    tests = localfunctions();
end

function test_the_hessian_of_a_small_variance()
    for v = [1.7e-4, 1e-4]
        f = @(x) 500 * log(x) + 500 * v / x;
        for fun = {f, {f, @(x) 500 / x - 500 * v / x^2}}
            for options = {struct(), struct('lower', 0)}
                [x, ~, ~, ~, ~, H] = armijo.fminunc(fun{1}, 1e-3, options{1});
                assert_near([x / v, H / (500 / v^2)], [1, 1], 2e-3);
            end
        end
    end
end

function test_a_hessian_with_nan_warns_and_counts_from_one()
    lastwarn('');
    options = struct('lower', [0, 1, 1], 'upper', [2, 1, 1]);
    [~, ~, flag, ~, ~, H] = armijo.fminunc(@(x) sum((x - 0.5).^2), [1, 1, 1], options);
    [message, identifier] = lastwarn();
    assert(flag == 1 && abs(H(1) - 2) < 1e-5 && strcmp(identifier, 'armijo:hessian_incomplete'));
    assert_matches(message, 'NaN at index 2, 3, for');
end

function test_every_mention_of_a_variable_counts_from_one()
    options = struct('upper', 1, 'covariance', true, 'Display', 'off');
    [~, ~, ~, output] = armijo.fminunc(@(x) sum((x - 2).^2), ones(19, 1), options);
    assert_matches(output.message, 'NaN at index 1, 2, .*, 12, and 7 more, for');
    [~, ~, ~, output] = armijo.fminunc(@(x) (x(1) - 1)^2 + 1 + exp(-x(2)), [0, 0]);
    assert_matches(output.message, 'levelled off in index 2, which');
    [~, ~, ~, output] = armijo.minimize_many(@(x) sum((x - [0, 2]).^2, 2), zeros(2), options);
    assert_matches(output.message(2), 'NaN at index 2, for');
end

function test_the_hessian_is_beyond_the_limits_and_unseen()
    for limit = {'MaxFunEvals', 3; 'ftarget', 10; 'maxtime', 0; 'MaxIter', 0; 'TolFun', 1e3}'
        spy = Spy(@(varargin) false);
        options = with_gradient(limit{:}, 'OutputFcn', spy.wrap(), 'preconditioner', @(v) v);
        [x, ~, ~, ~, ~, H] = armijo.fminunc(@rosenbrock, [-1.2; 1], options);
        assert_near(H, [1200 * x(1)^2 - 400 * x(2) + 2, -400 * x(1); -400 * x(1), 200], 0.1);
        assert(strcmp(spy.inputs{end, 3}, 'done'));
    end
end

function test_the_hessian_reaches_further_than_the_covariance()
    [x, ~, ~, ~, ~, H] = armijo.fminunc(@(x) deal(x' * x, 2 * x), ones(2001, 1), with_gradient());
    assert(norm(x) < 1e-6 && max(max(abs(H - 2 * eye(2001)))) < 1e-6);
    spy = Spy(@rosenbrock);
    assert_error(@() armijo.fminunc(spy.wrap(), ones(2001, 1), struct('covariance', true)), ...
                 'armijo:bad_option', '2000');
    assert(spy.calls() == 0);
end

function f = failing_after(x, spy, calls)
    f = spy.call(x);
    assert(spy.calls() <= calls, 'user:failure', 'failed');
end

function six_outputs(varargin)
    [~, ~, ~, ~, ~, ~] = armijo.fminunc(varargin{:});
end

function test_an_error_in_the_hessian_keeps_the_minimum()
    [x, f, ~, output] = armijo.fminunc(@rosenbrock, [-1.2; 1]);
    spy = Spy(@rosenbrock);
    assert_error(@() six_outputs(@(x) failing_after(x, spy, output.funcCount), [-1.2; 1]), ...
                 'user:failure', 'failed');
    [kept_x, kept_f, kept] = armijo.last_interrupted();
    assert(isequal({kept_x, kept_f, kept.funcCount}, {x, f, output.funcCount}));
end

function test_standard_errors_of_a_normal_sample()
    y = 3e4 + 0.02 * sin(1:200);
    f = @(p) 200 * log(p(2)) + sum((y - p(1)).^2) / (2 * p(2)^2);
    options = struct('covariance', true, 'lower', [-Inf, 1e-9]);
    [~, ~, flag, output] = armijo.fminunc(f, [3e4 + 1, 1], options);
    exact = std(y, 1) ./ sqrt([200, 400]);
    assert(flag == 1);
    assert_near(output.standard_errors ./ exact, [1, 1], 0.01);
    assert_near(output.covariance ./ (exact' * exact), eye(2), 0.02);
    [~, ~, ~, output] = armijo.fminunc(@cosh, 1);
    assert(isempty(output.covariance) && isempty(output.standard_errors));
end

function test_errors_that_are_nan_are_explained()
    f = @(p) (p(1) - 1)^2 / 2 + (p(2) + p(3))^2; %#ok<NASGU>
    output = [];
    text = evalc('[~, ~, ~, output] = armijo.fminunc(f, [0; 1; 2], struct(''covariance'', 1));');
    assert(abs(output.standard_errors(1) - 1) < 0.01 && all(isnan(output.standard_errors(2:3))));
    assert_matches(text, 'NaN at index 2, 3, for parameters that the data do not determine');
end

function test_the_table_of_errors_counts_from_one()
    options = struct('covariance', true, 'Display', 'iter'); %#ok<NASGU>
    text = evalc('armijo.fminunc(@(x) 1 + sum((x - [5; 7]).^2) / 2, [0; 0], options);');
    assert_matches(text, 'standard error\n +1 +[45][.\d]* \+/- 1\n +2 +[67][.\d]* \+/- 1\n$');
end

function test_l1_gives_exact_zeros()
    c = [3, -0.5; 0.2, -2];
    f = @(x) sum((x(:) - c(:)).^2) / 2;
    for fun = {f, {f, @(x) x - c}}
        for w = {1, [1, 0; 1, 3]}
            [x, fval, flag] = armijo.fminunc(fun{1}, ones(2), struct('l1', w{1}));
            exact = sign(c) .* max(abs(c) - w{1}, 0);
            assert_near(x, exact, 1e-5);
            assert(flag == 1 && isequal(x == 0, exact == 0));
            assert_near(fval, f(x) + sum(sum(w{1} .* abs(x))), 1e-12);
        end
    end
    assert_error(@() armijo.fminunc(f, ones(2), struct('l1', [1, 1, -1, 1])), ...
                 'armijo:bad_option', 'index 3');
end

function test_each_metric_solves()
    for metric = {'auto', 'limited', 'full'}
        x = armijo.fminunc(@rosenbrock, [-1.2; 1], with_gradient('metric', metric{1}));
        assert_near(x, [1; 1], 1e-5);
    end
    assert_error(@() armijo.fminunc(@cosh, 1, struct('metric', 'dense')), ...
                 'armijo:bad_option', 'limited');
end
