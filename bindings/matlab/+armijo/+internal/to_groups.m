function numbers = to_groups(labels, shape)
    % Numbers the groups from 1, for terms of this size. Without labels it returns [].
    numbers = [];
    if isnumeric(labels) && isequal(size(labels), [0, 0])
        return
    elseif isstring(labels) || isa(labels, 'categorical')
        missing = ismissing(labels);
    elseif iscellstr(labels) %#ok<ISCLSTR>
        missing = cellfun('isempty', labels);
    elseif (isnumeric(labels) || islogical(labels)) && isreal(labels)
        labels = full(labels);
        missing = isnan(labels);
    else
        error('armijo:bad_argument', ...
              'groups is %s; it must be real numbers, logicals, strings or a cell of texts', ...
              armijo.internal.describe(labels));
    end
    % Two matrices of different shapes would pair each term with another's label.
    is_list = isvector(labels) || sum(shape > 1) < 2;
    if numel(labels) ~= prod(shape) || ~is_list && ~isequal(size(labels), shape)
        error('armijo:bad_argument', ...
              'groups is %s, but the terms have the size %s; give a label for each', ...
              armijo.internal.describe(labels), mat2str(shape));
    elseif any(missing(:))
        error('armijo:bad_argument', ...
              'groups(%d) is NaN, empty or missing; every term needs a label', find(missing, 1));
    end
    [~, ~, numbers] = unique(labels(:));
end
