"""One fit, from its first evaluation to its result."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._arrays import describe
from .._constraints.checkpoints import start_or_resume
from .._constraints.setting import constrain
from .._inputs.options import Options
from .._names import Names
from .._native.handle import Handle
from .._results.partial import attach
from .._results.result import OptimizeResult
from .._running.by_name import flat_options
from .._running.listener import Listener
from .._running.residual_run import ResidualRun
from .._running.run import Run
from .._running.workers import read_workers
from .arguments import Overrides, Settings
from .problem import ResidualProblem
from .residuals import Residuals
from .start import Start

_SET_BY_THE_CALL = {
    "residuals": "the function's own values tell their number",
    "ask_products": "it follows from the form of the Jacobian, and from option metric",
    "comm": "residuals cannot be split over ranks",
}
_AS_IT_IS = contextlib.nullcontext()


def solve(
    residuals: Residuals,
    start: Start,
    settings: Settings,
    options: Mapping[str, Any] | None,
    vet_count: Callable[[int], None],
) -> OptimizeResult:
    """Fit. vet_count may refuse the number of residuals."""
    chosen = choose_options(settings, options, start.names)
    workers = read_workers(chosen.pop("workers", None))
    listener = None if settings.callback is None else Listener(settings.callback)
    if listener is not None:
        chosen["ask_iterations"] = True
    x = start.within(chosen, settings.method)
    if settings.constraints and settings.method == "lm":
        raise ValueError("method='lm' takes no constraints; leave the method out")
    wide = residuals.domain.wide = not settings.constraints and start.choose_search(x, chosen)

    # NumPy may warn of a start that the user chose, but not of the solver's trials.
    with np.errstate(all="ignore") if wide else _AS_IT_IS:
        at_start = residuals.first(x, start.guessed_count)
        vet_count(at_start.size)
        problem = ResidualProblem(residuals, settings, start, chosen)
        problem.prepare(x, at_start)
    run = ResidualRun(Handle(x.size), x.shape, at_start.size)
    run.handle.names, run.given.own_loss = start.shown_names, settings.own_loss
    run.configure(chosen, () if chosen.finds_a_checkpoint() else None)
    if settings.constraints:
        constrain(run, settings.constraints, x, start.shown_names)
    callback = None if listener is None else _with_the_callers_warnings(listener)
    start_or_resume(run, x, chosen)
    try:
        with np.errstate(all="ignore"):
            problem.answer(run, (x, at_start), callback, workers)
            run.display()
            result = problem.result(run)
        residuals.domain.account_for(result)
    except BaseException as error:
        run.abort(error)
        attach(error, lambda: problem.result_so_far(run), "the best point so far is")
        raise
    if result["status_name"] == "bad_checkpoint":
        raise ValueError(result["message"])
    if listener is not None:
        listener.explain(result)
    return result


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
