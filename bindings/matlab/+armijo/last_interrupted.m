function [x, fval, output] = last_interrupted()
    % ARMIJO.LAST_INTERRUPTED  The best point of the last run that was cut short.
    %
    %   [x, fval, output] = armijo.last_interrupted()
    %
    %   After an error or Ctrl-C in armijo.fminunc or armijo.fmincon, these are what it
    %   would have returned had it stopped there. They last until the next such run,
    %   or clear all. After one in armijo.intervals, output is its result, with the
    %   ends that were found so far. After one in armijo.minimize_many, they have its
    %   finished rows, and the others have the status 'stopped'. So it is with
    %   armijo.least_squares_many and armijo.curve_fit_many, where fval is cost. After
    %   one in armijo.lsqnonlin or armijo.lsqcurvefit, fval is resnorm.
    %
    % See also armijo.fminunc, armijo.intervals, armijo.minimize_many.

    state = armijo.internal.interrupted();
    if isempty(state)
        error('armijo:out_of_order', 'no run has been cut short by an error or Ctrl-C');
    end
    x = state.x;
    fval = state.f;
    output = state.output;
end
