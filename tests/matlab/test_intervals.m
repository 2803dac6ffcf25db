function tests = test_intervals()
    % armijo.intervals, against profiles that are known in closed form.
    tests = localfunctions();
end

function [f, g] = normal(p)
    % The mean and the variance of the sample 1, 2, 3, 4, 5. The minimum is at (3, 2).
    spread = 2 + (p(1) - 3)^2;
    f = 2.5 * (log(p(2)) + spread / p(2));
    g = [5 * (p(1) - 3), 2.5 * (1 - spread / p(2))] / p(2);
end

function rise = normal_rise(i, value)
    if i == 1
        rise = 2.5 * log(1 + (value - 3).^2 / 2);
    else
        rise = 2.5 * (log(value / 2) + 2 ./ value - 1);
    end
end

function assert_exact(found, i)
    assert(isequal([found.lower_kind(i), found.upper_kind(i)], {'crossing', 'crossing'}));
    assert(found.lower(i) < found.x(i) && found.x(i) < found.upper(i));
    rises = normal_rise(i, [found.lower(i), found.upper(i)]);
    assert_near(rises / erfinv(found.level)^2, [1, 1], 0.01);
end

function test_a_poisson_mean()
    % The deviance is twice the negative log-likelihood. log turns complex below 0.
    for errordef = [0.5, 1]
        fun = @(m, count) 2 * errordef * (m - count * log(m));
        found = armijo.intervals(fun, 3, struct('errordef', errordef), 3);
        assert(found.success && found.level == 0.95 && found.errordef == errordef);
        assert_near([found.lower, found.upper], [0.746065, 7.779286], 0.02);
        assert_near(found.rise, 3.841459 * errordef, 1e-6);
    end
end

function test_a_normal_sample_from_each_form_of_objective()
    gradient = @(p) nthargout(2, @normal, p);
    for row = {@normal, struct(); @normal, with_gradient(); {@normal, gradient}, struct()}'
        options = row{2};
        options.Level = 0.99;
        found = armijo.intervals(row{1}, [3, 2], options);
        assert(found.success && ~found.found_lower_minimum && found.level == 0.99, found.message);
        assert_exact(found, 1);
        assert_exact(found, 2);
        assert_near(found.x, [3, 2], 1e-5);
        assert_near(found.fval, normal([3, 2]), 1e-9);
        assert_near(found.standard_errors, sqrt([0.4, 1.6]), 1e-3);
        profile = found.profiles{2};
        assert(size(profile, 1) >= 3 && issorted(profile(:, 1)));
        assert_near(profile(:, 2), normal_rise(2, profile(:, 1)), 0.03);
    end
end

function test_parameters_count_from_one_and_results_have_the_shape_of_x()
    centre = [1, 2, 3; 4, 5, 6];
    fun = @(x) sum(sum((x - centre).^2)) / 2;
    for chosen = {3, int8([3, 3]), centre == 2}
        found = armijo.intervals(fun, centre, struct('parameters', chosen{1}));
        assert(isequal(~isnan(found.lower), strcmp(found.upper_kind, 'crossing'), ...
                       ~cellfun('isempty', found.profiles), centre == 2));
        assert(isequal(size(found.lower_cause), [2, 3]));
        assert(strcmp(found.lower_kind{1}, 'not_asked'));
        assert_near(found.upper(1, 2), 2 + 1.959964, 0.01);
    end
    found = armijo.intervals(fun, centre, struct('parameters', false(2, 3)));
    assert(all(isnan(found.lower(:))));
end

function test_bounds_and_an_unlimited_end()
    spy = Spy(@(p) p(1) - 3 * log(p(1)));
    found = armijo.intervals(spy.wrap(), [3; 1], struct('lb', [1; -Inf], 'ub', [5; Inf]));
    assert(isequal([found.lower, found.upper], [1, 5; -Inf, Inf]), found.message);
    assert(isequal(found.lower_kind, found.upper_kind, {'bound'; 'unlimited'}));
    points = spy.points();
    assert(all(points(1, :) >= 1 & points(1, :) <= 5) && found.funcCount == spy.calls());
end

function test_a_failed_end_has_a_cause_and_is_printed()
    fun = @(p) sum(p.^2) / 2 + 0 / (p(2) < 1); %#ok<NASGU>
    printed = evalc('found = armijo.intervals(fun, [0, 0]);');
    assert(~found.success && isnan(found.upper(2)) && strcmp(found.upper_kind{2}, 'failed'));
    assert(isempty(found.lower_cause{2}));
    assert_matches(found.upper_cause{2}, 'finite');
    assert_matches(printed, '^armijo.intervals: .*upper end at index 2:');
    assert(isempty(evalc('armijo.intervals(fun, [0, 0], struct(''Display'', ''off''));')));
end

function test_a_lower_minimum_is_returned_without_intervals()
    found = armijo.intervals(@(x) min(x^2 / 2, (x - 2.5)^2 - 1), 0);
    assert(found.found_lower_minimum && ~found.success && isnan(found.lower) && isnan(found.upper));
    assert_near([found.x, found.fval], [2.5, -1], 1e-4);
end

