"""A dipole of square tube beside an arm, in openEMS. It uses nothing of creepwave.

    /usr/bin/python3 finite_differences.py CELLS FOLDER

prints the number of cells and the impedance, with CELLS cells across the tube.
"""

import sys
from itertools import pairwise
from typing import Any

import numpy as np
import numpy.typing as npt

VACUUM_PERMITTIVITY = 8.8541878128e-12
FREQ = 2.45e9
#: Muscle.
EPS, SIGMA = 52.73, 1.739
#: In mm, as all lengths here.
ARM_RADIUS, HEIGHT, LENGTH, WIDTH, GAP = 25.0, 10.0, 56.0, 2.0, 4.0
#: Of the round wire that has the same capacitance: Gamma(1/4)^2 / (4 pi^1.5) of the width.
WIRE_RADIUS = 0.59017 * WIDTH
#: From the arm and the tube to the matched layer, whose cells come on top.
AIR, LAYER_CELLS = 40.0, 8
#: The largest cells in tissue and in air, over the smallest.
TISSUE_COARSENING, AIR_COARSENING = 3, 12
#: In seconds. By then the ringing has fallen to 0.3 %.
DURATION = 6.5e-9

Span = tuple[float, float]


def lines(
    fixed: list[float], fine: list[Span], tissue: Span, cell: float
) -> npt.NDArray[np.float64]:
    """Mesh lines through `fixed`. Every cell shrinks in proportion to `cell`."""
    result = [fixed[0]]
    for low, high in pairwise(fixed):
        x = np.linspace(low, high, 2001)
        size = np.full_like(x, AIR_COARSENING)
        for (first, last), least in [(tissue, TISSUE_COARSENING), *((span, 1) for span in fine)]:
            size = np.minimum(size, least + 0.6 * abs(x - np.clip(x, first, last)))
        count = np.concatenate([[0], np.cumsum(np.diff(x) * 2 / (size[1:] + size[:-1]))]) / cell
        result.extend(np.interp(np.linspace(0, count[-1], round(count[-1]) + 1), count, x)[1:])
    beyond = AIR_COARSENING * cell * np.arange(1, LAYER_CELLS + 1)
    below = fixed[0] - beyond[::-1] if fixed[0] < 0 else []
    return np.concatenate([below, result, fixed[-1] + beyond])


def tip(cell: float) -> float:
    """On a grid a sharp edge acts as if it reached a third of a cell farther."""
    return LENGTH / 2 - cell / 3


def mesh(cell: float) -> dict[str, npt.NDArray[np.float64]]:
    x, y, z, edge = ARM_RADIUS + HEIGHT, WIDTH / 2, tip(cell), ARM_RADIUS + AIR
    arm, skin = (-ARM_RADIUS, ARM_RADIUS), (0.9 * ARM_RADIUS, ARM_RADIUS)
    return {
        "x": lines([-edge, ARM_RADIUS, x - y, x + y, x + AIR], [skin, (x - y, x + y)], arm, cell),
        "y": lines([-edge, -y, y, edge], [(-y, y)], arm, cell),
        "z": lines([0, GAP / 2, z, z + AIR], [(0, GAP / 2), (z - cell, z + cell)], (0, z), cell),
    }


def phasor(path: str) -> complex:
    times, values = np.loadtxt(path, comments="%", unpack=True)
    return complex(values @ np.exp(-2j * np.pi * FREQ * times))


def probe_capacitance(grid: dict[str, npt.NDArray[np.float64]]) -> float:
    """Of the air in a current probe's loop, which runs half a cell outside the feed."""
    area = 1.0
    for axis, centre in (("x", ARM_RADIUS + HEIGHT), ("y", 0)):
        middles = (grid[axis][1:] + grid[axis][:-1]) / 2 - centre
        area *= middles[middles > WIDTH / 2].min() - middles[middles < -WIDTH / 2].max()
    return VACUUM_PERMITTIVITY * 1e-3 * area / GAP


def simulate(cells_across: int, folder: str) -> tuple[int, complex]:
    """Half of the problem, above the conducting plane of its symmetry."""
    # openEMS 0.0.35 uses aliases that NumPy 1.24 has dropped.
    vars(np).update(float=float, int=int, complex=complex)
    from CSXCAD import ContinuousStructure
    from openEMS import openEMS

    solver: Any = openEMS(MaxTime=DURATION, EndCriteria=1e-12)
    solver.SetGaussExcite(FREQ, 2e9)
    layer = f"PML_{LAYER_CELLS}"
    solver.SetBoundaryCond([layer, layer, layer, layer, "PEC", layer])
    model = ContinuousStructure()
    solver.SetCSX(model)
    cell = WIDTH / cells_across
    grid = mesh(cell)
    model.GetGrid().SetDeltaUnit(1e-3)
    for axis, places in grid.items():
        model.GetGrid().SetLines(axis, places)

    arm = model.AddMaterial("arm", epsilon=EPS, kappa=SIGMA)
    arm.AddCylinder([0, 0, -1], [0, 0, grid["z"][-1] + 1], ARM_RADIUS)
    x, y = ARM_RADIUS + HEIGHT, WIDTH / 2
    corners = [(x - y, -y), (x + y, -y), (x + y, y), (x - y, y)]
    tube = model.AddMetal("tube")
    for first, second in pairwise([*corners, corners[0]]):
        tube.AddBox([*first, GAP / 2], [*second, tip(cell)], priority=10)
    # A forced field is uniform, as creepwave's is. A lumped port would add its own inductance.
    feed = model.AddExcitation("feed", exc_type=1, exc_val=[0, 0, 1])
    feed.AddBox([*corners[0], 0], [*corners[2], GAP / 2], priority=5)
    model.AddProbe("voltage", p_type=0).AddBox([*corners[0], 0], [*corners[0], GAP / 2])
    middles = [(low + high) / 2 for low, high in pairwise(grid["z"]) if low < GAP / 2]
    for index, z in enumerate(middles):
        probe = model.AddProbe(f"current{index}", p_type=1, norm_dir=2)
        probe.AddBox([*corners[0], z], [*corners[2], z])
    solver.Run(folder, numThreads=1)
    current = np.mean([phasor(f"{folder}/current{index}") for index in range(len(middles))])
    cells = int(np.prod([len(places) - 1 for places in grid.values()]))
    # The probes count the displacement current too, which opposes the source's own.
    admittance = current / (-2 * phasor(f"{folder}/voltage"))
    return cells, complex(1 / (admittance + 2j * np.pi * FREQ * probe_capacitance(grid)))


if __name__ == "__main__":
    print("\n", *simulate(int(sys.argv[1]), sys.argv[2]))
