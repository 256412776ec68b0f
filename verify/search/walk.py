"""Draw and reject candidates without leaving numba."""

from functools import lru_cache

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import SYMBOL, Array
from verify.algebra.kernel import inlined, kernel
from verify.constructions.parts.construction_x import default_extension
from verify.distance import witness
from verify.distance.bits.packing import Packing, add, digit_mask
from verify.distance.witness import SternLayout, stern_search
from verify.search.families import Family
from verify.search.screen import CONFIDENCE as CONFIDENCE
from verify.search.screen import Screen

POOL = 8


@inlined
def _move(columns: Array, matrix: Array, moved: Array, multiples: Array, packed: Packing) -> None:
    """Multiply the first columns by a matrix."""
    for words in columns:
        moved[:] = 0
        for i in range(len(matrix)):
            row, value = matrix[i], words[i]
            if packed.p == 2:
                for j in range(len(row)):
                    moved[j] ^= value & (np.uint64(0) - np.uint64(row[j]))
            else:
                for factor in range(1, packed.p):
                    multiples[factor] = add(multiples[factor - 1], value, packed)
                for j in range(len(row)):
                    moved[j] = add(moved[j], multiples[row[j]], packed)
        for j in range(len(moved)):
            words[j] = moved[j]


@kernel
def _walk(columns: Array, pool: Array, sieve: SternLayout, tries: int, d: int, steps: int) -> int:
    """Move until the sieve finds no word below d. Returns the number of steps, or 0 if every one was rejected."""
    moved, multiples = np.empty(pool.shape[1], np.uint64), np.zeros(sieve.packing.p, np.uint64)
    best, found = np.empty(2, np.int64), np.empty((2, columns.shape[1]), np.uint16)
    for step in range(1, steps + 1):
        _move(columns, pool[np.random.randint(len(pool))], moved, multiples, sieve.packing)
        best[:] = d
        stern_search(columns, found[:0], sieve, tries, 2**62, d - 1, best, found)
        if best[1] == d:
            return step
    return 0


@lru_cache(maxsize=256)
def _isometries(family: Family) -> Array:
    """Matrices on digits that together generate the family's group, or most of it."""
    space, random = family.space, np.random.default_rng(0)
    size = family.m * family.blocks * 2 * space.qudit.degree
    units, pool = space.rows(np.eye(size, dtype=SYMBOL).reshape(size, family.m * family.blocks, -1)), []
    for _ in range(POOL):
        images = np.eye(units.shape[1], dtype=SYMBOL)[:: family.m]  # the rest are their shifts
        for _ in range(2 + family.index // 6):
            images = family.reflect(images, random)
        matrix = np.vstack([family.ring.shifts(image.reshape(family.index, family.m)) for image in images])
        rows = linalg.matmul(units, matrix, space.field)
        pool.append(linalg.flatten(space.digits(rows)[:size]))
    return np.array(pool, np.uint8)


class Walk:
    """A random walk through the codes like a starting one."""

    def __init__(self, family: Family, basis: Array, d: int, random: np.random.Generator) -> None:
        space = family.space
        digits = space.digits(space.side_by_side(basis, default_extension(space, basis).added))
        self._screen = screen = Screen(space, digits, d, family.m)
        self.family, self.d, self.problem, self.sieve, self.tries = (
            family,
            d,
            screen.problem,
            screen.sieve,
            screen.tries,
        )
        self.columns = witness.pack_columns(self.problem.checks, self.sieve)
        witness.seed_kernels(int(random.integers(2**31)))
        for _ in range(2 * POOL):  # without tries, a step only mixes
            _walk(self.columns, _isometries(family), self.sieve, 0, d, 1)

    def advance(self, steps: int) -> Array | None:
        """The stabilizers of the next candidate that survives, if one does within these steps."""
        while taken := _walk(self.columns, _isometries(self.family), self.sieve, self.tries, self.d, steps):
            packed = self.columns[self.sieve.row_words] >> self.sieve.row_shifts[:, None]
            rows = (packed & digit_mask(self.problem.p, 1)).astype(SYMBOL).reshape(self.problem.checks.shape)
            if not self._screen.is_eliminated(rows):
                return rows
            steps -= taken
        return None
