"""The path gain between two small antennas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import Complexes, Reals, real, thread_count
from ._body import Cylinder, native_body
from ._dipole import ByFrequency, Dipole, native_dipole
from ._result import Result, Variable, kept
from ._warnings import warn_of_accuracy, warn_of_materials


@dataclass(eq=False, repr=False)
class Link(Result):
    """Links between lossless, matched antennas, in arrays of the arguments' broadcast shape.

    s21: with both ports conjugately matched at once, so never above 1 in size. As the coupling
        weakens it tends to Z21 / (2 sqrt(R1 R2)). For exp(-i w t); conjugate it for scikit-rf.
    rel_err: at or above the relative error of `s21`; infinite if the capsules overlap.
    tx_efficiency, rx_efficiency: the share of each antenna's input power that is radiated.
    efficiency_rel_err: at or above the relative error of both.
    """

    s21: Complexes
    rel_err: Reals
    tx_efficiency: Reals
    rx_efficiency: Reals
    efficiency_rel_err: Reals

    @property
    def path_gain(self) -> Reals:
        """The power received for each watt that the transmitter accepts."""
        return np.abs(self.s21) ** 2

    @property
    def path_gain_db(self) -> Reals:
        """The same in dB. Add the transmit power in dBm for the received power."""
        with np.errstate(divide="ignore"):
            return 20 * np.log10(np.abs(self.s21))

    def _variables(self) -> dict[str, Variable]:
        return {
            "path_gain_db": Variable(self.path_gain_db, "dB", "path gain"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
            "s21": Variable(self.s21, "1", "S21"),
            "tx_efficiency": Variable(self.tx_efficiency, "1", "transmitter's efficiency"),
            "rx_efficiency": Variable(self.rx_efficiency, "1", "receiver's efficiency"),
            "efficiency_rel_err": Variable(self.efficiency_rel_err, "1", "bound on their error"),
        }


def link(
    body: Cylinder,
    tx: Dipole,
    rx: Dipole,
    freq: npt.ArrayLike,
    rho: npt.ArrayLike | None = None,
    phi: npt.ArrayLike | None = None,
    z: npt.ArrayLike | None = None,
    *,
    tx_capsule: SupportsFloat = 0.0,
    rx_capsule: SupportsFloat = 0.0,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> Link:
    """The link from `tx` to `rx`, whose strengths do not matter.

    freq: in Hz. It broadcasts with the receiver's coordinates by NumPy's rules. Frequencies
        that have the same places share their work.
    rho, phi, z: in m and radians; each that is given takes the place of the receiver's own.
    tx_capsule, rx_capsule: the radius in m of an air-filled sphere round the antenna, which one in
        a lossy region needs.
    tol: the relative error to meet, down to 1e-8. A miss gives an `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    cylinder, sender, receiver = native_body(body), native_dipole(tx, "tx"), native_dipole(rx, "rx")
    rows = ByFrequency(
        freq,
        rx.rho if rho is None else rho,
        rx.phi if phi is None else phi,
        rx.z if z is None else z,
    )
    tol = real(tol, "tol")
    capsules = {
        "tx_capsule": real(tx_capsule, "tx_capsule", "m"),
        "rx_capsule": real(rx_capsule, "rx_capsule", "m"),
    }
    warn_of_materials(cylinder.check_band(rows.coordinates["freq"]))
    count = len(rows.band)
    s21, figures = np.empty(count, complex), np.empty((count, 4))
    _core.links(
        cylinder,
        sender,
        capsules["tx_capsule"],
        receiver,
        capsules["rx_capsule"],
        rows.band,
        rows.places,
        tol,
        thread_count(threads),
        s21,
        figures,
    )
    errors = np.maximum(figures[:, 0], figures[:, 3])
    warn_of_accuracy(errors, tol, int(np.count_nonzero(np.isnan(s21))))
    setting = {"body": body, "tx": tx, "rx": rx, **capsules, "tol": tol}
    return Link(kept(rows.coordinates), setting, rows.restored(s21), *rows.restored(figures))
