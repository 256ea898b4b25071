"""The copper of a KiCad board, before `Board` simplifies it."""

from __future__ import annotations

import os
from typing import NamedTuple

import numpy as np

from . import _core
from ._arguments import Reals
from ._warnings import ModelWarning, warn


class CopperLayer(NamedTuple):
    """In m, along the board's own axes.

    rings: each has a row for each corner. Outlines run anticlockwise, and their holes follow them.
    """

    name: str
    z: float
    area: float
    rings: list[Reals]


def kicad_copper(path: str | os.PathLike[str]) -> list[CopperLayer]:
    """The layers of a .kicad_pcb file, from the front. What is not read gives a `ModelWarning`."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"the path is {path!r}; give that of a .kicad_pcb file")
    copper = _core.read_kicad_copper(os.fsencode(path))
    warn(copper.warnings, ModelWarning)
    return [
        CopperLayer(one.name, one.z, one.area, [np.array(ring) for ring in one.rings])
        for one in copper.layers
    ]
