"""Materials: tissues, constants and tables."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import SupportsFloat, TypeAlias, TypeVar

import numpy as np
import numpy.typing as npt

from . import _core
from ._arguments import Complexes, Number, Reals, complex_number, complexes, real
from ._quantities import FREQUENCY
from ._warnings import warn_of_materials

_Value = TypeVar("_Value", bound=np.generic)


class Material:
    """A passive medium: permittivity and permeability against frequency. Immutable.

    `description` is as on the command line: a name from `tissues()`, "air", "pec",
    "eps=40,sigma=2,mu=1", "eps=4.4,tand=0.02", "eps=40-12j", "n=6.4+0.94i", "copper",
    "water,temp=25", "saline,temp=37,percent=0.9", "eps=4,debye=48/7.5ps,cole=6500/0.35us/0.15", or
    the path of a measured file. `density`, in kg/m^3, is needed for SAR; tissues have their own.
    `cover=True` marks a layer as clothing or a shell, however much it absorbs.
    """

    __slots__ = ("_native",)
    _native: _core.Material

    def __init__(
        self,
        description: MaterialLike,
        density: SupportsFloat | None = None,
        *,
        cover: bool | None = None,
    ) -> None:
        if isinstance(description, Material):
            native = description._native
        elif isinstance(description, str):
            native = _core.Material.parse(os.fsencode(description))
        elif isinstance(description, os.PathLike):
            # With a folder in front, a file called "muscle" is not taken for the tissue.
            path = os.fsencode(description)
            native = _core.Material.parse(path if os.path.dirname(path) else b"./" + path)
        else:
            raise ValueError(
                f"the material is {description!r}; give text such as 'muscle' or "
                "'eps=40,sigma=2', a path, or a Material such as Material.constant(40, sigma=2)"
            )
        if density is not None:
            native = native.with_density(real(density, "density", "kg/m^3"))
        if not isinstance(cover, bool | np.bool_ | None):
            raise ValueError(f"cover is {cover!r}; it must be True or False")
        if cover is not None and not cover and native.is_cover():
            raise ValueError("cover is False, but the material is marked as a cover; keep one")
        self._native = native.as_cover() if cover else native

    @classmethod
    def _wrap(cls, native: _core.Material) -> Material:
        material = cls.__new__(cls)
        material._native = native
        return material

    @classmethod
    def constant(
        cls,
        eps: Number,
        sigma: SupportsFloat = 0.0,
        mu: Number = 1.0,
        *,
        density: SupportsFloat | None = None,
        cover: bool = False,
    ) -> Material:
        """Relative `eps` and `mu`, and `sigma` in S/m. An imaginary part of either sign is loss."""
        native = _core.Material.constant(
            complex_number(eps, "eps"), real(sigma, "sigma", "S/m"), complex_number(mu, "mu")
        )
        return cls(cls._wrap(native), density, cover=cover)

    @classmethod
    def tabulated(
        cls,
        freq: npt.ArrayLike,
        eps: npt.ArrayLike,
        *,
        name: str = "table",
        density: SupportsFloat | None = None,
        cover: bool = False,
    ) -> Material:
        """Complex relative permittivities `eps` at `freq` in Hz, joined by straight lines.

        The rows may come in any order, and loss may have either sign.
        """
        frequencies, values = FREQUENCY.array(freq, "freq"), complexes(eps, "eps")
        if frequencies.ndim > 1 or values.ndim > 1:
            raise ValueError(
                f"freq has the shape {frequencies.shape} and eps {values.shape}; "
                "a table takes one-dimensional arrays"
            )
        native = _core.Material.tabulated(frequencies, values, os.fsencode(name))
        return cls(cls._wrap(native), density, cover=cover)

    @property
    def name(self) -> str:
        """The tissue's name, the constants, or the file or table that it came from."""
        return os.fsdecode(self._native.name())

    @property
    def density(self) -> float | None:
        """Mass density in kg/m^3, where it is known."""
        return self._native.density()

    @property
    def cover(self) -> bool:
        """Whether it is marked as clothing or a shell."""
        return self._native.is_cover()

    def permittivity(self, freq: npt.ArrayLike) -> Complexes:
        """Relative permittivity at `freq` in Hz, conduction included. Im is not negative."""
        values, notes = self._evaluate(self._native.permittivity, freq, np.complex128)
        warn_of_materials(notes)
        return values

    def permeability(self, freq: npt.ArrayLike) -> Complexes:
        """Relative permeability at `freq` in Hz. Im is not negative."""
        return self._evaluate(self._native.permeability, freq, np.complex128)[0]

    def conductivity(self, freq: npt.ArrayLike) -> Reals:
        """The conductivity in S/m that holds all the electric loss at `freq` in Hz."""
        values, notes = self._evaluate(self._native.conductivity, freq, np.float64)
        warn_of_materials(notes)
        return values

    def loss_tangent(self, freq: npt.ArrayLike) -> Reals:
        """Im over Re of the permittivity at `freq` in Hz."""
        values, notes = self._evaluate(self._native.loss_tangent, freq, np.float64)
        warn_of_materials(notes)
        return values

    def penetration_depth(self, freq: npt.ArrayLike) -> Reals:
        """The depth in m at which a plane wave's amplitude falls to 1/e, at `freq` in Hz."""
        values, notes = self._evaluate(self._native.penetration_depth, freq, np.float64)
        warn_of_materials(notes)
        return values

    def _evaluate(
        self,
        fill: Callable[[Reals, npt.NDArray[_Value]], None],
        freq: npt.ArrayLike,
        kind: type[_Value],
    ) -> tuple[npt.NDArray[_Value], list[str]]:
        if self._native.is_perfect_conductor():
            raise ValueError("a perfect conductor has no finite permittivity to show")
        band = FREQUENCY.array(freq, "freq")
        notes = self._native.warnings(band.min(), band.max()) if band.size else []
        values = np.empty(band.shape, kind)
        fill(band, values)
        return values[()], notes

    def __getstate__(self) -> bytes:
        return self._native.serialise()

    def __setstate__(self, state: bytes) -> None:
        self._native = _core.Material.deserialise(state)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Material) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __repr__(self) -> str:
        density = "" if self.density is None else f", density={self.density!r}"
        cover = ", cover=True" if self.cover else ""
        return f"Material({self.name!r}{density}{cover})"


MaterialLike: TypeAlias = Material | str | os.PathLike[str]


def tissues() -> list[str]:
    """The names of the built-in tissues, which follow Gabriel's Cole-Cole model."""
    return _core.tissue_names()


def tissue_aliases(name: str) -> list[str]:
    """The other names that `Material` takes for the tissue `name`."""
    return _core.tissue_aliases(str(name))
