"""Turns what users pass into what the extension takes, or says why it cannot."""

import math
import operator
import reprlib
from collections.abc import Mapping
from typing import Any, SupportsComplex, SupportsFloat, SupportsIndex, TypeAlias, TypeVar

import numpy as np
import numpy.typing as npt

Reals: TypeAlias = npt.NDArray[np.float64]
Complexes: TypeAlias = npt.NDArray[np.complex128]
Number: TypeAlias = SupportsComplex | SupportsFloat | complex

_REAL = np.dtype(np.float64)
_COMPLEX = np.dtype(np.complex128)
_MOST_VALUES = 10**9
_MOST_THREADS = 4096
_T = TypeVar("_T")

#: Stand in for a result that is not wanted.
NO_REALS: Reals = np.empty(0)
NO_COMPLEXES: Complexes = np.empty(0, complex)


def _numbers(value: object, dtype: np.dtype[Any], name: str, unit: str) -> npt.NDArray[Any]:
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked elements; fill them or leave them out")
    try:
        array = np.asarray(value)
        # Objects are numbers such as fractions and SageMath's, or else mistakes.
        if array.dtype.kind == "O" and not any(isinstance(x, str | None) for x in array.flat):
            return array.astype(dtype)
        if array.dtype.kind in ("iufc" if dtype is _COMPLEX else "iuf"):
            return array.astype(dtype, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    wanted = "numbers" if dtype is _COMPLEX else "real numbers"
    raise ValueError(f"{name} is {reprlib.repr(value)}; it takes {wanted}{unit and ', in '}{unit}")


def reals(value: object, name: str, unit: str = "") -> Reals:
    """An array of doubles, with no copy if it is one already."""
    if isinstance(value, float):
        # A NumPy scalar serves as an array, and is quicker to make.
        return np.float64(value)  # type: ignore[return-value]
    if type(value) is np.ndarray and value.dtype is _REAL:
        return value
    return _numbers(value, _REAL, name, unit)


def complexes(value: object, name: str, unit: str = "") -> Complexes:
    return _numbers(value, _COMPLEX, name, unit)


def single(array: npt.NDArray[Any], name: str) -> Any:
    if array.ndim:
        raise ValueError(f"{name} has the shape {array.shape}; it takes a single number")
    return array.item()


def real(value: object, name: str, unit: str = "") -> float:
    return value if type(value) is float else float(single(reals(value, name, unit), name))


def complex_number(value: object, name: str, unit: str = "") -> complex:
    if type(value) is float or type(value) is complex:
        return value
    return complex(single(complexes(value, name, unit), name))


def integer(value: SupportsIndex, name: str, least: int, most: int) -> int:
    try:
        if least <= (number := operator.index(value)) <= most:
            return number
    except TypeError:
        pass
    raise ValueError(f"{name} is {value!r}; it must be a whole number from {least} to {most}")


def tolerance(tol: object) -> float:
    """For a tolerance that only decides a warning, and so never reaches the library's check."""
    if not 1e-12 <= (number := real(tol, "tol")) <= 1e-2:
        raise ValueError(f"the tolerance is {number}; it must be from 1e-12 to 1e-2")
    return number


def thread_count(threads: SupportsIndex | None) -> int:
    if type(threads) is int and 0 <= threads <= _MOST_THREADS:
        return threads
    return 0 if threads is None else integer(threads, "threads", 0, _MOST_THREADS)


def choice(value: object, name: str, choices: Mapping[str, _T]) -> _T:
    """Looks a word up in any letter case; the keys of `choices` are in lower case."""
    if isinstance(value, str) and (word := value.lower()) in choices:
        return choices[word]
    *others, last = choices
    raise ValueError(f"{name} {value!r} is not known; choose {', '.join(others)} or {last}")


def broadcast_shape(arrays: Mapping[str, npt.NDArray[Any]]) -> tuple[int, ...]:
    shape: tuple[int, ...] = ()
    try:
        for array in arrays.values():
            if array.ndim and array.shape != shape:
                shape = np.broadcast(*arrays.values()).shape if shape else array.shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(
            f"the shapes do not broadcast: {shapes}; for every combination give each an axis of "
            "its own, as in a[:, None]"
        ) from None
    if shape and math.prod(shape) > _MOST_VALUES:
        raise ValueError(f"the arguments broadcast to {shape}; the limit is 1e9 values")
    return shape
