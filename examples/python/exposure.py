"""How much of a millimetre wave enters the skin, bare and under a shirt. Writes exposure.nc."""

import numpy as np
import xarray

import creepwave as cw

bare = cw.Cylinder.named("torso")
shirt = [("eps=1.6,tand=0.04", 1e-3), ("air", 2e-3)]
clothed = cw.Cylinder(bare.radius + 3e-3, bare.material, [*shirt, *bare.layers])

incident = 10  # W/m^2
wave = cw.PlaneWave("Ez", strength=np.sqrt(2 * 376.73 * incident))
freq, phi = np.linspace(10e9, 100e9, 19), np.radians(np.arange(0, 91, 5))

# The flow is taken at the outer surface, so under a shirt it includes what the cloth absorbs.
cases = {"bare": bare, "clothed": clothed}
flows = [cw.absorbed_power_density(body, wave, freq[:, None], phi) for body in cases.values()]
study = xarray.concat([flow.to_xarray() for flow in flows], "case", combine_attrs="drop_conflicts")
study = study.assign_coords(case=list(cases))
study.to_netcdf("exposure.nc")

for case in cases:
    peak = study.averaged.sel(case=case).max("phi")
    print(f"{case}: at most {peak.max():.1f} W/m^2, at {peak.idxmax() / 1e9:g} GHz")
