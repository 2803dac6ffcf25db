function build()
    % ARMIJO.BUILD  Build the MEX file, in MATLAB or Octave.
    %
    %   It needs a C compiler that mex can use. In a checkout it runs make to bring
    %   the library up to date, which needs Go. The Octave package brings its own
    %   library. MATLAB on Windows is not supported.
    %
    %   A MEX file that has been used stays in memory, so restart after a rebuild.

    require(~ispc() || exist('OCTAVE_VERSION', 'builtin'), ...
            ['armijo.build does not support MATLAB on Windows: ' ...
             'mex needs an import library for armijo.dll, and none is built']);
    home = fileparts(fileparts(mfilename('fullpath')));
    checkout = fileparts(fileparts(home));
    if exist(fullfile(checkout, 'make', 'library.mk'), 'file')
        library = built_library(checkout);
        headers = fullfile(checkout, 'include');
    else
        library = find_library(home);
        require(~isempty(library), '%s has no libarmijo, and is not in a checkout', home);
        headers = home;
    end

    % Files are made aside and moved, so that a program that has the old ones loaded keeps running.
    stage = tempname(home);
    [made, reason] = mkdir(stage);
    require(made, 'cannot write to %s: %s', home, reason);
    guard = onCleanup(@() remove(stage));
    [~, name, extension] = fileparts(library);
    library_name = [name extension];
    % The linker looks for the library without its version, and the loader with it.
    link_name = regexprep(library_name, '\.\d+', '');
    copy_bytes(library, fullfile(stage, link_name));
    compile(home, headers, stage);
    move(fullfile(stage, link_name), fullfile(home, library_name));
    gateway = ['armijo_gateway.' mexext()];
    move(fullfile(stage, gateway), fullfile(home, gateway));
    % A call before the build leaves armijo_gateway.m cached.
    clear('functions');
    rehash();
end

function library = built_library(checkout)
    if ~ispc()
        % A program that was started from the desktop lacks the PATH of the user's shell.
        usual_places = '/usr/local/go/bin:/opt/homebrew/bin:/usr/local/bin';
        [status, output] = system(sprintf('env PATH="$PATH:%s" make -C "%s" library 2>&1', ...
                                          usual_places, checkout));
        require(status == 0, '"make" failed in %s (it needs Go):\n%s', checkout, output);
    end
    folder = fullfile(checkout, 'build');
    library = find_library(folder);
    require(~isempty(library), ...
            '%s has no library; for Windows, put the one from "make cross-windows" there', folder);
end

function library = find_library(folder)
    pattern = '^libarmijo(\.so\.\d+|\.\d+\.dylib)$';
    if ispc()
        pattern = '^(lib)?armijo\.dll$';
    end
    library = '';
    if exist(folder, 'dir')
        files = dir(folder);
        names = {files(~cellfun('isempty', regexp({files.name}, pattern, 'once'))).name};
        if ~isempty(names)
            library = fullfile(folder, names{end});
        end
    end
end

function copy_bytes(source, target)
    % copyfile would copy a link, and not the file behind it.
    [input, reason] = fopen(source, 'r');
    require(input >= 0, 'cannot read %s: %s', source, reason);
    bytes = fread(input, Inf, '*uint8');
    fclose(input);
    output = fopen(target, 'w');
    written = fwrite(output, bytes);
    require(fclose(output) == 0 && written == numel(bytes), 'cannot write %s', target);
end

function compile(home, headers, stage)
    % The first gives the MEX file its name.
    sources = {'armijo_gateway.c', 'gateway_derived.c', 'gateway_intervals.c', ...
               'gateway_many.c', 'gateway_messages.c'};
    if exist('OCTAVE_VERSION', 'builtin')
        for file = [sources, {'gateway.h'}]
            copy_bytes(fullfile(home, file{1}), fullfile(stage, file{1}));
        end
        copy_bytes(fullfile(headers, 'armijo.h'), fullfile(stage, 'armijo.h'));
        compile_in_octave(stage, sources);
    else
        flags = {'CFLAGS=$CFLAGS -std=c99', ['LDFLAGS=$LDFLAGS -Wl,-rpath,"' home '"']};
        paths = fullfile(home, sources);
        mex('-outdir', stage, paths{:}, ['-I' headers], ['-L' stage], '-larmijo', flags{:});
    end
end

function compile_in_octave(stage, sources)
    % mkoctfile mishandles paths with spaces, so it runs beside its inputs. The search path is
    % relative, so that pkg install can move the folder.
    enter = 'cd';
    search_path = '"-Wl,-rpath,''\$ORIGIN''"'; % it passes through two shells
    if ispc()
        enter = 'cd /d';
        search_path = '';
    elseif ismac()
        search_path = '-Wl,-rpath,@loader_path';
    end
    command = sprintf('%s "%s" && "%s" --mex %s -L. -larmijo %s 2>&1', ...
                      enter, stage, fullfile(OCTAVE_HOME(), 'bin', 'mkoctfile'), ...
                      strjoin(sources, ' '), search_path);
    [status, output] = system(command);
    require(status == 0, 'mkoctfile failed (in Debian it comes with octave-dev):\n%s', output);
end

function move(source, target)
    [moved, reason] = movefile(source, target, 'f');
    require(moved, 'cannot replace %s: %s', target, reason);
end

function remove(stage)
    files = dir(stage);
    for file = files(~[files.isdir])'
        delete(fullfile(stage, file.name));
    end
    [~] = rmdir(stage);
end

function require(condition, varargin)
    if ~condition
        error('armijo:build_failed', varargin{:});
    end
end
