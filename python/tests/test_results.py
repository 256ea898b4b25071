"""Conversion to xarray, and reprs."""

import sys

import numpy as np
import pytest
import xarray
from numpy.testing import assert_array_equal

import creepwave as cw

FREQ, RHO, PHI = np.array([1e9, 2e9]), np.array([0.14, 0.18, 0.2]), np.array([0.0, 1, 2, 3])


@pytest.mark.parametrize(
    "arguments, dims",
    [
        ({"freq": 1e9, "rho": 0.2, "phi": 1}, ()),
        ({"freq": [1e9], "rho": 0.2, "phi": 1}, ("freq",)),
        ({"freq": [1e9], "rho": 0.2, "phi": PHI}, ("phi",)),
        ({"freq": FREQ[:, None, None], "rho": RHO[:, None], "phi": PHI}, ("freq", "rho", "phi")),
        ({"freq": 1e9, "x": RHO, "y": PHI[:, None]}, ("y", "x")),
        (
            dict(zip(["freq", "rho", "phi"], np.meshgrid(FREQ, RHO, PHI), strict=True)),
            ("rho", "freq", "phi"),
        ),
        ({"freq": FREQ[:, None], "rho": RHO, "phi": PHI[:3]}, ("freq", "point")),
        ({"freq": 1e9, "rho": RHO + PHI[:, None], "phi": 0}, ("point_0", "point_1")),
        ({"freq": 1e9, "rho": [0.2, 0.2], "phi": 0}, ("rho",)),
    ],
)
def test_axes_are_named_after_the_arguments(torso, antenna, arguments, dims):
    out = cw.field(torso, antenna, **arguments)
    data = out.to_xarray()
    assert data.db.dims == dims
    assert_array_equal(data.re + 1j * data.im, out.value)
    for name, values in arguments.items():
        spread = data[name].broadcast_like(data.db).transpose(*dims)
        assert_array_equal(spread, np.broadcast_to(values, data.db.shape))


def test_units(torso, antenna):
    data = cw.field(torso, antenna, FREQ, 0.14, 1, components=True, sar=True).to_xarray()
    names = ["freq", "rho", "phi", "re", "db", "Ephi_im", "sar"]
    units = ["Hz", "m", "rad", "A/m", "dB re 1 A/m", "V/m", "W/kg"]
    assert [data[name].units for name in names] == units


@pytest.fixture(scope="module")
def results(torso, antenna):
    skin = cw.Cylinder(0.16, "skin_dry")
    return [
        cw.field(torso, antenna, FREQ[:, None], 0.14, PHI, components=True, sar=True),
        cw.poles(skin, "Ez", FREQ, 3),
        cw.creeping_waves(skin, antenna, 9e9, 0.18, PHI, 3),
        cw.power(torso, antenna, FREQ),
        cw.power(torso, antenna, 1e9),
        cw.absorbed_power_density(torso, antenna, FREQ[:, None], PHI),
    ]


def test_every_result_survives_netcdf(results, tmp_path):
    for result in results:
        result.to_xarray().to_netcdf(tmp_path / "result.nc")
        xarray.testing.assert_identical(
            xarray.load_dataset(tmp_path / "result.nc"), result.to_xarray()
        )


def test_poles_and_regions_have_labels(results):
    poles, power = results[1], results[3]
    assert poles.to_xarray().nu_im.sel(freq=2e9, index=1) == poles.nu[1, 0].imag
    assert power.to_xarray().absorbed.sel(freq=1e9, region="core") == power.absorbed[0, 2]


def test_a_result_keeps_its_coordinates_when_the_caller_reuses_the_array(torso, antenna):
    phi = PHI.copy()
    out = cw.field(torso, antenna, 1e9, 0.18, phi)
    phi += 1
    assert_array_equal(out.to_xarray().phi, PHI)


def test_without_xarray_the_message_says_what_to_install(results, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    monkeypatch.delitem(sys.modules, "creepwave._xarray", raising=False)
    with pytest.raises(ImportError, match="pip install xarray"):
        results[0].to_xarray()


def test_the_repr_of_an_input_makes_it_again(torso, antenna):
    flat = cw.Cylinder(0.1, "eps=40,sigma=2", boundary="impedance")
    dense = cw.Cylinder(0.1, cw.Material("muscle", 900), [("eps=2,tand=0.1,density=50", 1e-3)])
    for thing in (torso, flat, dense, torso.material, antenna, cw.PlaneWave("Ez", 1, 2j)):
        assert eval(repr(thing), vars(cw)) == thing


def test_the_repr_of_a_result_is_a_short_summary(results):
    for result in results:
        assert repr(result).startswith(f"<creepwave.{type(result).__name__}>\n  body")
        assert len(repr(result).splitlines()) < 20
    assert "A/m shape (2, 4)" in repr(results[0])
