"""How hard a transmitter is driven: by its power, by its current, or by the power in a load."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from ._antennas import Placed, accepted_power
from ._arguments import Reals
from ._board import FedAntenna
from ._quantities import CURRENT, Quantity
from ._result import Result, Variable
from ._transmitter import Drive, Transmitter

_LABELS = {
    "power": ("W", "power accepted"),
    "current": ("A", "amplitude of the transmitter's current"),
    "delivered": ("W", "power in the load"),
}


@dataclass(eq=False, repr=False)
class WithLevels(Result):
    #: Those of `Level.reached`, if a current or a receiver was given.
    _levels: dict[str, Reals] | None = field(default=None, kw_only=True)

    @property
    def power(self) -> Reals:
        """What the transmitter accepts while it is on, in W. Needs `current` or `rx`."""
        return self._level("power", "current or rx")

    @property
    def current(self) -> Reals:
        """The amplitude in A at its feed. Needs `current` or `rx`."""
        return self._level("current", "current or rx")

    @property
    def delivered(self) -> Reals:
        """The power in W in the receiver's load. Needs `rx`."""
        return self._level("delivered", "rx")

    def _level(self, name: str, needs: str) -> Reals:
        if self._levels is None or name not in self._levels:
            raise AttributeError(f"{name} was not computed; pass {needs}")
        return self._levels[name]

    def _level_variables(self) -> dict[str, Variable]:
        return {name: Variable(x, *_LABELS[name]) for name, x in (self._levels or {}).items()}


def _amplitude(current: Quantity) -> float:
    if not 0 < (amperes := CURRENT.number(current, "current")) < math.inf:
        raise ValueError(
            f"current is {amperes:g} A; it must be positive and finite, or text such as '200mA'"
        )
    return amperes


class Level:
    """The checked arguments that set the level of `sender`, and any receiver beside it."""

    def __init__(
        self,
        sender: Transmitter,
        power: Quantity | None,
        current: Quantity | None,
        delivered: Quantity | None,
        rx: FedAntenna | None,
        drive: Drive,
    ) -> None:
        offered = {"power": power, "current": current, "delivered": delivered}
        given = {name: value for name, value in offered.items() if value is not None}
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} each set the level; give only one")
        if delivered is not None and rx is None:
            raise ValueError("delivered is the power in a receiver's load; give rx too")
        ((self._name, value),) = (given or {"power": 1.0}).items()
        self._value = accepted_power(value, self._name) if current is None else _amplitude(value)
        self.is_of_coils = current is not None or rx is not None
        if self.is_of_coils and (len(sender.members) > 1 or drive is not None):
            raise ValueError(
                "current and rx are for a transmitter with one port; give a single tx and no "
                "drive, or else the power alone"
            )
        self._receiver = None if rx is None else Placed(sender.body, rx, "rx")
        #: As the library's warnings count them.
        self.antennas = sender.members + ([self._receiver] if self._receiver else [])
        self.tx = sender.members[0].native
        self.rx = self._receiver.native if self._receiver else None
        self.setting: dict[str, object] = {} if rx is None else {"rx": rx}
        self.setting[self._name] = self._value

    def check(self, band: Reals) -> None:
        if self._receiver:
            self._receiver.check(band)

    def reached(self, resistance: Reals, efficiency: Reals) -> dict[str, Reals]:
        """The power, and what else is known. The arguments count only if `is_of_coils`."""
        power = np.full(np.shape(resistance), self._value)[()]
        if not self.is_of_coils:
            return {"power": power}
        if self._name == "current":
            power = self._value**2 * resistance / 2
        elif self._name == "delivered":
            if np.any(efficiency == 0):
                raise ValueError(
                    "no power reaches rx, which is at a null of symmetry; turn or move it"
                )
            power = self._value / efficiency
        levels = {"power": power, "current": np.sqrt(2 * power / resistance)}
        return levels | ({"delivered": power * efficiency} if self._receiver else {})

    def to_keep(self, levels: dict[str, Reals]) -> dict[str, Reals] | None:
        """For a result, whose setting has a plain power already."""
        return levels if self.is_of_coils else None
