function [x, fval, exitflag, output, lambda, grad, hessian] = fmincon(varargin)
    % ARMIJO.FMINCON  Minimize a smooth function under constraints.
    %
    %   x = armijo.fmincon(fun, x0, A, b)
    %   x = armijo.fmincon(fun, x0, A, b, Aeq, beq)
    %   x = armijo.fmincon(fun, x0, A, b, Aeq, beq, lb, ub)
    %   x = armijo.fmincon(fun, x0, A, b, Aeq, beq, lb, ub, nonlcon)
    %   x = armijo.fmincon(fun, x0, A, b, Aeq, beq, lb, ub, nonlcon, options, p1, p2, ...)
    %   x = armijo.fmincon(problem)
    %   [x, fval, exitflag, output, lambda, grad, hessian] = armijo.fmincon(...)
    %   options = armijo.fmincon('defaults')
    %
    % INPUTS
    %   Give [] for any that you do not have. With bounds alone, the run is armijo.fminunc's.
    %
    %   fun, x0   As in armijo.fminunc. x0 need not meet the constraints.
    %   A, b      A * x(:) <= b. A may be sparse, and stays so.
    %   Aeq, beq  Aeq * x(:) = beq, likewise.
    %   lb, ub    Bounds. No function is called outside them. One that is shorter
    %             than x0 bounds only the first entries, with a warning.
    %   nonlcon   [c, ceq] = nonlcon(x), for c <= 0 and ceq = 0. Either may be [].
    %             With GradConstr on, every call is [c, ceq, GC, GCeq] = nonlcon(x),
    %             with each gradient in a column, full or sparse. Differences stand
    %             in for a column that holds a NaN. Outside their domain, c and ceq
    %             may be NaN, Inf or complex, but not at x0.
    %   options   A struct, from optimset or not, or an optimoptions object.
    %   p1, ...   Passed on to all your functions, after their own arguments.
    %   problem   A struct with objective and x0, and perhaps Aineq, bineq, Aeq, beq,
    %             lb, ub, nonlcon, options and solver.
    %
    % OUTPUTS
    %   x, fval, grad  The last accepted point, f there, and its gradient as a column.
    %   exitflag   1  The constraints hold, and f has no further to fall, or has met
    %                 OptimalityTolerance or ftarget.
    %              2  They hold, and the step that is left is within TolX.
    %              3  They hold, and what f can still fall is within FunctionTolerance.
    %              0  MaxIter, MaxFunEvals or maxtime was reached.
    %             -1  An output function stopped the run.
    %             -2  No feasible point was found. output.message names the constraints
    %                 that conflict. If lb is above ub, x is x0 and fval is empty.
    %             -3  f seems unbounded, or reached ObjectiveLimit.
    %             -4  The run cannot go on, as with noise, a kink or a wrong gradient.
    %   output   As from armijo.fminunc. firstorderopt is the largest entry of the
    %            Lagrangian's gradient. Also constrviolation, the most by which a
    %            constraint is missed; constrCount, the values asked of nonlcon; and
    %            cgiterations and bestfeasible, which are empty.
    %   lambda   The multipliers, as columns: lower, upper, ineqlin, eqlin, ineqnonlin
    %            and eqnonlin. Only those of equalities can be negative. At a minimum,
    %              grad + A' * ineqlin + Aeq' * eqlin + GC * ineqnonlin
    %                   + GCeq * eqnonlin - lower + upper = 0.
    %            They are NaN where the run has none, as after a conflict.
    %   hessian  That of the Lagrangian, f + c' * ineqnonlin + ceq' * eqnonlin. It is
    %            measured as in armijo.fminunc, from gradients if you give them all.
    %
    % OPTIONS
    %   GradConstr, SpecifyConstraintGradient  nonlcon gives the gradients.
    %   TolCon, ConstraintTolerance, ctol      A constraint holds if it is missed by at
    %                                          most this. The default rule has no units.
    %
    %   These work as in armijo.fminunc: GradObj, SpecifyObjectiveGradient, MaxIter,
    %   MaxIterations, MaxFunEvals, MaxFunctionEvaluations, TolFun, OptimalityTolerance,
    %   FunctionTolerance, TolX, StepTolerance, ObjectiveLimit, TypicalX, FinDiffType,
    %   FiniteDifferenceType, FinDiffRelStep, FiniteDifferenceStepSize and Display.
    %   DerivativeCheck, CheckGradients, FunValCheck and UseParallel cover nonlcon too.
    %   The values of an OutputFcn include constrviolation.
    %
    %   Options that tune fmincon's own algorithms, such as Algorithm, HessianFcn and
    %   ScaleProblem, have no effect. An unknown name is an error.
    %
    %   armijo's options go in the same struct, and armijo.options says which apply to
    %   constraints. covariance holds the active constraints fixed. Checkpoints, errors,
    %   Ctrl-C and armijo.last_interrupted work as in armijo.fminunc.
    %
    % EXAMPLE
    %   f = @(x) 100 * (x(2) - x(1)^2)^2 + (1 - x(1))^2;
    %   disk = @(x) deal(x' * x - 1, []);
    %   [x, ~, ~, ~, lambda] = armijo.fmincon(f, [0; 0], [], [], [], [], [], [], disk)
    %
    % See also armijo.fminunc, armijo.lsqnonlin, armijo.intervals, armijo.propagate,
    % armijo.options, armijo.last_interrupted.

    if nargin == 1 && strcmp(varargin{1}, 'defaults')
        x = armijo.internal.default_options();
        [x.GradConstr, x.TolCon] = deal([]);
        return
    end
    optional = {'A', 'b', 'Aeq', 'beq', 'lb', 'ub', 'nonlcon', 'options'};
    call = armijo.internal.read_arguments('fmincon', {'objective', 'x0'}, optional, varargin);
    x = call.x0;
    settings = armijo.internal.read_call_options(call, false);
    if isfield(settings.names, 'l1')
        error('armijo:bad_option', ['option l1 does not apply to armijo.fmincon; ' ...
                                    'armijo.fminunc takes it, beside bounds']);
    elseif any(settings.lower > settings.upper)
        [fval, grad, hessian, exitflag] = deal([], [], [], -2);
        [state, lambda] = armijo.internal.without_a_point(settings, 'fmincon');
        output = armijo.internal.to_constrained_output(state);
        return
    end
    x(:) = min(max(x(:), settings.lower), settings.upper);
    objective = armijo.internal.to_objective(call.objective, settings, call.extra);

    if nargout > 6
        [x, grad, state, hessian] = armijo.internal.minimize(objective, x, settings, call);
    else
        [x, grad, state] = armijo.internal.minimize(objective, x, settings, call);
    end
    fval = state.f;
    grad = grad(:);
    exitflag = armijo.internal.strict_exit_flag(state, false);
    output = state.output;
    lambda = state.lambda;
end
