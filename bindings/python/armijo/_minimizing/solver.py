"""Solver: the ask/tell interface."""

from __future__ import annotations

import copy
import math
import operator
import os
import weakref
from collections.abc import Mapping
from ctypes import c_double
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from .._arrays import Array, Shape, like_x, point, scalar
from .._constraints.anew import begin_anew
from .._constraints.checkpoints import start_or_resume, take_up
from .._constraints.given import listed
from .._constraints.setting import constrain, first_point
from .._constraints.told import keep_told
from .._fitting.told import write_answer
from .._inputs.options import Options, c_text
from .._inputs.preconditioner import as_function
from .._names import Labels, index_of
from .._native import header as requests
from .._native.handle import Handle
from .._results.inverse_hessian import InverseHessian
from .._results.result import OptimizeResult
from .._running.by_name import flat_options
from .._running.residual_run import ResidualRun
from .._running.run import OF_CONSTRAINTS, Run, preparing, split_ranks

if TYPE_CHECKING:
    from .._running.ranks import Ranks

Need = Literal[
    "value",
    "gradient",
    "both",
    "preconditioner",
    "residuals",
    "jacobian",
    "constraints",
    "constraint_jacobian",
]

_NEEDS: dict[int, Need] = {
    requests.NEED_VALUE: "value",
    requests.NEED_GRADIENT: "gradient",
    requests.NEED_BOTH: "both",
    requests.NEED_PRECONDITIONER: "preconditioner",
    requests.NEED_RESIDUALS: "residuals",
    requests.NEED_JACOBIAN: "jacobian",
    requests.NEED_CONSTRAINTS: "constraints",
    requests.NEED_CONSTRAINT_JACOBIAN: "constraint_jacobian",
}


