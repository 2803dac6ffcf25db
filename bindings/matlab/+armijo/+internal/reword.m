function message = reword(message, names)
    % Puts the options in a message of the library under the names that the user gave them, and
    % so the constraints, if names.constraints counts each kind of those. Residuals, terms and
    % quantities come to count from 1.
    persistent rows
    if isempty(rows)
        rows = [armijo.internal.fminunc_names(); armijo.internal.lsqnonlin_names()
                armijo.internal.constraint_names()];
    end
    if ~isempty(strfind(message, '(counting from 0)'))
        message = armijo.internal.count_from_one(message, '\d+ \(counting from 0\)', '%d');
    end
    if isfield(names, 'constraints')
        for number = regexp(message, '(?<=constraint\()\d+(?=\))', 'match')
            name = armijo.internal.name_constraint(names.constraints, str2double(number{1}));
            message = strrep(message, ['constraint(' number{1} ')'], name);
        end
        names = rmfield(names, 'constraints');
    end
    meanings = fieldnames(names);
    for i = 1:numel(meanings)
        name = names.(meanings{i});
        if any(strcmpi(name, rows(:, 1)))
            message = regexprep(message, ['(?<=[ (])' meanings{i} '(?![^\s,;)])'], name);
        end
    end
end
