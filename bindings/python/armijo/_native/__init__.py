"""The C library: loading it, and owning its solvers."""
