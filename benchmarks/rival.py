"""The modal series in NumPy and SciPy, as a careful user would write it.

Each workload has a form that calls SciPy for every order, a form with recurrences, or both. All are
vectorised, share what the polarisations share, sum the source's own wave in closed form, and stop
at the order that an error of 1e-6 needs. None can help the cancellation in a deep shadow.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

RADIUS = 0.16
SOURCE = 0.17
LIGHT = 299792458.0
MU0 = 1.25663706212e-6
EPS0 = 1 / (MU0 * LIGHT**2)
# Points or frequencies at a time, so that the arrays stay in the cache.
BLOCK = 4096


def dry_skin(frequency: Any) -> Any:
    """Gabriel's Cole-Cole fit, for exp(-i w t)."""
    omega = 2 * np.pi * frequency
    poles = 32 / (1 - 1j * omega * 7.234e-12) + 1100 / (1 + (-1j * omega * 3.2481e-8) ** 0.8)
    return 4 + poles + 2e-4j / (omega * EPS0)


def wavenumber(frequency: Any) -> Any:
    return 2 * np.pi * frequency / LIGHT


def amplitude(pol: str, frequency: Any) -> Any:
    return -np.pi * frequency / 2 * (MU0 if pol == "Ez" else EPS0)


def order_count(k: float, rho: float) -> int:
    """The first order whose term has fallen by 1e-6 of a field in the shadow, by Debye's form."""
    x = k * RADIUS
    m = np.arange(int(x) + 1, int(x) + 600, 4)

    def growth(z: float) -> Reals:
        order = np.maximum(m, z)
        return np.asarray(order * np.arccosh(order / z) - np.sqrt(order**2 - z**2))

    fall = 2 * growth(x) - growth(k * max(rho, RADIUS)) - growth(k * SOURCE)
    enough = np.searchsorted(fall, min(14 + 3 * np.cbrt(x), 34))
    last_finite = np.searchsorted(growth(x), 690) - 1
    return int(m[min(enough, last_finite)])


def own_wave(k: Any, rho: Any, phi: Any) -> Complexes:
    z = k * np.sqrt(rho**2 + SOURCE**2 - 2 * rho * SOURCE * np.cos(phi))
    return np.asarray(special.j0(z) + 1j * special.y0(z))


def hankel_by_recurrence(count: int, z: Any) -> Complexes:
    """Orders 0 to count, along the first axis."""
    step = 2 / z
    rows = [special.j0(z) + 1j * special.y0(z), special.j1(z) + 1j * special.y1(z)]
    if np.ndim(z) == 0:  # Python's own numbers are faster than NumPy's scalars
        rows, step = [complex(row) for row in rows], float(step)
    for m in range(1, count):
        rows.append((m * step) * rows[m] - rows[m - 1])
    return np.array(rows)


def bessel_ratios(count: int, z: Any) -> Complexes:
    """J_(m+1) / J_m for m below count, by the downward recurrence."""
    size = np.max(np.abs(z))
    damping = np.min(np.imag(z) / np.abs(z) ** 2)
    start = max(count, size) + 6 * np.cbrt(size) + 4
    if damping > 0:
        start = min(start, np.sqrt(count**2 + 36 / damping))
    step = 2 / z if np.ndim(z) else complex(2 / z)
    ratio, rows = 0 * step, []
    for m in range(int(start), 0, -1):
        ratio = 1 / (m * step - ratio)
        if m <= count:
            rows.append(ratio)
    return np.array(rows[::-1])


@dataclass
class Modes:
    """What the coefficients of both polarisations are made from; orders run along axis 0."""

    index: Any
    bessel: Any
    bessel_slope: Any
    hankel: Complexes
    hankel_slope: Complexes
    inner_ratio: Complexes
    inner_slope: Complexes
    source: Complexes

    def denominator(self, pol: str) -> tuple[Complexes, Complexes]:
        q = self.inner_slope * (self.index if pol == "Ez" else 1 / self.index)
        return q, self.hankel_slope - q * self.hankel

    def outside(self, pol: str) -> Complexes:
        q, denominator = self.denominator(pol)
        return np.asarray((q * self.bessel - self.bessel_slope) * (self.source / denominator))


def find_modes(frequency: Any, count: int, recurrences: bool) -> Modes:
    k, index = wavenumber(frequency), np.sqrt(dry_skin(frequency))
    x = k * RADIUS
    m = np.arange(count + 1).reshape((-1,) + (1,) * np.ndim(x))
    if recurrences:
        hankel, source = hankel_by_recurrence(count, x), hankel_by_recurrence(count, k * SOURCE)
        ratio, inner = bessel_ratios(count, x).real, bessel_ratios(count, index * x)
        bessel = 2 / (np.pi * x) / (ratio * hankel.imag[:-1] - hankel.imag[1:])  # the Wronskian
        above = ratio * bessel
    else:
        hankel, source = special.hankel1(m, x), special.hankel1(m, k * SOURCE)
        bessels, scaled = special.jv(m, x), special.jve(m, index * x)
        bessel, above, inner = bessels[:-1], bessels[1:], scaled[1:] / scaled[:-1]
    rate = m[:-1] / x
    source[1:] *= 2
    return Modes(
        index,
        bessel,
        rate * bessel - above,
        hankel[:-1],
        rate * hankel[:-1] - hankel[1:],
        inner,
        rate / index - inner,
        source[:-1],
    )


