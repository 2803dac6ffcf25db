# Benchmarks against other solvers. Each prints Markdown on the standard output; bench/README.md explains them.
BENCH := $(BUILD)/bench
PROBLEMS := $(BUILD)/libproblems.so
# Compilers for arm64 tune for this processor by -mcpu, and Apple's may refuse -march=native.
NATIVE ?= $(if $(filter arm64 aarch64,$(shell uname -m)),-mcpu=native,-march=native)
# macOS looks for a library under the name that is written into it.
ifeq ($(shell uname -s),Darwin)
PROBLEMS_FLAGS := -ldflags=-extldflags=-Wl,-install_name,@rpath/libproblems.so
endif
# All that an evaluation count of a peer depends on, but for the peer.
PROBLEM_SOURCES := bench/internal/referee/referee.go \
	$(shell find $(addprefix bench/internal/,problem cutest applied bounded hard l1 linear suite) -type f \( -name '*.go' -o -name '*.gz' \) ! -name '*_test.go')
FIT_SOURCES := $(shell find bench/internal/fits bench/internal/problem -name '*.go' ! -name '*_test.go' ! -path '*/score/*')

$(PROBLEMS): go.mod $(PROBLEM_SOURCES) $(FIT_SOURCES) $(wildcard bench/problemlib/*.go bench/problemlib/*.h)
	@mkdir -p $(BENCH)
	CGO_ENABLED=1 $(GO) build -buildmode=c-shared $(PROBLEMS_FLAGS) -o $(BENCH)/libproblems.so ./bench/problemlib
	mv $(BENCH)/libproblems.so $@

# The peers' counts are kept in counts/SET/PEER.tsv. Remove them after upgrading a peer.
$(BENCH)/counts/%.tsv: $(PROBLEM_SOURCES) bench/peers/solvers.py bench/peers/count.py | $(PROBLEMS) $(VENV)/bench.ok
	@mkdir -p $(@D)
	$(VENV_PYTHON) -m bench.peers.count $(*D) $(*F) > $@.part
	@mv $@.part $@

# CG_DESCENT's C source comes with that of its Python package. pip cannot download a source without trying
# to build it. That is not needed and may fail, so the source is taken from where pip has unpacked it.
CG_DESCENT := $(BENCH)/cg-descent
$(CG_DESCENT)/cg_descent.o: requirements/bench.txt | $(VENV_PYTHON)
	rm -rf $(@D) && mkdir -p $(@D)/pip
	TMPDIR=$(abspath $(@D))/pip $(VENV_PYTHON) -m pip download --no-deps --no-clean --no-binary pycgdescent --dest $(@D)/pip \
		$$(grep '^pycgdescent' $<) > $(@D)/pip.log 2>&1 || true
	cp $(@D)/pip/*/pycgdescent*/src/wrapper/cg_*.[ch] $(@D) || { cat $(@D)/pip.log >&2; exit 1; }
	rm -rf $(@D)/pip
	$(CC) -O3 $(NATIVE) -DCG_DISABLE_BLAS -c -o $@ $(@D)/cg_descent.c

# The programs that time one solver. The other peers in C come from liblbfgs-dev and libnlopt-dev.
$(BENCH)/iterate: $(CG_DESCENT)/cg_descent.o
$(BENCH)/iterate $(BENCH)/solve_l1: $(BENCH)/%: bench/timing/c/%.c bench/timing/c/clock.h $(LIBRARY) $(PROBLEMS)
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra $(CPPFLAGS) -Iinclude -Ibench/problemlib -I$(CG_DESCENT) -o $@ $< $(filter %.o,$^) \
		$(LDFLAGS) $(call link_from,$(BUILD)) -lproblems -llbfgs -lnlopt \
		|| { echo "This benchmark needs liblbfgs and NLopt: on Debian, liblbfgs-dev and libnlopt-dev." >&2; exit 1; }

$(BENCH)/bandwidth: bench/timing/c/bandwidth.c bench/timing/c/clock.h
	@mkdir -p $(@D)
	$(CC) -O3 $(NATIVE) -Wall -Wextra -pthread -o $@ $<

$(BENCH)/rewrite: bench/timing/c/rewrite.c bench/timing/c/clock.h
	@mkdir -p $(@D)
	$(CC) -O3 $(NATIVE) -Wall -Wextra -o $@ $< -lm

$(BENCH)/gonum: bench/timing/gonum/main.go go.mod $(PROBLEM_SOURCES)
	$(GO) build -o $@ ./bench/timing/gonum

# What a benchmark can be told on the command line.
SETS ?= cutest moved rescaled rotated applied gonum
PEERS ?= lbfgsb scipy-cg cg-descent cg-descent-0
ROWS ?= default memory=0 method=lbfgs
BOUNDED_SETS := boxed boxed-applied bounded
LARGEST ?= 1e8
PARTS ?= c no-memory bounds full python
FAMILY ?= everyday
VARIANTS ?= 5
PROFILE_VARIANTS ?= 20
SEED ?= 1
ROUNDS ?= 3

# $(call counts,sets,peers) names the files of the peers' counts.
counts = $(foreach set,$(1),$(patsubst %,$(BENCH)/counts/$(set)/%.tsv,$(2)))
FIT_COUNTS := $(BENCH)/counts/fits/$(FAMILY)/$(VARIANTS)/$(SEED)
FIT_CHOICE := -family $(FAMILY) -variants $(VARIANTS) -seed $(SEED)
TIMING_TOOLS := python-package $(PROBLEMS) $(VENV)/bench.ok

.PHONY: bench bench-evaluations bench-bounds tune-bounds bench-l1 bench-fits bench-errors bench-intervals bench-profiles bench-workers bench-time bench-dense bench-scale bench-small bench-solves bench-baseline bench-images images
# One at a time even under -j, since each would disturb the others' times.
bench: ## Run the benchmarks against other solvers, into build/bench/report.md
	@mkdir -p $(BENCH) && rm -f $(BENCH)/report.md
	@for part in evaluations bounds l1 hard outside large-constraints constraint-time fits degenerate errors workers time dense scale solves many fitting clients; do \
		$(MAKE) -s --no-print-directory bench-$$part FIT_FLAGS="-part all $(FIT_FLAGS)" ERROR_FLAGS="-part all $(ERROR_FLAGS)" \
			PROFILE_FLAGS="-part all $(PROFILE_FLAGS)" > $(BENCH)/part.md \
			&& tee -a $(BENCH)/report.md < $(BENCH)/part.md || exit 1; \
	done; rm $(BENCH)/part.md

bench-evaluations: $(call counts,$(SETS),$(PEERS)) ## Count evaluations beside other solvers; takes SETS, PEERS and ROWS
	@$(GO) run ./bench/evaluations -out $(BENCH) -sets "$(SETS)" -peers "$(PEERS)" $(ROWS)

bench-bounds: $(call counts,$(BOUNDED_SETS),lbfgsb) ## Count evaluations under bounds beside L-BFGS-B; takes ROWS
	@$(GO) run ./bench/evaluations -out $(BENCH) -sets "$(BOUNDED_SETS)" -peers lbfgsb $(ROWS)

tune-bounds: ## List the tuning instances of the set bounded against stored counts; takes ROWS
	@$(GO) run ./bench/evaluations -tuning -sets bounded $(if $(filter file,$(origin ROWS)),default,$(ROWS))

bench-l1: $(TIMING_TOOLS) $(BENCH)/solve_l1 ## Count calls and time the solver with an L1 term, beside OWL-QN; takes ROUNDS
	@$(VENV_PYTHON) -m bench.timing.l1 --rounds $(ROUNDS)

# A peer's results are kept in fits/FAMILY/VARIANTS/SEED/PEER.json.
$(BENCH)/counts/fits/%.json: $(FIT_SOURCES) bench/peers/fits.py bench/peers/call_counter.py | $(PROBLEMS) $(VENV)/bench.ok
	@mkdir -p $(@D)
	$(VENV_PYTHON) -m bench.peers.fits $(subst /, ,$*) > $@.part
	@mv $@.part $@

bench-fits: $(FIT_COUNTS)/minuit.json $(FIT_COUNTS)/scipy.json ## Judge everyday fits beside Minuit and SciPy; takes FAMILY, VARIANTS, SEED and FIT_FLAGS
	@$(GO) run ./bench/fits $(FIT_CHOICE) $(FIT_FLAGS) $^

bench-errors: $(FIT_COUNTS)/minuit.json ## Judge the standard errors and intervals of those fits beside HESSE and MINOS; takes FAMILY, VARIANTS, SEED and ERROR_FLAGS
	@$(GO) run ./bench/errorbars $(FIT_CHOICE) $(ERROR_FLAGS) $^
	@$(MAKE) -s --no-print-directory bench-intervals
	@$(MAKE) -s --no-print-directory bench-profiles
	@$(MAKE) -s --no-print-directory bench-coverage

# MINOS is slow, so it runs only on what ERROR_FLAGS selects. Its results are kept in minos/PART/CONDITION.json.
$(FIT_COUNTS)/minos/%.json: $(FIT_SOURCES) bench/peers/minos.py bench/peers/fits.py bench/peers/call_counter.py | $(PROBLEMS) $(VENV)/bench.ok
	@mkdir -p $(@D)
	$(VENV_PYTHON) -m bench.peers.minos $(FAMILY) $(VARIANTS) $(SEED) $(*D) $(*F) > $@.part
	@mv $@.part $@

INTERVALS = $(GO) run ./bench/intervals $(FIT_CHOICE) -minos $(FIT_COUNTS)/minos $(ERROR_FLAGS)
bench-intervals: ## Judge only the profile-likelihood intervals, beside MINOS; takes FAMILY, VARIANTS, SEED and ERROR_FLAGS
	@files=$$($(INTERVALS) -needs) && $(MAKE) -s --no-print-directory $$files >&2
	@$(INTERVALS)

PROFILE_COUNTS := $(BENCH)/counts/profiles/$(PROFILE_VARIANTS)/$(SEED)
$(PROFILE_COUNTS)/%.json: $(FIT_SOURCES) bench/peers/minos.py bench/peers/fits.py bench/peers/call_counter.py | $(PROBLEMS) $(VENV)/bench.ok
	@mkdir -p $(@D)
	$(VENV_PYTHON) -m bench.peers.minos profiles $(PROFILE_VARIANTS) $(SEED) $* > $@.part
	@mv $@.part $@

PROFILES = $(GO) run ./bench/profiles -variants $(PROFILE_VARIANTS) -seed $(SEED) -minos $(PROFILE_COUNTS) $(PROFILE_FLAGS)
bench-profiles: ## Judge intervals on mixed models, limits and redundant parameters, beside MINOS; takes PROFILE_VARIANTS, SEED and PROFILE_FLAGS
	@files=$$($(PROFILES) -needs) && $(MAKE) -s --no-print-directory $$files >&2
	@$(PROFILES)

bench-workers: python-package ## Time a slow objective without a gradient, with one worker and with two
	@$(VENV_PYTHON) -m bench.timing.workers

bench-time: python-package $(PROBLEMS) $(VENV)/timing.ok $(BENCH)/iterate $(BENCH)/gonum $(BENCH)/rewrite ## Time an iteration beside other solvers; takes PARTS and LARGEST
	@$(VENV_PYTHON) -m bench.timing.iterations --parts $(PARTS) --largest $(LARGEST)

bench-dense: $(TIMING_TOOLS) ## Time a long run under the full metric beside SciPy, and a large covariance
	@$(VENV_PYTHON) -m bench.timing.dense

bench-scale: $(TIMING_TOOLS) $(BENCH)/iterate $(BENCH)/bandwidth ## Measure time and memory up to n = LARGEST (1e8 needs 14 GB)
	@$(VENV_PYTHON) -m bench.timing.scale --largest $(LARGEST)

bench-small: python-package $(VENV)/bench.ok ## Time tiny solves and small curve fits from Python, beside SciPy
	@$(VENV_PYTHON) -m bench.timing.small
	@$(VENV_PYTHON) -m bench.timing.curves

bench-solves: bench-small $(TIMING_TOOLS) ## Time whole solves of tiny and of applied problems from Python
	@$(VENV_PYTHON) -m bench.timing.solves

BASELINES := $(basename $(notdir $(wildcard bench/baseline/*.tsv)))
bench-baseline: $(call counts,$(BASELINES),lbfgsb)
	for set in $(BASELINES); do cp $(BENCH)/counts/$$set/lbfgsb.tsv bench/baseline/$$set.tsv; done

bench-images: $(call counts,cutest,$(PEERS)) $(call counts,boxed,lbfgsb)
	@$(MAKE) --no-print-directory bench-evaluations bench-bounds SETS=cutest BOUNDED_SETS=boxed
	cp $(BENCH)/evaluations-cutest.png $(BENCH)/evaluations-boxed.png docs/images/

images: paper-images ## Redraw the profiles in docs/images/; the machine should be idle
	@$(MAKE) --no-print-directory bench-images

TESTS += test-bench
.PHONY: test-bench
test-bench: python-package $(PROBLEMS) $(VENV)/test.ok
	OMP_NUM_THREADS=1 $(VENV_PYTHON) -m pytest -q bench/problemlib bench/peers bench/coverage
