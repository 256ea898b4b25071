"""Bessel functions of complex order.

The order `nu` and the argument `z` broadcast. Both lie in the closed first quadrant, with |z| from
0.1 to 1e4, Re nu to 1.3 |z| + 20 |z|^(1/3) + 5, and Im nu to 20 |z|^(1/3) + 10. Outside that
domain the functions raise ValueError. Away from zeros the relative error is at most
1e-14 max(100, |nu| + |z|). `threads` is how many to use; by default all.
"""

from collections.abc import Callable
from typing import NamedTuple, SupportsIndex

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import Complexes, Reals, broadcast_shape, complexes, thread_count

__all__ = ["Scaled", "hankel1", "hankel1_scaled", "jv", "jv_scaled"]


class Scaled(NamedTuple):
    """A function and its derivatives in z, nu and both, to be multiplied by exp(log_scale)."""

    value: Complexes
    d_argument: Complexes
    d_order: Complexes
    d_argument_d_order: Complexes
    log_scale: Reals


def jv(nu: npt.ArrayLike, z: npt.ArrayLike, *, threads: SupportsIndex | None = None) -> Complexes:
    """The Bessel function J_nu(z). A value outside the range of a double raises ValueError."""
    return _plain(_core.jv, nu, z, threads)


def hankel1(
    nu: npt.ArrayLike, z: npt.ArrayLike, *, threads: SupportsIndex | None = None
) -> Complexes:
    """The Hankel function H(1)_nu(z). A value outside the range of a double raises ValueError."""
    return _plain(_core.hankel1, nu, z, threads)


def jv_scaled(
    nu: npt.ArrayLike, z: npt.ArrayLike, *, threads: SupportsIndex | None = None
) -> Scaled:
    """J_nu(z) and its derivatives, in a form that neither overflows nor underflows."""
    return _scaled(_core.jv_scaled, nu, z, threads)


def hankel1_scaled(
    nu: npt.ArrayLike, z: npt.ArrayLike, *, threads: SupportsIndex | None = None
) -> Scaled:
    """H(1)_nu(z) and its derivatives, in a form that neither overflows nor underflows."""
    return _scaled(_core.hankel1_scaled, nu, z, threads)


def _plain(
    fill: Callable[..., None], nu: object, z: object, threads: SupportsIndex | None
) -> Complexes:
    order, argument = complexes(nu, "nu"), complexes(z, "z")
    values = np.empty(broadcast_shape({"nu": order, "z": argument}), complex)
    fill(order, argument, thread_count(threads), values)
    return values[()]


def _scaled(
    fill: Callable[..., None], nu: object, z: object, threads: SupportsIndex | None
) -> Scaled:
    order, argument = complexes(nu, "nu"), complexes(z, "z")
    shape = broadcast_shape({"nu": order, "z": argument})
    parts, log_scale = np.empty((4, *shape), complex), np.empty(shape)
    fill(order, argument, thread_count(threads), parts, log_scale)
    return Scaled(parts[0], parts[1], parts[2], parts[3], log_scale[()])
