"""body=None, against closed forms."""

import pickle

import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose
from scipy.special import hankel1

import creepwave as cw

C, ETA, FREQ = 299792458.0, 376.730313, 1e9
K = 2 * np.pi * FREQ / C
POINT, WIRE = cw.Dipole("electric", "z"), cw.WireAntenna("wire-z:length=140mm")
LINE, WAVE = cw.LineSource("Ez", 0.0), cw.ObliqueWave("Ez", 0, 1.0)


def hertzian(r):
    """Ez broadside, for 1 A m."""
    x = K * r
    return 1j * ETA * K / (4 * np.pi * r) * np.exp(1j * x) * (1 + 1j / x - 1 / x**2)


def test_friis():
    points = cw.link(None, POINT, POINT, FREQ, "300m")
    assert_allclose(points.path_gain, (1.5 / (2 * K * 300)) ** 2, rtol=1e-6)
    gain = cw.pattern(None, WIRE, FREQ, phi=0).gain
    wires = cw.link(None, WIRE, WIRE, FREQ, "300m")
    assert_allclose(wires.path_gain, (gain / (2 * K * 300)) ** 2, rtol=2e-3)


def test_the_hertzian_dipole():
    r, theta = np.array([0.01, 0.1, 2]), np.array([0.3, 1, 2])
    assert_allclose(cw.dipole_field(None, POINT, FREQ, r, 1).E[2], hertzian(r), rtol=1e-6)
    assert_allclose(cw.pattern(None, POINT, FREQ, theta, 0).gain, 1.5 * np.sin(theta) ** 2, 1e-6)
    watts = ETA * K**2 / (12 * np.pi)
    assert_allclose(cw.power(None, POINT, FREQ).radiated, watts, rtol=1e-3)
    driven = cw.antenna_field(None, POINT, FREQ, r, 1, power=watts)
    assert_allclose(abs(driven.E[2]), abs(hertzian(r)), rtol=1e-6)
    data = cw.FieldData({"Ez": hertzian(r)}, r, 1.0)
    assert cw.compare(None, POINT, FREQ, data).rms_error < 1e-6


def test_a_line_source():
    freq, r = np.array([[1e6], [1e9], [6e10]]), np.array([1e-7, 1e-3, 0.5])
    k = 2 * np.pi * freq / C
    exact = -k * ETA / 4 * hankel1(0, k * r)
    assert_allclose(cw.field(None, LINE, freq, r, 1).value, exact, rtol=1e-6)
    budget = cw.power(None, LINE, freq)
    assert_allclose(budget.radiated, k * ETA / 8, rtol=1e-6)
    assert budget.absorbed.shape == (3, 1, 0)
    assert cw.compare(None, LINE, FREQ, cw.FieldData({"Ez": exact[1]}, r, 1.0)).rms_error < 1e-6


def test_waves_pass_unscattered():
    x = np.array([-0.3, 0, 0.2])
    plane = cw.field(None, cw.PlaneWave("Ez"), FREQ, x=x, y=0)
    assert_allclose(plane.value, np.exp(-1j * K * x), rtol=1e-6)
    phase = K * (x * np.sin(1) + 0.1 * np.cos(1))
    oblique = cw.oblique_field(None, WAVE, FREQ, x=x, y=0, z=0.1)
    assert_allclose(oblique.E[2], np.sin(1) * np.exp(-1j * phase), rtol=1e-6)


def test_a_wire_is_as_it_is_without_its_body():
    alone = cw.antenna(None, WIRE, FREQ)
    worn = cw.antenna(cw.Cylinder.named("arm"), WIRE, FREQ, "surface+1cm")
    assert_allclose(alone.impedance, worn.free.impedance, rtol=2e-3)
    assert alone.free is alone and alone.clearance == np.inf
    assert_allclose(cw.antenna_power(None, WIRE, FREQ, power=2).radiated, 2, rtol=1e-3)


def test_a_pulse_takes_the_time_of_light():
    out = cw.pulse(None, POINT, POINT, rho=3, channel=5)
    assert_allclose(out.peak_delay, 3 / C, atol=1e-3 / 499.2e6)


def test_a_pulse_at_a_null_is_no_miss():
    """Here warnings are errors."""
    out = cw.pulse(None, POINT, cw.Dipole("electric", "phi", 3), channel=5)
    assert out.energy_gain == 0 and np.isnan(out.range_bias) and out.taps()[0].size == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda: cw.antenna(None, WIRE, [9e8, 1.1e9]),
        lambda: cw.link(None, WIRE, POINT, FREQ, [1, 2]),
        lambda: cw.pattern(None, WIRE, FREQ),
        lambda: cw.pulse(None, POINT, POINT, rho=[1, 2], channel=5),
        lambda: cw.antenna_field(None, WIRE, FREQ, 1, [0, 1]),
        lambda: cw.dipole_field(None, POINT, FREQ, 1, [0, 1]),
        lambda: cw.antenna_power(None, WIRE, [1e9, 2e9]),
        lambda: cw.field(None, LINE, FREQ, 1, [0, 1]),
        lambda: cw.oblique_field(None, WAVE, FREQ, 1, [0, 1]),
        lambda: cw.power(None, LINE, [1e9, 2e9]),
        lambda: cw.power(None, POINT, FREQ),
        lambda: cw.compare(None, LINE, FREQ, cw.FieldData({"Ez": [1.0, 0.7]}, [1, 2], 0), fit=True),
    ],
)
def test_results_travel(call, tmp_path):
    out = call()
    twin = pickle.loads(pickle.dumps(out))
    assert repr(twin) == repr(out) and "None" in repr(out)
    twin.to_xarray().to_netcdf(tmp_path / "free.nc")
    data = xarray.load_dataset(tmp_path / "free.nc")
    assert data.equals(out.to_xarray()) and "region" not in data.dims


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cw.exposure(None, POINT, FREQ), "what a body absorbs"),
        (lambda: cw.exposure_map(None, POINT, FREQ, "sar_1g", 0), "what a body absorbs"),
        (lambda: cw.field(None, LINE, FREQ, 1, 0, sar=True), "what a body absorbs"),
        (lambda: cw.dipole_field(None, POINT, FREQ, 1, 0, sar=True), "what a body absorbs"),
        (lambda: cw.absorbed_power_density(None, LINE, FREQ, 0), "a body's surface"),
        (lambda: cw.power(None, cw.PlaneWave("Ez"), FREQ), "its power to a body"),
        (lambda: cw.power(None, WAVE, FREQ), "its power to a body"),
        (lambda: cw.poles(None, "Ez", FREQ), "round a body"),
        (lambda: cw.creeping_waves(None, LINE, FREQ, 1, 0), "round a body"),
        (lambda: cw.antenna(None, WIRE, FREQ, "clear+5mm"), "there is no body"),
        (lambda: cw.field(None, LINE, FREQ, "surface", 0), "there is no body"),
        (lambda: cw.field(None, LINE, [FREQ, -1], 1, 0), "frequency is -1"),
        (lambda: cw.antenna(cw.Cylinder.named("arm"), WIRE, FREQ), "tx has no place"),
        (lambda: cw.dipole_field(cw.Cylinder.named("arm"), POINT, FREQ, 1, 0), "has no place"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
