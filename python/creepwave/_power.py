"""Where the power goes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import AnyAntenna, accepted_power, band_of, coarse_tolerance_for, give_warnings
from ._arguments import Reals, broadcast_shape, real, thread_count
from ._board import FedAntenna
from ._body import Body, Sphere, cylinder_for, native_body, required_body
from ._dipole import Dipole, native_dipole
from ._places import Rows
from ._ports import Ohms
from ._quantities import ANGLE, Quantity
from ._result import Result, Variable, kept
from ._source import ObliqueWave, PlaneWave, Source, native_source, native_wave
from ._transmitter import Antennas, Capsules, Drive, Transmitter
from ._warnings import warn_of_accuracy


def region_axis(count: int) -> dict[str, npt.ArrayLike]:
    return {"region": [*(f"layer{i}" for i in range(1, count)), "core"]} if count else {}


@dataclass(eq=False, repr=False)
class Power(Result):
    """Time-averaged power in W for each metre of the cylinder's length, at each frequency.

    absorbed: with a last axis over the layers from the outside in, then the core. It is infinite
        in a conducting region that holds or touches an Hz source. In free space that axis is empty.
    radiated: what reaches infinity; for a plane wave, what is scattered.
    rel_err: at or above the error of each finite figure, relative to the larger of the figure and
        a floor 300 dB below what the source radiates in free space.
    """

    absorbed: Reals
    radiated: Reals
    rel_err: Reals

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        return region_axis(self.absorbed.shape[-1])

    def _absorbed(self, unit: str) -> dict[str, Variable]:
        """netCDF cannot hold the empty axis of free space."""
        variable = Variable(self.absorbed, unit, "absorbed power")
        return {"absorbed": variable} if self.absorbed.shape[-1] else {}

    def _variables(self) -> dict[str, Variable]:
        return self._absorbed("W/m") | {
            "radiated": Variable(self.radiated, "W/m", "radiated or scattered power"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


@dataclass(eq=False, repr=False)
class AntennaPower(Power):
    """Time-averaged power in W, in arrays of the arguments' broadcast shape.

    A body that has no loss may also guide power along its axis, which is in none of the figures.

    absorbed: with a last axis over the layers from the outside in, then the core.
    radiated: what reaches infinity.
    ohmic: what is lost in the antenna's own metal and loads.
    rel_err: at or above the error of each figure, relative to the larger of it and a thousandth of
        the power accepted.
    """

    ohmic: Reals

    def _variables(self) -> dict[str, Variable]:
        return self._absorbed("W") | {
            "radiated": Variable(self.radiated, "W", "radiated power"),
            "ohmic": Variable(self.ohmic, "W", "power lost in the antenna"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


@dataclass(eq=False, repr=False)
class PowerDensity(Result):
    """The power that flows in through the outer surface in W/m^2, in the broadcast shape.

    local: at the point.
    averaged: over 2 cm of arc centred on it, or the whole of a shorter circle. NaN if the source
        lies on that arc.
    rel_err: at or above the error of each, relative to the larger of |E| |H| / 2, which no flow
        exceeds, and a floor 300 dB below the source's in free space.
    """

    local: Reals
    averaged: Reals
    rel_err: Reals

    def _variables(self) -> dict[str, Variable]:
        return {
            "local": Variable(self.local, "W/m^2", "absorbed power density"),
            "averaged": Variable(self.averaged, "W/m^2", "absorbed power density over 2 cm"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


def _budget(rows: Rows, setting: dict[str, object], figures: Reals) -> AntennaPower:
    absorbed = rows.unsorted(figures[:, :-3])
    ohmic, radiated, rel_err = rows.restored(figures[:, -3:])
    return AntennaPower(kept(rows.coordinates), setting, absorbed, radiated, rel_err, ohmic)


def _of_antenna(
    sender: Transmitter, freq: object, watts: float, tol: float, threads: int
) -> AntennaPower:
    rows, body = sender.heights(freq), sender.native_body
    band, distances = rows.columns
    figures = np.empty((len(rows), len(body.interfaces()) + 3))
    notes = _core.antenna_power(body, sender.native, band, distances, tol, threads, figures)
    give_warnings(notes, *sender.members)
    warn_of_accuracy(figures[:, -1], tol)
    figures[:, :-1] *= watts
    return _budget(rows, sender.setting | {"power": watts, "tol": tol}, figures)


def _of_dipole(
    body: Body | None, dipole: Dipole, freq: object, tol: float, threads: int
) -> AntennaPower:
    native, source = native_body(body), native_dipole(dipole, "the source", body)
    rows = Rows({"freq": band_of(freq, body)}, ("freq",))
    figures = np.empty((len(rows), len(native.interfaces()) + 3))
    give_warnings(_core.dipole_power(native, source, rows.columns[0], tol, threads, figures))
    warn_of_accuracy(figures[:, -1], tol)
    return _budget(rows, {"body": body, "source": dipole, "tol": tol}, figures)


def antenna_power(
    body: Body | None,
    tx: Antennas,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    *,
    power: Quantity = 1.0,
    drive: Drive = None,
    z0: Ohms = 50.0,
    capsule: Capsules = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> AntennaPower:
    """Where the power that `tx` accepts goes, in W. The arguments are as for `exposure`."""
    sender = Transmitter(body, tx, "tx", capsule, rho, drive, z0)
    tol = coarse_tolerance_for(tol, *sender.members)
    return _of_antenna(sender, freq, accepted_power(power), tol, thread_count(threads))


def power(
    body: Body | None,
    source: Source | ObliqueWave | AnyAntenna,
    freq: npt.ArrayLike,
    *,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Power:
    """The power absorbed in each region and radiated, at each `freq` in Hz.

    It is in W/m for a line source or a wave. It is an `AntennaPower`, in W, for a `Dipole` of its
    own strength, and for a `WireAntenna` that accepts 1 W, and for a wave on a `Sphere`.
    `antenna_power` takes several antennas.

    tol: the relative error to meet; by default 1e-3 for those two, and otherwise 1e-6.
    threads: how many to use; by default all. Results do not depend on it.
    """
    regions, count = len(native_body(body).interfaces()), thread_count(threads)
    if isinstance(source, Dipole):
        return _of_dipole(body, source, freq, real(1e-3 if tol is None else tol, "tol"), count)
    if isinstance(source, FedAntenna):
        sender = Transmitter(body, source, "source")
        return _of_antenna(sender, freq, 1.0, coarse_tolerance_for(tol, *sender.members), count)
    if isinstance(source, ObliqueWave | PlaneWave):
        required_body(body, "a plane wave gives its power to a body")
    is_whole = isinstance(body, Sphere) and isinstance(source, ObliqueWave | PlaneWave)
    is_oblique = is_whole or isinstance(source, ObliqueWave)
    origin = native_wave(source, body) if is_oblique else native_source(cast(Source, source), body)
    band, tol = band_of(freq, body), real(1e-6 if tol is None else tol, "tol")

    absorbed = np.empty((*band.shape, max(regions, 1)))
    radiated, rel_err = np.empty(band.shape), np.empty(band.shape)
    if isinstance(origin, _core.ObliqueWave):
        _core.oblique_power(
            native_body(body), origin, band, tol, count, absorbed, radiated, rel_err
        )
    else:
        _core.power(cylinder_for(body, band), origin, band, tol, count, absorbed, radiated, rel_err)
    absorbed = absorbed[..., :regions]  # without the rod of air that stands for free space
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "source": source, "tol": tol}
    if is_whole:
        ohmic = np.zeros(band.shape)[()]
        return AntennaPower(
            kept({"freq": band}), setting, absorbed, radiated[()], rel_err[()], ohmic
        )
    return Power(kept({"freq": band}), setting, absorbed, radiated[()], rel_err[()])


def absorbed_power_density(
    body: Body,
    source: Source,
    freq: npt.ArrayLike,
    phi: npt.ArrayLike,
    *,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> PowerDensity:
    """The power density in W/m^2 that enters the surface: the exposure measure above 6 GHz.

    `freq` in Hz and `phi` in radians broadcast. `tol` and `threads` are as for `field`.
    """
    required_body(body, "this power flows in through a body's surface")
    band, angles = band_of(freq, body), ANGLE.array(phi, "phi")
    cylinder, origin = cylinder_for(body, band), native_source(source, body)
    coordinates = {"freq": band, "phi": angles}
    shape, tol = broadcast_shape(coordinates), real(tol, "tol")

    local, averaged, rel_err = np.empty(shape), np.empty(shape), np.empty(shape)
    _core.absorbed_power_density(
        cylinder, origin, band, angles, tol, thread_count(threads), local, averaged, rel_err
    )
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "source": source, "tol": tol}
    return PowerDensity(kept(coordinates), setting, local[()], averaged[()], rel_err[()])
