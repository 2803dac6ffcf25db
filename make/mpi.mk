# Tests and a benchmark with x or residuals split over MPI ranks, all on this machine.
MPICC ?= mpicc
MPICXX ?= mpicxx
MPIFC ?= mpifort
MPIEXEC ?= mpiexec
MPI_BUILD ?= $(BUILD)/mpi

# For Open MPI, and ignored by others: allow root, and use only shared memory and the loopback interface.
MPI_LOCAL := OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
	OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
# Tests may have more ranks than there are cores, and must not hang.
MPI_TEST := sh $(CURDIR)/tests/mpi/quietly.sh env $(MPI_LOCAL) MPIEXEC_TIMEOUT=200 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none \
	OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe $(MPIEXEC)

MPI_HEADERS := $(C_HEADERS) include/armijo_mpi.h examples/mpi/surface.h tests/mpi/ranks.h
MPI_TESTS := $(addprefix $(MPI_BUILD)/,$(basename $(wildcard tests/mpi/*.c tests/mpi/*.cpp)))
MPI_EXAMPLE := $(MPI_BUILD)/examples/mpi/minimal_surface
MPI_BENCH := $(MPI_BUILD)/bench/mpi/scaling

$(MPI_BUILD)/%: %.c $(MPI_HEADERS) | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPICC) $(C99) $(MPI_OPTIMIZE) $< $(call link_from,$(BUILD)) -o $@

$(MPI_BENCH): MPI_OPTIMIZE := -O2

# MPI's own C++ bindings are obsolete, and do not compile without warnings.
$(MPI_BUILD)/%: %.cpp $(MPI_HEADERS) | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPICXX) $(CXX17) -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX $< $(call link_from,$(BUILD)) -o $@

$(MPI_BUILD)/fortran/split: bindings/fortran/armijo.f90 bindings/fortran/armijo_mpi.f90 tests/fortran/support.f90 tests/mpi/split.f90 | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPIFC) $(F2008) $(FORTRAN_CHECKS) -J$(@D) $^ $(call link_from,$(BUILD)) -o $@

# One program in three languages, for jobs that mix them.
MIXED := $(MPI_BUILD)/mixed

# It finds MPI by dlsym alone, so the linker must be told to keep that library.
$(MIXED)/failing.so: tests/mpi/mixed/failing.c
	@mkdir -p $(@D)
	@$(MPICC) $(C99) -shared -fPIC $< -Wl,--no-as-needed -ldl -o $@

$(MIXED)/rank_c: tests/mpi/mixed/rank.c $(MPI_HEADERS) | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPICC) $(C99) $< $(call link_from,$(BUILD)) -o $@

$(MIXED)/rank_fortran: bindings/fortran/armijo.f90 bindings/fortran/armijo_mpi.f90 tests/mpi/mixed/rank.f90 | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPIFC) $(F2008) $(FORTRAN_CHECKS) -ffp-contract=off -J$(@D) $^ $(call link_from,$(BUILD)) -o $@

# The same C program, as one that was compiled against the header of release 0.2.0.
$(MIXED)/rank_released: tests/mpi/mixed/rank.c tests/mpi/released/armijo_mpi.h | $(LIBRARY)
	@mkdir -p $(@D)
	@$(MPICC) -Itests/mpi/released $(C99) $< $(call link_from,$(BUILD)) -o $@

TESTS += test-mpi
.PHONY: test-mpi test-mpich test-mpi-c test-mpi-fortran test-mpi-python test-mpi-mixed bench-mpi

test-mpi: $(LIBRARY)
	+@if $(call have,$(MPIEXEC)) && $(call have,$(MPICC)) && $(MPICXX) --version >/dev/null 2>&1; \
	then $(MAKE) -s test-mpi-c test-mpi-python; \
	else $(call skip,the tests of x split over ranks need MPI and a C++ compiler); fi
	+@if $(call have,$(MPIEXEC)) && $(MPIFC) --version >/dev/null 2>&1; then $(MAKE) -s test-mpi-fortran test-mpi-mixed; \
	else $(call skip,the tests of ranks in Fortran need MPI and gfortran); fi

# These are Debian's names for MPICH beside another MPI; mpi4py's wheel knows the library as libmpi.so.12.
# UCX is kept to shared memory.
MPICH := $(abspath $(BUILD))/mpich
MPICH_EXEC := mpiexec.mpich -launcher fork -hosts 127.0.0.1 -iface lo -genv LD_PRELOAD $(MPICH)/yield_when_idle.so

$(MPICH)/yield_when_idle.so: tests/mpi/mpich/yield_when_idle.c
	@mkdir -p $(@D)
	@$(CC) $(C99) -shared -fPIC $< -ldl -o $@

test-mpich: $(MPICH)/yield_when_idle.so ## Run the MPI tests under MPICH
	@$(call need,mpiexec.mpich,mpich and libmpich-dev)
	@ln -sf "$$($(CC) -print-file-name=libmpich.so.12)" $(MPICH)/libmpi.so.12
	+@UCX_TLS=self,sm LD_LIBRARY_PATH=$(MPICH) MPI4PY_LIBMPI=libmpi.so.12 $(MAKE) -s test-mpi MPI_BUILD=$(MPICH) \
		MPICC=mpicc.mpich MPICXX=mpicxx.mpich MPIFC=mpifort.mpich MPIEXEC='$(MPICH_EXEC)'

test-mpi-c: $(MPI_TESTS) $(MPI_EXAMPLE) $(MPI_BENCH)
	@status=0; for ranks in 1 2 3; do \
		echo "C on $$ranks ranks"; RUNNER="$(MPI_TEST) -n $$ranks" sh tests/c/run.sh $(MPI_TESTS) || status=1; \
	done; exit $$status
	@MPIEXEC="$(MPI_TEST)" sh tests/mpi/example.sh $(MPI_EXAMPLE)

test-mpi-fortran: $(MPI_BUILD)/fortran/split
	@for ranks in 1 2 3; do \
		echo "Fortran on $$ranks ranks"; RUNNER="$(MPI_TEST) -n $$ranks" sh tests/c/run.sh $< || exit; \
	done

test-mpi-python: python-package $(VENV)/mpi.ok
	@for ranks in 1 2 3; do \
		echo "Python on $$ranks ranks"; PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 \
		$(MPI_TEST) -n $$ranks $(VENV_PYTHON) -m pytest -q -x -s --color=no -p no:cacheprovider tests/mpi/test_*.py || exit; \
	done
	@MPIEXEC="$(MPI_TEST)" sh tests/mpi/example.sh $(VENV_PYTHON) examples/mpi/minimal_surface.py

test-mpi-mixed: $(addprefix $(MIXED)/,rank_c rank_fortran rank_released failing.so) python-package $(VENV)/mpi.ok
	@MPIEXEC="$(MPI_TEST)" ARMIJO_PROGRAMS=$(abspath $(MIXED)) $(VENV_PYTHON) -m pytest -q tests/mpi/mixed

bench-mpi: $(MPI_BENCH) ## Measure the speed-up on 2 ranks, and estimate a run on 1,000
	@$(MPI_LOCAL) $(MPIEXEC) -n 2 $(MPI_BENCH) $(SIDE)
