"""Pickles name classes and functions as release 0.3.0 did, wherever their code now is."""

import importlib
import inspect
import io
import pickle
import pkgutil
import typing
from pathlib import Path

import pytest

import armijo
from armijo._pickles import STORED
from support import run_python

FIXTURES = sorted((Path(__file__).parent / "pickles").glob("*.pickle"))
ENTRIES = {
    (f"armijo.{key}", member.__name__) for key, members in STORED.items() for member in members
}


def names_in(data):
    found = set()

    class Listener(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("armijo"):
                found.add((module, name))
            return super().find_class(module, name)

    Listener(io.BytesIO(data)).load()
    return found


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_old_pickles_and_their_copies_name_only_entries(path):
    old = path.read_bytes()
    for data in old, pickle.dumps(pickle.loads(old)):
        assert set() < names_in(data) <= ENTRIES


@pytest.mark.parametrize("name", armijo.__all__)
def test_a_public_name_is_an_entry_and_can_still_be_inspected(name):
    value = getattr(armijo, name)
    assert (value.__module__, name) in ENTRIES
    assert f" {name}" in inspect.getsource(value)


def test_annotations_can_still_be_resolved():
    assert typing.get_type_hints(armijo.ManyResult)["x"] == armijo._arrays.Array


def test_no_key_hides_a_module():
    for found in pkgutil.iter_modules(armijo.__path__, "armijo."):
        if found.name.startswith("armijo._"):
            assert importlib.import_module(found.name).__name__ == found.name


def test_a_pickle_opens_in_a_program_that_has_not_imported_armijo():
    code = "import pickle; print(pickle.loads(b'carmijo._solver\\nSolver\\n.'))"
    assert run_python(code) == "<class 'armijo._solver.Solver'>"
