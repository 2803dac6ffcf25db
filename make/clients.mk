# Packages that call SciPy, under replace_scipy. Their tests take minutes, so `make test` leaves them out.
# The last three ship no tests, and have ours in tests/clients. The slowest come first, since two run at a time.
CLIENTS ?= sklearn statsmodels pmdarima bayes_opt lmfit factor_analyzer
sklearn_TESTS := $(addprefix sklearn.,linear_model.tests.test_logistic linear_model._glm.tests.test_glm linear_model.tests.test_huber \
	gaussian_process.tests.test_gpr gaussian_process.tests.test_gpc neural_network.tests.test_mlp \
	neighbors.tests.test_nca tests.test_calibration)
statsmodels_TESTS := $(addprefix statsmodels.,discrete.tests.test_discrete regression.tests.test_lme \
	tsa.statespace.tests.test_sarimax tsa.holtwinters.tests.test_holtwinters)
pmdarima_TESTS := pmdarima.arima.tests.test_arima
CLIENT_RUNS := $(CLIENTS:%=$(BUILD)/clients/%.json)

.PHONY: test-clients bench-clients

# Many of these tests follow a chaotic path, so every processor is made to round alike.
CLIENT_ENV := OPENBLAS_CORETYPE=Haswell NPY_DISABLE_CPU_FEATURES="X86_V4 AVX512_ICL AVX512_SPR" \
	OMP_NUM_THREADS=1 MPLBACKEND=Agg SKLEARN_SKIP_NETWORK_TESTS=1 PYTHONPATH=tests/clients

# Each package gets a process of its own, since its conftest.py sets up the whole session.
$(BUILD)/clients/%.json:
	@$(CLIENT_ENV) $(VENV_PYTHON) -m pytest -q -c tests/clients/pytest.ini --runs=$@ $(PYTEST_FLAGS) \
		--pyargs $(or $($*_TESTS),test_$*) > $(@:.json=.log) 2>&1; status=$$?; echo "== $*"; cat $(@:.json=.log); exit $$status

test-clients: python-package $(VENV)/clients.ok ## Test six packages that call SciPy, and count evaluations beside it; takes CLIENTS and PYTEST_FLAGS
	@rm -rf $(BUILD)/clients && mkdir $(BUILD)/clients
	+@$(MAKE) --no-print-directory --keep-going -j2 $(CLIENT_RUNS)
	@$(VENV_PYTHON) tests/clients/comparison.py $(CLIENT_RUNS)

bench-clients: python-package $(VENV)/clients.ok ## Time whole fits in scikit-learn and statsmodels, with and without armijo
	@$(VENV_PYTHON) -m bench.timing.clients
