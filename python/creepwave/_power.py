"""Where the power goes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import Reals, broadcast_shape, real, reals, thread_count
from ._body import Cylinder, native_body
from ._result import Result, Variable, kept
from ._source import Source, native_source
from ._warnings import warn_of_accuracy, warn_of_materials


@dataclass(eq=False, repr=False)
class Power(Result):
    """Time-averaged power in W for each metre of the cylinder's length, at each frequency.

    absorbed: with a last axis over the layers from the outside in, then the core. It is infinite
        in a conducting region that holds or touches an Hz source.
    radiated: what reaches infinity; for a plane wave, what is scattered.
    rel_err: at or above the error of each finite figure, relative to the larger of the figure and
        a floor 300 dB below what the source radiates in free space.
    """

    absorbed: Reals
    radiated: Reals
    rel_err: Reals

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        return {"region": [*(f"layer{i}" for i in range(1, self.absorbed.shape[-1])), "core"]}

    def _variables(self) -> dict[str, Variable]:
        return {
            "absorbed": Variable(self.absorbed, "W/m", "absorbed power"),
            "radiated": Variable(self.radiated, "W/m", "radiated or scattered power"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


@dataclass(eq=False, repr=False)
class PowerDensity(Result):
    """The power that flows in through the outer surface in W/m^2, in the broadcast shape.

    local: at the point.
    averaged: over 2 cm of arc centred on it, or the whole of a shorter circle. NaN if the source
        lies on that arc.
    rel_err: at or above the error of each, relative to the larger of |E| |H| / 2, which no flow
        exceeds, and a floor 300 dB below the source's in free space.
    """

    local: Reals
    averaged: Reals
    rel_err: Reals

    def _variables(self) -> dict[str, Variable]:
        return {
            "local": Variable(self.local, "W/m^2", "absorbed power density"),
            "averaged": Variable(self.averaged, "W/m^2", "absorbed power density over 2 cm"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
        }


def power(
    body: Cylinder,
    source: Source,
    freq: npt.ArrayLike,
    *,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> Power:
    """The power absorbed in each region and radiated, in W/m, at each `freq` in Hz.

    `tol` and `threads` are as for `field`.
    """
    cylinder, origin = native_body(body), native_source(source)
    band, tol = reals(freq, "freq", "Hz"), real(tol, "tol")
    warn_of_materials(cylinder.check_band(band))

    absorbed = np.empty((*band.shape, len(body.layers) + 1))
    radiated, rel_err = np.empty(band.shape), np.empty(band.shape)
    _core.power(cylinder, origin, band, tol, thread_count(threads), absorbed, radiated, rel_err)
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "source": source, "tol": tol}
    return Power(kept({"freq": band}), setting, absorbed, radiated[()], rel_err[()])


def absorbed_power_density(
    body: Cylinder,
    source: Source,
    freq: npt.ArrayLike,
    phi: npt.ArrayLike,
    *,
    tol: SupportsFloat = 1e-6,
    threads: SupportsIndex | None = None,
) -> PowerDensity:
    """The power density in W/m^2 that enters the surface: the exposure measure above 6 GHz.

    `freq` in Hz and `phi` in radians broadcast. `tol` and `threads` are as for `field`.
    """
    cylinder, origin = native_body(body), native_source(source)
    band, angles = reals(freq, "freq", "Hz"), reals(phi, "phi", "radians")
    coordinates = {"freq": band, "phi": angles}
    shape, tol = broadcast_shape(coordinates), real(tol, "tol")
    warn_of_materials(cylinder.check_band(band))

    local, averaged, rel_err = np.empty(shape), np.empty(shape), np.empty(shape)
    _core.absorbed_power_density(
        cylinder, origin, band, angles, tol, thread_count(threads), local, averaged, rel_err
    )
    warn_of_accuracy(rel_err, tol)
    setting = {"body": body, "source": source, "tol": tol}
    return PowerDensity(kept(coordinates), setting, local[()], averaged[()], rel_err[()])
