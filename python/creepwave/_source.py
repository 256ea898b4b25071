"""Line sources and plane waves, which reach all along the cylinder's axis."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from . import _core
from ._arguments import Number, complex_number
from ._body import Body, Sphere, surface_of
from ._quantities import ANGLE, Quantity, own_radius, radius_on, spelt_place

_POLARISATIONS = {"ez": ("Ez", _core.Polarisation.Ez), "hz": ("Hz", _core.Polarisation.Hz)}


def polarisation(pol: object) -> tuple[str, _core.Polarisation]:
    """The usual spelling, and the library's value."""
    word = pol.lower() if isinstance(pol, str) else ""
    if word in _POLARISATIONS:
        return _POLARISATIONS[word]
    if word in ("te", "tm"):
        raise ValueError(
            'TE and TM are ambiguous: Ellis\'s paper calls Ez "TE", and other codes call it "TM"; '
            "name the axial field: Ez (electric line current) or Hz (magnetic)"
        )
    raise ValueError(f"the polarisation {pol!r} is not known; choose Ez or Hz")


@dataclass(frozen=True, init=False)
class LineSource:
    """A current along z, anywhere outside a conductor. Immutable.

    pol: "Ez" for an electric current, "Hz" for a magnetic one.
    rho, phi: its place, in m and radians. A `rho` such as "surface+5mm" stays text, and fits any
        body.
    strength: its complex peak amplitude, in A for Ez and in V for Hz.
    """

    pol: str
    rho: float | str
    phi: float
    strength: complex

    def __init__(
        self, pol: str, rho: Quantity, phi: Quantity = 0.0, strength: Number = 1.0
    ) -> None:
        vars(self).update(
            pol=polarisation(pol)[0],
            rho=own_radius(rho),
            phi=ANGLE.number(phi, "phi"),
            strength=complex_number(strength, "strength", "A or V"),
        )

    def _at(self, rho: float) -> _core.LineSource:
        return _core.LineSource(polarisation(self.pol)[1], rho, self.phi, self.strength)

    @cached_property
    def _native(self) -> _core.LineSource | None:
        """Unless it depends on the body."""
        return None if isinstance(self.rho, str) else self._at(self.rho)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.pol, *spelt_place(self.rho, self.phi), self.strength)


@dataclass(frozen=True, init=False)
class PlaneWave:
    """A plane wave at normal incidence. Immutable.

    pol: "Ez" or "Hz", the field that lies along the axis.
    phi: the direction that it comes from, in radians.
    strength: |E| in V/m, with the phase of the axial field on the axis when no body is there.
    """

    pol: str
    phi: float
    strength: complex

    def __init__(self, pol: str, phi: Quantity = 0.0, strength: Number = 1.0) -> None:
        vars(self).update(
            pol=polarisation(pol)[0],
            phi=ANGLE.number(phi, "phi"),
            strength=complex_number(strength, "strength", "V/m"),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.pol, ANGLE.spelt(self.phi), self.strength)


@dataclass(frozen=True, init=False)
class ObliqueWave:
    """A plane wave from any direction but along a cylinder's axis. Immutable.

    pol: "Ez" has H across the axis, and "Hz" has E across it.
    phi, theta: the direction that it comes from, in radians, with theta from the +z axis.
    strength: |E| in V/m, with the phase of the axial field at the origin when no body is there.
    """

    pol: str
    phi: float
    theta: float
    strength: complex

    def __init__(self, pol: str, phi: Quantity, theta: Quantity, strength: Number = 1.0) -> None:
        vars(self).update(
            pol=polarisation(pol)[0],
            phi=ANGLE.number(phi, "phi"),
            theta=ANGLE.number(theta, "theta"),
            strength=complex_number(strength, "strength", "V/m"),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.pol, ANGLE.spelt(self.phi), self.theta, self.strength)


Source: TypeAlias = LineSource | PlaneWave


def native_source(source: Source, body: Body | None) -> _core.LineSource | _core.PlaneWave:
    if isinstance(source, LineSource):
        return source._native or source._at(radius_on(source.rho, surface_of(body), "the source"))
    if isinstance(source, PlaneWave):
        return _core.PlaneWave(polarisation(source.pol)[1], source.phi, source.strength)
    raise TypeError(
        f"the source is {source!r}; give a LineSource or a PlaneWave (a Dipole goes to "
        "dipole_field or link, a WireAntenna to antenna_field, and an ObliqueWave to oblique_field)"
    )


def native_wave(wave: object, body: Body | None) -> _core.ObliqueWave:
    if isinstance(wave, PlaneWave) and isinstance(body, Sphere):
        wave = ObliqueWave(wave.pol, ANGLE.spelt(wave.phi), "90deg", wave.strength)
    if not isinstance(wave, ObliqueWave):
        raise TypeError(f"the wave is {wave!r}; give an ObliqueWave")
    return _core.ObliqueWave(polarisation(wave.pol)[1], wave.phi, wave.theta, wave.strength)
