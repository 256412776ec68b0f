"""Go through the lines of candidates in some components. Moving a line changes each word's cell by a fixed amount."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined
from verify.distance.bits.packing import Packing, add, packing_for
from verify.search.groups.choices import MOST_MOVE_BITS, Choice


class Lines(NamedTuple):
    """The state of a walk, which follows a Gray code. The last three arrays follow `Choice.forms`."""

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
def advance(lines: Lines, step: int, packing: Packing) -> bool:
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


class LineWalk:
    """A cell holds one point of each component's line, side by side in its bits. `words` are numbers in the list."""

    def __init__(self, choices: Sequence[Choice], words: Array, random: np.random.Generator) -> None:
        self.choices, self.p = choices, (p := choices[0].component.p)
        self._offsets = np.cumsum([0, *(each.bits for each in choices[:-1])], dtype=np.uint32)
        self._move_count = sum(each.move_count for each in choices)
        self._order = random.permutation(self._move_count)[: int(MOST_MOVE_BITS / np.log2(p))]
        self.cells = np.sort(self.side_by_side(np.meshgrid(*(each.cells for each in choices))).ravel())
        self.lines, self.length, self.packing = self._lines(words), p ** len(self._order), packing_for(p)

    def side_by_side(self, parts: Sequence[Array]) -> Array:
        return reduce(np.add, (part << offset for part, offset in zip(parts, self._offsets)))

    def _lines(self, words: Array) -> Lines:
        choices, order, offsets, forms = self.choices, self._order, self._offsets, [each.forms for each in self.choices]
        every = [(each, i, offset) for each, offset in zip(choices, offsets) for i in range(each.move_count)]
        moves, bends, first = np.empty((len(order), len(words)), np.uint32), np.zeros([len(every)] * 2, np.uint64), 0
        for row, (choice, i, offset) in enumerate(map(every.__getitem__, order)):
            moves[row] = choice.move(i, words) << offset
        for (_, _, own), offset in zip(forms, offsets):
            bends[first : first + len(own), first : first + len(own)] = own << offset
            first += len(own)
        return Lines(
            self.side_by_side([each.index(words) for each in choices]),
            moves,
            np.zeros(len(order), np.int64),
            self.side_by_side([np.array([defect], np.uint64) for defect, _, _ in forms]),
            np.concatenate([slopes << offset for (_, slopes, _), offset in zip(forms, offsets)])[order],
            np.ascontiguousarray(bends[np.ix_(order, order)]),
        )

    def isotropic(self, places: Array) -> Iterator[dict[int, Array]]:
        """Each row is a step and a cell. The isotropic candidates there, in order, as vectors by component."""
        digits = places[:, :1] // self.p ** np.arange(len(self._order) + 1)
        coefficients = np.zeros((len(places), self._move_count), int)
        coefficients[:, self._order] = -np.diff(digits, axis=1) % self.p  # how often each move has been made
        vectors, rows = {}, np.arange(len(places))
        for choice, offset in zip(self.choices, self._offsets):
            own, coefficients = np.split(coefficients, [choice.move_count], axis=1)
            vectors[choice.number] = choice.vectors(own, (places[:, 1] >> offset) % 2**choice.bits)
            rows = rows[choice.component.are_isotropic(vectors[choice.number][rows])]
        return ({number: each[row] for number, each in vectors.items()} for row in rows)
