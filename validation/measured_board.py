"""Sets a real KiCad board beside its owner's measurement, and times it beside an arm.

The board is that of uysan/iot-esp-eth on GitHub, commit 0b9eb35, under the CERN Open Hardware
Licence v2, permissive. FOLDER holds its iot-esp-eth-com.kicad_pcb and iot-esp-eth.s1p.
"""

import argparse
import csv
import io
import resource
import subprocess
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from program import children_time

SIMPLE_BOARD = Path(__file__).resolve().parents[1] / "tests/data/boards/board_ifa.toml"
MOST_SHIFT, MOST_S11_DB = 0.03, -10
MOST_TIME_RATIO, MOST_BYTES = 20, 4e9


def sweep(program: str, *arguments: str) -> tuple[list[dict[str, str]], float]:
    """Exit status 3 says that an error is above the tolerance, and the rows say by how much."""
    before = children_time()
    command = [program, "antenna", *arguments, "--threads", "1"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        raise SystemExit(done.stderr)
    return list(csv.DictReader(io.StringIO(done.stdout))), children_time() - before


def compare_with_measurement(program: str, board: str, measurement: Path, plot: Path) -> bool:
    freq, real, imaginary = np.loadtxt(measurement, comments=("!", "#"), unpack=True)
    theirs = 20 * np.log10(np.hypot(real, imaginary))
    span = f"{freq[0]}Hz:{freq[-1]}Hz:{2 * len(freq) - 1}"
    rows, _ = sweep(program, "--body", "none", "--freq", span, "--tx", board)
    own, r, x, rel_err, ours = (
        np.array([float(row[name]) for row in rows])
        for name in ("freq_hz", "r_ohm", "x_ohm", "rel_err", "s11_db")
    )
    z = r + 1j * x
    size, error = 10 ** (ours / 20), 100 * abs(z) * rel_err / abs(z + 50) ** 2

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.plot(freq / 1e9, theirs, "k.", markersize=4, label="measured by the board's author")
    axes.plot(own / 1e9, ours, label="creepwave, with its error")
    axes.fill_between(
        own / 1e9, *20 * np.log10(np.maximum([size - error, size + error], 1e-3)), alpha=0.3
    )
    axes.set(xlabel="Frequency (GHz)", ylabel="S11 (dB)", ylim=(-30, 0))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(plot, dpi=110)

    print("| | Best match | S11 there | Below -10 dB |\n|---|---|---|---|")
    for name, f, level in (("measured", freq, theirs), ("creepwave", own, ours)):
        band = f[level < MOST_S11_DB] / 1e9
        within = f"{band[0]:.2f} to {band[-1]:.2f} GHz" if len(band) else "nowhere"
        print(f"| {name} | {f[level.argmin()] / 1e9:.3f} GHz | {level.min():.1f} dB | {within} |")
    best = freq[theirs.argmin()]
    at = abs(own - best).argmin()
    print(f"\nAt {best / 1e9:g} GHz: {z[at]:.1f} ohm, {ours[at]:.1f} dB, rel_err {rel_err[at]:.3f}")
    return bool(abs(own[ours.argmin()] / best - 1) <= MOST_SHIFT and ours[at] < MOST_S11_DB)


def compare_times(program: str, board: str) -> bool:
    print(
        "\n| Clearance | This board | board_ifa.toml | Ratio | Worst `rel_err` |\n"
        + "|---" * 5
        + "|"
    )
    ratios = []
    for clearance in (3, 6, 10):
        request = ("--body", "arm", "--freq", "2.3GHz:2.6GHz:61", "--tx")
        (rows, real), (_, simple) = (
            sweep(program, *request, f"{own}@clear+{clearance}mm") for own in (board, SIMPLE_BOARD)
        )
        ratios.append(real / simple)
        worst = max(float(row["rel_err"]) for row in rows)
        print(
            f"| {clearance} mm | {real:.0f} s | {simple:.1f} s | {ratios[-1]:.1f} | {worst:.3f} |"
        )
    memory = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(f"\nThe most memory was {memory / 1e9:.1f} GB")
    return max(ratios) <= MOST_TIME_RATIO and memory < MOST_BYTES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the creepwave program, such as build/test/creepwave")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, default=Path("measured_board.png"))
    given = parser.parse_args()
    board = f"{given.folder / 'iot-esp-eth-com.kicad_pcb'},feed=C1.1:C1.2"
    measurement = given.folder / "iot-esp-eth.s1p"
    agrees = compare_with_measurement(given.program, board, measurement, given.plot)
    is_quick = compare_times(given.program, board)
    if not (agrees and is_quick):
        raise SystemExit(
            "It misses the measurement" if not agrees else "It is too slow or too large"
        )


if __name__ == "__main__":
    main()
