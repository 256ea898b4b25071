"""What the body does to a wire antenna: its impedance, match, efficiency and resonances."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, SupportsFloat, SupportsIndex, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import Placed, give_warnings
from ._arguments import Complexes, Reals, real, thread_count
from ._body import Cylinder
from ._network import network
from ._result import Result, Variable, decibels, kept
from ._warnings import AccuracyWarning, warn, warn_of_accuracy
from ._wires import WireAntenna

if TYPE_CHECKING:
    import skrf


class Resonance(NamedTuple):
    """Where the reactance rises through zero, for the antenna at `rho`. `rel_err` is of `freq`."""

    rho: float
    freq: float
    resistance: float
    rel_err: float


@dataclass(eq=False, repr=False)
class Feedpoint(Result):
    """What an antenna shows at its feed, in arrays of the arguments' broadcast shape.

    impedance: R + jX in ohms, with X positive for an inductor.
    s11: for a port of `z0` and exp(-i w t). `to_network` gives it for exp(+j w t).
    rel_err: at or above the relative error of the impedance.
    efficiency: the share of the power accepted that is radiated.
    efficiency_rel_err: at or above its relative error.
    resonances: all from the lowest frequency to the highest, by rho and then by frequency.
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

    @property
    def free(self) -> Feedpoint:
        """The same antenna in free space."""
        return self._free or self

    @property
    def s11_db(self) -> Reals:
        """The level of `s11`."""
        return decibels(np.abs(self.s11) ** 2)

    @property
    def return_loss_db(self) -> Reals:
        """The same with the other sign: high for a good match."""
        return -self.s11_db

    @property
    def vswr(self) -> Reals:
        """The voltage standing wave ratio on a line of `z0`."""
        # From the impedance, whose resistance keeps the digits that `s11` near 1 has lost.
        z, z0 = self.impedance, cast(float, self._setting["z0"])
        ratio: Reals = (np.abs(z + z0) + np.abs(z - z0)) ** 2 / (4 * z.real * z0)
        return ratio

    @cached_property
    def clearance(self) -> Reals:
        """From the body's surface to the antenna's nearest, in m. Infinite in free space."""
        tx = Placed.restored(self._setting, "tx", self._placed_by)
        radii = np.asarray(self._coordinates["rho"])
        own, index = np.unique(radii, return_inverse=True)
        gaps = [tx.native.at_radius(rho).clearance(tx.native_body) for rho in own.tolist()]
        # To a picometre, which drops what the subtractions round.
        each = np.round(gaps, 12)[index].reshape(radii.shape)
        found: Reals = np.broadcast_to(each, np.shape(self.s11)).copy()[()]
        return found

    def to_network(self) -> skrf.Network:
        """A one-port over rising frequencies, for exp(+j w t). This needs scikit-rf."""
        s = np.asarray(self.s11)[..., None, None]
        return network(self._coordinates, s, cast(float, self._setting["z0"]), "antenna")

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


def antenna(
    body: Cylinder | None,
    tx: WireAntenna,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    *,
    z0: SupportsFloat = 50.0,
    tol: SupportsFloat = 1e-3,
    threads: SupportsIndex | None = None,
) -> Feedpoint:
    """The impedance, match and efficiency of `tx` beside `body`, and in free space.

    freq: in Hz; by default those of a deck's FR cards. The frequencies share their work.
    rho: in m, or text such as "clear+5mm", in place of the antenna's own. It broadcasts with
        `freq`.
    z0: the port's resistance in ohms.
    tol: the relative error to meet, down to about 1e-5. A miss gives an `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    sender = Placed(body, tx, rho=rho)
    if not sender.native.has_impedance():
        raise TypeError("a Dipole is a point, and has no impedance; give a WireAntenna")
    z0, tol = real(z0, "z0", "ohms"), real(tol, "tol")
    rows = sender.heights(freq, ("rho", "freq"))
    distances, band = rows.columns
    ports, figures = np.empty((len(rows), 2, 2), complex), np.empty((len(rows), 2, 3))
    crossings, notes = _core.feedpoints(
        sender.native_body,
        sender.native,
        band,
        distances,
        z0,
        tol,
        thread_count(threads),
        ports,
        figures,
    )
    give_warnings(notes, sender)
    warn_of_accuracy(figures[..., ::2].max(axis=(1, 2)), tol)
    errors = [Resonance(*row).rel_err for side in crossings[: 2 if body else 1] for row in side]
    if missed := sum(not error <= tol for error in errors):
        text = f"{missed} of {len(errors)} resonances missed the tolerance of {tol:g}"
        warn([f"{text}; the rel_err of each, in `free` too, shows which"], AccuracyWarning)
    coordinates, setting = kept(rows.coordinates), sender.setting | {"z0": z0, "tol": tol}

    def feedpoint(side: int, changes: dict[str, object], free: Feedpoint | None) -> Feedpoint:
        impedance, s11 = rows.restored(ports[:, side])
        rel_err, share, share_err = rows.restored(figures[:, side])
        found = tuple(Resonance(*row) for row in crossings[side])
        own, gap = setting | changes, sender.clearance if free else None
        return Feedpoint(
            coordinates, own, impedance, s11, rel_err, share, share_err, found, free, gap
        )

    return feedpoint(0, {}, feedpoint(1, {"body": None}, None) if body else None)
