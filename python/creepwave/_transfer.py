"""The best that two antennas of wire can do at passing power."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import NO_REALS, Complexes, Reals
from ._board import FedAntenna
from ._body import Body
from ._link import Link, LinkJob
from ._ports import Ohms
from ._power import region_axis
from ._result import Variable


class TransferLosses(NamedTuple):
    """Shares of the power that the transmitter accepts. With the efficiency they add up to 1.

    tx_metal, rx_metal: in each antenna's own metal, sleeve and loads.
    absorbed: with a last axis over the layers from the outside in, then the core.
    error: at or above the absolute error of each, for which the tolerance holds.
    """

    tx_metal: Reals
    rx_metal: Reals
    absorbed: Reals
    radiated: Reals
    error: Reals


@dataclass(eq=False, repr=False, kw_only=True)
class PowerTransfer(Link):
    """A `Link`, with what its ports must see for the best `efficiency`.

    load_impedance: R + jX in ohms, with X negative for a capacitor.
    source_impedance: that which the transmitter then matches. A current of amplitude I brings it
        the power |I|^2 R / 2.
    tx_series_c, rx_series_c: in F, the capacitors in series with those R that give those X; NaN
        where an inductor is needed.
    rx_parallel_c, rx_parallel_r: the same load as a capacitor and a resistor side by side.
    transfer_rel_err: at or above the relative error of each resistance and capacitance.
    """

    load_impedance: Complexes
    source_impedance: Complexes
    tx_series_c: Reals
    rx_series_c: Reals
    rx_parallel_c: Reals
    rx_parallel_r: Reals
    transfer_rel_err: Reals
    _losses: TransferLosses | None

    @property
    def efficiency(self) -> Reals:
        """The power in the best load over what the transmitter accepts, which is `path_gain`.

        Its relative error is up to twice `rel_err`.
        """
        return self.path_gain

    @property
    def losses(self) -> TransferLosses:
        """Where the rest of the power goes."""
        if self._losses is None:
            raise AttributeError("the losses were not computed; pass losses=True")
        return self._losses

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        return region_axis(0 if self._losses is None else self._losses.absorbed.shape[-1])

    def _variables(self) -> dict[str, Variable]:
        load, source = self.load_impedance, self.source_impedance
        variables = {
            "efficiency": Variable(self.efficiency, "1", "efficiency of the transfer"),
            "load_resistance": Variable(load.real, "ohm", "load's resistance"),
            "load_reactance": Variable(load.imag, "ohm", "load's reactance"),
            "source_resistance": Variable(source.real, "ohm", "source's resistance"),
            "source_reactance": Variable(source.imag, "ohm", "source's reactance"),
            "tx_series_c": Variable(self.tx_series_c, "F", "transmitter's series capacitor"),
            "rx_series_c": Variable(self.rx_series_c, "F", "receiver's series capacitor"),
            "rx_parallel_c": Variable(self.rx_parallel_c, "F", "receiver's parallel capacitor"),
            "rx_parallel_r": Variable(self.rx_parallel_r, "ohm", "load beside that capacitor"),
            "transfer_rel_err": Variable(self.transfer_rel_err, "1", "bound on their error"),
        }
        if (lost := self._losses) is not None:
            variables["tx_metal_loss"] = Variable(lost.tx_metal, "1", "lost in the transmitter")
            variables["rx_metal_loss"] = Variable(lost.rx_metal, "1", "lost in the receiver")
            if self._last_axis():  # netCDF cannot hold the empty axis of free space
                variables["absorbed_loss"] = Variable(lost.absorbed, "1", "share absorbed")
            variables["radiated_loss"] = Variable(lost.radiated, "1", "share radiated")
            variables["loss_error"] = Variable(lost.error, "1", "bound on their absolute error")
        return variables | super()._variables()


def power_transfer(
    body: Body | None,
    tx: FedAntenna,
    rx: FedAntenna,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    phi: npt.ArrayLike | None = None,
    z: npt.ArrayLike | None = None,
    *,
    lat: npt.ArrayLike | None = None,
    losses: bool = True,
    z0: Ohms = 50.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> PowerTransfer:
    """The best efficiency from `tx` to `rx`, the load that reaches it, and where the rest goes.

    Each is a coil, or other wires with one feed. The arguments are as for `link`, and `z0` changes
    only what that gives.

    losses: whether to compute them, which takes about as long as the rest.
    """
    job = LinkJob(body, tx, rx, freq, (rho, phi, z, lat), z0, tol, threads)
    rows, regions = job.rows, len(job.sender.native_body.interfaces())
    terminations = np.empty((len(rows), 9))
    shares = np.empty((len(rows), 4 + regions)) if losses else NO_REALS
    job.run(_core.transfers, terminations, shares)

    errors, lost = [terminations[:, 8]], None
    if losses:
        errors.append(shares[:, 3])
        tx_metal, rx_metal, radiated, error = rows.restored(shares[:, :4])
        lost = TransferLosses(tx_metal, rx_metal, rows.unsorted(shares[:, 4:]), radiated, error)
    source_r, source_x, tx_c, load_r, load_x, rx_c, parallel_c, parallel_r, rel_err = rows.restored(
        terminations
    )
    return job.result(
        PowerTransfer,
        *errors,
        load_impedance=load_r + 1j * load_x,
        source_impedance=source_r + 1j * source_x,
        tx_series_c=tx_c,
        rx_series_c=rx_c,
        rx_parallel_c=parallel_c,
        rx_parallel_r=parallel_r,
        transfer_rel_err=rel_err,
        _losses=lost,
    )
