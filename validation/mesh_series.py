"""Runs an openEMS model on finer and finer meshes, and checks that it nears a value."""

import hashlib
import json
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from types import ModuleType

from program import run

#: A run depends on the model alone, and may take many minutes. Delete this folder to repeat it.
KEPT = Path(__file__).resolve().parents[1] / "build/openems"


def meshed(model: ModuleType, fineness: float, *options: str) -> tuple[int, complex, float]:
    """The number of cells, the impedance and the processor time."""
    script = Path(str(model.__file__))
    key = hashlib.sha256(script.read_bytes() + repr((fineness, options)).encode()).hexdigest()
    kept = KEPT / f"{key}.json"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as folder:
            output, seconds = run(sys.executable, str(script), str(fineness), folder, *options)
        KEPT.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps([*output.split()[-2:], seconds]))
    cells, impedance, seconds = json.loads(kept.read_text())
    return int(cells), complex(impedance), seconds


def check_convergence(values: list[complex], ours: complex, most_difference: float) -> None:
    if not all(abs(b - ours) < abs(a - ours) for a, b in pairwise(values)):
        raise SystemExit("A finer mesh is no closer")
    if not abs(values[-1] / ours - 1) <= most_difference:
        raise SystemExit(f"The finest mesh is more than {most_difference:.1%} away")
