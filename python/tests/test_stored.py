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


WIRE = cw.WireAntenna("wire-z:length=56mm,radius=0.5mm", "surface+5mm", 0.5, 0.01)
WAVE = cw.ObliqueWave("Hz", 0.3, 1.0)
ANTENNA_RESULTS = {
    "feedpoint": lambda: cw.antenna(ARM, WIRE, "2GHz:3GHz:3", [[0.05], [0.06]], z0=75),
    "ports": lambda: cw.link(ARM, WIRE, WIRE, [2.4e9, 2.5e9], phi=3, z0=75),
    "points": lambda: cw.link(ARM, DIPOLE, DIPOLE, [2.4e9, 2.5e9], phi=3, z=0.2),
    "pattern": lambda: cw.pattern(ARM, WIRE, 2.45e9, 1.0, [0, 1]),
    "pulse": lambda: cw.pulse(ARM, DIPOLE, DIPOLE, channel=5, phi=[2, 3], z=0.1),
    "exposure": lambda: cw.exposure(ARM, DIPOLE, 2e9, part="limb"),
    "map": lambda: cw.exposure_map(ARM, DIPOLE, 1e10, "apd_4cm2", [0, 0.2]),
    "antenna_power": lambda: cw.antenna_power(ARM, WIRE, 2.45e9),
    "dipole_power": lambda: cw.power(ARM, DIPOLE, [1e9, 2e9]),
    "antenna_field": lambda: cw.antenna_field(ARM, WIRE, 2.45e9, 0.1, [1, 2], 0.03),
    "oblique_field": lambda: cw.oblique_field(ARM, WAVE, 1e9, 0.1, [1, 2]),
    "comparison": lambda: cw.compare(
        SKIN, LINE, 1e9, cw.FieldData({"Hz": [1.0, 0.5]}, 0.18, [0, 0.1]), fit=True
    ),
}


@pytest.fixture(scope="module")
def antennas(root):
    return pickle.loads((root / "python/tests/data/release-0.1.0-antennas.pickle").read_bytes())


def test_antennas(antennas):
    assert antennas["wire"] == WIRE and antennas["wave"] == WAVE
    assert antennas["loop"] == cw.Wires.loop("rho", 0.03, sigma=5.8e7)
    assert antennas["limits"] == cw.exposure_limits(2e9)
    assert antennas["data"].components["Hz"].tolist() == [1.0, 0.5]
    shape = cw.Wires.straight("z", 0.056, radius=5e-4, gap=0.056 / 21)
    deck = cw.antenna(None, cw.WireAntenna(antennas["deck"].turned(turn="90deg")))
    assert_allclose(deck.impedance, cw.antenna(None, cw.WireAntenna(shape), 2.45e9).impedance, 2e-3)


@pytest.mark.parametrize("name", ANTENNA_RESULTS)
def test_results_of_antennas(antennas, name):
    kept, fresh = antennas[name], ANTENNA_RESULTS[name]()
    assert repr(kept).startswith("<creepwave.")
    for attribute in dir(fresh):
        if not attribute.startswith("_") and hasattr(fresh, attribute):
            assert type(getattr(kept, attribute)) is type(getattr(fresh, attribute)), attribute
    old, new = kept.to_xarray(), fresh.to_xarray()
    assert list(old) == list(new)
    for key in old:
        if key != "method" and not key.endswith("rel_err"):
            # Each is within 1e-3 of the truth, by the size of the whole and not of a part.
            whole = key.removesuffix("_re").removesuffix("_im")
            size = np.hypot(new[f"{whole}_re"], new[f"{whole}_im"]) if whole != key else new[key]
            floor = 1e-4 if key.startswith("peak_") and name == "exposure" else 0
            assert_allclose(old[key], new[key], 0, 2e-3 * float(abs(size).max()) + floor, True, key)


def test_stored_results_have_what_was_added_since(antennas):
    feed, pair = antennas["feedpoint"], antennas["ports"]
    heights = np.array([[0.05], [0.06]]) - ARM.radius - 5e-4
    assert_allclose(feed.clearance, np.broadcast_to(heights, (2, 3)))
    assert np.all(feed.free.clearance == np.inf)
    assert_allclose(pair.margin_db("0dBm", "-90dBm"), pair.realized_gain_db + 90)
    assert np.all(pair.to_network().z0 == 75) and np.all(antennas["points"].to_network().z0 == 50)
    times, taps = antennas["taps"]
    assert_allclose(antennas["pulse"].waveform(times), taps, atol=2e-3 * abs(taps).max())


def test_boards(root):
    stored = pickle.loads((root / "python/tests/data/release-0.1.0-boards.pickle").read_bytes())
    antenna = pickle.loads(stored["unsolved"])
    assert antenna.rho == "clear+8mm" and "eps=3,tand=0.01" in antenna.board.to_toml()
    found = cw.antenna(ARM, antenna, 2.45e9)
    assert_allclose(found.impedance, stored["impedance"], found.rel_err + stored["rel_err"])
    # A far speck keeps it from sharing the stored solution.
    again = cw.Board.from_toml(
        stored["solved"].to_toml() + "[[via]]\nat=[90,0]\nz=[0,1]\ndiameter=0.3"
    )
    ours, theirs = (
        cw.antenna(None, cw.BoardAntenna(one), 1e8) for one in (again, stored["solved"])
    )
    assert_allclose(ours.impedance, theirs.impedance, ours.rel_err + theirs.rel_err)


def test_a_simplified_board(root):
    board, toml = pickle.loads((root / "python/tests/data/release-0.1.0-kicad.pickle").read_bytes())
    assert board.name == "watch.kicad_pcb" and board.to_toml() == toml
    assert b"one solid plate" in pickle.dumps(board) and len(board.mesh()) > 100


def test_a_sphere(root):
    path = root / "python/tests/data/release-0.1.0-spheres.pickle"
    head, point, wire, stored = pickle.loads(path.read_bytes())
    assert head == cw.Sphere.named("head") and (point.lat, wire.lat) == (0.5, -0.4)
    assert_allclose(cw.link(head, point, wire, 2.45e9).s21, stored.s21, 2e-3)
