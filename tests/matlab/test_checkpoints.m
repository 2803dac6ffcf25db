function tests = test_checkpoints()
    tests = localfunctions();
end

function [options, guard] = saving(varargin)
    [folder, guard] = scratch_folder();
    options = with_gradient('checkpoint', fullfile(folder, 'run'), 'resume', true, varargin{:});
end

function test_ten_iterations_and_ten_more_in_a_new_process()
    [options, guard] = saving('MaxIter', 10); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    expected = armijo.fminunc(@rosenbrock, [-1.2; 1], with_gradient('MaxIter', 20));
    lines = {sprintf('o = with_gradient(''checkpoint'', ''%s'', ''resume'', ''on'');', ...
                     options.checkpoint)
             'o.MaxIter = 20; x = armijo.fminunc(@rosenbrock, [0; 0], o);'
             'disp(reshape(num2hex(x), 1, []))'};
    assert_matches(in_new_octave(lines), reshape(num2hex(expected), 1, []));
end

function [f, g] = failing(x, counter, fatal_call)
    counter.call(x);
    assert(counter.calls() ~= fatal_call, 'user:failure', 'failed');
    [f, g] = rosenbrock(x);
end

function test_an_error_loses_no_evaluation()
    for extra = {{}, {'GradObj', 'off'}, {'preconditioner', @(v) v / 2, 'upper', 0.9}}
        whole = Spy(@rosenbrock);
        armijo.fminunc(whole.wrap(), [-1.2; 1], with_gradient(extra{1}{:}));
        [options, guard] = saving(extra{1}{:}); %#ok<ASGLU>
        counter = Spy(@(x) 0);
        solve = @() armijo.fminunc(@(x) failing(x, counter, 12), [-1.2; 1], options);
        assert_error(solve, 'user:failure', 'failed');
        solve();
        points = counter.points();
        % The 12th call failed, and the 13th checks f at the saved point.
        assert(isequal(points(:, [1:11, 14:end]), whole.points()));
        assert(ismember(points(:, 13)', points(:, 1:11)', 'rows'));
    end
end

function test_output_functions_see_a_resumed_run()
    [options, guard] = saving('MaxIter', 3); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    spy = Spy(@(varargin) false);
    options.OutputFcn = spy.wrap();
    options.MaxIter = 5;
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    values = [spy.inputs{:, 2}];
    assert(isequal(spy.inputs([1, end], 3)', {'init', 'done'}));
    assert(values(1).iteration >= 3 && values(end).iteration == 5);
end

function test_a_checkpoint_that_does_not_fit_is_refused_and_kept()
    [options, guard] = saving('MaxIter', 3, 'preconditioner', @(v) v); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    bytes = fileread(options.checkpoint);
    assert_error(@() armijo.fminunc(@rosenbrock, [1; 2; 3], options), 'armijo:bad_checkpoint', '3');
    assert(isequal(fileread(options.checkpoint), bytes));
    options.MaxIter = 9;
    assert_error(@() armijo.fminunc(@rosenbrock, [1; 2], rmfield(options, 'preconditioner')), ...
                 'armijo:bad_option', 'needs its preconditioner');
    file = fopen(options.checkpoint, 'w');
    fwrite(file, bytes(1:end - 9));
    fclose(file);
    assert_error(@() armijo.fminunc(@rosenbrock, [1; 2], options), ...
                 'armijo:bad_checkpoint', 'truncated');
end

function test_a_path_that_cannot_be_written_fails_before_any_work()
    spy = Spy(@rosenbrock);
    options = struct('checkpoint', fullfile(tempname(), 'run.ckpt'));
    assert_error(@() armijo.fminunc(spy.wrap(), [1; 2], options), 'armijo:file_error', 'run.ckpt');
    assert(spy.calls() == 0);
end

function test_display_is_that_of_the_call_that_resumes()
    [options, guard] = saving('MaxIter', 3, 'Display', 'iter'); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    options.MaxIter = 6;
    options.Display = 'off'; %#ok<STRNU>
    assert(isempty(evalc('armijo.fminunc(@rosenbrock, [-1.2; 1], options);')));
end

function test_a_saved_target_is_a_goal_unless_it_is_named_as_a_limit()
    for row = {'ftarget', {}, 4; 'ftarget', {'ftarget', 1}, 4
               'ObjectiveLimit', {}, -3; 'ObjectiveLimit', {'ObjectiveLimit', 1}, -3}'
        [options, guard] = saving('MaxIter', 2, row{1}, 1); %#ok<ASGLU>
        armijo.fminunc(@rosenbrock, [-1.2; 1], options);
        options = with_gradient('checkpoint', options.checkpoint, 'resume', true, ...
                                'MaxIter', 99, row{2}{:});
        [~, f, flag, output] = armijo.fminunc(@rosenbrock, [-1.2; 1], options);
        assert(f <= 1 && flag == row{3} && output.success == (flag > 0));
    end
end

function test_a_changed_objective_is_refused()
    [options, guard] = saving('MaxIter', 3, 'GradObj', 'off'); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 1], options);
    bytes = fileread(options.checkpoint);
    assert_error(@() armijo.fminunc(@(x) 2 * rosenbrock(x), [-1.2; 1], options), ...
                 'armijo:bad_checkpoint', 'have changed');
    assert(isequal(fileread(options.checkpoint), bytes));
end

function test_the_hessian_keeps_to_saved_bounds_and_leaves_the_file()
    [options, guard] = saving('MaxIter', 3, 'upper', 0.5); %#ok<ASGLU>
    armijo.fminunc(@rosenbrock, [-1.2; 0], options);
    options = rmfield(options, 'upper');
    options.MaxIter = 999;
    spy = Spy(@rosenbrock);
    [x, ~, ~, ~, ~, H] = armijo.fminunc(spy.wrap(), [0; 0], options);
    assert_near(H, [202, -200; -200, 200], 0.1);
    assert(all(all(spy.points() <= 0.5)));
    assert(isequal(armijo.fminunc(@rosenbrock, [0; 0], options), x));
end

function test_a_path_may_start_from_home()
    lines = {'mkdir(''below''); cd(''below'');'
             'armijo.fminunc(@cosh, 1, struct(''checkpoint'', ''~/run.ckpt''));'
             'fprintf(''[%d]'', exist(''../run.ckpt'', ''file''));'};
    assert_matches(in_new_octave(lines), '\[2\]');
end

function test_a_bound_cannot_be_lifted_on_resuming()
    [options, guard] = saving(); %#ok<ASGLU>
    problem = struct('objective', @rosenbrock, 'x0', [0; 0], 'lb', -1, 'ub', 0.5, ...
                     'options', options);
    armijo.fminunc(problem);
    problem.ub = [];
    assert_error(@() armijo.fminunc(problem), 'armijo:bad_checkpoint', 'option upper differs');
    delete(options.checkpoint);
    assert(isequal(armijo.fminunc(problem), armijo.fminunc(problem)));
end
