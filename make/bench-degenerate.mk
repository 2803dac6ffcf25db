# The degenerate fits. This file is read before bench.mk, so it spells out the path,
# and sees VARIANTS and SEED only if the caller set them.
DEGENERATE_VARIANTS := $(or $(VARIANTS),10)
DEGENERATE_SEED := $(or $(SEED),1)
DEGENERATE_MINUIT := $(BUILD)/bench/counts/fits/degenerate/$(DEGENERATE_VARIANTS)/$(DEGENERATE_SEED)/minuit.json

.PHONY: bench-degenerate
bench-degenerate: $(DEGENERATE_MINUIT) ## Judge degenerate fits and far-off starts beside Minuit; takes VARIANTS, SEED and DEGENERATE_FLAGS
	@$(GO) run ./bench/degenerate -variants $(DEGENERATE_VARIANTS) -seed $(DEGENERATE_SEED) -covariance $(DEGENERATE_FLAGS) $<
