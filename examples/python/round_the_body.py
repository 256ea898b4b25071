"""How much a body shadows a link from the chest, by band and polarisation. Draws shadow.png."""

import matplotlib.pyplot as plt
import numpy as np

import creepwave as cw

body = cw.Cylinder.named("torso")
bands = np.array([0.915e9, 2.45e9, 5.8e9, 60e9])
degrees = np.arange(181)

figure, panels = plt.subplots(1, 2, sharey=True, figsize=(9, 4), layout="constrained")
for pol, panel in zip(["Ez", "Hz"], panels, strict=True):
    source = cw.LineSource(pol, rho=0.17)
    out = cw.field(body, source, freq=bands[:, None], rho=0.18, phi=np.radians(degrees))
    for freq, level in zip(bands, out.db - out.db[:, :1], strict=True):
        panel.plot(degrees, level, label=f"{freq / 1e9:g} GHz")
        print(f"{pol} at {freq / 1e9:g} GHz: {level[-1]:.1f} dB at the back")
    panel.set(title=pol, xlabel="Angle from the source (degrees)")
panels[0].set_ylabel("Level relative to 0 degrees (dB)")
panels[0].legend()
figure.savefig("shadow.png")
