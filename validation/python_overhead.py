"""What the package adds to the library's own time. Run scripts/test first: this uses its build."""

import ctypes
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
import numpy.typing as npt
from timing import timed

import creepwave as cw

ROOT = Path(__file__).resolve().parents[1]
BODY, SOURCE = cw.Cylinder(0.16, "skin_dry"), cw.LineSource("Hz", 0.17)


def build_library_calls() -> Callable[..., None]:
    shared = ROOT / "build/wheel/library_calls.so"
    inputs = [ROOT / "validation/library_calls.cpp", ROOT / "build/wheel/src/libcreepwave.a"]
    flags = ["-std=c++20", "-O2", "-shared", "-fPIC", "-Wl,--exclude-libs,ALL"]
    libraries = ["-lhwy", "-ltbb", "-lfmt"]
    subprocess.run(
        ["c++", *flags, f"-I{ROOT}/include", *inputs, *libraries, "-o", shared], check=True
    )
    function = ctypes.CDLL(str(shared)).library_calls
    function.argtypes = [ctypes.c_double, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
    return function


def compare(
    library: Callable[..., None],
    freq: float,
    rho: npt.ArrayLike,
    phi: npt.ArrayLike,
    calls: int,
    rounds: int,
) -> npt.NDArray[np.float64]:
    """Seconds for a call in C++ and in Python, in each round. Taking turns evens out the load."""
    points = np.column_stack(np.broadcast_arrays(rho, phi))

    def in_cpp() -> None:
        library(freq, points.ctypes.data, len(points), calls)

    def in_python() -> None:
        for _ in range(calls):
            cw.field(BODY, SOURCE, freq, rho, phi, threads=1)

    times = [[timed(work, 1)[1] for work in (in_cpp, in_python)] for _ in range(rounds)]
    return np.transpose(times) / calls


def main() -> None:
    library = build_library_calls()
    print("| Call | C++ | Python | Added |\n|---|---|---|---|")
    ring = 0.18, np.linspace(0, np.pi, 361)
    for name, places in {"one point": (0.18, 2.0), "361 angles": ring}.items():
        cpp, python = 1e6 * compare(library, 2.45e9, *places, calls=10, rounds=1000).min(axis=1)
        print(f"| {name} | {cpp:.0f} µs | {python:.0f} µs | {python - cpp:.0f} µs |")
    cloud = np.random.default_rng(1).uniform([[0.16], [-np.pi]], [[0.3], [np.pi]], (2, 10**6))
    for freq in (2.45e9, 60e9):
        # A call this long never has the machine to itself, so the median pair says more.
        cpp, python = 1e3 * compare(library, freq, *cloud, calls=1, rounds=21)
        usual, ratio = np.median(cpp), np.median(python / cpp)
        print(
            f"| cloud, {freq / 1e9:g} GHz | {usual:.0f} ms | {usual * ratio:.0f} ms "
            f"| {100 * (ratio - 1):.1f} % |"
        )


if __name__ == "__main__":
    main()
