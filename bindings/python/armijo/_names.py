"""A dict of parameters as one vector, and the name of each entry of that vector."""

from __future__ import annotations

import bisect
import itertools
import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, Shape, describe, point, real_array

# Marks an entry of the array w, where w[0] is also the name of another parameter.
_TOLD_APART = " (entry)"
_ENTRY = re.compile(rf"(.*)\[(\d+(?:, ?\d+)*)\](?:{re.escape(_TOLD_APART)})*", re.DOTALL)
_SEQUENCES = frozenset((np.ndarray, list, tuple))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> list[str]:
    """Return the known name that was most likely meant, in a list that is empty if none was."""
    import difflib  # slow to import, and needed only after a slip

    return difflib.get_close_matches(name, known, 1, cutoff)


def has_names(value: object) -> bool:
    """Tell a dict from an array. A mapping that is also an array, as lmfit's is, stays one."""
    if type(value) in _SEQUENCES:  # the test for a Mapping is slow
        return False
    return not hasattr(value, "__array__") and isinstance(value, Mapping)


def index_of(value: Any, axis: str = "index") -> list[str] | None:
    """Return the labels of a pandas object as text, or None if it only counts its entries."""
    if not hasattr(value, "iloc") or (index := getattr(value, axis, None)) is None:
        return None
    if index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index))):
        return None
    return [", ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]


def read_point(value: Any, what: str) -> tuple[Array, Names | None]:
    """Return a point as the library reads it, and its names if it has any."""
    if not has_names(value):
        array = point(value, what)
        return array, Labels.of(index_of(value)) if hasattr(
            value, "iloc"
        ) and array.ndim == 1 else None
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

    as_dict = True
    """Whether the user's functions and the result have x as a dict."""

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

    def present(self, vector: NDArray[Any]) -> Any:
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

    def key(self, index: int) -> str:
        """Return the key of an entry among the profiles."""
        return self.label(index)

    def are_among(self, labels: list[str] | None) -> bool:
        """Say whether any label of a pandas object names a parameter."""
        return any(map(self._knows, labels or ()))

    def places_of(self, labels: list[str], what: str) -> list[Sequence[int]] | None:
        """Return the indices that each label of a pandas object means.

        This returns None if the labels give no reason to read it other than by position.
        """
        known = {row: label for row, label in enumerate(labels) if self._knows(label)}
        in_place = (row in self._indices(label, what) for row, label in known.items())
        if not known or (len(labels) == self.size and all(in_place)):
            return None
        places = [self._indices(label, what) for label in labels]
        taken = np.bincount([index for place in places for index in place], minlength=1)
        if taken.max() > 1:
            raise ValueError(f"{what} has several entries for {self.label(int(taken.argmax()))}")
        return places

    def list_of(self, indices: Sequence[int]) -> str:
        """Name some entries, or the first few, for a message."""
        return first_few(indices, self.label)

    def choose(self, parameters: Any) -> list[int]:
        """Return the indices for one or more names, labels or indices. None means all."""
        if parameters is None:
            return list(range(self.size))
        several = isinstance(parameters, Iterable) and not isinstance(parameters, str)
        each = map(self._indices, parameters if several else [parameters])
        if not (chosen := list(dict.fromkeys(itertools.chain.from_iterable(each)))):
            raise ValueError("parameters is empty; leave it out to choose them all")
        return chosen

    def _knows(self, label: str) -> bool:
        return label in self.shapes or bool((m := _ENTRY.fullmatch(label)) and m[1] in self.shapes)

    def _indices(self, parameter: Any, what: str = "parameters") -> Sequence[int]:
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
            raise self._unknown(parameter, what)
        name, entry = match[1], [int(index) for index in match[2].split(",")]
        shape = self.shapes[name]
        if len(entry) != len(shape) or any(i >= length for i, length in zip(entry, shape)):
            raise ValueError(f"{what} has the unknown name {parameter!r}; {name} has shape {shape}")
        return [self.places[name].start + int(np.ravel_multi_index(entry, shape))]

    def _known(self) -> Iterable[str]:
        return self.shapes

    def _unknown(self, name: object, what: str) -> ValueError:
        near = nearest(str(name), self._known())
        hint = f"did you mean {near[0]!r}?" if near else f"the names are {_listed(self._known())}"
        return ValueError(f"{what} has the unknown name {name!r}; {hint}")


class Labels(Names):
    """The index of a pandas Series. It names the entries of x, which stays an array."""

    as_dict = False

    def __init__(self, labels: list[str]) -> None:
        super().__init__({"x": (len(labels),)})
        self.labels = labels
        self._positions = dict(zip(labels, itertools.count()))

    @classmethod
    def of(cls, labels: list[str] | None) -> Labels | None:
        """Return None unless there are labels that tell the entries apart."""
        return cls(labels) if labels and len(set(labels)) == len(labels) else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Labels, (self.labels,)

    def present(self, vector: NDArray[Any]) -> Any:
        """Return the array itself."""
        return vector

    def label(self, index: int) -> str:
        """Name an entry of the vector."""
        return self.labels[index]

    def key(self, index: int) -> str:
        """Return the key of an entry among the profiles, which is that of any array."""
        return super().label(index)

    def _knows(self, label: str) -> bool:
        return label in self._positions

    def _indices(self, parameter: Any, what: str = "parameters") -> Sequence[int]:
        if isinstance(parameter, str) and parameter in self._positions:
            return [self._positions[parameter]]
        return super()._indices(parameter, what)

    def _known(self) -> Iterable[str]:
        return self.labels


def labelled(values: Any, labels: list[str] | None = None) -> tuple[NDArray[Any], Names]:
    """Return a field of a result as a vector, with names. An array without labels is called x."""
    if labels is not None and np.shape(values) == (len(labels),):
        return np.asarray(values), Labels(labels)
    parts = values if has_names(values) else {"x": values}
    names = Names({name: np.shape(part) for name, part in parts.items()})
    return np.concatenate([np.ravel(part) for part in parts.values()]), names


def first_few(indices: Sequence[int], label: Callable[[int], str], most: int = 12) -> str:
    """List some things by name, and count the rest."""
    more = [f"and {len(indices) - most} more"] if len(indices) > most else []
    return ", ".join([*map(label, indices[:most]), *more])


def _listed(names: Iterable[str], most: int = 12) -> str:
    shown = [repr(name) for name in itertools.islice(names, most + 1)]
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "..."])
