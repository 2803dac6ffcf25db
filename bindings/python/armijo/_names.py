"""A dict of parameters as one vector, and the name of each entry of that vector."""

from __future__ import annotations

import bisect
import itertools
import math
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, Shape, describe, point, real_array

INDICES = re.compile(
    r"(?:index|variable|parameter) (?P<indices>\d+(?:, \d+)*)(?P<more>, and \d+ more)?"
    r" \(counting from 0\)"
)
"""How the library's messages refer to variables."""

# Marks an entry of the array w, where w[0] is also the name of another parameter.
_TOLD_APART = " (entry)"
_ENTRY = re.compile(rf"(.*)\[(\d+(?:, ?\d+)*)\](?:{re.escape(_TOLD_APART)})*", re.DOTALL)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> list[str]:
    """Return the known name that was most likely meant, in a list that is empty if none was."""
    import difflib  # slow to import, and needed only after a slip

    return difflib.get_close_matches(name, known, 1, cutoff)


def has_names(value: object) -> bool:
    """Tell a dict from an array. A mapping that is also an array, as lmfit's is, stays one."""
    return not hasattr(value, "__array__") and isinstance(value, Mapping)


def read_point(value: Any, what: str) -> tuple[Array, Names | None]:
    """Return a point as the library reads it, and its names if it has any."""
    if not has_names(value):
        return point(value, what), None
    if not value:
        raise ValueError(f"{what} is an empty dict; it needs at least one parameter")
    if "x" in value and isinstance(value.get("message"), str):
        raise TypeError(
            f"{what} has the fields of a result, and not parameters; give its x, "
            "or to intervals the result itself and not a plain dict"
        )
    for name in value:
        if not isinstance(name, str):
            raise TypeError(f"the names in {what} must be strings, but one is {describe(name)}")
    arrays = {name: real_array(entry, f"{what}[{name!r}]") for name, entry in value.items()}
    names = Names({name: array.shape for name, array in arrays.items()})
    return names.flatten(arrays, what), names


class Names:
    """The parameters lie one after another in the order of the dict, each as by `ravel`."""

    def __init__(self, shapes: dict[str, Shape]) -> None:
        self.shapes = shapes
        self._starts = [0, *itertools.accumulate(map(math.prod, shapes.values()))]
        self.size = self._starts[-1]
        self.places = dict(zip(shapes, map(slice, self._starts, self._starts[1:])))
        self._order = list(shapes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.shapes,)

    def split(self, vector: NDArray[Any]) -> dict[str, Any]:
        """Return views by name. Numbers are NumPy's, so that 1 / 0 acts as it does in an array."""
        return {
            name: vector[place].reshape(shape) if shape else vector[place.start]
            for (name, place), shape in zip(self.places.items(), self.shapes.values())
        }

    def present(self, vector: NDArray[Any]) -> dict[str, Any]:
        """Like split, for a result: Python's own numbers and strings print better."""
        parts = self.split(vector).items()
        return {name: part if self.shapes[name] else part.item() for name, part in parts}

    def flatten(
        self, given: Any, what: str, *, spread: bool = False, missing: float | None = None
    ) -> Array:
        """Join a dict into a vector.

        With spread, one number serves a whole array. With missing, names may be left out.
        """
        self.check_keys(given, what, complete=missing is None)
        vector = np.full(self.size, math.nan if missing is None else missing)
        for name, value in given.items():
            shape, place = self.shapes[name], self.places[name]
            if isinstance(value, float) and not shape:
                vector[place.start] = value
            elif value is not None or missing is None:
                array = real_array(value, f"{what}[{name!r}]", may_be_complex=True)
                serves = array.size == 1 and (spread or math.prod(shape) == 1)
                if array.shape != shape and not serves:
                    wanted = f"has shape {shape}" if shape else "is one number"
                    raise ValueError(
                        f"{what}[{name!r}] has shape {array.shape}, but {name} {wanted}"
                    )
                vector[place] = array.ravel()
        return vector

    def check_keys(self, given: Any, what: str, *, complete: bool) -> None:
        """Refuse anything but a dict with these names, or unless complete with some of them."""
        if not isinstance(given, Mapping):
            raise TypeError(
                f"{what} must be a dict with the keys {_listed(self.shapes)}, "
                f"but is {describe(given)}"
            )
        for name in given:
            if name not in self.shapes:
                raise self._unknown(name, what)
        if complete and len(given) < len(self.shapes):
            absent = (name for name in self.shapes if name not in given)
            raise ValueError(f"{what} has no entry for {_listed(absent)}")

    def label(self, index: int) -> str:
        """Name an entry of the vector: mu, or w[2]."""
        position = bisect.bisect_right(self._starts, index) - 1
        name = self._order[position]
        if not (shape := self.shapes[name]):
            return name
        entry = np.unravel_index(index - self._starts[position], shape)
        label = f"{name}[{', '.join(map(str, entry))}]"
        while label in self.shapes:
            label += _TOLD_APART
        return label

    def rename(self, message: str) -> str:
        """Put names in place of the indices in one of the library's messages."""

        def labels(match: re.Match[str]) -> str:
            indices = [int(index) for index in match["indices"].split(", ")]
            if max(indices) >= self.size:
                return match[0]
            return ", ".join(map(self.label, indices)) + (match["more"] or "")

        return INDICES.sub(labels, message)

    def choose(self, parameters: Any) -> list[int]:
        """Return the indices for one or more names, labels or indices. None means all."""
        if parameters is None:
            return list(range(self.size))
        several = isinstance(parameters, Iterable) and not isinstance(parameters, str)
        each = map(self._indices, parameters if several else [parameters])
        if not (chosen := list(dict.fromkeys(itertools.chain.from_iterable(each)))):
            raise ValueError("parameters is empty; leave it out to choose them all")
        return chosen

    def _indices(self, parameter: Any) -> Iterable[int]:
        if isinstance(parameter, numbers.Integral) and not isinstance(parameter, bool):
            if not 0 <= int(parameter) < self.size:
                raise ValueError(
                    f"parameters has the unknown index {parameter}; "
                    f"the indices run from 0 to {self.size - 1}"
                )
            return [int(parameter)]
        if not isinstance(parameter, str):
            raise TypeError(f"parameters must hold names or indices, but has {describe(parameter)}")
        if (place := self.places.get(parameter)) is not None:
            return range(place.start, place.stop)
        if not ((match := _ENTRY.fullmatch(parameter)) and match[1] in self.shapes):
            raise self._unknown(parameter, "parameters")
        name, entry = match[1], [int(index) for index in match[2].split(",")]
        shape = self.shapes[name]
        if len(entry) != len(shape) or any(i >= length for i, length in zip(entry, shape)):
            raise ValueError(
                f"parameters has the unknown name {parameter!r}; {name} has shape {shape}"
            )
        return [self.places[name].start + int(np.ravel_multi_index(entry, shape))]

    def _unknown(self, name: object, what: str) -> ValueError:
        near = nearest(str(name), self.shapes)
        hint = f"did you mean {near[0]!r}?" if near else f"the names are {_listed(self.shapes)}"
        return ValueError(f"{what} has the unknown name {name!r}; {hint}")


def labelled(values: Any) -> tuple[NDArray[Any], Names]:
    """Return a field of a result as a vector, with names. An array is called x."""
    parts = values if has_names(values) else {"x": values}
    names = Names({name: np.shape(part) for name, part in parts.items()})
    return np.concatenate([np.ravel(part) for part in parts.values()]), names


def _listed(names: Iterable[str], most: int = 12) -> str:
    shown = [repr(name) for name in itertools.islice(names, most + 1)]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "..."])
