"""Times the package beside its rivals in one run, and rewrites the tables of the manual.

report.py BUILD_DIRECTORY docs/performance.md
"""

from __future__ import annotations

import json
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rival
import scipy
from antenna_ratios import antenna_table
from deck_ratios import deck_table
from dense_ratios import dense_table
from drag import drag_table
from figures import best_times, seconds, table, verdict
from sphere_ratios import sphere_table
from study_ratios import study_table
from two_threads import two_thread_table

import creepwave as cw

START, END = "<!-- scripts/benchmark writes from here -->", "<!-- to here -->"
BODY = cw.Cylinder(rival.RADIUS, "skin_dry")
TABLE_1 = (
    "field --freq 3GHz --radius 16cm --material eps=40,sigma=2 --pol Ez,Hz --source 17cm "
    "--rho 18cm --phi 0:180:5 --relative-to 18cm,0"
)
MAP = (
    "field --freq 60GHz --radius 16cm --material skin_dry --pol Ez --source 17cm "
    "--x -30cm:30cm:1000 --y -30cm:30cm:1000 --threads 2"
)


@dataclass
class Workload:
    name: str
    #: Takes the keywords of `field`.
    ours: Callable[..., Any]
    #: Each with its name and the least ratio wanted.
    rivals: list[tuple[str, Callable[[], Any], float]]


def field(pol: str, *place: Any, **options: Any) -> Any:
    return cw.field(BODY, cw.LineSource(pol, rival.SOURCE), *place, **options).value


def workloads() -> list[Workload]:
    bands, angles = [3e9, 10e9, 30e9, 60e9], np.linspace(0, np.pi, 361)
    column = np.c_[bands]
    band, third = np.linspace(3.1e9, 10.6e9, 10001), 2 * np.pi / 3
    random = np.random.default_rng(1)
    cloud = random.uniform(0.16, 0.3, 10**6), random.uniform(-np.pi, np.pi, 10**6)
    x, y = np.meshgrid(*[np.linspace(-0.3, 0.3, 1000)] * 2)
    grid = np.hypot(x, y).ravel(), np.arctan2(y, x).ravel()

    def curves(**options: Any) -> Any:
        both = [field(pol, column, 0.18, angles, **options) for pol in ("Ez", "Hz")]
        return np.stack(both, axis=1)

    def points(name: str, pol: str, frequency: float, places: Any) -> Workload:
        return Workload(
            f"{name}, {frequency / 1e9:g} GHz",
            lambda **options: field(pol, frequency, *places, **options),
            [("recurrences", lambda: rival.field(pol, frequency, *places), 15)],
        )

    return [
        Workload(
            "curves",
            curves,
            [
                ("SciPy calls", lambda: rival.curves(bands, 0.18, angles, False), 0),
                ("recurrences", lambda: rival.curves(bands, 0.18, angles, True), 0),
            ],
        ),
        Workload(
            "sweep",
            lambda **options: field("Hz", band, 0.18, third, **options),
            [
                ("SciPy calls", lambda: rival.sweep(band, 0.18, third, False), 100),
                ("recurrences", lambda: rival.sweep(band, 0.18, third, True), 0),
            ],
        ),
        *(points("cloud", "Hz", frequency, cloud) for frequency in (2.45e9, 60e9)),
        *(points("map", "Ez", frequency, grid) for frequency in (2.45e9, 60e9)),
    ]


def worst_error(values: Any, exact: Any) -> str:
    # The floor of the accuracy promise is below this share of the strongest field.
    floor = 1e-15 * np.median(np.abs(exact)[np.abs(exact) >= np.quantile(np.abs(exact), 0.9)])
    errors = np.abs(np.ravel(values) - np.ravel(exact)) / np.maximum(np.abs(np.ravel(exact)), floor)
    return f"{np.max(errors):.0e}"


