"""Radiation patterns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import give_warnings, tolerance_for
from ._arguments import Complexes, Reals, thread_count
from ._body import Body
from ._places import Rows
from ._ports import Ohms
from ._quantities import ANGLE
from ._result import Result, Variable, decibels, kept
from ._transmitter import Antennas, Capsules, Drive, Transmitter
from ._warnings import warn_of_accuracy


@dataclass(eq=False, repr=False)
class Pattern(Result):
    """The far field, in arrays of the arguments' broadcast shape.

    f_theta, f_phi: along rising theta and phi. The square of each one's size is the gain in that
        polarisation. An antenna that accepts P watts has the field
        sqrt(377 ohm P / (2 pi)) exp(i k0 r) / r times these, with r from the axis at z = 0.
    rel_err: at or above the error of the pair by its norm, relative to the larger of that and a
        floor: -300 dBi for a `Dipole`, and -120 dBi for wires.
    """

    f_theta: Complexes
    f_phi: Complexes
    rel_err: Reals

    @property
    def gain(self) -> Reals:
        """Over an isotropic antenna, for the power accepted: it includes what the body absorbs."""
        total: Reals = np.abs(self.f_theta) ** 2 + np.abs(self.f_phi) ** 2
        return total

    @property
    def gain_dbi(self) -> Reals:
        """The same in dB."""
        return decibels(self.gain)

    @property
    def gain_theta_dbi(self) -> Reals:
        """The part of it that is polarised along theta."""
        return decibels(np.abs(self.f_theta) ** 2)

    @property
    def gain_phi_dbi(self) -> Reals:
        """The part of it that is polarised along phi."""
        return decibels(np.abs(self.f_phi) ** 2)

    def _variables(self) -> dict[str, Variable]:
        return {
            "gain_dbi": Variable(self.gain_dbi, "dBi", "gain"),
            "gain_theta_dbi": Variable(self.gain_theta_dbi, "dBi", "gain along theta"),
            "gain_phi_dbi": Variable(self.gain_phi_dbi, "dBi", "gain along phi"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
            "f_theta": Variable(self.f_theta, "1", "far field along theta"),
            "f_phi": Variable(self.f_phi, "1", "far field along phi"),
        }


def pattern(
    body: Body | None,
    tx: Antennas,
    freq: npt.ArrayLike,
    theta: npt.ArrayLike = "90deg",
    phi: npt.ArrayLike = "0:359deg:360",
    *,
    drive: Drive = None,
    z0: Ohms = 50.0,
    capsule: Capsules = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Pattern:
    """The gain of `tx` on or in `body`; by default over the horizontal cut.

    freq: in Hz. It broadcasts with the directions, and those of one frequency share their work.
    theta, phi: in radians. Theta is from the +z axis, and lies between 0 and pi: along the axis an
        infinite cylinder has no far field.
    drive, z0: how a list of antennas, or a deck with several feeds, is fed, as for `antenna`.
    capsule: the radius in m of an air-filled sphere round a `Dipole`, which one in tissue needs.
        For a list it is that of every `Dipole`, or one for each antenna.
    tol: the relative error to meet; by default 1e-3 for wires, and 1e-6 for a `Dipole`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    sender = Transmitter(body, tx, "tx", capsule, None, drive, z0)
    band, tol = sender.band(freq), tolerance_for(tol, *sender.members)
    directions = {"theta": ANGLE.array(theta, "theta"), "phi": ANGLE.array(phi, "phi")}
    for name, angles in directions.items():
        if not np.all(np.isfinite(angles)):
            raise ValueError(f"{name} is not finite")
    rows = Rows({"freq": band, **directions}, ("freq", "theta", "phi"))
    sender.check(band)
    fields, errors = np.empty((len(rows), 2), complex), np.empty(len(rows))
    hertz, thetas, phis = rows.columns
    count = thread_count(threads)
    notes = _core.pattern(
        sender.native_body, sender.native, hertz, thetas, phis, tol, count, fields, errors
    )
    give_warnings(notes, *sender.members)
    warn_of_accuracy(errors, tol)
    f_theta, f_phi = rows.restored(fields)
    setting = sender.setting | {"tol": tol}
    return Pattern(kept(rows.coordinates), setting, f_theta, f_phi, rows.restored(errors))
