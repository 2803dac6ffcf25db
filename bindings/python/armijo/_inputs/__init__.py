"""Reads the bounds and options of a call, in our forms and in SciPy's."""
