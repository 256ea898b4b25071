"""The chest-to-back level across a band, for thousands of torsos. Writes population.nc.

With no --scheduler it starts a Dask cluster on this machine. Otherwise the workers can be anywhere,
and need only creepwave and dask[distributed] installed.
"""

import argparse

import numpy as np
import numpy.typing as npt
import xarray
from dask.distributed import Client

import creepwave as cw

BODIES_A_TASK = 50


def chest_to_back(
    sizes: npt.NDArray[np.float64], freq: npt.NDArray[np.float64]
) -> npt.NDArray[np.float64]:
    """For each (radius, fat), the level in dB at the back relative to the chest."""
    levels = []
    for radius, fat in sizes:
        body = cw.Cylinder(radius, "muscle", [("skin_dry", 2e-3), ("fat_not_infiltrated", fat)])
        source = cw.LineSource("Hz", rho=radius + 0.01)
        # Dask keeps every core busy, so each task takes one thread.
        out = cw.field(body, source, freq[:, None], radius + 0.02, [0, np.pi], threads=1)
        levels.append(out.db[:, 1] - out.db[:, 0])
    return np.array(levels)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bodies", type=int, default=5000)
    parser.add_argument("--frequencies", type=int, default=76, help="from 3.1 to 10.6 GHz")
    parser.add_argument("--scheduler", help="the address of a running Dask scheduler")
    options = parser.parse_args()

    # The spread of sizes is an illustration, not survey data.
    random = np.random.default_rng(1)
    fat = random.lognormal(np.log(0.012), 0.5, options.bodies).clip(0.002, 0.06)
    radius = random.normal(0.14, 0.015, options.bodies).clip(0.09, 0.2) + fat
    sizes = np.column_stack([radius, fat])
    freq = np.linspace(3.1e9, 10.6e9, options.frequencies)

    tasks = [sizes[i : i + BODIES_A_TASK] for i in range(0, len(sizes), BODIES_A_TASK)]
    local = {} if options.scheduler else {"dashboard_address": "127.0.0.1:0"}
    with Client(options.scheduler, **local) as client:
        levels = np.concatenate(client.gather(client.map(chest_to_back, tasks, freq=freq)))

    study = xarray.Dataset(
        {"level": (("body", "freq"), levels, {"units": "dB"})},
        {
            "freq": ("freq", freq, {"units": "Hz"}),
            "radius": ("body", radius, {"units": "m"}),
            "fat": ("body", fat, {"units": "m"}),
        },
    )
    study.to_netcdf("population.nc")
    low, median, high = np.percentile(levels, [5, 50, 95], axis=0)
    for i in (0, -1):
        print(
            f"{freq[i] / 1e9:g} GHz: median {median[i]:.1f} dB, "
            f"90 % of bodies from {low[i]:.1f} to {high[i]:.1f} dB"
        )


if __name__ == "__main__":
    main()
