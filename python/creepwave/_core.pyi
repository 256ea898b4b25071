"""The extension, built from python/bindings. Its functions fill arrays that the caller made."""

import enum

import numpy as np
import numpy.typing as npt

from ._arguments import Complexes, Reals

class ConvergenceError(ValueError): ...

def version() -> str: ...

class Material:
    @staticmethod
    def parse(text: bytes, /) -> Material: ...
    @staticmethod
    def constant(eps: complex, sigma: float, mu: complex, /) -> Material: ...
    @staticmethod
    def tabulated(freq: Reals, eps: Complexes, name: bytes, /) -> Material: ...
    @staticmethod
    def deserialise(state: bytes, /) -> Material: ...
    def serialise(self) -> bytes: ...
    def name(self) -> bytes: ...
    def with_density(self, density: float, /) -> Material: ...
    def density(self) -> float | None: ...
    def is_perfect_conductor(self) -> bool: ...
    def warnings(self, lowest: float, highest: float, /) -> list[str]: ...
    def permittivity(self, freq: Reals, values: Complexes, /) -> None: ...
    def permeability(self, freq: Reals, values: Complexes, /) -> None: ...
    def conductivity(self, freq: Reals, values: Reals, /) -> None: ...
    def loss_tangent(self, freq: Reals, values: Reals, /) -> None: ...
    def penetration_depth(self, freq: Reals, values: Reals, /) -> None: ...

def tissue_names() -> list[str]: ...
def tissue_aliases(name: str, /) -> list[str]: ...

class Cylinder:
    def __init__(
        self,
        radius: float,
        core: Material,
        layers: list[tuple[Material, float]],
        impedance: bool,
        /,
    ) -> None: ...
    def core(self) -> Material: ...
    def layers(self) -> list[tuple[Material, float]]: ...
    def interfaces(self) -> list[float]: ...
    def check_band(self, freq: Reals, /) -> list[str]: ...

def named_body(name: str, /) -> Cylinder: ...

class Polarisation(enum.Enum):
    Ez = 0
    Hz = 1

class LineSource:
    def __init__(self, pol: Polarisation, rho: float, phi: float, strength: complex, /) -> None: ...

class PlaneWave:
    def __init__(self, pol: Polarisation, phi: float, strength: complex, /) -> None: ...

class Method(enum.Enum):
    auto = 0
    series = 1
    watson = 2
    extended = 3

def field(
    body: Cylinder,
    source: LineSource | PlaneWave,
    freq: Reals,
    first: Reals,
    second: Reals,
    cartesian: bool,
    tol: float,
    method: Method,
    threads: int,
    axial: Complexes,
    rel_err: Reals,
    methods: npt.NDArray[np.uint8],
    transverse: Complexes,
    sar: Reals,
    /,
) -> int: ...
def poles(
    body: Cylinder,
    pol: Polarisation,
    freq: Reals,
    count: int,
    threads: int,
    nu: Complexes,
    db_per_rad: Reals,
    db_per_m: Reals,
    closed_form: Complexes,
    rel_err: Reals,
    /,
) -> None: ...
def creeping_waves(
    body: Cylinder,
    source: LineSource,
    freq: Reals,
    rho: Reals,
    phi: Reals,
    count: int,
    angular: bool,
    threads: int,
    nu: Complexes,
    anticlockwise: Complexes,
    clockwise: Complexes,
    rel_err: Reals,
    /,
) -> None: ...
def power(
    body: Cylinder,
    source: LineSource | PlaneWave,
    freq: Reals,
    tol: float,
    threads: int,
    absorbed: Reals,
    radiated: Reals,
    rel_err: Reals,
    /,
) -> None: ...
def absorbed_power_density(
    body: Cylinder,
    source: LineSource | PlaneWave,
    freq: Reals,
    phi: Reals,
    tol: float,
    threads: int,
    local: Reals,
    averaged: Reals,
    rel_err: Reals,
    /,
) -> None: ...
def jv(nu: Complexes, z: Complexes, threads: int, values: Complexes, /) -> None: ...
def hankel1(nu: Complexes, z: Complexes, threads: int, values: Complexes, /) -> None: ...
def jv_scaled(
    nu: Complexes, z: Complexes, threads: int, parts: Complexes, log_scale: Reals, /
) -> None: ...
def hankel1_scaled(
    nu: Complexes, z: Complexes, threads: int, parts: Complexes, log_scale: Reals, /
) -> None: ...

class Dipole:
    def __init__(
        self,
        magnetic: bool,
        along_rho: float,
        along_phi: float,
        along_z: float,
        rho: float,
        phi: float,
        z: float,
        strength: complex,
        /,
    ) -> None: ...

def dipole_field(
    body: Cylinder,
    dipole: Dipole,
    freq: Reals,
    places: Reals,
    tol: float,
    method: Method,
    threads: int,
    fields: Complexes,
    rel_err: Reals,
    methods: npt.NDArray[np.uint8],
    /,
) -> None: ...
def links(
    body: Cylinder,
    tx: Dipole,
    tx_capsule: float,
    rx: Dipole,
    rx_capsule: float,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    s21: Complexes,
    figures: Reals,
    /,
) -> None: ...
