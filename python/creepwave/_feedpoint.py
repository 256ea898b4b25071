"""What the body does to a wire antenna: its impedance, match, efficiency and resonances."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, SupportsFloat, SupportsIndex, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import Placed, port_resistance
from ._arguments import Complexes, Reals, real, thread_count
from ._body import Cylinder, native_body
from ._network import network
from ._result import Result, Variable, decibels, kept
from ._warnings import warn_of_accuracy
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
    resonances: those between neighbouring frequencies, by rho and then by frequency.
    """

    impedance: Complexes
    s11: Complexes
    rel_err: Reals
    efficiency: Reals
    efficiency_rel_err: Reals
    resonances: tuple[Resonance, ...]
    _free: Feedpoint | None = None

    @property
    def free(self) -> Feedpoint:
        """The same antenna in free space."""
        return self._free or self

    @property
    def s11_db(self) -> Reals:
        """The level of `s11`."""
        return decibels(np.abs(self.s11) ** 2)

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
        }


def antenna(
    body: Cylinder,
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
    rho: in m, in place of the antenna's own. It broadcasts with `freq`.
    z0: the port's resistance in ohms.
    tol: the relative error to meet, down to about 1e-5. A miss gives an `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    cylinder, sender = native_body(body), Placed(body, tx)
    if not isinstance(sender.native, _core.WireAntenna):
        raise TypeError("a Dipole is a point, and has no impedance; give a WireAntenna")
    z0, tol = port_resistance(z0), real(tol, "tol")
    rows = sender.heights(freq, rho, ("rho", "freq"))
    distances, band = rows.columns
    ports, figures = np.empty((len(rows), 2, 2), complex), np.empty((len(rows), 2, 3))
    crossings = _core.feedpoints(
        cylinder, sender.native, band, distances, z0, tol, thread_count(threads), ports, figures
    )
    warn_of_accuracy(figures[..., ::2].max(axis=(1, 2)), tol)
    coordinates, setting = kept(rows.coordinates), sender.setting | {"z0": z0, "tol": tol}

    def feedpoint(side: int, changes: dict[str, object], free: Feedpoint | None) -> Feedpoint:
        impedance, s11 = rows.restored(ports[:, side])
        rel_err, share, share_err = rows.restored(figures[:, side])
        found = tuple(Resonance(*row) for row in crossings[side])
        own = setting | changes
        return Feedpoint(coordinates, own, impedance, s11, rel_err, share, share_err, found, free)

    return feedpoint(0, {}, feedpoint(1, {"body": None}, None))
