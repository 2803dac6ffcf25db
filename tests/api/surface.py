"""Lists the public surface of a checkout, one fact to a line.

A compatible change only adds lines. Any other takes a line away.
"""

from __future__ import annotations

import ctypes
import hashlib
import itertools
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from pycparser import c_ast, c_generator, c_parser

HERE = Path(__file__).resolve().parent
_FOREIGN_TYPES = (
    "size_t",
    "intptr_t",
    "MPI_Aint",
    "MPI_Comm",
    "MPI_Datatype",
    "MPI_Errhandler",
    "MPI_Op",
)


def _output(*command: str | Path, cwd: Path = HERE, text: str = "") -> str:
    return subprocess.check_output(command, cwd=cwd, input=text, encoding="utf-8")


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _library(root: Path) -> Path:
    return root / "build" / ("libarmijo.dylib" if sys.platform == "darwin" else "libarmijo.so")


def symbols(root: Path) -> Iterator[str]:
    flags = ["-gU"] if sys.platform == "darwin" else ["-D", "--defined-only"]
    for line in _output("nm", *flags, _library(root)).splitlines():
        yield line.split()[-1].removeprefix("_")


def tables(root: Path) -> Iterator[str]:
    """The options and statuses. Defaults are left out, since a release may tune them."""
    library = ctypes.CDLL(str(_library(root)))
    info, status_name = library.armijo_option_info, library.armijo_status_name
    info.restype = status_name.restype = ctypes.c_char_p
    info.argtypes = ctypes.c_size_t, ctypes.c_char_p
    for row in itertools.takewhile(lambda row: info(row, b"name"), itertools.count()):
        name, kind, values, live = (
            info(row, field).decode() for field in (b"name", b"type", b"range", b"live")
        )
        yield f"option {name} is of type {kind}"
        if live == "1":
            yield f"option {name} is live"
        if kind == "choice":
            for choice in values.removeprefix("one of ").split(", "):
                yield f"option {name} takes {choice}"
    for numbers in itertools.count(), itertools.count(-1, -1):
        for number in itertools.takewhile(status_name, numbers):
            success = ", a success" if library.armijo_status_success(number) else ""
            yield f"status {status_name(number).decode()} = {number}{success}"


class _Unnamed(c_ast.NodeVisitor):
    def visit_ParamList(self, node: c_ast.ParamList) -> None:
        for parameter in node.params:
            inner = parameter.type
            while not isinstance(inner, c_ast.TypeDecl):
                inner = inner.type
            inner.declname = None


def c(root: Path) -> Iterator[str]:
    headers = "".join(map(_read, sorted(root.glob("include/*.h"))))
    source = "".join(f"typedef int {name};\n" for name in _FOREIGN_TYPES)
    source += re.sub(r"(?m)^#include.*", "", headers)
    source = _output(*shlex.split(os.environ.get("CC", "cc")), "-E", "-P", "-", text=source)
    show = c_generator.CGenerator().visit
    for node in c_parser.CParser().parse(source).ext[len(_FOREIGN_TYPES) :]:
        declaration = node.decl if isinstance(node, c_ast.FuncDef) else node
        if isinstance(declaration.type, c_ast.Enum):
            public = (e for e in declaration.type.values.enumerators if not e.name.endswith("_"))
            yield from (f"{e.name} = {show(e.value)}" for e in public)
        elif not declaration.name.endswith("_"):
            _Unnamed().visit(declaration)
            yield " ".join(show(declaration).split())  # a struct is one line too
    yield from re.findall(r"(?m)^#define \w+", headers)
    for function, opening in ("armijo_result", "A number"), ("armijo_array", "An array"):
        manual = headers.partition(f"{opening} by name")[2].partition("*/")[0]
        for names in re.findall(r"(?m)^ \*   (\w+(?:, \w+)*)", manual):
            yield from (f'{function} "{name}"' for name in names.split(", "))


def cpp(root: Path) -> Iterator[str]:
    """This relies on the header's layout: each declaration has one line, indented by its depth."""
    scope, public = "", True
    for text in _read(root / "bindings/c/armijo.hpp").splitlines():
        line = re.sub(r"\s*//.*", "", text)
        if opening := re.match(r"((class|struct) (\w+).*) \{", line):
            scope, public = opening[3], opening[2] == "struct"
            yield opening[1]
        elif line == "};":
            scope, public = "", True
        elif line in ("public:", "private:"):
            public = line == "public:"
        elif public and re.match(r" {4}\w" if scope else r"(?!namespace)\w", line):
            declaration = re.split(r" : |(?<!=) \{|;", line.strip())[0]
            if scope and not re.search(r"\(|^template", declaration):
                kind, names = re.findall(r"(.*?) (\w+(?:, \w+)*)$", declaration)[0]
                yield from (f"{scope}: {kind} {name}" for name in names.split(", "))
            else:
                yield f"{scope}: {declaration}" if scope else declaration


