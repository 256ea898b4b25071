import numpy as np
import pytest
import scipy.special
from numpy.testing import assert_allclose, assert_array_equal

import creepwave as cw


@pytest.mark.parametrize("pol", ["Ez", "Hz"])
@pytest.mark.parametrize("method", ["auto", "series", "extended"])
def test_every_column_is_the_programs(program, torso, pol, method):
    table = program.columns(
        f"field --body torso --freq 1GHz,3GHz --pol {pol} --source 17cm,0.5rad --strength 2+1j "
        f"--rho 14cm,15.5cm,18cm --phi 0:1rad:3 --components --sar --tol 1e-9 --method {method}"
    )
    out = cw.field(
        torso,
        cw.LineSource(pol, rho=0.17, phi=0.5, strength=2 + 1j),
        freq=np.reshape([1e9, 3e9], (2, 1, 1)),
        rho=[[0.14], [0.155], [0.18]],
        phi=[0, 0.5, 1],
        tol=1e-9,
        method=method,
        components=True,
        sar=True,
    )
    assert_allclose(out.value.ravel(), table["value"], rtol=2e-9)
    assert_allclose(out.db.ravel(), table["db"], rtol=0, atol=2e-8)
    assert_allclose(out.sar.ravel(), table["sar_w_per_kg"], rtol=4e-9)
    assert_array_equal(out.method.ravel(), table["method"])
    assert list(out.components) == ["Erho", "Ephi", "Ez", "Hrho", "Hphi", "Hz"]
    for name, values in out.components.items():
        assert_allclose(values.ravel(), table[name], rtol=1e-8)
    assert np.all((out.rel_err > 0) & (out.rel_err <= 1e-9))


def test_a_body_of_air_leaves_the_free_space_fields():
    air, freq = cw.Cylinder(0.1, "air"), 2e9
    x, y = np.linspace(-0.2, 0.2, 7), np.linspace(-0.15, 0.15, 4)[:, None]
    k, omega_mu = 2 * np.pi * freq / 299792458, 2 * np.pi * freq * 1.25663706212e-6
    line = cw.field(air, cw.LineSource("Ez", 0.12, np.pi / 2), freq, x=x, y=y, tol=1e-10)
    expected = -omega_mu / 4 * scipy.special.hankel1(0, k * np.hypot(x, y - 0.12))
    assert_allclose(line.value, expected, rtol=1e-10)
    plane = cw.field(air, cw.PlaneWave("Ez", np.pi, strength=3j), freq, x=x, y=y, tol=1e-10)
    assert_allclose(plane.value, 3j * np.exp(1j * k * x) * np.ones_like(y), rtol=1e-10)


def test_the_impedance_boundary_and_the_watson_series(program):
    table = program.columns(
        "field --freq 60GHz --radius 16cm --material skin_dry --boundary impedance --pol Hz "
        "--source 17cm --rho 18cm --phi 2rad,3rad --method watson --tol 1e-9"
    )
    body = cw.Cylinder(0.16, "skin_dry", boundary="impedance")
    out = cw.field(body, cw.LineSource("Hz", 0.17), 60e9, 0.18, [2, 3], method="watson", tol=1e-9)
    assert_allclose(out.value, table["value"], rtol=2e-9)
    assert list(out.method) == ["watson", "watson"]


def test_scalars_give_scalars(torso, antenna):
    out = cw.field(torso, antenna, 1e9, 0.15, 1, components=True, sar=True)
    assert isinstance(out.value, complex)
    assert all(isinstance(x, complex) for x in out.components.values())
    assert all(isinstance(x, float) for x in (out.db, out.rel_err, out.sar))
    assert isinstance(out.method, str)


def test_what_was_not_computed_says_how_to_get_it(torso, antenna):
    out = cw.field(torso, antenna, 1e9, 0.15, 1)
    with pytest.raises(AttributeError, match="components=True"):
        _ = out.components
    with pytest.raises(AttributeError, match="sar=True"):
        _ = out.sar


def test_no_field_is_minus_infinity_db(antenna):
    assert cw.field(cw.Cylinder(0.16, "pec"), antenna, 1e9, 0.1, 0).db == -np.inf


def test_a_missed_tolerance_is_a_warning_at_the_caller():
    body, source = cw.Cylinder(0.16, "skin_dry"), cw.LineSource("Ez", 0.17)
    with pytest.warns(cw.AccuracyWarning, match="1 of 2 values missed .* 1e-06") as caught:
        out = cw.field(body, source, 100e9, 0.18, [0, np.pi], method="series")
    assert caught[0].filename == __file__
    assert list(out.rel_err > 1e-6) == [False, True]


@pytest.mark.parametrize("places", [{"rho": [0.17, 0.18], "phi": 0}, {"x": [0.17, 0.18], "y": 0}])
def test_an_observer_on_the_source_spoils_nothing_else(torso, antenna, places):
    with pytest.warns(cw.AccuracyWarning, match="observer on the source") as caught:
        out = cw.field(torso, antenna, 1e9, **places)
    assert len(caught) == 1
    assert np.isnan(out.value[0]) and out.rel_err[0] == np.inf
    assert out.rel_err[1] <= 1e-6


def test_one_far_point_among_many_near_ones_is_right():
    body, source = cw.Cylinder(1e-3, "muscle"), cw.LineSource("Ez", 2e-3)
    rho = np.linspace(1.5e-3, 5e-3, 200_000)
    rho[777] = 7e5
    out = cw.field(body, source, 1e6, rho, 1.0)
    alone = cw.field(body, source, 1e6, 7e5, 1.0, tol=1e-10)
    assert abs(out.value[777] / alone.value - 1) <= out.rel_err[777] + alone.rel_err


@pytest.mark.parametrize("frequencies, points", [(200, 30), (3, 3000), (1, 60_000)])
def test_the_program_chooses_as_python_does(program, antenna, frequencies, points):
    band = f"1GHz:2GHz:{frequencies}" if frequencies > 1 else "1GHz"
    places = f"--rho 20cm:25cm:{points} --phi 1rad"
    table = program.columns(f"field --body torso --pol Hz --source 17cm --freq {band} {places}")
    freq, rho = table["freq_hz"][::points, None], table["rho_m"][:points]
    out = cw.field(cw.Cylinder.named("torso"), antenna, freq, rho, 1.0)
    assert np.array_equal(out.value.ravel(), table["value"])
