"""Timing, and the forms in which the report shows it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np


def best_times(*works: Callable[[], Any]) -> list[tuple[float, Any]]:
    """The least time of each, and its result. They take turns, since a machine's speed drifts."""
    rounds, least_turn = 4, 0.5
    best: list[tuple[float, Any]] = [(np.inf, None)] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            end = time.perf_counter() + least_turn
            while (start := time.perf_counter()) < end:
                result = work()
                best[index] = min(best[index][0], time.perf_counter() - start), result
    return best


def seconds(value: float) -> str:
    scale, unit = next(
        (s, u) for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "us"), (0, "ns")) if value >= s * 0.9995
    )
    return f"{value / (scale or 1e-9):.3g} {unit}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def verdict(ratio: float, least: float = 0, most: float = np.inf) -> list[str]:
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    if not least and most == np.inf:
        return [shown, "none"]
    target = f"at least {least:g}" if least else f"at most {most:,g}"
    return [shown, target + ("" if least <= ratio <= most else ": **missed**")]
