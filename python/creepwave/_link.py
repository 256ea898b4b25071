"""Two antennas as a two-port."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex, TypeVar, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import AnyAntenna, Placed, accepted_power, band_of, give_warnings, tolerance_for
from ._arguments import Complexes, Reals, thread_count
from ._body import Body
from ._ports import Ohms, native_reference, reference, rf_network, vswr
from ._quantities import Quantity
from ._result import Result, Variable, decibels, kept
from ._warnings import warn_of_accuracy

if TYPE_CHECKING:
    import skrf


@dataclass(eq=False, repr=False)
class Link(Result):
    """Links between two antennas, in arrays of the arguments' broadcast shape.

    s21: with both ports conjugately matched at once, so never above 1 in size. As the coupling
        weakens it tends to Z21 / (2 sqrt(R1 R2)). For exp(-i w t).
    rel_err: at or above the relative error of both `s21` and the S21 of `s`, and the absolute
        errors of S11 and S22; infinite if the antennas touch or their capsules overlap.
    tx_efficiency, rx_efficiency: the share of each antenna's input power that is radiated.
    efficiency_rel_err: at or above the relative error of both.
    """

    s21: Complexes
    rel_err: Reals
    tx_efficiency: Reals
    rx_efficiency: Reals
    efficiency_rel_err: Reals
    #: S11, S21 and S22, unless both antennas are matched to their ports.
    _ports: Complexes | None = None

    @property
    def path_gain(self) -> Reals:
        """The power received for each watt that the transmitter accepts."""
        return np.abs(self.s21) ** 2

    @property
    def path_gain_db(self) -> Reals:
        """The same in dB. Add the transmit power in dBm for the received power."""
        with np.errstate(divide="ignore"):
            return 20 * np.log10(np.abs(self.s21))

    @property
    def s(self) -> Complexes:
        """The scattering matrix for exp(-i w t), along two last axes, with `tx` at port 1.

        A wire's port has the impedance `z0`, and a `Dipole`'s is matched.
        """
        zero = np.zeros_like(self.s21)
        s11, s21, s22 = (zero, self.s21, zero) if self._ports is None else self._ports
        return np.stack([s11, s21, s21, s22], axis=-1).reshape(*zero.shape, 2, 2)

    @property
    def realized_gain_db(self) -> Reals:
        """The gain between those ports: the path gain less what their mismatch loses."""
        return decibels(np.abs(self.s21 if self._ports is None else self._ports[1]) ** 2)

    @property
    def vswr(self) -> Reals:
        """The voltage standing wave ratio at the transmitter's port; 1 for two of `Dipole`."""
        return vswr(self.s[..., 0, 0])

    @property
    def return_loss_db(self) -> Reals:
        """That of the same port: high for a good match."""
        return -decibels(np.abs(self.s[..., 0, 0]) ** 2)

    def margin_db(self, power: Quantity, sensitivity: Quantity) -> Reals:
        """The realized received power over the least that the receiver needs.

        power, sensitivity: in W, or text such as "0dBm" and "-95dBm". `power` is what the radio
            offers to its port.
        """
        budget = accepted_power(power) / accepted_power(sensitivity, "sensitivity")
        return self.realized_gain_db + 10 * math.log10(budget)

    def to_network(self) -> skrf.Network:
        """`s` as a two-port over rising frequencies, for exp(+j w t). This needs scikit-rf."""
        z0 = cast(complex, self._setting.get("z0", 50))
        return rf_network(self._coordinates, self.s, z0, "link")

    def _variables(self) -> dict[str, Variable]:
        variables = {
            "path_gain_db": Variable(self.path_gain_db, "dB", "path gain"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
            "s21": Variable(self.s21, "1", "S21"),
            "tx_efficiency": Variable(self.tx_efficiency, "1", "transmitter's efficiency"),
            "rx_efficiency": Variable(self.rx_efficiency, "1", "receiver's efficiency"),
            "efficiency_rel_err": Variable(self.efficiency_rel_err, "1", "bound on their error"),
        }
        if self._ports is not None:
            variables["realized_gain_db"] = Variable(self.realized_gain_db, "dB", "realized gain")
            for name, values in zip(("s11", "realized_s21", "s22"), self._ports, strict=True):
                variables[name] = Variable(values, "1", f"{name[-3:].upper()} for ports of z0")
            variables["vswr"] = Variable(self.vswr, "1", "transmitter's VSWR")
            variables["return_loss_db"] = Variable(self.return_loss_db, "dB", "its return loss")
        return variables


_AnyLink = TypeVar("_AnyLink", bound=Link)


class LinkJob:
    """The checked arguments of a link, and the arrays that the extension fills."""

    def __init__(
        self,
        body: Body | None,
        tx: AnyAntenna,
        rx: AnyAntenna,
        freq: object,
        place: tuple[object, object, object, object],
        z0: Ohms,
        tol: SupportsFloat | None,
        threads: SupportsIndex | None,
        capsules: tuple[Quantity, Quantity] | None = None,
    ) -> None:
        (rho, phi, z, lat), (tx_capsule, rx_capsule) = place, capsules or (0.0, 0.0)
        self.sender = Placed(body, tx, "tx", tx_capsule)
        self.receiver = Placed(body, rx, "rx", rx_capsule, rho)
        self._z0, self._tol = reference(z0), tolerance_for(tol, self.sender, self.receiver)
        self._threads = thread_count(threads)
        self._band = band_of(freq, body, self.sender, self.receiver)
        self.rows = self.receiver.moved(self._band, phi, z, lat)
        self._setting: dict[str, object] = {"body": body, "tx": tx, "rx": rx}
        if capsules:
            self._setting.update(tx_capsule=self.sender.capsule, rx_capsule=self.receiver.capsule)
        self._setting.update(tol=self._tol, z0=self._z0)
        count = len(self.rows)
        self._s21, self._figures = np.empty(count, complex), np.empty((count, 4))
        self._ports = np.empty((count, 3), complex)

    def run(self, solve: Callable[..., list[_core.ModelWarning]], *outputs: Reals) -> None:
        """`solve` takes the arguments of `_core.links`, and then `outputs`."""
        sender, receiver, rows = self.sender, self.receiver, self.rows
        case = sender.native_body, sender.native, receiver.native, rows.band, rows.places
        options = native_reference(self._z0), self._tol, self._threads
        try:
            notes = solve(*case, *options, self._s21, self._figures, self._ports, *outputs)
        except ValueError:
            # The library checks both antennas first, but does not say which one it refused.
            sender.check(self._band)
            receiver.check(self._band)
            raise
        give_warnings(notes, sender, receiver)

    def result(self, kind: type[_AnyLink], *errors: Reals, **fields: Any) -> _AnyLink:
        """`errors` are more for which the tolerance holds, and `fields` those that `kind` adds."""
        worst = np.max([self._figures[:, 0], self._figures[:, 3], *errors], axis=0)
        touching = int(np.count_nonzero(np.isnan(self._s21)))
        warn_of_accuracy(worst, self._tol, touching, "a receiver on the source, or touching it")
        has_ports = self.sender.native.has_impedance() or self.receiver.native.has_impedance()
        rel_err, sent, received, shares_err = self.rows.restored(self._figures)
        return kind(
            kept(self.rows.coordinates),
            self._setting,
            self.rows.restored(self._s21),
            rel_err,
            sent,
            received,
            shares_err,
            self.rows.restored(self._ports) if has_ports else None,
            **fields,
        )


def link(
    body: Body | None,
    tx: AnyAntenna,
    rx: AnyAntenna,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    phi: npt.ArrayLike | None = None,
    z: npt.ArrayLike | None = None,
    *,
    lat: npt.ArrayLike | None = None,
    tx_capsule: Quantity = 0.0,
    rx_capsule: Quantity = 0.0,
    z0: Ohms = 50.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Link:
    """The link from `tx` to `rx`. A `Dipole` is a small, lossless antenna, whatever its strength.

    A deck with several feeds is one port, behind its own feed voltages.

    freq: in Hz; by default those of a deck's FR cards. It broadcasts with the receiver's
        coordinates by NumPy's rules. Frequencies that have the same places share their work.
    rho, phi, z: in m and radians; each that is given takes the place of the receiver's own.
        `rho` may be text such as "clear+5mm".
    lat: on a `Sphere`, the latitude in radians, in place of z.
    tx_capsule, rx_capsule: the radius in m of an air-filled sphere round a `Dipole`, which one in
        a lossy region needs.
    z0: the impedance R + jX in ohms of a wire's port. Waves are power waves.
    tol: the relative error to meet: 1e-3 by default with a wire; otherwise 1e-6, and down to 1e-8.
        A miss gives an `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    job = LinkJob(
        body, tx, rx, freq, (rho, phi, z, lat), z0, tol, threads, (tx_capsule, rx_capsule)
    )
    job.run(_core.links)
    return job.result(Link)
