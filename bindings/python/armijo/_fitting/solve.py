"""One fit, from its first evaluation to its end."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import describe
from .._constraints.checkpoints import start_or_resume
from .._constraints.setting import constrain
from .._inputs.options import Options
from .._names import Names
from .._native.handle import Handle
from .._running.by_name import flat_options
from .._running.listener import Listener
from .._running.residual_run import ResidualRun
from .._running.run import AS_IT_IS, Run, preparing, split_ranks
from .._running.spares import key_of, spares
from .._running.workers import Workers, read_workers
from .arguments import Overrides, Settings
from .ending import Ending
from .problem import ResidualProblem
from .residuals import Residuals
from .start import Start

if TYPE_CHECKING:
    from .._running.ranks import Ranks

_SET_BY_THE_CALL = {
    "residuals": "the function's own values tell their number",
    "ask_products": "it follows from the form of the Jacobian, and from option metric",
    "comm": "only a direct call of least_squares or curve_fit splits residuals over ranks",
}


def take_ranks(options: Any) -> tuple[Any, Ranks | None]:
    """Take out option comm. Not under replace_scipy: a package would take its share for all."""
    if not hasattr(options, "items") or isinstance(options, Overrides):
        return options, None
    others, ranks = split_ranks(options)
    return options if ranks is None else others, ranks


def solve(
    residuals: Residuals,
    start: Start,
    settings: Settings,
    options: Mapping[str, Any] | None,
    vet_count: Callable[[int], None],
    ranks: Ranks | None = None,
) -> Ending:
    """Fit. vet_count may refuse the number of residuals, which is that on all ranks."""
    with preparing(ranks):
        chosen = choose_options(settings, options, start.names)
        workers = read_workers(chosen.pop("workers", None))
        if split := ranks is not None:
            _vet_for_ranks(settings, workers)
        listener = None if settings.callback is None else Listener(settings.callback)
        if listener is not None:
            chosen["ask_iterations"] = True
        x = start.within(chosen, settings.method)
        if settings.constraints and settings.method == "lm":
            raise ValueError("method='lm' takes no constraints; leave the method out")
        wide = residuals.domain.wide = not settings.constraints and start.choose_search(x, chosen)

        # NumPy may warn of a start that the user chose, but not of the solver's trials.
        with np.errstate(all="ignore") if wide else AS_IT_IS:
            at_start = residuals.first(x, start.guessed_count, may_be_empty=split)
            if not split:
                vet_count(at_start.size)
            problem = ResidualProblem(residuals, settings, start, chosen, split)
            problem.prepare(x, at_start)
        plain = not (split or settings.constraints or settings.own_loss)
        key = key_of(x.shape, at_start.size, chosen) if plain else None
        spare = spares.take(key)
        run = spare or ResidualRun(Handle(x.size), x.shape, at_start.size, ranks)
        run.handle.names, run.given.own_loss = start.shown_names, settings.own_loss
        if spare is None:
            run.configure(chosen, () if chosen.finds_a_checkpoint() else None)
        if settings.constraints:
            constrain(run, settings.constraints, x, start.shown_names)
        callback = None if listener is None else _with_the_callers_warnings(listener)
        ending = Ending(run, key, problem, residuals.domain, listener, vet_count)
    start_or_resume(run, x, chosen)
    try:
        with np.errstate(all="ignore"):
            problem.answer(run, (x, at_start), callback, workers)
        run.display()
    except BaseException as error:
        ending.abort(error)
        raise
    return ending


def _vet_for_ranks(settings: Settings, workers: Workers | None) -> None:
    for given, what, instead in (
        (settings.constraints or None, "constraints", "only bounds can"),
        (workers, "workers", "the ranks already work together"),
        (settings.own_loss, "a function as loss", "give a loss by its name"),
        (settings.sparsity, "jac_sparsity", "leave it out, or let jac return a sparse matrix"),
    ):
        if given is not None:
            raise ValueError(f"{what} cannot be used with option comm; {instead}")


def choose_options(
    settings: Settings, given: Mapping[str, Any] | None, names: Names | None
) -> Options:
    """Join the options with those that the arguments set."""
    if not (given is None or hasattr(given, "items")):
        raise TypeError(f"options must be a dictionary, but is {describe(given)}")
    chosen = Options(flat_options(given, names) if given else {})
    for name in _SET_BY_THE_CALL if chosen else ():
        if chosen.pop(name, None) is not None:
            raise ValueError(f"option {name} cannot be given here: {_SET_BY_THE_CALL[name]}")
    for name, (value, argument) in settings.options.items():
        if not (isinstance(given, Overrides) and name in chosen):
            chosen.add(name, flat_options({name: value}, names)[name], f"the argument {argument}")
    return chosen


def _with_the_callers_warnings(listener: Listener) -> Callable[[Run], bool]:
    state = np.geterr()

    def callback(run: Run) -> bool:
        with np.errstate(**state):
            return listener(run)

    return callback
