"""The extension, built from python/bindings. Its functions fill arrays that the caller made."""

import enum
from typing import Final, TypeAlias

import numpy as np
import numpy.typing as npt

from ._arguments import Complexes, Reals

class ConvergenceError(ValueError): ...

def version() -> str: ...
def parse_frequency(text: str, /) -> float: ...
def parse_length(text: str, /) -> float: ...
def parse_angle(text: str, /) -> float: ...
def parse_power(text: str, /) -> float: ...
def parse_time(text: str, /) -> float: ...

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
    def as_cover(self) -> Material: ...
    def is_cover(self) -> bool: ...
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

class ObliqueWave:
    def __init__(
        self, pol: Polarisation, phi: float, theta: float, strength: complex, /
    ) -> None: ...

class LocalAxis(enum.Enum):
    rho = 0
    phi = 1
    z = 2

class Wires:
    @staticmethod
    def straight(
        along: LocalAxis, length: float, radius: float, gap: float, sigma: float, /
    ) -> Wires: ...
    @staticmethod
    def loop(
        normal: LocalAxis, diameter: float, radius: float, gap: float, sigma: float, /
    ) -> Wires: ...
    @staticmethod
    def from_nec(deck: bytes, /) -> Wires: ...
    @staticmethod
    def parse(text: bytes, /) -> Wires: ...
    @staticmethod
    def deserialise(state: bytes, /) -> Wires: ...
    def turned(self, tilt: float, turn: float, /) -> Wires: ...
    def serialise(self) -> bytes: ...
    def name(self) -> bytes: ...
    def frequencies(self) -> list[float]: ...
    def warnings(self) -> list[str]: ...
    def outline(self) -> list[list[list[float]]]: ...

class Antenna:
    def __init__(self, dipole: Dipole, capsule: float, /) -> None: ...

class WireAntenna:
    def __init__(self, wires: Wires, rho: float, phi: float, z: float, /) -> None: ...

_AnyAntenna: TypeAlias = Antenna | WireAntenna

def dipole_field(
    body: Cylinder,
    dipole: Dipole,
    method: Method,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    fields: Complexes,
    rel_err: Reals,
    methods: npt.NDArray[np.uint8],
    sar: Reals,
    /,
) -> None: ...
def oblique_field(
    body: Cylinder,
    wave: ObliqueWave,
    method: Method,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    fields: Complexes,
    rel_err: Reals,
    methods: npt.NDArray[np.uint8],
    sar: Reals,
    /,
) -> None: ...
def antenna_field(
    body: Cylinder,
    tx: _AnyAntenna,
    watts: float,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    fields: Complexes,
    rel_err: Reals,
    methods: npt.NDArray[np.uint8],
    sar: Reals,
    /,
) -> None: ...
def oblique_power(
    body: Cylinder,
    wave: ObliqueWave,
    freq: Reals,
    tol: float,
    threads: int,
    absorbed: Reals,
    radiated: Reals,
    rel_err: Reals,
    /,
) -> None: ...
def antenna_power(
    body: Cylinder,
    tx: _AnyAntenna,
    bare: bool,
    freq: Reals,
    rho: Reals,
    tol: float,
    threads: int,
    figures: Reals,
    /,
) -> None: ...
def check_antenna(body: Cylinder, tx: _AnyAntenna, freq: float, rho: float, /) -> list[str]: ...
def feedpoints(
    body: Cylinder,
    tx: WireAntenna,
    freq: Reals,
    rho: Reals,
    z0: float,
    tol: float,
    threads: int,
    ports: Complexes,
    figures: Reals,
    /,
) -> tuple[list[list[float]], list[list[float]]]: ...
def links(
    body: Cylinder,
    tx: Antenna,
    rx: Antenna,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    s21: Complexes,
    figures: Reals,
    /,
) -> None: ...
def two_ports(
    body: Cylinder,
    tx: _AnyAntenna,
    rx: _AnyAntenna,
    freq: Reals,
    places: Reals,
    z0: float,
    tol: float,
    threads: int,
    s21: Complexes,
    figures: Reals,
    ports: Complexes,
    /,
) -> None: ...
def pattern(
    body: Cylinder,
    tx: _AnyAntenna,
    freq: Reals,
    theta: Reals,
    phi: Reals,
    tol: float,
    threads: int,
    fields: Complexes,
    rel_err: Reals,
    /,
) -> None: ...

class ReceivedPulses:
    @property
    def warnings(self) -> list[str]: ...
    def waveforms(self, times: Reals, threads: int, values: Complexes, /) -> None: ...
    def extents(self, threads: int, ends: Reals, /) -> None: ...

def pulses(
    body: Cylinder,
    tx: _AnyAntenna,
    rx: _AnyAntenna,
    freq: Reals,
    places: Reals,
    bandwidth: float,
    z0: float,
    tol: float,
    threads: int,
    figures: Reals,
    /,
) -> ReceivedPulses: ...
def uwb_channel(number: int, /) -> tuple[float, float]: ...

class ExposureQuantity(enum.Enum):
    sar_1g = 0
    sar_10g = 1
    apd_1cm2 = 2
    apd_4cm2 = 3

class ExposureRules:
    def __init__(self, fcc: bool, limbs: bool, duty_cycle: float, /) -> None: ...

def limited_quantities(freq: float, rules: ExposureRules, /) -> list[ExposureQuantity]: ...
def exposure_limit(
    quantity: ExposureQuantity, freq: float, rules: ExposureRules, /
) -> tuple[float, str] | None: ...
def allowed_power(
    quantity: ExposureQuantity, per_watt: float, freq: float, rules: ExposureRules, /
) -> float: ...
def peak_exposure(
    body: Cylinder,
    tx: _AnyAntenna,
    freq: Reals,
    rho: Reals,
    quantities: list[list[ExposureQuantity]],
    tol: float,
    threads: int,
    figures: Reals,
    /,
) -> None: ...
def exposure_map(
    body: Cylinder,
    tx: _AnyAntenna,
    quantity: ExposureQuantity,
    freq: Reals,
    places: Reals,
    tol: float,
    threads: int,
    figures: Reals,
    /,
) -> None: ...

class Component(enum.Enum):
    Ex = 0
    Ey = 1
    Ez = 2
    Erho = 3
    Ephi = 4
    E = 5
    Hx = 6
    Hy = 7
    Hz = 8
    Hrho = 9
    Hphi = 10
    H = 11

class FieldData:
    size: Final[int]
    components: Final[list[Component]]
    magnitudes: Final[bool]
    warnings: Final[list[str]]
    def copy_to(self, places: Reals, values: Complexes, /) -> None: ...

class Comparison:
    points: Final[int]
    rms_error: Final[float]
    max_error: Final[float]
    median_local_error: Final[float]
    max_local_error: Final[float]
    factor: Final[complex]
    rel_err: Final[float]
    warnings: Final[list[str]]

def read_field(
    path: bytes,
    unit: str,
    columns: str,
    engineering: bool | None,
    freq: float,
    pol: Polarisation | None,
    /,
) -> FieldData: ...
def compare(
    pol: Polarisation | None,
    places: Reals,
    components: list[Component],
    values: Complexes,
    magnitudes: bool,
    fields: Complexes,
    rel_err: Reals,
    fit: bool,
    each: Reals,
    /,
) -> Comparison: ...
