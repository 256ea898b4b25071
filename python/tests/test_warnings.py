"""The library's warnings. Here any that a test does not expect is an error."""

import warnings

import pytest

import creepwave as cw

ARM, TORSO = cw.Cylinder.named("arm"), cw.Cylinder.named("torso")
POINT = cw.Dipole("electric", "z", "surface+1cm")


def texts(call, category=cw.ModelWarning):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", category)
        call()
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


def test_a_gain_that_rests_on_an_impossible_q():
    loop = cw.WireAntenna("loop-rho:diameter=30mm,sigma=5.8e7")
    point = cw.Dipole("magnetic", "rho", "5cm")
    (text,) = texts(
        lambda: cw.link(None, loop, point, [13e6, 14e6], rx_capsule="2mm"), cw.AssumptionWarning
    )
    assert "rests on a Q" in text


def test_the_fccs_duty_is_source_based():
    (text,) = texts(
        lambda: cw.exposure(TORSO, POINT, [9e8, 1e9], limits="fcc", duty=0.1), cw.AssumptionWarning
    )
    assert "47 CFR 2.1093(d)(4)" in text and "47 CFR 2.1093(d)(4)" in cw.exposure.__doc__


def test_an_arm_under_the_trunks_limit():
    with pytest.warns(cw.AssumptionWarning, match="as thin as a limb"):
        usual = cw.exposure(ARM, POINT, 1e9)
    assert usual.limit == cw.exposure(ARM, POINT, 1e9, part="trunk").limit == 2


def test_a_placement_is_named_once_for_each_antenna():
    near = cw.WireAntenna("wire-z:length=56mm,radius=0.5mm", "clear+0.5mm")
    found = texts(
        lambda: cw.link(ARM, near, near, [2e9, 2.1e9], ["clear+0.5mm", "clear+0.6mm"], 3, tol=1e-2)
    )
    assert [text[:4] for text in found] == ["tx: ", "rx: "]


def test_a_resonance_that_misses_its_tolerance():
    wire = cw.WireAntenna("wire-z:length=56mm")
    with pytest.warns(cw.AccuracyWarning) as caught:
        out = cw.antenna(None, wire, [2e9, 3e9], tol=1e-10)
    assert out.resonances[0].rel_err > 1e-10
    assert any("1 of 1 resonances missed" in str(warning.message) for warning in caught)
