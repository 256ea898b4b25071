import csv
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import creepwave as cw


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def torso():
    return cw.Cylinder.named("torso")


@pytest.fixture(scope="session")
def antenna():
    return cw.LineSource("Hz", rho=0.17)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    yield
    plt.close("all")


class Program:
    """The program that the wheel installed."""

    def run(self, words):
        command = [Path(sys.executable).with_name("creepwave"), *words.split()]
        return subprocess.run(command, capture_output=True, text=True)

    def columns(self, words):
        """Each column as an array, with the pairs `name_re` and `name_im` also joined."""
        done = self.run(words)
        assert done.returncode == 0, done.stderr
        header, *rows = csv.reader(done.stdout.splitlines())
        table = {}
        for name, cells in zip(header, zip(*rows, strict=True), strict=True):
            try:
                table[name] = np.array(cells, float)
            except ValueError:
                table[name] = np.array(cells)
        for name in header:
            if name == "re" or name.endswith("_re"):
                table[name[:-3] or "value"] = table[name] + 1j * table[name[:-2] + "im"]
        return table


@pytest.fixture(scope="session")
def program():
    return Program()
