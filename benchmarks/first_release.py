"""Times fields of line sources in this package and in the first release.

As a program it prints its interpreter's times as JSON, so it uses only what that release had.
"""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from figures import seconds, table, verdict

import creepwave as cw

ROUNDS = 3


def line_workloads(threads: int) -> dict[str, tuple[Callable[[], Any], float]]:
    """Each with the least gain wanted."""
    torso, skin = cw.Cylinder.named("torso"), cw.Cylinder(0.16, "skin_dry")
    random = np.random.default_rng(1)
    cloud = {"rho": random.uniform(0.16, 0.3, 10**6), "phi": random.uniform(0, np.pi, 10**6)}
    side = np.linspace(-0.2, 0.2, 500)
    square = {"x": side, "y": side[:, None]}
    angles, band = np.linspace(0, np.pi, 361), np.linspace(57e9, 66e9, 2001)

    def field(body: cw.Cylinder, pol: str, source: float, freq: Any, **more: Any) -> Any:
        return cw.field(body, cw.LineSource(pol, source), freq, threads=threads, **more)

    def curves() -> Any:
        return [
            field(skin, pol, 0.17, freq, rho=0.18, phi=angles)
            for freq in (3e9, 10e9, 30e9, 60e9)
            for pol in ("Ez", "Hz")
        ]

    return {
        "curves, a call for each": (curves, 1.5),
        "half a cloud, 2.45 GHz": (lambda: field(skin, "Hz", 0.17, 2.45e9, **cloud), 2),
        "half a cloud, 60 GHz": (lambda: field(skin, "Hz", 0.17, 60e9, **cloud), 2),
        "shadow sweep": (lambda: field(torso, "Hz", 0.165, band, rho=0.165, phi=np.pi), 10),
        "SAR map": (lambda: field(torso, "Hz", 0.17, 2.45e9, sar=True, **square), 4),
        "implant map": (lambda: field(torso, "Ez", 0.155, 60e9, **square), 3),
    }


def least_time(work: Callable[[], Any]) -> float:
    least, end = np.inf, time.perf_counter() + 0.7
    while (start := time.perf_counter()) < end:
        work()
        least = min(least, time.perf_counter() - start)
    return least


def first_release_table(first_python: Path) -> str:
    runs = [
        [
            json.loads(subprocess.run([python, __file__], capture_output=True, check=True).stdout)
            for python in (first_python, sys.executable)
        ]
        for _ in range(ROUNDS)
    ]
    rows = []
    for name, (_, least) in line_workloads(1).items():
        first, ours = (min(run[side][name] for run in runs) for side in (0, 1))
        rows.append([name, seconds(ours), seconds(first), *verdict(first / ours, least)])
    return table(["Workload", "Now", "The first release", "Ratio", "Target"], rows)


if __name__ == "__main__":
    print(json.dumps({name: least_time(work) for name, (work, _) in line_workloads(1).items()}))
