import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import skrf

import creepwave as cw

DATA = Path(__file__).parents[2] / "tests" / "data"
ARM = cw.Cylinder(0.04, "muscle")


def first_case(name):
    case = json.loads((DATA / name).read_text().splitlines()[0])
    medium = "eps={eps},sigma={sigma}".format
    layers = [(medium(**layer["material"]), layer["thickness_m"]) for layer in case["layers"]]
    return case, cw.Cylinder(case["radius_m"], medium(**case["material"]), layers)


def test_field_matches_the_reference_in_the_order_given():
    case, body = first_case("dipoles.jsonl")
    rho, phi, z = ([point[key] for point in case["points"]] for key in ("rho_m", "phi_deg", "z_m"))
    dipole = cw.Dipole(*case["dipole"].split("-"), rho=case["source_rho_m"])
    out = cw.dipole_field(body, dipole, case["freq_hz"], rho, np.radians(phi), z, tol=1e-8)
    for name, got in (("E", out.E), ("H", out.H)):
        want = (np.array([point[name] for point in case["points"]]) @ [1, 1j]).T
        assert np.all(np.linalg.norm(got - want, axis=0) < 1e-8 * np.linalg.norm(want, axis=0))
    assert np.array_equal(out.components["Hphi"], out.H[1])


@pytest.mark.filterwarnings("ignore:a matched gain rests on a Q")
@pytest.mark.parametrize("table", ["links.jsonl", "close_links.jsonl"])
def test_link_matches_the_reference(table):
    case, body = first_case(table)
    antenna = cw.Dipole(*case["dipole"].split("-"), rho=case["rho_m"])
    out = cw.link(
        body, antenna, antenna, case["freq_hz"], phi=np.radians(case["phi_deg"]), z=case["z_m"]
    )
    assert out.path_gain_db == pytest.approx(case["path_gain_db"], abs=1e-5)
    assert np.shape(out.tx_efficiency) == ()


def test_watson_is_accepted_and_reported(torso):
    dipole = cw.Dipole("electric", "rho", 0.165)
    forced, chosen, exact = (
        cw.dipole_field(torso, dipole, 6e10, 0.165, 2.6, 0.2, method=method)
        for method in ("watson", "auto", "extended")
    )
    assert [out.method for out in (forced, chosen, exact)] == ["watson", "watson", "extended"]
    gap = np.linalg.norm(forced.E - exact.E) / np.linalg.norm(exact.E)
    assert gap <= forced.rel_err + exact.rel_err
    assert pickle.loads(pickle.dumps(forced)).method == "watson"


def test_a_dense_sweep_agrees_with_its_links_one_by_one(torso):
    antenna = cw.Dipole("electric", "rho", 0.165)
    freq, phi = np.linspace(2.48e9, 2.4e9, 201), np.array([[2.0], [0.5]])
    swept = cw.link(torso, antenna, antenna, freq, phi=phi, z=0.1)
    for f in range(0, 201, 25):
        alone = cw.link(torso, antenna, antenna, freq[f], phi=phi[:, 0], z=0.1)
        assert np.all(abs(swept.s21[:, f] / alone.s21 - 1) <= swept.rel_err[:, f] + alone.rel_err)


def test_each_frequency_may_have_its_own_places():
    antenna = cw.Dipole("electric", "rho", 0.05)
    freq, phi = [1e9, 3e9, 2e9, 1.5e9, 2e9], [1, 1, 1, 2, 3]
    mixed = cw.link(ARM, antenna, antenna, freq, phi=phi)
    alone = [cw.link(ARM, antenna, antenna, f, phi=p).s21 for f, p in zip(freq, phi, strict=True)]
    assert mixed.s21 == pytest.approx(alone, rel=2e-6)
    assert cw.link(ARM, antenna, antenna, [], phi=1).s21.shape == (0,)


def test_arguments_broadcast_and_results_travel():
    dipole = pickle.loads(pickle.dumps(cw.Dipole("magnetic", (0, 3, 4), 0.05)))
    freq, phi, z = [2e9, 1e9], np.array([[2.0], [1.0], [3.0]]), 0.02
    out = pickle.loads(pickle.dumps(cw.dipole_field(ARM, dipole, freq, 0.05, phi, z)))
    alone = cw.dipole_field(ARM, dipole, 2e9, 0.05, 1.0, z)
    assert out.E.shape == (3, 3, 2)
    assert out.db[1, 0] == pytest.approx(alone.db, abs=1e-4)
    assert out.to_xarray().db.dims == ("phi", "freq")
    gains = cw.link(ARM, dipole, dipole, freq, phi=phi, z=0.1).to_xarray()
    assert gains.path_gain_db.dims == ("phi", "freq")


def test_warnings_and_refusals():
    antenna = cw.Dipole("electric", "rho", 0.05)
    with pytest.warns(cw.AccuracyWarning, match="tolerance"):
        cw.dipole_field(ARM, antenna, 1e9, 0.06, 0, method="watson")
    with pytest.warns(cw.AccuracyWarning, match="on the source"):
        cw.dipole_field(ARM, antenna, 1e9, 0.05, 0)
    with pytest.raises(ValueError, match="capsule"):
        cw.link(ARM, antenna, antenna, 1e9, rho=0.02)
    with pytest.raises(ValueError, match="choose rho, phi or z"):
        cw.Dipole("electric", "x", 0.05)


def test_scikit_rf_reads_the_programs_touchstone_file(tmp_path):
    program = shutil.which("creepwave", path=Path(sys.executable).parent)
    words = (
        "link --freq 400MHz:410MHz:3 --radius 4cm --material muscle --tx magnetic-z@2cm "
        "--tx-capsule 3mm --rx electric-phi@5cm,1rad --output link.s2p"
    )
    subprocess.run([program, *words.split()], cwd=tmp_path, check=True)
    network = skrf.Network(str(tmp_path / "link.s2p"))
    tx, rx = cw.Dipole("magnetic", "z", 0.02), cw.Dipole("electric", "phi", 0.05, 1)
    expected = cw.link(ARM, tx, rx, [400e6, 405e6, 410e6], tx_capsule=3e-3)
    assert network.s[:, 1, 0] == pytest.approx(expected.s21.conj(), rel=1e-9)
    assert network.is_reciprocal()
