"""Runs programs as a user would, and takes their processor time. It needs only Python itself."""

import argparse
import csv
import io
import resource
import subprocess
from pathlib import Path


def chosen_program(description: str | None) -> str:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("program", help="the creepwave program, such as build/test/creepwave")
    return str(parser.parse_args().program)


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: str, folder: Path | None = None) -> tuple[str, float]:
    """The output of a command, and its processor time in seconds, start-up included."""
    before = children_time()
    done = subprocess.run(command, capture_output=True, text=True, check=False, cwd=folder)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)}\nexit status {done.returncode}: {done.stderr}")
    return done.stdout, children_time() - before


def rows_of(program: str, *arguments: str) -> tuple[list[dict[str, str]], float]:
    output, seconds = run(program, *arguments, "--threads", "1")
    return list(csv.DictReader(io.StringIO(output))), seconds


def impedance_in(row: dict[str, str], prefix: str = "") -> complex:
    return complex(float(row[f"{prefix}r_ohm"]), float(row[f"{prefix}x_ohm"]))


def ohms(impedance: complex) -> str:
    return f"{impedance.real:.1f} {'-' if impedance.imag < 0 else '+'} {abs(impedance.imag):.1f}j"
