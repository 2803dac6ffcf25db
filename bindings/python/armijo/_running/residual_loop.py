"""The loop that answers a run of least squares."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import c_double
from typing import Any

from .._arrays import Array
from .._native.header import DONE, NEED_GRADIENT, NEED_JACOBIAN, NEED_RESIDUALS
from .residual_run import ResidualRun
from .run import OF_CONSTRAINTS, Run

Writer = Callable[[Array, Array], object]
"""Writes what it finds at x into the second array."""

_IGNORED = c_double()


def writer_of(function: Callable[[Array], Any]) -> Writer:
    """Return a Writer of what a function returns."""

    def write(x: Array, out: Array) -> None:
        out[...] = function(x)

    return write


def answer_residuals(
    run: ResidualRun,
    residuals: Writer,
    jacobian: Writer | None = None,
    product: Callable[[Array, Any], Any] | None = None,
    callback: Callable[[Run], bool] | None = None,
    known: tuple[Array, Array] | None = None,
) -> None:
    """Take a run to its end. product(x, v) is Jᵀv, and known is a point with its residuals.

    The functions get the solver's own x, which they must leave as it is, and check their answers.
    """
    handle, points, columns, x, out = run.handle, run.views, run.columns, run.x, run.out
    ask, tell_and_ask = handle.brief.ask, run.stepper("tell_and_ask")
    pointer, x_reference, out_reference = run.ask_arguments

    request = ask(pointer, x_reference, out_reference)
    while request != DONE:
        if request == NEED_RESIDUALS:
            if known is not None and known[0].tobytes() == points[x.value].tobytes():
                columns[out.value][...] = known[1]
            else:
                residuals(points[x.value], columns[out.value])
            known = None
        elif request == NEED_JACOBIAN and jacobian is not None:
            jacobian(points[x.value], run.matrices[out.value])
        elif request == NEED_GRADIENT and product is not None:
            points[out.value][...] = product(points[x.value], run.column(b"loss_slopes"))
        elif request in OF_CONSTRAINTS and run.nonlinear is not None:
            request = run.nonlinear.answer(run, request, tell_and_ask)
            continue
        else:
            handle.check(run.report(request, callback))
            request = ask(pointer, x_reference, out_reference)
            continue
        request = tell_and_ask(pointer, _IGNORED, out, x_reference, out_reference)
        if request < DONE:
            handle.check(request)
