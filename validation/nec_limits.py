"""Where NEC-2 is off: a step in radius, three wires at a joint, a coarse helix, and a grid."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import junctions
import triangles
from nec import nec2c
from program import chosen_program, impedance_in, ohms, rows_of

MEGAHERTZ = junctions.MEGAHERTZ
#: Odd, so that a whole number of segments fills the gap.
REFINEMENTS = (1, 3, 7)
#: In mm: the half lengths and the radii of the stepped dipole's middle and of its tips.
MIDDLE, TIP = (14, 0.1), (28, 0.025)
HATS = junctions.SHAPES[2][1:]
MOST_DIFFERENCE = 0.02


def deck(geometry: list[str], middle: int, refinement: int) -> str:
    """In mm. The gap is segment `middle` of wire 1 at its coarsest, and keeps its width."""
    feeds = [f"EX 0 1 {(middle - 1) * refinement + 1 + i} 0 1" for i in range(refinement)]
    ending = [f"FR 0 1 0 0 {MEGAHERTZ}", "XQ", "EN\n"]
    return "\n".join(["CE", *geometry, "GS 0 0 .001", "GE 0", *feeds, *ending])


def stepped(refinement: int) -> str:
    (inner, thick), (outer, thin) = MIDDLE, TIP
    middle = f"GW 1 {11 * refinement} 0 {-inner} 0 0 {inner} 0 {thick}"
    tips = [f"GW 2 {5 * refinement} 0 {s * inner} 0 0 {s * outer} 0 {thin}" for s in (-1, 1)]
    return deck([middle, *tips], 6, refinement)


def stepped_by_triangles() -> complex:
    (inner, thick), (outer, thin) = MIDDLE, TIP
    edge = inner / 11
    wires: list[triangles.Wire] = [((0, -edge), (0, edge))]
    for s in (-1, 1):
        wires += [((0, s * edge), (0, s * inner)), ((0, s * inner), (0, s * outer))]
    return triangles.impedance(wires, [thick, thick, thin, thick, thin], MEGAHERTZ * 1e6, 64)


def hats(refinement: int) -> str:
    return junctions.deck(*HATS, refinement)


def hats_by_triangles() -> complex:
    return triangles.impedance(junctions.wires(*HATS), junctions.RADIUS, MEGAHERTZ * 1e6, 64)


def helix(refinement: int) -> str:
    """Five turns, of 7 segments each at the coarsest."""
    return deck([f"GH 1 {35 * refinement} 6 30 2.5 2.5 2.5 2.5 0.05"], 18, refinement)


def grid(cells: int) -> str:
    """A monopole of 29 mm on a square of 48 mm. All segments of the grid are 3 mm long."""
    lines = [48 * (i / cells - 0.5) for i in range(cells + 1)]
    across = [f"GW 2 16 -24 {y} 0 24 {y} 0 0.1" for y in lines]
    along = [f"GW 3 16 {x} -24 0 {x} 24 0 0.1" for x in lines]
    return deck(["GW 1 10 0 0 0 0 0 29 0.1", *across, *along], 1, 1)


def main() -> None:
    program = chosen_program(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "antenna.nec"

        def theirs(text: str) -> complex:
            path.write_text(text)
            return nec2c(path)[0]

        def ours(text: str) -> complex:
            path.write_text(text)
            air = ("--radius", "1mm", "--material", "air")
            (row,), _ = rows_of(program, "antenna", *air, "--tx", f"{path}@30cm")
            return impedance_in(row, "free_")

        cases: list[tuple[str, Callable[[int], str], complex | None]] = [
            ("a step in radius", stepped, stepped_by_triangles()),
            ("three wires at a joint", hats, hats_by_triangles()),
            ("a coarse helix", helix, None),
        ]
        print("| Case | nec2c | 3 times the segments | 7 times | triangles | creepwave |")
        print("|---|---|---|---|---|---|")
        for name, make, third in cases:
            steps, own = [theirs(make(n)) for n in REFINEMENTS], ours(make(1))
            cells = [*map(ohms, steps), "" if third is None else ohms(third), ohms(own)]
            print(f"| {name} | {' | '.join(cells)} |")
            if third is None:
                agrees = abs(steps[-1] - own) <= 0.1 * abs(steps[0] - own)
            else:
                agrees = abs(third / own - 1) <= MOST_DIFFERENCE
            if not agrees:
                raise SystemExit(f"{name}: neither peer comes to our value")
        print("\n| Grid | nec2c | creepwave |\n|---|---|---|")
        for n in (2, 4):
            print(f"| {n} x {n} | {ohms(theirs(grid(n)))} | {ohms(ours(grid(n)))} |")


if __name__ == "__main__":
    main()
