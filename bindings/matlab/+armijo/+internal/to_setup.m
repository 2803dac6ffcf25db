function setup = to_setup(solver, state, settings, constraints)
    % output.setup, which says what a run has minimized. It holds no function, so it can be saved.
    %   f            the library's, at x
    %   scalars, vectors   the options that give x and its errors their meaning, as in settings
    %   linear       A, b, Aeq and beq
    %   counts       the constraints of each kind, as in constrain
    %   is_robust    whether the errors are those of armijo.sandwich
    names = {'lower', 'upper', 'l1', 'errordef', 'residuals', 'ctol'};
    setup = struct('f', state.f, 'scalars', only(settings.scalars, names), ...
                   'vectors', only(settings.vectors, names), ...
                   'linear', struct('A', [], 'b', [], 'Aeq', [], 'beq', []), ...
                   'counts', zeros(1, 4), 'is_robust', false);
    % These may have come from a checkpoint. An errordef that is only the default must stay unset,
    % so that the noise of residuals is estimated.
    for row = {'errordef', 0.5; 'loss', 'linear'; 'f_scale', 1}'
        value = armijo_gateway('get', solver, row{1});
        if ~isequal(value, row{2})
            setup.scalars.(row{1}) = value;
        end
    end
    if ~isempty(constraints)
        [setup.linear, setup.counts] = deal(constraints.linear, constraints.counts);
    end
end

function kept = only(options, names)
    kept = struct();
    for name = names(isfield(options, names))
        kept.(name{1}) = options.(name{1});
    end
end
