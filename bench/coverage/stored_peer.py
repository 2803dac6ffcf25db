"""lmfit's results, which are slow to take. Run as a program, it takes those of one model."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

import numpy as np

from bench.coverage.models import MODELS, SIZES
from bench.coverage.runs import Run, add_flags, run
from bench.coverage.solvers import run_lmfit


def read(directory: Path, model: str, points: int) -> Run:
    """Return what the program wrote into MODEL.json in that directory."""
    ends, calls = json.loads((directory / f"{model}.json").read_text())[str(points)]
    return Run({part: np.array(values) for part, values in ends.items()}, calls)


def main() -> None:
    """Read the command line and print the results as JSON."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=MODELS)
    add_flags(parser)
    flags = parser.parse_args()
    model = MODELS[flags.model]
    runs = {points: run(run_lmfit, model, points, flags.sets, flags.processes) for points in SIZES}
    print(json.dumps(runs, default=np.ndarray.tolist))


if __name__ == "__main__":
    main()
