"""`Armijo`, an optimizer for PyTorch that takes the place of `torch.optim.LBFGS`."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from typing import Any

import numpy as np

try:
    import torch
except ImportError as error:
    raise ImportError("armijo.torch needs PyTorch: pip install torch") from error

from ._arrays import Array, scalar
from ._inputs.options import Options
from ._inputs.preconditioner import as_function
from ._native.handle import Handle, from_bytes
from ._pytorch.settings import Settings
from ._pytorch.tensors import FlatParameters, OldGradients
from ._results.result import OptimizeResult
from ._running.loop import answer_requests
from ._running.run import Run
from ._warnings import warn

__all__ = ["Armijo"]

# A sum on a GPU may round differently each time, which is no change of data.
_SAME_LOSS_ROUNDINGS = 16
_SAME_GRADIENT_SHARE = 1e-3
_FAULTS_OF_THE_CLOSURE = ("non_finite_start", "gradient_mismatch", "unbounded")


# Trainers tell by this class that `step` needs a closure. None of its code is used.
class Armijo(torch.optim.LBFGS):  # type: ignore[misc]
    """Minimizes what a closure returns, with the arguments of `torch.optim.LBFGS`.

    Import it from `armijo.torch`, the only module that imports PyTorch.

    The settings can be changed between steps, in `param_groups[0]`. The other options are
    under its key `"options"`. Changing one of those, `history_size` or `maximize` starts a
    new run. A setting that has no effect is a UserWarning.

    Parameters
    ----------
    params
        One group of real or complex tensors, of any shapes and precisions. A step leaves alone
        those that have no gradient after its first call of the closure. The closure may set
        `.grad` itself, with or without `requires_grad`.
    lr
        Not used: a line search always chooses the step. A value other than 1 is a warning.
    max_iter
        The most iterations in one `step`. With 0, a step only calls the closure.
    max_eval
        The most calls of the closure in one `step`, by default 1.25 times `max_iter`.
        An iteration that has begun is finished.
    tolerance_grad
        Stop when the gradient's largest entry is at most this. It is option `gtol`.
    tolerance_change
        Stop when the loss can fall by at most this. 0 turns the test off.
        Option `xtol` bounds the step that is left.
    history_size
        Option `memory`, at most 1000. Leave it out, so that a small network can have the
        full metric.
    line_search_fn
        Not used. Option `line_search` chooses the search.
    maximize
        Minimize the negated loss. `result` and the options then refer to that.
    **options
        Any others of `armijo.show_options()`, for the parameters as one vector.
        A misspelt one is an error.
    """

    _by_hand: Container[int] = ()  # the parameters whose gradients the closure sets itself

    def __init__(
        self,
        params: Iterable[Any],
        lr: float = 1,
        max_iter: int = 20,
        max_eval: int | None = None,
        tolerance_grad: float = 1e-7,
        tolerance_change: float = 1e-9,
        history_size: int | None = None,
        line_search_fn: str | None = None,
        *,
        maximize: bool = False,
        **options: Any,
    ) -> None:
        defaults = {
            "lr": lr,
            "max_iter": max_iter,
            "max_eval": max_iter * 5 // 4 if max_eval is None else max_eval,
            "tolerance_grad": tolerance_grad,
            "tolerance_change": tolerance_change,
            "history_size": history_size,
            "line_search_fn": line_search_fn,
            "maximize": maximize,
            "options": options,
        }
        torch.optim.Optimizer.__init__(self, params, defaults)
        Settings(self.param_groups[0]).try_out()

    def add_param_group(self, param_group: dict[str, Any]) -> None:
        """Add the parameters. A second group raises ValueError."""
        if self.param_groups:
            raise ValueError("Armijo takes one group of parameters, which it moves as one vector")
        super().add_param_group(param_group)

    @property
    def result(self) -> OptimizeResult | None:
        """How the current run stands; None before the first step.

        Its x is one vector, and it has no `hess_inv`.
        """
        run: Run | None = self._kept.get("run")
        return None if run is None else run.result()

    @property
    def _kept(self) -> dict[str, Any]:
        parameters = self.param_groups[0]["params"]
        kept: dict[str, Any] = self.state[parameters[0]] if parameters else {}
        return kept

    def step(self, closure: Callable[[], Any]) -> Any:
        """Take up to `max_iter` iterations, and return the loss from before them.

        The run of the last step goes on if the settings, the parameters, the loss and its
        gradient are as that step left them. Otherwise a new one starts.

        A RuntimeWarning reports a loss that is not finite at the start, has no lower limit,
        or disagrees with its gradient. It also reports a closure that leaves no gradient,
        unless all parameters are frozen.
        """
        group, kept, evaluate = self.param_groups[0], self._kept, torch.enable_grad()(closure)
        settings = Settings(group)
        old_gradients = OldGradients(group["params"])
        loss = evaluate()
        self._by_hand = old_gradients.set_by_hand(self._by_hand)
        kept["func_evals"] = kept.get("func_evals", 0) + 1
        kept.setdefault("n_iter", 0)
        flat = FlatParameters(group["params"], self._by_hand)

        def to_minimize(loss: Any) -> tuple[float, Array]:
            gradient = flat.gradient()
            gradient *= settings.sign
            return settings.sign * scalar(loss, "the loss that the closure returns"), gradient

        first = flat.values(), *to_minimize(loss)
        if flat.indices and group["max_iter"] > 0:
            run = self._run_from(settings, flat, *first)
            self._advance(run, settings, flat, lambda: to_minimize(evaluate()), first)
        elif not flat.indices and any(parameter.requires_grad for parameter in group["params"]):
            warn(
                "no parameter has a gradient; the closure must call loss.backward()", RuntimeWarning
            )
        return loss

    def state_dict(self) -> dict[str, Any]:
        """Return the state, with the run as a tensor of bytes.

        It passes `torch.load(weights_only=True)`, unless an option is a NumPy array or a function.
        """
        if not _has_hooks():
            return _pack_runs(self, super().state_dict())
        # As the first of the hooks, so that the user's see what is saved.
        with self.register_state_dict_post_hook(_pack_runs, prepend=True):
            saved: dict[str, Any] = super().state_dict()
        return saved

    def load_state_dict(self, state_dict: dict[str, Any]) -> None:
        """Go on from what `state_dict` returned."""
        handles: list[Handle] = []

        # PyTorch would convert the bytes to the type of the parameters.
        def take_out(_: Armijo, saved: dict[str, Any]) -> dict[str, Any]:
            if any("options" not in group for group in saved["param_groups"]):
                raise ValueError("this state_dict is from another kind of optimizer than Armijo")
            state = {key: dict(kept) for key, kept in saved["state"].items()}
            for data in [kept.pop("run") for kept in state.values() if "run" in kept]:
                handles.append(from_bytes(bytearray(data.to("cpu", torch.uint8).numpy())))
            return {**saved, "state": state}

        def put_back(_: Armijo) -> None:
            preconditioner = Options(self.param_groups[0]["options"]).get("preconditioner")
            for handle in handles:
                run = self._kept["run"] = Run(handle, (handle.size(),))
                run.precondition = as_function(preconditioner, run.shape)

        if not _has_hooks():
            super().load_state_dict(take_out(self, state_dict))
            put_back(self)
            return
        # The user's hooks run before the one and after the other.
        before = self.register_load_state_dict_pre_hook(take_out)
        with before, self.register_load_state_dict_post_hook(put_back, prepend=True):
            super().load_state_dict(state_dict)

    def _run_from(
        self, settings: Settings, flat: FlatParameters, x: Array, loss: float, gradient: Array
    ) -> Run:
        """Return a run that is ready to go on from x."""
        kept, digest = self._kept, settings.digest()
        run: Run | None = kept.get("run")
        if (
            run
            and kept.setdefault("settings", digest) == digest  # release 0.2.0 saved none
            and settings.has_operator_of(run)
            and kept["moved"] == flat.indices
            and _is_at(run, flat, x, loss, gradient)
        ):
            run.configure(settings.tolerances(run.handle.number(b"f")))
            run.begin("resume")
            return run
        kept.pop("run", None)  # frees its vectors before there are new ones
        run = Run(Handle(x.size), x.shape)
        run.configure(settings.at_start(loss))
        run.begin("start", x.ctypes.data)
        kept.update(run=run, moved=flat.indices, settings=digest)
        return run

    def _advance(
        self,
        run: Run,
        settings: Settings,
        flat: FlatParameters,
        evaluate: Callable[[], tuple[float, Array]],
        first: tuple[Array, float, Array],
    ) -> None:
        group, kept = self.param_groups[0], self._kept
        last_iteration = kept["n_iter"] + group["max_iter"]
        last_call = kept["func_evals"] - 1 + group["max_eval"]
        known = [first]

        def loss_and_gradient(x: Array) -> tuple[Any, Array]:
            if known and np.array_equal(x, known.pop()[0]):
                return first[1:]
            flat.assign(x)
            kept["func_evals"] += 1
            return evaluate()

        def has_done_enough(_: Run) -> bool:
            kept["n_iter"] += 1
            run.configure(settings.tolerances(run.handle.number(b"f")))
            return bool(kept["n_iter"] >= last_iteration or kept["func_evals"] >= last_call)

        try:
            answer_requests(run, loss_and_gradient, None, True, has_done_enough)
        except BaseException as error:
            run.abort(error)
            raise
        finally:
            flat.assign(run.progress().x)  # the best point, and not the last trial
        if run.handle.status().name in _FAULTS_OF_THE_CLOSURE:
            warn(f"Armijo stopped: {run.handle.message()}", RuntimeWarning)


def _has_hooks() -> bool:
    """Say whether PyTorch has the hooks of state_dict, which its older releases lack."""
    return hasattr(torch.optim.Optimizer, "register_state_dict_post_hook")


def _pack_runs(_: Armijo, saved: dict[str, Any]) -> dict[str, Any]:
    saved["state"] = {key: dict(kept) for key, kept in saved["state"].items()}
    for kept in saved["state"].values():
        if "run" in kept:
            kept["run"] = torch.frombuffer(kept["run"].handle.to_bytes(), dtype=torch.uint8)
    return saved


def _is_at(run: Run, flat: FlatParameters, x: Array, loss: float, gradient: Array) -> bool:
    """Say whether a run's best point is this one, on the same function."""
    best = run.progress()
    return bool(
        best.x.shape == x.shape
        and flat.hold(best.x)
        and abs(loss - best.fun) <= _SAME_LOSS_ROUNDINGS * flat.epsilon * abs(loss)
        and np.abs(gradient - best.jac).max() <= _SAME_GRADIENT_SHARE * np.abs(gradient).max()
    )
