"""Point dipoles and their fields in three dimensions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import (
    Complexes,
    Number,
    Reals,
    broadcast_shape,
    choice,
    complex_number,
    real,
    reals,
    thread_count,
)
from ._body import Cylinder, native_body
from ._field import METHOD_NAMES, METHODS
from ._result import Result, Variable, kept
from ._warnings import warn_of_accuracy, warn_of_materials

_AXES = {"rho": (1.0, 0.0, 0.0), "phi": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}
_COMPONENTS = ("Erho", "Ephi", "Ez", "Hrho", "Hphi", "Hz")


@dataclass(frozen=True, init=False)
class Dipole:
    """A point current, anywhere outside a conductor. Immutable.

    kind: "electric" or "magnetic".
    direction: "rho", "phi" or "z", or three numbers along them, whose length does not matter.
    rho, phi, z: its place, in m and radians.
    strength: its complex peak moment, in A m if electric and in V m if magnetic.
    """

    kind: str
    direction: tuple[float, float, float]
    rho: float
    phi: float
    z: float
    strength: complex

    if TYPE_CHECKING:

        @property
        def _native(self) -> _core.Dipole: ...

    def __init__(
        self,
        kind: str,
        direction: str | Sequence[float],
        rho: SupportsFloat,
        phi: SupportsFloat = 0.0,
        z: SupportsFloat = 0.0,
        strength: Number = 1.0,
    ) -> None:
        if isinstance(direction, str):
            direction = choice(direction, "the direction", _AXES)
        parts = reals(direction, "direction")
        if parts.shape != (3,):
            raise ValueError(f"direction has the shape {parts.shape}; it takes three numbers")
        state = vars(self)
        state["kind"] = choice(kind, "the kind", {name: name for name in ("electric", "magnetic")})
        state["direction"] = tuple(parts.tolist())
        state["rho"] = real(rho, "rho", "m")
        state["phi"] = real(phi, "phi", "radians")
        state["z"] = real(z, "z", "m")
        state["strength"] = complex_number(strength, "strength", "A m or V m")
        state["_native"] = _core.Dipole(
            self.kind == "magnetic", *self.direction, self.rho, self.phi, self.z, self.strength
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), astuple(self)


def native_dipole(dipole: Dipole, name: str) -> _core.Dipole:
    if not isinstance(dipole, Dipole):
        raise TypeError(f"{name} is {dipole!r}; give a Dipole")
    return dipole._native


class ByFrequency:
    """Broadcast places, flattened and sorted so that those of one frequency share their work."""

    def __init__(
        self, freq: npt.ArrayLike, rho: npt.ArrayLike, phi: npt.ArrayLike, z: npt.ArrayLike
    ) -> None:
        self.coordinates = {
            "freq": reals(freq, "freq", "Hz"),
            "rho": reals(rho, "rho", "m"),
            "phi": reals(phi, "phi", "radians"),
            "z": reals(z, "z", "m"),
        }
        self._shape = broadcast_shape(self.coordinates)
        band, *axes = (np.broadcast_to(a, self._shape).ravel() for a in self.coordinates.values())
        self._order = np.lexsort((axes[1], axes[0], band))
        self.band: Reals = band[self._order]
        self.places: Reals = np.stack(axes, axis=-1)[self._order]

    def restored(self, values: npt.NDArray[Any]) -> Any:
        """Rows in the sorted order, as an array of the broadcast shape for each column."""
        result = np.empty_like(values)
        result[self._order] = values
        return result.T.reshape(values.shape[1:] + self._shape)[()]


@dataclass(eq=False, repr=False)
class DipoleField(Result):
    """The total field, in arrays of the arguments' broadcast shape.

    E, H: in V/m and A/m, with a first axis for the local rho, phi and z.
    rel_err: at or above the error of both by their norms, relative to the larger of the norm and a
        floor 300 dB below the dipole's field in free space.
    """

    E: Complexes
    H: Complexes
    rel_err: Reals
    _method: npt.NDArray[np.uint8]

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_extended" in state:  # a pickle from version 0.1.0, which had two methods
            codes = _core.Method.extended.value, _core.Method.series.value
            self._method = np.where(vars(self).pop("_extended"), *codes).astype(np.uint8)

    @cached_property
    def db(self) -> Reals:
        """The level of the norm of `E` in dB, relative to 1 V/m."""
        with np.errstate(divide="ignore"):
            level: Reals = 20 * np.log10(np.hypot.reduce(np.abs(self.E)))
        return level

    @property
    def method(self) -> npt.NDArray[np.str_]:
        """What gave each value: "series", "watson" or "extended"."""
        return METHOD_NAMES[self._method]

    @property
    def components(self) -> dict[str, Complexes]:
        """Erho, Ephi and Ez in V/m, and Hrho, Hphi and Hz in A/m."""
        return dict(zip(_COMPONENTS, [*self.E, *self.H], strict=True))

    def _variables(self) -> dict[str, Variable]:
        return {
            "db": Variable(self.db, "dB re 1 V/m", "|E|"),
            "rel_err": Variable(self.rel_err, "1", "bound on the relative error"),
            "method": Variable(self.method, "", "method"),
        } | {
            name: Variable(values, "V/m" if name[0] == "E" else "A/m", name)
            for name, values in self.components.items()
        }


def dipole_field(
    body: Cylinder,
    dipole: Dipole,
    freq: npt.ArrayLike,
    rho: npt.ArrayLike,
    phi: npt.ArrayLike,
    z: npt.ArrayLike = 0.0,
    *,
    tol: SupportsFloat = 1e-6,
    method: Literal["auto", "series", "watson", "extended"] = "auto",
    threads: SupportsIndex | None = None,
) -> DipoleField:
    """The total field of `dipole` anywhere around or inside `body`.

    freq: in Hz. It broadcasts with the observers' coordinates by NumPy's rules.
    rho, phi, z: the observers, in m and radians. Those of one frequency share their work.
    tol: the relative error to meet, down to 1e-8. A miss gives an `AccuracyWarning`.
    method: "auto" chooses point by point. "watson" is for the shadow of a body many wavelengths
        round; forced elsewhere it may be slow, and its `rel_err` infinite.
    threads: how many to use; by default all. Results do not depend on it.
    """
    cylinder, source = native_body(body), native_dipole(dipole, "the dipole")
    rows = ByFrequency(freq, rho, phi, z)
    tol = real(tol, "tol")
    warn_of_materials(cylinder.check_band(rows.coordinates["freq"]))
    count = len(rows.band)
    fields, errors = np.empty((count, 6), complex), np.empty(count)
    codes = np.empty(count, np.uint8)
    _core.dipole_field(
        cylinder,
        source,
        rows.band,
        rows.places,
        tol,
        choice(method, "the method", METHODS),
        thread_count(threads),
        fields,
        errors,
        codes,
    )
    warn_of_accuracy(errors, tol, int(np.count_nonzero(np.isnan(fields[:, 0]))))
    both = rows.restored(fields)
    return DipoleField(
        kept(rows.coordinates),
        {"body": body, "source": dipole, "tol": tol},
        both[:3],
        both[3:],
        rows.restored(errors),
        rows.restored(codes),
    )
