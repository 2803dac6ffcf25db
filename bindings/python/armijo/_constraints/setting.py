"""Gives a run its constraints, before it starts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import FLOAT, Array, address_of, for_each_variable, point
from .._fitting import jacobians
from .._inputs.options import Options
from .._names import Names
from .._native.handle import Handle
from .._results.layout import Layout
from .._running.compiled import Compiled
from .._running.run import Run
from .functions import Functions
from .given import Given, read_each
from .nonlinear import Nonlinear
from .patterns import Pattern

# Up to so many entries a Jacobian is taken as dense, which spares finding its pattern.
_MOST_SPREAD_ENTRIES = 10_000


def first_point(run: Run, start: Array, options: Options) -> Array:
    """Return where a run with these options will begin, or raise the error that it would.

    It leaves the bounds with the run, until constrain finds that the library has their multipliers.
    """
    if run.ranks is not None:
        raise ValueError("constraints cannot be used with option comm; only bounds can")
    sides = {name: options[name] for name in ("lower", "upper") if options.get(name) is not None}
    x, crossed = start, False
    if sides:
        lower = for_each_variable(sides.get("lower", -math.inf), run.shape, "option lower")
        upper = for_each_variable(sides.get("upper", math.inf), run.shape, "option upper")
        x, crossed = np.minimum(np.maximum(start, lower), upper), bool((lower > upper).any())
        run.sides = lower, upper
    if crossed or not (x.size and np.isfinite(x).all()):
        refusing = Run(Handle(x.size), run.shape)
        refusing.handle.names = run.handle.names
        refusing.configure(Options(sides))
        refusing.begin("start", address_of(start))
    return x


def constrain(
    run: Run,
    entries: Sequence[Any],
    x: Array,
    names: Names | None,
    told: bool = False,
    dense: bool = False,
) -> None:
    """Set those of the user's list. Their functions are called at x, to learn their sizes.

    dense is for a caller that cannot begin anew when a sparse Jacobian gains entries.
    """
    run.given.constraints = tuple(entries)
    each = read_each(entries, x.size, names, told)
    linear = [given for given in each if given.functions is None]
    nonlinear = [given for given in each if given.functions is not None]
    at_x = [_first_values(given, x) for given in nonlinear]
    counts = [given.matrix.shape[0] for given in linear] + [len(values) for values in at_x]

    lower, upper = np.empty((2, sum(counts)))
    rows, first = {}, 0
    for given, count in zip(linear + nonlinear, counts):
        rows[given.name] = own = slice(first, first := first + count)
        given.write_limits(lower[own], upper[own])
    places = tuple((given.kind, rows[given.name].start, rows[given.name].stop) for given in each)
    run.handle.layout = Layout(places, lower, upper, run.shape)

    if len(lower):
        vars(run).pop("sides", None)  # the library has their multipliers
    if split := sum(counts[: len(linear)]):
        _set_linear(run.handle, [given.matrix for given in linear], lower[:split], upper[:split])
    if split < len(lower):
        kept = [given for given, values in zip(nonlinear, at_x) if len(values)]
        limits = lower[split:], upper[split:]
        run.nonlinear = _nonlinear(kept, x, np.concatenate(at_x), limits, dense)
        run.nonlinear.set_on(run.handle)


def _first_values(given: Given, x: Array) -> Array:
    """They are NaN for a function that is not called: its limits tell their number."""
    functions = given.functions
    assert functions is not None
    if _is_called_first(functions):
        values = np.array(functions.values(x), FLOAT)
    else:
        values = np.full(given.stated_count(), math.nan)
    functions.take_sizes(len(values), x)
    return values


def _is_called_first(functions: Functions) -> bool:
    return functions.fun is not None and not isinstance(functions.fun, Compiled)


def _set_linear(handle: Handle, matrices: list[Any], lower: Array, upper: Array) -> None:
    structure: tuple[Any, ...] = ()
    if any(map(jacobians.is_sparse, matrices)):
        patterns = [Pattern.of(matrix) for matrix in matrices]
        parts = [np.empty(len(pattern.keys)) for pattern in patterns]
        for pattern, matrix, part in zip(patterns, matrices, parts):
            pattern.write(matrix, part)
        matrices, structure = parts, Pattern.stacked(patterns).by_rows()
    entries = point(matrices[0] if len(matrices) == 1 else np.concatenate(matrices), "A")
    arrays = [*map(address_of, (lower, upper, entries, *structure)), None, None][:5]
    handle.check(handle.brief.set_linear_constraints(handle.pointer, len(lower), *arrays))


def _nonlinear(
    each: list[Given], x: Array, at_x: Array, limits: tuple[Array, Array], dense: bool
) -> Nonlinear:
    parts = [given.functions for given in each if given.functions is not None]
    untold = [part.name for part in parts if part.fun is not None]
    if 0 < len(untold) < len(parts):
        raise ValueError(
            f"{untold[0]} has a function, and another nonlinear constraint has none; "
            "give one to all, or to none and tell their values"
        )
    stated = [_stated_pattern(given, part) for given, part in zip(each, parts)]
    patterns, slopes = None, None
    if len(at_x) * x.size > _MOST_SPREAD_ENTRIES and not dense:
        if all(map(_is_called_first, parts)) and np.isfinite(at_x).all():
            # Copies, since two constraints may fill the same array.
            slopes = [None if part.jac is None else part.jacobian(x).copy() for part in parts]
        patterns = _patterns(parts, stated, slopes)
    if not untold:  # they are told as one
        parts = [Functions("the nonlinear constraints", None, None, parts[0].names)]
        parts[0].take_sizes(len(at_x), x)
        patterns = patterns and [Pattern.stacked(patterns)]
    nonlinear = Nonlinear(parts, patterns, *limits)
    if all(map(_is_called_first, parts)):
        nonlinear.know(x, at_x, slopes)
    return nonlinear


def _stated_pattern(given: Given, part: Functions) -> Pattern | None:
    if given.sparsity is None:
        return None
    what = f"{given.name}.finite_diff_jac_sparsity"
    matrix = jacobians.read(given.sparsity, what)
    return Pattern.of(jacobians.shaped(matrix, part.count, part.size, what, "value"))


def _patterns(
    parts: list[Functions], stated: list[Pattern | None], slopes: list[Any] | None
) -> list[Pattern] | None:
    """Return None if none is sparse."""
    found = list(stated)
    for k, part in enumerate(parts):
        if slopes is not None and jacobians.is_sparse(slopes[k]):
            found[k] = Pattern.of(slopes[k])
        elif slopes is None and part.jac is not None and not isinstance(part.jac, Compiled):
            found[k] = Pattern(np.zeros(0, np.int64), part.count, part.size)  # it will grow
    if not any(found):
        return None
    return [pattern or Pattern.whole(part.count, part.size) for pattern, part in zip(found, parts)]
