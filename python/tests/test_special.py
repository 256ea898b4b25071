import numpy as np
import pytest
import scipy.special
from numpy.testing import assert_allclose

import creepwave as cw

FUNCTIONS = [
    (cw.special.jv, cw.special.jv_scaled, scipy.special.jv, scipy.special.jvp),
    (cw.special.hankel1, cw.special.hankel1_scaled, scipy.special.hankel1, scipy.special.h1vp),
]


@pytest.mark.parametrize("plain, scaled, reference, slope", FUNCTIONS)
def test_real_orders_agree_with_scipy(plain, scaled, reference, slope):
    nu, z = np.arange(20)[:, None] / 2, np.linspace(5, 40, 30) + 1j
    assert_allclose(plain(nu, z), reference(nu, z), rtol=1e-12)
    parts = scaled(nu, z)
    assert_allclose(parts.value * np.exp(parts.log_scale), reference(nu, z), rtol=1e-12)
    assert_allclose(parts.d_argument * np.exp(parts.log_scale), slope(nu, z), rtol=1e-12)
    assert isinstance(plain(1, 2), complex)


@pytest.mark.parametrize("scaled", [cw.special.jv_scaled, cw.special.hankel1_scaled])
def test_the_derivatives_in_the_order_satisfy_cauchys_formula(scaled):
    nu, z, circle = 12 + 3j, 10, 0.5 * np.exp(2j * np.pi * np.arange(32) / 32)
    centre, ring = scaled(nu, z), scaled(nu + circle, z)
    weights = np.exp(ring.log_scale - centre.log_scale) / circle
    assert_allclose(centre.d_order, np.mean(ring.value * weights), rtol=1e-11)
    assert_allclose(centre.d_argument_d_order, np.mean(ring.d_argument * weights), rtol=1e-11)


def test_the_scaled_form_serves_past_the_range_of_a_double():
    with pytest.raises(ValueError, match="use jv_scaled"):
        cw.special.jv(2, 1000j)
    parts = cw.special.jv_scaled(2, 1000j)
    assert_allclose(
        parts.value * np.exp(parts.log_scale - 1000), scipy.special.jve(2, 1000j), 1e-11
    )
