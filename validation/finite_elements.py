"""A line source beside concentric layers, by finite elements. It uses nothing of creepwave.

Curved quadratic triangles follow the interfaces, and a radial perfectly matched layer ends the air.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import numpy.typing as npt
import skfem
from scipy.constants import c, epsilon_0, mu_0
from scipy.sparse.linalg import splu

Array = npt.NDArray[Any]

#: Every ring has a node at each multiple of 30 degrees, for the source and the observers.
SECTORS = 12
#: How much larger the elements are in air than in the body.
AIR_COARSENING = 2
#: What a wave loses on its way through the matched layer, in nepers.
LAYER_NEPERS = 10


@dataclass(frozen=True)
class Case:
    freq: float
    #: The outer radius of each region in m, from the outside in, and its permittivity.
    radii: tuple[float, ...]
    eps: tuple[complex, ...]
    source_rho: float
    observer_rho: tuple[float, ...]
    #: The inner and outer radius of the matched layer.
    matched_layer: tuple[float, float]

    @property
    def observer_phi(self) -> Array:
        return np.linspace(0, np.pi, SECTORS // 2 + 1)


def rings(case: Case, size: float) -> list[tuple[float, int]]:
    """The radius of each ring of nodes, and how many it has."""
    fixed = sorted({0, *case.radii, case.source_rho, *case.observer_rho, *case.matched_layer})
    result = []
    for inner, outer in pairwise(fixed):
        step = size * (1 if outer <= case.radii[0] else AIR_COARSENING)
        for radius in np.linspace(inner, outer, int(np.ceil((outer - inner) / step)) + 1)[1:]:
            result.append((radius, SECTORS * int(np.ceil(2 * np.pi * radius / step / SECTORS))))
    return result


def strip(inner: Array, outer: Array) -> Array:
    """The triangles between two rings of nodes: each takes the next edge of one or the other."""
    middles = np.concatenate([(np.arange(len(ring)) + 0.5) / len(ring) for ring in (inner, outer)])
    on_inner = np.argsort(middles, kind="stable") < len(inner)
    i, j = np.cumsum(on_inner), np.cumsum(~on_inner)
    behind = np.where(on_inner, inner[i - 1], outer[j - 1])
    return np.array([inner[i % len(inner)], outer[j % len(outer)], behind])


def mesh(case: Case, size: float) -> skfem.MeshTri2:
    nodes, numbers, first = [np.zeros(1, complex)], [], 1
    for radius, count in rings(case, size):
        nodes.append(radius * np.exp(2j * np.pi * np.arange(count) / count))
        numbers.append(first + np.arange(count))
        first += count
    fan = np.array([0 * numbers[0], numbers[0], np.roll(numbers[0], -1)])
    triangles = np.hstack([fan, *(strip(*pair) for pair in pairwise(numbers))])
    z = np.concatenate(nodes)
    straight = skfem.MeshTri2.from_mesh(skfem.MeshTri(np.array([z.real, z.imag]), triangles))

    # The middle of each edge along a ring moves out on to it.
    ends = abs(z)[straight.facets]
    places = straight.doflocs.copy()
    middles = straight.dofs.facet_dofs[0]
    along = np.isclose(ends[0], ends[1], rtol=1e-9, atol=0)
    places[:, middles[along]] *= ends[0, along] / np.hypot(*places[:, middles[along]])
    return replace(straight, doflocs=places)


def solve(case: Case, pol: str, size: float) -> tuple[Array, int]:
    """Ez of 1 A or Hz of 1 V at each observer radius and angle, and the number of unknowns.

    `size` is that of the elements in the body, in m. The time factor is exp(-i w t).
    """
    omega = 2 * np.pi * case.freq
    k = omega / c
    basis = skfem.Basis(mesh(case, size), skfem.ElementTriP2(), intorder=6)
    x, y = np.asarray(basis.global_coordinates())
    rho = np.hypot(x, y)
    eps = np.ones(rho.shape, complex)
    for radius, value in zip(case.radii, case.eps, strict=True):
        eps[rho.mean(axis=1) < radius] = value

    # In the matched layer rho becomes rho + i (nepers / k) depth^3.
    start, end = case.matched_layer
    depth = np.maximum(rho - start, 0) / (end - start)
    round_stretch = 1 + 1j * LAYER_NEPERS / k * depth**3 / rho
    radial_stretch = 1 + 3j * LAYER_NEPERS / k * depth**2 / (end - start)
    stiffness, mass = (1, eps) if pol == "Ez" else (1 / eps, 1)
    radial_weight = stiffness * round_stretch / radial_stretch / rho**2
    round_weight = stiffness * radial_stretch / round_stretch / rho**2
    mass_weight = k**2 * mass * round_stretch * radial_stretch

    def helmholtz(u: Any, v: Any, _: Any) -> Any:
        (ux, uy), (vx, vy) = u.grad, v.grad
        radial = (x * ux + y * uy) * (x * vx + y * vy)
        around = (x * uy - y * ux) * (x * vy - y * vx)
        return radial_weight * radial + round_weight * around - mass_weight * (u * v)

    def node_at(place: complex) -> int:
        distance = abs(basis.doflocs[0] + 1j * basis.doflocs[1] - place)
        assert distance.min() < 1e-12
        return int(distance.argmin())

    load = np.zeros(basis.N, complex)
    load[node_at(case.source_rho)] = 1j * omega * (mu_0 if pol == "Ez" else epsilon_0)
    matrix = skfem.BilinearForm(helmholtz, dtype=complex).assemble(basis)
    # The matrix is symmetric, and this ordering is several times faster than the default.
    factors = splu(
        matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True}
    )
    places = np.outer(case.observer_rho, np.exp(1j * case.observer_phi))
    return factors.solve(load)[np.vectorize(node_at)(places)], basis.N
