"""Decides between nec2c and creepwave where three wires meet, by a third method, in free space."""

import tempfile
from pathlib import Path

import triangles
from nec import nec2c
from program import chosen_program, impedance_in, ohms, rows_of

MEGAHERTZ = 2450
#: In mm. The gap is one of the dipole's segments at their coarsest.
RADIUS, SEGMENTS = 0.1, 21
#: A name, the dipole's half length, and the tips of the arms at each of its ends.
SHAPES = [("Straight", 28, ()), ("Bent ends", 17, (10.5,)), ("End hats", 17, (-6.13, 6.13))]
#: Odd, so that a whole number of segments fills the gap.
REFINEMENTS = (1, 3, 5, 7)
TRIANGLES = (8, 16, 32, 64)
#: The two round off a corner differently, within a radius of it.
MOST_DIFFERENCE = 0.01


def deck(half: float, tips: tuple[float, ...], refinement: int) -> str:
    """The gap keeps its width, since a narrower one would be another antenna."""
    cards = [f"GW 1 {SEGMENTS * refinement} 0 {-half} 0 0 {half} 0 {RADIUS}"]
    for x in tips:
        count = refinement * round(SEGMENTS * abs(x) / (2 * half))
        cards += [f"GW 2 {count} 0 {y} 0 {x} {y} 0 {RADIUS}" for y in (-half, half)]
    feeds = [f"EX 0 1 {SEGMENTS // 2 * refinement + 1 + i} 0 1" for i in range(refinement)]
    ending = [f"FR 0 1 0 0 {MEGAHERTZ}", "XQ", "EN\n"]
    return "\n".join(["CE", *cards, "GS 0 0 .001", "GE 0", *feeds, *ending])


def wires(half: float, tips: tuple[float, ...]) -> list[triangles.Wire]:
    edge = half / SEGMENTS
    result: list[triangles.Wire] = [((0, -edge), (0, edge))]
    for side in (-1, 1):
        end = (0, side * half)
        result += [((0, side * edge), end), *((end, (x, side * half)) for x in tips)]
    return result


def column(program: str, path: Path, half: float, tips: tuple[float, ...]) -> list[complex]:
    values = []
    for refinement in REFINEMENTS:
        path.write_text(deck(half, tips, refinement))
        values.append(nec2c(path)[0])
    for count in TRIANGLES:
        values.append(triangles.impedance(wires(half, tips), RADIUS, MEGAHERTZ * 1e6, count))
    path.write_text(deck(half, tips, 1))
    (row,), _ = rows_of(program, "antenna", "--body", "arm", "--tx", f"{path}@surface+2cm")
    return [*values, impedance_in(row, "free_")]


def main() -> None:
    program = chosen_program(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "antenna.nec"
        columns = {name: column(program, path, half, tips) for name, half, tips in SHAPES}
    print(f"| Method | {' | '.join(columns)} |\n|---|{'---|' * len(columns)}")
    methods = [
        *(f"nec2c, {SEGMENTS * refinement} segments on the dipole" for refinement in REFINEMENTS),
        *(f"triangles, {count} segments a wire" for count in TRIANGLES),
        "creepwave",
    ]
    for method, *values in zip(methods, *columns.values(), strict=True):
        print(f"| {method} | {' | '.join(map(ohms, values))} |")
    for name, (*_, finest, ours) in columns.items():
        if not abs(finest / ours - 1) <= MOST_DIFFERENCE:
            raise SystemExit(f"{name}: the triangles are more than {MOST_DIFFERENCE:.0%} away")


if __name__ == "__main__":
    main()