def against_numpy(loads: list[Workload]) -> str:
    rows = []
    for load in loads:
        exact = load.ours(tol=1e-11)
        (ours, values), *others = best_times(
            partial(load.ours, threads=1), *(work for _, work, _ in load.rivals)
        )
        for (name, _, least), (theirs, other) in zip(load.rivals, others, strict=True):
            errors = [worst_error(values, exact), worst_error(other, exact)]
            rows.append(
                [load.name, name, seconds(ours), seconds(theirs), *verdict(theirs / ours, least)]
            )
            rows[-1] += errors
    header = ["Workload", "Rival", "Ours", "Rival's", "Ratio", "Target", "Our error", "Rival's"]
    return table(header, rows)


def run_benchmarks(build: Path) -> dict[str, dict[str, float]]:
    """The fastest of six repetitions of each, with its time in seconds."""
    command = [
        build / "benchmarks" / "benchmarks",
        "--benchmark_format=json",
        "--benchmark_filter=-^dense/",  # dense_ratios.py runs those
        "--benchmark_repetitions=6",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_min_time=0.1",
    ]
    done = subprocess.run(command, capture_output=True, check=True)
    results: dict[str, dict[str, float]] = {}
    for entry in json.loads(done.stdout)["benchmarks"]:
        name, entry["time"] = entry["run_name"].removesuffix("/real_time"), entry["real_time"] / 1e9
        if entry["run_type"] == "iteration" and entry["time"] < results.get(name, {}).get(
            "time", np.inf
        ):
            results[name] = entry
    return results


def program_ratios(build: Path, computing: float) -> list[list[str]]:
    def run(program: Path, words: str = "") -> Callable[[], Any]:
        command = [program, *words.split()]
        return lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)

    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder) / "empty"
        source = b"#include <iostream>\nint main() {}"
        subprocess.run(["c++", "-O2", "-xc++", "-", "-o", empty], input=source, check=True)
        (table_1, _), (nothing, _), (whole, _) = best_times(
            run(build / "creepwave", TABLE_1), run(empty), run(build / "creepwave", MAP)
        )
    return [
        ["The program's Table 1, over an empty C++ program", *verdict(table_1 / nothing, most=5)],
        [
            "The share of all but the field in a 60 GHz map as CSV, two threads",
            *verdict(1 - computing / whole, most=0.5),
        ],
    ]


def library_ratios(times: dict[str, float]) -> list[list[str]]:
    frequency = times["sweep/each_frequency/1"] / 10001
    rows = [
        (
            "A point in the shadow, k0 a = 10,000 over 100",
            times["shadow/10000"] / times["shadow/100"],
            np.inf,
        ),
        (
            "Three layers over none: sweep",
            times["sweep/layered/1"] / times["sweep/homogeneous/1"],
            4,
        ),
    ]
    for key, name, frequencies in (("2g45", "2.45 GHz", 3000), ("60g", "60 GHz", 100000)):
        layered = times[f"field/layered_map_{key}/1"] / times[f"field/map_{key}/1"]
        link = times[f"link/{key}"]
        rows += [
            (f"Three layers over none: map, {name}", layered, 4),
            (
                f"A link at {name} ({seconds(link)}), in frequencies of the sweep by `series`",
                link / frequency,
                frequencies,
            ),
            (f"100 x 100 places at {name}, in links", times[f"places/{key}/100"] / link, 10),
        ]
    return [[name, *verdict(ratio, most=most)] for name, ratio, most in rows]


