"""Poles, creeping waves and power."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw

SKIN = cw.Cylinder(0.16, "skin_dry")


@pytest.mark.parametrize("pol", ["Ez", "Hz"])
def test_poles_are_the_programs(program, pol):
    table = program.columns(
        f"poles --radius 16cm --material skin_dry --freq 3GHz,60GHz --pol {pol}"
    )
    found = cw.poles(SKIN, pol, [3e9, 60e9])
    assert found.nu.shape == (2, 5)
    assert_allclose(found.nu.ravel(), table["nu"], rtol=1e-13)
    assert_allclose(found.closed_form.ravel(), table["closed_form"], rtol=1e-13)
    assert_allclose(found.db_per_rad.ravel(), table["db_per_rad"], rtol=1e-13)
    assert_allclose(found.db_per_m.ravel(), 100 * table["db_per_cm"], rtol=1e-13)


def test_a_layered_body_has_poles_but_no_closed_form(torso):
    found = cw.poles(torso, "Hz", 30e9, count=3)
    assert np.all(np.diff(found.nu.imag) > 0) and found.nu.shape == (3,)
    assert found.closed_form is None


def test_creeping_waves_add_up_to_the_field_in_the_shadow(antenna):
    places = ([40e9, 60e9], 0.18, [[2], [3], [np.pi]])
    waves = cw.creeping_waves(SKIN, antenna, *places, count=10)
    total = (waves.anticlockwise + waves.clockwise).sum(axis=-1)
    assert_allclose(total, cw.field(SKIN, antenna, *places, tol=1e-10).value, rtol=1e-9)
    assert_allclose(waves.nu[0], cw.poles(SKIN, "Hz", places[0], 10).nu, rtol=1e-13)
    assert np.all(abs(waves.anticlockwise[0]) > abs(waves.clockwise[0]))


@pytest.mark.parametrize(
    "source, words",
    [(cw.LineSource("Ez", 0.17), "Ez --source 17cm"), (cw.PlaneWave("Hz"), "Hz --plane-wave 0")],
)
def test_power_is_the_programs(program, torso, source, words):
    table = program.columns(f"power --body torso --freq 1GHz,3GHz --pol {words}")
    budget = cw.power(torso, source, [1e9, 3e9])
    rows = np.column_stack([budget.absorbed, budget.radiated])
    assert_allclose(rows.ravel(), table["power_w_per_m"], rtol=2e-6)
    assert np.all(budget.rel_err <= 1e-6)


def test_the_power_density_integrates_to_the_absorbed_power(torso, antenna):
    freq, phi = np.array([6e9, 10e9]), np.linspace(0, 2 * np.pi, 1024, endpoint=False)
    flow = cw.absorbed_power_density(torso, antenna, freq, phi[:, None], tol=1e-9)
    absorbed = cw.power(torso, antenna, freq, tol=1e-9).absorbed.sum(axis=-1)
    for density in (flow.local, flow.averaged):
        assert_allclose(2 * np.pi * torso.radius * density.mean(axis=0), absorbed, rtol=1e-8)
    assert np.all(flow.averaged[0] < flow.local[0])


def test_a_source_on_the_averaging_arc_is_a_warning(torso):
    with pytest.warns(cw.AccuracyWarning, match="1 of 2"):
        flow = cw.absorbed_power_density(torso, cw.LineSource("Ez", 0.16), 6e9, [0.01, 1])
    assert list(np.isnan(flow.averaged)) == [True, False]


@pytest.mark.parametrize("angular", [False, True])
def test_waves_and_their_errors_are_the_programs(program, antenna, angular):
    words = "--radius 16cm --material skin_dry --freq 30GHz --pol Hz"
    flag = "--angular-factor" * angular
    table = program.columns(f"waves {words} --source 17cm --rho 18cm --phi 2rad,-1rad {flag}")
    waves = cw.creeping_waves(SKIN, antenna, 30e9, 0.18, [2, -1], angular_factor=angular)
    for name in ("anticlockwise", "clockwise", "rel_err"):
        assert list(getattr(waves, name).ravel()) == list(table[name])
    assert waves.to_xarray().clockwise_re.units == ("1" if angular else "A/m")
    errors = program.columns(f"poles {words}")["rel_err"]
    assert list(cw.poles(SKIN, "Hz", 30e9).rel_err) == list(errors)


def test_a_wave_that_misses_the_tolerance_is_a_warning():
    body, source = cw.Cylinder(2, "muscle"), cw.LineSource("Hz", 2.01)
    with pytest.warns(cw.AccuracyWarning, match="1 of 1"):
        cw.creeping_waves(body, source, 90e9, 2.01, 0.5, count=1, tol=1e-12)
    with pytest.raises(ValueError, match="tolerance"):
        cw.poles(body, "Hz", 1e9, tol=1)


def test_a_failed_search_has_its_own_error_which_crosses_processes():
    with pytest.raises(ValueError, match="poles could be found") as caught:
        cw.poles(cw.Cylinder(0.16, "air"), "Ez", 3e9, 3)
    assert type(pickle.loads(pickle.dumps(caught.value))) is cw.ConvergenceError
