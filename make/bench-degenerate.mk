# The degenerate fits. This file is read before bench.mk, so it spells out the paths,
# and sees VARIANTS and SEED only if the caller set them.
DEGENERATE_VARIANTS := $(or $(VARIANTS),10)
DEGENERATE_SEED := $(or $(SEED),1)
DEGENERATE_SOURCES := $(filter-out %_test.go,$(wildcard bench/internal/degenerate/*.go))
DEGENERATE_MINUIT := $(BUILD)/bench/counts/degenerate-$(DEGENERATE_VARIANTS)-$(DEGENERATE_SEED)/minuit.json

$(BUILD)/libproblems.so: $(DEGENERATE_SOURCES)

$(DEGENERATE_MINUIT): $(DEGENERATE_SOURCES) bench/degenerate_peer.py bench/fit_peer.py | $(BUILD)/libproblems.so $(VENV)/bench.ok
	@mkdir -p $(@D)
	$(VENV_PYTHON) bench/degenerate_peer.py $(DEGENERATE_VARIANTS) $(DEGENERATE_SEED) > $@.part
	@mv $@.part $@

.PHONY: bench-degenerate
bench-degenerate: $(DEGENERATE_MINUIT) ## Judge degenerate fits and far-off starts beside Minuit; takes VARIANTS, SEED and DEGENERATE_FLAGS
	@$(GO) run ./bench/degenerate -variants $(DEGENERATE_VARIANTS) -seed $(DEGENERATE_SEED) -covariance $(DEGENERATE_FLAGS) $<