def outgoing(count: int, z: Any, recurrences: bool) -> Complexes:
    if recurrences:
        return hankel_by_recurrence(count, z)[:-1]
    return np.asarray(special.hankel1(np.arange(count).reshape((-1,) + (1,) * np.ndim(z)), z))


def curves(frequencies: list[float], rho: float, phi: Reals, recurrences: bool) -> Complexes:
    """Ez, then Hz, for each frequency."""
    counts = [order_count(wavenumber(frequency), rho) for frequency in frequencies]
    cosines = np.cos(np.outer(phi, np.arange(max(counts))))
    fields = []
    for frequency, count in zip(frequencies, counts, strict=True):
        k = wavenumber(frequency)
        modes = find_modes(frequency, count, recurrences)
        waves, direct = outgoing(count, k * rho, recurrences), own_wave(k, rho, phi)
        for pol in ("Ez", "Hz"):
            terms = (modes.outside(pol) * waves).view(float).reshape(-1, 2)
            series = (cosines[:, :count] @ terms).view(complex)[:, 0]
            fields.append(amplitude(pol, frequency) * (direct + series))
    return np.array(fields)


def sweep(frequencies: Reals, rho: float, phi: float, recurrences: bool) -> Complexes:
    """Hz, for rising frequencies."""
    fields = []
    for block in np.array_split(frequencies, 1 + len(frequencies) // 400):
        k = wavenumber(block)
        count = order_count(k[-1], rho)
        terms = find_modes(block, count, recurrences).outside("Hz")
        series = np.cos(phi * np.arange(count)) @ (terms * outgoing(count, k * rho, recurrences))
        fields.append(amplitude("Hz", block) * (own_wave(k, rho, phi) + series))
    return np.concatenate(fields)


def sum_outside(coefficients: Complexes, z: Reals, phi: Reals) -> Complexes:
    """J and Y run upward as one real array, and the sum over orders is a matrix product."""
    step, twice_cosine = 2 / z, 2 * np.cos(phi)
    lower = np.array([special.j0(z), special.y0(z)])
    upper = np.array([special.j1(z), special.y1(z)])
    cosine, next_cosine = np.ones_like(z), twice_cosine / 2
    total = np.zeros((2, lower.size))
    rows = np.empty((8, *lower.shape))
    for first in range(0, len(coefficients), len(rows)):
        group = coefficients[first : first + len(rows)]
        for m, row in enumerate(rows[: len(group)], first):
            np.multiply(lower, cosine, out=row)
            lower, upper = upper, ((m + 1) * step) * upper - lower
            cosine, next_cosine = next_cosine, twice_cosine * next_cosine - cosine
        total += np.array([group.real, group.imag]) @ rows[: len(group)].reshape(len(group), -1)
    sums = (total[0] + 1j * total[1]).reshape(2, -1)
    return np.asarray(sums[0] + 1j * sums[1])


def sum_inside(coefficients: Complexes, inner: Complexes, z: Complexes, phi: Reals) -> Complexes:
    """Horner's rule on ratios of J, which gives the sum over J_0(z) / J_0(n x)."""
    step, twice_cosine = 2 / z, 2 * np.cos(phi)
    top = len(coefficients) - 1
    ratio = np.zeros_like(z)
    size = np.max(np.abs(z))
    for m in range(int(np.sqrt(top**2 + 20 * size**2 / np.max(z.imag))) + 4, top, -1):
        ratio = 1 / (m * step - ratio)
    cosine, above = np.cos(top * phi), np.cos((top + 1) * phi)
    total = coefficients[top] * cosine
    for m in range(top, 0, -1):
        ratio = 1 / (m * step - ratio)
        cosine, above = twice_cosine * cosine - above, cosine
        total *= ratio * (1 / inner[m - 1])
        total += coefficients[m - 1] * cosine
    return np.asarray(total)


def field(pol: str, frequency: float, rho: Reals, phi: Reals) -> Complexes:
    """At any points, with recurrences. Sorting by radius lets each block stop early."""
    k = wavenumber(frequency)
    x = k * RADIUS
    modes = find_modes(frequency, order_count(k, RADIUS), True)
    outside = modes.outside(pol)
    inside = 2j / (np.pi * x) * modes.source / modes.denominator(pol)[1]
    surface = modes.index * x
    result = np.empty(len(rho), complex)
    by_radius = np.argsort(rho)
    inner_points, outer_points = np.split(by_radius, [np.count_nonzero(rho < RADIUS)])
    for first in range(0, len(outer_points), BLOCK):
        block = outer_points[first : first + BLOCK]
        r, angle = rho[block], phi[block]
        count = order_count(k, r[0])
        result[block] = own_wave(k, r, angle) + sum_outside(outside[:count], k * r, angle)
    for first in range(0, len(inner_points), BLOCK):
        block = inner_points[first : first + BLOCK]
        z = modes.index * k * rho[block]
        count = min(len(inside), int(abs(z[-1]) + 10 + 20 / np.log(SOURCE / rho[block[-1]])))
        depth = special.jve(0, z) / special.jve(0, surface) * np.exp(z.imag - surface.imag)
        result[block] = depth * sum_inside(inside[:count], modes.inner_ratio, z, phi[block])
    return np.asarray(amplitude(pol, frequency) * result)
