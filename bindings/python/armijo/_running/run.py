"""One run of the library's solver, and the requests that do not need the objective."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Callable, Mapping
from ctypes import byref, c_double, c_void_p
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Array, Shape, describe, like_x
from .._inputs.bounds import lower_and_upper
from .._inputs.options import Options
from .._inputs.preconditioner import as_function
from .._names import Labels
from .._native.address_space import require_room_to_run
from .._native.handle import Handle, Views, copy_of
from .._native.header import (
    ITERATED,
    NEED_CONSTRAINT_JACOBIAN,
    NEED_CONSTRAINTS,
    NEED_RESIDUALS,
    STARTED,
)
from .._native.template import Mention, mentions_variables
from .._results import history
from .._results.correlation import set_covariance
from .._results.fit import Fit, Given, worth_keeping
from .._results.of_constraints import constraint_fields, slsqp_status
from .._results.result import OptimizeResult, result_type, status_number

if TYPE_CHECKING:
    from .._constraints.nonlinear import Nonlinear
    from .ranks import Ranks

OF_CONSTRAINTS = (NEED_CONSTRAINTS, NEED_CONSTRAINT_JACOBIAN)
AS_IT_IS = contextlib.nullcontext()

# Up to this size a step of the solver takes microseconds, and keeps the GIL.
_BRIEF_SIZE = 4096
_IGNORED = c_double()
_PROGRESS = b"f gradient_max iterations evaluations gradients"
_ALL = b"predicted_fall noise_level seconds solver_seconds preconditionings " + _PROGRESS
_OF_THE_HANDLE = ("names", "layout", "spent", "restarts")


def split_ranks(options: Mapping[str, Any] | None) -> tuple[Mapping[str, Any], Ranks | None]:
    """Take out option comm. This comes first, since any later error must reach the other ranks."""
    if options is None:
        return {}, None
    if not hasattr(options, "items"):
        raise TypeError(f"options must be a dictionary, but is {describe(options)}")
    others = {name: value for name, value in options.items() if str(name).lower() != "comm"}
    for name, comm in options.items():
        if name not in others and comm is not None:
            try:
                from .ranks import Ranks
            except ImportError as error:
                raise ImportError("option comm needs mpi4py: pip install mpi4py") from error
            return others, Ranks(comm)
    return others, None


def preparing(ranks: Ranks | None) -> contextlib.AbstractContextManager[None]:
    """Return the context for what precedes a start, in which an error reaches any other ranks."""
    return AS_IT_IS if ranks is None else ranks.preparing()


def unknown_request(request: int) -> RuntimeError:
    """The error for a request that a loop has no answer to."""
    return RuntimeError(
        f"the library made request {request}, which this loop does not know; "
        "the package and the library may be of different releases, so reinstall armijo"
    )


class Run:
    """A solver with the shape of x, and with what Python records and applies for it."""

    count = 0
    """The number of residuals."""
    ranks_share_x = False
    """Whether each of several ranks holds all of x."""
    nonlinear: Nonlinear | None = None
    repeats_its_start = False
    """Whether it has begun anew, at a point that has been reported."""
    sides: tuple[Any, Any] = (-math.inf, math.inf)
    """The bounds, for a call that needs their multipliers and has no constraints to bring them."""

    def __init__(self, handle: Handle, shape: Shape, ranks: Ranks | None = None) -> None:
        self.handle, self.shape, self.ranks = handle, shape, ranks
        self.size, self.views = math.prod(shape), Views(handle, shape)
        self.x, self.out = c_void_p(), c_void_p()
        self.ask_arguments = (handle.pointer, byref(self.x), byref(self.out))
        self.precondition: Callable[[Array], Any] | None = None
        self.rows: list[list[float]] | None = None
        self.iterates: list[Array] | None = None
        self.kept: dict[str, Any] | None = {}  # the options of a Fit
        self.errordef_given, self.given = False, Given()
        self.writes_files = False
        self.prints_rows = True
        if ranks is not None:
            ranks.join(handle)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.ranks is not None:
            raise TypeError(
                "a Solver that is split over ranks cannot be pickled; "
                "use save, and Solver.load with option comm"
            )
        state = {name: getattr(self, name) for name in ("precondition", "rows", "iterates")}
        of_the_fit = {"kept": self.kept, "errordef_given": self.errordef_given}
        if self.handle.layout is not None:
            state.update(nonlinear=self.nonlinear, sides=self.sides)
            state.update(repeats_its_start=self.repeats_its_start)
        of_the_handle = {name: vars(self.handle).get(name) for name in _OF_THE_HANDLE}
        set_there = {name: value for name, value in of_the_handle.items() if value is not None}
        return Run, (self.handle, self.shape), {**state, **of_the_fit, **set_there}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self.handle).update(
            {name: state.pop(name) for name in _OF_THE_HANDLE if name in state}
        )
        vars(self).update({"kept": None, **state})  # earlier releases kept no options
        if self.nonlinear is not None:
            self.nonlinear.look_into(self.handle)

    def configure(self, options: Options, bounds: Any = None) -> None:
        """Set options, keeping here those that need Python."""
        resuming = options.finds_a_checkpoint()
        if bounds is not None:
            for name, side in lower_and_upper(bounds, self.shape, self.handle.names).items():
                options.add(name, side, "bounds")
            for name, free in ("lower", -math.inf), ("upper", math.inf):
                if resuming and options.get(name) is None:  # or the file's would stand
                    options.add(name, free, "bounds")
        if self.ranks is not None and not self.ranks_share_x:
            self.handle.names = None  # labels are of one slice, and a message may be of another
        if not options:
            return
        if options.pop("workers", None) not in (None, 1):
            raise ValueError(
                "a Solver evaluates nothing, so it has no option workers; "
                "pending and pending_point give the points that can be evaluated together"
            )
        if options.get("preconditioner") is not None:
            self.precondition = as_function(options["preconditioner"], self.shape)
            if self.precondition is not None:
                options["ask_preconditioner"] = True
                del options["preconditioner"]
        if options.pop("history", False):
            self.rows, options["ask_iterations"] = self.rows or [], True
        if options.pop("return_all", False):
            self.iterates, options["ask_iterations"] = self.iterates or [], True
        if "checkpoint" in options:
            self.writes_files = options["checkpoint"] is not None
        options.apply(self.handle, self.shape)
        if self.handle.spent is not None:  # a time is counted from the resume
            self.handle.lessen_limits(self.handle.spent, options.keys() - {"maxtime"})
        self.errordef_given |= options.get("errordef") is not None
        if self.kept is not None:
            kept = worth_keeping(options, self.shape, resuming)
            self.kept = None if kept is None else {**self.kept, **kept}
        if "disp" in options:  # inf leaves the closing report alone
            self.prints_rows = self.handle.brief.get_number(self.handle.pointer, b"disp") < math.inf

    def stepper(self, name: str) -> Callable[..., int]:
        """Return a function of the library that advances the run."""
        handle = self.handle
        if self.ranks is not None:
            return functools.partial(self.ranks.call, getattr(handle.lengthy, name))
        work = self.entries()
        if handle.layout is not None and (rows := len(handle.layout.lower)):
            work += self.size * (self.size + rows)
        brief = work <= _BRIEF_SIZE and not self.writes_files
        function: Callable[..., int] = getattr(handle.brief if brief else handle.lengthy, name)
        return function

    def entries(self) -> int:
        """Count the numbers that a step of the solver works on."""
        return self.size

    def begin(self, how: str, *arguments: Any) -> None:
        """Call armijo_start, one of its like, or armijo_resume."""
        try:
            self.handle.check(self.stepper(how)(self.handle.pointer, *arguments))
            require_room_to_run()
        except BaseException as error:
            self.abort(error)  # Ctrl-C or a lack of room can come after the run has begun
            raise

    def stop(self) -> None:
        """End the run, on every rank."""
        self.handle.check(self.stepper("stop")(self.handle.pointer))

    def abort(self, error: BaseException) -> None:
        """End the run because of an exception, which must not be replaced by another."""
        waiting = self.ranks.explaining_a_wait(error) if self.ranks else contextlib.nullcontext()
        with waiting, contextlib.suppress(RuntimeError):
            self.stop()

    def pending(self) -> int:
        """Count the requests whose points do not depend on each other's answers."""
        return int(self.handle.brief.pending(self.handle.pointer))

    def pending_point(self, k: int) -> Array:
        """Return the point of the k-th of them."""
        x = np.empty(self.shape)
        self.handle.check(self.handle.brief.pending_point(self.handle.pointer, k, x.ctypes.data))
        return x

    def apply_preconditioner(self) -> int:
        """Answer the open request for the preconditioner."""
        if self.precondition is None:
            raise ValueError("the run asks for a preconditioner; give it as option preconditioner")
        applied = self.precondition(self.views[self.x.value].copy())
        self.views[self.out.value][...] = like_x(applied, self.shape, "the preconditioned vector")
        return self.stepper("tell")(self.handle.pointer, _IGNORED, self.out)

    def report(self, request: int, callback: Callable[[Run], bool] | None = None) -> int:
        """Record and print an accepted point, and go on unless the callback says to stop."""
        if request == NEED_RESIDUALS:
            raise ValueError(
                "the run is one of least squares, by option residuals or by its checkpoint, "
                "but one function was given; for residuals, call least_squares"
            )
        if request != ITERATED and request != STARTED:
            raise unknown_request(request)
        if request == STARTED and self.repeats_its_start:
            return self.stepper("tell")(self.handle.pointer, _IGNORED, None)
        if self.rows is not None:
            self.rows.append([self.handle.number(name) for name in history.COLUMNS])
        if self.iterates is not None:
            self.iterates.append(self.vector(self.x.value))
        if self.prints_rows:
            self.display()
        if callback is not None and request == ITERATED and callback(self):
            return self.stepper("stop")(self.handle.pointer)
        return self.stepper("tell")(self.handle.pointer, _IGNORED, None)

    def display(self) -> None:
        """Print what option disp wants printed now."""
        if text := self.handle.brief.display(self.handle.pointer):
            print(self.handle.shown(text), end="", flush=True)

    def vector(self, address: Any) -> Any:
        """Copy a vector of the solver's, in the form in which the user gave x."""
        return self.presented(copy_of(address, self.shape))

    def presented(self, vector: Any) -> Any:
        """Return a vector in the form in which the user gave x."""
        return vector if self.handle.names is None else self.handle.names.present(vector)

    def matrix(self, address: int) -> Array:
        """Copy an n by n matrix of the solver's."""
        return copy_of(address, (self.size, self.size))

    def progress(self) -> OptimizeResult:
        """The best point so far, and what it took."""
        so_far = result_type()(self._progress(*self.handle.numbers(_PROGRESS)))
        if self.handle.layout is not None:
            so_far.update(constraint_fields(self))
        return so_far

    def _progress(
        self, f: float, gradient_max: float, nit: float, nfev: float, njev: float
    ) -> dict[str, Any]:
        brief, pointer = self.handle.brief, self.handle.pointer
        return {
            "fun": np.float64(f),
            "x": self.vector(brief.x(pointer)),
            "jac": self.vector(brief.gradient(pointer)),
            "gradient_max": gradient_max,
            "nit": int(nit),
            "nfev": int(nfev),
            "njev": int(njev),
        }

    def fit(self, mentions: tuple[Mention, ...] = (), axes: Array | None = None) -> Fit:
        """What a result is to remember."""
        handle = self.handle
        labels = handle.names.labels.copy() if isinstance(handle.names, Labels) else None
        errordef = handle.option(b"errordef")
        known = self.kept, errordef, None, self.errordef_given, labels, mentions, handle.layout
        return Fit._make((*known, axes, self.count, self.given, False))

    def result(self) -> OptimizeResult:
        """The whole result, but for hess_inv."""
        handle, status = self.handle, self.handle.status()
        brief, pointer = handle.brief, handle.pointer
        fall, noise, seconds, in_solver, preconditionings, *progress = handle.numbers(_ALL)
        message = handle.message()
        mentioning = handle.names is not None or mentions_variables(message)
        mentions = handle.template().mentions if mentioning else ()
        result = result_type()(
            {
                "message": message,
                "success": status.success,
                "status": status_number(status),
                "status_name": status.name,
                "method": brief.get_text(pointer, b"method").decode(),
                **self._progress(*progress),
                "predicted_fall": fall,
                "noise_level": noise,
                "seconds": seconds,
                "solver_seconds": in_solver,
            }
        )
        if handle.layout is not None:
            result["status"] = slsqp_status(result)
            if len(handle.layout.lower):
                result["method"] = "constrained"
        if preconditionings:
            result["preconditionings"] = int(preconditionings)
        return self._with_records(result, mentions)

    def _with_records(
        self, result: OptimizeResult, mentions: tuple[Mention, ...]
    ) -> OptimizeResult:
        if self.ranks is not None:
            result["reductions"] = int(self.handle.number(b"reductions"))
        if self.handle.layout is not None:
            result.update(constraint_fields(self))
        if restarts := self.handle.restarts:
            result["message"] += (
                f"; the run began anew {'once' if restarts == 1 else f'{restarts} times'}, with "
                "what was left of its limits, since a sparse Jacobian gained entries: "
                "store those from the start, even where they are 0"
            )
        if self.rows is not None:
            result["history"] = history.from_rows(self.rows)
        if self.iterates is not None:
            result["allvecs"] = list(self.iterates)
        axes = set_covariance(result, self)
        vars(result)["_fit"] = self.fit(mentions, axes)
        return result
