function message = reword(message, names)
    % Puts the options in a message of the library under the names that the user gave them.
    rows = armijo.internal.fminunc_names();
    meanings = fieldnames(names);
    for i = 1:numel(meanings)
        name = names.(meanings{i});
        if any(strcmpi(name, rows(:, 1)))
            message = regexprep(message, ['(?<=[ (])' meanings{i} '(?![^\s,;)])'], name);
        end
    end
end
