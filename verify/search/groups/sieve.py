"""Choose the last modules of a code, so that they detect every light word of the code without them.

Take a line of candidates in each of several components, as `Choice` describes. Each listed word strikes out one cell of
their table, and a cell that is left is a code. Moving a line changes each word's cell by a fixed amount. The first
words strike nearly all cells, so the few that are left are compared with the others, many at a time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from math import exp, log, prod
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel
from verify.distance.bits.packing import Packing, add, packing_for
from verify.search.groups.choices import MOST_MOVE_BITS, Choice, LightWords
from verify.search.groups.effort import Effort

WORDS_PER_CALL, STEPS_PER_CALL, MOST_LEFT = 5 * 10**7, 10**5, 256
BLOCK = 64  # words that are compared at a time
CELLS_COMPARED = 6  # of each table. Striking out more would take longer than comparing them


class Lines(NamedTuple):
    """A walk through lines, in a Gray code. The last three arrays follow `Choice.forms`."""

    strikes: Array  # the index of each word, before the moves that are owed
    moves: Array
    owed: Array
    defect: Array  # one number
    slopes: Array
    bends: Array


@inlined
def _add_to(values: Array, others: Array, packing: Packing) -> None:
    if packing.p == 2:
        for i in range(len(values)):
            values[i] ^= others[i]
    else:
        for i in range(len(values)):
            values[i] = add(np.uint64(values[i]), np.uint64(others[i]), packing)


@inlined
def _advance(lines: Lines, step: int, packing: Packing) -> bool:
    """Go to the line with this number from the one before. The words follow only if it is to be sifted."""
    if step:
        direction, rest = 0, np.uint32(step)
        while rest % np.uint32(packing.p) == 0:
            direction, rest = direction + 1, np.uint32(rest // np.uint32(packing.p))
        lines.owed[direction] = lines.owed[direction] + 1 if lines.owed[direction] < packing.p - 1 else 0
        lines.defect[0] = add(lines.defect[0], lines.slopes[direction], packing)
        _add_to(lines.slopes, lines.bends[direction], packing)
    if lines.defect[0]:
        return False
    for direction in range(len(lines.owed)):
        while lines.owed[direction]:
            _add_to(lines.strikes, lines.moves[direction], packing)
            lines.owed[direction] -= 1
    return True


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
        if _advance(lines, step, packing):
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
    """For one choice in each of some components. No two of them may be partners."""

    def __init__(self, choices: Sequence[Choice], words: LightWords) -> None:
        self.choices, self.p = choices, choices[0].component.p
        self.offsets = np.cumsum([0, *(each.bits for each in choices[:-1])], dtype=np.uint32)
        self.size = prod(len(each.cells) for each in choices)
        self._digests = words.digests

    @cached_property
    def words(self) -> Array:
        """The numbers of one from each orbit, since the others strike the same cells."""
        digests = reduce(lambda total, each: 3 * total + each.digests, self.choices, self._digests)
        return np.unique(digests, return_index=True)[1]

    @cached_property
    def chance(self) -> float:
        """That a cell is a code, if the words escape independently."""
        if np.all([each.is_blind for each in self.choices], axis=0).any():
            return 0.0
        odds = reduce(np.multiply, (np.where(c.is_blind[self.words], 1, 1 / len(c.cells)) for c in self.choices))
        isotropic = prod(each.component.isotropic_share for each in self.choices if not each.is_whole)
        return isotropic * exp(np.log1p(-odds).sum())

    def _side_by_side(self, parts: Sequence[Array]) -> Array:
        return reduce(np.add, (part << offset for part, offset in zip(parts, self.offsets)))

    def _in_order(self) -> tuple[Array, int]:
        """The words, and how many of them strike. Level ones cannot. The others are repeated to fill whole blocks."""
        is_level = reduce(np.logical_or, (each.is_level[self.words] for each in self.choices))
        words = np.concatenate([self.words[~is_level], self.words[is_level]])
        striking = int(np.clip(self.size * log(self.size / CELLS_COMPARED), 0, (~is_level).sum()))
        return np.resize(words, len(words) + (striking - len(words)) % BLOCK), striking

    def _isotropic(self, coefficients: Array, cells: Array) -> Iterator[dict[int, Array]]:
        vectors, rows = {}, np.arange(len(cells))
        for choice, offset in zip(self.choices, self.offsets):
            own, coefficients = np.split(coefficients, [choice.move_count], axis=1)
            vectors[choice.number] = choice.vectors(own, (cells >> offset) % 2**choice.bits)
            rows = rows[choice.component.are_isotropic(vectors[choice.number][rows])]
        return ({number: each[row] for number, each in vectors.items()} for row in rows)

    def _lines(self, words: Array, order: Array) -> Lines:
        """`order` picks among the moves of all choices."""
        choices, forms = self.choices, [each.forms for each in self.choices]
        every = [(each, i, offset) for each, offset in zip(choices, self.offsets) for i in range(each.move_count)]
        moves, bends, first = np.empty((len(order), len(words)), np.uint32), np.zeros([len(every)] * 2, np.uint64), 0
        for row, (choice, i, offset) in enumerate(map(every.__getitem__, order)):
            moves[row] = choice.move(i, words) << offset
        for (_, _, own), offset in zip(forms, self.offsets):
            bends[first : first + len(own), first : first + len(own)] = own << offset
            first += len(own)
        return Lines(
            self._side_by_side([each.index(words) for each in choices]),
            moves,
            np.zeros(len(order), np.int64),
            self._side_by_side([np.array([defect], np.uint64) for defect, _, _ in forms]),
            np.concatenate([slopes << offset for (_, slopes, _), offset in zip(forms, self.offsets)])[order],
            np.ascontiguousarray(bends[np.ix_(order, order)]),
        )

    def sift(self, effort: Effort, random: np.random.Generator) -> Iterator[dict[int, Array]]:
        """Vectors, by component, whose modules no listed word escapes."""
        p, choices, (words, striking) = self.p, self.choices, self._in_order()
        masks = self._side_by_side([~each.is_level[words] * np.uint32(2**each.bits - 1) for each in choices])
        cells = np.sort(self._side_by_side(np.meshgrid(*(each.cells for each in choices))).ravel())
        move_count = sum(each.move_count for each in choices)
        order = random.permutation(move_count)[: int(MOST_MOVE_BITS / np.log2(p))]
        lines, left, step = self._lines(words, order), np.empty((MOST_LEFT, 2), np.int64), 0
        while step < p ** len(order) and effort.goes_on:
            end = min(p ** len(order), step + STEPS_PER_CALL)
            count, sifted, step = _cells_left(lines, masks, striking, cells, step, end, packing_for(p), left)
            effort.chances += self.chance * self.size * sifted
            if count:
                digits = left[:count, :1] // p ** np.arange(len(order) + 1)
                coefficients = np.zeros((count, move_count), int)
                coefficients[:, order] = -np.diff(digits, axis=1) % p  # how often each move has been made
                yield from self._isotropic(coefficients, left[:count, 1])
