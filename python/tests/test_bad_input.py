import numpy as np
import pytest

import creepwave as cw

BODY = cw.Cylinder(0.16, "muscle")
SOURCE = cw.LineSource("Ez", 0.17)
OPTIONS = {"radius": "16cm", "material": "muscle", "pol": "Ez", "source": "17cm"}
OPTIONS |= {"freq": "1GHz", "rho": "18cm", "phi": "0"}


def field(body=BODY, source=SOURCE, **changes):
    return cw.field(body, source, **({"freq": 1e9, "rho": 0.18, "phi": 0} | changes))


@pytest.mark.parametrize(
    "call, options",
    [
        (lambda: cw.Material("musle"), {"material": "musle"}),
        (lambda: cw.Material("fat"), {"material": "fat"}),
        (lambda: cw.Material("eps=4,sigma=-1"), {"material": "eps=4,sigma=-1"}),
        (lambda: cw.Material("absent.csv"), {"material": "absent.csv"}),
        (lambda: cw.Cylinder(0.16, "muscle", [("air", 0.2)]), {"layer": "air:20cm"}),
        (lambda: cw.LineSource("TE", 0.17), {"pol": "TE"}),
        (lambda: field(freq=1e14), {"freq": "1e14Hz"}),
        (lambda: field(rho=1e6), {"rho": "1e6m"}),
        (lambda: field(cw.Cylinder(0.2, "pec")), {"radius": "20cm", "material": "pec"}),
        (
            lambda: field(cw.Cylinder(0.16, "muscle", boundary="impedance"), rho=0.1),
            {"boundary": "impedance", "rho": "10cm"},
        ),
    ],
)
def test_the_message_is_the_programs(program, call, options):
    done = program.run("field " + " ".join(f"--{k} {v}" for k, v in (OPTIONS | options).items()))
    with pytest.raises(ValueError) as caught:
        call()
    assert done.returncode == 2
    assert len(str(caught.value)) > 20 and str(caught.value) in done.stderr


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: field(freq=b"3GHz"), "freq is b'3GHz'; it takes real numbers, in Hz"),
        (lambda: field(freq=[1e9, np.nan, 2e9]), "frequency is nan"),
        (lambda: field(freq=[1e9, -1]), "frequency is -1"),
        (lambda: field(rho=1j), "rho is 1j; it takes real numbers"),
        (lambda: field(rho=[0.2, None]), "rho is .* it takes real numbers"),
        (lambda: field(rho=[[0.2], [0.2, 0.3]]), "rho is .* it takes real numbers"),
        (lambda: field(rho=np.ma.array([0.2, 0.3], mask=[0, 1])), "rho has masked elements"),
        (lambda: field(rho=np.r_[np.full(200_000, 0.2), -1]), "rho = -1 m"),
        (lambda: field(freq=np.linspace(1e9, 2e9, 999), phi=np.inf), "angle is not finite"),
        (lambda: field(rho=[0.2, 0.3], phi=[0, 1, 2]), r"rho \(2,\), phi \(3,\)"),
        (lambda: field(rho=np.ones((10**5, 1)), phi=np.ones(10**5)), "the limit is 1e9"),
        (lambda: field(x=0.2), "as rho and phi, or as x and y"),
        (lambda: field(phi=None), "as rho and phi, or as x and y"),
        (lambda: field(tol=1), "from 1e-12 to 1e-2"),
        (lambda: field(method="fast"), "choose auto, series, watson or extended"),
        (lambda: field(threads=-1), "threads is -1"),
        (lambda: field(threads=1.5), "threads is 1.5"),
        (lambda: field(cw.Cylinder(0.16, "eps=4,sigma=1"), rho=0.1, sar=True), "density"),
        (lambda: cw.Cylinder(-1, "muscle"), "radius is -1"),
        (lambda: cw.Cylinder([0.1, 0.2], "muscle"), "radius .* a single number"),
        (lambda: cw.Cylinder(0.1, 40), "Material.constant"),
        (lambda: cw.Cylinder(0.1, "muscle", ("air", 1e-3)), "layer 1 is 'air'; .* pairs"),
        (lambda: cw.Cylinder(0.1, "muscle", [("air", "1")]), "thickness of layer 1: '1' has no"),
        (lambda: cw.Cylinder(0.1, "muscle", boundary="flat"), "choose exact or impedance"),
        (lambda: cw.Cylinder.named("leg"), "torso, arm or head"),
        (lambda: cw.PlaneWave("Ex"), "choose Ez or Hz"),
        (lambda: cw.Material("pec").permittivity(1e9), "perfect conductor"),
        (lambda: cw.Material("muscle").permittivity([1e9, np.nan]), "frequency is nan"),
        (lambda: cw.Material.tabulated([1e9, 2e9], [4]), "as many of each"),
        (lambda: cw.Material.tabulated([[1e9, 2e9]], [[4, 4]]), "one-dimensional"),
        (lambda: cw.poles(BODY, "Ez", 1e9, 0), "count is 0"),
        (lambda: cw.creeping_waves(BODY, cw.PlaneWave("Ez"), 1e9, 0.2, 1), "a LineSource"),
        (lambda: cw.power(BODY, SOURCE, [1e9, 2e9], tol=0), "from 1e-12 to 1e-2"),
        (lambda: cw.special.jv(1, [1] * 999 + [-1]), "first quadrant"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_arguments_in_the_wrong_order():
    with pytest.raises(TypeError, match="give a Cylinder"):
        field(SOURCE, BODY)
    with pytest.raises(TypeError, match="give a LineSource or a PlaneWave"):
        field(BODY, "Ez")


@pytest.mark.parametrize(
    "thing, name", [(BODY, "radius"), (SOURCE, "rho"), (BODY.material, "name")]
)
def test_inputs_cannot_be_changed(thing, name):
    with pytest.raises(AttributeError):
        setattr(thing, name, 1)
