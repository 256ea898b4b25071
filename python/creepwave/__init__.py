"""Exact, fast electromagnetic fields around and inside a lossy cylinder.

SI units, radians, peak amplitudes, and the time factor exp(-i w t).

>>> import numpy as np, creepwave as cw
>>> body = cw.Cylinder(radius=0.16, material="eps=40,sigma=2")
>>> out = cw.field(body, cw.LineSource("Ez", rho=0.17), freq=3e9, rho=0.18, phi=[0, np.pi])
>>> print(f"{out.db[1] - out.db[0]:.1f} dB")
-94.1 dB
"""

from . import _core, special
from ._body import Cylinder
from ._core import ConvergenceError
from ._dipole import Dipole, DipoleField, dipole_field
from ._field import Field, field
from ._link import Link, link
from ._material import Material, tissue_aliases, tissues
from ._poles import CreepingWaves, Poles, creeping_waves, poles
from ._power import Power, PowerDensity, absorbed_power_density, power
from ._source import LineSource, PlaneWave
from ._warnings import AccuracyWarning, MaterialWarning

__version__: str = _core.version()

__all__ = [
    "AccuracyWarning",
    "ConvergenceError",
    "CreepingWaves",
    "Cylinder",
    "Dipole",
    "DipoleField",
    "Field",
    "LineSource",
    "Link",
    "Material",
    "MaterialWarning",
    "PlaneWave",
    "Poles",
    "Power",
    "PowerDensity",
    "absorbed_power_density",
    "creeping_waves",
    "dipole_field",
    "field",
    "link",
    "poles",
    "power",
    "special",
    "tissue_aliases",
    "tissues",
]

# Pickles then hold the public names, and outlive any change to the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
