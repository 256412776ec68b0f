"""Where the letters of a light word can lie. The completeness of every window method rests on this file alone.

Cut the n positions into B blocks on a circle, where block b begins at position floor(b n / B).

Cycle lemma. A word of weight at most w has a starting block from which, for every j at once, the first j blocks hold at
most w j / B letters. Proof: let f(j) be the number of letters in blocks 0 to j - 1, less w j / B. One turn changes f by
the word's weight less w, which is not positive. So f never again exceeds its greatest value in the first turn. Start
where it has that value.

So it is enough to search, from each starting block, the words that obey these limits. Nothing here knows about time.
"""

from collections.abc import Iterator

import numpy as np

from verify.algebra.field import Array


def block_start(n: int, blocks: int, block: int) -> int:
    """The first position of a block. Numbers from `blocks` on continue round the circle."""
    return block * n // blocks


def earliest_positions(n: int, blocks: int, start: int, weight: int) -> list[int]:
    """For each letter of a word that obeys the lemma from block `start`, its earliest position counted from there."""
    positions = []
    for letter in range(1, weight + 1):
        # The first j blocks can hold this many letters only if weight * j / blocks >= letter.
        least_blocks = -(-letter * blocks // weight)  # the least such j, by rounding up
        # So the letter lies in the last of those blocks, or later.
        positions.append(block_start(n, blocks, start + least_blocks - 1) - block_start(n, blocks, start))
    return positions


def increasing(low: Array) -> Array:
    """Letters lie in distinct positions, so each comes at least one after the earliest place of the one before."""
    steps = np.arange(len(low))
    return np.maximum.accumulate(low - steps) + steps


def letter_limits(n: int, blocks: int, start: int, weight: int, inside: Array) -> Iterator[Array]:
    """For each number t of letters that a window may hold, the earliest place of each among its positions.

    `inside` lists the window's positions in order, counted from block `start`. The checks determine a word from these,
    so a nonzero word has at least one letter there. The i-th letter inside is at least the word's i-th letter, and
    therefore no earlier than that may be.
    """
    for t in range(1, weight + 1):
        # Without an outside, t letters are the whole word, so the lemma applies with the weight t.
        earliest = earliest_positions(n, blocks, start, t if len(inside) == n else weight)[:t]
        low = increasing(np.searchsorted(inside, earliest))
        if low[-1] < len(inside):  # else t letters do not fit
            yield low
