"""Any antennas on one body, as a network of their ports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsFloat, SupportsIndex, cast

import numpy as np
import numpy.typing as npt

from . import _core
from ._antennas import give_warnings, tolerance_for
from ._arguments import Complexes, Reals, thread_count
from ._body import Body
from ._places import Rows
from ._ports import Ohms, port_numbers, rf_network
from ._result import Result, Variable, decibels, kept
from ._transmitter import Antennas, Capsules, Transmitter
from ._warnings import warn_of_accuracy

if TYPE_CHECKING:
    import skrf

_MOST_ENTRIES = 10**8


@dataclass(eq=False, repr=False)
class Network(Result):
    """What each pair of ports has between them. Arrays have the shape of `freq`, and two last axes
    over the ports, which go by antenna and then by their order on it.

    impedance: the open-circuit matrix R + jX in ohms, with X positive for an inductor. A `Dipole`
        is seen through a lossless match to `z0`.
    s: for ports of `z0`, power waves and exp(-i w t). `to_network` gives it for exp(+j w t).
    rel_err, r_rel_err: at or above the relative errors of each impedance, and of its R alone. The
        tolerance holds for the first, and on the diagonal for both.
    s_error: at or above the absolute error of `s`.
    inductance: X over the angular frequency, in H. It is mutual off the diagonal.
    q: X over R on the diagonal, and NaN off it.
    k: the coupling Xij / sqrt(Xii Xjj), where both of those are positive, and otherwise NaN.
        These three are meant for coils, and are NaN for a `Dipole`.
    """

    impedance: Complexes
    s: Complexes
    rel_err: Reals
    r_rel_err: Reals
    s_error: Reals
    inductance: Reals
    q: Reals
    k: Reals
    #: The correlation and its error, if they were wanted.
    _correlations: tuple[Reals, Reals] | None
    _has_coil: bool

    @property
    def s_db(self) -> Reals:
        """The level of `s`."""
        return decibels(np.abs(self.s) ** 2)

    @property
    def correlation(self) -> Reals:
        """The envelope correlation of two ports' far fields, with the others loaded by `z0`."""
        return self._wanted_correlations()[0]

    @property
    def correlation_error(self) -> Reals:
        """At or above its absolute error, for which the tolerance holds too."""
        return self._wanted_correlations()[1]

    def _wanted_correlations(self) -> tuple[Reals, Reals]:
        if self._correlations is None:
            raise AttributeError("the correlation was not computed; pass correlation=True")
        return self._correlations

    def to_network(self) -> skrf.Network:
        """`s` over rising frequencies, for exp(+j w t) and power waves. This needs scikit-rf."""
        return rf_network(self._coordinates, self.s, cast(complex, self._setting["z0"]), "network")

    def _last_axis(self) -> dict[str, npt.ArrayLike]:
        numbers = port_numbers(self.s.shape[-1])
        return {"port_i": numbers, "port_j": numbers}

    def _variables(self) -> dict[str, Variable]:
        variables = {
            "resistance": Variable(self.impedance.real, "ohm", "resistance"),
            "reactance": Variable(self.impedance.imag, "ohm", "reactance"),
            "s_db": Variable(self.s_db, "dB", "|S|"),
            "s": Variable(self.s, "1", "S"),
            "rel_err": Variable(self.rel_err, "1", "bound on the impedance's relative error"),
            "r_rel_err": Variable(self.r_rel_err, "1", "bound on the resistance's relative error"),
            "s_error": Variable(self.s_error, "1", "bound on the error of S"),
        }
        if self._has_coil:
            variables["inductance"] = Variable(self.inductance, "H", "inductance")
            variables["q"] = Variable(self.q, "1", "quality factor")
            variables["k"] = Variable(self.k, "1", "coupling coefficient")
        if self._correlations is not None:
            variables["correlation"] = Variable(self.correlation, "1", "envelope correlation")
            variables["correlation_error"] = Variable(
                self.correlation_error, "1", "bound on its error"
            )
        return variables


def network(
    body: Body | None,
    antennas: Antennas,
    freq: npt.ArrayLike | None = None,
    *,
    z0: Ohms = 50.0,
    correlation: bool = True,
    capsule: Capsules = 0.0,
    tol: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
) -> Network:
    """Z, S and the envelope correlation of all the ports of `antennas`, which is one or a list.

    freq: in Hz; by default those of a deck's FR cards. The frequencies share their work.
    z0: the impedance R + jX in ohms of each port. A `Dipole` is matched to it while it is alone.
    correlation: whether to compute it, which takes about as long as the rest.
    capsule: the radius in m of an air-filled sphere round every `Dipole`, or one for each antenna.
    tol: the relative error to meet; by default 1e-3 with wires, and otherwise 1e-6.
    threads: how many to use; by default all. Results do not depend on it.
    """
    array = Transmitter(body, antennas, "antennas", capsule, z0=z0)
    band, tol = array.band(freq), tolerance_for(tol, *array.members)
    shape = (band.size, array.ports, array.ports)
    if band.size * array.ports**2 > _MOST_ENTRIES:
        raise ValueError(f"the matrices would have the shape {shape}; the limit is 1e8 entries")
    rows, count = Rows({"freq": band}, ("freq",)), thread_count(threads)
    array.check(band)
    matrices, figures = np.empty((*shape, 2), complex), np.empty((*shape, 8))
    notes = _core.network(
        array.native_body,
        array.native,
        rows.columns[0],
        bool(correlation),
        tol,
        count,
        matrices,
        figures,
    )
    give_warnings(notes, *array.members)
    own_resistances = np.where(np.eye(array.ports, dtype=bool), figures[..., 1], 0)
    warn_of_accuracy(np.max([figures[..., 0], own_resistances, figures[..., 4]], axis=0), tol)
    impedance, s = rows.restored(matrices)
    rel_err, r_rel_err, s_error, envelope, envelope_error, inductance, q, k = rows.restored(figures)
    has_coil = band.size > 0 and any(one.native.is_coil(band.min()) for one in array.members)
    setting = {"antennas" if name == "tx" else name: x for name, x in array.setting.items()}
    return Network(
        kept(rows.coordinates),
        setting | {"z0": array.z0, "tol": tol},
        impedance,
        s,
        rel_err,
        r_rel_err,
        s_error,
        inductance,
        q,
        k,
        (envelope, envelope_error) if correlation else None,
        has_coil,
    )
