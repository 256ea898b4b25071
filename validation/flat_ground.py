"""Gives the same decks to nec2c, over a Sommerfeld ground, and to creepwave, on a 50 m cylinder."""

import tempfile
from pathlib import Path

from nec import nec2c
from program import chosen_program, impedance_in, ohms, rows_of

MEGAHERTZ, EPS, SIGMA = 2450, 39.2, 1.8
#: nec2c's own error, from its segments, is a few ohms. It mostly cancels in the change
#: that the ground makes. Both are shares of the larger impedance, over the ground or without it.
MOST_DIFFERENCE, MOST_DIFFERENCE_IN_CHANGE = 0.06, 0.01

#: Where three wires meet nec2c is far from converged, as junctions.py shows. So for this antenna
#: only the change is checked.
HATS = "end hats"

DIPOLE = "GW 1 41 0 -28 0 0 28 0 .2", "EX 0 1 21 0 1"
#: A name, the cards of the geometry in mm, those of the circuit, and the height in mm.
CASES = [
    *(("dipole", *DIPOLE, height) for height in (20, 10, 5, 2)),
    ("upright dipole", "GW 1 41 0 0 0 0 0 58 .1", "EX 0 1 21 0 1", 4),
    ("loop", "GA 1 72 20 0 360 .1\nGM 0 0 90", "EX 0 1 1 0 1", 8),
    (
        "dipole with two coils",
        "GW 1 41 0 -20 0 0 20 0 .1",
        "LD 0 1 11 11 2 14E-9\nLD 0 1 31 31 2 14E-9\nEX 0 1 21 0 1",
        6,
    ),
    (
        "folded dipole of steel",
        "GW 1 27 0 -27 0 0 27 0 .1\nGW 2 27 4 -27 0 4 27 0 .1\n"
        "GW 3 2 0 -27 0 4 -27 0 .1\nGW 4 2 0 27 0 4 27 0 .1",
        "LD 5 0 0 0 1.4E6\nEX 0 1 14 0 1",
        6,
    ),
    ("helix, 81 segments", "GH 1 81 8 32 2 2 2 2 .05\nGM 0 0 90", "EX 0 1 41 0 1", 8),
    ("helix, 243 segments", "GH 1 243 8 32 2 2 2 2 .05\nGM 0 0 90", "EX 0 1 122 0 1", 8),
    (
        HATS,
        "GW 1 21 0 -17 0 0 17 0 .1\n"
        "GW 2 8 -6.13 -17 0 6.13 -17 0 .1\nGW 3 8 -6.13 17 0 6.13 17 0 .1",
        "EX 0 1 11 0 1",
        9,
    ),
]


def deck(geometry: str, circuit: str, height: float, ground: bool) -> str:
    medium = f"GE -1\nGN 2 0 0 0 {EPS} {SIGMA}" if ground else "GE 0"
    return (
        f"CE\n{geometry}\nGM 0 0 0 0 0 0 0 {height}\nGS 0 0 .001\n{medium}\n{circuit}\n"
        f"FR 0 1 0 0 {MEGAHERTZ}\nXQ\nEN\n"
    )


def main() -> None:
    program = chosen_program(__doc__)
    body = ["--radius", "50m", "--material", f"eps={EPS},sigma={SIGMA}"]
    print(
        "| Antenna | Height | nec2c | creepwave | Change, nec2c | Change, creepwave "
        "| Time, nec2c | Time, creepwave |\n|---|---|---|---|---|---|---|---|"
    )
    failures = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "antenna.nec"
        for name, geometry, circuit, height in CASES:
            path.write_text(deck(geometry, circuit, height, ground=False))
            their_free, _ = nec2c(path)
            path.write_text(deck(geometry, circuit, height, ground=True))
            theirs, their_time = nec2c(path)
            (row,), our_time = rows_of(program, "antenna", *body, "--tx", f"{path}@surface")
            ours, our_free = impedance_in(row), impedance_in(row, "free_")
            their_change, our_change = theirs - their_free, ours - our_free
            print(
                f"| {name} | {height} mm | {ohms(theirs)} | {ohms(ours)} | {ohms(their_change)} "
                f"| {ohms(our_change)} | {their_time * 1e3:.0f} ms | {our_time * 1e3:.0f} ms |",
                flush=True,
            )
            size = max(abs(ours), abs(our_free))
            if not (
                (name == HATS or abs(theirs - ours) <= MOST_DIFFERENCE * size)
                and abs(their_change - our_change) <= MOST_DIFFERENCE_IN_CHANGE * size
            ):
                failures.append(f"{name} at {height} mm")
    if failures:
        raise SystemExit(f"The two differ too much for: {', '.join(failures)}")


if __name__ == "__main__":
    main()
