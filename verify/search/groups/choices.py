"""The modules that one component can add to a code, and how each listed word meets them."""

from collections.abc import Sequence
from functools import cached_property, reduce
from math import log2
from typing import NamedTuple

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import Array
from verify.algebra.kernel import kernel
from verify.distance.bits.packing import Packing, add, pack, packing_for, spans
from verify.search.groups.costs import has_whole_lines
from verify.search.groups.modules import Ambient, Submodule, product

MOST_MOVE_BITS = 26  # of the different lines in one component; more are never walked through
_MIX = np.uint64(0x9E3779B97F4A7C15)


@kernel
def _spell(words: Array, p: int, pairs: Array, letters: Array, digests: Array) -> None:
    span, places = p ** words.shape[2], np.empty(letters.shape[1], np.int64)
    for word in range(len(words)):
        weight = 0
        for place in range(words.shape[1]):
            letter = 0
            for digit in range(words.shape[2] - 1, -1, -1):
                letter = letter * p + words[word, place, digit]
            if letter:
                letters[word, weight], places[weight] = place * span + letter, place
                weight += 1
        for i in range(weight):
            view = np.uint64(0)
            for j in range(weight):
                view += pairs[places[i], places[j]]
            digests[word] += view * (view >> np.uint64(32))


class LightWords(NamedTuple):
    letters: Array  # [word, i]: position * span + letter, and then zeros
    digests: Array  # of the supports: equal within an orbit

    @classmethod
    def of(cls, words: Array, weight: int, ambient: Ambient) -> "LightWords":
        spelled = cls(np.zeros((len(words), weight), np.uint32), np.zeros(len(words), np.uint64))
        _spell(ambient.shaped(words), ambient.p, ambient.pair_labels, *spelled)
        return spelled


@kernel
def _meet(letters: Array, values: Array, logs: Array, units: int, packing: Packing, out: Array, digests: Array) -> None:
    """out[j, word] is the logarithm of its product with vector j, or -1. The digests are of their ratios."""
    for word in range(len(letters)):
        first = -1
        for j in range(len(values)):
            total = np.uint64(0)
            for letter in letters[word]:
                total = add(total, values[j, letter], packing)
            out[j, word] = log = logs[total]
            first = log if first < 0 else first
            ratio = 0 if log < 0 else 1 + log - first + (units if log < first else 0)
            digests[word] = (digests[word] + np.uint64(ratio)) * _MIX


def _power_table(start: Array, matrix: Array, p: int) -> Array:
    """start, start M, start M^2, ..., once round."""
    rows, units = start[None], p ** len(start) - 1
    while len(rows) < units:
        rows, matrix = np.vstack([rows, product(rows, matrix, p)]), product(matrix, matrix, p)
    return rows[:units]


