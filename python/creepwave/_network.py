"""Scattering parameters in other forms: VSWR, and scikit-rf's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ._arguments import Complexes, Reals

if TYPE_CHECKING:
    import skrf


def vswr(reflection: Complexes) -> Reals:
    size = np.minimum(np.abs(reflection), 1)  # rounding may put it just above
    with np.errstate(divide="ignore"):
        ratio: Reals = (1 + size) / (1 - size)
    return ratio


def network(coordinates: Mapping[str, Reals], s: Complexes, z0: float, name: str) -> skrf.Network:
    """`s` is for exp(-i w t), and has two last axes over the ports."""
    try:
        import skrf
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            "to_network needs scikit-rf; install it with `pip install scikit-rf`", name=error.name
        ) from error
    for key, values in coordinates.items():
        if key != "freq" and np.unique(values).size != 1:
            raise ValueError(f"a Network varies in frequency alone, but {key} varies here too")
    band = np.broadcast_to(coordinates["freq"], s.shape[:-2]).ravel()
    rising, first = np.unique(band, return_index=True)
    matrices = s.reshape(band.size, *s.shape[-2:])[first].conj()
    return skrf.Network(f=rising, f_unit="Hz", s=matrices, z0=z0, name=name)
