"""Times the dense solver beside NumPy's, on one thread and on two.

dense_ratios.py BUILD_DIRECTORY
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path

from figures import seconds, table, verdict

UNKNOWNS, SIDES = 1500, 300
ROUNDS, REPETITIONS = 4, 2

# OpenBLAS reads its number of threads when it is loaded, so NumPy gets a process of its own.
RIVAL = f"""
import timeit
import numpy as np
random = np.random.default_rng(1)
matrix, sides = (
    random.uniform(-1, 1, ({UNKNOWNS}, 2 * n)).view(complex) for n in ({UNKNOWNS}, {SIDES})
)
print(min(timeit.repeat(lambda: np.linalg.solve(matrix, sides), number=1, repeat={REPETITIONS})))
"""


def numpy_time(threads: int) -> float:
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": str(threads)}
    return float(subprocess.check_output([sys.executable, "-c", RIVAL], env=environment))


def our_time(build: Path, threads: int) -> tuple[float, float]:
    """With the relative residual."""
    command = [
        build / "benchmarks" / "benchmarks",
        f"--benchmark_filter=^dense/{UNKNOWNS}/{SIDES}/{threads}/",
        "--benchmark_format=json",
        f"--benchmark_repetitions={REPETITIONS}",
        "--benchmark_min_time=0.01",
    ]
    done = subprocess.run(command, capture_output=True, check=True)
    return min(
        (entry["real_time"] / 1e9, entry["residual"])
        for entry in json.loads(done.stdout)["benchmarks"]
        if entry["run_type"] == "iteration"
    )


def dense_table(build: Path) -> str:
    rows = []
    for threads, most in ((1, 1.5), (2, float("inf"))):
        turns = [(our_time(build, threads), numpy_time(threads)) for _ in range(ROUNDS)]
        (ours, residual), theirs = min(own for own, _ in turns), min(other for _, other in turns)
        rows.append(
            [
                f"{UNKNOWNS:,} unknowns, {SIDES} right-hand sides",
                str(threads),
                seconds(ours),
                seconds(theirs),
                *verdict(ours / theirs, most=most),
                f"{residual:.0e}",
            ]
        )
    return table(["Workload", "Threads", "Ours", "NumPy's", "Ratio", "Target", "Residual"], rows)


if __name__ == "__main__":
    print(dense_table(Path(sys.argv[1])))