class Choice:
    """The candidates lie on lines a - t b, with t in the component's field K. A word escapes the one whose t is the
    ratio of its products with a and with b. If it is *level*, the second is zero, and it escapes all of them or none.

    Under a Hermitian form few candidates are isotropic. Where there are plenty, b is taken isotropic and a orthogonal
    to it. Then a line is isotropic as a *whole* or nowhere, and the sieve passes over those that are not.
    """

    def __init__(self, code: Submodule, number: int, words: LightWords) -> None:
        self.number, self.component = number, (component := code.ambient[number])
        p, m = component.p, component.degree
        room = code.room(number)
        dimension = (len(room) - len(code.taken(number))) // m
        self.is_whole = component.isotropic_share < 1 and has_whole_lines(dimension, m * log2(p))
        self.basis = self._draw_basis(code, room)  # b, a, and the directions in which a moves; each with its multiples
        companion = linalg.solve(self.basis[:m], product(self.basis[:m], component.generator, p), code.ambient.prime)
        assert companion is not None
        # A word's products with the multiples of a vector are the digits of an element of K, in some basis.
        unit = np.eye(m, dtype=int)[0]
        self._multiples, values = _power_table(unit, companion, p), pack(_power_table(unit, companion.T, p), p)
        self.cells, self.bits = np.sort(np.append(values, 0).astype(np.uint32)), m * (p - 1).bit_length()
        self._logs = np.full(self.cells[-1] + 1, -1, np.int32)
        self._logs[values] = np.arange(len(values))

        self._letters = words.letters
        logs, self.digests = self._products(self.basis, words.letters)
        self.is_level, self.is_blind = logs[0] < 0, logs.max(axis=0) < 0  # no t matters; nor does any a
        self._values = np.concatenate([values, values, values, np.zeros(m, values.dtype)]).astype(np.uint32)
        self._ratios = np.where(logs[1:] < 0, 3 * len(values), logs[1:] - logs[0] + len(values) - self.is_level)
        self.move_count = len(self.basis) - 2 * m

    def _draw_basis(self, code: Submodule, room: Array) -> Array:
        component, taken = self.component, code.taken(self.number)
        rows = np.vstack([taken, component.module(b := component.draw(room, taken, self.is_whole))])
        if self.is_whole:
            room = code.with_modules({self.number: b}).room(self.number)
        most = 2 + int(MOST_MOVE_BITS / (component.degree * np.log2(component.p)))
        for _ in range(min((len(room) - len(rows)) // component.degree, most)):
            rows = np.vstack([rows, component.module(component.draw(room, rows, is_isotropic=False))])
        return rows[len(taken) :]

    def _products(self, basis: Array, letters: Array) -> tuple[Array, Array]:
        p, m, count = self.component.p, self.component.degree, len(basis) // self.component.degree
        checks = pack(product(basis, self.component.checks, p).reshape(count, m, -1).swapaxes(1, 2), p)
        values = spans(checks.reshape(-1, self.component.ambient.digits), packing_for(p)).reshape(count, -1)
        result = np.empty((count, len(letters)), np.int32), np.zeros(len(letters), np.uint64)
        _meet(letters, values, self._logs, p**m - 1, packing_for(p), *result)
        return result

    def escaping(self, vector: Array, words: Array) -> Array:
        """Those of the words that the module of this vector fails to detect."""
        (logs,), _ = self._products(self.component.module(vector), self._letters[words])
        return words[logs < 0]

    def index(self, words: Array) -> Array:
        """The cell that each of these words strikes on the first line. For a level one, its product with a."""
        return self._values[self._ratios[0, words]]

    def move(self, number: int, words: Array) -> Array:
        """What that move of a adds to their index."""
        vector, multiple = divmod(number, self.component.degree)
        return self._values[multiple:][self._ratios[1 + vector, words]]

    @cached_property
    def forms(self) -> tuple[int, Array, Array]:
        """What keeps a from being isotropic; what each move adds to that; and what each move adds to those additions.

        They are packed as cells are, and are zero unless the lines are whole.
        """
        p, m, moves = self.component.p, self.component.degree, self.move_count
        if not self.is_whole:
            return 0, np.zeros(moves, np.uint64), np.zeros((moves, moves), np.uint64)
        gram = self.component.gram(np.vstack([self.basis[m], self.basis[2 * m :]]))
        polar, squares = gram + gram.swapaxes(0, 1), gram.diagonal().T
        defect, slopes, bends = (pack(each % p, p) for each in (squares[0], polar[0, 1:] + squares[1:], polar[1:, 1:]))
        return int(defect), slopes, bends

    def vectors(self, coefficients: Array, cells: Array) -> Array:
        """For each combination of the moves, the candidate that the words of this cell would escape."""
        logs, p = self._logs[cells], self.component.p
        t = self._multiples[logs] * (logs >= 0)[:, None]
        return product(np.hstack([-t % p, np.tile(self._multiples[0], (len(t), 1)), coefficients]), self.basis, p)


def one_per_orbit(choices: Sequence[Choice], words: LightWords) -> Array:
    """As numbers in the list. The other words of an orbit escape the same modules."""
    digests = reduce(lambda total, each: 3 * total + each.digests, choices, words.digests)
    return np.unique(digests, return_index=True)[1]


def escape_odds(choices: Sequence[Choice], words: Array) -> Array:
    """For each word, that random modules of all these choices fail to detect it."""
    return reduce(np.multiply, (np.where(each.is_blind[words], 1, 1 / len(each.cells)) for each in choices))
