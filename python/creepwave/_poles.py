"""The creeping waves: their complex orders, and their shares of the field."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import (
    NO_COMPLEXES,
    Complexes,
    Reals,
    broadcast_shape,
    integer,
    thread_count,
    tolerance,
)
from ._body import Body, cylinder_for, required_body
from ._quantities import ANGLE, FREQUENCY, radii
from ._result import Result, Variable, kept
from ._source import LineSource, native_source, polarisation
from ._warnings import warn_of_accuracy, warn_of_materials

_MOST_POLES = 200


@dataclass(eq=False, repr=False)
class _ByPole(Result):
    nu: Complexes

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle from version 0.1.0 has no rel_err, and so vouches for no digit.
        vars(self).update({"rel_err": np.full(state["nu"].shape, np.inf)} | state)

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        return {"index": np.arange(1, self.nu.shape[-1] + 1)}

    def _variables(self) -> dict[str, Variable]:
        return {"nu": Variable(self.nu, "1/rad", "order")}


@dataclass(eq=False, repr=False)
class Poles(_ByPole):
    """Arrays of the shape of `freq`, with a last axis over the poles by rising Im nu.

    nu: the complex order. The wave travels round the body as exp(i nu phi).
    db_per_rad, db_per_m: its attenuation, with metres taken along the outer surface.
    closed_form: Ellis's rough formula for nu, (10) or (11); None for a layered body.
    rel_err: at or above the error of nu, relative to |nu|.
    """

    db_per_rad: Reals
    db_per_m: Reals
    closed_form: Complexes | None
    rel_err: Reals

    def _variables(self) -> dict[str, Variable]:
        variables = super()._variables()
        variables["db_per_rad"] = Variable(self.db_per_rad, "dB/rad", "attenuation")
        variables["db_per_m"] = Variable(self.db_per_m, "dB/m", "attenuation along the surface")
        if self.closed_form is not None:
            variables["closed_form"] = Variable(self.closed_form, "1/rad", "order by closed form")
        variables["rel_err"] = Variable(self.rel_err, "1", "bound on the relative error")
        return variables


@dataclass(eq=False, repr=False)
class CreepingWaves(_ByPole):
    """Arrays of the arguments' broadcast shape, with a last axis over the poles by rising Im nu.

    nu: the complex order of each wave.
    anticlockwise, clockwise: its share of Ez in V/m or Hz in A/m, by its way from the source.
    rel_err: at or above the relative error of nu, and of each share and their sum, for which the
        floor is that of `Field.rel_err`.
    """

    anticlockwise: Complexes
    clockwise: Complexes
    _pol: str
    rel_err: Reals

    def _variables(self) -> dict[str, Variable]:
        unit = "V/m" if self._pol == "Ez" else "A/m"
        unit, name = ("1", "factor") if "angular_factor" in self._setting else (unit, self._pol)
        return super()._variables() | {
            "anticlockwise": Variable(self.anticlockwise, unit, f"anticlockwise {name}"),
            "clockwise": Variable(self.clockwise, unit, f"clockwise {name}"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


def poles(
    body: Body,
    pol: str,
    freq: npt.ArrayLike,
    count: SupportsIndex = 5,
    *,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> Poles:
    """The first `count` poles, 1 to 200, for `pol` "Ez" or "Hz" at each `freq` in Hz.

    They are found to rounding; an error above `tol` gives an `AccuracyWarning`. If that many cannot
    be found, it raises `ConvergenceError`.
    """
    native = required_body(body, "poles are those of the waves round a body")
    band = FREQUENCY.array(freq, "freq")
    cylinder, (pol, axial) = cylinder_for(body, band), polarisation(pol)
    count, tol = integer(count, "count", 1, _MOST_POLES), tolerance(tol)
    warn_of_materials(native.check_band(band))

    shape = (*band.shape, count)
    nu, per_rad, per_m = np.empty(shape, complex), np.empty(shape), np.empty(shape)
    rough = NO_COMPLEXES if body.layers else np.empty(shape, complex)
    rel_err = np.empty(shape)
    _core.poles(
        cylinder, axial, band, count, thread_count(threads), nu, per_rad, per_m, rough, rel_err
    )
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "pol": pol}
    closed_form = None if body.layers else rough
    return Poles(kept({"freq": band}), setting, nu, per_rad, per_m, closed_form, rel_err)


def creeping_waves(
    body: Body,
    source: LineSource,
    freq: npt.ArrayLike,
    rho: npt.ArrayLike,
    phi: npt.ArrayLike,
    count: SupportsIndex = 5,
    *,
    angular_factor: bool = False,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> CreepingWaves:
    """The first `count` terms of the Watson series, 1 to 200, with the two ways round apart.

    `freq` in Hz, `rho` in m and `phi` in radians broadcast. The terms add up to the field only in
    the shadow of a body that lets nothing through; `field` knows where that is.

    angular_factor: give only each wave's factor in angle, Ellis's (12), without its strength.
    tol: as for `poles`.
    """
    native = required_body(body, "creeping waves run round a body")
    band = FREQUENCY.array(freq, "freq")
    cylinder, origin = cylinder_for(body, band), native_source(source, body)
    if not isinstance(origin, _core.LineSource):
        raise ValueError("the creeping waves are those of a line source; give a LineSource")
    distances, angles = radii(rho, body.radius), ANGLE.array(phi, "phi")
    coordinates = {"freq": band, "rho": distances, "phi": angles}
    count, tol = integer(count, "count", 1, _MOST_POLES), tolerance(tol)
    shape = (*broadcast_shape(coordinates), count)
    warn_of_materials(native.check_band(band))

    nu, ahead, behind = (np.empty(shape, complex) for _ in range(3))
    rel_err = np.empty(shape)
    _core.creeping_waves(
        cylinder,
        origin,
        band,
        distances,
        angles,
        count,
        bool(angular_factor),
        thread_count(threads),
        nu,
        ahead,
        behind,
        rel_err,
    )
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "source": source} | (
        {"angular_factor": True} if angular_factor else {}
    )
    return CreepingWaves(kept(coordinates), setting, nu, ahead, behind, source.pol, rel_err)
