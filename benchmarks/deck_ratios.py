"""Bent wires beside the torso, against nec2c over Sommerfeld's ground, each as a whole program."""

from __future__ import annotations

import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from pathlib import Path

from figures import best_times, seconds, table, verdict

EPS, SIGMA = 39.2, 1.8
TOLERANCE = 1e-2
#: Past this the segments of the meander are shorter than its wire is thick.
MOST_REFINEMENT = 5


@dataclass
class Shape:
    name: str
    #: The cards of its geometry in mm, with so many times the segments.
    cards: Callable[[int], str]
    #: The tag and the segment of its feed, before that.
    feed: tuple[int, int]
    height: float
    megahertz: float

    def deck(self, refinement: int) -> str:
        """The gap keeps its width."""
        tag, segment = self.feed
        first = (segment - 1) * refinement + 1
        sources = "".join(f"EX 0 {tag} {first + k} 0 1\n" for k in range(refinement))
        return (
            f"CE\n{self.cards(refinement)}\nGM 0 0 0 0 0 0 0 {self.height}\nGS 0 0 .001\n"
            f"GE -1\nGN 2 0 0 0 {EPS} {SIGMA}\n{sources}FR 0 1 0 0 {self.megahertz}\nXQ\nEN\n"
        )


def hat(k: int) -> str:
    return (
        f"GW 1 {21 * k} 0 -17 0 0 17 0 .1\nGW 2 {8 * k} -6.13 -17 0 6.13 -17 0 .1\n"
        f"GW 3 {8 * k} -6.13 17 0 6.13 17 0 .1"
    )


def meander(k: int) -> str:
    return (
        f"GW 1 {3 * k} 0 0 0 5 0 0 .1\nGW 2 {k} 5 0 0 5 1 0 .1\nGW 3 {3 * k} 5 1 0 0 1 0 .1\n"
        f"GW 4 {k} 0 1 0 0 2 0 .1\nGM 4 24 0 0 0 0 2 0 0"
    )


SHAPES = [
    Shape("a loop", lambda k: f"GA 1 {72 * k} 20 0 360 .1\nGM 0 0 90", (1, 1), 8, 2450),
    Shape("a helix", lambda k: f"GH 1 {81 * k} 8 32 2 2 2 2 .05\nGM 0 0 90", (1, 41), 8, 2450),
    Shape("end hats", hat, (1, 11), 9, 2450),
    Shape("a meander of 100 wires", meander, (51, 2), 5, 868),
]


def creepwave(program: Path, deck: Path, words: str) -> tuple[complex, float]:
    """The impedance, and the most memory in MB."""
    command = [str(program), "antenna", "--tx", f"{deck}@surface", "--threads", "1", *words.split()]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        assert process.stdout
        (row,) = csv.DictReader(process.stdout)
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return complex(float(row["r_ohm"]), float(row["x_ohm"])), usage.ru_maxrss / 1e3


def nec2c(deck: Path) -> complex:
    subprocess.run(["nec2c", "-i", deck.name, "-o", "listing"], cwd=deck.parent, check=True)
    listing = (deck.parent / "listing").read_text().partition("ANTENNA INPUT PARAMETERS")[2]
    rows = [line.split() for line in takewhile(str.strip, listing.splitlines()[3:])]
    return len(rows) ** 2 / sum(complex(float(row[4]), float(row[5])) for row in rows)


def row_of(program: Path, shape: Shape, folder: Path) -> list[str]:
    """nec2c gets the fewest segments that meet the tolerance, or else those that come nearest."""
    ours = folder / "ours.nec"
    ours.write_text(shape.deck(1))
    ground = f"--radius 50m --material eps={EPS},sigma={SIGMA} --tol {TOLERANCE / 3}"
    exact, _ = creepwave(program, ours, ground)
    errors: dict[Path, float] = {}
    for refinement in range(1, MOST_REFINEMENT + 1):
        theirs = folder / f"{refinement}.nec"
        theirs.write_text(shape.deck(refinement))
        errors[theirs] = abs(nec2c(theirs) / exact - 1)
        if errors[theirs] <= TOLERANCE:
            break
    theirs = min(errors, key=errors.__getitem__)
    (own, _), (rival, _) = best_times(
        partial(creepwave, program, ours, f"--body torso --tol {TOLERANCE}"), partial(nec2c, theirs)
    )
    figures = [seconds(own), seconds(rival), theirs.stem, f"{errors[theirs]:.1%}"]
    return [shape.name, *figures, *verdict(own / rival, most=1)]


def deck_table(program: Path) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = [row_of(program, shape, folder) for shape in SHAPES]
        ((time, (_, megabytes)),) = best_times(
            partial(creepwave, program, folder / "ours.nec", "--body torso")
        )
    header = ["At `--tol 1e-2`", "Time", "nec2c", "Its segments, times", "Its error"]
    return (
        table([*header, "Ratio", "Target"], rows)
        + f"\n\nAt the default tolerance the meander takes {seconds(time)} and {megabytes:.0f} MB"
        + f"; the target is under 200 MB{'' if megabytes < 200 else ': **missed**'}."
    )


if __name__ == "__main__":
    print(deck_table(Path(sys.argv[1]).resolve()))
