"""Quantities as numbers in SI units or as text with a unit, and numbers that look like slips."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import SupportsFloat, TypeAlias

import numpy as np

from . import _core
from ._arguments import Reals, reals, single
from ._warnings import UnitWarning, warn

Quantity: TypeAlias = SupportsFloat | str

_SURFACE = "surface"
_MOST_IN_A_RANGE = 10**8


def _largest(values: Reals) -> float:
    """Of the first, middle and last. A slip affects them all, and a full pass is slow."""
    if (size := values.size) == 0:
        return math.nan
    some = values.item(0), values.item(size // 2), values.item(-1)
    return max(some, key=abs)


def _holds_text(value: object) -> bool:
    if type(value) is float or (type(value) is np.ndarray and value.dtype.kind == "f"):
        return False
    if isinstance(value, list | tuple):
        kinds = set(map(type, value))
        return not kinds <= {float, int, np.float64} and any(map(_holds_text, value))
    if isinstance(value, str):
        return True
    # Arrays, and the columns of pandas and xarray.
    kind = getattr(getattr(value, "dtype", None), "kind", "f")
    return kind in "OUT" and any(isinstance(item, str) for item in np.asarray(value).flat)


@dataclass(frozen=True)
class Kind:
    """How to read one kind of quantity."""

    unit: str
    parse: Callable[[str], float]
    #: What to say of the largest of some plain numbers, if it is unlikely to be in `unit`.
    doubt: Callable[[float], str] | None = None

    def array(self, value: object, name: str) -> Reals:
        if type(value) is float and not (self.doubt and self.doubt(value)):
            return reals(value, name)
        if _holds_text(value):
            return self._from_text(value, name)
        values = reals(value, name, self.unit)
        if self.doubt:
            largest = _largest(values)
            if advice := self.doubt(largest):
                verb = "holds" if values.ndim else "is"
                warn([f"{name} {verb} {largest:g}, which is taken {advice}"], UnitWarning)
        return values

    def number(self, value: object, name: str) -> float:
        if type(value) is float and not (self.doubt and self.doubt(value)):
            return value
        return float(single(self.array(value, name), name))

    def spelt(self, value: float) -> float | str:
        """For a pickle or a repr: the same value in a form that draws no warning."""
        return f"{value!r}{self.unit[:3]}" if self.doubt and self.doubt(value) else value

    def _from_text(self, value: object, name: str) -> Reals:
        if isinstance(value, str):
            return self._range(value, name) if ":" in value else np.array(self._text(value, name))
        items = np.asarray(value, object)
        numbers = [self.number(item, name) for item in items.flat]
        return np.array(numbers, float).reshape(items.shape)

    def _text(self, text: str, name: str) -> float:
        try:
            return self.parse(text.encode(errors="replace").decode())
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None

    def _range(self, text: str, name: str) -> Reals:
        first, last, *rest = (part.strip() for part in text.split(":"))
        geometric = [word.lower() for word in rest[1:]] == ["log"]
        if len(rest) != 1 + geometric or not (
            rest[0].isdecimal() and 2 <= int(rest[0]) <= _MOST_IN_A_RANGE
        ):
            raise ValueError(
                f"{name}: {text!r} is not a range; write first:last:count or first:last:count:log, "
                "with a count from 2 to 1e8"
            )
        start, end = self._text(first, name), self._text(last, name)
        if geometric and not (start > 0 and end > 0):
            raise ValueError(f"{name}: {text!r} is logarithmic, so both ends must be above 0")
        values: Reals = (np.geomspace if geometric else np.linspace)(start, end, int(rest[0]))
        return values


def _parse_angle(text: str) -> float:
    angle = _core.parse_angle(text)
    # The program takes a bare number for degrees, and this package for radians.
    if angle and text.strip()[-1] in "0123456789.":
        raise ValueError(f"{text!r} has no unit; add deg or rad")
    return angle


def _doubt_frequency(value: float) -> str:
    if not 0 < value < 1e5:
        return ""
    likely = "GHz" if value <= 300 else "MHz"
    return f"in Hz; write '{value:g}{likely}' if you meant that, or '{value:g}Hz' if not"


def _doubt_angle(value: float) -> str:
    # Up to 10 is left for turns past 2 pi, and so is what was a whole number of degrees.
    if not 10 <= abs(value) < 1e4 or abs(math.remainder(math.degrees(value), 1)) < 1e-6:
        return ""
    return f"in radians; for degrees write '{value:g}deg' or use np.radians"


def _doubt_size(value: float) -> str:
    if not 2 < abs(value) < math.inf:
        return ""
    return f"in m; write '{value:g}cm' or '{value:g}mm' if you meant that, or '{value:g}m' if not"


def _doubt_offset(value: float) -> str:
    return _doubt_size(value) if abs(value) >= 10 else ""


def _doubt_time(value: float) -> str:
    if not 1e-3 < abs(value) < math.inf:
        return ""
    return f"in s; write '{value:g}ns' if you meant that, or '{value:g}s' if not"


FREQUENCY = Kind("Hz", _core.parse_frequency, _doubt_frequency)
ANGLE = Kind("radians", _parse_angle, _doubt_angle)
LENGTH = Kind("m", _core.parse_length)
#: Of a body or an antenna.
SIZE = Kind("m", _core.parse_length, _doubt_size)
#: Of a receiver, along the body.
OFFSET = Kind("m", _core.parse_length, _doubt_offset)
POWER = Kind("W", _core.parse_power)
TIME = Kind("s", _core.parse_time, _doubt_time)


def _height(text: str) -> float | None:
    """That of "surface+5mm", or None for text that does not count from the surface."""
    word = text.strip().replace("\N{MINUS SIGN}", "-")
    if not word.lower().startswith(_SURFACE):
        return None
    offset = word[len(_SURFACE) :].lstrip()
    if not offset:
        return 0.0
    length = offset[1:].lstrip()
    if offset[0] not in "+-" or length[:1] in "+-":
        raise ValueError(f"{text!r} is not a radius; write surface, surface+5mm or surface-2mm")
    return _core.parse_length(offset[0].strip("+") + length)


def _parse_radius(text: str) -> float:
    if (word := text.strip()).startswith("+"):
        advice = f"for a height above the body, write {_SURFACE + word!r}"
        warn([f"{word!r} is a radius, from the axis; {advice}"], UnitWarning)
    return _core.parse_length(text)


def radii(value: object, surface: float | None) -> Reals:
    """Distances from the axis, where text may count from the radius `surface`."""
    if not _holds_text(value):
        return reals(value, "rho", "m")

    def parse(text: str) -> float:
        if (height := _height(text)) is None:
            return _parse_radius(text)
        if surface is None:
            raise ValueError(f"{text!r} counts from a surface, and here there is no body")
        # In decimal, so that surface-2mm is the very double that would be typed.
        rho = float(Decimal(repr(surface)) + Decimal(repr(height)))
        if rho < 0:
            raise ValueError(f"{text!r} is past the axis, since the body's radius is {surface:g} m")
        return rho

    return Kind("m", parse).array(value, "rho")


def _doubt_place(value: float) -> str:
    # Far sources are common too, and mostly stand at a round number of metres.
    return _doubt_size(value) if 3 < value < 300 and value % 5 else ""


_PLACE = Kind("m", _parse_radius, _doubt_place)


def antenna_radii(value: object, surface: float) -> Reals:
    """As `radii`, for what is seldom far from the body."""
    return radii(value, surface) if _holds_text(value) else _PLACE.array(value, "rho")


def own_radius(value: object) -> float | str:
    """That of a source, which stays text if it counts from a surface that is not yet known."""
    try:
        if isinstance(value, str) and _height(value) is not None:
            return str(value)
    except ValueError as error:
        raise ValueError(f"rho: {error}") from None
    return _PLACE.number(value, "rho")


def spelt_place(rho: float | str, phi: float) -> tuple[float | str, float | str]:
    return rho if isinstance(rho, str) else _PLACE.spelt(rho), ANGLE.spelt(phi)


def radius_on(rho: float | str, surface: float) -> float:
    return float(radii(rho, surface)) if isinstance(rho, str) else rho
