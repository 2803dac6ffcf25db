# Least squares from C, beside cminpack and Ceres. This file is read before bench.mk, so it spells out the paths.
FITTING_FLAGS ?=
FITTING_PEERS := { echo "This benchmark needs cminpack and Ceres: on Debian, libcminpack-dev and libceres-dev." >&2; exit 1; }

$(BUILD)/bench/many_fits: bench/timing/c/many_fits.cpp bench/timing/c/clock.h | $(LIBRARY)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O3 $(NATIVE) -DNDEBUG -Wall -Wextra -Wno-maybe-uninitialized -Iinclude $$(pkg-config --cflags-only-I cminpack eigen3 | sed 's/-I/-isystem /g') -o $@ $< \
		$(call link_from,$(BUILD)) -lcminpack || $(FITTING_PEERS)

$(BUILD)/bench/tall_fit: bench/timing/c/tall_fit.c bench/timing/c/clock.h | $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -O3 $(NATIVE) -Wall -Wextra -Iinclude $$(pkg-config --cflags cminpack) -o $@ $< $(call link_from,$(BUILD)) -lcminpack -lm || $(FITTING_PEERS)

.PHONY: bench-fitting
bench-fitting: python-package $(VENV)/bench.ok $(BUILD)/bench/many_fits $(BUILD)/bench/tall_fit ## Time many small fits and one tall one from C, beside cminpack and Ceres; takes FITTING_FLAGS
	@$(VENV_PYTHON) -m bench.timing.fitting $(FITTING_FLAGS)
