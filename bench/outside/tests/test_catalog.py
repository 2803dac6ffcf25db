"""The sets have their sizes, and a third of each is held out."""

import pytest

from bench.outside import catalog, held_out, s2mpj, totals
from bench.outside.nist_models import MODELS


def test_a_third_is_held_out() -> None:
    for problems, sizes in (catalog.nist_set(), (54, 18)), (catalog.small_set(), (103, 34)):
        assert (len(problems), sum(problem.held_out for problem in problems)) == sizes


def test_twins_are_in_the_same_part() -> None:
    for name in set(MODELS) - {"ENSO"}:
        assert catalog.small(name.upper() + "LS").held_out == (name in held_out.NIST)


def test_sizes_and_bounds_are_those_of_the_table() -> None:
    for problem in catalog.small_set():
        row = s2mpj.table()[problem.name]
        assert (problem.tape.n, bool(problem.bounds)) == (int(row["n"]), row["bounded"] == "1")


def test_an_unlisted_name_is_refused() -> None:
    with pytest.raises(ValueError, match="is not listed"):
        s2mpj.Original("NO_SUCH_PROBLEM")


@pytest.mark.parametrize(("with_gradient", "reached"), [(True, 82), (False, 90)])
def test_the_rule_gives_the_known_totals_of_the_release(with_gradient: bool, reached: int) -> None:
    calls = [totals.release_calls(problem, with_gradient) for problem in catalog.small_set()]
    assert sum(each < float("inf") for each in calls) == reached
