"""The public surface is what was pinned, and each part's check notices when it is not."""

import os
import shlex
import shutil
import subprocess

import pytest
from pins import ROOT, complaint, extend
from surface import PARTS


@pytest.mark.parametrize("part", PARTS)
def test_the_surface_is_as_pinned(part):
    if text := complaint(part):
        pytest.fail(text, pytrace=False)


@pytest.fixture
def copy(tmp_path_factory):
    """A checkout to edit. Each has the same path, so that Go's cache serves them all."""
    root = tmp_path_factory.getbasetemp() / "checkout"
    for folder in "bindings", "core", "include", "internal", "tests/api":
        ignore = shutil.ignore_patterns("*.so", "*.dylib", "*.mex*", "__pycache__", "testdata")
        shutil.copytree(ROOT / folder, root / folder, ignore=ignore)
    for file in "go.mod", "go.sum":
        shutil.copy(ROOT / file, root)
    (root / "build").mkdir()
    for library in ROOT.glob("bindings/python/armijo/libarmijo.*"):
        (root / library.relative_to(ROOT)).symlink_to(library.resolve())
    yield root
    shutil.rmtree(root)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


HEADER, WRAPPER = "include/armijo.h", "bindings/c/armijo.hpp"
FORTRAN = "bindings/fortran/armijo.f90"
PYTHON, MATLAB = "bindings/python/armijo/", "bindings/matlab/+armijo/"
CHECK, SOLVER = PYTHON + "_analysis/check.py", PYTHON + "_minimizing/solver.py"

CHANGES = [
    ("c", HEADER, "armijo_new(size_t", "armijo_new(int", "armijo_new(size_t)"),
    ("c", HEADER, "ARMIJO_UNBOUNDED = 10", "ARMIJO_UNBOUNDED = 15", "ARMIJO_UNBOUNDED = 10"),
    ("c", "include/armijo_mpi.h", "armijo_set_comm", "armijo_use_comm", "armijo_set_comm"),
    ("cpp", WRAPPER, "bool success;", "int success;", "Result: bool success"),
    ("cpp", WRAPPER, "void save(", "void store(", "Solver: void save"),
    ("fortran", FORTRAN, "nbd", "kinds", "set_bounds argument 4 is nbd"),
    ("fortran", FORTRAN, ":: stop =>", ":: halt =>", "armijo_solver%stop"),
    ("go", "core/gonumopt/method.go", ") Result()", ") Outcome()", "gonumopt.Method.Result"),
    ("python", CHECK, "entries: int = 0", "entries: int = 1", "worst_entries=0"),
    ("python", SOLVER, "def ask(self", "def ask(self, copy", "Solver.ask()"),
    ("python", PYTHON + "torch.py", "class Armijo(", "class LBFGS(", "torch.Armijo(params)"),
    ("python", PYTHON + "torch.py", "        lr: float = 1,\n", "", "2 is lr=1"),
    ("python", PYTHON + "torch.py", "def result(", "def _result(", "torch.Armijo.result"),
    ("matlab", MATLAB + "fminunc.m", "[x, fval,", "[fval, x,", "fminunc output 1 is x"),
    ("matlab", MATLAB + "+internal/to_output.m", "'gradCount'", "'count'", "output.gradCount"),
    ("programs", "tests/api/programs/user_c.c", "return", "return 0 *", "user_c.c"),
]


@pytest.mark.parametrize(("part", "file", "old", "new", "fact"), CHANGES)
def test_a_change_fails_and_cannot_be_pinned(copy, part, file, old, new, fact):
    pin = copy / f"tests/api/pins/{part}.txt"
    before = pin.read_bytes()
    edit(copy / file, old, new)
    text = extend(part, copy)
    assert "Put it back" in text
    assert any(line.startswith("  - ") and fact in line for line in text.splitlines())
    assert pin.read_bytes() == before


ADDITIONS = [
    ("c", HEADER, "typedef int armijo_request;", "typedef int armijo_request; int novel(void);"),
    ("cpp", WRAPPER, "bool success;", "bool success, novel;"),
    ("fortran", FORTRAN, ":: stop =>", ":: novel => stop_run\n        procedure :: stop =>"),
    ("go", "core/gonumopt/method.go", "type Method struct {", "type Method struct {\nNovel int"),
    ("python", CHECK, "    *,\n", "    *,\n    novel=0,\n"),
    ("python", PYTHON + "torch.py", "def _is_at(", "def novel("),
    ("matlab", MATLAB + "version.m", "version()", "version(novel)"),
]


@pytest.mark.parametrize(("part", "file", "old", "new"), ADDITIONS, ids=[a[0] for a in ADDITIONS])
def test_an_addition_asks_to_be_pinned(copy, part, file, old, new):
    edit(copy / file, old, new)
    text = complaint(part, copy)
    assert "make pin-api" in text
    assert "novel" in text.lower()
    assert extend(part, copy) == ""
    assert "novel" in (copy / f"tests/api/pins/{part}.txt").read_text(encoding="utf-8").lower()


def test_another_library_fails(copy):
    source = """
        const char *armijo_option_info(unsigned long row, const char *field) { return 0; }
        const char *armijo_status_name(int status) { return status ? 0 : "novel"; }
        int armijo_status_success(int status) { return 1; }
    """
    library = copy / "build" / next(ROOT.glob("bindings/python/armijo/libarmijo.*")).name
    compiler = shlex.split(os.environ.get("CC", "cc"))
    command = [*compiler, "-shared", "-fPIC", "-x", "c", "-", "-o", library]
    subprocess.run(command, input=source, text=True, check=True)
    assert "  - armijo_new\n" in complaint("symbols", copy)
    text = complaint("tables", copy)
    assert "  - option gtol is of type number\n" in text
    assert "  + status novel = 0, a success\n" in text
