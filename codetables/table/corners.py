"""Reduce somebody's table to the single results that this site needs from it."""

import numpy as np

from codetables.table import sheet
from codetables.table.literature import Bounds
from verify.bounds.closure import Array, applies, moved
from verify.bounds.grid import Grid, longest_in_grid
from verify.bounds.reported import reported_bounds
from verify.bounds.rules import MOVES


def _from_neighbours(lower: Array) -> Array:
    """By [n, k]: the best that one move makes of another cell."""
    k = np.arange(len(lower))
    usable = [move for _, move in MOVES if not move.needs_pure]
    return np.max([moved((lower + move.d) * applies(move, k), move) for move in usable], axis=0)


def _corners_of_field(q: int, rows: list[Bounds]) -> list[Bounds]:
    cells = sheet.read(q, ["verified", "exists", "steps"])
    grid = Grid(q, cells["n"], cells["k"])
    verified, exists, steps = (grid.square(cells[name]) for name in ("verified", "exists", "steps"))
    lower = np.zeros((len(verified) + 1,) * 2, np.int64)
    for row in rows:
        lower[row.n, row.k] = row.lower or 0
    ours = np.maximum(verified, exists)
    is_corner = lower > _from_neighbours(lower)
    corners = [row for row in rows if is_corner[row.n, row.k]]

    def is_needed(corner: Bounds) -> bool:
        reach = reported_bounds(grid.n, grid.k, [(corner.n, corner.k, corner.lower or 0)])[0]
        return bool((grid.square(reach) > ours).any())

    # Where a stored code beats the table, the value that it beat is the previous best.
    beaten = [row for row in rows if not steps[row[1:3]] and verified[row[1:3]] > max(row.lower or 0, exists[row[1:3]])]
    return [*filter(is_needed, corners), *beaten]


def corners(rows: list[Bounds]) -> list[Bounds]:
    """The lower bounds from which all follow that are above `verified` and `exists`; and those that we have beaten."""
    rows = [row._replace(upper=None) for row in rows if row.lower and row.n <= longest_in_grid(row.q)]
    fields = {row.q for row in rows}
    return sorted(row for q in fields for row in _corners_of_field(q, [row for row in rows if row.q == q]))
