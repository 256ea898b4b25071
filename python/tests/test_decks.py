"""Decks with settings, in the package, the program and scenario files."""

import math
import pickle

import numpy as np
import pytest

import creepwave as cw

ARM = "--radius 4cm --material muscle --freq 2.45GHz"
DECK = "SY half={}\nGW 1 21 {} 0.2\nGS 0 0 .001\nGE 0\nEX 0 1 11 0 1\nEN\n"
UPRIGHT = DECK.format(10, "0 0 -half 0 0 half")
LYING = DECK.format(27, "0 half 0 0 -half 0")


@pytest.fixture
def upright(tmp_path):
    path = tmp_path / "a,b@c.nec"
    path.write_text(UPRIGHT)
    return path


def test_settings_are_given_as_text_or_by_name(upright):
    expected = cw.Wires.from_nec(LYING).outline()
    for wires in (
        cw.Wires(f"{upright},half=27mm,tilt=90"),
        cw.Wires(upright, half="2.7cm", tilt="90deg"),
        cw.Wires(str(upright), half=27, tilt=math.pi / 2),
        cw.Wires(upright, half=27).turned(math.pi / 2),
    ):
        np.testing.assert_allclose(wires.outline(), expected, rtol=1e-15, atol=0)
        restored = pickle.loads(pickle.dumps(wires))
        assert restored == wires != cw.Wires(upright)
        np.testing.assert_array_equal(restored.outline(), wires.outline())


def test_bad_settings_are_refused(upright):
    with pytest.raises(ValueError, match="its symbols are half"):
        cw.Wires(upright, hlaf=27)
    with pytest.raises(ValueError, match="decimal point"):
        cw.Wires(upright, half="27,2mm")
    with pytest.raises(ValueError, match="add deg or rad"):
        cw.Wires(upright, tilt="90")
    with pytest.raises(ValueError, match="only be turned"):
        cw.Wires(cw.Wires(upright), half=27)


def test_a_turned_shape_is_the_shape_along_that_axis(program):
    turned, plain = (
        program.columns(f"antenna {ARM} --tx {shape}@surface+5mm")
        for shape in ("wire-rho:length=56mm,tilt=90,turn=90", "wire-phi:length=56mm")
    )
    for name in ("r_ohm", "x_ohm"):
        np.testing.assert_allclose(turned[name], plain[name], rtol=1e-9)


@pytest.mark.parametrize("name", ["a,b@c.nec", "./bare"])
def test_a_scenario_finds_a_deck_with_settings(program, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(UPRIGHT)
    (tmp_path / "lying.nec").write_text(LYING)
    (tmp_path / "in").mkdir()
    expected = program.columns(f"antenna {ARM} --tx lying.nec@surface+5mm")
    given = f"antenna {ARM} --tx {name},half=27mm,tilt=90"
    assert "no place" in program.run(given).stderr
    program.columns(f"{given}@surface+5mm --save-config in/a.toml")
    monkeypatch.chdir(tmp_path / "in")
    found = program.columns("antenna --config a.toml")
    np.testing.assert_allclose(found["x_ohm"], expected["x_ohm"], rtol=1e-9)
