"""What ports show, and the settings that results keep."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw

POINT, WIRE = cw.Dipole("electric", "z"), cw.WireAntenna("wire-z:length=56mm")


def test_vswr_and_return_loss():
    feed = cw.antenna(None, WIRE, [2e9, 2.5e9], z0=75)
    size = abs((feed.impedance - 75) / (feed.impedance + 75))
    far = cw.link(None, WIRE, POINT, [2e9, 2.5e9], "100m", z0=75)
    for out, rtol in ((feed, 1e-12), (far, 1e-2)):
        assert_allclose(out.vswr, (1 + size) / (1 - size), rtol=rtol)
        assert_allclose(out.return_loss_db, -20 * np.log10(size), rtol=rtol)
    matched = cw.link(None, POINT, POINT, 2e9, 1)
    assert matched.vswr == 1 and matched.return_loss_db == np.inf


def test_the_margin_is_of_the_realized_gain():
    out = cw.link(None, WIRE, WIRE, 2e9, 1)
    assert_allclose(out.margin_db(0.01, "-95dBm"), 10 + out.realized_gain_db + 95)
    with pytest.raises(ValueError, match=r"sensitivity is -95 W.*dBm"):
        out.margin_db("0dBm", -95)


@pytest.mark.parametrize("tx, rx", [(POINT, POINT), (POINT, WIRE), (WIRE, WIRE)])
def test_a_network_has_the_z0_that_was_given(tx, rx):
    out = cw.link(None, tx, rx, [2e9, 2.5e9], 1, z0=75)
    assert np.all(out.to_network().z0 == 75) and out.to_xarray().z0 == 75
    with pytest.raises(ValueError, match="z0 is -1"):
        cw.link(None, tx, rx, 2e9, 1, z0=-1)


def test_a_forced_method_is_among_the_settings():
    line = cw.LineSource("Ez", 0.1)
    assert (
        cw.field(None, line, 1e9, 1, 0, method="extended").to_xarray().attrs["method"] == "extended"
    )
