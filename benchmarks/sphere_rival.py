"""The field outside a uniform sphere of a tangential electric dipole, as fast as NumPy allows.

The series is that of Bohren and Huffman, chapter 4, with the dipole's coefficients. The radial
functions are ratios to their values on the surface, by recurrences, so that nothing overflows.
"""

from __future__ import annotations

import numpy as np
import numpy.typing as npt

Reals = npt.NDArray[np.float64]
Complexes = npt.NDArray[np.complex128]

LIGHT_SPEED = 299792458.0
VACUUM_IMPEDANCE = 1.25663706212e-6 * LIGHT_SPEED
#: So many points, with all their degrees, stay in the cache.
CHUNK = 2048


def regular_slopes(x: complex, last: int) -> Complexes:
    """psi' / psi for the degrees 1 to `last`."""
    slopes, slope = [], 0j
    for n in range(int(max(last, abs(x))) + 30, 1, -1):
        slope = n / x - 1 / (slope + n / x)
        slopes.append(slope)
    return np.array(slopes[::-1][:last])


def outgoing(x: Reals, last: int) -> tuple[Complexes, Complexes]:
    """xi over that of the degree before, and xi' / xi, by degree and then by argument."""
    steps = np.empty((last, x.size), complex)
    inverses = np.empty_like(steps)
    inverse, reciprocal = np.full(x.size, 1j), 1 / x
    for n in range(last):
        np.subtract((2 * n + 1) * reciprocal, inverse, out=steps[n])
        inverse = np.reciprocal(steps[n], out=inverses[n])
    inverses -= np.arange(1, last + 1)[:, None] * reciprocal
    return steps, inverses


def angular(cosine: Reals, last: int) -> tuple[Reals, Reals]:
    """pi and tau, by degree and then by angle."""
    pi = np.zeros((last + 1, cosine.size))
    pi[1] = 1
    for n in range(2, last + 1):
        np.multiply(cosine, pi[n - 1], out=pi[n])
        pi[n] *= (2 * n - 1) / (n - 1)
        pi[n] -= n / (n - 1) * pi[n - 2]
    degrees = np.arange(1.0, last + 1)[:, None]
    return pi[1:], degrees * cosine * pi[1:] - (degrees + 1) * pi[:-1]


def dipole_map(
    radius: float, eps: complex, source: float, freq: float, places: Reals, tol: float
) -> tuple[Complexes, Complexes]:
    """E and H along x, y and z, of a unit moment along z at x = `source`."""
    k = 2 * np.pi * freq / LIGHT_SPEED
    x, y, z = places.T
    distance = np.sqrt(x * x + y * y + z * z)
    size, index = k * radius, np.sqrt(eps)

    def last_degree(nearest: float) -> int:
        fall = np.log(nearest * source / radius**2)
        return int(size + 4 * size ** (1 / 3) + (14 - np.log(tol)) / fall)

    last = last_degree(distance.min())
    n = np.arange(1.0, last + 1)
    (surface, at_source), (slope, source_slope) = (
        part.T for part in outgoing(np.array([size, k * source]), last)
    )
    regular, inner = regular_slopes(size, last), regular_slopes(index * size, last)
    common = (2 * n + 1) / (n * (n + 1)) * np.cumprod(at_source / surface) / (slope - regular)
    common *= (
        1j * VACUUM_IMPEDANCE * k * np.exp(1j * (k * source - 2 * size)) / (4 * np.pi * source)
    )
    tm = common * source_slope * (regular - inner / index) / (slope - inner / index)
    te = common * (regular - inner * index) / (slope - inner * index)

    # By the family's factor and its use: along r; times the slope; plain.
    weights = np.array([tm * n * (n + 1), te * n * (n + 1), tm, te])
    sums = np.empty((10, distance.size), complex)
    order = np.argsort(distance)
    is_shell = np.ptp(distance) < 1e-12 * radius
    if is_shell:
        steps, slopes = outgoing(k * distance[:1], last)
        plain = weights * np.cumprod(steps[:, 0] / surface)
        rows = np.vstack([plain, plain[2:] * slopes[:, 0]])
        rows = np.vstack([rows.real, rows.imag])
    for first in range(0, distance.size, CHUNK):
        own = order[first : first + CHUNK]
        count = last_degree(distance[own[0]])
        pi, tau = angular(x[own] / distance[own], count)
        if is_shell:
            by_pi, by_tau = rows[:, :count] @ pi, rows[:, :count] @ tau
            sums[:, own] = np.vstack([by_pi[:6] + 1j * by_pi[6:], by_tau[2:6] + 1j * by_tau[8:]])
            continue
        waves, slopes = outgoing(k * distance[own], count)
        waves *= 1 / surface[:count, None]
        np.cumprod(waves, axis=0, out=waves)
        slopes *= waves
        some = weights[:, :count]
        sums[:, own] = np.vstack(
            [some @ (waves * pi)]
            + [some[2:] @ (a * b) for a, b in ((slopes, pi), (waves, tau), (slopes, tau))]
        )
    sums *= np.exp(1j * k * distance) / (k * distance)
    tm_r, te_r, tm_pi, te_pi, tm_slope_pi, te_slope_pi, tm_tau, te_tau = sums[:8]
    tm_slope_tau, te_slope_tau = sums[8:]

    # The polar axis is x, and the azimuth counts from z.
    across = np.hypot(y, z)
    azimuth = np.arctan2(-y, z)
    cos, sin, sine, cosine = np.cos(azimuth), np.sin(azimuth), across / distance, x / distance

    def cartesian(radial: Complexes, polar: Complexes, around: Complexes) -> Complexes:
        outward = radial * sine + polar * cosine
        along_x = radial * cosine - polar * sine
        return np.array([along_x, -outward * sin - around * cos, outward * cos - around * sin]).T

    near = sine / (k * distance)
    e = cartesian(cos * near * tm_r, cos * (tm_slope_tau + te_pi), -sin * (tm_slope_pi + te_tau))
    h = cartesian(sin * near * te_r, sin * (te_slope_tau - tm_pi), cos * (te_slope_pi - tm_tau))
    h *= -1j / VACUUM_IMPEDANCE

    offset = places - [source, 0, 0]
    span = np.linalg.norm(offset, axis=1)[:, None]
    unit, u = offset / span, 1j / (k * span)
    wave = 1j * k * np.exp(1j * k * span) / (4 * np.pi * span)
    e -= VACUUM_IMPEDANCE * wave * (1 + 3 * u + 3 * u * u) * unit[:, 2:] * unit
    e[:, 2:] += VACUUM_IMPEDANCE * wave * (1 + u + u * u)
    h[:, :2] += wave * (1 + u) * unit[:, 1::-1] * [1, -1]
    return e, h
