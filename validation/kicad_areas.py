"""Compares the copper that creepwave reads with KiCad's own, on Debian's demos and antennas.

Run it with the Python that has pcbnew: on Debian, /usr/bin/python3 with kicad, kicad-demos and
kicad-footprints.
"""

import csv
import io
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pcbnew
from program import chosen_program

SHARE = Path("/usr/share/kicad")
ANTENNAS = SHARE / "footprints/RF_Antenna.pretty"
MOST_DIFFERENCE = 0.01
#: In nm, as all of KiCad's lengths.
CHORD_ERROR = 200


def point(x: float, y: float) -> Any:
    return pcbnew.wxPointMM(x, y)


def add_ground(board: Any, net: Any, layer: int, corners: list[Any]) -> None:
    zone = pcbnew.ZONE(board)
    zone.SetLayer(layer)
    zone.SetNet(net)
    zone.SetIslandRemovalMode(pcbnew.ISLAND_REMOVAL_MODE_NEVER)
    zone.SetLocalClearance(pcbnew.FromMM(0.2))
    for corner in corners:
        zone.AppendCorner(corner, -1)
    board.Add(zone)


def on_ground_plane(name: str, angle: float, is_flipped: bool, folder: Path) -> Path:
    """The antenna's pad 1 is just above a ground of 40 by 30 mm, before all is turned."""
    path = folder / f"{name}_{angle:g}{'_back' * is_flipped}.kicad_pcb"
    board = pcbnew.NewBoard(str(path))
    ground, feed = pcbnew.NETINFO_ITEM(board, "GND"), pcbnew.NETINFO_ITEM(board, "RF")
    board.Add(ground)
    board.Add(feed)
    antenna = pcbnew.FootprintLoad(str(ANTENNAS), name)
    antenna.SetReference("AE1")
    board.Add(antenna)
    for pad in antenna.Pads():
        pad.SetNet({"1": feed, "2": ground}.get(pad.GetNumber()) or board.FindNet(0))
    fed = antenna.FindPadByNumber("1")
    antenna.Move(point(100, 100) - fed.GetPosition())
    edge = 100 + pcbnew.ToMM(fed.GetBoundingBox().GetHeight()) / 2 - 0.05
    corners = [point(84, edge), point(124, edge), point(124, 130), point(84, 130)]
    for layer in (pcbnew.F_Cu, pcbnew.B_Cu):
        add_ground(board, ground, layer, corners)
    for x in range(86, 124, 4):
        for y in (101.5, 110, 119, 128):
            via = pcbnew.PCB_VIA(board)
            via.SetPosition(point(x, y))
            via.SetWidth(pcbnew.FromMM(0.6))
            via.SetDrill(pcbnew.FromMM(0.3))
            via.SetNet(ground)
            board.Add(via)
    top = pcbnew.ToMM(antenna.GetBoundingBox(False, False).GetTop()) - 1
    outline = pcbnew.PCB_SHAPE(board)
    outline.SetShape(pcbnew.SHAPE_T_RECT)
    outline.SetLayer(pcbnew.Edge_Cuts)
    outline.SetStart(point(83.5, top))
    outline.SetEnd(point(124.5, 130.5))
    board.Add(outline)
    for item in (antenna, outline, *board.Zones(), *board.GetTracks()):
        if is_flipped:
            item.Flip(point(100, 100), True)
        item.Rotate(point(100, 100), 10 * angle)
    board.Save(str(path))
    board = pcbnew.LoadBoard(str(path))
    pcbnew.ZONE_FILLER(board).Fill(board.Zones())
    board.Save(str(path))
    return path


def is_printed(name: str) -> bool:
    antenna = pcbnew.FootprintLoad(str(ANTENNAS), name)
    return any(item.IsOnCopperLayer() for item in antenna.GraphicalItems())


def areas_by_kicad(path: Path) -> tuple[list[float], int]:
    """In mm2 from the front, without text; and the number of texts in copper."""
    board = pcbnew.LoadBoard(str(path))
    board.GetDesignSettings().m_MaxError = CHORD_ERROR
    items = list(board.GetDrawings())
    for footprint in board.GetFootprints():
        items += [*footprint.GraphicalItems(), footprint.Reference(), footprint.Value()]
    areas, texts = [], 0
    for item in items:
        if "TEXT" in item.GetClass() and item.IsOnCopperLayer():
            texts += item.IsVisible()
            item.SetLayer(pcbnew.Cmts_User)
    for layer in board.GetEnabledLayers().CuStack():
        copper = pcbnew.SHAPE_POLY_SET()
        board.ConvertBrdLayerToPolygonalContours(layer, copper)
        copper.Simplify(pcbnew.SHAPE_POLY_SET.PM_FAST)
        copper.Fracture(pcbnew.SHAPE_POLY_SET.PM_FAST)
        areas.append(copper.Area() / 1e12)
    return areas, texts


def compare(program: str, path: Path) -> bool:
    command = [program, "board", str(path), "--copper"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    ours = [1e6 * float(row["area_m2"]) for row in csv.DictReader(io.StringIO(done.stdout))]
    theirs, texts = areas_by_kicad(path)
    warned = sum(line.count(" at x = ") for line in done.stderr.splitlines() if "text in" in line)
    worst = max(abs(a - b) / (b + 1e-9) for a, b in zip(ours, theirs, strict=True))
    print(f"| {path.stem} | {len(ours)} | {100 * worst:.2f} % | {texts} | {warned} |", flush=True)
    return worst <= MOST_DIFFERENCE and warned == texts


def main() -> None:
    program = chosen_program(__doc__)
    print(
        "| Board | Layers | Worst difference | Texts in copper | Warned of |\n" + "|---" * 5 + "|"
    )
    names = sorted(path.stem for path in ANTENNAS.glob("*.kicad_mod"))
    with tempfile.TemporaryDirectory() as folder:
        boards = sorted((SHARE / "demos").rglob("*.kicad_pcb")) + [
            on_ground_plane(name, angle, is_flipped, Path(folder))
            for name in filter(is_printed, names)
            for angle, is_flipped in ((0, False), (30, True))
        ]
        agree = [compare(program, path) for path in boards]
    if not all(agree):
        raise SystemExit(f"An area is out by more than {MOST_DIFFERENCE:.0%}, or a text is missed")


if __name__ == "__main__":
    main()
