"""A watch's inverted-F beside a layered arm, in openEMS. It uses nothing of creepwave.

    /usr/bin/python3 board_finite_differences.py CELL FOLDER [THREADS]

prints the number of cells and the impedance, with cells of CELL mm at the copper's edges.
"""

import sys
from itertools import pairwise
from typing import Any

import numpy as np
import numpy.typing as npt

VACUUM_PERMITTIVITY = 8.8541878128e-12
FREQ = 2.43e9
#: In mm, as all lengths here. The arm lies along y, and the board's back is at z = 0.
HEIGHT, THICKNESS = 6.0, 0.8
#: Skin, fat and muscle: the outer radius, the permittivity and the conductivity.
TISSUES = ((41.2, 38.03, 1.455), (39.36, 5.282, 0.1036), (33.94, 52.75, 1.725))
SUBSTRATE, EPS, LOSS_TANGENT = (-19.1, -18.9, 19.1, 18.9), 4.4, 0.02
#: The ground, the shorting leg, the arm and the feeding leg, as x0, y0, x1, y1.
COPPER = (
    (-18.1, -17.9, 18.1, 11),
    (-18.1, 11, -16.6, 16.4),
    (-18.1, 16.4, 3, 17.9),
    (-13.7, 12.4, -12.2, 16.4),
)
PORT = (-13.7, 11, -12.2, 12.4)
#: From the arm and the board to the matched layer, whose cells come on top.
AIR, LAYER_CELLS = 35.0, 8
#: In seconds.
DURATION = 6e-9

Lines = npt.NDArray[np.float64]


def pulled_in(cell: float) -> tuple[dict[float, float], dict[float, float]]:
    """On a grid a sharp edge acts as if it reached a third of a cell farther."""
    x = {-18.1: 1, -16.6: -1, -13.7: 1, -12.2: -1, 3: -1, 18.1: -1}
    y = {-17.9: 1, 11: -1, 12.4: 0, 16.4: 1, 17.9: -1}
    return (
        {at: at + side * cell / 3 for at, side in x.items()},
        {at: at + side * cell / 3 for at, side in y.items()},
    )


def lines(edges: list[float], others: list[float], dense: list[float], cell: float) -> Lines:
    """Mesh lines through `edges` and `others`. Smooth fields need less refinement than edges."""
    scale = np.sqrt(cell / 0.4)
    fixed = sorted([*edges, *others])
    result = [fixed[0]]
    for low, high in pairwise(fixed):
        x = np.linspace(low, high, 4001)
        size = np.minimum(4, 1.1 + 0.1 * abs(x - np.clip(x, *dense))) * scale
        for edge in edges:
            size = np.minimum(size, 0.85 * cell + 0.33 * abs(x - edge))
        count = np.concatenate([[0], np.cumsum(np.diff(x) * 2 / (size[1:] + size[:-1]))])
        steps = max(1, round(count[-1]))
        result.extend(np.interp(np.linspace(0, count[-1], steps + 1), count, x)[1:])
    beyond = 4 * scale * np.arange(1, LAYER_CELLS + 1)
    return np.concatenate([fixed[0] - beyond[::-1], result, fixed[-1] + beyond])


def mesh(cell: float) -> dict[str, Lines]:
    x, y = (list(edges.values()) for edges in pulled_in(cell))
    radius = TISSUES[0][0]
    side, end, bottom = radius + AIR, SUBSTRATE[3] + AIR, -HEIGHT - 2 * radius - AIR
    tops = [own - radius - HEIGHT for own, _, _ in TISSUES]
    return {
        "x": lines(x, [-side, *SUBSTRATE[0::2], side], [-28, 28], cell),
        "y": lines(y, [-end, *SUBSTRATE[1::2], end], [-24, 24], cell),
        "z": lines([THICKNESS], [bottom, *tops, 0, THICKNESS + AIR], [-24, 0], cell),
    }


def phasor(path: str) -> complex:
    """Of the steps between samples, since a steady current stays in the shorted feed."""
    times, values = np.loadtxt(path, comments="%", unpack=True)
    return complex(np.diff(values) @ np.exp(-2j * np.pi * FREQ * times[1:]))