def dipole_table(times: dict[str, float]) -> str:
    link, near = times["link/2g45"], times["observer/near"]
    rows = [
        ("a link at 2.45 GHz", "link/2g45", link, np.inf),
        ("at 60 GHz", "link/60g", link, 2),
        ("at 140 GHz", "link/140g", link, 2),
        ("0.3 mm above the skin, 30 cm along", "link/300um", link, 2),
        ("10 um above the skin", "link/10um", link, 2),
        ("1 cm above a body of radius 50 m", "phantom", link, 5),
        ("101 frequencies, 2.4 to 2.48 GHz", "link_band/ism", link, 20),
        ("101 frequencies, 3.1 to 10.6 GHz", "link_band/uwb", link, 50),
        ("60 x 60 places at 60 GHz", "places/60g/60", link, np.inf),
        ("the field on a cross-section of 50 x 50", "section", link, np.inf),
        ("the field 200 m away at 28 GHz, over that at 3 cm", "observer/far", near, 1),
    ]
    return table(
        ["Workload", "Time", "In links at 2.45 GHz", "Target"],
        (
            [name, seconds(times[key]), *verdict(times[key] / unit, most=most)]
            for name, key, unit, most in rows
        ),
    )


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    vectors = "AVX-512" if any("avx512f" in line for line in lines) else "no AVX-512"
    return (
        f"Machine: {models[0] if models else platform.machine()}, {len(models)} logical cores, "
        f"{vectors}; NumPy {np.__version__}, SciPy {scipy.__version__}."
    )


def main() -> None:
    build, manual = map(Path, sys.argv[1:])
    loads = workloads()
    results = run_benchmarks(build)
    times = {name: entry["time"] for name, entry in results.items()}
    special = [
        [
            str(x),
            seconds(times[f"special_ours/{x}"]),
            seconds(times[f"special_arb/{x}"]),
            *verdict(times[f"special_arb/{x}"] / times[f"special_ours/{x}"], 300 * (x == 200)),
            f"{results[f'special_ours/{x}']['error']:.0e}",
            f"{results[f'special_arb/{x}']['bits']:.0f}",
        ]
        for x in (10, 200, 2000)
    ]
    methods = [
        [pol, method, seconds(entry["time"]), f"{entry['rel_err']:.0e}"]
        for pol in ("Ez", "Hz")
        for method in ("series", "extended", "watson")
        for entry in [results[f"method/{pol}_{method}"]]
    ]
    peak = results["peak"]["operations"] / times["peak"]
    kernels = [
        [name, f"{rate / 1e9:.1f}", f"{rate / peak:.0%}"]
        for name, key in (
            ("Fused multiply-adds alone", "peak"),
            ("Series outside the body", "kernel/outside"),
            ("Series inside the body", "kernel/inside"),
        )
        for rate in [results[key]["operations"] / times[key]]
    ]
    others = library_ratios(times) + program_ratios(build, times["field/map_60g/2"])
    sections = [
        machine(),
        "### Against NumPy and SciPy\n\n" + against_numpy(loads),
        "### H1 of complex order, against Arb\n\n"
        + table(["x", "Ours", "Arb", "Ratio", "Target", "Our error", "Arb's bits"], special),
        "### Series against Watson\n\n"
        + table(["Polarisation", "Method", "Time", "Worst `rel_err`"], methods),
        "### Dipoles and links\n\n" + dipole_table(times),
        "### Wires, exposure, patterns and pulses\n\n" + antenna_table(times),
        "### Bent wires, against nec2c\n\n" + deck_table(build / "creepwave"),
        "### Spheres\n\n" + sphere_table(times),
        "### Studies\n\n" + study_table(build / "creepwave"),
        "### Dense algebra\n\n" + dense_table(build),
        "### A drag on the page\n\n" + drag_table(),
        "### Two threads\n\n" + two_thread_table({load.name: load.ours for load in loads[1:]}),
        "### Other ratios\n\n" + table(["What", "Ratio", "Target"], others),
        "### Inner kernels\n\n"
        + table(["Kernel", "Operations on a lane, 1e9 a second", "Share of the peak"], kernels),
    ]
    before, _, rest = manual.read_text().partition(START)
    manual.write_text("\n\n".join([before + START, *sections, END + rest.partition(END)[2]]))
    print(*sections, sep="\n\n")


if __name__ == "__main__":
    main()
