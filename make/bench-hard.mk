# The hard problems, judged by calls to a target f. bench.mk keeps the peers' counts.
HARD_SETS ?= hard hard-large
HARD_PEERS ?= lbfgsb scipy-bfgs
# An iteration of SciPy's BFGS multiplies n by n matrices, so hard-large would take it hours.
hard_peers = $(if $(filter hard-large,$(1)),$(filter-out scipy-bfgs,$(HARD_PEERS)),$(HARD_PEERS))
# This file is read before bench.mk, so it spells out where the counts are.
HARD_COUNTS := $(foreach set,$(HARD_SETS),$(patsubst %,$(BUILD)/bench/counts/$(set)/%.tsv,$(call hard_peers,$(set))))

.PHONY: bench-hard
bench-hard: $(HARD_COUNTS) ## Count calls to a target on hard problems beside L-BFGS-B and BFGS; takes HARD_SETS, HARD_PEERS and ROWS
	@$(foreach set,$(HARD_SETS),$(GO) run ./bench/evaluations -out $(BENCH) -sets $(set) -peers "$(call hard_peers,$(set))" $(ROWS) &&) true
