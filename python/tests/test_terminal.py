"""What the program shows on a terminal."""

import csv
import json
import re
from decimal import Decimal

import manual
import pytest

WIRE = "--body torso --tx wire-z:length=56mm@surface+5mm"
LINE = "--freq 3GHz --radius 16cm --material eps=40,sigma=2 --source 17cm"
UNITS = manual.SCALES | {"kHz": 1e3}


def test_only_a_terminal_gets_a_table_unasked(tmp_path):
    command = "creepwave material muscle --freq 1GHz,2GHz"
    table = manual.screen(command, tmp_path)
    assert table[0] == "Material muscle" and table[2].split()[0] == "GHz"
    assert manual.screen(f"{command} --format table | cat", tmp_path) == table
    piped = manual.screen(f"{command} | cat", tmp_path)
    assert piped[0].startswith("freq_hz,material,")
    assert manual.screen(f"{command} --format csv", tmp_path) == piped
    assert manual.screen(f"{command} --output -", tmp_path) == piped
    assert len(json.loads("".join(manual.screen(f"{command} --format json", tmp_path)))) == 2


def holds(cell, truth):
    """Whether a cell, in any of its forms, is true of a value."""
    if cell in ("?", "nan") or cell.startswith("~"):
        return True
    if cell.endswith("inf"):
        return float(cell) == truth
    if "+-" in cell:
        value, error = cell.split("+-")
        return abs(truth - float(value or 0)) <= float(error)
    if cell[0] in "<>":
        return truth <= float(cell[1:]) if cell[0] == "<" else truth >= float(cell[1:])
    return abs(truth - float(cell)) <= 10.0 ** Decimal(cell).as_tuple().exponent


@pytest.mark.parametrize(
    ("words", "tight"),
    [
        (f"antenna --freq 2.2GHz:2.5GHz:4 {WIRE}", 1e-4),
        ("antenna --freq 400MHz --body arm --tx loop-rho:diameter=20mm@surface+5mm", 1e-4),
        (f"link --freq 2.45GHz {WIRE} --rx electric-z@17cm,60 --power 1mW --sensitivity 1uW", 1e-4),
        (f"pattern --freq 2.45GHz {WIRE} --theta 60,90 --phi 0,170", 1e-4),
        (f"power --freq 2.45GHz {WIRE}", 1e-4),
        (f"field {LINE} --pol Ez,Hz --rho 15cm,18cm --phi 1,170 --components --cartesian", 1e-10),
        ("poles --freq 60GHz --radius 16cm --material skin_dry --pol Hz --count 2", 1e-10),
    ],
    ids=lambda value: str(value).split()[0],
)
def test_every_digit_shown_is_right(program, words, tight):
    truths = list(csv.DictReader(program.run(f"{words} --tol {tight}").stdout.splitlines()))
    labels = ("pol", "method", "region", "material")
    names = [name for name in truths[0] if name not in labels and "rel_err" not in name]
    assert len(names) > 1
    for name in names:
        lines = program.run(f"{words} --tol 1e-2 --format table --columns {name}").stdout
        heading, cells = lines.splitlines()[: -len(truths)], lines.splitlines()[-len(truths) :]
        scale = UNITS.get(heading[-1].strip(), 1)
        for cell, truth in zip(cells, truths, strict=True):
            assert holds(cell.split()[0], float(truth[name]) / scale), (name, cell, truth[name])


def test_a_deep_dip_is_only_bounded(program):
    found = program.columns(f"antenna --freq 2.4GHz,2.6GHz,2.8GHz {WIRE}")
    tuned = f"antenna --freq {found['resonance_hz'][0]}Hz {WIRE}"
    words = f"{tuned} --z0 {program.columns(tuned)['r_ohm'][0]} --tol 1e-2"
    shown = program.run(f"{words} --format table --columns s11_db,return_loss_db").stdout
    assert re.fullmatch(r" *<(-\d+) +>\d+", shown.splitlines()[-1]), shown


def test_a_row_that_misses_is_marked(tmp_path):
    line = LINE.replace("3GHz", "60GHz")
    words = f"creepwave field {line} --pol Ez --rho 18cm --phi 0,180 --method series"
    for options in ("", "--columns phi_deg,db"):
        lines = manual.screen(f"{words} {options}", tmp_path, 3)
        rows = {line.split()[0]: line for line in lines}
        assert rows["180"].endswith("missed") and not rows["0"].endswith("missed")


def test_a_long_table_never_claims_a_coordinate_that_has_changed(program):
    words = "--radius 16cm --material muscle --source 17cm --pol Ez --rho 18cm --phi 0:180:1000"
    first, second = program.run(f"field --freq 1GHz,2GHz {words} --format table").stdout.split(
        "\n\n"
    )
    assert first.startswith("Frequency 1 GHz") and len(first.splitlines()) == 1003
    assert "1 GHz" not in second and second.splitlines()[-1].split()[:2] == ["2", "180"]


def test_close_coordinates_are_told_apart(program):
    lines = program.run("material air --freq 2450000001Hz,2450000002Hz --format table").stdout
    assert [line.split()[0] for line in lines.splitlines()[-2:]] == ["2.450000001", "2.450000002"]


def test_a_narrow_terminal_gets_blocks_and_folded_messages(tmp_path):
    words = f"creepwave field {LINE} --pol Hz --rho +5mm --phi 0,90 --components"
    lines = manual.screen(words, tmp_path, width=50)
    assert max(map(len, lines)) <= 50
    assert lines[0].startswith("creepwave: warning") and lines[1].startswith("  ")
    assert "Im Hz" in "".join(lines) and "" in lines


@pytest.mark.parametrize("options", ["", "--format csv", "--columns é\x9b"])
def test_control_characters_do_not_reach_the_terminal(tmp_path, options):
    (tmp_path / "a\x1b[2J\x9b.csv").write_text("freq_hz,eps_r,sigma\n1e9,40,1\n3e9,38,2\n")
    lines = manual.screen(
        f"creepwave material ./a*.csv --freq 2GHz {options}", tmp_path, 2 if "é" in options else 0
    )
    assert "\\xc2\\x9b" in "".join(lines) and all(line.isprintable() for line in lines)


def test_progress_moves_while_no_row_comes_and_leaves_no_trace(tmp_path):
    """The plot's program waits for us, so the run lasts until the status has been seen."""
    gnuplot = tmp_path / "gnuplot"
    gnuplot.write_text(
        "#!/bin/sh\n"
        "[ -e tried ] || exec touch tried\n"  # the first call only checks that it is there
        "for _ in $(seq 600); do [ -e seen ] || sleep 0.1; done\n"
        "echo '</svg>'\n"
    )
    gnuplot.chmod(0o755)
    command = "creepwave material muscle --freq 1GHz,2GHz"
    with manual.terminal(f"PATH=$PWD:$PATH {command} --plot a.svg", tmp_path) as (_, pieces):
        written = b""
        for piece in pieces:
            written += piece
            if len(set(re.findall(rb"(\S) rows done", written))) > 1:
                (tmp_path / "seen").touch()
    assert (tmp_path / "seen").exists()
    assert manual.lines_left(written) == manual.screen(command, tmp_path)
