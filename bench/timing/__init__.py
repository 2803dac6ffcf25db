"""The benchmarks of time."""
