"""Patterns, oblique waves and pulses."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import creepwave as cw

ARM, AIR = cw.Cylinder(0.04, "muscle"), cw.Cylinder(0.04, "air")
POINT = cw.Dipole("electric", "z", "surface+1cm")
LIGHT = 299792458


def test_a_dipole_in_air_has_its_textbook_pattern():
    cut = cw.pattern(AIR, POINT, "1GHz")
    assert cut.to_xarray().gain_dbi.dims == ("phi",) and cut.gain.shape == (360,)
    assert_allclose(cut.gain_theta_dbi, 10 * np.log10(1.5), atol=1e-4)

    # Scattered directions, in no order, with some given twice.
    theta, phi = np.tile(np.random.default_rng(1).uniform(0.1, 3, (2, 150)), 2)
    freq = np.array([[2e9], [1e9]])
    out = cw.pattern(AIR, POINT, freq, theta, phi)
    lead = 2 * np.pi * freq / LIGHT * 0.05 * np.sin(theta) * np.cos(phi)
    expected = -1j * np.sqrt(1.5) * np.sin(theta) * np.exp(-1j * lead)
    assert_allclose(out.f_theta, expected, rtol=1e-5)


def test_a_pattern_is_the_field_of_an_oblique_wave_at_the_antenna():
    directions = [(0.7, 2.5), (2.0, 0.3)]
    out = cw.pattern(ARM, POINT, 2e9, *np.transpose(directions))
    for pol, far in (("Ez", out.f_theta), ("Hz", out.f_phi)):
        waves = [cw.ObliqueWave(pol, phi, theta) for theta, phi in directions]
        near = [cw.oblique_field(ARM, wave, 2e9, 0.05, 0).E[2] for wave in waves]
        assert abs(far[0] / far[1]) == pytest.approx(abs(near[0] / near[1]), rel=1e-4)


@pytest.mark.parametrize("pol", ["Ez", "Hz"])
def test_an_oblique_wave_at_right_angles_is_the_plane_wave(pol):
    oblique = pickle.loads(pickle.dumps(cw.ObliqueWave(pol, "30deg", "90deg", 2j)))
    plane, place = cw.PlaneWave(pol, "30deg", 2j), {"x": [0.05, 0.02], "y": 0.01, "sar": True}
    solid, flat = cw.oblique_field(ARM, oblique, 2e9, **place), cw.field(ARM, plane, 2e9, **place)
    assert_allclose(solid.components[pol], flat.value, rtol=1e-5)
    assert_allclose(solid.sar, flat.sar, rtol=1e-5)
    budgets = [cw.power(ARM, wave, [1e9, 2e9]) for wave in (oblique, plane)]
    assert_allclose(budgets[0].absorbed, budgets[1].absorbed, rtol=1e-5)


@pytest.fixture(scope="module")
def received():
    return cw.pulse(AIR, POINT, POINT, channel=5, rho=[0.65, 0.35], phi=0)


def test_a_pulse_in_air_takes_the_straight_path(received):
    assert_allclose(received.peak_delay, np.array([0.6, 0.3]) / LIGHT, rtol=2e-3)
    assert_allclose(received.range_bias, 0, atol=1e-3)
    assert_allclose(received.rms_delay_spread, 0.378 / 499.2e6, rtol=0.01)
    friis = 1.5 * LIGHT / 6489.6e6 / (4 * np.pi * np.array([0.6, 0.3]))
    assert_allclose(received.energy_gain_db, 20 * np.log10(friis), atol=0.02)
    assert_allclose(abs(received.waveform(received.peak_delay[:, None])[:, 0]), friis, rtol=5e-3)
    same = cw.pulse(AIR, POINT, POINT, "6489.6MHz", 0.35, bandwidth="499.2MHz")
    assert same.waveform("1ns") == pytest.approx(received.waveform([1e-9])[1, 0], rel=2e-3)


def test_taps_add_up_to_the_link_and_survive_a_pickle(received):
    times, taps = received.taps()
    assert_allclose(np.diff(times), 1 / 499.2e6)
    link = cw.link(AIR, POINT, POINT, 6489.6e6, [0.65, 0.35])
    assert_allclose(taps.sum(axis=-1), link.s21, rtol=0.01)
    twin = pickle.loads(pickle.dumps(received))
    assert_array_equal(twin.taps()[1], taps)
    assert twin.to_xarray().identical(received.to_xarray())


def test_antennas_at_one_place_have_no_pulse():
    with pytest.warns(cw.AccuracyWarning, match="touch"):
        out = cw.pulse(AIR, POINT, POINT, channel=5)
    assert np.isnan(out.waveform(0.0)) and out.taps()[0].size == 0


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cw.pattern(ARM, POINT, 1e9, 0), "axis"),
        (lambda: cw.pattern(ARM, POINT, 1e9, 1, [0, np.nan]), "phi is not finite"),
        (lambda: cw.pulse(ARM, POINT, POINT, 6e9, phi=3), "freq and bandwidth, or else channel"),
        (lambda: cw.pulse(ARM, POINT, POINT, channel=16, phi=3), "channel is 16"),
        (lambda: cw.pulse(ARM, POINT, POINT, 1e9, bandwidth=2e9, phi=3), "below 0 Hz"),
        (lambda: cw.field(ARM, cw.ObliqueWave("Ez", 0, 1), 1e9, 0.1, 0), "oblique_field"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
