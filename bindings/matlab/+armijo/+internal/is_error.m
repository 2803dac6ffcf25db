function is = is_error(state)
    % Whether a loop is to raise the state that it ended in. A search for intervals that has found a
    % lower minimum may begin again from there, so find_intervals decides that.
    is = state.code < 0 && ~(isfield(state, 'found_lower_minimum') && state.found_lower_minimum);
end
