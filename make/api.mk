# The public surface is frozen: see tests/api/README.md.
API_PROGRAMS := tests/api/programs
API_PYTHON = GO='$(GO)' CC='$(CC)' $(VENV_PYTHON)

TESTS += test-api
.PHONY: test-api test-api-pins test-api-programs pin-api

test-api: test-api-pins test-api-programs

test-api-pins: python-package $(VENV)/api.ok
	$(API_PYTHON) -m pytest -q tests/api

test-api-programs: $(BUILD)/c/$(API_PROGRAMS)/user_c python-package $(VENV)/api.ok
	$<
	$(GO) run ./$(API_PROGRAMS)/go
	$(VENV_PYTHON) $(API_PROGRAMS)/user_python.py
	$(VENV_PYTHON) $(API_PROGRAMS)/fit_python.py
	+@if $(call have,$(CXX)); then $(MAKE) -s $(<D)/user_cpp && $(<D)/user_cpp; \
	else $(call skip,the frozen C++ program needs a C++ compiler); fi
	@if $(call have,$(FC)); then $(FC) $(F2008) -J$(<D) bindings/fortran/armijo.f90 $(API_PROGRAMS)/user_fortran.f90 \
		$(call link_from,$(BUILD)) -o $(<D)/user_fortran && $(<D)/user_fortran; \
	else $(call skip,the frozen Fortran program needs gfortran); fi
	+@if [ -n "$(HAVE_OCTAVE)" ]; then $(MAKE) -s mex && $(OCTAVE_RUN) $(API_PROGRAMS)/user_matlab.m && $(OCTAVE_RUN) $(API_PROGRAMS)/fit_matlab.m; \
	else $(call skip,the frozen MATLAB program needs Octave and mkoctfile); fi

pin-api: python-package $(VENV)/api.ok ## Add new public names to the pins in tests/api
	$(API_PYTHON) tests/api/pins.py
