"""Cut a join whose lists would not fit in memory into pieces that do.

A side is the set of patterns with letter i in [low[i], high[i]). Halving one letter's range splits that set exactly,
and every piece of one side is then joined with every piece of the other. This trades time for memory.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import kernel
from verify.distance.methods.windows.join_costs import HEAD_BYTES, TAIL_BYTES, Join, Model, tune
from verify.distance.methods.windows.patterns import count_mirrored, count_patterns
from verify.distance.methods.windows.sides import side_bounds

MAX_PIECES = 32  # how many times too large a side may be
SHARE = 0.25  # of a task's memory, for one side's lists; its index of slices needs as much again


class Piece(NamedTuple):
    low: Array
    high: Array
    join: Join
    cut_for: Model | None = None  # set while it still has to be cut


@kernel
def _bytes_needed(low: Array, high: Array, length: int, letters: int) -> float:
    tails, heads = count_patterns(low, high, length, letters), count_mirrored(low, high, length, letters)
    least = np.inf
    for head in range(min(1, len(low)), len(low) + 1):
        least = min(least, tails[len(low) - head, -1] * TAIL_BYTES + heads[head, -1] * HEAD_BYTES)
    return least


@kernel
def _halves(low: Array, high: Array, letter: int, cut: int) -> tuple[Array, Array]:
    """The ends if the letter lies before the cut, and the starts if it does not. Its neighbours move with it."""
    ends, starts = high.copy(), low.copy()
    for i in range(letter + 1):
        ends[i] = min(ends[i], cut - (letter - i))
    for i in range(letter, len(low)):
        starts[i] = max(starts[i], cut + (i - letter))
    return ends, starts


@kernel
def _best_halves(low: Array, high: Array, length: int, letters: int) -> tuple[Array, Array]:
    """The cut that lowers the need most. If none does, the ranges come back as they are."""
    best, choice = 2 * _bytes_needed(low, high, length, letters) ** 2, (high, low)
    for letter in range(len(low)):
        for cut in range(low[letter] + 1, high[letter], 1 + (high[letter] - low[letter]) // 6):
            ends, starts = _halves(low, high, letter, cut)
            need = _bytes_needed(low, ends, length, letters) ** 2 + _bytes_needed(starts, high, length, letters) ** 2
            if need < best:
                best, choice = need, (ends, starts)
    return choice


def _cut(low: Array, high: Array, length: int, model: Model) -> Iterator[tuple[Array, Array]]:
    if _bytes_needed(low, high, length, model.letters) <= SHARE * model.memory:
        yield low, high
        return
    ends, starts = _best_halves(low, high, length, model.letters)
    for half_low, half_high in (low, ends), (starts, high):
        if count_patterns(half_low, half_high, length, model.letters)[-1, -1]:
            yield from _cut(half_low, half_high, length, model)


def _piece_count(low: Array, high: Array, length: int, model: Model) -> float:
    """Roughly. Infinite if there would be too many, or if even letters in fixed positions would not fit."""
    fixed, allowed = np.arange(len(low)), SHARE * model.memory
    count = _bytes_needed(low, high, length, model.letters) / allowed
    fits = count <= MAX_PIECES and _bytes_needed(fixed, fixed + 1, length, model.letters) <= allowed
    return max(1.0, count) if fits else np.inf


def fitted(low: Array, length: int, join: Join, model: Model) -> Piece:
    """The join as it is, or marked to be cut if that looks quicker. Cutting is slow, so planning only estimates it."""
    a = join.left_letters
    low, high = side_bounds(low, length, a, join.left_end, join.right_start)
    if join.nanoseconds > model.memory:  # a quicker join cannot have filled the memory
        counts = _piece_count(low[:a], high[:a], length, model) + _piece_count(low[a:], high[a:], length, model)
        estimate = counts * tune(low, high, length, join, model._replace(memory=np.inf)).nanoseconds
        if estimate < join.nanoseconds:
            return Piece(low, high, join._replace(nanoseconds=estimate), model)
    return Piece(low, high, join)


def cut_up(piece: Piece, length: int) -> list[Piece]:
    """Its pieces, or the whole if that turns out quicker after all."""
    low, high, join, model = piece
    if not model:
        return [piece]
    a = join.left_letters
    pairs = product(_cut(low[:a], high[:a], length, model), _cut(low[a:], high[a:], length, model))
    pieces = [Piece(starts, ends, tune(starts, ends, length, join, model)) for starts, ends in map(np.hstack, pairs)]
    whole = [Piece(low, high, tune(low, high, length, join, model))]
    return min(whole, pieces, key=lambda choice: sum(each.join.nanoseconds for each in choice))
