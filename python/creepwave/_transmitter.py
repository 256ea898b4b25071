"""One antenna or several that send at once, and the waves that drive their ports."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import AnyAntenna, Placed, band_of
from ._arguments import Reals, complexes
from ._body import Body
from ._dipole import Dipole
from ._places import Rows
from ._ports import Ohms, native_reference, reference
from ._quantities import Quantity, printable

Antennas: TypeAlias = AnyAntenna | Sequence[AnyAntenna]
Capsules: TypeAlias = Quantity | Sequence[Quantity]
Drive: TypeAlias = npt.ArrayLike | None


def is_worst(drive: object) -> bool:
    return isinstance(drive, str) and drive.strip().lower() == "worst"


def _waves(drive: object) -> list[complex]:
    if is_worst(drive):
        raise ValueError(
            "drive='worst' is for exposure() alone; give the waves, such as those of its result's "
            "`drive`"
        )
    if isinstance(drive, str):
        try:
            return _core.parse_drive(printable(drive))
        except ValueError as error:
            raise ValueError(f"drive: {error}") from None
    waves = np.atleast_1d(complexes(drive, "drive"))
    if waves.ndim > 1:
        raise ValueError(f"drive has the shape {waves.shape}; it takes one wave for each port")
    return [complex(wave) for wave in waves]


def _is_list(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and (getattr(value, "ndim", 1) > 0)
    )


def _capsules(antennas: tuple[object, ...], capsule: object) -> list[object]:
    if not _is_list(capsule):
        # With no point among them it goes to wires, which refuse it.
        has_points = any(isinstance(one, Dipole) for one in antennas)
        return [0.0 if has_points and not isinstance(one, Dipole) else capsule for one in antennas]
    radii = list(np.asarray(capsule, object))
    if len(radii) != len(antennas):
        raise ValueError(
            f"capsule has {len(radii)} radii for {len(antennas)} antennas; give one for each, or "
            "a single one for every Dipole"
        )
    return radii


class Transmitter:
    """Antennas beside a body, as an array for the extension. `name` is their argument's.

    rho: radii in place of a single antenna's own.
    """

    def __init__(
        self,
        body: Body | None,
        antennas: Antennas,
        name: str = "tx",
        capsule: Capsules = 0.0,
        rho: object = None,
        drive: Drive = None,
        z0: Ohms = 50.0,
    ) -> None:
        is_list = _is_list(antennas)
        given = tuple(antennas) if is_list else (antennas,)  # type: ignore[arg-type]
        if not given:
            raise ValueError(f"{name} is empty; give at least one antenna")
        if rho is not None and len(given) > 1:
            raise ValueError("rho moves a single antenna; give each of several its own place")
        self.members = [
            Placed(body, one, f"{name}[{index}]" if is_list else name, radius, rho)
            for index, (one, radius) in enumerate(
                zip(given, _capsules(given, capsule), strict=True)
            )
        ]
        self.body, self.native_body, self.z0 = body, self.members[0].native_body, reference(z0)
        natives = [member.native for member in self.members]
        self.native = _core.AntennaArray(natives, native_reference(self.z0))
        self.ports = self.native.ports()
        self._waves = None if drive is None else _waves(drive)
        if self._waves is not None:
            self.native = self.native.driven(self._waves)

    @property
    def setting(self) -> dict[str, object]:
        """For a result."""
        setting = self.members[0].setting
        if len(self.members) > 1:
            setting = {"body": self.body, "tx": tuple(member.given for member in self.members)}
            if any(capsules := tuple(member.capsule for member in self.members)):
                setting["capsule"] = capsules
        if self._waves is not None:
            setting["drive"] = tuple(self._waves)
        if self._waves is not None or self.ports > 1:
            setting["z0"] = self.z0
        return setting

    def band(self, freq: object) -> Reals:
        return band_of(freq, self.body, *self.members)

    def check(self, band: Reals) -> None:
        for member in self.members:
            member.check(band)

    def heights(self, freq: object, keys: tuple[str, str] = ("freq", "rho")) -> Rows:
        """The checked cases of a sweep over frequency and the first antenna's radii."""
        band = self.band(freq)
        rows = Rows({"freq": band, "rho": self.members[0].radii}, keys)
        self.check(band)
        if len(self.members) > 1:
            del rows.coordinates["rho"]  # each has its own
        return rows
