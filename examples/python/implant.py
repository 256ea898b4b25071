"""An implant in an arm at 403 MHz: where its power goes, and its SAR. Draws implant.png."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

import creepwave as cw

arm, freq = cw.Cylinder.named("arm"), 403e6
implant = cw.LineSource("Ez", rho=0.03, strength=1e-3)

budget = cw.power(arm, implant, freq)
total = budget.absorbed.sum() + budget.radiated
tissues = [material for material, _ in arm.layers] + [arm.material]
for tissue, absorbed in zip(tissues, budget.absorbed, strict=True):
    print(f"{tissue.name}: {absorbed / total:.1%}")
print(f"radiated: {budget.radiated / total:.1%}")

axis = np.linspace(-0.05, 0.05, 300)
sar = cw.field(arm, implant, freq, x=axis, y=axis[:, None], sar=True).to_xarray().sar
sar.where(sar > 0).plot(norm=LogNorm(), size=5, aspect=1.25)
for radius in arm.interfaces:
    plt.gca().add_patch(plt.Circle((0, 0), radius, fill=False, linewidth=0.5))
plt.gca().set(aspect="equal", title="1 mA at 403 MHz")
plt.savefig("implant.png")
