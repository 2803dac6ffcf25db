# How often 95% intervals and bands hold the truth. This file is read before bench.mk, so it spells out the path.
COVERAGE_SETS ?= 2000
COVERAGE_PROCESSES ?= 1
COVERAGE_FLAGS ?=
COVERAGE_PYTHON := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(VENV_PYTHON)
COVERAGE_CHOICE := --sets $(COVERAGE_SETS) --processes $(COVERAGE_PROCESSES)

# lmfit's results are kept in coverage/SETS/MODEL.json. Remove them after upgrading it.
COVERAGE_COUNTS := $(BUILD)/bench/counts/coverage/$(COVERAGE_SETS)
COVERAGE_LMFIT := $(patsubst %,$(COVERAGE_COUNTS)/%.json,line quadratic known-sigma decay michaelis-menten peak logistic)
$(COVERAGE_LMFIT): $(COVERAGE_COUNTS)/%.json: $(patsubst %,bench/coverage/%.py,answers models runs solvers stored_peer) | python-package $(VENV)/bench.ok
	@mkdir -p $(@D)
	@$(COVERAGE_PYTHON) -m bench.coverage.stored_peer $* $(COVERAGE_CHOICE) > $@.part
	@mv $@.part $@

.PHONY: bench-coverage
bench-coverage: python-package $(VENV)/bench.ok $(COVERAGE_LMFIT) ## Count how often 95% intervals and bands hold the truth, beside lmfit; takes COVERAGE_SETS, COVERAGE_PROCESSES and COVERAGE_FLAGS
	@$(COVERAGE_PYTHON) -m bench.coverage.report --lmfit $(COVERAGE_COUNTS) $(COVERAGE_CHOICE) $(COVERAGE_FLAGS)
