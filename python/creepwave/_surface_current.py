"""The current on a board's metal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import AnyAntenna, accepted_power, give_warnings, tolerance_for
from ._arguments import Complexes, Reals, integer, thread_count
from ._board import BoardAntenna
from ._body import Body
from ._ports import Ohms
from ._quantities import FREQUENCY, OFFSET, Quantity
from ._result import Result, Variable, kept
from ._transmitter import Drive, Transmitter


@dataclass(eq=False, repr=False)
class SurfaceCurrent(Result):
    """The sum of the currents on a sheet's two faces, in arrays of the points' broadcast shape.

    density: in A/m, for exp(-i w t), with a last axis over the board's own x, y and z. NaN off the
        metal.
    error: an estimate of its absolute error. The density is infinite at an edge, so `tol` holds
        only for what the current does as a whole.
    """

    density: Complexes
    error: Reals

    @property
    def magnitude(self) -> Reals:
        """The norm of `density`."""
        found: Reals = np.linalg.norm(self.density, axis=-1)
        return found

    def _variables(self) -> dict[str, Variable]:
        parts = {
            f"J{axis}": Variable(self.density[..., k], "A/m", f"surface current along {axis}")
            for k, axis in enumerate("xyz")
        }
        return parts | {
            "magnitude": Variable(self.magnitude, "A/m", "surface current"),
            "error": Variable(self.error, "A/m", "estimate of its error"),
        }


def surface_current(
    body: Body | None,
    tx: BoardAntenna | Sequence[AnyAntenna],
    freq: Quantity,
    x: npt.ArrayLike,
    y: npt.ArrayLike,
    z: npt.ArrayLike,
    *,
    on: SupportsIndex = 0,
    power: Quantity = 1.0,
    drive: Drive = None,
    z0: Ohms = 50.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> SurfaceCurrent:
    """The current on a board at one `freq`, when the antennas accept `power`.

    x, y, z: in m, along the board's own axes. They broadcast.
    on: the index of that board, if `tx` is a list.

    The rest is as for `antenna`.
    """
    sender = Transmitter(body, tx, drive=drive, z0=z0)
    hertz = FREQUENCY.number(freq, "freq")
    sender.band(hertz)
    index = integer(on, "on", 0, len(sender.members) - 1)
    coordinates = {name: OFFSET.array(own, name) for name, own in (("x", x), ("y", y), ("z", z))}
    points = np.stack(np.broadcast_arrays(*coordinates.values()), axis=-1)
    density, error = np.empty(points.shape, complex), np.empty(points.shape[:-1])
    tol, count = tolerance_for(tol, *sender.members), thread_count(threads)
    notes = _core.surface_current(
        sender.native_body, sender.native, index, hertz, points.ravel(), tol, count, density, error
    )
    give_warnings(notes, *sender.members)
    watts = accepted_power(power)
    setting = sender.setting | {"freq": hertz, "power": watts, "tol": tol}
    return SurfaceCurrent(kept(coordinates), setting, watts**0.5 * density, watts**0.5 * error)
