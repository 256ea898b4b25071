"""Another solver's field, from arrays or from its export."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import Complexes, Reals, broadcast_shape, choice, complexes
from ._places import observers
from ._quantities import FREQUENCY, LENGTH, Quantity
from ._result import Result, Variable, kept
from ._source import polarisation
from ._warnings import ModelWarning, warn

_NAMES = {name.lower(): name for name in _core.Component.__members__}
_IS_ENGINEERING = {"physics": False, "engineering": True}


@dataclass(eq=False, repr=False, init=False)
class FieldData(Result):
    """A field at one frequency, for `compare`. The values and the coordinates broadcast.

    components: peak values in V/m and A/m for exp(-i w t), by name: Ex, Ey, Ez, Erho, Ephi or the
        norm E, and the same for H. Real arrays are magnitudes. NaN marks a missing value.
    rho, phi, z: the points, in m and radians; or with x and y in place of rho and phi.
    """

    components: dict[str, Complexes | Reals]

    def __init__(
        self,
        components: Mapping[str, npt.ArrayLike],
        rho: npt.ArrayLike | None = None,
        phi: npt.ArrayLike | None = None,
        z: npt.ArrayLike = 0.0,
        *,
        x: npt.ArrayLike | None = None,
        y: npt.ArrayLike | None = None,
    ) -> None:
        if not isinstance(components, Mapping) or not components:
            raise ValueError("give the components by name, as in {'Ez': values}")
        arrays = {
            choice(name, "the component", _NAMES): complexes(values, name)
            for name, values in components.items()
        }
        phased = {bool(np.iscomplexobj(values)) for values in components.values()}
        if phased == {False}:
            if any(np.any(values.real < 0) for values in arrays.values()):
                raise ValueError("real values are magnitudes, and cannot be negative")
        elif False in phased or {"E", "H"} & set(arrays):
            raise ValueError("give complex components alone, or else magnitudes alone")
        places = {**observers(None, rho, phi, x, y), "z": LENGTH.array(z, "z")}
        shape = broadcast_shape(places | arrays)
        if shape != broadcast_shape(places):
            raise ValueError(
                f"the values have the shape {shape}, but the points {broadcast_shape(places)}"
            )
        super().__init__(kept(places), {})
        self.components = {}
        for name, values in arrays.items():
            full = np.broadcast_to(values, shape)
            self.components[name] = full.copy() if True in phased else full.real.copy()

    @property
    def coordinates(self) -> dict[str, Reals]:
        """The points by name, as `dipole_field` takes them."""
        return dict(self._coordinates)

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        freq: Quantity,
        *,
        pol: str | None = None,
        unit: str = "",
        columns: str = "",
        convention: Literal["physics", "engineering"] | None = None,
        on_sphere: bool = False,
    ) -> FieldData:
        """From an export of COMSOL, HFSS or CST, the output of `creepwave field`, or such a table.

        freq: in Hz. It chooses among several in the file.
        pol: "Ez" or "Hz", the component in columns that name none, such as `re` and `im`. It
            also chooses the rows of a file that holds both.
        unit: that of the coordinates, such as "mm". It wins over one in the file.
        columns: headings in place of the file's own, such as "x_mm+y_mm+Ez_re+Ez_im".
        convention: the file's: "engineering" is exp(+j w t), the default for those three solvers.
        on_sphere: whether a column rho counts from the origin, and goes with a latitude.
        """
        native = _core.read_field(
            os.fsencode(path),
            str(unit),
            str(columns),
            None if convention is None else choice(convention, "the convention", _IS_ENGINEERING),
            FREQUENCY.number(freq, "freq"),
            None if pol is None else polarisation(pol)[1],
            bool(on_sphere),
        )
        warn(native.warnings, ModelWarning)
        names = [component.name for component in native.components]
        places, values = np.empty((native.size, 3)), np.empty((native.size, len(names)), complex)
        native.copy_to(places, values)
        data = cls.__new__(cls)
        Result.__init__(data, dict(zip(("rho", "phi", "z"), places.T, strict=True)), {})
        found = np.abs(values) if native.magnitudes else values
        data.components = dict(zip(names, found.T, strict=True))
        return data

    def _variables(self) -> dict[str, Variable]:
        return {
            name: Variable(values, "V/m" if name[0] == "E" else "A/m", name)
            for name, values in self.components.items()
        }