def probe_capacitance(grid: dict[str, Lines], port: list[float]) -> float:
    """Of what lies in a current probe's loop, which runs half a cell outside the feed."""
    x, z = ((grid[axis][1:] + grid[axis][:-1]) / 2 for axis in "xz")
    width = x[x > port[2]].min() - x[x < port[0]].max()
    depth = z[z > THICKNESS].min() - THICKNESS + EPS * (THICKNESS - z[z < THICKNESS].max())
    return float(VACUUM_PERMITTIVITY * 1e-3 * width * depth / (port[3] - port[1]))


def simulate(cell: float, folder: str, threads: int = 1) -> tuple[int, complex]:
    # openEMS 0.0.35 uses aliases that NumPy 1.24 has dropped.
    vars(np).update(float=float, int=int, complex=complex)
    from CSXCAD import ContinuousStructure
    from openEMS import openEMS

    solver: Any = openEMS(MaxTime=DURATION, EndCriteria=1e-12)
    solver.SetGaussExcite(FREQ, 1.5e9)
    solver.SetBoundaryCond([f"PML_{LAYER_CELLS}"] * 6)
    model = ContinuousStructure()
    solver.SetCSX(model)
    grid = mesh(cell)
    model.GetGrid().SetDeltaUnit(1e-3)
    for axis, places in grid.items():
        model.GetGrid().SetLines(axis, places)

    centre = -HEIGHT - TISSUES[0][0]
    ends = [[0, grid["y"][0] - 1, centre], [0, grid["y"][-1] + 1, centre]]
    for order, (radius, eps, sigma) in enumerate(TISSUES):
        tissue = model.AddMaterial(f"tissue{order}", epsilon=eps, kappa=sigma)
        tissue.AddCylinder(*ends, radius, priority=order)
    loss = 2 * np.pi * FREQ * VACUUM_PERMITTIVITY * EPS * LOSS_TANGENT
    substrate = model.AddMaterial("substrate", epsilon=EPS, kappa=loss)
    substrate.AddBox([*SUBSTRATE[:2], 0], [*SUBSTRATE[2:], THICKNESS])
    x, y = pulled_in(cell)
    copper = model.AddMetal("copper")
    for x0, y0, x1, y1 in COPPER:
        copper.AddBox([x[x0], y[y0], THICKNESS], [x[x1], y[y1], THICKNESS], priority=10)
    # A forced field is uniform, as creepwave's is. A lumped port would add its own inductance.
    port = [x[PORT[0]], y[PORT[1]], x[PORT[2]], y[PORT[3]]]
    feed = model.AddExcitation("feed", exc_type=1, exc_val=[0, 1, 0])
    feed.AddBox([*port[:2], THICKNESS], [*port[2:], THICKNESS], priority=5)
    voltage = model.AddProbe("voltage", p_type=0)
    voltage.AddBox([port[0], port[1], THICKNESS], [port[0], port[3], THICKNESS])
    cells = [(a, b) for a, b in pairwise(grid["y"]) if port[1] < (a + b) / 2 < port[3]]
    for index, (a, b) in enumerate(cells):
        probe = model.AddProbe(f"current{index}", p_type=1, norm_dir=1)
        probe.AddBox([port[0], (a + b) / 2, THICKNESS], [port[2], (a + b) / 2, THICKNESS])
    solver.Run(folder, numThreads=threads)
    currents = [phasor(f"{folder}/current{index}") for index in range(len(cells))]
    current = np.average(currents, weights=[b - a for a, b in cells])
    # The probes count the displacement current too, which opposes the source's own.
    admittance = current / -phasor(f"{folder}/voltage")
    count = int(np.prod([len(places) - 1 for places in grid.values()]))
    return count, complex(1 / (admittance + 2j * np.pi * FREQ * probe_capacitance(grid, port)))


if __name__ == "__main__":
    print("\n", *simulate(float(sys.argv[1]), sys.argv[2], *map(int, sys.argv[3:])))
