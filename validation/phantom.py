"""Sets creepwave's peak SAR beside the targets of IEC/IEEE 62209-1528 for dipoles at a phantom.

The targets, scaled to 1 W, are as the IT'IS Foundation lists them in src/iec62209/sar.py of
github.com/ITISFoundation/publication-IEC62209. The dipoles' sizes, the liquids and the shell are
from memory of the standard, and have not been checked against its text.
"""

import csv
from pathlib import Path

from program import chosen_program, rows_of

SHELL_EPS, SHELL_MM, GAP_MM = 3.7, 2, 2
QUANTITIES = ("sar_1g", "sar_10g")
#: The standard's dipoles have a balun and a holder, which the model lacks.
MOST_DIFFERENCE = 0.12


def peaks(program: str, case: dict[str, str]) -> tuple[dict[str, float], float]:
    wire = f"wire-z:length={case['length_mm']}mm,radius={case['radius_mm']}mm,gap={GAP_MM}mm"
    # The distance is from the wire's axis to the liquid.
    height = float(case["distance_mm"]) - SHELL_MM
    rows, seconds = rows_of(
        program,
        "exposure",
        *("--freq", f"{case['freq_mhz']}MHz", "--radius", "50m"),
        *("--material", f"eps={case['eps']},sigma={case['sigma_s_m']},density=1000"),
        *("--layer", f"eps={SHELL_EPS}:{SHELL_MM}mm", "--tx", f"{wire}@surface+{height}mm"),
        *("--power", "1W", "--quantity", ",".join(QUANTITIES)),
    )
    return {row["quantity"]: float(row["value"]) for row in rows}, seconds


def main() -> None:
    program = chosen_program(__doc__)
    print(
        "| MHz | 1 g, target | creepwave | Difference | 10 g, target | creepwave | Difference "
        "| Time |\n|---|---|---|---|---|---|---|---|"
    )
    differences = []
    lines = Path(__file__).with_name("phantom_targets.csv").read_text().splitlines()
    for case in csv.DictReader(lines):
        ours, seconds = peaks(program, case)
        cells = [case["freq_mhz"]]
        for name in QUANTITIES:
            differences.append(ours[name] / float(case[name]) - 1)
            cells += [case[name], f"{ours[name]:#.3g}", f"{100 * differences[-1]:+.1f} %"]
        print(f"| {' | '.join(cells)} | {seconds:.2f} s |", flush=True)
    if not all(abs(difference) <= MOST_DIFFERENCE for difference in differences):
        raise SystemExit(f"A value is more than {MOST_DIFFERENCE:.0%} from its target")


if __name__ == "__main__":
    main()
