function values = fails_on_move(fun, x, start)
    % fun(x) at the start, and the user's own error anywhere else.
    assert(isequal(x, start), 'user:failure', 'my own');
    values = fun(x);
end
