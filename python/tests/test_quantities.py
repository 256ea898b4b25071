"""Text with units wherever numbers go, and warnings of likely slips."""

import pickle

import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose, assert_array_equal

import creepwave as cw

BODY = cw.Cylinder(0.16, "muscle", [("skin_dry", 0.002)])
SOURCE, POINT = cw.LineSource("Hz", 0.17), cw.Dipole("electric", "z", 0.17)


def field(**changes):
    return cw.field(BODY, SOURCE, **({"freq": 2.45e9, "rho": 0.18, "phi": 1.0} | changes))


@pytest.mark.parametrize(
    "name, text, number",
    [
        ("freq", "2.45GHz", 2.45e9),
        ("freq", "868M", 868e6),
        ("freq", ["915 MHz", 2e9], [915e6, 2e9]),
        ("freq", np.array([["1GHz"], ["2GHz"]]), [[1e9], [2e9]]),
        ("freq", xarray.DataArray(["1GHz", "2GHz"]), [1e9, 2e9]),
        ("freq", "1GHz:3GHz:3", [1e9, 2e9, 3e9]),
        ("freq", "1GHz:100GHz:3:log", [1e9, 1e10, 1e11]),
        ("rho", "7in", 0.1778),
        ("rho", ["surface", "Surface + 5 mm", "surface-2mm"], [0.16, 0.165, 0.158]),
        ("rho", "surface:surface+4cm:2", [0.16, 0.2]),
        ("phi", "180deg", np.pi),
        ("phi", "0:720deg:3", [0, 2 * np.pi, 4 * np.pi]),
        ("phi", "-180deg:1rad:2", [-np.pi, 1]),
        ("freq", " 1GHz : 100GHz : 3 : LOG ", [1e9, 1e10, 1e11]),
        ("rho", "surface\N{MINUS SIGN}2mm", 0.158),
        ("phi", ("0", "0.8rad", -1), [0, 0.8, -1]),
    ],
)
def test_text_gives_the_very_number(name, text, number):
    given, plain = field(**{name: text}), field(**{name: number})
    assert given.to_xarray().identical(plain.to_xarray())


def test_inputs_take_text():
    assert cw.Cylinder("16cm", "muscle", [("skin_dry", "2mm")]) == BODY
    assert cw.LineSource("Hz", "17cm", "90deg") == cw.LineSource("Hz", 0.17, np.pi / 2)
    assert cw.PlaneWave("Ez", "-90deg").phi == -np.pi / 2
    assert cw.Dipole("electric", "z", "17cm", z="-3cm") == cw.Dipole(
        "electric", "z", 0.17, 0, -0.03
    )
    assert BODY.material.permittivity("1GHz") == BODY.material.permittivity(1e9)
    assert cw.poles(BODY, "Hz", "60GHz", 1).nu == cw.poles(BODY, "Hz", 6e10, 1).nu


def test_a_height_above_the_surface_fits_any_body():
    worn = pickle.loads(pickle.dumps(cw.LineSource("Hz", "surface+1cm")))
    for radius, rho in ((0.16, 0.17), (0.04, 0.05)):
        body = cw.Cylinder(radius, "muscle")
        found = [cw.field(body, one, 1e9, 0.2, 1).value for one in (worn, cw.LineSource("Hz", rho))]
        assert found[0] == found[1]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: field(freq="16cm"), "freq: '16cm' is not one number in Hz"),
        (lambda: field(freq="2450"), "has no unit"),
        (lambda: field(freq="2,45GHz"), "decimal comma"),
        (lambda: field(freq="1GHz:2GHz"), "not a range"),
        (lambda: field(freq=["1GHz", None]), "freq is None"),
        (lambda: field(phi="3.14"), "add deg or rad"),
        (lambda: field(phi="0:180:3"), "add deg or rad"),
        (lambda: field(rho="0,2m:1m:3"), "decimal comma"),
        (lambda: field(rho="surface+0,5mm"), "decimal comma"),
        (lambda: field(freq="1GHz:2GHz:3,5GHz"), "not a range"),
        (lambda: field(freq="1GHz:2GHz:200000000"), "1e8 values"),
        (lambda: field(phi="0:1rad:5:log"), "above 0"),
        (lambda: field(rho="surface5mm"), "write surface, surface"),
        (lambda: field(rho="surface-1m"), "past the axis"),
        (lambda: cw.LineSource("Ez", "surface+5"), "rho: .* has no unit"),
        (lambda: cw.Cylinder("1cm:2cm:2", "muscle"), "a single number"),
    ],
)
def test_bad_text_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "call, advice",
    [
        (lambda: field(phi=180), "'180deg'"),
        (lambda: field(phi=np.linspace(-90, 0, 1000)), "'-90deg'"),
        (lambda: field(freq=2450), "'2450MHz'"),
        (lambda: BODY.material.permittivity([24, 60]), "'60GHz'"),
        (lambda: cw.Cylinder(16, "muscle"), "'16cm'"),
        (lambda: cw.Dipole("electric", "z", 16.5), "'16.5cm'"),
        (lambda: cw.link(BODY, POINT, POINT, 1e8, rho=17), "'17cm'"),
        (lambda: cw.link(BODY, POINT, POINT, 1e8, z=-30), "'-30cm'"),
        (lambda: cw.pulse(BODY, POINT, POINT, 1e8, bandwidth=1e7, z=0.3).waveform([2]), "'2ns'"),
        (lambda: cw.PlaneWave("Ez", 45), "'45deg'"),
        (lambda: cw.Wires.straight("z", 56), "'56mm'"),
        (lambda: field(rho="+5mm"), r"'surface\+5mm'"),
    ],
)
def test_a_likely_slip_is_pointed_out_at_the_callers_line(call, advice):
    with pytest.warns(cw.UnitWarning, match=advice) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def test_what_is_surely_meant_gets_no_warning():
    """Here warnings are errors."""
    turns = field(phi=np.radians([30, 750])).value
    assert_allclose(turns[0], turns[1], rtol=1e-6)
    assert field(freq="2450Hz").rel_err <= 1e-6
    flat = cw.Cylinder("50m", "muscle")
    for thing in (flat, cw.LineSource("Ez", "16.5m", "45rad"), cw.LineSource("Ez", 100)):
        assert pickle.loads(pickle.dumps(thing)) == thing
    assert eval(repr(flat), vars(cw)) == flat


def test_cartesian_places_and_components():
    dipole, axis = cw.Dipole("magnetic", "z", 0.17), np.array([-0.2, 0.1])
    grid = cw.dipole_field(BODY, dipole, 1e9, x=axis, y=[[0.0], [0.2]], z="1cm")
    assert grid.to_xarray().db.dims == ("y", "x")
    behind = cw.dipole_field(BODY, dipole, 1e9, 0.2, np.pi, 0.01)
    assert_allclose(grid.db[0, 0], behind.db, atol=1e-4)
    assert_allclose(behind.cartesian["Ey"], -behind.components["Ephi"])

    # With no body, a wave from +x whose H is along z has E along -y.
    air, wave = cw.Cylinder(0.1, "air"), cw.PlaneWave("Hz")
    parts = cw.field(air, wave, 1e9, 0.2, [0.3, 2, 4], components=True).cartesian
    assert_allclose(parts["Ex"], 0, atol=1e-5)
    assert_allclose(parts["Ey"], -376.730313 * parts["Hz"], rtol=1e-5)
    assert_array_equal(parts["Hx"], 0)
