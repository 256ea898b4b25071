"""The scripts in examples/python, run as a user would."""

import re
import runpy
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray
from dask.distributed import LocalCluster
from numpy.testing import assert_allclose

import creepwave as cw

pytestmark = pytest.mark.usefixtures("empty_folder")


@pytest.fixture
def run(root):
    return lambda name: runpy.run_path(root / "examples/python" / name, run_name="__main__")


def test_round_the_body(run, capsys):
    run("round_the_body.py")
    levels = np.array(re.findall(r"(\S+) dB", capsys.readouterr().out), float).reshape(2, 4)
    assert np.all(levels[0] < levels[1]) and np.all(levels < -20)
    assert plt.imread("shadow.png").std() > 0


def test_implant(run, capsys):
    run("implant.py")
    shares = np.array(re.findall(r"(\S+)%", capsys.readouterr().out), float)
    assert shares.sum() == pytest.approx(100, abs=0.25) and shares.argmax() == 2
    assert plt.imread("implant.png").std() > 0


def test_exposure(run):
    run("exposure.py")
    facing = xarray.load_dataset("exposure.nc").local.sel(case="bare", phi=0, freq=60e9)
    # Fresnel's formula for flat skin, which is opaque at this frequency.
    index = np.sqrt(cw.Material("skin_dry").permittivity(60e9))
    assert_allclose(facing, 10 * (1 - abs((index - 1) / (index + 1)) ** 2), rtol=0.01)


def test_population_on_its_own_cluster_and_on_a_given_one(root):
    def study(*options):
        script = root / "examples/python/population.py"
        command = [sys.executable, script, "--bodies=6", "--power=4", *options]
        subprocess.run(command, check=True, timeout=300)
        return xarray.load_dataset("population.nc")

    own = study()
    with LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    ) as cluster:
        assert study("--scheduler", cluster.scheduler_address).identical(own)

    last = own.isel(body=5, antenna=0)
    layers = [("skin_dry", 2e-3), ("fat_not_infiltrated", last.fat)]
    body = cw.Cylinder(last.girth / (2 * np.pi), "muscle", layers)
    wire = cw.WireAntenna("wire-phi:length=56mm", body.radius + 5e-3)
    gains = cw.link(body, wire, wire, last.freq, phi=np.pi).realized_gain_db
    assert_allclose(last.margin, 4 + gains.min() + 95, rtol=0, atol=0.02)
    assert plt.imread("population.png").std() > 0


def test_the_populations_interval_holds_its_percentile(root):
    interval = runpy.run_path(root / "examples/python/population.py")["confidence_interval"]
    low, high = np.transpose([interval(row) for row in np.random.default_rng(1).random((400, 300))])
    assert 0.94 < np.mean((low < 0.05) & (high > 0.05)) < 0.995
