function assert_as_alone(many, i, solver, varargin)
    % Row i of many, a cell of five outputs, has the bits that this call of a solver gives.
    [x, cost, flags, output, residual] = many{:};
    [x1, ~, residual1, flag, one] = solver(varargin{:});
    residual = residual(i, ~isnan(residual(i, :)));
    assert(isequal({x(i, :), cost(i), flags(i), residual}, ...
                   {x1(:)', one.cost, flag, residual1(:)'}));
    assert(isequaln(squeeze(output.covariance(i, :, :)), one.covariance));
    assert(isequaln(output.standard_errors(i, :), one.standard_errors(:)'));
    assert(strcmp(output.message(i), one.message) && strcmp(output.status{i}, one.status));
    for name = {'iterations', 'funcCount', 'trials', 'rank', 'degrees_of_freedom', 'success'}
        assert(output.(name{1})(i) == one.(name{1}), name{1});
    end
end
