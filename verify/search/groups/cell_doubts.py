"""What the failures at a cell count against further attempts there, whatever their group."""

import re
from collections.abc import Mapping

import numpy as np

from verify.algebra.field import Array

# The first misses count in full. Later ones count by this power, or poor groups would hide the one that fits the cell.
# They must still count: the odds flatter some short cells so much that these would take all of the time.
FULL_DOUBT, LATER_POWER = 5, 0.5


def cell_key(q: int, is_css: bool, n: int | str, k: int | str, d: int | str) -> str:
    return f"{q} {'css-' * is_css}n{n}-k{k} {d}"


def cell_doubt(miss: float) -> float:
    return min(miss, FULL_DOUBT * (miss / FULL_DOUBT) ** LATER_POWER)


def cell_doubts(q: int, is_css: bool, misses: Mapping[str, float], shape: tuple[int, ...]) -> Array:
    """[d, n, k]."""
    doubts, pattern = np.ones(shape, np.float32), re.compile(cell_key(q, is_css, *[r"(\d+)"] * 3))
    for match in filter(None, map(pattern.fullmatch, misses)):
        n, k, d = map(int, match.groups())
        if d < shape[0] and n < shape[1]:
            doubts[d, n, k] = cell_doubt(misses[match.string])
    return doubts
