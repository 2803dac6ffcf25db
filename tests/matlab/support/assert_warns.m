function result = assert_warns(action, identifier, pattern)
    % result = action() must end with this warning, and a message that matches.
    lastwarn('', '');
    result = action();
    [message, given] = lastwarn();
    assert(strcmp(given, identifier), 'expected %s, and got "%s": %s', identifier, given, message);
    assert_matches(message, pattern);
end
