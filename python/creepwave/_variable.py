"""One named array of a result, as its repr and its dataset show it."""

from typing import Any, NamedTuple

import numpy.typing as npt


class Variable(NamedTuple):
    values: npt.NDArray[Any]
    units: str
    description: str
