"""Runs many fits by least squares, each with the settings that it would have alone."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._arrays import Array
from .._fitting.arguments import Settings
from .._fitting.problem import DIFFERENCES
from .._fitting.solve import choose_options
from .._fitting.start import Start
from .._native.handle import Handle
from .fit_starts import Fault, start_faults
from .rounds import ManyHandle, split_window, vet_options


class Fits:
    """What many fits have in common, up to the start of their run."""

    def __init__(
        self,
        settings: Settings,
        options: Any,
        like: Start,
        starts: Array | None,
        own_bounds: dict[str, Array] | None,
    ) -> None:
        """like has all that they share. Its x counts only without starts, which has their own."""
        _vet_settings(settings)
        given, self._window = split_window(options, _reject)
        self._chosen = chosen = choose_options(settings, given, like.names)
        vet_options(chosen, own_bounds is not None)
        if own_bounds is not None and settings.method == "lm":
            raise ValueError("method='lm' takes no bounds; leave the method out")
        if starts is not None or own_bounds is not None:
            # Only the shared bounds are to be vetted, since a fit's own faults fail it alone.
            starts = like.x if starts is None else starts
            like.x = np.clip(np.zeros(like.x.size), *like.bounds())
        x = like.within(chosen, settings.method)
        like.choose_search(x, chosen)
        self._with_jacobian = callable(settings.jac)
        if not self._with_jacobian and chosen.get("differences") is None:
            chosen["differences"] = DIFFERENCES[settings.jac]
        self._like, self._own_bounds = like, own_bounds
        self.starts = x if starts is None else starts
        """One vector for all, or a row for each."""
        self.size = x.size
        self.gtol = math.nan

    def bounds(self) -> tuple[Any, Any]:
        """Return the lower and the upper ones, which broadcast to a row for each fit."""
        own = self._own_bounds
        return self._like.bounds() if own is None else (own["lower"], own["upper"])

    def start_of(self, problem: int) -> Array:
        """Return the point at which a fit begins."""
        parts = (self.starts, *self.bounds())
        return np.array(np.clip(*(part[problem] if np.ndim(part) == 2 else part for part in parts)))

    def open(self, count: int, residuals: int, keep_residuals: bool) -> ManyHandle:
        """Start so many fits, of so many residuals each."""
        settings = Handle(self.size)
        self._chosen["residuals"] = residuals
        self._chosen.apply(settings, (self.size,))
        self.gtol = settings.option(b"gtol")
        handle = ManyHandle(settings, count, self._window)
        handle.names = self._like.shown_names
        handle.check(handle.brief.keep_residuals(handle.pointer, keep_residuals))
        if self._own_bounds is not None:
            handle.set_own_bounds(*self.bounds())
        # The library would fail the first few for a start of NaN, before it hears of the cause.
        starts = self.starts if np.isfinite(self.starts).all() else np.nan_to_num(self.starts)
        rows = np.ascontiguousarray(np.broadcast_to(starts, (count, self.size)))
        handle.start(rows, self._with_jacobian)
        return handle

    def refuse(self, handle: ManyHandle, count: int, of_data: Iterable[Fault] = ()) -> None:
        """Fail the fits with a fault in their data, and then those with one in their start."""
        of_starts: Iterable[Fault] = ()
        if self.starts.ndim == 2 or self._own_bounds is not None:
            starts, like = np.broadcast_to(self.starts, (count, self.size)), self._like
            of_starts = start_faults(starts, *self.bounds(), like.what, like.shown_names)
        for problem, why in itertools.chain(of_data, of_starts):
            handle.refuse(problem, why)


def _reject(name: str, hint: str) -> None:
    raise ValueError(f'unknown option "{name}"; {hint}')


def _vet_settings(settings: Settings) -> None:
    for name, given in (
        ("jac='cs'", isinstance(settings.jac, str) and settings.jac == "cs"),
        ("a function as loss", settings.own_loss is not None),
        ("jac_sparsity", settings.sparsity is not None),
        ("callback", settings.callback is not None),
    ):
        if given:
            raise ValueError(f"{name} does not work for many fits at once")
