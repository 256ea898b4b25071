"""Other solvers' fields, from arrays and from files."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw

ARM, LINE = cw.Cylinder(0.04, "muscle"), cw.LineSource("Hz", 0.05)
GRID = {"x": np.array([-0.06, 0.01, 0.07]), "y": np.array([[0.02], [-0.05]])}


@pytest.fixture(scope="module")
def exact():
    return cw.field(ARM, LINE, 1e9, **GRID, components=True).cartesian


def test_an_oblique_wave_is_compared_with_the_rows_of_its_polarisation(program, tmp_path):
    file, wave = tmp_path / "both.csv", cw.ObliqueWave("Hz", 0, "45deg")
    setting = "--freq 1GHz --radius 4cm --material muscle --pol Ez,Hz --plane-wave 0,45"
    program.run(f"field {setting} --rho 6cm --phi 0:180:7 --output {file}")
    assert cw.compare(ARM, wave, 1e9, file).rms_error < 1e-6
    with pytest.raises(ValueError, match="both polarisations"):
        cw.FieldData.read(file, 1e9)


def test_a_known_error_is_found_at_its_place(exact):
    values = exact["Hz"].copy()
    values[1, 0] *= 1.1
    out = cw.compare(ARM, LINE, "1GHz", cw.FieldData({"hz": values}, **GRID))
    share = 0.1 * abs(exact["Hz"][1, 0]) / np.linalg.norm(exact["Hz"])
    assert (out.points, out.rms_error) == (6, pytest.approx(share, rel=1e-3))
    assert_allclose(out.local_error, [[0, 0, 0], [0.1, 0, 0]], atol=1e-5)
    data = pickle.loads(pickle.dumps(out)).to_xarray()
    assert data.error.dims == ("y", "x") and data.exact_size.units == "A/m"


def test_a_factor_is_fitted_and_a_conjugate_pointed_out(exact):
    scaled = cw.FieldData({name: 2j * exact[name] for name in ("Ex", "Ey")}, **GRID)
    out = cw.compare(ARM, LINE, 1e9, scaled, fit=True)
    assert out.factor == pytest.approx(2j, rel=1e-5) and out.rms_error < 1e-5
    with pytest.warns(cw.ModelWarning, match="conjugate"):
        cw.compare(ARM, LINE, 1e9, cw.FieldData({"Hz": exact["Hz"].conj()}, **GRID))


@pytest.mark.parametrize(
    "source, solve, options",
    [
        (cw.Dipole("electric", "phi", 0.05), cw.dipole_field, {}),
        (cw.Dipole("electric", "phi", 0.05), cw.antenna_field, {"power": "1mW"}),
        (cw.ObliqueWave("Ez", 0, 1), cw.oblique_field, {}),
    ],
)
def test_magnitudes_in_three_dimensions(source, solve, options):
    place = {"rho": 0.06, "phi": [1, 2], "z": [0.01, -0.03]}
    sizes = np.linalg.norm(solve(ARM, source, 1e9, **place, **options).E, axis=0)
    data = cw.FieldData({"E": 1.01 * sizes}, **place)
    assert cw.compare(ARM, source, 1e9, data, **options).rms_error == pytest.approx(0.01, rel=1e-3)


def test_files(program, tmp_path, exact):
    file = tmp_path / "field.csv"
    words = "field --radius 4cm --material muscle --pol Hz --source 5cm --rho 6cm --phi 0:180:5"
    file.write_text(program.run(f"{words} --freq 1GHz,2GHz").stdout)
    out = cw.compare(ARM, LINE, "2GHz", file)
    assert out.points == 5 and out.rms_error < 1e-5

    value = exact["Hz"][0, 1]
    file.write_text(f"10 20 {value.real} {-value.imag}\n")
    options = {"columns": "x+y+Hz_re+Hz_im", "unit": "mm", "convention": "engineering"}
    data = cw.FieldData.read(file, 1e9, **options)
    assert_allclose(data.components["Hz"], [value])
    assert_allclose(data.coordinates["phi"], np.arctan(2))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cw.FieldData({"Bz": 1j}, 0.1, 0), "choose ex, ey"),
        (lambda: cw.FieldData({"Ez": [1, -1]}, 0.1, [0, 1]), "magnitudes"),
        (lambda: cw.FieldData({"Ez": 1j, "Ex": 1}, 0.1, 0), "magnitudes alone"),
        (lambda: cw.FieldData({"Ez": [1j, 2j]}, 0.1, 0), "but the points"),
        (lambda: cw.FieldData({"Ez": 1j}, "surface", 0), "no body"),
        (lambda: cw.compare(ARM, LINE, 1e9, "absent.csv"), "absent.csv"),
        (lambda: cw.compare(ARM, LINE, 1e9, cw.FieldData({"Hz": 1}, 1, 0), power=1), "strength"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name, pol", [("comsol.txt", "Ez"), ("hfss.fld", "Hz"), ("cst.txt", "Hz")])
def test_exports_of_a_plane_wave_that_is_5_percent_too_large(root, name, pol):
    file = root / "tests/data/files" / name
    with pytest.warns(cw.ModelWarning) as caught:
        out = cw.compare(cw.Cylinder(0.04, "air"), cw.PlaneWave(pol), "3GHz", file)
    assert out.rms_error == pytest.approx(0.05, rel=0.01)
    said = " ".join(str(warning.message) for warning in caught)
    assert "exp(+j" in said and "1.05" in said
