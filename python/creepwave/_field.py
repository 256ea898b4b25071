"""The field around and inside the body."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import (
    NO_COMPLEXES,
    NO_REALS,
    Complexes,
    Reals,
    broadcast_shape,
    choice,
    real,
    thread_count,
)
from ._body import Body, cylinder_for, native_body, required_body
from ._places import cartesian, observers
from ._quantities import FREQUENCY
from ._result import Result, Variable, kept
from ._source import Source, native_source
from ._warnings import warn_of_accuracy, warn_of_materials

METHODS = dict(_core.Method.__members__)
METHOD_NAMES = np.array([method.name for method in sorted(_core.Method, key=lambda m: m.value)])
SAR_NEEDS = "SAR is what a body absorbs"
_UNITS = {"E": "V/m", "H": "A/m"}


@dataclass(eq=False, repr=False)
class Field(Result):
    """The total field, in arrays of the arguments' broadcast shape.

    value: the complex axial field: Ez in V/m, or Hz in A/m.
    rel_err: at or above the error, relative to the larger of the value and a floor 300 dB below
        the source's field in free space. It covers the transverse components too, if computed.
    """

    value: Complexes
    rel_err: Reals
    _pol: str
    _method: npt.NDArray[np.uint8]
    _transverse: Complexes | None
    _sar: Reals | None

    @cached_property
    def db(self) -> Reals:
        """The level of `value` in dB, relative to 1 V/m or 1 A/m."""
        with np.errstate(divide="ignore"):
            level: Reals = 20 * np.log10(np.abs(self.value))
        return level

    @cached_property
    def method(self) -> npt.NDArray[np.str_]:
        """What gave each value: "series", "watson" or "extended"."""
        return METHOD_NAMES[self._method]

    @property
    def components(self) -> dict[str, Complexes]:
        """Erho, Ephi and Ez in V/m, and Hrho, Hphi and Hz in A/m. Needs `components=True`."""
        if self._transverse is None:
            raise AttributeError("the components were not computed; pass components=True to field")
        other = "H" if self._pol == "Ez" else "E"
        radial, azimuthal = self._transverse
        given = {self._pol: self.value, f"{other}rho": radial, f"{other}phi": azimuthal}
        zero = np.broadcast_to(0j, np.shape(self.value))[()]
        return {
            name: given.get(name, zero) for name in ("Erho", "Ephi", "Ez", "Hrho", "Hphi", "Hz")
        }

    @property
    def cartesian(self) -> dict[str, Complexes]:
        """Ex, Ey, Ez, Hx, Hy and Hz, with x along phi = 0. Needs `components=True`."""
        return cartesian(self.components, self._coordinates)

    @property
    def sar(self) -> Reals:
        """The local specific absorption rate in W/kg. Needs `sar=True`."""
        if self._sar is None:
            raise AttributeError("SAR was not computed; pass sar=True to field")
        return self._sar[()]

    def _variables(self) -> dict[str, Variable]:
        unit = _UNITS[self._pol[0]]
        variables = {
            "value": Variable(self.value, unit, self._pol),
            "db": Variable(self.db, f"dB re 1 {unit}", f"|{self._pol}|"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
            "method": Variable(self.method, "", "method"),
        }
        if self._transverse is not None:
            for name, values in self.components.items():
                variables[name] = Variable(values, _UNITS[name[0]], name)
        if self._sar is not None:
            variables["sar"] = Variable(self.sar, "W/kg", "local SAR")
        return variables


def field(
    body: Body | None,
    source: Source,
    freq: npt.ArrayLike,
    rho: npt.ArrayLike | None = None,
    phi: npt.ArrayLike | None = None,
    *,
    x: npt.ArrayLike | None = None,
    y: npt.ArrayLike | None = None,
    tol: SupportsFloat = 1e-6,
    method: Literal["auto", "series", "watson", "extended"] = "auto",
    components: bool = False,
    sar: bool = False,
    threads: SupportsIndex | None = None,
) -> Field:
    """The total field of `source` anywhere around or inside `body`.

    freq: in Hz. It broadcasts with the observers' coordinates by NumPy's rules.
    rho, phi: the observers, in m and radians; or else
    x, y: the same in m, with x along phi = 0.
    tol: the relative error to meet, from 1e-12 to 1e-2. A miss gives an `AccuracyWarning`.
    method: "auto" takes, point by point, the cheapest of the others that meets `tol`.
    components: whether to compute `Field.components`.
    sar: whether to compute `Field.sar`, for which each lossy material needs a density.
    threads: how many to use; by default all. Results do not depend on it.
    """
    native = required_body(body, SAR_NEEDS) if sar else native_body(body)
    origin = native_source(source, body)
    coordinates = {"freq": FREQUENCY.array(freq, "freq"), **observers(body, rho, phi, x, y)}
    band, first, second = coordinates.values()
    shape = broadcast_shape(coordinates)
    tol = real(tol, "tol")
    warn_of_materials(native.check_band(band))

    value, rel_err, codes = np.empty(shape, complex), np.empty(shape), np.empty(shape, np.uint8)
    transverse = np.empty((2, *shape), complex) if components else None
    rate = np.empty(shape) if sar else None
    missed = _core.field(
        cylinder_for(body, band),
        origin,
        band,
        first,
        second,
        x is not None,
        tol,
        choice(method, "the method", METHODS),
        thread_count(threads),
        value,
        rel_err,
        codes,
        NO_COMPLEXES if transverse is None else transverse,
        NO_REALS if rate is None else rate,
    )
    if missed:
        warn_of_accuracy(rel_err, tol, int(np.count_nonzero(np.isnan(value) & np.isinf(rel_err))))
    setting: dict[str, object] = {"body": body, "source": source, "tol": tol}
    if method != "auto":
        setting["method"] = method
    return Field(
        kept(coordinates), setting, value[()], rel_err[()], source.pol, codes, transverse, rate
    )
