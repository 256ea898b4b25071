"""Shows that finite elements converge to creepwave's field in and around a layered arm."""

from functools import partial
from itertools import pairwise

import numpy as np
from finite_elements import Case, solve
from timing import timed

import creepwave as cw

# Skin, fat, muscle and bone, with observers in the air and in each of them.
ARM = Case(
    freq=2.45e9,
    radii=(0.045, 0.0435, 0.0385, 0.011),
    eps=(38 + 10.7j, 5.3 + 0.8j, 52.7 + 12.8j, 11.4 + 2.9j),
    source_rho=0.055,
    observer_rho=(0.075, 0.04425, 0.041, 0.025, 0.006),
    matched_layer=(0.08, 0.14),
)
ELEMENT_SIZES = (4e-3, 2e-3, 1e-3)


def exact(pol: str) -> cw.Field:
    *shells, core = map(cw.Material.constant, ARM.eps)
    body = cw.Cylinder(ARM.radii[0], core, zip(shells, -np.diff(ARM.radii), strict=True))
    rho = np.reshape(ARM.observer_rho, (-1, 1))
    source = cw.LineSource(pol, ARM.source_rho)
    return cw.field(body, source, ARM.freq, rho, ARM.observer_phi, tol=1e-10, threads=1)


def main() -> None:
    print("| Field | Element size | Unknowns | Largest difference | Median | Time |")
    print("|---|---|---|---|---|---|")
    for pol in ("Ez", "Hz"):
        ours, our_time = timed(partial(exact, pol), 20)
        largest = []
        for size in ELEMENT_SIZES:
            (theirs, unknowns), seconds = timed(partial(solve, ARM, pol, size), 1)
            difference = abs(theirs / ours.value - 1)
            largest.append(difference.max())
            print(
                f"| {pol} | {size * 1e3:g} mm | {unknowns:,} | {difference.max():.1e} "
                f"| {np.median(difference):.1e} | {seconds:.2g} s |",
                flush=True,
            )
        print(f"| {pol} | creepwave | | | | {our_time * 1e3:.2g} ms |")
        # Quadratic elements converge at least as the cube of their size.
        assert all(fine < coarse / 6 for coarse, fine in pairwise(largest)), largest


if __name__ == "__main__":
    main()
