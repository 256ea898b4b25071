"""Point dipoles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._arguments import Number, choice, complex_number, reals
from ._body import Body, surface_of
from ._places import placed_repr, third_coordinate
from ._quantities import ANGLE, LENGTH, Quantity, own_radius, radius_on, spelt_place

_AXES = {"rho": (1.0, 0.0, 0.0), "phi": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


@dataclass(frozen=True, init=False)
class Dipole:
    """A point current, anywhere outside a conductor. Immutable.

    kind: "electric" or "magnetic".
    direction: "rho", "phi" or "z", or three numbers along them, whose length does not matter.
    rho, phi, z: its place, in m and radians. A `rho` such as "surface+5mm" stays text, and fits any
        body. So does "clear+5mm", for an antenna. In free space `rho` may be left out, and is
        then 0.
    lat: on a `Sphere`, the latitude in radians, in place of z.
    strength: its complex peak moment, in A m if electric and in V m if magnetic.
    """

    kind: str
    direction: tuple[float, float, float]
    rho: float | str | None
    phi: float
    z: float
    strength: complex
    lat: float = field(default=0.0, repr=False)

    def __init__(
        self,
        kind: str,
        direction: str | Sequence[float],
        rho: Quantity | None = None,
        phi: Quantity = 0.0,
        z: Quantity = 0.0,
        strength: Number = 1.0,
        lat: Quantity = 0.0,
    ) -> None:
        if isinstance(direction, str):
            direction = choice(direction, "the direction", _AXES)
        parts = reals(direction, "direction")
        if parts.shape != (3,):
            raise ValueError(f"direction has the shape {parts.shape}; it takes three numbers")
        state = vars(self)
        state["kind"] = choice(kind, "the kind", {name: name for name in ("electric", "magnetic")})
        state["direction"] = tuple(parts.tolist())
        state["rho"] = None if rho is None else own_radius(rho)
        state["phi"] = ANGLE.number(phi, "phi")
        state["z"] = LENGTH.number(z, "z")
        state["lat"] = ANGLE.number(lat, "lat")
        state["strength"] = complex_number(strength, "strength", "A m or V m")

    def turned(self, tilt: Quantity = 0.0, turn: Quantity = 0.0) -> Dipole:
        """Turned where it stands: by `tilt` about the local phi, then by `turn` about rho.

        Both are right-handed, in radians or as text such as "90deg". Quarter turns are exact.
        """
        angles = ANGLE.number(tilt, "tilt"), ANGLE.number(turn, "turn")
        direction = _core.turned_direction(dipole_at(self, 0.0), *angles)
        place = (*spelt_place(self.rho, self.phi), self.z)
        return type(self)(self.kind, direction, *place, self.strength, self.lat)

    def __repr__(self) -> str:
        return placed_repr(self)

    def __reduce__(self) -> tuple[Any, ...]:
        place = (*spelt_place(self.rho, self.phi), self.z)
        return type(self), (self.kind, self.direction, *place, self.strength, self.lat)


def dipole_at(dipole: Dipole, rho: float, z: float | None = None) -> _core.Dipole:
    place = rho, dipole.phi, dipole.z if z is None else z
    return _core.Dipole(dipole.kind == "magnetic", *dipole.direction, *place, dipole.strength)


def native_dipole(dipole: Dipole, name: str, body: Body | None) -> _core.Dipole:
    """As a source of its own strength, and not as an antenna."""
    if not isinstance(dipole, Dipole):
        raise TypeError(f"{name} is {dipole!r}; give a Dipole")
    rho = radius_on(dipole.rho, surface_of(body), name)
    if "z" in third_coordinate(body, dipole.z, dipole.lat):
        return dipole_at(dipole, rho)
    return dipole_at(dipole, *_core.on_sphere(rho, dipole.lat))
