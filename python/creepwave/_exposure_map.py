"""Exposure at given places."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import coarse_tolerance_for, give_warnings
from ._arguments import Reals, choice, thread_count
from ._board import FedAntenna
from ._body import Body, required_body
from ._exposure import NEEDS_BODY, QUANTITIES, unit_of
from ._level import Level, WithLevels
from ._places import Places, third_coordinate
from ._ports import Ohms
from ._quantities import ANGLE, Quantity, radii
from ._result import Variable, kept
from ._transmitter import Antennas, Capsules, Drive, Transmitter
from ._warnings import warn_of_accuracy


@dataclass(eq=False, repr=False)
class ExposureMap(WithLevels):
    """Means over a cube or square at given places, in arrays of the arguments' broadcast shape.

    value: in W/kg for SAR, and in W/m^2 for power density.
    rel_err: at or above its error, relative to the larger of it and a tenth of the peak.
    """

    value: Reals
    rel_err: Reals

    def _variables(self) -> dict[str, Variable]:
        quantity = str(self._setting["quantity"])
        return {
            "value": Variable(self.value, unit_of(quantity), quantity),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        } | self._level_variables()


def exposure_map(
    body: Body,
    tx: Antennas,
    freq: npt.ArrayLike,
    quantity: str,
    phi: npt.ArrayLike,
    z: npt.ArrayLike = 0.0,
    *,
    lat: npt.ArrayLike | None = None,
    rho: npt.ArrayLike = "surface",
    power: Quantity | None = None,
    current: Quantity | None = None,
    delivered: Quantity | None = None,
    rx: FedAntenna | None = None,
    drive: Drive = None,
    z0: Ohms = 50.0,
    capsule: Capsules = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> ExposureMap:
    """One of the means of `exposure`, with the square or the cube's outer face at given places.

    phi, z, rho: its centre, in radians and m, which broadcast with `freq`. One above the tissue,
        and any of a square, is taken on the tissue's surface.
    lat: on a `Sphere`, the latitude in radians, in place of z.
    """
    native = required_body(body, NEEDS_BODY)
    sender = Transmitter(body, tx, "tx", capsule, None, drive, z0)
    level = Level(sender, power, current, delivered, rx, drive)
    tol = coarse_tolerance_for(tol, *level.antennas)
    mean, band = choice(quantity, "the quantity", QUANTITIES), sender.band(freq)
    across = {"rho": radii(rho, body.radius), "phi": ANGLE.array(phi, "phi")}
    rows = Places({"freq": band, **across, **third_coordinate(body, z, lat)})
    sender.check(band)
    level.check(band)
    figures, circuits = np.empty((len(rows), 2)), np.empty((len(rows), 2))
    case = mean, rows.band, rows.places
    count = thread_count(threads)
    if level.is_of_coils:
        notes = _core.coil_exposure_map(
            native, level.tx, level.rx, *case, tol, count, figures, circuits
        )
    else:
        notes = _core.exposure_map(native, sender.native, *case, tol, count, figures)
    give_warnings(notes, *level.antennas)
    warn_of_accuracy(figures[:, 1], tol)
    per_watt, rel_err = rows.restored(figures)
    levels = level.reached(*rows.restored(circuits))
    setting = sender.setting | {"quantity": mean.name, **level.setting, "tol": tol}
    value = levels["power"] * per_watt
    return ExposureMap(
        kept(rows.coordinates), setting, value, rel_err, _levels=level.to_keep(levels)
    )
