"""Fixtures of the tests that every rank runs. It is a plugin, since those in mixed start no MPI."""

import faulthandler
import sys
import tempfile
from pathlib import Path

import pytest
from mpi4py import MPI

COMM = MPI.COMM_WORLD


@pytest.fixture(autouse=True)
def time_limit():
    faulthandler.dump_traceback_later(30, exit=True, file=sys.__stderr__)
    yield
    COMM.Barrier()
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(params=range(COMM.size))
def odd(request):
    """Whether this is the rank to which something happens."""
    return COMM.rank == request.param


@pytest.fixture
def path():
    """A file name of this rank's own. With tmp_path the ranks would race to clean up."""
    with tempfile.TemporaryDirectory() as directory:
        yield Path(directory, "checkpoint")
