"""The package's warnings. They are issued by the public functions, and point at their caller."""

import warnings
from collections.abc import Iterable

import numpy as np
import numpy.typing as npt


class AccuracyWarning(RuntimeWarning):
    """Some values missed the tolerance, or an observer is on the source. `rel_err` shows which."""


class MaterialWarning(UserWarning):
    """A material is used beyond its model's range, or its measurements needed a correction."""


def warn_of_materials(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, MaterialWarning, stacklevel=3)


def warn_of_accuracy(rel_err: npt.NDArray[np.float64], tol: float, on_source: int = 0) -> None:
    if on_source:
        warnings.warn(
            f"{on_source} of {rel_err.size} values have an observer on the source, "
            "where the field is infinite; the value is nan",
            AccuracyWarning,
            stacklevel=3,
        )
    missed = rel_err.size - int(np.count_nonzero(rel_err <= tol)) - on_source
    if missed:
        warnings.warn(
            f"{missed} of {rel_err.size} values missed the tolerance of {tol:g}; "
            "rel_err shows which",
            AccuracyWarning,
            stacklevel=3,
        )
