import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw

ARM = cw.Cylinder.named("arm")
DIPOLE = """format-version = 1
unit = "mm"
[symbols]
half = 26
[[metal]]
rectangle = [-1, "-half", 1, -1]
z = 0
[[metal]]
rectangle = [-1, 1, 1, "half"]
z = 0
[[port]]
from = [0, -1, 0]
to = [0, 1, 0]
width = 2
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "dipole.toml").write_text(DIPOLE)
    return tmp_path / "dipole.toml"


def material(values):
    return "eps={eps},sigma={sigma}".format(**values)


@pytest.mark.parametrize("line", [1, 4, 7, 10, 13])
def test_the_reference_boards(root, line):
    folder = root / "tests/data/boards"
    case = json.loads((folder / "boards.jsonl").read_text().splitlines()[line])
    layers = [(material(one["material"]), one["thickness_m"]) for one in case["layers"]]
    body = cw.Cylinder(case["radius_m"], material(case["material"]), layers)
    found = cw.antenna(
        body, cw.BoardAntenna(folder / case["antenna"], case["rho_m"]), case["freq_hz"]
    )
    for feed, prefix in ((found, ""), (found.free, "free_")):
        want = complex(*case[f"{prefix}impedance_ohm"])
        doubt = case["doubt"] * abs(want + 50) ** 2 / (100 * abs(want))
        assert abs(feed.impedance / want - 1) <= feed.rel_err + doubt
        error = abs(feed.efficiency / case[f"{prefix}efficiency"] - 1)
        assert error <= feed.efficiency_rel_err + case["efficiency_doubt"]
        assert_allclose(feed.efficiency + sum(feed.lost[:3]), 1)
    assert found.free.lost.body == 0


def test_symbols_and_turning(path):
    longer = cw.Board.from_toml(DIPOLE.replace("26", "28"))
    assert cw.Board(path, half="2.8cm").to_toml() == longer.to_toml()
    assert cw.Board(path, turn="90deg") == cw.Board(str(path)).turned(turn=np.pi / 2)
    assert cw.Board(path, turn="90deg") != cw.Board(path)
    with pytest.raises(ValueError, match="its symbols are half"):
        cw.Board(path, arm=3)


def test_a_solved_board_is_pickled_with_its_solution(path):
    unsolved = len(pickle.dumps(cw.Board(path)))
    board = cw.BoardAntenna(cw.Board(path).solve("2.45GHz"), "clear+8mm")
    stored, want = pickle.dumps(board), cw.antenna(ARM, board, 2.45e9)
    assert len(stored) > 20 * unsolved
    del board
    path.unlink()
    assert cw.antenna(ARM, pickle.loads(stored), 2.45e9).impedance == want.impedance
    assert pickle.loads(pickle.dumps(want)).lost.body == want.lost.body


def test_a_board_serves_every_function(path):
    board = cw.BoardAntenna(path, "clear+8mm")
    wire = cw.WireAntenna("wire-z:length=56mm", "surface+5mm", "90deg")
    results = [
        cw.antenna(ARM, board, 2.45e9, ["clear+8mm", "clear+12mm"]),
        cw.link(ARM, board, wire, 2.45e9),
        cw.network(ARM, [board, wire], 2.45e9),
        cw.pattern(ARM, board, 2.45e9, 1.5, 0),
        cw.exposure(ARM, board, 2.45e9, part="limb"),
        cw.antenna_field(ARM, board, 2.45e9, 0.07, 0.2),
        cw.power(ARM, board, 2.45e9),
    ]
    for result in results:
        assert np.all(result.rel_err <= 5e-2)
        assert "rel_err" in result.to_xarray()
    assert_allclose(results[0].clearance, [0.008, 0.012])


def test_the_surface_current_adds_up_to_the_feeds(path):
    board = cw.BoardAntenna(path)
    # Gauss and Chebyshev's rule across the strip, and Gauss's along its gap.
    angles, (along, weights) = (
        (np.arange(40) + 0.5) * np.pi / 40,
        np.polynomial.legendre.leggauss(8),
    )
    found = cw.surface_current(
        None, board, 2.45e9, 1e-3 * np.cos(angles), 1e-3 * along[:, None], 0, power=2
    )
    mean = weights / 2 @ found.density[..., 1] @ (np.sin(angles) * 1e-3 * np.pi / 40)
    assert_allclose(mean, np.sqrt(4 / cw.antenna(None, board, 2.45e9).impedance.real), rtol=5e-3)
    assert np.isnan(cw.surface_current(None, board, 2.45e9, "5mm", 0, 0).magnitude)
    assert found.to_xarray().magnitude.shape == (8, 40)


def test_the_mesh(path):
    board = cw.Board(path)
    first, solved = board.mesh(), board.mesh(2.45e9, tol=5e-3)
    assert {cell.kind for cell in first} == {"metal", "port"}
    assert sum(cell.unknowns for cell in solved) > sum(cell.unknowns for cell in first)
    assert_allclose(
        np.abs(np.concatenate([cell.corners for cell in solved])).max(0), [1e-3, 26e-3, 0]
    )


@pytest.mark.parametrize("name", ["watch", "meander_868", "textile_patch", "nfc_coil"])
def test_the_examples_are_read_with_no_warning(root, name):
    board = cw.Board(root / f"examples/boards/{name}.toml")
    assert cw.Board.from_toml(board.to_toml()).to_toml() == board.to_toml()
