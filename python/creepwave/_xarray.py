"""Names the axes of a result after the arguments that vary along them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import xarray

from . import _core
from ._arguments import Reals
from ._variable import Variable

_COORDINATES = {
    "freq": {"units": "Hz", "long_name": "frequency"},
    "rho": {"units": "m", "long_name": "distance from the axis"},
    "phi": {"units": "rad", "long_name": "angle"},
    "theta": {"units": "rad", "long_name": "angle from the axis"},
    "x": {"units": "m", "long_name": "x"},
    "y": {"units": "m", "long_name": "y"},
    "lat": {"units": "rad", "long_name": "latitude"},
    "z": {"units": "m", "long_name": "height"},
}


def _varying_axes(array: Reals, rank: int) -> list[int]:
    """The axes of the result along which an argument does more than repeat itself."""
    varying = [
        axis
        for axis, length in enumerate(array.shape)
        if length > 1 and np.any(array != array.take([0], axis))
    ]
    # A list of one, such as freq=[3e9], still names its axis.
    axes = varying or [axis for axis, length in enumerate(array.shape[:1]) if length == array.size]
    return [axis + rank - array.ndim for axis in axes]


def _dimensions(axes: Mapping[str, list[int]], rank: int) -> list[str]:
    names = []
    for axis in range(rank):
        owners = [name for name, own in axes.items() if own == [axis]]
        names.append(owners[0] if len(owners) == 1 else "")
    if names.count("") == 1:
        return [name or "point" for name in names]
    return [name or f"point_{axis}" for axis, name in enumerate(names)]


def dataset(
    variables: Mapping[str, Variable],
    coordinates: Mapping[str, Reals],
    last_axis: Mapping[str, npt.ArrayLike],
    setting: Mapping[str, object],
) -> xarray.Dataset:
    shape = np.broadcast_shapes(*(array.shape for array in coordinates.values()))
    rank = len(shape)
    axes = {name: _varying_axes(array, rank) for name, array in coordinates.items()}
    for name, array in coordinates.items():
        if array.size == 1:
            axes[name] = [axis for axis in axes[name] if shape[axis] == 1]
        elif array.size == 0:
            axes[name] = [axis + rank - array.ndim for axis in range(array.ndim)]
    dimensions = _dimensions(axes, rank)

    coords: dict[str, Any] = dict(last_axis)
    for name, array in coordinates.items():
        own = axes[name]
        full = array.reshape((1,) * (rank - array.ndim) + array.shape)
        values = full[tuple(slice(None) if axis in own else 0 for axis in range(rank))]
        coords[name] = ([dimensions[axis] for axis in own], values, _COORDINATES[name])

    data = {}
    for name, (values, units, description) in variables.items():
        dims = [*dimensions, *last_axis][: np.ndim(values)]
        parts = {name: (values, description)}
        if np.iscomplexobj(values):
            prefix = "" if name == "value" else f"{name}_"
            parts = {
                f"{prefix}re": (values.real, f"{description}, real part"),
                f"{prefix}im": (values.imag, f"{description}, imaginary part"),
            }
        for key, (part, long_name) in parts.items():
            data[key] = (dims, part, {"long_name": long_name} | ({"units": units} if units else {}))

    attrs = {name: x if isinstance(x, float) else str(x) for name, x in setting.items()}
    attrs |= {"time_factor": "exp(-i w t)", "creepwave_version": _core.version()}
    return xarray.Dataset(data, coords, attrs)
