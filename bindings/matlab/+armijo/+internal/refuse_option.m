function refuse_option(name, value, rule)
    % Raises the error of an option whose value breaks this rule.
    if isnumeric(value) && isscalar(value)
        shown = num2str(value);
    else
        shown = armijo.internal.describe(value);
    end
    error('armijo:bad_option', 'option %s cannot be %s: it must be %s', name, shown, rule);
end
