"""Serves a run of least squares with the residuals, their Jacobian and their loss."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Array, all_of, for_each_variable
from .._inputs.options import Options
from .._results.correlation import correlation_of
from .._results.fit import fit_of
from .._results.result import OptimizeResult
from .._running.loop import Function
from .._running.residual_loop import Writer, answer_residuals, writer_of
from .._running.residual_run import ResidualRun
from .._running.run import Run
from .._running.workers import Ahead, Evaluation, Team, Workers, team_for
from . import jacobians
from .arguments import Settings
from .covariance import covariance_of, variance_of
from .differences import Differences, Sparsity, Steps
from .own_loss import OwnLoss
from .residuals import Residuals
from .start import Start

DIFFERENCES = {"2-point": "adaptive", "3-point": "central"}
# Of a dense Jacobian that only the result needs: the limited metric runs without one.
_MOST_MEASURED_ENTRIES = 25_000_000


class ResidualProblem:
    """All that a call gives beside the start and the options."""

    def __init__(
        self,
        residuals: Residuals,
        settings: Settings,
        start: Start,
        chosen: Options,
        split: bool = False,
    ) -> None:
        self._residuals, self._settings, self._start = residuals, settings, start
        self._chosen = chosen
        self._split = split  # over ranks, so that nothing may be decided from the residuals here
        self._jacobian: Function | None = None  # unless the library measures it
        self._sparsity: Sparsity | None = None
        self._form: Any = None  # a Jacobian as the user has it, unless that is an array
        self._loss: OwnLoss | None = None

    def prepare(self, x: Array, at_start: Array) -> None:
        """Find where the Jacobian is to come from, and set the options for that."""
        residuals, settings, count = self._residuals, self._settings, at_start.size
        chosen = self._chosen
        chosen["residuals"] = count
        if callable(settings.jac):
            self._jacobian = given = jacobians.GivenJacobian(
                settings.jac, residuals, self._start.names
            )
            is_given = self._start.guessed_count is None
            if is_given and (self._split or all_of(np.isfinite(at_start))):
                self._form = given.first(x, copy=bool(settings.constraints))
        elif settings.sparsity is not None:
            settings.vet_form(sparse=True, operator=False)
            self._sparsity = sparsity = Sparsity(settings.sparsity, count, x.size)
            self._form = sparsity.matrix(np.zeros(len(sparsity.rows)))
            # The library's own differences are the better, if these would save little.
            if 2 * len(sparsity.groups) <= x.size or not jacobians.is_small(count, x.size):
                self._jacobian = self._differences()
        if self._jacobian is None and settings.jac == "cs":
            self._jacobian = self._differences()
        if self._jacobian is None and chosen.get("differences") is None:
            chosen["differences"] = DIFFERENCES[settings.jac]
        if self._form is not None or settings.tr_solver is not None:
            self._choose_products(0 if self._split else count, x.size)
        if settings.own_loss is not None:
            if chosen.get("loss") is not None:
                raise ValueError("the argument loss and option loss are both set; keep one")
            self._loss = OwnLoss(*settings.own_loss, count)

    def _choose_products(self, count: int, size: int) -> None:
        sparse, operator = jacobians.is_sparse(self._form), jacobians.is_operator(self._form)
        self._settings.vet_form(sparse, operator)
        if (sparse or operator) and self._jacobian is not None:
            metric = str(self._chosen.get("metric") or "auto").lower()
            limited = metric == "limited" or (
                metric == "auto" and not jacobians.is_small(count, size)
            )
            if limited and self._chosen.get("differences") in (None, "off"):
                self._chosen["ask_products"] = True

    def _differences(self) -> Differences:
        def option(name: str) -> Any:
            value = self._chosen.get(name)
            if value is None or (isinstance(value, str) and value in ("auto", "none")):
                return None
            number = float(value) if isinstance(value, str) else value
            return for_each_variable(number, self._start.x.shape, f"option {name}")

        steps = Steps(
            *self._start.bounds(), *map(option, ("typical_x", "diff_rel_step", "diff_step"))
        )
        return Differences(self._residuals, self._settings.jac, steps, self._sparsity)

    def answer(
        self,
        run: ResidualRun,
        known: tuple[Array, Array],
        callback: Callable[[Run], bool] | None,
        workers: Workers | None,
    ) -> None:
        """Take a run to its end."""
        of_constraints = run.nonlinear is not None and run.nonlinear.differenced
        if workers is None or (callable(self._settings.jac) and not of_constraints):
            # Then fun need not pickle.
            self._answer(run, None, known, callback)
            return
        residuals = self._residuals
        with team_for(residuals.attempt(), workers, run) as team:

            def together(items: Any) -> list[Any]:
                return [(values, None) for values in residuals.at_each([x for x, _ in items])]

            ahead = Ahead(run, Evaluation(residuals, None, False), Team(together, team.chunk))
            residuals.team = team
            try:
                self._answer(run, ahead.fun, known, callback)
            finally:
                residuals.team = None

    def _answer(
        self,
        run: ResidualRun,
        ahead: Function | None,
        known: tuple[Array, Array],
        callback: Callable[[Run], bool] | None,
    ) -> None:
        residuals, loss = self._residuals, self._loss
        fun: Writer = residuals.__call__ if ahead is None else writer_of(ahead)
        if loss is not None or isinstance(self._jacobian, Differences):
            evaluate = ahead or residuals
            fun = writer_of(lambda x: self._remembered(x, evaluate(x)))
            known = known[0], self._remembered(*known)
        if loss is not None:
            run.amend_progress = functools.partial(self._restore_cost, loss)
        answer_residuals(run, fun, self._write_jacobian, self._product, callback, known)

    def _remembered(self, x: Array, values: Array) -> Array:
        """Keep the residuals at x, and return those that the library sees."""
        values = self._residuals.remember(x, values)
        return values if self._loss is None else self._loss.softened(values)

    def _seen(self, x: Array) -> Any:
        """Return the Jacobian of the residuals that the library sees."""
        assert self._jacobian is not None
        if self._loss is None:
            return self._jacobian(x)
        slopes = self._loss.slopes(self._residuals.at(x))
        return jacobians.rows_times(self._jacobian(x), slopes)

    def _write_jacobian(self, x: Array, out: Array) -> None:
        if self._loss is None and isinstance(self._jacobian, jacobians.GivenJacobian):
            self._jacobian.write(x, out)
        else:
            out[...] = jacobians.dense(self._seen(x))

    def _product(self, x: Array, slopes: Array) -> Any:
        return jacobians.transposed_times(self._seen(x), slopes)

    def result_so_far(self, run: ResidualRun) -> OptimizeResult:
        """The result without another call, after an exception."""
        run.is_spent = True
        result = run.result()
        result["evaluations"] += self._residuals.unseen
        if self._loss is not None:  # the library knows only the softened ones
            result.update(cost=result["cost"] + self._loss.offset, fun=None, jac=None)
        return result

    def result(self, run: ResidualRun) -> OptimizeResult:
        """The result with all of SciPy's fields."""
        run.is_spent = True
        result, loss = run.result(), self._loss
        x = result["x"] if type(result["x"]) is np.ndarray else _point_of(run)
        if loss is not None:
            self._restore_cost(loss, run, result)
        if result["jac"] is None:
            result["jac"] = self._missing_jacobian(run, x, result)
        else:
            if loss is not None:
                self._restore_errors(loss, run, result)
            if self._form is not None:
                result["jac"] = jacobians.in_the_form_of(self._form, result["jac"])
        if result["covariance"] is None:
            result["message"] += "; there are no standard errors, which need option metric full"
        if self._settings.method == "lm" and not callable(self._settings.jac):
            result["njev"] = None
        mask = np.zeros(x.size, int)
        if self._start.sides:
            lower, upper = self._start.bounds()
            mask[x == upper], mask[x == lower] = 1, -1
        result["active_mask"] = run.presented(mask)
        result["evaluations"] += self._residuals.unseen
        return result

    def _missing_jacobian(self, run: ResidualRun, x: Array, result: OptimizeResult) -> Any:
        """Measure it, unless it is huge, or that would pass a limit on all calls or on time."""
        given = callable(self._settings.jac)
        limited = result["status_name"] == "time_limit" or (
            result["evaluations"] + 2 * x.size > run.handle.option(b"maxfun") and not given
        )
        huge = self._jacobian is None and run.entries() > _MOST_MEASURED_ENTRIES
        if limited or huge or self._split or not math.isfinite(result["cost"]):
            return None
        self._residuals.remember(x, result["fun"])
        matrix = (self._jacobian or self._differences())(x)
        loss = self._loss
        weights = run.column(b"loss_weights") if loss is None else loss.weights(result["fun"])
        if weights is not None:
            return jacobians.rows_times(matrix, weights)
        return matrix.astype(float, copy=given) if type(matrix) is np.ndarray else matrix

    def _restore_cost(self, loss: OwnLoss, run: ResidualRun, result: OptimizeResult) -> None:
        result["cost"] += loss.offset
        result["fun"] = self._residuals.at(_point_of(run)).copy()

    def _restore_errors(self, loss: OwnLoss, run: ResidualRun, result: OptimizeResult) -> None:
        """Give the Jacobian and the covariance the meaning that they have under a named loss."""
        slopes = loss.slopes(result["fun"])
        result["jac"] *= np.where(slopes == 0, 0, loss.weights(result["fun"]) / slopes)[:, None]
        known = ~np.isnan(result["covariance"])
        if known.any() and self._settings.constraints:
            _replace_covariance(run, result, np.full(known.shape, math.nan), None)
            result["message"] += "; under constraints, standard errors need a loss by its name"
        elif known.any():
            errordef = run.fit().chosen_errordef()
            variance = variance_of(
                result["cost"] - loss.offset, result["degrees_of_freedom"], errordef
            )
            lower, upper = self._start.bounds()
            free = ((x := _point_of(run)) != lower) & (x != upper)
            covariance, axes = covariance_of(result["jac"], variance, free)
            _replace_covariance(run, result, np.where(known, covariance, math.nan), axes)


def _replace_covariance(
    run: ResidualRun, result: OptimizeResult, covariance: Array, axes: Array | None
) -> None:
    result["covariance"], result["correlation"] = covariance, correlation_of(covariance)
    result["standard_errors"] = run.presented(np.sqrt(covariance.diagonal()))
    vars(result)["_fit"] = fit_of(result)._replace(axes=axes)


def _point_of(run: ResidualRun) -> Array:
    return run.views[run.handle.brief.x(run.handle.pointer)].copy()
