"""Exposure as the regulations define it: averaged SAR and power densities, and limits."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import coarse_tolerance_for, give_warnings
from ._arguments import Complexes, Reals, choice, real, thread_count
from ._board import FedAntenna
from ._body import Body, Sphere, required_body
from ._level import Level, WithLevels
from ._ports import Ohms, port_numbers
from ._quantities import FREQUENCY, Quantity
from ._result import Variable, decibels, kept
from ._transmitter import Antennas, Capsules, Drive, Transmitter, is_worst
from ._warnings import AssumptionWarning, ModelWarning, warn, warn_of_accuracy

Standard: TypeAlias = Literal["icnirp", "fcc"]
Part: TypeAlias = Literal["trunk", "head", "limb", "limbs"]

QUANTITIES = dict(_core.ExposureQuantity.__members__)
NEEDS_BODY = "exposure is what a body absorbs"


def unit_of(quantity: str) -> str:
    return "W/kg" if quantity.startswith("sar") else "W/m^2"


def _rules(limits: str, part: str, duty: float = 1.0) -> _core.ExposureRules:
    fcc = choice(limits, "the standard", {"icnirp": False, "fcc": True})
    limbs = choice(part, "the part", {"trunk": False, "head": False, "limb": True, "limbs": True})
    return _core.ExposureRules(fcc, limbs, duty)


class Limit(NamedTuple):
    """A limit on local exposure, and the document and table that set it."""

    value: float
    unit: str
    source: str


def exposure_limits(
    freq: Quantity, *, limits: Standard = "icnirp", part: Part = "trunk"
) -> dict[str, Limit]:
    """The general public's limits at `freq` in Hz, by quantity. The options are `exposure`'s."""
    hertz, rules = FREQUENCY.number(freq, "freq"), _rules(limits, part)
    found = {name: _core.exposure_limit(own, hertz, rules) for name, own in QUANTITIES.items()}
    return {name: Limit(pair[0], unit_of(name), pair[1]) for name, pair in found.items() if pair}


@dataclass(eq=False, repr=False)
class Exposure(WithLevels):
    """Peaks over all places: an estimate for design, not a compliance test.

    The arrays have the arguments' broadcast shape, and a last axis over `quantities`. Unless those
    were chosen, each is NaN at the frequencies where it does not apply.

    value: the mean over time, in W/kg for SAR, and in W/m^2 for power density.
    peak_rho, peak_phi, peak_z: the centre of the square or of the cube's outer face, in m and
        radians. On a `Sphere` `peak_rho` counts from the centre, and goes with `peak_lat`.
    side: that of the cube or square, in m.
    rel_err: at or above the relative error of `value`.
    limit: in the unit of `value`; NaN where there is none.
    max_power: in W, what the antenna may accept while it is on, for the mean over time to reach
        that limit.
    """

    quantities: tuple[str, ...]
    value: Reals
    peak_rho: Reals
    peak_phi: Reals
    peak_z: Reals
    side: Reals
    rel_err: Reals
    limit: Reals
    max_power: Reals
    _drive: Complexes | None = None

    @property
    def drive(self) -> Complexes:
        """The waves that give each peak, along a further axis over the ports.

        They are for exp(-i w t) and sources of `z0`, and the largest is 1. Needs `drive="worst"`.
        """
        if self._drive is None:
            raise AttributeError("the drive was not sought; pass drive='worst'")
        return self._drive

    @property
    def peak_lat(self) -> Reals:
        """The latitude in radians. Needs a `Sphere`."""
        if not isinstance(self._setting["body"], Sphere):
            raise AttributeError("only a Sphere has latitudes; see peak_z")
        with np.errstate(invalid="ignore"):
            return np.arcsin(self.peak_z / self.peak_rho)

    @property
    def max_power_dbm(self) -> Reals:
        """`max_power` in dBm."""
        return decibels(self.max_power) + 30

    @property
    def allowed_power_dbm(self) -> Reals:
        """The least `max_power_dbm` of the quantities, so without their axis."""
        least: Reals = np.fmin.reduce(self.max_power_dbm, axis=-1, initial=np.nan)
        return least

    @property
    def max_current(self) -> Reals:
        """The amplitude in A of the transmitter's current at `max_power`."""
        return np.sqrt(self.max_power * np.expand_dims(self.current**2 / self.power, -1))

    @property
    def max_delivered(self) -> Reals:
        """The power in W in the receiver's load at `max_power`."""
        return self.max_power * np.expand_dims(self.delivered / self.power, -1)

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        axes: dict[str, npt.ArrayLike] = {"quantity": list(self.quantities)}
        if self._drive is not None:
            axes["port"] = port_numbers(self._drive.shape[-1])
        return axes

    def _variables(self) -> dict[str, Variable]:
        unit = " or ".join(dict.fromkeys(map(unit_of, self.quantities)))
        variables = {
            "value": Variable(self.value, unit, "peak exposure"),
            "limit": Variable(self.limit, unit, "limit"),
            "max_power_dbm": Variable(self.max_power_dbm, "dBm", "power at the limit"),
            "allowed_power_dbm": Variable(self.allowed_power_dbm, "dBm", "allowed power"),
            "peak_rho": Variable(self.peak_rho, "m", "the peak's distance from the axis"),
            "peak_phi": Variable(self.peak_phi, "rad", "the peak's angle"),
            "peak_z": Variable(self.peak_z, "m", "the peak's height"),
            "side": Variable(self.side, "m", "side of the cube or square"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }
        if isinstance(self._setting["body"], Sphere):
            variables["peak_rho"] = Variable(
                self.peak_rho, "m", "the peak's distance from the centre"
            )
            variables["peak_lat"] = Variable(self.peak_lat, "rad", "the peak's latitude")
        if self._drive is not None:
            variables["drive"] = Variable(self._drive, "1", "wave of the worst drive")
        variables |= self._level_variables()
        if "current" in variables:
            variables["max_current"] = Variable(self.max_current, "A", "current at the limit")
        if "delivered" in variables:
            variables["max_delivered"] = Variable(self.max_delivered, "W", "delivered at the limit")
        return variables


def _quantities_for(
    band: list[float], chosen: str | Iterable[str] | None, rules: _core.ExposureRules
) -> tuple[list[_core.ExposureQuantity], list[list[_core.ExposureQuantity]]]:
    """All that are wanted, and those of each frequency."""
    # This also checks the rules, before any work.
    usual = [_core.usual_quantities(hertz, rules) for hertz in band]
    if chosen is not None:
        names = chosen.replace(",", " ").split() if isinstance(chosen, str) else chosen
        every = list(dict.fromkeys(choice(name, "the quantity", QUANTITIES) for name in names))
        if not every:
            raise ValueError("quantity is empty; leave it out for those that have a limit")
        return every, [every] * len(band)
    return [one for one in QUANTITIES.values() if any(one in own for own in usual)], usual


def _warn_of_limits(notes: list[_core.ModelWarning], has_quantity: bool, has_part: bool) -> None:
    """What the caller chose needs no hint, nor does the row that `allowed_power_dbm` picks."""
    missing = [note.text for note in notes if note.subject is _core.Subject.values]
    if missing and not has_quantity:
        warn(["; ".join(missing)], ModelWarning)
    hints = [note for note in notes if note.subject is _core.Subject.rules]
    needless = ("incident", "part") if has_part else ("incident",)
    warn([note.text for note in hints if note.topic not in needless], AssumptionWarning)


def exposure(
    body: Body,
    tx: Antennas,
    freq: npt.ArrayLike | None = None,
    rho: npt.ArrayLike | None = None,
    *,
    power: Quantity | None = None,
    current: Quantity | None = None,
    delivered: Quantity | None = None,
    rx: FedAntenna | None = None,
    quantity: str | Iterable[str] | None = None,
    limits: Standard = "icnirp",
    part: Part | None = None,
    duty: SupportsFloat = 1.0,
    drive: Drive = None,
    z0: Ohms = 50.0,
    capsule: Capsules = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Exposure:
    """The peak exposure from `tx`, its place, and the power that the limits allow.

    Up to 10 MHz an `AssumptionWarning` says that the induced electric field is not checked.

    freq: in Hz; by default those of a deck's FR cards.
    rho: in m, or text such as "clear+5mm", in place of a single antenna's own. It broadcasts with
        `freq`.
    power: what all the ports accept while they are on, in W, or text such as "10dBm". It is 1 W
        unless it, `current` or `delivered` is given; give only one of them.
    current: the amplitude at the feed of a single `WireAntenna`, in A, or text such as "200mA".
    delivered: the power in the load of `rx`, in W or as text.
    rx: a receiver with the best load of `power_transfer`, whose field counts too. `power` is then
        what `tx` accepts.
    quantity: one or several of "sar_1g", "sar_10g", the absorbed power densities "apd_1cm2" and
        "apd_4cm2", and the incident ones "ipd_1cm2" and "ipd_4cm2". By default they are those that
        have a limit at each frequency, with both absorbed densities beside an incident one.
    limits: whose limits for the general public apply: "icnirp", of 2020, or "fcc".
    part: "trunk" and "head" have the same limits, and "limb" has higher ones for SAR. By default
        it is "trunk", with a `ModelWarning` if the body is as thin as a limb.
    duty: the share of the time that the transmitter is on. Within 20 cm of the body the FCC
        allows only a source-based one, which is inherent in the radio (47 CFR 2.1093(d)(4)).
    drive, z0: how a list of antennas, or a deck with several feeds, is fed, as for `antenna`.
        "worst" gives the highest value over every drive, and the result's `drive` has the waves.
    capsule: the radius in m of an air-filled sphere round a `Dipole`, which one in tissue needs.
        For a list it is that of every `Dipole`, or one for each antenna.
    tol: the relative error to meet; by default 1e-3, or 5e-2 with a board. A miss gives an
        `AccuracyWarning`.
    threads: how many to use; by default all. Results do not depend on it.
    """
    native, worst = required_body(body, NEEDS_BODY), is_worst(drive)
    sender = Transmitter(body, tx, "tx", capsule, rho, None if worst else drive, z0)
    level = Level(sender, power, current, delivered, rx, drive)
    duty, tol = real(duty, "duty"), coarse_tolerance_for(tol, *level.antennas)
    place = "trunk" if part is None else part
    rules, rows = _rules(limits, place, duty), sender.heights(freq)
    band, distances = rows.columns
    level.check(band)
    every, wanted = _quantities_for(band.tolist(), quantity, rules)
    cases = [(row, one) for row, own in enumerate(wanted) for one in own]
    figures, circuits = np.empty((len(cases), 6)), np.empty((len(rows), 2))
    waves, count = (
        np.empty((len(cases), sender.ports if worst else 0), complex),
        thread_count(threads),
    )
    job = band, distances, wanted, tol, count, figures
    if level.is_of_coils:
        notes = _core.coil_exposure(native, level.tx, level.rx, *job, circuits)
    else:
        notes = _core.peak_exposure(native, sender.native, *job, waves)
    hints = _core.limit_warnings(native, band, wanted, rules)
    _warn_of_limits(hints, quantity is not None, part is not None)
    give_warnings(notes, *level.antennas)
    warn_of_accuracy(figures[:, 5], tol)

    if isinstance(body, Sphere):
        figures[:, 1] = np.hypot(figures[:, 1], figures[:, 3])
    levels = level.reached(*circuits.T)
    table = np.full((8, len(rows), len(every)), np.nan)
    drives = np.full((len(rows), len(every), waves.shape[1]), complex(np.nan, np.nan))
    for (row, one), (per_watt, *rest), own in zip(cases, figures.tolist(), waves, strict=True):
        limit, _ = _core.exposure_limit(one, band[row], rules) or (np.nan, "")
        most = _core.allowed_power(one, max(per_watt, 0.0), band[row], rules)
        table[:, row, every.index(one)] = levels["power"][row] * duty * per_watt, *rest, limit, most
        drives[row, every.index(one)] = own
    setting = sender.setting | level.setting | {"limits": limits.lower(), "part": place.lower()}
    setting |= {"duty": duty, "tol": tol}
    names = tuple(one.name for one in every)
    result = Exposure(kept(rows.coordinates), setting, names, *map(rows.unsorted, table))
    result._levels = level.to_keep({name: rows.unsorted(one) for name, one in levels.items()})
    if worst:
        result._setting, result._drive = setting | {"drive": "worst"}, rows.unsorted(drives)
    return result
