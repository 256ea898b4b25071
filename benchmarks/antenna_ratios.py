"""Sets the times of antennas, coils, boards, exposure and pulses beside their units."""

from __future__ import annotations

import subprocess
import tempfile
import time
from pathlib import Path

from figures import best_times, seconds, table, verdict

# The dipole of wire_benchmarks.cpp, over Sommerfeld's ground of skin.
DECK = """CE
GW 1 41 0 -0.028 0.005 0 0.028 0.005 0.0002
GE 0
GN 2 0 0 0 38.0 1.46
EX 0 1 21 0 1 0
FR 0 1 0 0 2450 0
XQ
EN
"""


def nec2c_time() -> float:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "dipole.nec").write_text(DECK)
        command = ["nec2c", "-i", "dipole.nec", "-o", "dipole.out"]
        return best_times(lambda: subprocess.run(command, cwd=folder, check=True))[0][0]


def openems_time() -> float:
    """The board of board_benchmarks.cpp, on the coarsest mesh of validation/board_on_arm.py."""
    model = Path(__file__).resolve().parents[1] / "validation/board_finite_differences.py"
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(["/usr/bin/python3", model, "0.4", folder], check=True, capture_output=True)
        return time.perf_counter() - start


def antenna_table(times: dict[str, float]) -> str:
    one, link = times["wire_impedance/one"], times["wire_link"]
    rows = [
        ("a dipole's impedance", "wire_impedance/one", "nec2c over a flat ground", nec2c_time(), 1),
        ("101 frequencies", "wire_impedance/sweep", "one", one, 20),
        ("a link between two dipoles", "wire_link", "the impedance", one, 3),
        ("a dipole's SAR over 1 g and 10 g", "wire_exposure/sar", "that link", link, 30),
        ("power density at 28 GHz", "wire_exposure/apd", "that link", link, 30),
    ]
    for prefix, antenna in (("", "a point antenna"), ("wire_", "a dipole")):
        for kind, key, most in (("pattern", "2g45", 5), ("pulse", "channel5", 10)):
            unit = times[f"unit_link/{prefix}{key}"]
            rows.append((f"{antenna}'s {kind}", f"{kind}/{prefix}{key}", "its link", unit, most))
    for name, key, frequency, most in (
        ("8 dipoles round the torso", "round", "2g45", 8),
        ("16 in a row across it, 28 GHz", "across", "28g", 16),
        ("16 in a row along it, 28 GHz", "along", "28g", 16),
    ):
        unit = times[f"array_unit/{frequency}"]
        rows.append((name, f"array_network/{key}", "one dipole", unit, most))
    for key in ("sar", "apd", "ipd"):
        name, fixed = f"the worst {key.upper()} of 4 dipoles", times[f"array_exposure/{key}"]
        rows.append((name, f"array_exposure/worst_{key}", "one drive", fixed, 10))
    coils = times["coil_link/one"]
    rows += [
        ("two coils, one 10 mm deep", "coil_link/one", "a dipole's impedance", one, 100),
        ("the same with the losses", "coil_link/losses", "a dipole's impedance", one, 100),
        ("21 frequencies within 5 %", "coil_link/narrow", "one", coils, 3),
        ("21 frequencies within 25 %", "coil_link/wide", "one", coils, 3),
    ]
    first = times["board_first/one"]
    rows += [
        ("a board above the arm", "board_first/one", "openEMS", openems_time(), 0.02),
        ("101 frequencies", "board_first/sweep", "one", first, 3),
        ("then 4 mm higher", "board_again/higher", "the first answer", first, 0.1),
        ("then 2 mm lower", "board_again/lower", "the first answer", first, 0.1),
        ("then above the torso", "board_again/torso", "the first answer", first, 0.1),
        ("a KiCad board's sweep", "kicad_sweep", "that board's", times["board_first/sweep"], 20),
    ]
    return table(
        ["Workload", "Time", "Measured in", "Its time", "Ratio", "Target"],
        (
            [name, seconds(times[key]), unit, seconds(base), *verdict(times[key] / base, most=most)]
            for name, key, unit, base, most in rows
        ),
    )
