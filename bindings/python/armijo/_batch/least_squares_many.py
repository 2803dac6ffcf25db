"""least_squares_many."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Array, describe
from .._fitting.arguments import USUAL_TOLERANCE, of_least_squares
from .._fitting.start import NO_BOUNDS, Start, sides_of
from .._names import Labels, index_of
from .fit_starts import Spread
from .fits import Fits
from .fits_result import ManyFits, read_fields
from .many_rows import RowFunction, read_starts, returned_numbers
from .rounds import Problems


def least_squares_many(
    fun: Any,
    x0: ArrayLike,
    args: Any = (),
    jac: Any = None,
    bounds: Any = NO_BOUNDS,
    *,
    loss: str = "linear",
    f_scale: float = 1.0,
    ftol: float | None = USUAL_TOLERANCE,
    xtol: float | None = USUAL_TOLERANCE,
    gtol: float | None = USUAL_TOLERANCE,
    x_scale: Any = None,
    diff_step: Any = None,
    max_nfev: int | None = None,
    disp: bool = False,
    options: Mapping[str, Any] | None = None,
) -> ManyFits:
    """Minimize k independent sums of squares, with one call of `fun` for many of them.

    NumPy does not warn in your functions. An exception from them passes through, and so does
    Ctrl-C. Its attribute `armijo_result` holds the finished rows.

    Parameters
    ----------
    fun
        `fun(x, *args)` gets some rows of x, and returns a row of m residuals for each. Their
        number changes from call to call, and one fit may have several.
    x0
        The starts, k by n.
    args
        As in `minimize_many`: each has a row for each fit, and arrives cut to the rows of x.
    jac
        A function like `fun` for the Jacobians, rows by m by n; True if `fun` returns
        `(residuals, jacobians)`; or None, `"2-point"` or `"3-point"` for finite differences.
    bounds
        `(lower, upper)` or a `scipy.optimize.Bounds`. Each side is a number, n of them, or k by n.
    loss, f_scale, ftol, xtol, gtol, x_scale, diff_step, max_nfev
        As in `least_squares`, for each fit. A loss goes by its name.
    disp
        Show the progress, as that option does.
    options
        As in `least_squares`, for each fit. But `maxtime`, `threads` and `disp` apply to the
        whole, and `window` is the most fits that are alive at once.

    Returns
    -------
    ManyFits
        A row for each fit, with what `least_squares` would give it alone. Check `success`:
        a fit that fails raises nothing, and affects no other.
    """
    starts = read_starts(x0, "least_squares_many")
    if starts.ndim > 2:
        raise ValueError(f"x0 has shape {starts.shape}, but must be k by n; flatten each start")
    count, size = starts.shape
    function = _RowResiduals(fun, jac, args, count)
    settings = of_least_squares(
        "trf",
        fun if function.fused else jac or "2-point",
        ftol=ftol,
        xtol=xtol,
        gtol=gtol,
        x_scale=x_scale,
        loss=loss,
        f_scale=f_scale,
        diff_step=diff_step,
        max_nfev=max_nfev,
    )
    settings.set("disp", disp or None)
    labels = Labels.of(index_of(x0, "columns"))
    own = Spread((count,), labels).own_bounds(bounds, size)
    sides = sides_of(bounds, size, labels) if own is None else {}
    fits = Fits(settings, options, Start(np.zeros(size), "x0", labels, labels, sides), starts, own)
    with np.errstate(all="ignore"):
        width = function.count_residuals(fits, count)
        handle = fits.open(count, max(width, 1), keep_residuals=True)

        def work() -> None:
            fits.refuse(handle, count)
            handle.answer_rounds(function, (size,), (width,))

        def read() -> ManyFits:
            residuals = handle.column(b"residuals", count, width) if count else np.empty((0, 0))
            return ManyFits(fun=residuals, **read_fields(handle, (count,), size, fits.gtol))

        return handle.conclude(work, read)


class _RowResiduals(RowFunction):
    """Its f has a row of residuals, and its g a Jacobian, for each row of x."""

    def count_residuals(self, fits: Fits, count: int) -> int:
        """Learn their number from the first starts. Two rows show a sum over the wrong axis."""
        if not count:
            return 0
        problems = np.arange(min(count, 2))
        x = np.array([fits.start_of(problem) for problem in problems.tolist()])
        residuals = self._evaluate(problems, x)[0]
        if residuals.ndim != 2 or len(residuals) != len(x) or not residuals.size:
            raise ValueError(
                f"fun must return a row of residuals for each of the {len(x)} rows of x, but "
                f"returned shape {residuals.shape}; do not square or sum them, and flatten those "
                "of each fit, as r.reshape(len(x), -1) does"
            )
        return int(residuals.shape[1])

    def __call__(self, problems: Problems, x: Array, f: Array, g: Array | None) -> None:
        residuals, jacobians = self._evaluate(problems, x)
        if residuals.shape != f.shape:
            raise ValueError(
                f"fun must return a row of {f.shape[1]} residuals for each of the {len(f)} rows of "
                f"x, as it did at first, but returned shape {residuals.shape}"
            )
        f[...] = residuals
        if g is None:
            return
        if self.jac is not None:
            jacobians = self.jac(x.copy(), *self._cut(problems))
        jacobians = returned_numbers(jacobians, "the Jacobian")
        if jacobians.shape != g.shape:
            raise ValueError(
                f"the Jacobians must have shape {g.shape}, which is the rows of x by the residuals "
                f"by the variables, but have shape {jacobians.shape}; join the derivatives by "
                "each variable with np.stack(..., axis=-1)"
            )
        g[...] = jacobians

    def _evaluate(self, problems: Problems, x: Array) -> tuple[NDArray[Any], Any]:
        returned = self.fun(x.copy(), *self._cut(problems))
        is_pair = isinstance(returned, (tuple, list)) and len(returned) == 2
        if self.fused and not is_pair:
            raise TypeError(
                "with jac=True, fun must return (residuals, jacobians), "
                f"but returned {describe(returned)}"
            )
        if is_pair and not self.fused and np.ndim(returned[1]) == 3:
            raise ValueError("fun returned a pair; for residuals and Jacobians, pass jac=True")
        residuals, jacobians = returned if self.fused else (returned, None)
        return returned_numbers(residuals, "the residuals"), jacobians
