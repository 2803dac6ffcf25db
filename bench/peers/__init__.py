"""Runs other solvers on the problems and the fits, and counts their calls."""
