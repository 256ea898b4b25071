"""The pickles in data/ were written by release 0.1.0. Never write them again."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw

SKIN, LINE = cw.Cylinder(0.16, "skin_dry"), cw.LineSource("Hz", 0.17)
ARM, DIPOLE = cw.Cylinder.named("arm"), cw.Dipole("electric", "rho", 0.05)


@pytest.fixture(scope="module")
def stored(root):
    return pickle.loads((root / "python/tests/data/release-0.1.0.pickle").read_bytes())


def test_inputs(stored):
    table = cw.Material.tabulated([1e9, 3e9], [4, 5 + 1j], density=900)
    names = ("body", "material", "line", "plane", "dipole")
    assert [stored[name] for name in names] == [ARM, table, LINE, cw.PlaneWave("Ez", 1, 2j), DIPOLE]


RESULTS = {
    "field": lambda: cw.field(SKIN, LINE, 3e9, 0.159, [0, 1], components=True, sar=True),
    "power": lambda: cw.power(SKIN, LINE, [1e9, 2e9]),
    "density": lambda: cw.absorbed_power_density(SKIN, LINE, 3e9, [0, 1]),
    "poles": lambda: cw.poles(SKIN, "Hz", [3e10, 6e10], 3),
    "waves": lambda: cw.creeping_waves(SKIN, LINE, 3e10, 0.18, [2, 3], 3),
    "dipole_field": lambda: cw.dipole_field(ARM, DIPOLE, 1e9, 0.06, [1, 2]),
    "link": lambda: cw.link(ARM, DIPOLE, DIPOLE, 1e9, phi=3, z=0.2),
}


@pytest.mark.parametrize("name", RESULTS)
def test_results(stored, name):
    old, new = stored[name].to_xarray(), RESULTS[name]().to_xarray()
    assert list(old) == list(new)
    assert repr(stored[name]).startswith("<creepwave.")
    for key in old:
        if key != "method" and not key.endswith("rel_err"):
            # Wide enough for a link's gain, which has since been corrected for the ports' loading.
            assert_allclose(old[key], new[key], rtol=1e-2 if name == "link" else 1e-4, atol=1e-30)


def test_dipole_fields_keep_their_methods(root):
    fields = pickle.loads((root / "python/tests/data/release-0.1.0-dipoles.pickle").read_bytes())
    for kept in (fields, pickle.loads(pickle.dumps(fields))):
        assert kept["mixed"].to_xarray().method.values.tolist() == ["series", "extended"]
        assert kept["single"].method == "extended" and np.shape(kept["single"].method) == ()
    dipole = cw.Dipole("electric", "z", 0.085)
    new = cw.dipole_field(cw.Cylinder(0.08, "skin_dry"), dipole, 6e10, 0.085, [0.3, 3], 0.02)
    gaps = np.linalg.norm(new.E - fields["mixed"].E, axis=0) / np.linalg.norm(new.E, axis=0)
    assert np.all(gaps <= new.rel_err + fields["mixed"].rel_err)


def test_poles_and_waves_stored_without_an_error_claim_none(stored):
    for result in (stored["poles"], stored["waves"]):
        assert result.rel_err.shape == result.nu.shape and np.all(result.rel_err == np.inf)
