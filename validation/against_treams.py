"""Sets creepwave beside treams, a T-matrix code, outside the body: agreement, accuracy and time."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import numpy.typing as npt
import treams
from timing import timed

import creepwave as cw

LIGHT_SPEED = 299792458.0
VACUUM_IMPEDANCE = 1.25663706212e-6 * LIGHT_SPEED
PHI = np.radians(np.arange(0, 181, 5))
Source = cw.LineSource | cw.PlaneWave


def incident_wave(source: Source, k0: float) -> tuple[Any, complex]:
    """The source in treams's terms, and the factor that brings its axial field to SI units."""
    electric = source.pol == "Ez"
    unit = 1 if electric else 1 / VACUUM_IMPEDANCE
    if isinstance(source, cw.PlaneWave):
        e_field = [0, 0, 1] if electric else [0, -1, 0]
        return treams.plane_wave([-k0, 0, 0], e_field, k0=k0, material=1), unit
    # The sum of the two helicities of order 0 has Ez = H0, and their difference Hz = -i H0.
    basis = treams.CylindricalWaveBasis([(0, 0, 0, 1), (0, 0, 0, 0)], [[source.rho, 0, 0]])
    amplitudes = np.array([1, 1] if electric else [1j, -1j]) / np.sqrt(2)
    wave = treams.PhysicsArray(
        amplitudes, basis=basis, k0=k0, material=1, modetype="singular", poltype="helicity"
    )
    return wave, -k0 / 4 * (VACUUM_IMPEDANCE if electric else unit)


def by_treams(
    body: cw.Cylinder, source: Source, freq: float, rho: float, orders: int
) -> npt.NDArray[np.complex128]:
    k0 = 2 * np.pi * freq / LIGHT_SPEED
    media = [body.material, *(medium for medium, _ in reversed(body.layers))]
    materials = [treams.Material(medium.permittivity(freq)) for medium in media]
    matrix = treams.TMatrixC.cylinder(0, orders, k0, body.interfaces[::-1], [*materials, 1])
    incident, factor = incident_wave(source, k0)
    scattered = matrix @ incident.expand(matrix.basis, "regular")
    places = rho * np.column_stack([np.cos(PHI), np.sin(PHI), 0 * PHI])
    name = "efield" if source.pol == "Ez" else "hfield"
    return factor * sum(np.asarray(getattr(w, name)(places))[:, 2] for w in (incident, scattered))


def largest_difference(values: npt.NDArray[Any], reference: npt.NDArray[Any]) -> float:
    return float(np.nan_to_num(abs(values / reference - 1), nan=np.inf, posinf=np.inf).max())


def small_bodies() -> None:
    print("| Body | Source | Ez | Hz |\n|---|---|---|---|")
    layers = [("eps=1.6,tand=0.04", 1e-3), ("skin_dry", 1.5e-3), ("fat_not_infiltrated", 4e-3)]
    bodies = {"lossy": cw.Cylinder(0.02, "muscle"), "layered": cw.Cylinder(0.02, "muscle", layers)}
    kinds = {"line": partial(cw.LineSource, rho=0.03), "plane wave": cw.PlaneWave}
    for name, body in bodies.items():
        for kind, make in kinds.items():
            differences = [
                largest_difference(
                    by_treams(body, make(pol), 2.45e9, 0.04, orders=35),
                    cw.field(body, make(pol), 2.45e9, 0.04, PHI, tol=1e-12).value,
                )
                for pol in ("Ez", "Hz")
            ]
            print(f"| {name} | {kind} | {differences[0]:.1e} | {differences[1]:.1e} |")
            assert max(differences) < 1e-11


def best_of_treams(
    body: cw.Cylinder, source: Source, freq: float, reference: npt.NDArray[Any]
) -> str:
    """Treams needs a count of orders. It gets the least that meets 1e-6, or else its best one."""
    size = 2 * np.pi * freq / LIGHT_SPEED * body.radius
    trials = []
    for extra in range(10, 130, 10):
        orders = int(size) + extra
        try:
            values, seconds = timed(partial(by_treams, body, source, freq, 0.18, orders), 1)
        except np.linalg.LinAlgError:
            break
        trials.append((largest_difference(values, reference), orders, seconds))
        if not 1e-6 < trials[-1][0] < np.inf:
            break
    error, orders, seconds = min(trials, default=(np.inf, 0, 0))
    return f"{error:.0e} | {seconds * 1e3:.0f} ms | {orders}" if error < np.inf else "NaN | |"


def torsos() -> None:
    print("\n| Body | GHz | Field | Our error | Our time | Its error | Its time | Its orders |")
    print("|---|---|---|---|---|---|---|---|")
    bodies = {"skin": cw.Cylinder(0.16, "skin_dry"), "torso": cw.Cylinder.named("torso")}
    for name, body in bodies.items():
        for freq in (2.45e9, 60e9, 100e9):
            for pol in ("Ez", "Hz"):
                source = cw.LineSource(pol, 0.17)
                ours = partial(cw.field, body, source, freq, 0.18, PHI, threads=1)
                reference = ours(tol=1e-12, method="extended").value
                out, seconds = timed(ours, 20)
                print(
                    f"| {name} | {freq / 1e9:g} | {pol} "
                    f"| {largest_difference(out.value, reference):.0e} | {seconds * 1e3:.2g} ms "
                    f"| {best_of_treams(body, source, freq, reference)} |",
                    flush=True,
                )


if __name__ == "__main__":
    warnings.simplefilter("error", cw.AccuracyWarning)
    small_bodies()
    with np.errstate(all="ignore"):
        torsos()
