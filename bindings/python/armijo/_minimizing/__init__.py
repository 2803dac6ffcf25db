"""The ways to minimize one function: minimize, Solver, and those of SciPy."""
