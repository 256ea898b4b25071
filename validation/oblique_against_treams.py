"""Sets oblique plane waves beside treams, a T-matrix code: the fields outside, and the powers."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import numpy.typing as npt
import treams
from program import children_time, chosen_program, rows_of
from timing import timed

LIGHT_SPEED = 299792458.0
VACUUM_IMPEDANCE = 1.25663706212e-6 * LIGHT_SPEED
FREQUENCY = 2.45e9
ORDERS = 25
#: The wave comes from this phi. The observers are on a circle.
FROM_PHI, RHO, Z = 20, 0.04, 0.03
PHI = np.radians(np.arange(0, 360, 10))
AXES = ("rho", "phi", "z")


@dataclass
class Body:
    name: str
    #: The outer radius and the permittivity of each region, from the outside in.
    regions: list[tuple[float, complex]]

    def options(self) -> list[str]:
        materials = [f"eps={eps.real}+{eps.imag}j" for _, eps in self.regions]
        radii = [radius for radius, _ in self.regions]
        words = ["--freq", f"{FREQUENCY}Hz", "--radius", f"{radii[0]}m"]
        for material, outer, inner in zip(materials, radii, radii[1:], strict=False):
            words += ["--layer", f"{material}:{outer - inner}m"]
        return [*words, "--material", materials[-1]]


@dataclass
class Solution:
    #: E and 377 ohm H at each observer, along its rho, phi and z.
    fields: npt.NDArray[np.complex128]
    #: Absorbed and scattered, in W/m.
    powers: npt.NDArray[np.float64]


BODIES = [
    Body("muscle", [(0.02, 52.7 + 12.8j)]),
    Body(
        "cloth, skin, fat, muscle",
        [(0.02, 1.6 + 0.064j), (0.019, 38 + 10.7j), (0.0175, 5.28 + 0.77j), (0.0135, 52.7 + 12.8j)],
    ),
]


def by_creepwave(program: str, body: Body, pol: str, theta: float) -> Solution:
    def rows(command: str, *more: str) -> list[dict[str, str]]:
        wave = ["--pol", pol, "--plane-wave", f"{FROM_PHI}deg,{theta}deg", "--tol", "1e-12"]
        return rows_of(program, command, *body.options(), *wave, *more)[0]

    def vector(row: dict[str, str], name: str) -> list[complex]:
        return [complex(float(row[f"{name}{a}_re"]), float(row[f"{name}{a}_im"])) for a in AXES]

    places = rows("field", "--rho", f"{RHO}m", "--phi", "0:350:36", "--z", f"{Z}m")
    e, h = (np.array([vector(row, name) for row in places]) for name in "EH")
    *absorbed, scattered = (float(row["power_w_per_m"]) for row in rows("power"))
    return Solution(np.array([e, VACUUM_IMPEDANCE * h]), np.array([sum(absorbed), scattered]))


def by_treams(body: Body, pol: str, theta: float) -> Solution:
    k0 = 2 * np.pi * FREQUENCY / LIGHT_SPEED
    polar, turn = np.radians(theta), np.radians(FROM_PHI)
    source = np.array([np.sin(polar) * np.cos(turn), np.sin(polar) * np.sin(turn), np.cos(polar)])
    around = np.array([-np.sin(turn), np.cos(turn), 0])
    e_field = np.cross(source, around) if pol == "Ez" else -around
    incident = treams.plane_wave(list(-k0 * source), list(e_field), k0=k0, material=1)
    radii, media = zip(*reversed(body.regions), strict=True)
    materials = [treams.Material(eps) for eps in (*media, 1)]
    # The expansion needs the wave's own kz to the last bit.
    kz = incident.basis.kvecs(k0)[2][0].real
    matrix = treams.TMatrixC.cylinder(kz, ORDERS, k0, radii, materials)
    regular = incident.expand(matrix.basis, "regular")
    places = np.column_stack([RHO * np.cos(PHI), RHO * np.sin(PHI), Z + 0 * PHI])

    def field(name: str) -> list[Any]:
        x, y, z = sum(np.asarray(getattr(w, name)(places)) for w in (incident, matrix @ regular)).T
        return [x * np.cos(PHI) + y * np.sin(PHI), y * np.cos(PHI) - x * np.sin(PHI), z]

    scattering, extinction = matrix.xw(regular)
    widths = np.array([extinction - scattering, scattering])
    fields = np.array([field("efield"), field("hfield")]).transpose(0, 2, 1)
    return Solution(fields, widths / (2 * VACUUM_IMPEDANCE))


def main() -> None:
    program = chosen_program(__doc__)
    print("| Body | Theta | E | H | Absorbed | Scattered | Time, treams | Time, creepwave |")
    print("|---|---|---|---|---|---|---|---|")
    for body in BODIES:
        for theta in (5, 30, 60, 135):
            worst, their_time, start = np.zeros(4), 0.0, children_time()
            for pol in ("Ez", "Hz"):
                ours = by_creepwave(program, body, pol, theta)
                theirs, seconds = timed(partial(by_treams, body, pol, theta), 1)
                their_time += seconds
                gaps, sizes = np.linalg.norm([ours.fields - theirs.fields, ours.fields], axis=3)
                found = [*(gaps / sizes).max(axis=1), *abs(theirs.powers / ours.powers - 1)]
                worst = np.maximum(worst, found)
            times = [f"{1e3 * seconds:.0f} ms" for seconds in (their_time, children_time() - start)]
            print(f"| {body.name} | {theta}° |", *(f"{x:.0e} |" for x in worst), end=" ")
            print(*(f"{time} |" for time in times))
            assert worst.max() < 1e-10


if __name__ == "__main__":
    main()
