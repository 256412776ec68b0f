"""Claims from the literature, propagated by the moves that need no purity."""

from collections.abc import Sequence

import numpy as np

from verify.bounds.closure import ANY, PURE, Array, close
from verify.bounds.rules import MOVES, Moves

_UNIT = 2**32  # a key is d * _UNIT - index, so that the greater d wins, and then the earlier claim


def reported_bounds(
    n: Array, k: Array, claims: Sequence[tuple[int, int, int]], moves: Moves = MOVES
) -> tuple[Array, Array]:
    """For each cell the best reported d, or 0, and the index of the claim (n, k, d) behind it."""
    if not claims:
        return np.zeros_like(n, np.int64), np.zeros_like(n, np.int64)
    lengths, dimensions, distances = np.array(claims).T
    size = max(n.max(), lengths.max()) + 1
    keys = np.zeros((2, size, dimensions.max() + 1), np.int64)
    layers = np.where(dimensions == 0, PURE, ANY)
    np.maximum.at(keys, (layers, lengths, dimensions), distances * _UNIT - np.arange(len(claims)))
    is_inside, k = k < keys.shape[2], np.minimum(k, keys.shape[2] - 1)
    own = keys[:, n, k].max(axis=0) * is_inside
    close(keys, _UNIT, moves=tuple((name, move) for name, move in moves if not move.needs_pure))
    best = keys[ANY, n, k] * is_inside
    d = -(-best // _UNIT)
    best = np.where(-(-own // _UNIT) == d, own, best)  # a cell's own citation is the better one
    return d * ((d > 1) | (own > 0)), -best % _UNIT