function test_the_options_of_the_fit_serve_and_the_limit_is_for_the_whole_search()
    options = struct('lower', [-Inf, 0], 'covariance', true, 'TolX', 1e-9, 'MaxIter', 200);
    x = armijo.fminunc(@normal, [1, 1], options);
    assert_exact(armijo.intervals(@normal, x, options), 2);
    options.MaxFunEvals = 40;
    found = armijo.intervals(@normal, x, options);
    assert(strcmp(found.status, 'evaluation_limit') && found.funcCount <= 40);
    assert_matches(found.upper_cause{2}, 'MaxFunEvals');
end

function test_the_search_does_not_depend_on_use_parallel()
    for row = {@normal, [3, 2]; @rosenbrock, ones(1, 4)}'
        for options = {struct(), struct('FinDiffType', 'central'), with_gradient()}
            together = setfield(options{1}, 'UseParallel', true); %#ok<SFLD>
            assert(isequaln(armijo.intervals(row{:}, together), ...
                            armijo.intervals(row{:}, options{1})));
        end
    end
end

function [f, g] = failing(p, spy, fatal_call)
    [f, g] = spy.call(p);
    assert(spy.calls() ~= fatal_call, 'user:failure', 'failed');
end

function test_an_error_keeps_the_ends_found_so_far()
    spy = Spy(@normal);
    armijo.intervals(spy.wrap(), [3, 2], with_gradient());
    for fatal_call = [1, spy.calls()]
        spy = Spy(@normal);
        fun = @(p) failing(p, spy, fatal_call);
        assert_error(@() armijo.intervals(fun, [3, 2], with_gradient()), 'user:failure', 'failed');
        [x, ~, found] = armijo.last_interrupted();
        assert(strcmp(found.status, 'stopped') && isequal(x, found.x) && isnan(found.upper(2)));
        assert_matches(found.upper_cause{2}, 'stopped');
    end
    assert_exact(found, 1);
end

function test_ctrl_c_keeps_the_ends_found_so_far()
    % The signal is sent once the second parameter has moved far up, so the first is done.
    lines = {'function f = fun(x), f = x * x'' / 2;'
             'if x(2) > 1, kill(getpid(), SIG().INT); pause(10); end, end'
             'armijo.intervals(@fun, [0, 0]); disp finished'
             '[~, ~, found] = armijo.last_interrupted(); fprintf(''<%.2f>'', found.upper);'};
    text = in_new_octave(lines);
    assert_matches(text, '<1.96><NaN>');
    assert(isempty(strfind(text, 'finished')));
end

function test_bad_arguments_are_named()
    with = @(varargin) @() armijo.intervals(@normal, [3, 2], struct(varargin{:}));
    for level = {0, 1, 95, NaN}
        assert_error(with('level', level{1}), 'armijo:bad_argument', 'level');
    end
    for parameters = {0, 3, 1.5, NaN, 1i, 'a', true}
        assert_error(with('parameters', parameters{1}), 'armijo:bad_option', 'from 1 to 2');
    end
    assert_error(with('level', [0.5, 0.9]), 'armijo:bad_option', 'level.*scalar');
    assert_error(with('level', 0.5, 'LEVEL', 0.9), 'armijo:bad_option', 'keep one');
    assert_error(with('levle', 0.5), 'armijo:bad_option', 'did you mean level');
    assert_error(with('errordef', 0), 'armijo:bad_option', 'errordef');
    assert_error(with('l1', [0, 1]), 'armijo:bad_option', 'l1');
    assert_error(@() armijo.intervals(@normal), 'armijo:bad_argument', 'call armijo.intervals');
    assert_error(@() armijo.intervals(@normal, [1, 1]), 'armijo:bad_argument', 'not a minimum');
    assert_error(@() armijo.intervals(@normal, [3, NaN]), 'armijo:bad_argument', 'index 2');
    assert_error(@() armijo.intervals(@(p) p, [3, 2]), 'armijo:bad_value', 'real scalar');
end

function test_the_gateway_refuses_misuse()
    gateway = @armijo_gateway;
    solver = gateway('new', 2);
    search = gateway('new_search', solver);
    gateway('free', solver);
    for call = {{'start', search, [1, 2]}, {'start', search, 1, 0.95, 1}, {'resume', search}, ...
                {'start', search, [1, 2], 0.95, 0}, {'start', search, [1, 2], 0.95, NaN}}
        assert_error(@() gateway(call{1}{:}), 'armijo:bad_argument', 'expected');
    end
    gateway('free', search);
    gateway('free', search);
    assert_matches(gateway('state', search).message, 'freed');
end

function test_the_loop_fails_at_a_request_that_it_does_not_know()
    [folder, guard] = scratch_folder(); %#ok<ASGLU>
    mock = fopen(fullfile(folder, 'armijo_gateway.m'), 'w');
    fprintf(mock, 'function [request, x] = armijo_gateway(varargin)\nrequest = 99; x = 0;\nend\n');
    fclose(mock);
    lines = {'objective = struct(''value'', @cosh, ''both'', [], ''has_gradient'', false);'
             'armijo.internal.drive(0, 0, objective, struct(''use_parallel'', false), []);'};
    assert_matches(in_new_octave(lines, {checkout('bindings', 'matlab'), folder}), 'request 99');
end
