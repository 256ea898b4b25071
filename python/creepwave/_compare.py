"""The errors of another solver's field."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np

from . import _core
from ._antennas import AnyAntenna
from ._arguments import Reals
from ._board import FedAntenna
from ._body import Body, Sphere
from ._dipole import Dipole
from ._field import Field, field
from ._field_data import FieldData
from ._places import polar
from ._quantities import FREQUENCY, Quantity
from ._result import Result, Variable
from ._source import LineSource, ObliqueWave, PlaneWave, Source, polarisation
from ._vector_field import DipoleField, antenna_field, dipole_field, oblique_field
from ._warnings import ModelWarning, warn


@dataclass(eq=False, repr=False)
class Comparison(Result):
    """Sizes are norms over the components compared. Beside E, H counts as 377 ohm times itself.

    points: how many were compared. Those where either field is NaN are left out.
    rms_error: the norm of the difference over the norm of the exact field, over all the points.
    max_error, median_local_error, max_local_error: of `error` and `local_error`.
    factor: what the data were divided by: 1, or with `fit` the number that makes `rms_error` least.
    rel_err: the worst of the exact field's.

    In arrays of the data's shape:

    data, exact: the size of each field, after any fit.
    error: the size of their difference, over the largest `exact`.
    local_error: the same over that point's `exact`; NaN in a null.
    """

    points: int
    rms_error: float
    max_error: float
    median_local_error: float
    max_local_error: float
    factor: complex
    rel_err: float
    data: Reals
    exact: Reals
    error: Reals
    local_error: Reals

    def _variables(self) -> dict[str, Variable]:
        unit = "V/m" if "E" in str(self._setting["components"]) else "A/m"
        figures = {
            "points": "points compared",
            "rms_error": "rms error",
            "max_error": "largest error",
            "median_local_error": "median local error",
            "max_local_error": "largest local error",
            "factor": "fitted factor",
            "rel_err": "bound on the exact field's relative error",
        }
        return {
            name: Variable(np.asarray(getattr(self, name)), "1", description)
            for name, description in figures.items()
        } | {
            "data_size": Variable(self.data, unit, "size of the data"),
            "exact_size": Variable(self.exact, unit, "size of the exact field"),
            "error": Variable(self.error, "1", "error over the largest field"),
            "local_error": Variable(self.local_error, "1", "error over the local field"),
        }


def compare(
    body: Body | None,
    source: Source | ObliqueWave | AnyAntenna,
    freq: Quantity,
    data: FieldData | str | os.PathLike[str],
    *,
    fit: bool = False,
    power: Quantity | None = None,
    capsule: Quantity = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Comparison:
    """The errors of `data` against the exact field of `source`, at one `freq` in Hz.

    A `ModelWarning` says if the conjugate, or a factor such as sqrt(2), would fit far better.

    data: a `FieldData`, or a file that `FieldData.read` takes.
    fit: divide the data by the one complex factor that fits them best.
    power, capsule: as for `antenna_field`. With either, a `Dipole` is an antenna, and its own
        strength does not matter.
    tol, threads: for the exact field.
    """
    hertz = FREQUENCY.number(freq, "freq")
    pol = source.pol if isinstance(source, LineSource | PlaneWave) else None
    if isinstance(data, str | os.PathLike):
        rows = source.pol if isinstance(source, ObliqueWave) else pol
        data = FieldData.read(
            data, FREQUENCY.spelt(hertz), pol=rows, on_sphere=isinstance(body, Sphere)
        )
    if not isinstance(data, FieldData):
        raise TypeError(f"the data are a {type(data).__name__}; give a FieldData or a file's path")
    rho, phi, z = np.broadcast_arrays(*polar(data.coordinates), data.coordinates["z"])
    setting: dict[str, Any] = {"threads": threads} | ({} if tol is None else {"tol": tol})
    setting |= {"freq": FREQUENCY.spelt(hertz), "rho": rho, "phi": phi}
    height: dict[str, Any] = {"z": z}
    if is_sphere := isinstance(body, Sphere):
        if {"Erho", "Hrho"} & set(data.components):
            raise ValueError(
                "on a sphere a radial component may be from the centre or from the z axis; give "
                "the components along x, y and z"
            )
        setting["rho"], height = np.hypot(rho, z), {"lat": np.arctan2(z, rho)}
    driven = power is not None or bool(capsule)
    exact: Field | DipoleField
    if isinstance(source, FedAntenna) or (driven and isinstance(source, Dipole)):
        watts = 1.0 if power is None else power
        exact = antenna_field(body, source, **height, power=watts, capsule=capsule, **setting)
    elif driven:
        raise ValueError("power and capsule are for antennas; give this source a strength")
    elif isinstance(source, Dipole):
        exact = dipole_field(body, source, **height, **setting)
    elif isinstance(source, ObliqueWave) or (is_sphere and isinstance(source, PlaneWave)):
        pol = None
        exact = oblique_field(body, source, **height, **setting)
    else:
        exact = field(body, source, components=True, **setting)

    values, each = np.stack(list(data.components.values()), axis=-1), np.empty((*rho.shape, 4))
    found = _core.compare(
        None if pol is None else polarisation(pol)[1],
        np.stack([rho, phi, z], axis=-1),
        [_core.Component[name] for name in data.components],
        values.astype(complex, copy=False),
        not np.iscomplexobj(values),
        np.stack(list(exact.components.values()), axis=-1),
        exact.rel_err,
        bool(fit),
        each,
    )
    warn(found.warnings, ModelWarning)
    return Comparison(
        data.coordinates,
        {**exact._setting, "freq": hertz, "components": ", ".join(data.components)}
        | ({"fit": True} if fit else {}),
        found.points,
        found.rms_error,
        found.max_error,
        found.median_local_error,
        found.max_local_error,
        found.factor,
        found.rel_err,
        *np.moveaxis(each, -1, 0),
    )
