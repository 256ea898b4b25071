"""Shows that openEMS converges toward creepwave's impedance of a dipole beside an arm.

Run it with the Python that has openEMS: on Debian, /usr/bin/python3.
"""

import finite_differences as model
from mesh_series import check_convergence, meshed
from program import chosen_program, impedance_in, ohms, rows_of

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


def main() -> None:
    ours, free, our_time = exact(chosen_program(__doc__))
    print("| Smallest cell | Cells | Impedance, ohm | Difference | Time |\n|---|---|---|---|---|")
    values = []
    for count in CELLS_ACROSS:
        cells, theirs, seconds = meshed(model, count)
        values.append(theirs)
        print(
            f"| {model.WIDTH / count:.2g} mm | {cells:,} | {ohms(theirs)} "
            f"| {100 * abs(theirs / ours - 1):.1f} % | {seconds:.0f} s |",
            flush=True,
        )
    print(f"| creepwave | | {ohms(ours)} | | {our_time * 1e3:.0f} ms |")
    print(f"| creepwave, without the arm | | {ohms(free)} | | |")
    check_convergence(values, ours, MOST_DIFFERENCE)


if __name__ == "__main__":
    main()
