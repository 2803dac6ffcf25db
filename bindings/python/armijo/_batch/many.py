"""minimize_many."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from .._arrays import Shape
from .._constraints.given import listed
from .._inputs.bounds import lower_and_upper
from .._inputs.options import Options
from .._inputs.scipy_options import Dialect
from .._names import Labels, index_of
from .._native.handle import Handle
from .._running.by_name import flat_options
from .many_result import ManyResult, read_result
from .many_rows import RowFunction, own_bounds, read_starts
from .rounds import ManyHandle, split_window, vet_options


def minimize_many(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Any = None,
    bounds: Any = None,
    tol: float | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    constraints: Any = (),
) -> ManyResult:
    """Minimize k independent problems, with one call of `fun` for many of them.

    An exception from your functions passes through, and so does Ctrl-C. Its attribute
    `armijo_result` holds the finished rows.

    Parameters
    ----------
    fun
        `fun(x, *args)` gets m rows of x, and returns m values. m changes from call to call,
        and one problem may have several rows.
    x0
        The starts, k by n.
    args
        Each has a row for each problem, and arrives cut to the rows of x. Shared data goes
        in a closure. `np.arange(k)` as an argument tells which problems are meant.
    jac
        A function for the m by n gradients; True if `fun` returns `(f, gradients)`;
        or None, `"2-point"` or `"3-point"` for finite differences.
    bounds
        As in `minimize` if all problems share them. Otherwise a `Bounds` of two k by n arrays,
        or a list with each problem's pairs. None or NaN means no bound.
    tol, options
        As in `minimize`, for each problem. But `maxtime`, `threads` and `disp` apply to the
        whole, and `window` is the most problems that are alive at once.
    constraints
        Giving any is an error: `minimize` takes them, for one problem at a time.

    Returns
    -------
    ManyResult
        A row for each problem, with what `minimize` would give it alone. Check `success`:
        a problem that fails raises nothing, and affects no other.
    """
    if listed(constraints):
        raise ValueError("minimize_many takes no constraints, only bounds; call minimize for each")
    starts = read_starts(x0, "minimize_many")
    count, shape = len(starts), starts.shape[1:]
    function = RowFunction(fun, jac, args, count)
    labels = Labels.of(index_of(x0, "columns"))
    handle = _configure(starts.shape, labels, function, jac, bounds, tol, options)
    handle.start(starts, function.differences is None)
    del starts  # it may be a large copy
    return handle.conclude(
        lambda: handle.answer_rounds(function, shape, ()), lambda: read_result(handle, count, shape)
    )


def _configure(
    shape: Shape,
    labels: Labels | None,
    function: RowFunction,
    jac: Any,
    bounds: Any,
    tol: Any,
    options: Any,
) -> ManyHandle:
    given, window = split_window(
        options, lambda name, hint: Dialect.of(None, options, bounds).reject(name, hint)
    )
    chosen = Options(
        Dialect.of(None, given, bounds).translate(flat_options(given, labels), jac, tol)
    )
    chosen.add_errordef_of(function.fun)
    own = own_bounds(bounds, shape)
    vet_options(chosen, own is not None)
    if function.differences is not None and chosen.get("differences") is None:
        chosen.add("differences", function.differences)
    if own is None and bounds is not None:
        for name, side in lower_and_upper(bounds, shape[1:], labels).items():
            chosen.add(name, side, "bounds")
    settings = Handle(math.prod(shape[1:]))
    chosen.apply(settings, shape[1:])
    handle = ManyHandle(settings, shape[0], window)
    if own is not None:
        handle.set_own_bounds(*own)
    return handle
