"""pip installs the wheel, the source package and the repository."""

import re
import shutil

import pytest
import tomllib
from packages import (
    ROOT,
    SOURCE,
    VERSION,
    WHEEL,
    first_sample,
    new_python,
    pip_install,
    run,
    unpack,
)

WHAT_IS_INSTALLED = """
import armijo, importlib.metadata, sys
print(armijo.__version__, importlib.metadata.version("armijo"), sys.prefix in armijo.__file__)
"""


def assert_works_with_no_tools(python):
    folder = python.parent
    assert not shutil.which("go", path=folder)
    run(python, "-c", first_sample("python.md", "python"), cwd=folder, PATH=folder)
    installed = run(python, "-c", WHAT_IS_INSTALLED, cwd=folder, PATH=folder)
    assert installed.split() == [VERSION, VERSION, "True"]


def test_the_wheel_needs_no_go(tmp_path):
    python = new_python(tmp_path)
    pip_install(python, "--only-binary=:all:", WHEEL, PATH=python.parent)
    assert_works_with_no_tools(python)


@pytest.mark.parametrize("source", [SOURCE, f"git+{ROOT.as_uri()}"], ids=["sdist", "git"])
def test_pip_builds_it(tmp_path, source):
    python = new_python(tmp_path)
    pip_install(python, source)
    assert_works_with_no_tools(python)


def test_the_oldest_numpy_and_scipy(tmp_path):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    floors = project["dependencies"] + project["optional-dependencies"]["scipy"]
    pins = [floor.replace(">=", "==") for floor in floors]
    assert [re.fullmatch(r"(\w+)==[\d.]+", pin)[1] for pin in pins] == ["numpy", "scipy"]
    python = new_python(tmp_path)
    tools = "pytest", "matplotlib", "cffi", "pandas"
    pip_install(python, "--only-binary=:all:", WHEEL, *pins, *tools)

    # These try other packages, or import the tests of the newest SciPy.
    others = (
        "clients",
        "covariance",
        "errordef",
        "errors_beside_peers",
        "l1",
        "labelled_fits",
        "labels",
        "packaging",
        "scipy_suite",
    )
    tests = unpack(SOURCE, tmp_path) / "bindings" / "python" / "tests"
    ignored = [f"--ignore={tests}/test_{name}.py" for name in others]
    needs = (
        *("numba", "jax", "pandas", "stays_quiet", "el_nino", "softmax_intercepts"),  # not there
        *("old_pickles", "(dense_matrix and 5-inv)"),  # NumPy 2: its pickles, and what inv returns
        *("result_of_an_earlier_release", "does_not_record_its_bounds"),  # which load those pickles
        *("arguments_are_scipys", "both_forms_of_callback"),  # a newer SciPy: keywords, status 99
    )
    chosen = " and ".join(f"not {name}" for name in needs)
    run(python, "-m", "pytest", "-q", tests, *ignored, "-k", chosen, cwd=tmp_path)
