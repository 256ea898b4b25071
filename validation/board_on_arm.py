"""Shows that openEMS converges toward creepwave's impedance of an inverted-F beside an arm.

Run it with the Python that has openEMS: on Debian, /usr/bin/python3. It takes about 20 minutes.
"""

from itertools import pairwise
from pathlib import Path

import board_finite_differences as model
from mesh_series import check_convergence, meshed
from program import chosen_program, impedance_in, ohms, rows_of

BOARD = Path(__file__).resolve().parents[1] / "tests/data/boards/board_ifa.toml"
#: In mm, at the copper's edges.
CELLS = (0.4, 0.28, 0.2)
THREADS = "2"
#: For the finest mesh, whose arm is still a staircase.
MOST_DIFFERENCE = 0.025


def exact(program: str, tolerance: float) -> tuple[complex, float]:
    (outer, *_), (_, core_eps, core_sigma) = model.TISSUES[0], model.TISSUES[-1]
    layers = [
        word
        for (radius, eps, sigma), (inner, *_) in pairwise(model.TISSUES)
        for word in ("--layer", f"eps={eps},sigma={sigma}:{radius - inner:.6g}mm")
    ]
    (row,), seconds = rows_of(
        program,
        "antenna",
        *("--freq", f"{model.FREQ}Hz", "--radius", f"{outer}mm", *layers),
        *("--material", f"eps={core_eps},sigma={core_sigma}", "--tol", str(tolerance)),
        *("--tx", f"{BOARD}@surface+{model.HEIGHT}mm"),
    )
    return impedance_in(row), seconds


def main() -> None:
    program = chosen_program(__doc__)
    (ours, our_time), (first, first_time) = (exact(program, tol) for tol in (5e-3, 5e-2))

    def show(name: str, cells: str, impedance: complex, seconds: float) -> None:
        difference = f"{100 * abs(impedance / ours - 1):.1f} %"
        print(f"| {name} | {cells} | {ohms(impedance)} | {difference} | {seconds:.4g} s |")

    print("| Smallest cell | Cells | Impedance, ohm | Difference | Time |\n|---|---|---|---|---|")
    values = []
    for cell in CELLS:
        cells, theirs, seconds = meshed(model, cell, THREADS)
        values.append(theirs)
        show(f"{cell} mm", f"{cells:,}", theirs, seconds)
    show("creepwave", "", first, first_time)
    show("creepwave, `--tol 5e-3`", "", ours, our_time)
    check_convergence(values, ours, MOST_DIFFERENCE)


if __name__ == "__main__":
    main()
