"""Shows that openEMS converges toward creepwave's impedance of a dipole beside an arm.

Run it with the Python that has openEMS: on Debian, /usr/bin/python3.
"""

import sys
import tempfile
from itertools import pairwise

import finite_differences as model
from program import chosen_program, impedance_in, ohms, rows_of, run

CELLS_ACROSS = (1, 2, 3, 4, 6)
#: For the finest mesh. A square tube is not quite a round one at its ends and its feed.
MOST_DIFFERENCE = 0.025


def exact(program: str) -> tuple[complex, complex, float]:
    wire = f"wire-z:length={model.LENGTH}mm,radius={model.WIRE_RADIUS}mm,gap={model.GAP}mm"
    (row,), seconds = rows_of(
        program,
        "antenna",
        *("--freq", f"{model.FREQ}Hz", "--radius", f"{model.ARM_RADIUS}mm"),
        *("--material", f"eps={model.EPS},sigma={model.SIGMA}"),
        *("--tx", f"{wire}@surface+{model.HEIGHT}mm"),
    )
    return impedance_in(row), impedance_in(row, "free_"), seconds


def meshed(cells_across: int) -> tuple[int, complex, float]:
    with tempfile.TemporaryDirectory() as folder:
        output, seconds = run(sys.executable, model.__file__, str(cells_across), folder)
    cells, impedance = output.split()[-2:]
    return int(cells), complex(impedance), seconds


def main() -> None:
    ours, free, our_time = exact(chosen_program(__doc__))
    print("| Smallest cell | Cells | Impedance, ohm | Difference | Time |\n|---|---|---|---|---|")
    values = []
    for count in CELLS_ACROSS:
        cells, theirs, seconds = meshed(count)
        values.append(theirs)
        print(
            f"| {model.WIDTH / count:.2g} mm | {cells:,} | {ohms(theirs)} "
            f"| {100 * abs(theirs / ours - 1):.1f} % | {seconds:.0f} s |",
            flush=True,
        )
    print(f"| creepwave | | {ohms(ours)} | | {our_time * 1e3:.0f} ms |")
    print(f"| creepwave, without the arm | | {ohms(free)} | | |")
    if not all(abs(b - ours) < abs(a - ours) for a, b in pairwise(values)):
        raise SystemExit("A finer mesh is no closer")
    if not abs(values[-1] / ours - 1) <= MOST_DIFFERENCE:
        raise SystemExit(f"The finest mesh is more than {MOST_DIFFERENCE:.0%} away")


if __name__ == "__main__":
    main()
