# Many small fits in one call, beside loops and other batched solvers.
MANY_FLAGS ?=
# The scripts limit BLAS themselves. XLA reads the size of its pools from the environment.
ONE_XLA_THREAD := JAX_PLATFORMS=cpu PJRT_NPROC=1 NPROC=1 XLA_FLAGS=--xla_cpu_multi_thread_eigen=false

.PHONY: bench-many
bench-many: python-package $(VENV)/bench-many.ok ## Time many fits in one call beside SciPy, Optuna and Optimistix, and up to a million fits; takes MANY_FLAGS
	@$(ONE_XLA_THREAD) $(VENV_PYTHON) -m bench.many.compare $(MANY_FLAGS)
