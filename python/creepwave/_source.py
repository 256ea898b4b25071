"""Sources, which do not vary along the cylinder's axis."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeAlias

from . import _core
from ._arguments import Number, complex_number, real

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
class _Source:
    if TYPE_CHECKING:

        @property
        def _native(self) -> Any: ...

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), astuple(self)


@dataclass(frozen=True, init=False)
class LineSource(_Source):
    """A current along z, anywhere outside a conductor. Immutable.

    pol: "Ez" for an electric current, "Hz" for a magnetic one.
    rho, phi: its place, in m and radians.
    strength: its complex peak amplitude, in A for Ez and in V for Hz.
    """

    pol: str
    rho: float
    phi: float
    strength: complex

    def __init__(
        self, pol: str, rho: SupportsFloat, phi: SupportsFloat = 0.0, strength: Number = 1.0
    ) -> None:
        state = vars(self)
        state["pol"], axial = polarisation(pol)
        state["rho"] = real(rho, "rho", "m")
        state["phi"] = real(phi, "phi", "radians")
        state["strength"] = complex_number(strength, "strength", "A or V")
        state["_native"] = _core.LineSource(axial, self.rho, self.phi, self.strength)


@dataclass(frozen=True, init=False)
class PlaneWave(_Source):
    """A plane wave at normal incidence. Immutable.

    pol: "Ez" or "Hz", the field that lies along the axis.
    phi: the direction that it comes from, in radians.
    strength: |E| in V/m, with the phase of the axial field on the axis when no body is there.
    """

    pol: str
    phi: float
    strength: complex

    def __init__(self, pol: str, phi: SupportsFloat = 0.0, strength: Number = 1.0) -> None:
        state = vars(self)
        state["pol"], axial = polarisation(pol)
        state["phi"] = real(phi, "phi", "radians")
        state["strength"] = complex_number(strength, "strength", "V/m")
        state["_native"] = _core.PlaneWave(axial, self.phi, self.strength)


Source: TypeAlias = LineSource | PlaneWave


def native_source(source: Source) -> Any:
    if not isinstance(source, _Source):
        raise TypeError(
            f"the source is {source!r}; give a LineSource or a PlaneWave "
            "(a Dipole goes to dipole_field or link)"
        )
    return source._native
