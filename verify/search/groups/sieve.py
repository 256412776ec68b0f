"""Choose the last modules of a code, so that they detect every light word of the code without them.

Take a line of candidates in each of several components, as `Choice` describes. Each listed word strikes out one cell of
their table, and a cell that is left is a code. The first words strike nearly all cells, so the few that are left are
compared with the others, many at a time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from math import exp, log, prod

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel
from verify.distance.bits.packing import Packing
from verify.search.groups.choices import Choice, escape_odds
from verify.search.groups.effort import Effort
from verify.search.groups.walk import Lines, LineWalk, advance

WORDS_PER_CALL, STEPS_PER_CALL, MOST_LEFT = 5 * 10**7, 10**5, 256
BLOCK = 64  # words that are compared at a time
CELLS_COMPARED = 6  # of each table. Striking out more would take longer than comparing them


@inlined
def _is_escaped(cell: np.uint32, index: Array, masks: Array, first: int) -> bool:
    """A word's mask leaves out the components in which it is level."""
    for start in range(np.uint64(first), np.uint64(len(index)), np.uint64(BLOCK)):
        is_met = False
        for i in range(np.uint64(BLOCK)):
            is_met |= np.uint32(cell & masks[start + i]) == index[start + i]
        if is_met:
            return True
    return False


@kernel
def _cells_left(
    lines: Lines, masks: Array, striking: int, cells: Array, step: int, end: int, packing: Packing, left: Array
) -> tuple[int, int, int]:
    """Rows of `left` get a step and a cell. It gives their count, that of the sifted lines, and the next step."""
    is_struck, unstruck = np.zeros(cells[-1] + 1, np.uint8), np.empty(len(cells) + 1, np.uint32)
    index, count, sifted = lines.strikes, 0, 0
    while step < end and count <= len(left) // 2 and sifted * (len(index) + 8 * len(cells)) < WORDS_PER_CALL:
        if advance(lines, step, packing):
            is_struck[:] = 0
            for word in range(striking):
                is_struck[index[word]] = 1
            found, sifted = np.uint64(0), sifted + 1
            for cell in cells:
                unstruck[found] = cell
                found += np.uint64(1) - is_struck[cell]
            for i in range(found):
                if count < len(left) and not _is_escaped(unstruck[i], index, masks, striking):
                    left[count, 0], left[count, 1] = step, unstruck[i]
                    count += 1
        step += 1
    return count, sifted, step


class Sieve:
    """For one choice in each of some components, no two of them partners. `words` are numbers in the list."""

    def __init__(self, choices: Sequence[Choice], words: Array) -> None:
        self.choices, self.words, self.size = choices, words, prod(len(each.cells) for each in choices)

    @cached_property
    def chance(self) -> float:
        """That a cell is a code, if the words escape independently."""
        odds = escape_odds(self.choices, self.words)
        isotropic = prod(each.component.isotropic_share for each in self.choices if not each.is_whole)
        return 0.0 if (odds == 1).any() else isotropic * exp(np.log1p(-odds).sum())

    def _in_order(self) -> tuple[Array, int]:
        """The words, and how many of them strike. Level ones cannot. The others are repeated to fill whole blocks."""
        is_level = reduce(np.logical_or, (each.is_level[self.words] for each in self.choices))
        words = np.concatenate([self.words[~is_level], self.words[is_level]])
        striking = int(np.clip(self.size * log(self.size / CELLS_COMPARED), 0, (~is_level).sum()))
        return np.resize(words, len(words) + (striking - len(words)) % BLOCK), striking

    def sift(self, effort: Effort, random: np.random.Generator) -> Iterator[dict[int, Array]]:
        """Vectors, by component, whose modules none of the words escapes."""
        words, striking = self._in_order()
        walk, left, step = LineWalk(self.choices, words, random), np.empty((MOST_LEFT, 2), np.int64), 0
        masks = walk.side_by_side([~each.is_level[words] * np.uint32(2**each.bits - 1) for each in self.choices])
        while step < walk.length and effort.goes_on:
            end = min(walk.length, step + STEPS_PER_CALL)
            count, sifted, step = _cells_left(walk.lines, masks, striking, walk.cells, step, end, walk.packing, left)
            effort.chances += self.chance * self.size * sifted
            if count:
                yield from walk.isotropic(left[:count])
