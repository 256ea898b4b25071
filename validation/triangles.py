"""The impedance of straight wires in free space, by Galerkin's method with triangular currents.

It uses nothing of creepwave, and assumes nothing of the charge at a junction. Lengths are in mm.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
Point = tuple[float, float]
Wire = tuple[Point, Point]

LIGHT_SPEED = 299792458e3
VACUUM_IMPEDANCE = 376.730313668


def gauss(count: int) -> tuple[Array, Array]:
    """Nodes and weights from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def cut(wire: Wire, count: int) -> Array:
    """The ends of segments that shrink toward the wire's own, where the charge is singular."""
    share = (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    points = np.outer(1 - share, wire[0]) + np.outer(share, wire[1])
    return np.array(list(pairwise(points)))


def currents(segments: Array) -> Array:
    """Each triangle's current at both ends of each segment: in by one end, and out by another."""
    meetings = defaultdict(list)
    for index, end in np.ndindex(segments.shape[:2]):
        meetings[tuple(segments[index, end])].append((index, end))
    pairs = [pair for ends in meetings.values() for pair in pairwise(ends)]
    result = np.zeros((len(pairs), len(segments), 2))
    for triangle, (inward, outward) in zip(result, pairs, strict=True):
        triangle[inward], triangle[outward] = 2 * inward[1] - 1, 1 - 2 * outward[1]
    return result


def potentials(starts: Array, tangents: Array, lengths: Array, radii: Array, k: float) -> Array:
    """Green's function between the falling and rising ramps of all segments, averaged on a ring."""
    share, weights = gauss(12)
    share, weights = share**2 * (3 - 2 * share), 6 * share * (1 - share) * weights
    observers = starts[:, None] + share[:, None] * (lengths[:, None] * tangents)[:, None]
    offsets = observers[:, :, None] - starts
    along = (offsets * tangents).sum(-1)
    across2 = ((offsets - along[..., None] * tangents) ** 2).sum(-1)
    own = radii[:, None, None]
    inner = np.zeros((2, *along.shape), complex)
    # The static part is in closed form along a segment. The cube tames its logarithm on the ring.
    for node, weight in zip(*gauss(12), strict=True):
        chord2 = (own - radii) ** 2 + 4 * own * radii * np.sin(np.pi / 2 * node**3) ** 2
        apart = np.sqrt(across2 + chord2)
        flat = np.arcsinh((lengths - along) / apart) + np.arcsinh(along / apart)
        ramp = (np.hypot(lengths - along, apart) - np.hypot(along, apart) + along * flat) / lengths
        inner += 3 * node**2 * weight * np.array([flat - ramp, ramp])
    for node, weight in zip(*gauss(3), strict=True):
        distance = np.sqrt(across2 + own**2 + radii**2 + (along - node * lengths) ** 2)
        rest = weight * lengths * np.expm1(-1j * k * distance) / distance
        inner += np.array([(1 - node) * rest, node * rest])
    ramps = np.array([1 - share, share]) * weights / (4 * np.pi)
    return np.asarray(np.einsum("i,eq,fiqj->iejf", lengths, ramps, inner))


def impedance(wires: list[Wire], radius: float | list[float], freq: float, count: int) -> complex:
    """R + jX, with `count` segments on each wire. The feed's field is uniform over the first.

    `radius` is that of all the wires, or of each.
    """
    k = 2 * np.pi * freq / LIGHT_SPEED
    segments = np.concatenate([cut(wire, count) for wire in wires])
    steps = segments[:, 1] - segments[:, 0]
    lengths = np.linalg.norm(steps, axis=1)
    tangents = steps / lengths[:, None]
    radii = np.repeat(np.broadcast_to(radius, len(wires)), count)
    scalar = potentials(segments[:, 0], tangents, lengths, radii, k)
    vector = (scalar * (tangents @ tangents.T)[:, None, :, None]).reshape(2 * len(segments), -1)
    basis = currents(segments)
    ends, charges = basis.reshape(len(basis), -1), (basis[..., 1] - basis[..., 0]) / lengths
    matrix = k * ends @ vector @ ends.T - charges @ scalar.sum((1, 3)) @ charges.T / k
    drive = basis[:, :count].mean(2) @ lengths[:count] / lengths[:count].sum()
    return complex(1j * VACUUM_IMPEDANCE / (drive @ np.linalg.solve(matrix, drive)))
