function tests = test_curve_fit_many()
    % armijo.curve_fit_many.
    tests = localfunctions();
end

function [F, J] = lone(p, t)
    % decays as one writes it for lsqcurvefit.
    fall = 1 ./ (1 + t * p(2));
    F = p(1) * fall;
    J = [fall(:), -F(:) .* fall(:) .* t(:)];
end

function many = fit_all(fun, p0, t, y, varargin)
    many = cell(1, 5);
    [many{:}] = armijo.curve_fit_many(fun, p0, t, y, [], [], struct(varargin{:}));
end

function many = fit_together(fun, p0, t, y, varargin)
    many = fit_all(fun, p0, t, y, 'UseVectorized', true, varargin{:});
end

function test_each_curve_has_the_bits_of_lsqcurvefit()
    [t, y] = decays_data(3);
    for jacobian = {'on', 'off'}
        options = struct('Jacobian', jacobian{1});
        for row = {@decays, true; @decays, false; @lone, false}'
            for p0 = {[90, 0.5], [1; 1]}
                many = fit_all(row{1}, p0{1}, t', y, 'Jacobian', jacobian{1}, ...
                               'UseVectorized', row{2});
                for i = 1:3
                    assert_as_alone(many, i, @armijo.lsqcurvefit, @lone, p0{1}, t, y(i, :), ...
                                    [], [], options);
                end
            end
        end
    end
end

