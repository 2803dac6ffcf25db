"""The module offers all of armijo.h, with the header's types. gfortran says how it calls C."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADER = (ROOT / "include/armijo.h").read_text(encoding="utf-8")
MODULE = (ROOT / "bindings/fortran/armijo.f90").read_text(encoding="utf-8")
NUMBER = r"-?\d[\d.e]*"

# How each is passed. gfortran spells size_t as the integer type of its size.
PASSED_AS = {"armijo_status": "int", "armijo_request": "int", "armijo_end": "int", "long": "size_t"}
# These only join two calls, for interpreters in which a call is slow.
SHORTCUTS = {"armijo_results", "armijo_tell_and_ask", "armijo_intervals_tell_and_ask"}


def passed_as(declaration, *, named):
    """Return "void *" for a pointer to anything but numbers."""
    if "(*" in declaration or "_fn " in declaration:
        return "function"
    words = [word for word in re.findall(r"\w+", declaration) if word != "const"]
    kind = " ".join(words[:-1] if named else words)
    kind = PASSED_AS.get(kind, kind)
    if stars := declaration.count("*"):
        return f"{kind} *" if stars == 1 and kind in ("double", "size_t") else "void *"
    return kind


def functions(c_source):
    c_source = re.sub(r"(?s)/\*.*?\*/|ARMIJO_API ", "", c_source)
    found = re.findall(r"(?m)^(?!typedef)([\w *]+?)\b(armijo_\w+) ?\(([^;]*)\);", c_source)
    return {
        name: [
            passed_as(result, named=False),
            *(passed_as(one, named=True) for one in listed.split(",") if one not in ("", "void")),
        ]
        for result, name, listed in found
        if not name.endswith("_fn")  # gfortran lists the type of a callback too
    }


def agree(in_c, in_fortran):
    """A c_ptr stands for any pointer."""
    return len(in_c) == len(in_fortran) and all(
        ours == theirs or (ours == "void *" and theirs.endswith("*"))
        for theirs, ours in zip(in_c, in_fortran)
    )


def complaints(header, prototypes):
    declared, bound = functions(header), functions(prototypes)
    for name, types in declared.items():
        if name not in bound:
            yield f"the module lacks the function {name}"
        elif not agree(types, bound[name]):
            yield f"{name} has the types {types} in C, but {bound[name]} in Fortran"
        elif name not in SHORTCUTS and not is_called(name):
            yield f"the module declares {name}, but no procedure offers it"
    yield from (f"the header lacks the function {name}" for name in bound.keys() - declared.keys())
    in_c = set(re.findall(rf"(armijo_\w+) (?:= |\()({NUMBER})", header.lower()))
    in_fortran = set(re.findall(rf"public :: (armijo_\w+) = ({NUMBER})", MODULE))
    yield from (f"the module lacks {name} = {value}" for name, value in in_c - in_fortran)
    yield from (f"the header lacks {name} = {value}" for name, value in in_fortran - in_c)


def is_called(name):
    local = re.findall(rf"(\w+)\([^()]*\)[\s&]*bind\(c, name='{name}'\)", MODULE)[0]
    return len(re.findall(rf"\b{local}\(", MODULE)) > 1


@pytest.fixture(scope="module")
def prototypes(tmp_path_factory):
    command = [*shlex.split(os.environ["FC"]), "-fsyntax-only", "-fc-prototypes"]
    source, folder = ROOT / "bindings/fortran/armijo.f90", tmp_path_factory.mktemp("modules")
    return subprocess.check_output([*command, source], cwd=folder, text=True)


def test_the_module_matches_the_header(prototypes):
    assert len(functions(HEADER)) == len(re.findall(r"(?m)^ARMIJO_API ", HEADER))
    if found := list(complaints(HEADER, prototypes)):
        pytest.fail("\n".join(found), pytrace=False)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("armijo_withdraw(", "armijo_novel(", "the module lacks the function armijo_novel"),
        ("armijo_new(size_t", "armijo_new(int", "armijo_new has the types"),
        ("double f, const", "double *f, const", "armijo_tell has the types"),
        ("ARMIJO_UNBOUNDED = 10", "ARMIJO_UNBOUNDED = 15", "lacks armijo_unbounded = 15"),
        ("(-1.2345e308)", "(-1.5e308)", "lacks armijo_missing = -1.5e308"),
    ],
)
def test_a_difference_is_named(prototypes, old, new, complaint):
    assert complaint in "\n".join(complaints(HEADER.replace(old, new), prototypes))
