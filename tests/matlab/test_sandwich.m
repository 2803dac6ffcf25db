function tests = test_sandwich()
    % armijo.sandwich, against the closed forms for a line.
    tests = localfunctions();
end

function assert_robust(robust, known, members)
    % members has a row for each group, with a 1 for each of its points.
    scores = members * (known.r .* known.X);
    C = known.bread * (scores' * scores) * known.bread;
    assert_near(robust.covariance, C, 1e-7);
    assert_near(robust.standard_errors(:), sqrt(diag(C)), 1e-6);
    assert_near(robust.correlation(2), C(2) / sqrt(C(1) * C(4)), 1e-4);
    total = armijo.propagate(@sum, robust);
    assert_near(total.standard_errors, sqrt(sum(C(:))), 1e-6);
end

function test_residuals_give_hc0_in_a_copy_of_the_fit()
    for options = {{}, {'errordef', 0.5}}
        known = line_fit(0:5, options{1}{:});
        robust = armijo.sandwich(known.residuals, known.fit);
        assert_robust(robust, known, eye(6));
        assert_matches(robust.message, '^robust errors from 6 terms.*too small');
        changed = {'covariance', 'standard_errors', 'correlation', 'covariance_axes', ...
                   'message', 'setup'};
        assert(isequaln(rmfield(robust, changed), rmfield(known.fit, changed)));
    end
end

function test_shares_of_f_give_the_same_in_any_scale()
    known = line_fit(0:5);
    for errordef = [0.5, 1]
        terms = @(p) 7 * known.residuals(p).^2 + 1;
        [~, ~, ~, fit] = armijo.fminunc(@(p) sum(terms(p)), [0, 0], ...
                                        struct('covariance', true, 'errordef', errordef));
        robust = armijo.sandwich(terms, fit, []);
        assert_robust(robust, known, eye(6));
        assert(isrow(robust.standard_errors));
    end
end

function test_each_kind_of_label_makes_the_same_clusters()
    known = line_fit(0:5);
    order = [1, 2, 1, 3, 3, 2];
    for labels = {[-0.5, 1e300, 0], intmax('int64') - int64(0:2), {'b', 'a', 'ab'}, sparse(0:2)}
        robust = armijo.sandwich(known.residuals, known.fit, labels{1}(order));
        assert_robust(robust, known, order == (1:3)');
        assert_matches(robust.message, 'in 3 groups');
    end
    assert_robust(armijo.sandwich(known.residuals, robust), known, eye(6));
    robust = armijo.sandwich(known.residuals, known.fit, order == 1);
    assert_robust(robust, known, [order == 1; order ~= 1]);
end

function test_the_loss_of_the_fit_applies()
    known = line_fit(0:5, 'loss', 'soft_l1', 'f_scale', 0.2);
    robust = armijo.sandwich(known.residuals, known.fit);
    r = known.residuals(known.fit.x);
    soft = sqrt(1 + (r / 0.2).^2);
    [known.r, known.bread] = deal(r ./ soft, inv(known.X' * (known.X ./ soft.^3)));
    assert_robust(robust, known, eye(6));
end

function test_bad_terms_are_named()
    known = line_fit(0:5);
    refused = @(terms, pattern) assert_error(@() armijo.sandwich(terms, known.fit), ...
                                             'armijo:bad_argument', pattern);
    refused(@(p) known.residuals(p).^2 / 2, 'least squares.*the fit''s f is');
    refused(@(p) sum(known.residuals(p).^2), '1 terms, but the fit has 6 residuals');
    refused(@(p) known.residuals(p) ./ [1; 1; 0; 1; 1; 1], '^term 3 is');
    refused([], '^terms is a 0x0 double');
    assert_error(@() armijo.sandwich(@sum), 'armijo:bad_argument', 'call armijo.sandwich');
    assert_error(@() armijo.sandwich(@sum, nthargout(4, @armijo.fminunc, @cosh, 1)), ...
                 'armijo:bad_argument', 'option covariance');
end

function test_bad_groups_are_named()
    known = line_fit(0:5);
    terms = @(p) reshape(known.residuals(p), 2, 3);
    for row = {[1, 1, NaN, 2, 2, 2], '^groups\(3\) is NaN'
               {'a', '', 'a', 'b', 'b', 'b'}, '^groups\(2\) is .*missing'
               1:5, '1x5 double.*size \[2 3\]'
               [1, 1; 2, 2; 3, 3], '3x2 double.*size \[2 3\]'
               {}, '0x0 cell'
               num2cell(1:6), '1x6 cell; it must be'
               1i * (1:6), 'complex'
               ones(2, 3), 'different groups'}'
        assert_error(@() armijo.sandwich(terms, known.fit, row{1}), 'armijo:bad_argument', row{2});
    end
end
