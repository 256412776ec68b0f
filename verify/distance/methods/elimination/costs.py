"""Predict the time of an elimination, and choose its windows. A poor choice here costs time, and never a word."""

from functools import lru_cache
from math import ceil, inf, log
from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import kernel
from verify.distance.methods.cycle_lemma import earliest_positions, increasing
from verify.distance.methods.elimination import supports

# Nanoseconds on the machine of docs/benchmarks.md.
NODE_NS, LINE_NS, SYMBOL_NS, CONFIRM_NS, WINDOW_NS, TASK_NS = 25.0, 2.5, 1.0, 1.0, 60_000.0, 40_000.0


class Dimensions(NamedTuple):
    """All that the cost depends on."""

    order: int  # of the field of scalars
    width: int
    n: int
    checks: int
    shifts: int
    weight: int

    @property
    def points(self) -> int:
        return (self.order**self.width - 1) // (self.order - 1)

    @property
    def key_rows(self) -> int:
        """Enough that few of the pairs of points agree by chance."""
        return supports.LINE_KEY_ROWS if self.width == 1 else 1 + ceil(log(2000 * self.points**2, self.order))

    def work_below(self, low: Array, length: int) -> Array:
        """In nanoseconds, as `supports.scan` takes it."""
        t, width, positions = len(low), self.width, np.arange(length + 1.0)
        checks = self.checks - (self.n - length) * width
        pairs = (positions * self.points) ** 2 / 2 * (1 - (low[min(1, t - 1)] / np.maximum(positions, 1)) ** 2)
        # Without an outside, a pair that passes all checks is a word, and ends the search.
        telling = self.key_rows if length == self.n else min(self.key_rows, checks - (t - 2) * width)
        agreeing = min(1.0, float(self.order) ** (1 - telling))
        solutions = float(self.order) ** min(20, max(0, t * width - checks - 1))
        confirming = 100 + t * width * (
            t * width * (checks + t * width) / 3 + solutions * (self.n - length + 2) * width
        )
        hashing = LINE_NS if width == 1 else SYMBOL_NS * self.key_rows * (self.points * (width + 1) + width**2)
        leaves = NODE_NS + positions * hashing + np.maximum(pairs, 0) * agreeing * confirming * CONFIRM_NS
        return _sum_up(low, leaves, SYMBOL_NS * width**2, self.key_rows + 2, width)


@kernel
def _sum_up(low: Array, leaves: Array, per_symbol: float, rows: int, width: int) -> Array:
    work = np.zeros((max(len(low), 2) + 1, len(leaves)))
    for letter in range(2, len(work)):
        below = 0.0
        for x in range(1, len(leaves)):
            below += work[letter - 1, x - 1]
            if x >= (low[letter] if letter < len(low) else len(leaves) - 1):
                own = leaves[x] if letter == 2 else NODE_NS + x * per_symbol * (rows + (letter - 2) * width)
                work[letter, x] = below + np.ceil(own)
    return work


@lru_cache(maxsize=4096)
def best_choice(shape: Dimensions) -> tuple[float, int, int]:
    """(rough seconds, starting blocks, most letters in a window), if outsides have full rank."""
    n, weight, shortest = shape.n, shape.weight, shape.n - shape.checks // shape.width
    most_starts, best = n // shape.shifts, (inf, 0, 0)
    for starts in {*range(1, min(most_starts, weight // shape.shifts + 3)), most_starts}:
        earliest = [*earliest_positions(n, starts * shape.shifts, 0, weight), n]
        for letters in range(weight, 0, -1):
            length = max(earliest[letters], shortest)
            low = increasing(np.array(earliest[:-1]))
            if not len(low := low[low < length]):
                continue
            work = shape.work_below(low, length)[-1, -1]
            best = min(best, (starts * (WINDOW_NS + len(low) * TASK_NS + 1.2 * work) / 1e9, starts, letters))
            if len(low) * shape.width > shape.checks - (n - length) * shape.width + 1:
                break  # shorter windows have still fewer checks to spare
    return best
