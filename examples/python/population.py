"""Will a chest-to-back Bluetooth link close on 95 % of people? Writes population.nc and .png.

Each torso has its own girth and fat, which change both the shadow and the antennas' tuning. Its
margin is that of the worst of the three advertising channels.

With no --scheduler it starts a Dask cluster on this machine. Otherwise the workers can be anywhere,
and need only creepwave and dask[distributed] installed.
"""

import argparse

import numpy as np
import numpy.typing as npt
import xarray
from dask.distributed import Client
from scipy.stats import binom

import creepwave as cw

CHANNELS = [2.402e9, 2.426e9, 2.48e9]
ANTENNAS = {
    "half-wave dipole along the belt": cw.WireAntenna("wire-phi:length=56mm", "surface+5mm"),
    "small matched monopole": cw.Dipole("electric", "rho", "surface+5mm"),
}
SHARE = 0.05
BODIES_A_TASK = 5

Reals = npt.NDArray[np.float64]


def chest_to_back(sizes: Reals) -> Reals:
    """For each (girth, fat), antenna and channel, the gain in dB between ports of 50 ohm."""
    gains = np.empty((len(sizes), len(ANTENNAS), len(CHANNELS)))
    for i, (girth, fat) in enumerate(sizes):
        layers = [("skin_dry", "2mm"), ("fat_not_infiltrated", fat)]
        body = cw.Cylinder(girth / (2 * np.pi), "muscle", layers)
        for j, antenna in enumerate(ANTENNAS.values()):
            # Dask keeps every core busy, so each task takes one thread.
            link = cw.link(body, antenna, antenna, CHANNELS, phi="180deg", tol=1e-3, threads=1)
            gains[i, j] = link.realized_gain_db
    return gains


def draw_sizes(count: int) -> Reals:
    """Girth and fat in m. Their spread is an illustration, not survey data."""
    random = np.random.default_rng(1)
    fat = random.lognormal(np.log(0.012), 0.5, count).clip(0.002, 0.06)
    lean_girth = random.normal(0.88, 0.09, count).clip(0.6, 1.25)
    return np.column_stack([lean_girth + 2 * np.pi * fat, fat])


def confidence_interval(margins: Reals) -> Reals:
    """Holds the population's percentile at least 95 % of the time, whatever the distribution."""
    # How many of the sample lie below the percentile is binomial.
    low, high = binom.interval(0.95, len(margins), SHARE)
    return np.r_[-np.inf, np.sort(margins), np.inf][[int(low), int(high) + 1]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bodies", type=int, default=1000)
    parser.add_argument("--power", type=float, default=0, help="the transmitter's, in dBm")
    parser.add_argument("--sensitivity", type=float, default=-95, help="the receiver's, in dBm")
    parser.add_argument("--scheduler", help="the address of a running Dask scheduler")
    options = parser.parse_args()

    sizes = draw_sizes(options.bodies)
    tasks = [sizes[i : i + BODIES_A_TASK] for i in range(0, len(sizes), BODIES_A_TASK)]
    local = {} if options.scheduler else {"dashboard_address": "127.0.0.1:0"}
    with Client(options.scheduler, **local) as client:
        gains = np.concatenate(client.gather(client.map(chest_to_back, tasks)))

    margins = options.power + gains.min(axis=-1) - options.sensitivity
    study = xarray.Dataset(
        {
            "realized_gain": (("body", "antenna", "freq"), gains, {"units": "dB"}),
            "margin": (("body", "antenna"), margins, {"units": "dB"}),
        },
        {
            "antenna": list(ANTENNAS),
            "freq": ("freq", CHANNELS, {"units": "Hz"}),
            "girth": ("body", sizes[:, 0], {"units": "m"}),
            "fat": ("body", sizes[:, 1], {"units": "m"}),
        },
    )
    study.to_netcdf("population.nc")
    panels = study.plot.scatter(
        x="girth", y="margin", hue="fat", col="antenna", size=4, edgecolor="none"
    )
    for name, own, panel in zip(ANTENNAS, margins.T, panels.axs.flat, strict=True):
        percentile, (low, high) = np.quantile(own, SHARE), confidence_interval(own)
        panel.axhline(percentile, color="grey", linestyle="--")
        panel.set_title(name)
        print(
            f"{name}: the margin's 5th percentile is {percentile:.1f} dB "
            f"({low:.1f} to {high:.1f} at 95 % confidence); it closes on {np.mean(own > 0):.0%}"
        )
    panels.fig.savefig("population.png")


if __name__ == "__main__":
    main()
