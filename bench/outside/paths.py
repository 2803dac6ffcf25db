"""Where the benchmark finds its inputs and keeps what it has computed."""

from pathlib import Path

SOURCE = Path(__file__).resolve().parent
BUILD = SOURCE.parents[1] / "build" / "outside"