def _fortran_arguments(source: str, procedure: str) -> Iterator[str]:
    """Names count too, since a call may give them as keywords."""
    heading = rf"(?m)^ +(.*?)(subroutine|function) {procedure}\((.*?)\)(?: result\((\w+)\))?"
    prefix, unit, listed, result, body = re.findall(heading + r"([\s\S]*?)end \2", source)[0]
    types = {}
    for kind, entities in re.findall(r"(?m)^ +(.*) :: (.*)", body):
        for name, shape in re.findall(r"(\w+)(\(.*?\))?", entities):
            types[name] = re.sub(r", (target|contiguous)", "", kind) + (shape and f", {shape}")
    if unit == "function":
        yield f"returns {types[result] if result else prefix.strip()}"
    for position, name in enumerate(re.findall(r"\w+", listed), 1):
        yield f"argument {position} is {name}: {types[name]}"


def fortran(root: Path) -> Iterator[str]:
    """This reads the sources, so that it needs no compiler."""
    for path in root.glob("bindings/fortran/*.f90"):
        source = re.sub(r"&\s+", "", re.sub(r" *!.*", "", _read(path)))
        yield f"module {path.stem}"
        yield from re.findall(r"(?:parameter|type)(?:, extends\(\w+\))?, public :: (.*)", source)
        # Each public name, and the procedures that stand behind it.
        public = {}
        for names in re.findall(r"(?m)^ +public :: (.*)", source):
            public |= {name: name for name in names.split(", ")}
        public |= dict(re.findall(r"interface (\w+)\s+module procedure (.*)", source))
        for owner, body in re.findall(r"(?m)^ +type,.* public :: (\w+)([\s\S]*?)end type", source):
            for names in re.findall(r"(?m)^ +(?:procedure|generic) :: (.*)", body):
                name, renamed, specifics = names.partition(" => ")
                bindings = {name: specifics} if renamed else {n: n for n in names.split(", ")}
                public |= {f"{owner}%{name}": behind for name, behind in bindings.items()}
        for name, behind in public.items():
            for procedure in behind.split(", "):
                yield from (f"{name} {fact}" for fact in _fortran_arguments(source, procedure))


def go(root: Path) -> Iterator[str]:
    tool = os.environ.get("GO", "go")
    # Commands, internal packages and test data cannot be imported.
    template = '{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}'
    listed = _output(tool, "list", "-f", template, "./core/...", cwd=root).split()
    public = [path for path in listed if "internal" not in path.split("/")]
    yield from _output(tool, "run", "./tests/api/golist", *public, cwd=root).splitlines()


def python(root: Path) -> Iterator[str]:
    lister = HERE / "python_surface.py"
    yield from _output(sys.executable, lister, root / "bindings/python").splitlines()


def matlab(root: Path) -> Iterator[str]:
    """This reads the sources, so that it needs no Octave."""
    package = root / "bindings/matlab/+armijo"
    for path in package.glob("*.m"):
        source = re.sub(r"\.\.\.\n *", "", _read(path))  # a heading may be continued
        outputs, name, inputs = re.findall(r"function (?:(.*) = )?(\w+)\((.*)\)", source)[0]
        yield f"armijo.{name}"
        for side, names in ("input", inputs), ("output", outputs):
            for position, argument in enumerate(re.findall(r"\w+", names), 1):
                yield f"armijo.{name} {side} {position} is {argument}"
    for path in package.parent.rglob("*.[mc]"):
        yield from (f"identifier {name}" for name in re.findall(r"['\"](armijo:\w+)", _read(path)))
    internal = package / "+internal"
    for struct, file in (
        ("output", "to_output"),
        ("report", "check"),
        ("values", "observe"),
        ("found", "to_intervals"),
        ("rows", "to_rows"),
    ):
        call = _read(internal / f"{file}.m").partition(f"{struct} = struct(")[2].partition(";")[0]
        yield from (f"field {struct}.{name}" for name in re.findall(r"'(\w+)', (?!solver\))", call))
    for theirs, ours in re.findall(r"'(\w+)', +'(\w+)'", _read(internal / "fminunc_names.m")):
        yield f"option {theirs} means {ours}"
    shared = re.findall(r"output\.(\w+) =", _read(internal / "to_constrained_output.m"))
    yield from (f"field of fmincon's output.{name}" for name in shared)
    fields = shared + re.findall(r"output\.(\w+) =", _read(internal / "to_fit_output.m"))
    yield from (f"field of a fit's output.{name}" for name in fields)
    for theirs, ours in re.findall(r"'(\w+)', +'(\w+)'", _read(internal / "constraint_names.m")):
        yield f"option {theirs} with constraints means {ours}"
    own_rows = _read(internal / "lsqnonlin_names.m").partition(", :)")[2]
    for theirs, ours in re.findall(r"'(\w+)', +'(\w+)'", own_rows):
        yield f"option {theirs} of a fit means {ours}"
    for statuses, flag in re.findall(r"case (.*)\s+flag = (.*);", _read(internal / "exit_flag.m")):
        yield from (f"exit flag of {name} is {flag}" for name in re.findall(r"\w+", statuses))


def programs(root: Path) -> Iterator[str]:
    """A program that had to be edited to keep running proves nothing."""
    folder = root / "tests/api/programs"
    for path in folder.rglob("*"):
        if path.suffix in (".c", ".cpp", ".f90", ".go", ".m", ".py"):
            digest = hashlib.sha256(_read(path).encode()).hexdigest()[:16]
            yield f"{path.relative_to(folder).as_posix()} has the digest {digest}"


PARTS = {
    part.__name__: part for part in (symbols, tables, c, cpp, fortran, go, python, matlab, programs)
}
