"""Prints what the benchmarks find."""