class Solver:
    """A minimization whose loop is yours.

        solver = armijo.Solver(x0, gtol=1e-8)
        while not solver.done:
            x = solver.ask()
            solver.tell(f(x), grad(x))
        solver.result

    It takes the bounds of `minimize`, and its options as keywords. Without a gradient, set
    `differences="adaptive"`. Leaving a `with` block stops the run, on every rank.

    With `residuals=m` it minimizes half the sum of m squares. It then asks for `"residuals"` and
    `"jacobian"`, and its result is like that of `least_squares`. With `comm` too, m counts this
    rank's, and may be 0.

    It takes the `constraints` of `minimize` too, and calls their functions for you. To evaluate
    them yourself, give None as the function of each, with a limit for each of its values:
    `NonlinearConstraint(None, lb, ub)`. It then asks for `"constraints"` and
    `"constraint_jacobian"`. For a sparse Jacobian, give `finite_diff_jac_sparsity`.

    It can be pickled or copied at any point. A pickle holds the shape of x, the history and
    the functions of a preconditioner and of constraints, but a checkpoint does not. Neither holds
    a communicator, nor the options `checkpoint`, `resume` and `threads`.
    """

    def __init__(
        self, x0: ArrayLike, *, bounds: Any = None, constraints: Any = (), **options: Any
    ) -> None:
        given, ranks = split_ranks(options)
        with preparing(ranks):
            start = point(x0, "x0")
            labels = Labels.of(index_of(x0)) if start.ndim == 1 else None
            handle, chosen = Handle(start.size), Options(flat_options(given, labels))
            if "residuals" in chosen:
                Options({"residuals": chosen["residuals"]}).apply(handle, start.shape)
            run = _run_for(handle, start.shape, ranks)
            handle.names = labels
            run.configure(chosen, bounds)
            if entries := listed(constraints):
                constrain(run, entries, first_point(run, start, chosen), labels, told=True)
        start_or_resume(run, start, chosen)
        self._adopt(run)

    def _adopt(self, run: Run, asked: bool = False) -> None:
        self._run, self._asked = run, asked
        self._open: int | None = None  # the request that waits for the user
        self._tell = run.stepper("tell")
        self._lent: weakref.WeakSet[InverseHessian] = weakref.WeakSet()

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        *,
        shape: Shape | None = None,
        constraints: Any = (),
        **options: Any,
    ) -> Solver:
        """Go on with a saved run, under any new limits.

        A file holds no shape, preconditioner function or communicator: give them again, and
        likewise all the constraints.
        """
        given, ranks = split_ranks(options)
        with preparing(ranks):
            handle = Handle(0)
            handle.check(handle.lengthy.load(handle.pointer, c_text(path, "the path")))
            size = handle.size()
            if shape is not None and math.prod(shape) != size:
                raise ValueError(f"the checkpoint holds {size} variables, and shape is {shape}")
            run = _run_for(handle, (size,) if shape is None else tuple(shape), ranks)
            run.kept = None  # the library does not give back the checkpoint's bounds
            chosen = Options(given)
            if handle.brief.get_number(handle.pointer, b"ask_preconditioner"):
                run.precondition = as_function(chosen.pop("preconditioner", None), run.shape)
            chosen.require_live()
            as_it_was = take_up(run, listed(constraints), c_text(path, "the path"))
            run.configure(chosen)
        if as_it_was:
            run.begin("resume")
        else:
            begin_anew(run, handle)
        solver = cls.__new__(cls)
        solver._adopt(run)
        return solver

    def __getstate__(self) -> tuple[Run, bool, bool]:
        return self._run, self._asked, self._open == requests.DONE

    def __setstate__(self, state: tuple[Run, bool, bool]) -> None:
        run, asked, done = state
        self._adopt(run, asked)
        self._open = requests.DONE if done else None

    def __copy__(self) -> Solver:
        parts = () if self._run.nonlinear is None else self._run.nonlinear.parts
        shared = [self._run.precondition, *(one for part in parts for one in (part.fun, part.jac))]
        return copy.deepcopy(self, {id(function): function for function in shared})

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if error is None:
            self.stop()
        else:
            self._abort(error)

    def __repr__(self) -> str:
        handle = self._run.handle
        return (
            f"<Solver {handle.status().name}: n = {handle.size()}, "
            f"f = {handle.number(b'f'):.10g} after {handle.number(b'iterations'):.0f} iterations>"
        )

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return self._request() == requests.DONE

    @property
    def need(self) -> Need | None:
        """The least that `tell` must be given; None once done.

        It is `"value"`, `"gradient"`, `"both"` or `"preconditioner"`. The last comes only under
        `ask_preconditioner=True`, and is answered by `tell(preconditioned=...)`.
        Option `preconditioner` is applied for you.

        With `residuals=m` it is `"residuals"` or `"jacobian"`, which `tell` takes by those names.
        Under `ask_products=True`, `"gradient"` asks for the Jacobian's transpose times
        `loss_slopes`.

        For nonlinear constraints without functions it is also `"constraints"` or
        `"constraint_jacobian"`. If `tell` is given no Jacobian, finite differences stand in.
        """
        return _NEEDS.get(self._request())

    @property
    def loss_slopes(self) -> Array | None:
        """The slope of f in each residual, while `ask_products` asks for a gradient; else None."""
        if isinstance(self._run, ResidualRun) and self.need == "gradient":
            return self._run.column(b"loss_slopes")
        return None

    @property
    def pending(self) -> int:
        """How many requests, from the open one on, can be evaluated together; 0 once done.

        They all have the same `need`. Get any number of their points from
        `pending_point`, and then answer them in order with `ask` and `tell`. With constraints,
        requests of other kinds may come between them.
        """
        return 0 if self.done else self._run.pending()

    @property
    def result(self) -> OptimizeResult:
        """The best point so far. One function without constraints has `hess_inv` at the end."""
        done, run = self.done, self._run
        result = run.result()
        plain = run.ranks is None and run.handle.layout is None and not isinstance(run, ResidualRun)
        if done and plain:
            result.hess_inv = InverseHessian(run.handle, result.x.size)
            self._lent.add(result.hess_inv)
        return result

    def ask(self) -> Array:
        """Return a copy of the point to evaluate, or of the vector to precondition."""
        if self._request() == requests.DONE:
            raise RuntimeError("ask was called after the run had ended; see result, or resume")
        self._asked = True
        return self._run.views[self._run.x.value].copy()

    def pending_point(self, k: int) -> Array:
        """Return a copy of the k-th of the `pending` points. The 0th is that of `ask`."""
        k, count = operator.index(k), self.pending
        if not 0 <= k < count:
            raise IndexError(f"pending point {k} was asked for, counting from 0; there are {count}")
        return self._run.pending_point(k)

    def tell(
        self,
        f: Any = None,
        gradient: ArrayLike | None = None,
        *,
        preconditioned: ArrayLike | None = None,
        residuals: ArrayLike | None = None,
        jacobian: ArrayLike | None = None,
        constraints: ArrayLike | None = None,
        constraint_jacobian: ArrayLike | None = None,
    ) -> None:
        """Answer `ask`. A gradient that was not needed yet is kept, and not asked for again.

        Of `residuals` and `jacobian`, only the one that is needed is read.

        `constraints` are the values of all the nonlinear ones, in their order, and
        `constraint_jacobian` has a row for each. Both are kept if they are not needed yet.

        After an error the request is still open, unless there is option `comm`: then
        the run stops on all ranks.
        """
        run = self._run
        try:
            request = self._asked_request()
            keep_told(run, request, constraints, constraint_jacobian)
            if request in OF_CONSTRAINTS:
                self._open = None
                self._serve(request)
            elif isinstance(run, ResidualRun):
                given = {"residuals": residuals, "jacobian": jacobian, "gradient": gradient}
                write_answer(run, _NEEDS[request], given)
                self._hand_over(0.0, True)
            elif residuals is not None or jacobian is not None:
                raise ValueError("residuals or a Jacobian were given; that needs option residuals")
            else:
                value, vector = self._read_answer(request, f, gradient, preconditioned)
                if has_vector := vector is not None and run.out.value is not None:
                    run.views[run.out.value][...] = vector
                self._hand_over(value, has_vector)
        except BaseException as error:
            if run.ranks is not None:
                self._abort(error)
            raise
        self._asked = False
        self._request()

    def stop(self) -> None:
        """End the run in place of an answer. `resume` takes it up again."""
        if self._open != requests.DONE:
            self._open, self._asked = None, False
            self._run.stop()
            self._request()

    def resume(self, **options: Any) -> None:
        """Go on, under any new limits, on the path that the run would have taken anyway."""
        run = self._run
        with preparing(run.ranks):
            self._change(options)
        self._adopt(run)
        run.begin("resume")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a checkpoint that any language can load. The file is replaced atomically."""
        handle = self._run.handle
        handle.check(handle.lengthy.save(handle.pointer, c_text(path, "the path")))

    def _hand_over(self, value: float, has_vector: bool) -> None:
        run, self._open = self._run, None
        status = self._tell(run.handle.pointer, c_double(value), run.out if has_vector else None)
        run.handle.check(status)

    def _change(self, options: Mapping[str, Any]) -> None:
        chosen = Options(options)
        chosen.require_live()
        self._run.configure(chosen)
        for inverse in self._lent:
            inverse._estimate.detach()

    def _abort(self, error: BaseException) -> None:
        if self._open != requests.DONE:
            self._open, self._asked = None, False
            self._run.abort(error)

    def _asked_request(self) -> int:
        if (request := self._request()) == requests.DONE:
            raise RuntimeError("tell was called after the run had ended; see result, or resume")
        if not self._asked:
            raise RuntimeError("tell was called without ask; call ask for each new point")
        return request

    def _read_answer(
        self, request: int, f: Any, gradient: Any, preconditioned: Any
    ) -> tuple[float, Any]:
        shape = self._run.shape
        if request == requests.NEED_PRECONDITIONER:
            if preconditioned is None:
                raise ValueError("the preconditioner was asked for; call tell(preconditioned=...)")
            return 0.0, like_x(preconditioned, shape, "the preconditioned vector")
        if preconditioned is not None:
            raise ValueError(f"a preconditioned vector was given, but need is {self.need!r}")
        if request == requests.NEED_GRADIENT:
            f = 0.0
        return (
            f if isinstance(f, float) else scalar(f, "f"),
            None if gradient is None else like_x(gradient, shape, "the gradient"),
        )

    def _request(self) -> int:
        """Return the request for the user, after answering those that are not."""
        run = self._run
        while self._open is None:
            request = run.handle.brief.ask(*run.ask_arguments)
            if request == requests.DONE:
                run.handle.status()  # raises in a forked child
                self._open = request
                run.display()
            elif request in _NEEDS and not self._can_serve(request):
                self._open = request
            else:
                self._serve(request)
        return self._open

    def _can_serve(self, request: int) -> bool:
        run = self._run
        if request in OF_CONSTRAINTS:
            return run.nonlinear is None or run.nonlinear.can_answer(run, request)
        return request == requests.NEED_PRECONDITIONER and run.precondition is not None

    def _serve(self, request: int) -> None:
        run = self._run
        if request in OF_CONSTRAINTS and run.nonlinear is not None:
            run.nonlinear.answer(run, request, run.stepper("tell_and_ask"))
            return
        try:
            preconditioning = request == requests.NEED_PRECONDITIONER
            run.handle.check(run.apply_preconditioner() if preconditioning else run.report(request))
        except BaseException as error:
            if run.ranks is not None:
                self._abort(error)
            raise


def _run_for(handle: Handle, shape: Shape, ranks: Ranks | None) -> Run:
    """Return a run of the kind that a solver's option residuals asks for."""
    if not (count := handle.option(b"residuals")) >= 0:
        return Run(handle, shape, ranks)
    return ResidualRun(handle, shape, int(count), ranks)
