"""Prints the public surface of the Python package in a folder. surface.py runs it."""

from __future__ import annotations

import importlib
import inspect
import sys
import typing
from collections.abc import Iterator
from types import ModuleType, SimpleNamespace
from typing import Any

# Users make only these. Objects of the other classes come from the package.
_CONSTRUCTED = ("Solver", "torch.Armijo")
_PROTOCOLS = (
    "bool",
    "array",
    "getitem",
    "mul",
    "rmul",
    "truediv",
    "call",
    "enter",
    "exit",
    "len",
    "matmul",
    "rmatmul",
)


def _function(name: str, function: Any) -> Iterator[str]:
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    required = [p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name]
    yield f"{name}({', '.join(required)})"
    for position, p in enumerate(parameters, 1):
        text = p.replace(annotation=p.empty)
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{name} {p.kind.description} {position} is {text}"
        else:
            yield f"{name} takes {text}"


def _class(name: str, cls: type) -> Iterator[str]:
    yield from (f"{name} is a subclass of {base.__name__}" for base in cls.__mro__[1:])
    if name in _CONSTRUCTED:
        yield from _function(name, cls)
    for member in {*vars(cls), *vars(cls).get("__annotations__", ())}:
        value = getattr(cls, member, None)
        if member.startswith("_"):
            if member.strip("_") in _PROTOCOLS:
                yield f"{name}.{member}"
        elif inspect.isroutine(value):
            yield from _function(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}"


def _member(name: str, value: Any) -> Iterator[str]:
    if inspect.isclass(value):
        yield from _class(name, value)
    elif inspect.isroutine(value):
        yield from _function(name, value)
    else:
        yield name


def _package(armijo: ModuleType) -> Iterator[str]:
    yield from (f"__all__ has {name}" for name in armijo.__all__)
    for name, value in vars(armijo).items():
        if not name.startswith("_"):
            yield from _member(name, value)


def _torch(armijo: ModuleType) -> Iterator[str]:
    """Importing armijo.torch takes only a base class from PyTorch, so a stand-in serves."""
    stand_in = sys.modules["torch"] = ModuleType("torch")
    stand_in.optim = SimpleNamespace(LBFGS=type("LBFGS", (type("Optimizer", (), {}),), {}))
    module = armijo.torch
    yield from (f"torch.__all__ has {name}" for name in module.__all__)
    for name, value in vars(module).items():
        defined_here = getattr(value, "__module__", None) == module.__name__
        if name in module.__all__ or (defined_here and not name.startswith("_")):
            yield from _member(f"torch.{name}", value)


def _conventions(armijo: ModuleType) -> Iterator[str]:
    native, options = armijo._native, armijo._inputs.options
    result, solver = armijo._results.result, armijo._minimizing.solver
    yield from (f"option {row.name}" for row in options.PYTHON_OPTIONS)
    yield from (f"option {k} means {v}" for k, v in options.SCIPY_NAMES.items())
    yield from (f"status {k} raises {v.__name__}" for k, v in native.handle._EXCEPTIONS.items())
    yield from (f"Solver.need can be {need}" for need in typing.get_args(solver.Need))
    for code, status in native.library.library().statuses.items():
        if code >= 0 or status.name == "non_finite_start":
            yield f"status {status.name} has the number {result.status_number(status)}"


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    package = importlib.import_module("armijo")
    print(*_package(package), *_conventions(package), *_torch(package), sep="\n")
