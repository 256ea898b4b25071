"""What the functions that take any antenna share."""

from __future__ import annotations

from itertools import product
from typing import SupportsFloat, TypeAlias

from . import _core
from ._arguments import Reals, real, reals
from ._body import Cylinder
from ._dipole import Dipole, native_dipole
from ._places import Places, Rows
from ._quantities import ANGLE, FREQUENCY, LENGTH, OFFSET, POWER, Quantity, antenna_radii, radius_on
from ._warnings import ModelWarning, warn, warn_of_materials
from ._wires import WireAntenna

AnyAntenna: TypeAlias = Dipole | WireAntenna


class Placed:
    """An antenna beside a body, for the extension. `name` is its argument's."""

    def __init__(
        self, body: Cylinder, antenna: AnyAntenna, name: str = "tx", capsule: Quantity = 0.0
    ) -> None:
        if not isinstance(antenna, Dipole | WireAntenna):
            raise TypeError(
                f"{name} is {antenna!r}; give a Dipole, or a WireAntenna such as "
                "WireAntenna('wire-z:length=56mm', 'surface+5mm')"
            )
        self.body, self.given, self.name = body, antenna, name
        self.rho = radius_on(antenna.rho, body.radius)
        self.capsule = LENGTH.number(capsule, f"the capsule of {name}")
        self.native: _core.Antenna | _core.WireAntenna
        if isinstance(antenna, Dipole):
            self.native = _core.Antenna(native_dipole(antenna, name, body), self.capsule)
        elif self.capsule:
            raise ValueError(f"{name} has a capsule, which is for a Dipole; wires stand in the air")
        else:
            self.native = _core.WireAntenna(antenna.wires._native, self.rho, antenna.phi, antenna.z)

    @property
    def setting(self) -> dict[str, object]:
        """For a result."""
        return {"body": self.body, "tx": self.given} | (
            {"capsule": self.capsule} if self.capsule else {}
        )

    def check(self, band: Reals, rho: Reals | None = None) -> None:
        """Refuses or warns at the ends of the band and of the radii, before any work."""
        if band.size == 0 or (rho is not None and rho.size == 0):
            return
        ends = [self.rho] if rho is None else [rho.min(), rho.max()]
        notes: list[str] = []
        for radius, freq in dict.fromkeys(product(ends, [band.max(), band.min()])):
            try:
                found = _core.check_antenna(self.body._native, self.native, freq, radius)
            except ValueError as error:
                raise type(error)(f"{self.name}: {error}") from None
            # Later ones would repeat these with other figures.
            notes = notes or found
        warn((f"{self.name}: {note}" for note in notes), ModelWarning)

    def _radii(self, rho: object) -> Reals:
        return reals(self.rho, "rho") if rho is None else antenna_radii(rho, self.body.radius)

    def heights(self, freq: object, rho: object, keys: tuple[str, str] = ("freq", "rho")) -> Rows:
        """The checked cases of a sweep over frequency and the antenna's own radius."""
        band = band_of(freq, self.body, self.given)
        own = self._radii(rho)
        rows = Rows({"freq": band, "rho": own}, keys)
        self.check(band, own)
        return rows

    def moved(self, band: Reals, rho: object, phi: object, z: object) -> Places:
        """Its places, in which a coordinate that is given takes the place of its own."""
        return Places(
            {
                "freq": band,
                "rho": self._radii(rho),
                "phi": ANGLE.array(ANGLE.spelt(self.given.phi) if phi is None else phi, "phi"),
                "z": OFFSET.array(OFFSET.spelt(self.given.z) if z is None else z, "z"),
            }
        )


def band_of(freq: object, body: Cylinder, *antennas: object) -> Reals:
    """The frequencies given, or else those of the first deck that has any, checked for the body."""
    if freq is None:
        decks = (one.wires.frequencies for one in antennas if isinstance(one, WireAntenna))
        freq = next((band for band in decks if band.size), None)
        if freq is None:
            raise ValueError("give freq; only a deck with an FR card has frequencies of its own")
    band = FREQUENCY.array(freq, "freq")
    warn_of_materials(body._native.check_band(band))
    return band


def tolerance_for(tol: SupportsFloat | None, *antennas: object) -> float:
    if tol is None:
        return 1e-3 if any(isinstance(one, WireAntenna) for one in antennas) else 1e-6
    return real(tol, "tol")


def port_resistance(z0: SupportsFloat) -> float:
    if not 0 < (ohms := real(z0, "z0", "ohms")) < float("inf"):
        raise ValueError(f"z0 is {ohms:g}; a port's resistance must be positive and finite")
    return ohms


def accepted_power(power: Quantity) -> float:
    if not 0 < (watts := POWER.number(power, "power")) < float("inf"):
        raise ValueError(
            f"power is {watts:g} W; it must be positive and finite, or text such as '0dBm'"
        )
    return watts