function test_the_results_have_the_shape_of_an_image()
    [t, y] = decays_data(6);
    p0 = [90 + (1:6)', ones(6, 1)];
    highs = [125 + (1:6)', Inf(6, 1)];
    image = @(rows) reshape(rows, 2, 3, []);
    flat = cell(1, 5);
    [flat{:}] = armijo.curve_fit_many(@decays, p0, t, y, 0, highs);
    assert_as_alone(flat, 5, @armijo.lsqcurvefit, @lone, p0(5, :), t, y(5, :), [0, 0], highs(5, :));
    assert(flat{1}(5) == highs(5));
    [p, cost, flags, output, residual] = armijo.curve_fit_many(@decays, image(p0), t, image(y), ...
                                                               [0; 0], image(highs));
    assert(isequal({p, cost, flags, residual}, cellfun(image, flat([1, 2, 3, 5]), ...
                                                       'UniformOutput', false)));
    assert(isequaln(output.covariance, reshape(flat{4}.covariance, 2, 3, 2, 2)));
    for name = {'standard_errors', 'success', 'status', 'funcCount', 'degrees_of_freedom'}
        assert(isequaln(output.(name{1}), image(flat{4}.(name{1}))));
    end
    assert(isequal(output.message(1, 3), output.message(5), flat{4}.message(5)));
end

function test_one_curve_or_one_parameter()
    [t, y] = decays_data(3);
    p = armijo.lsqcurvefit(@lone, [90, 1], t, y(1, :));
    assert(isequal(p, armijo.curve_fit_many(@decays, [90, 1], t, y(1, :)), ...
                   armijo.curve_fit_many(@decays, [90, 1], t', y(1, :)')));
    slopes = [1, 2; 3, 4];
    sloped = @(p, t) deal(p .* t, repmat(t, numel(p), 1));
    for p0 = {5, 2 * slopes}
        many = fit_together(sloped, p0{1}, t, slopes .* reshape(t, 1, 1, []), 'Jacobian', 'on');
        assert_near(many{1}, slopes, 1e-9);
    end
    assert_near(armijo.curve_fit_many(@times, [5; 6], t, [1; 2] * t), [1; 2], 1e-6);
end

function test_integers_and_singles_are_fitted_as_doubles()
    [t, y] = decays_data(3);
    for kind = {@uint8, @int32, @single}
        data = kind{1}(y);
        many = fit_together(@decays, [90, 1], kind{1}(t), data, 'sigma', kind{1}(2));
        doubles = fit_together(@decays, [90, 1], t, double(data), 'sigma', 2);
        assert(isequal(many([1, 2, 5]), doubles([1, 2, 5])) && all(many{4}.success));
    end
end

function [F, J] = weighted(p, t, y, sigma)
    [F, J] = lone(p, t);
    F = (F - y) ./ sigma;
    J = J ./ sigma(:);
end

function test_sigma_is_shared_or_given_for_each_fit()
    [t, y] = decays_data(3);
    for sigma = {2, 1 + t, [1; 2; 3], sqrt(y)}
        whole = sigma{1} .* ones(size(y));
        for jacobian = {'on', 'off'}
            options = {'errordef', 0.5, 'Jacobian', jacobian{1}};
            many = fit_together(@decays, [90, 1], t, y, 'sigma', sigma{1}, options{:});
            assert_as_alone(many, 3, @armijo.lsqnonlin, ...
                            @(p) weighted(p, t, y(3, :), whole(3, :)), [90, 1], [], [], ...
                            struct(options{:}));
        end
    end
end

function [t, y, sigma] = faulty_data()
    [t, y] = decays_data(7);
    y([2, 7], [3, 6]) = NaN;
    y(3, 4) = -Inf;
    y(5, 2:end) = NaN;
    sigma = ones(size(y));
    sigma(4, 7) = 0;
    sigma(2, 3) = NaN;
end

function test_a_fault_in_the_data_fails_that_fit_alone()
    [t, y, sigma] = faulty_data();
    many = fit_together(@decays, [90, 1], t, y, 'sigma', sigma, 'window', 2);
    output = many{4};
    for row = {2, 3, 4, 5, 7
               'point 3 of ydata is NaN.*nan_policy', 'point 4 of ydata is infinite', ...
               'sigma.*point 7', 'point 2 of ydata is NaN', 'point 3 of ydata is NaN'}
        assert_matches(output.message(row{1}), row{2});
        assert(strcmp(output.status{row{1}}, 'bad_argument') && output.funcCount(row{1}) == 0);
        assert(all(isnan([many{2}(row{1}), output.standard_errors(row{1}, :)])));
    end
    for i = [1, 6]
        assert_as_alone(many, i, @armijo.lsqcurvefit, @lone, [90, 1], t, y(i, :));
    end
end

function test_nan_policy_omit_leaves_points_out()
    [t, y, sigma] = faulty_data();
    many = fit_together(@decays, [90, 1], t, y, 'sigma', sigma, 'nan_policy', 'omit');
    assert(isequal(find(~many{4}.success), [3; 4; 5]));
    assert_matches(many{4}.message(5), 'all but 1 points, too few for 2');
    kept = ~isnan(y(2, :));
    assert(isequal(~isnan(many{5}(2, :)), kept));
    assert_as_alone(many, 2, @armijo.lsqcurvefit, @lone, [90, 1], t(kept), y(2, kept));
end

function test_faults_are_found_in_every_block_of_long_data()
    y = ones(3, 2^19 + 1, 'single');
    y([4, 8, end]) = NaN;
    [~, ~, ~, output] = armijo.curve_fit_many(@times, 2, ones(1, size(y, 2)), y);
    assert_matches([output.message(1), output.message(2), output.message(3)], ...
                   'point 2 .*point 3 .*point 524289 ');
end

function test_a_model_for_one_fit_works_with_a_warning()
    [t, y] = decays_data(3);
    for row = {@lone, [90, 1], t; @polyval, [1, 2], t; @(p, X) X * p, [1; 2], [t; t .* t]'}'
        [fun, p0, xdata] = row{:};
        many = assert_warns(@() fit_all(fun, p0, xdata, y), 'armijo:not_vectorized', 'slower');
        y3 = reshape(y(3, :), size(fun(p0, xdata)));
        assert_as_alone(many, 3, @armijo.lsqcurvefit, fun, p0, xdata, y3);
        assert_error(@() fit_together(fun, p0, xdata, y), 'armijo:not_vectorized', 'write p\(:, 1');
    end
end

function test_a_model_that_needs_a_column_gets_one()
    X = [1, 1, 1; 1, 2, 3]';
    many = fit_all(@(p, X) X * p, [2, 2; 3, 3], X, [1, 2; 3, 4] * X', 'UseVectorized', false);
    assert_near(many{1}, [1, 2; 3, 4], 1e-6);
end

function [F, J] = mixed_slopes(p, t)
    [F, J] = decays(p, t);
    J(:, :, 2) = J(:, :, 2) * p(1) ./ p(:, 1);
end

function test_a_model_that_mixes_the_fits_is_caught()
    % From one start, each of these looks right until the fits part.
    [t, y] = decays_data(5);
    for row = {@(p, t) p(1) ./ (1 + t .* p(:, 2)), [90, 1], 'off'
               @(p, t) p(:, 1) ./ (1 + t * p(2)), [1, 1], 'off'
               @(p, t) mean(p(:, 1)) ./ (1 + t .* p(:, 2)), [90, 1], 'off'
               @mixed_slopes, [90, 1], 'on'}'
        assert_error(@() fit_all(row{1:2}, t, y, 'Jacobian', row{3}), ...
                     'armijo:not_vectorized', 'than alone.*UseVectorized');
    end
end

function test_rounding_that_depends_on_the_company_is_no_fault()
    [t, y] = decays_data(5);
    many = fit_together(@(p, t) decays(p, t) * (1 + eps * size(p, 1)), [90, 1], t, y);
    assert_near(many{1}, armijo.curve_fit_many(@decays, [90, 1], t, y), 1e-3);
end

function test_display()
    [t, y] = faulty_data(); %#ok<ASGLU>
    printed = @(text) ['fit_all(@decays, [90, 1], t, y' text ');'];
    assert_matches(evalc(printed('')), '^armijo.curve_fit_many: 3 of 7');
    assert_matches(evalc(printed(', ''Display'', ''iter''')), '3 of 7 problems succeeded, in ');
    assert(isempty(evalc(printed(', ''Display'', ''off'''))));
end

function F = fails_at_77(p, t)
    if any(p(:, 1) == 77)
        error('user:failure', 'my own');
    end
    F = decays(p, t);
end

function test_an_error_keeps_the_finished_fits_in_their_shape()
    [t, y] = decays_data(6);
    p0 = cat(3, [90, 90, 90; 77, 90, 90], ones(2, 3));
    assert_error(@() fit_all(@fails_at_77, p0, t, reshape(y, 2, 3, []), 'window', 1), ...
                 'user:failure', '^my own$');
    [p, cost, output] = armijo.last_interrupted();
    assert(isequal(p(1, 1, :), reshape(armijo.lsqcurvefit(@lone, [90, 1], t, y(1, :)), 1, 1, 2)));
    assert(isequal(output.success, ~isnan(cost), logical([1, 0, 0; 0, 0, 0])));
    assert_error(@() fit_all(@fails_at_77, [77, 1], t, y), 'user:failure', '^my own$');
end

function test_ctrl_c_keeps_the_finished_fits()
    text = in_new_octave({'function F = fun(p, t)'
                          'if any(p > 15), kill(getpid(), SIG().INT); pause(10); end'
                          'F = p .* t; end'
                          'y = [2; 20] * (1:3); options = struct(''window'', 1);'
                          'armijo.curve_fit_many(@fun, 3, 1:3, y, [], [], options); disp finished'
                          '[~, ~, output] = armijo.last_interrupted();'
                          'fprintf(''<%s %s>'', output.status{:});'});
    assert(isempty(strfind(text, 'finished')), '%s', text);
    assert_matches(text, '<converged stopped>');
end

function test_mistakes_are_named()
    [t, y] = decays_data(8);
    fit = @(varargin) @() armijo.curve_fit_many(@decays, varargin{:});
    assert_error(fit([1, 1], t), 'armijo:bad_argument', 'call armijo.curve_fit_many');
    assert_error(fit([1, 1], t, 1i * y), 'armijo:bad_argument', 'ydata is a 8x8 complex');
    assert_error(fit(ones(3, 2), t, y), 'armijo:bad_argument', 'p0 is a 3x2.*8xn');
    assert_error(fit([1; 1], t, y(1:2, :)), 'armijo:bad_argument', 'each of the 2.*transpose it');
    assert_error(fit(1:9, t, y), 'armijo:bad_argument', 'too few for the 9 parameters');
    assert_error(fit([1, 1], t, y(:, 1:5)), 'armijo:bad_value', 'last dimension of ydata has 5');
    assert_error(fit([1, 1], t, y, 1:3), 'armijo:bad_argument', 'lb is a 1x3.*2 for all.*8x2');
    assert_error(fit([1, 1], t, y, 0, [], struct('lower', 0)), 'armijo:bad_option', 'keep one');
    for row = {'sigma', 'sigma', 'sigma', 'nan_policy', 'UseVectorized', 'residuals', 'nan_polcy'
               1:3, ones(8, 1), 'text', 'skip', 2, 3, 'omit'}
        assert_error(fit([1, 1], t, y, [], [], struct(row{:})), 'armijo:bad_option', row{1});
    end
end
