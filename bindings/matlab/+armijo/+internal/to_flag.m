function flag = to_flag(name, value)
    % Reads an option that is on or off.
    if ischar(value) && any(strcmpi(value, {'on', 'off'}))
        flag = strcmpi(value, 'on');
    elseif (islogical(value) || isnumeric(value)) && isscalar(value) && (value == 0 || value == 1)
        flag = full(value == 1);
    else
        armijo.internal.refuse_option(name, value, '''on'', ''off'', true or false');
    end
end
