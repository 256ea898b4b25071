"""Sets plane waves and dipoles on spheres beside treams, a T-matrix code: the fields outside."""

from typing import Any

import numpy as np
import treams
from oblique_against_treams import BODIES, FREQUENCY, LIGHT_SPEED, VACUUM_IMPEDANCE, Body
from program import chosen_program, rows_of

K0 = 2 * np.pi * FREQUENCY / LIGHT_SPEED
DEGREES = 22
#: Both are far enough for so few degrees.
SOURCE, RHO = 0.05, 0.04
LAT, PHI = np.radians(np.meshgrid([-90, -20, 0, 50], np.arange(0, 360, 60))).reshape(2, -1)
PLACES = RHO * np.column_stack([np.cos(LAT) * np.cos(PHI), np.cos(LAT) * np.sin(PHI), np.sin(LAT)])


def by_creepwave(program: str, body: Body, *source: str) -> Any:
    """E and 377 ohm H."""
    grid = ["--rho", f"{RHO}m", "--phi", "0:300:6", "--lat", "-90,-20,0,50", "--tol", "1e-7"]
    rows, _ = rows_of(program, "field", *body.options(), "--shape", "sphere", *grid, *source)
    e, h = (
        np.array(
            [[float(r[f"{f}{a}_re"]) + 1j * float(r[f"{f}{a}_im"]) for a in "xyz"] for r in rows]
        )
        for f in "EH"
    )
    return np.array([e, VACUUM_IMPEDANCE * h])


def by_treams(body: Body, incident: Any) -> tuple[Any, Any]:
    """The same, and the cross sections of scattering and extinction."""
    radii, media = zip(*reversed(body.regions), strict=True)
    matrix = treams.TMatrix.sphere(DEGREES, K0, radii, [treams.Material(m) for m in (*media, 1)])
    regular = incident.expand(matrix.basis, "regular")
    waves = (incident, matrix @ regular)
    fields = [sum(np.asarray(getattr(w, f)(PLACES)) for w in waves) for f in ("efield", "hfield")]
    return np.array(fields), matrix.xs(regular)


def dipole(kind: str, axis: int) -> Any:
    """A unit moment at x = SOURCE, as waves of both helicities."""
    basis = treams.SphericalWaveBasis.default(1, positions=[[SOURCE, 0, 0]])
    shares = [{-1: 1, 1: -1}, {-1: 1j, 1: 1j}, {0: np.sqrt(2)}][axis]
    size = K0**2 / np.sqrt(24 * np.pi)
    helicities = {"electric": (VACUUM_IMPEDANCE, VACUUM_IMPEDANCE), "magnetic": (-1j, 1j)}[kind]
    amplitudes = [size * 1j * shares.get(m, 0) * helicities[pol] for _, _, m, pol in basis]
    return treams.PhysicsArray(
        amplitudes, basis=basis, k0=K0, material=1, modetype="singular", poltype="helicity"
    )


def main() -> None:
    program = chosen_program(__doc__)
    print("| Body | Source | E | H | Absorbed | Scattered |\n|---|---|---|---|---|---|")

    def report(body: Body, name: str, pairs: list[Any], powers: Any = ()) -> None:
        ours, theirs = np.swapaxes(pairs, 0, 1)
        gaps, sizes = np.linalg.norm([ours - theirs, ours], axis=4)
        # On a dipole's own axis one field is null.
        worst = [*(gaps / sizes.max(axis=1, keepdims=True)).max(axis=(0, 2)), *powers]
        print(f"| {body.name} | {name} |", *(f"{x:.0e} |" for x in worst), "| |" * (len(worst) < 4))
        assert max(worst) < 1e-7

    for body in BODIES:
        wave = ["--pol", "Ez", "--plane-wave", "0,60"]
        toward, e_field = np.array([np.sqrt(0.75), 0, 0.5]), [-0.5, 0, np.sqrt(0.75)]
        theirs, (scattering, extinction) = by_treams(
            body, treams.plane_wave(list(-K0 * toward), e_field, k0=K0, material=1)
        )
        rows, _ = rows_of(program, "power", *body.options(), "--shape", "sphere", *wave)
        *absorbed, scattered = (2 * VACUUM_IMPEDANCE * float(row["power_w"]) for row in rows)
        powers = abs(
            np.array([sum(absorbed) / (extinction - scattering), scattered / scattering]) - 1
        )
        report(body, "plane wave", [(by_creepwave(program, body, *wave), theirs)], powers)
        for kind in ("electric", "magnetic"):
            pairs = [
                (
                    by_creepwave(
                        program, body, "--dipole", f"{kind}-{name}", "--source", f"{SOURCE}m"
                    ),
                    by_treams(body, dipole(kind, axis))[0],
                )
                for axis, name in enumerate(("rho", "phi", "z"))
            ]
            report(body, f"{kind} dipoles", pairs)


if __name__ == "__main__":
    main()
