import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw


def test_a_kicad_board_is_the_board_of_its_drawing(root):
    path = root / "tests/data/kicad/ifa_5.kicad_pcb"
    board = cw.Board(path, feed="AE1.1", substrate_eps=4.4, substrate_tand=0.02)
    lossy = (root / "tests/data/boards/board_ifa.toml").read_text()
    lossy = lossy.replace("z = 0.8\n", "z = 0.8\nsigma = 5.8e7\nthickness = 0.035\n")
    ours, theirs = (
        cw.antenna(None, cw.BoardAntenna(one), 2.45e9) for one in (board, cw.Board.from_toml(lossy))
    )
    assert_allclose(ours.impedance, theirs.impedance, ours.rel_err + theirs.rel_err)


def test_a_pickle_needs_no_file_and_keeps_the_board_as_simplified(root, tmp_path):
    path = tmp_path / "own.kicad_pcb"
    path.write_bytes((root / "examples/boards/watch.kicad_pcb").read_bytes())
    with pytest.warns(cw.ModelWarning, match="one solid plate"):
        board = cw.Board(path, feed="AE1.1", turn="90deg")
    path.unlink()
    again = pickle.loads(pickle.dumps(board))
    assert again == board and again != board.turned(turn="90deg") and again.name == path.name


def test_the_copper_as_it_is_read(root):
    front, back = cw.kicad_copper(root / "tests/data/kicad/ifa_9.kicad_pcb")
    assert (front.name, back.name, back.area, back.rings) == ("F.Cu", "B.Cu", 0, [])
    ((x, y),) = (ring.T for ring in front.rings)
    assert_allclose([front.area, (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2], 1091.93e-6)
    assert_allclose([x.min(), y.max(), front.z], [-18.1e-3, 17.9e-3, 0.8e-3])


def test_a_missing_feed_lists_the_likely_ones(root):
    with pytest.raises(ValueError, match=r"try feed=AE1\.1"):
        cw.Board(root / "tests/data/kicad/stitched.kicad_pcb")
