"""Narrow valleys that must be followed to their end."""

import pytest

import armijo
from bench.outside import catalog, s2mpj, solvers
from bench.outside.outcomes import outcome

A_FEW_THOUSAND = 6_000
# Those of release 0.1.0, but for CYCLIC3LS, which took it only 7,890.
MOST_CALLS = {"HEART6LS": 8_281, "CYCLIC3LS": 27_000, "PALMER5B": 22_527}


@pytest.mark.parametrize(
    ("name", "start"),
    [
        *(
            (name, start)
            for name in ("Lanczos1", "Lanczos2", "Lanczos3", "Bennett5")
            for start in (1, 2)
        ),
        ("MGH10", 1),
    ],
)
def test_the_gradient_leads_to_the_certified_values(name: str, start: int) -> None:
    run = outcome(solvers.run_armijo, catalog.nist(name, start), with_gradient=True)
    assert run.right, run


@pytest.mark.parametrize("name", ["Bennett5", "MGH09"])
def test_values_lead_to_the_certified_values_in_a_few_thousand_calls(name: str) -> None:
    run = outcome(solvers.run_armijo, catalog.nist(name, 1), with_gradient=False)
    assert run.right, run
    assert run.calls <= A_FEW_THOUSAND


@pytest.mark.parametrize("name", MOST_CALLS)
def test_values_lead_to_the_lowest_f(name: str) -> None:
    run = outcome(solvers.run_armijo, catalog.small(name), with_gradient=False)
    assert run.right, run
    assert run.calls <= MOST_CALLS[name]


@pytest.mark.parametrize("name", ["PALMER5B", "PALMER8E", "PFIT4LS", "DENSCHNE"])
def test_the_gradient_leads_to_the_lowest_f(name: str) -> None:
    run = outcome(solvers.run_armijo, catalog.small(name), with_gradient=True)
    assert run.right, run


def test_gtol_is_met_with_ftol_switched_off() -> None:
    problem, gtol = catalog.small(s2mpj.UNLISTED), 1e-6
    options = {"gtol": gtol, "ftol": 0}
    result = armijo.minimize(
        problem.tape.value_and_gradient, problem.start, jac=True, options=options
    )
    assert result.status_name == "converged", result.message
    assert max(abs(problem.tape.gradient(result.x))) <= gtol
