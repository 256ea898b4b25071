"""Compares printed coils with the inductances that thijses/PCBcoilGenerator (GitHub) measured.

They are 40 mm across, with 9 turns on each layer, and were measured at 100 kHz to about 3 %.
"""

import math
import tempfile
from pathlib import Path

from program import chosen_program, rows_of

#: In mm.
DIAMETER, TURNS, TRACK, SPACE, LAYER_STEP = 40.0, 9, 0.9, 0.15, 0.57
#: In uH, by the shape and the number of layers.
MEASURED = {("round", 1): 3.099, ("square", 1): 3.915, ("round", 2): 11.87, ("square", 2): 15.03}
SIDES_A_TURN = 16
MOST_DIFFERENCE = 0.05
COPPER = "sigma = 5.8e7\nthickness = 0.035\n"

Corner = tuple[float, float]


def spiral(shape: str, offset: float) -> list[Corner]:
    """A line that is `offset` outward of the track's middle."""
    outer, pitch = (DIAMETER - TRACK) / 2 + offset, TRACK + SPACE
    if shape == "square":
        signs = ((-1, -1), (-1, 1), (1, 1), (1, -1))
        return [
            (
                signs[k % 4][0] * (outer - k // 4 * pitch),
                signs[k % 4][1] * (outer - max(k - 1, 0) // 4 * pitch),
            )
            for k in range(4 * TURNS + 1)
        ]
    step = 2 * math.pi / SIDES_A_TURN
    same_area = math.sqrt(step / math.sin(step))
    radii = (
        same_area * (outer - pitch * k / SIDES_A_TURN) for k in range(SIDES_A_TURN * TURNS + 1)
    )
    return [(r * math.cos(k * step), r * math.sin(k * step)) for k, r in enumerate(radii)]


def sheet(corners: list[Corner], z: float) -> str:
    return f"[[metal]]\npolygon = {[list(corner) for corner in corners]}\nz = {z}\n{COPPER}"


def square_about(first: Corner, second: Corner) -> list[Corner]:
    (x0, x1), (y0, y1) = (sorted(pair) for pair in zip(first, second, strict=True))
    half = TRACK / 2
    return [
        (x0 - half, y0 - half),
        (x1 + half, y0 - half),
        (x1 + half, y1 + half),
        (x0 - half, y1 + half),
    ]


def coil(shape: str, layers: int) -> str:
    """The second layer is the first one's mirror image. With one, a bridge leads back."""
    middle = spiral(shape, 0)
    start, end = middle[0], middle[-1]
    track = spiral(shape, TRACK / 2) + spiral(shape, -TRACK / 2)[::-1]
    sheets = [track]
    if shape == "square":  # a stub leads on to the diagonal
        sheets.append(square_about(end, (end[0], end[0])))
        end = (end[0], end[0])
    text = 'format-version = 1\nunit = "mm"\n' + "".join(sheet(own, LAYER_STEP) for own in sheets)
    if layers == 2:
        for own in sheets:
            text += sheet([(y, x) if shape == "square" else (x, -y) for x, y in own], 0)
    else:
        bend = (start[0], end[1])
        text += sheet(square_about(start, bend), 0) + sheet(square_about(bend, end), 0)
    for z in (0, LAYER_STEP):
        text += sheet(square_about(start, start), z) + sheet(square_about(end, end), z)
    text += f"[[via]]\nat = {list(end)}\nz = [0, {LAYER_STEP}]\ndiameter = 0.4\n"
    return text + f"[[port]]\nfrom = {[*start, 0]}\nto = {[*start, LAYER_STEP]}\nwidth = 0.5\n"


def main() -> None:
    program = chosen_program(__doc__)
    print("| Coil | Layers | Measured, uH | creepwave, uH | Difference | Time |")
    print("|---|---|---|---|---|---|")
    worst = 0.0
    for (shape, layers), measured in MEASURED.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "coil.toml")
            path.write_text(coil(shape, layers))
            options = ("--body", "none", "--freq", "100kHz", "--antenna", str(path))
            (row,), seconds = rows_of(program, "network", *options)
        ours = 1e6 * float(row["inductance_h"])
        worst = max(worst, abs(ours / measured - 1))
        print(
            f"| {shape} | {layers} | {measured} | {ours:.4g} "
            f"| {100 * (ours / measured - 1):+.1f} % | {seconds:.0f} s |",
            flush=True,
        )
    if not worst <= MOST_DIFFERENCE:
        raise SystemExit(f"A coil is more than {MOST_DIFFERENCE:.0%} from its measurement")


if __name__ == "__main__":
    main()
