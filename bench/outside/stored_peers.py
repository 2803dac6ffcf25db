"""The peers' results, which are slow to take. Run as a program, it takes one peer's."""

from __future__ import annotations

import argparse
import json

from bench.outside import catalog, loose, solvers
from bench.outside.outcomes import Outcome, Outcomes, outcomes
from bench.outside.paths import BUILD

_STORE = BUILD / "peers"
_LOOSE_PEER = "lbfgsb"

PEERS = {
    "scipy": ("SciPy minimize", solvers.run_scipy),
    "minuit": ("Minuit", solvers.run_minuit),
    "least-squares": ("SciPy least_squares", solvers.run_least_squares),
}
"""For each short name, the name in tables and the solver."""


def read(with_gradient: bool) -> dict[str, Outcomes]:
    """Return each peer's outcomes, under its name in tables."""
    found = {}
    for key, (title, _) in PEERS.items():
        stored = json.loads((_STORE / f"{key}.json").read_text())[with_gradient]
        found[title] = {name: Outcome(*fields) for name, fields in stored.items()}
    return found


def read_loose_costs() -> dict[str, float]:
    """Return L-BFGS-B's costs to the loose test."""
    return dict(json.loads((_STORE / f"{_LOOSE_PEER}.json").read_text()))


def _take(peer: str) -> object:
    if peer == _LOOSE_PEER:
        return {each.name: loose.cost(loose.run_lbfgsb, each) for each in catalog.small_set()}
    solver, problems = PEERS[peer][1], catalog.nist_set()
    if solver is not solvers.run_least_squares:
        problems += catalog.small_set()
    return [outcomes(solver, problems, with_gradient) for with_gradient in (False, True)]


def main() -> None:
    """Read the command line, and write the results into the build directory."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=[*PEERS, _LOOSE_PEER])
    peer = parser.parse_args().peer
    _STORE.mkdir(exist_ok=True)
    (_STORE / f"{peer}.json").write_text(json.dumps(_take(peer)))


if __name__ == "__main__":
    main()
