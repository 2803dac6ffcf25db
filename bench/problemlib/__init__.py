"""The problems and the referee, as a shared library."""
