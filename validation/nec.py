"""Runs nec2c on a deck."""

from itertools import takewhile
from pathlib import Path

from program import run


def nec2c(path: Path) -> tuple[complex, float]:
    """The impedance and the time. Several sources count as one feed, across all their segments."""
    # It takes only short paths.
    _, seconds = run("nec2c", "-i", path.name, "-o", "listing", folder=path.parent)
    table = (path.parent / "listing").read_text().partition("ANTENNA INPUT PARAMETERS")[2]
    rows = [list(map(float, line.split())) for line in takewhile(str.strip, table.splitlines()[3:])]
    voltage = sum(complex(*row[2:4]) for row in rows)
    current = sum(complex(*row[4:6]) for row in rows) / len(rows)
    return voltage / current, seconds
