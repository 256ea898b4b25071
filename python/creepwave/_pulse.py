"""Wideband pulses between two antennas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import AnyAntenna, Placed, coarse_tolerance_for, give_warnings
from ._arguments import Complexes, Reals, integer, real, thread_count
from ._body import Body
from ._places import Places
from ._ports import Ohms, native_reference, reference
from ._quantities import FREQUENCY, TIME, Quantity
from ._result import Result, Variable, decibels, kept
from ._warnings import warn_of_accuracy, warn_of_materials


def _solve(
    tx: Placed, rx: Placed, setting: Any, rows: Places, threads: int
) -> tuple[_core.ReceivedPulses, Reals]:
    figures = np.empty((len(rows), 5))
    received = _core.pulses(
        tx.native_body,
        tx.native,
        rx.native,
        rows.band,
        rows.places,
        setting["bandwidth"],
        native_reference(setting["z0"]),
        setting["tol"],
        threads,
        figures,
    )
    return received, figures


@dataclass(eq=False, repr=False)
class Pulse(Result):
    """What arrives when a pulse's peak is sent at time 0, in arrays of the broadcast shape.

    peak_delay: when the envelope peaks, in s.
    range_bias: c times that, less the straight distance, in m.
    energy_gain: its energy over that for S21 = 1.
    rms_delay_spread: the standard deviation in time of its power, in s. That of the pulse sent is
        0.378 / bandwidth.
    rel_err: at or above the relative error of the root of the energy, the error of each time
        multiplied by the bandwidth, and that of the waveform over its peak.

    At a null of symmetry `energy_gain` is 0, and the times are NaN.
    """

    peak_delay: Reals
    range_bias: Reals
    energy_gain: Reals
    rms_delay_spread: Reals
    rel_err: Reals
    _threads: int
    _rows: Places
    _received: _core.ReceivedPulses | None
    #: The `clearance` of the receiver's `Placed`.
    _placed_by: float | None = None

    def __getstate__(self) -> dict[str, Any]:
        # The spectra cannot be stored, and are found again if a waveform is asked for.
        return {name: x for name, x in vars(self).items() if name not in ("_rows", "_received")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _rows=Places(state["_coordinates"]), _received=None)

    def _spectra(self) -> _core.ReceivedPulses:
        if self._received is None:
            setting: Any = self._setting
            tx = Placed(setting["body"], setting["tx"], "tx", setting["tx_capsule"])
            rx = Placed.restored(setting, "rx", self._placed_by)
            self._received = _solve(tx, rx, setting, self._rows, self._threads)[0]
        return self._received

    @property
    def energy_gain_db(self) -> Reals:
        """`energy_gain` in dB."""
        return decibels(self.energy_gain)

    def waveform(self, times: npt.ArrayLike) -> Complexes:
        """The complex envelope for a carrier exp(-i w t). For S21 = 1 it is 1 at time 0.

        times: in s, along a last axis, which the result has too. Any axes before it broadcast to
            the pulses' shape, so each may have times of its own.
        """
        given = TIME.array(times, "times")
        try:
            rows = self._rows.sorted(np.atleast_1d(given))
        except ValueError:
            raise ValueError(
                f"times has the shape {given.shape}; the axes before its last must broadcast to "
                f"the pulses' shape {self._rows.shape}"
            ) from None
        values = np.empty(rows.shape, complex)
        self._spectra().waveforms(rows, self._threads, values)
        found: Complexes = self._rows.unsorted(values if given.ndim else values[:, 0])
        return found

    def taps(self) -> tuple[Reals, Complexes]:
        """Times in s that are 1 / bandwidth apart, and the waveform at them: the channel's taps.

        The times are the same for all the pulses, and span all that is above 1e-3 of any's peak.
        """
        ends = np.empty((len(self._rows), 2))
        self._spectra().extents(self._threads, ends)
        bandwidth = real(self._setting["bandwidth"], "bandwidth")
        steps = ends[np.isfinite(ends)] * bandwidth
        counts = np.arange(np.floor(steps.min()), np.ceil(steps.max()) + 1) if steps.size else steps
        return counts / bandwidth, self.waveform(counts / bandwidth)

    def _variables(self) -> dict[str, Variable]:
        return {
            "peak_delay": Variable(self.peak_delay, "s", "delay of the peak"),
            "range_bias": Variable(self.range_bias, "m", "range bias"),
            "energy_gain_db": Variable(self.energy_gain_db, "dB", "energy gain"),
            "rms_delay_spread": Variable(self.rms_delay_spread, "s", "rms delay spread"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


def _band(
    freq: object, bandwidth: Quantity | None, channel: SupportsIndex | None
) -> tuple[object, float]:
    if channel is not None and freq is None and bandwidth is None:
        return _core.uwb_channel(integer(channel, "channel", 0, 15))
    if channel is None and freq is not None and bandwidth is not None:
        return freq, FREQUENCY.number(bandwidth, "bandwidth")
    raise ValueError("give freq and bandwidth, or else channel")


def pulse(
    body: Body | None,
    tx: AnyAntenna,
    rx: AnyAntenna,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    phi: npt.ArrayLike | None = None,
    z: npt.ArrayLike | None = None,
    *,
    lat: npt.ArrayLike | None = None,
    bandwidth: Quantity | None = None,
    channel: SupportsIndex | None = None,
    tx_capsule: Quantity = 0.0,
    rx_capsule: Quantity = 0.0,
    z0: Ohms = 50.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Pulse:
    """The pulse that `rx` receives from `tx`. Its spectrum is S21 times a raised cosine.

    freq, bandwidth: in Hz, the centre of a raised cosine of roll-off 0.5, and its width at half
        height; or else
    channel: one of IEEE 802.15.4 UWB, from 0 to 15.
    z0: the impedance R + jX in ohms of a wire's port. A `Dipole` is matched at every frequency.

    The rest is as for `link`.
    """
    sender, receiver = Placed(body, tx, "tx", tx_capsule), Placed(body, rx, "rx", rx_capsule, rho)
    centres, width = _band(freq, bandwidth, channel)
    rows = receiver.moved(FREQUENCY.array(centres, "freq"), phi, z, lat)
    tol, count = coarse_tolerance_for(tol, sender, receiver), thread_count(threads)
    setting: dict[str, object] = {"body": body, "tx": tx, "rx": rx, "bandwidth": width}
    setting |= {"tx_capsule": sender.capsule, "rx_capsule": receiver.capsule}
    setting |= {"z0": reference(z0), "tol": tol}

    received, figures = _solve(sender, receiver, setting, rows, count)
    # The raised cosine ends here. The library has refused a band that would reach 0.
    edges = rows.band[:, None] + 0.75 * width * np.array([-1, 1])
    warn_of_materials(sender.native_body.check_band(edges))
    give_warnings(received.warnings, sender, receiver)
    # Where nothing arrives there is nothing to miss.
    errors = np.where(figures[:, 2] == 0, 0.0, figures[:, 4])
    touching = int(np.count_nonzero(np.isnan(figures[:, 2])))
    warn_of_accuracy(errors, tol, touching, "antennas that touch")
    delay, bias, energy, spread, rel_err = rows.restored(figures)
    coordinates = kept(rows.coordinates)
    return Pulse(
        coordinates,
        setting,
        delay,
        bias,
        energy,
        spread,
        rel_err,
        count,
        rows,
        received,
        receiver.clearance,
    )
