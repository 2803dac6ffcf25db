"""The small CUTEst problems as Gratton and Toint's S2MPJ defines them, in optiprofiler."""

from __future__ import annotations

import csv
import functools
import importlib.metadata
import sys
from typing import Any
from unittest import mock

import numpy as np
from numpy.typing import NDArray

from bench.outside.paths import SOURCE
from bench.outside.tape import Tape, Vector
from bench.outside.tracing import Traced, trace

UNLISTED = "LUKSAN12LS"
"""The one problem outside the table that may be loaded. It is in no total."""


@functools.cache
def table() -> dict[str, dict[str, str]]:
    """Return the rows of data/small.tsv by name."""
    with open(SOURCE / "data" / "small.tsv", newline="") as file:
        return {row["problem"]: row for row in csv.DictReader(file, delimiter="\t")}


class Original:
    """One problem at its default size, evaluated by S2MPJ itself."""

    def __init__(self, name: str) -> None:
        if name not in table() and name != UNLISTED:
            raise ValueError(f"{name} is not listed: the rest of S2MPJ is kept for releases")
        # By its path, since importing optiprofiler takes seconds.
        package = importlib.metadata.distribution("optiprofiler")
        source = str(package.locate_file("optiprofiler/problem_libs/s2mpj/src"))
        if source not in sys.path:
            sys.path.append(source)
        self._module = importlib.import_module(f"python_problems.{name}")
        self._problem = getattr(self._module, name)()
        self.start: Vector = self._problem.x0.ravel().astype(float)
        self.lower: Vector = self._problem.xlower.ravel().astype(float)
        self.upper: Vector = self._problem.xupper.ravel().astype(float)

    def value_and_gradient(self, x: Vector) -> tuple[float, Vector]:
        """Return f and the gradient that the problem's authors derived."""
        f, gradient = self._problem.fgx(x)
        return float(np.asarray(f).item()), gradient.ravel()

    def trace(self) -> Tape:
        """Record f. S2MPJ forces floats in two ways, and both are lifted meanwhile."""
        float_zeros = np.zeros

        def zeros(shape: Any, *args: Any, **keywords: Any) -> Any:
            holds_variables = isinstance(shape, int) and not args and not keywords
            return (
                float_zeros(shape, object)
                if holds_variables
                else float_zeros(shape, *args, **keywords)
            )

        def only_entry(value: Any) -> Any:
            return np.asarray(value).item()

        def f(x: NDArray[Any]) -> Traced:
            with (
                mock.patch("numpy.zeros", zeros),
                mock.patch("s2mpjlib.to_scalar", only_entry),
                mock.patch.object(self._module, "to_scalar", only_entry),
            ):
                traced: Traced = only_entry(self._problem.fx(x))
            return traced

        return trace(f, len(self.start))
