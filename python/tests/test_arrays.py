"""However the arrays are shaped, typed or laid out, each element gets its own value."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import creepwave as cw

TOL = 1e-10


def check_against_single_calls(body, source, freq, rho, phi):
    out = cw.field(body, source, freq, rho, phi, tol=TOL, components=True)
    arrays = np.broadcast_arrays(freq, rho, phi)
    assert out.value.shape == out.rel_err.shape == out.method.shape == arrays[0].shape
    size = arrays[0].size
    for i in {0, size - 1, *np.random.default_rng(1).integers(size, size=40)}:
        one = cw.field(body, source, *(float(a.flat[i]) for a in arrays), tol=TOL, components=True)
        assert_allclose(out.value.flat[i], one.value, rtol=2 * TOL)
        pair = [[x.components[name] for name in ("Erho", "Ephi")] for x in (out, one)]
        difference = [many.flat[i] - single for many, single in zip(*pair, strict=True)]
        assert np.linalg.norm(difference) <= 2 * TOL * np.linalg.norm(pair[1])


@pytest.mark.parametrize(
    "shapes",
    [
        [(), (), (7,)],
        [(600,), (), ()],
        [(5, 1, 1), (4, 1), (3,)],
        [(5,), (4, 1, 1), (3, 1)],
        [(2, 1, 3), (4, 1), (4, 1)],
        [(100, 1), (), (70,)],
        [(9,), (9,), (9,)],
        [(6, 1), (6, 1), (5,)],
        [(1, 1), (1,), (1, 1, 1)],
        [(3, 1), (), (5000,)],
        [(), (3, 1), (50_001,)],
    ],
    ids=str,
)
def test_broadcasting(torso, antenna, shapes):
    random = np.random.default_rng(2)
    limits = [(0.5e9, 2e9), (0.18, 0.3), (-4, 4)]
    arrays = [random.uniform(*span, shape) for span, shape in zip(limits, shapes, strict=True)]
    check_against_single_calls(torso, antenna, *arrays)


def test_a_meshgrid_takes_the_path_of_the_open_grid(torso, antenna):
    freq, phi = np.linspace(1e9, 3e9, 70), np.linspace(0, 3, 5)
    full_freq, full_phi = np.meshgrid(freq, phi)
    full = cw.field(torso, antenna, full_freq, np.full(full_phi.shape, 0.18), full_phi)
    assert_array_equal(full.value, cw.field(torso, antenna, freq, 0.18, phi[:, None]).value)


def test_the_rows_of_a_table_with_repeated_frequencies(torso, antenna):
    random = np.random.default_rng(3)
    freq = random.choice([0.9e9, 1.8e9, 2.45e9], 3000)
    check_against_single_calls(torso, antenna, freq, *random.uniform(0.1, 0.16, (2, 3000)))


def packed_column(values):
    table = np.zeros(values.shape, [("flag", "u1"), ("value", "f8")])
    table["value"] = values
    return table["value"]


def read_only(values):
    return np.frombuffer(values.tobytes()).reshape(values.shape)


@pytest.mark.parametrize(
    "disguise",
    [
        np.asfortranarray,
        np.ma.array,
        packed_column,
        read_only,
        lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
        lambda a: np.repeat(a, 3, axis=1)[:, ::3],
        lambda a: a.tolist(),
        lambda a: [[Fraction(x) for x in a[0]], [Decimal(x) for x in a[1]]],
        *(lambda a, t=t: a.astype(t) for t in ["u1", "i8", "f2", "f4", ">f8", "g", "O"]),
    ],
)
def test_types_and_strides(torso, antenna, disguise):
    phi = np.arange(6.0).reshape(2, 3)
    expected = cw.field(torso, antenna, 1e9, 0.18, phi).value
    assert_array_equal(cw.field(torso, antenna, 10**9, 0.18, disguise(phi)).value, expected)


def test_scalar_arguments_take_any_number():
    body = cw.Cylinder(Fraction(1, 4), "muscle", [["air", np.float32(0.125)]])
    assert body.interfaces == (0.25, 0.125)
    assert cw.LineSource("ez", np.int64(1), Decimal(2), np.array(3j)) == cw.LineSource(
        "Ez", 1, 2, 3j
    )


@pytest.mark.parametrize("freq, phi, shape", [([], 0, (0,)), ([[1e9], [2e9]], [], (2, 0))])
def test_empty_arrays(torso, antenna, freq, phi, shape):
    out = cw.field(torso, antenna, freq, 0.18, phi, components=True)
    assert out.db.shape == out.method.shape == out.components["Ephi"].shape == shape
    assert out.to_xarray().db.shape == shape


@pytest.mark.parametrize("freq, points", [(30e9, 140_000), (np.linspace(1e9, 9e9, 700), 3)])
def test_results_do_not_depend_on_the_threads(antenna, freq, points):
    body = cw.Cylinder(0.16, "skin_dry")
    rho, phi = np.random.default_rng(4).uniform([[0.175], [0]], [[0.3], [3]], (2, points))
    band = np.reshape(freq, (-1, 1))
    one, *others = (cw.field(body, antenna, band, rho, phi, threads=n) for n in (1, 2, None))
    for other in others:
        assert_array_equal(other.value, one.value)
        assert_array_equal(other.rel_err, one.rel_err)
