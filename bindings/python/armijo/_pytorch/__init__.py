"""The parts of armijo.torch."""
