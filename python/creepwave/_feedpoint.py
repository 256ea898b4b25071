"""What the body does to wires and boards: their impedance, match, efficiency and resonances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsFloat, SupportsIndex, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import Placed, coarse_tolerance_for, give_warnings
from ._arguments import Complexes, Reals, thread_count
from ._board import FedAntenna
from ._body import Body
from ._ports import Ohms, mismatches, port_numbers, rf_network
from ._result import Result, Variable, kept
from ._transmitter import Drive, Transmitter
from ._warnings import AccuracyWarning, warn, warn_of_accuracy

if TYPE_CHECKING:
    import skrf


class Resonance(NamedTuple):
    """Where the reactance rises through zero, for the antenna at `rho`. `rel_err` is of `freq`."""

    rho: float
    freq: float
    resistance: float
    rel_err: float


class LostPower(NamedTuple):
    """Shares of the power accepted: in the body, in boards' dielectrics, and in metal and loads.

    `error` is at or above the absolute error of each.
    """

    body: Reals
    substrate: Reals
    metal: Reals
    error: Reals


@dataclass(eq=False, repr=False)
class Feedpoint(Result):
    """What an antenna shows at its feed, in arrays of the arguments' broadcast shape.

    With several ports, all but the efficiency and its error have a last axis over them, and are
    the active values, while all are driven. A port that takes in power from the others has a
    negative resistance, an `s11` above 1 in size, and an infinite `vswr`. One that is sent no wave
    shows `-z0`, and an infinite `s11`.

    impedance: R + jX in ohms, with X positive for an inductor.
    s11: for a port of `z0` and exp(-i w t). `to_network` gives it for exp(+j w t).
    rel_err: at or above the relative error of the impedance.
    efficiency: the share of the power accepted that is radiated.
    efficiency_rel_err: at or above its relative error.
    resonances: all from the lowest frequency to the highest, by rho, port and frequency.
    """

    impedance: Complexes
    s11: Complexes
    rel_err: Reals
    efficiency: Reals
    efficiency_rel_err: Reals
    resonances: tuple[Resonance, ...]
    _free: Feedpoint | None = None
    #: That of `Placed`.
    _placed_by: float | None = None
    #: Empty in a pickle of release 0.1.0, which had one port.
    _resonance_ports: tuple[int, ...] = ()
    #: None in a pickle of a release that had no boards.
    _lost: LostPower | None = None

    @property
    def lost(self) -> LostPower:
        """Where the power goes that is not radiated. NaN in a pickle that is older than this."""
        return self._lost or LostPower(*[np.full_like(self.efficiency, np.nan)] * 4)

    @property
    def free(self) -> Feedpoint:
        """The same antenna in free space."""
        return self._free or self

    @property
    def resonance_ports(self) -> tuple[int, ...]:
        """The port of each of `resonances`, counted from 1."""
        return self._resonance_ports or (1,) * len(self.resonances)

    @property
    def _z0(self) -> complex:
        return cast(complex, self._setting["z0"])

    @property
    def _has_port_axis(self) -> bool:
        return np.ndim(self.impedance) > np.ndim(self.efficiency)

    @property
    def s11_db(self) -> Reals:
        """The level of `s11`."""
        return -self.return_loss_db

    @property
    def return_loss_db(self) -> Reals:
        """The same with the other sign: high for a good match."""
        return mismatches(self.impedance, self._z0)[1]

    @property
    def vswr(self) -> Reals:
        """The voltage standing wave ratio that goes with `s11`."""
        return mismatches(self.impedance, self._z0)[0]

    @cached_property
    def clearance(self) -> Reals:
        """From the body's surface to the antenna's nearest, in m. Infinite in free space."""
        # To a picometre, which drops what the subtractions round.
        each = np.round(self._clearances(), 12)
        found: Reals = np.broadcast_to(each, np.shape(self.s11)).copy()[()]
        return found

    def _clearances(self) -> Reals:
        """In a shape that broadcasts to that of `s11`."""
        setting: Any = self._setting
        if setting["body"] is None:
            return np.array(np.inf)
        if isinstance(setting["tx"], tuple):
            members = Transmitter(setting["body"], setting["tx"]).members
            gaps = [one.native.clearance(one.native_body) for one in members]
            return np.repeat(gaps, [one.native.ports() for one in members])
        tx = Placed.restored(setting, "tx", self._placed_by)
        radii = np.asarray(self._coordinates["rho"])
        own, index = np.unique(radii, return_inverse=True)
        body = tx.native_body
        gaps = [tx.native.at_radius(body, rho).clearance(body) for rho in own.tolist()]
        return np.array(gaps)[index].reshape(radii.shape + (1,) * self._has_port_axis)

    def to_network(self) -> skrf.Network:
        """A one-port over rising frequencies, for exp(+j w t). This needs scikit-rf."""
        if self._has_port_axis:
            raise ValueError(
                "the active reflections of several ports are no scattering matrix; "
                "use network(...).to_network()"
            )
        s = np.asarray(self.s11)[..., None, None]
        return rf_network(self._coordinates, s, self._z0, "antenna")

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        return {"port": port_numbers(self.s11.shape[-1])} if self._has_port_axis else {}

    def _variables(self) -> dict[str, Variable]:
        variables = {
            "resistance": Variable(self.impedance.real, "ohm", "resistance"),
            "reactance": Variable(self.impedance.imag, "ohm", "reactance"),
            "s11_db": Variable(self.s11_db, "dB", "|S11|"),
            "efficiency": Variable(self.efficiency, "1", "radiation efficiency"),
        }
        if self._free:
            for name, (values, units, description) in self._free._variables().items():
                if name in variables:
                    variables[f"free_{name}"] = Variable(values, units, f"free-space {description}")
        return variables | {
            "s11": Variable(self.s11, "1", "S11"),
            "rel_err": Variable(self.rel_err, "1", "bound on the impedance's relative error"),
            "efficiency_rel_err": Variable(self.efficiency_rel_err, "1", "bound on its error"),
            "vswr": Variable(self.vswr, "1", "VSWR"),
            "return_loss_db": Variable(self.return_loss_db, "dB", "return loss"),
            "clearance": Variable(self.clearance, "m", "clearance from the body"),
        }


def _resonances(sender: Transmitter, crossings: list[list[float]]) -> tuple[Resonance, ...]:
    """The extension gives the first antenna's rho for every port."""
    owners = [one for one in sender.members for _ in range(one.native.ports())]
    radii = [one.native.rho(one.native_body) for one in owners]
    return tuple(
        Resonance(radii[int(port)] if len(sender.members) > 1 else rho, *rest)
        for port, rho, *rest in crossings
    )


