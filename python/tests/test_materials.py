import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import creepwave as cw


def test_the_tissues_are_the_programs(program):
    table = program.columns("material --list --freq 2.45GHz")
    assert cw.tissues() == list(table["material"])
    for i, name in enumerate(cw.tissues()):
        tissue = cw.Material(name)
        assert tissue.permittivity(2.45e9).real == table["eps_r"][i]
        assert_allclose(tissue.conductivity(2.45e9), table["sigma_s_per_m"][i], rtol=1e-14)
        assert_allclose(tissue.penetration_depth(2.45e9), table["penetration_depth_m"][i], 1e-14)
        assert tissue.density == table["density_kg_per_m3"][i]


def test_constants():
    material = cw.Material.constant(40, sigma=2, mu=2 - 1j, density=1000)
    freq = np.array([[1e9, 2e9], [3e9, 4e9]]).T
    assert_allclose(material.permittivity(freq), 40 + 2j / (2 * np.pi * freq * 8.8541878128e-12))
    assert_allclose(material.conductivity(freq), np.full((2, 2), 2))
    assert material.permeability(1e9) == 2 + 1j
    assert material.density == 1000
    assert cw.Material("air").penetration_depth(1e9) == np.inf


def test_a_cover_stays_one():
    cloth, plain = cw.Material("eps=1.6,tand=0.04", cover=True), cw.Material("eps=1.6,tand=0.04")
    assert cloth.cover and not plain.cover
    assert cloth == cw.Material("eps=1.6,tand=0.04,cover=true") != plain
    assert pickle.loads(pickle.dumps(cloth)).cover
    assert repr(cloth) == "Material('eps=1.6,tand=0.04', cover=True)"
    assert cw.Material(cloth, density=300).cover
    assert cw.Material(plain, cover=False) == plain
    assert cw.Material.constant(2, cover=True).cover
    assert cw.Material.tabulated([1e9, 2e9], [2, 3], cover=True).cover
    with pytest.raises(ValueError, match="cover is 'false'; it must be True or False"):
        cw.Material(plain, cover="false")
    with pytest.raises(ValueError, match="marked as a cover"):
        cw.Material(cloth, cover=False)


def test_a_table_from_arrays_is_interpolated_and_not_extrapolated(antenna):
    table = cw.Material.tabulated([3e9, 1e9], [30 - 10j, 50 - 20j], name="gel")
    assert table.permittivity(2e9) == 40 + 15j
    ours, constant = (
        cw.field(cw.Cylinder(0.16, material), antenna, 2e9, 0.18, 1).value
        for material in (table, "eps=40+15j")
    )
    assert ours == constant
    with pytest.raises(ValueError, match=r"gel.* covers 1 ?GHz to 3 ?GHz"):
        cw.field(cw.Cylinder(0.16, table), antenna, [2e9, 4e9], 0.18, 1)


@pytest.mark.parametrize("name", ["gel.csv", "muscle", "fantôme.csv", "latin\udce9.csv"])
def test_a_measured_file(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text("f (GHz);eps';eps''\n1;50;20,5\n3;30;10,5\n", encoding="utf-16")
    body = cw.Cylinder(0.1, Path(name), [(str(tmp_path / name), 1e-3)])
    assert body.material.permittivity(2e9) == body.layers[0][0].permittivity(2e9) == 40 + 15.5j
    assert body.material.name.endswith(name)


def test_warnings_come_once_and_point_at_the_caller(antenna):
    body = cw.Cylinder(0.01, "muscle", [("muscle", 1e-3)])
    for call in (
        lambda: cw.field(body, antenna, [1e9, 150e9], 0.02, 0),
        lambda: cw.power(body, antenna, 150e9),
        lambda: body.material.permittivity(150e9),
    ):
        with pytest.warns(cw.MaterialWarning, match="muscle is extrapolated above") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


def test_named_bodies_can_be_dressed(program, torso, antenna):
    dressed = cw.Cylinder(0.161, torso.material, [("eps=1.6,tand=0.04", 1e-3), *torso.layers])
    table = program.columns(
        "field --body torso --layer eps=1.6,tand=0.04:1mm --freq 5GHz --pol Hz --source 17cm "
        "--rho 18cm --phi 1rad"
    )
    assert_allclose(cw.field(dressed, antenna, 5e9, 0.18, [1]).value, table["value"], rtol=2e-6)


def test_the_derived_figures_and_aliases_are_the_programs(program):
    table, muscle = program.columns("material muscle --freq 1GHz,9GHz"), cw.Material("muscle")
    assert list(muscle.conductivity([1e9, 9e9])) == list(table["sigma_s_per_m"])
    assert list(muscle.loss_tangent([1e9, 9e9])) == list(table["loss_tangent"])
    assert list(muscle.penetration_depth([1e9, 9e9])) == list(table["penetration_depth_m"])
    aliases = [" ".join(cw.tissue_aliases(name)) for name in cw.tissues()]
    assert aliases == list(program.columns("material --list")["aliases"])
