"""Sets the sphere's times beside the cylinder's, and its maps beside NumPy's and treams's."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import treams
from figures import best_times, seconds, table, verdict
from sphere_rival import LIGHT_SPEED, Reals, dipole_map

import creepwave as cw

RADIUS, EPS, SOURCE, FREQUENCY, TOL = 0.09, 48.9 + 13.3j, 0.095, 2.45e9, 1e-6
BODY = cw.Sphere(RADIUS, f"eps={EPS.real}+{EPS.imag}j")
POINTS = 100_000


def surface_map() -> Reals:
    """1 mm above the skin."""
    lat, phi = np.meshgrid(np.linspace(-1.57, 1.57, 250), np.linspace(-3.14, 3.14, 400))
    unit = [np.cos(lat) * np.cos(phi), np.cos(lat) * np.sin(phi), np.sin(lat)]
    return (RADIUS + 1e-3) * np.reshape(unit, (3, -1)).T


def section_map() -> Reals:
    """What lies outside the body, of a square 40 cm wide through the source."""
    x, z = np.reshape(np.meshgrid(*[np.linspace(-0.2, 0.2, 346)] * 2), (2, -1))
    return np.column_stack([x, 0 * x, z])[np.hypot(x, z) > RADIUS][:POINTS]


def ours(places: Reals, source: Any) -> Any:
    x, y, z = places.T
    solve = cw.dipole_field if isinstance(source, cw.Dipole) else cw.oblique_field
    return solve(BODY, source, FREQUENCY, x=x, y=y, z=z, tol=TOL, threads=1)


def by_treams(places: Reals) -> Any:
    """Of a plane wave: its functions overflow long before a dipole this near converges."""
    k = 2 * np.pi * FREQUENCY / LIGHT_SPEED
    matrix = treams.TMatrix.sphere(16, k, RADIUS, [treams.Material(EPS), treams.Material()])
    wave = treams.plane_wave([-k, 0, 0], [0, 0, 1], k0=k, material=1)
    scattered = matrix @ wave.expand(matrix.basis, "regular")
    scattered.hfield(places)
    return np.asarray(wave.efield(places)) + np.asarray(scattered.efield(places))


def row(name: str, rival: str, own: tuple[float, Any], other: tuple[float, Any]) -> list[str]:
    count = len(other[1])
    e = np.transpose([own[1].cartesian[f"E{axis}"][:count] for axis in "xyz"])
    gaps = np.linalg.norm(e - other[1], axis=1) / np.linalg.norm(other[1], axis=1)
    assert gaps.max() < 2 * TOL, (name, gaps.max())
    theirs = other[0] * POINTS / count
    return [name, seconds(own[0]), rival, seconds(theirs), *verdict(theirs / own[0], 20)]


def sphere_table(times: dict[str, float]) -> str:
    rows = [
        [
            f"{name}, {mhz / 1e3:g} GHz",
            seconds(own),
            "the cylinder",
            seconds(unit),
            *verdict(unit / own, 1),
        ]
        for name, key in (("a point link", "head_link"), ("a dipole's impedance", "head_wire"))
        for mhz in (2450, 60000)
        for own, unit in [(times[f"{key}/1/{mhz}"], times[f"{key}/0/{mhz}"])]
    ]
    dipole = cw.Dipole("electric", "z", SOURCE)
    for name, places in (("surface", surface_map()), ("section", section_map())):
        own, (taken, (e, _)) = best_times(
            partial(ours, places, dipole),
            partial(dipole_map, RADIUS, EPS, SOURCE, FREQUENCY, places, TOL),
        )
        rows.append(row(f"a dipole's map of the {name}", "NumPy", own, (taken, e)))
    places = section_map()
    own, other = best_times(
        partial(ours, places, cw.PlaneWave("Ez")), partial(by_treams, places[:100])
    )
    rows.append(row("a plane wave's map of the section", "treams, from 100 points", own, other))
    return table(["On the sphere", "Time", "Rival", "Its time", "Times faster", "Target"], rows)