def antenna(
    body: Body | None,
    tx: FedAntenna | Sequence[FedAntenna],
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    *,
    drive: Drive = None,
    z0: Ohms = 50.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Feedpoint:
    """The impedance, match and efficiency of `tx` beside `body`, and in free space.

    tx: an antenna, or a list of them that are all driven at once.
    freq: in Hz; by default those of a deck's FR cards. The frequencies share their work.
    rho: in m, or text such as "clear+5mm", in place of a single antenna's own. It broadcasts with
        `freq`.
    drive: the waves sent into the ports, which go by antenna and then by their order on it. They
        are complex numbers for exp(-i w t), in which -1j leads by 90 degrees; or text such as
        "1,1@90,0.5@-45", in which a positive phase leads. Their common size plays no part. By
        default a single deck has its own voltages, and otherwise the waves are equal.
    z0: the impedance R + jX in ohms of each port's source. Waves are power waves.
    tol: the relative error to meet: by default 1e-3, and down to about 1e-5; with a board 5e-2, and
        from 1e-1 down to about 5e-3. A miss gives an `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    sender = Transmitter(body, tx, rho=rho, drive=drive, z0=z0)
    if not all(member.native.has_impedance() for member in sender.members):
        raise TypeError("a Dipole is a point, and has no impedance; give a WireAntenna")
    tol, rows = coarse_tolerance_for(tol, *sender.members), sender.heights(freq, ("rho", "freq"))
    distances, band = rows.columns
    shape, count = (len(rows), sender.ports, 2), thread_count(threads)
    ports, figures = np.empty((*shape, 2), complex), np.empty((*shape, 3))
    losses = np.empty((len(rows), 2, 4))
    crossings, notes = _core.feedpoints(
        sender.native_body, sender.native, band, distances, tol, count, ports, figures, losses
    )
    give_warnings(notes, *sender.members)
    warn_of_accuracy(figures[..., ::2].max(axis=(2, 3)), tol)
    errors = [row[-1] for side in crossings[: 2 if body else 1] for row in side]
    if missed := sum(not error <= tol for error in errors):
        text = f"{missed} of {len(errors)} resonances missed the tolerance of {tol:g}"
        warn([f"{text}; the rel_err of each, in `free` too, shows which"], AccuracyWarning)
    coordinates, setting = kept(rows.coordinates), sender.setting | {"z0": sender.z0, "tol": tol}
    each_port = slice(None) if sender.ports > 1 else 0

    def feedpoint(side: int, changes: dict[str, object], free: Feedpoint | None) -> Feedpoint:
        impedance, s11 = rows.restored(ports[:, each_port, side])
        share, share_err = rows.restored(figures[:, 0, side, 1:])
        return Feedpoint(
            coordinates,
            setting | changes,
            impedance,
            s11,
            rows.unsorted(figures[:, each_port, side, 0]),
            share,
            share_err,
            _resonances(sender, crossings[side]),
            free,
            sender.members[0].clearance if free else None,
            tuple(int(row[0]) + 1 for row in crossings[side]),
            LostPower(*rows.restored(losses[:, side])),
        )

    return feedpoint(0, {}, feedpoint(1, {"body": None}, None) if body else None)
