"""One window: the checks reduced on its outside, and the tasks that search its inside."""

from functools import cache, cached_property, partial

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import SYMBOL, Array, Tables
from verify.algebra.kernel import kernel
from verify.distance.bits import packing
from verify.distance.methods.placing import placed
from verify.distance.methods.windows import join
from verify.distance.methods.windows.join_costs import MAX_CAPACITY, Join
from verify.distance.methods.windows.patterns import Numbering, build_side
from verify.distance.methods.windows.pieces import Piece
from verify.distance.plan import Scan, Task
from verify.distance.problem import Problem
from verify.distance.structure.symmetry import Symmetry, apply_locally, fixed_noise

UNIT_SECONDS = 0.05
MOST_HELD = 4 * MAX_CAPACITY  # a slice beyond the planned size is still quicker held whole than streamed against twice
KEYS_FOR_MARKS, MARKS_PER_PATTERN = 4, 16  # for each held pattern. With fewer keys, marks would stop too few values


@kernel
def reduce_outside(matrix: Array, checks: int, digits: int, first: int, outside: Array, field: Tables) -> int:
    """Give pivots to the positions from the last down to `first`, passing over those that lack full rank."""
    count = 0
    for position in range(matrix.shape[1] // digits - 1, first - 1, -1):
        full = (count + 1) * digits <= checks
        for digit in range(digits):
            full = full and linalg.pivot(matrix, count * digits + digit, checks, position * digits + digit, field)
        if full:
            outside[count] = position
            count += 1
    return count


@kernel
def _scanned(arguments: tuple, positions: Array, digits: int) -> Array:
    return placed(join.scan(*arguments), positions, digits)


@cache
def _numbering(p: int, digits: int) -> Numbering:
    half = (digits + 1) // 2
    table = np.zeros(int(packing.digit_mask(p, half)) + 1, np.int64)
    table[packing.pack(_all_vectors(p, half), p)] = np.arange(p**half)
    return Numbering(table, np.uint64(half) * packing.packing_for(p).width, p**half, p**digits)


def _all_vectors(p: int, digits: int) -> Array:
    return np.arange(p**digits)[:, None] // p ** np.arange(digits) % p


@cache
def slice_keys(p: int, digits: int, scalar_degree: int) -> Array:
    """One key from each orbit under the scalars: those whose first nonzero group of digits is 1, 0, ..., 0."""
    units = packing.pack(np.eye(digits, dtype=SYMBOL), p)
    whole = digits - digits % scalar_degree

    def span(first: int) -> Array:
        return packing.spans(units[None, first:], packing.packing_for(p))[0]

    leading = [units[first] | span(first + scalar_degree) for first in range(0, whole, scalar_degree)]
    return np.concatenate([*leading, span(whole)])


def tag_digits(p: int, length: int) -> int:
    return -(-length.bit_length() // (p - 1).bit_length())


class Window:
    """The first `length` positions of `order`, and those later ones that the checks do not determine."""

    def __init__(self, problem: Problem, symmetry: Symmetry, order: Array, length: int) -> None:
        self.problem, self.symmetry = problem, symmetry
        digits, outside = problem.letter_digits, np.empty(problem.n, np.int64)
        matrix = linalg.symbols(linalg.flatten(problem.all_checks[:, order]))
        count = reduce_outside(matrix, len(problem.checks), digits, length, outside, problem.field.tables)
        self.inside = np.delete(np.arange(problem.n), outside[:count])  # as places in `order`
        self.positions = order[np.concatenate([self.inside, outside[:count]])]
        self.outside_rows, self.check_rows = count * digits, len(problem.checks) - count * digits
        self.rows = matrix.reshape(len(matrix), problem.n, digits)[:, self.inside]

    @cached_property
    def _key_rows(self) -> Array:
        """The inside checks, mixed so that slices are even, in groups on which the scalars act as on a field."""
        problem, checks = self.problem, self.rows[self.outside_rows :][: self.check_rows]
        mix = fixed_noise((min(len(checks), 96) + 8, len(checks)), problem.p)
        mixed = linalg.matmul(mix, linalg.flatten(checks), problem.field).reshape(len(mix), *checks.shape[1:])
        seeds = np.concatenate([mixed, checks[:96]])
        groups = np.stack([apply_locally(seeds, scalar.T, problem.p) for scalar in self.symmetry.scalars], axis=1)
        rows = groups.reshape(len(seeds) * len(self.symmetry.scalars), *checks.shape[1:])
        return rows[linalg.independent_rows(linalg.flatten(rows), problem.field)]

    @cached_property
    def _columns(self) -> Array:
        return np.ascontiguousarray(self.rows.transpose(1, 2, 0))

    def _letter_tables(self, rows: Array, first_digit: int) -> tuple[Array, Array]:
        """For each position and letter, the packed products with the rows; and the same negated."""
        p, packed = self.problem.p, packing.packing_for(self.problem.p)
        columns, shift = rows.transpose(1, 2, 0), np.uint64(first_digit) * packed.width
        table = packing.spans(np.ascontiguousarray(packing.pack(columns, p) << shift), packed)
        if p == 2:
            return table, table
        return table, packing.spans(np.ascontiguousarray(packing.pack((p - columns) % p, p) << shift), packed)

    def task(self, piece: Piece, max_weight: int, listing: bool) -> Task:
        plan = piece.join
        keys = slice_keys(self.problem.p, plan.slice_digits, len(self.symmetry.scalars))
        seconds, streamed = plan.nanoseconds / 1e9, max(plan.left_size, plan.right_size)
        # Every share of a slice sorts the stored side again, so it is only cut where the other side dominates.
        worthwhile = max(streamed / min(plan.left_size, plan.right_size) / 8, seconds / len(keys) / 1.0)
        shares = max(1, int(min(seconds / len(keys) / UNIT_SECONDS, worthwhile, 2**20)))
        return Task(len(keys) * shares, seconds, partial(self._prepare, piece, keys, shares, max_weight, listing))

    def _layout(self, plan: Join) -> tuple[join.Layout, Array, int]:
        """How values are packed, the rows that they hold, and the digit where those start."""
        p, digits = self.problem.p, self.problem.letter_digits
        width, tag = (p - 1).bit_length(), tag_digits(p, len(self.inside))
        room = packing.packing_for(p).digits - tag
        key_rows = self._key_rows[plan.slice_digits :][:room]
        outside = min(self.outside_rows, room - len(key_rows)) // digits
        expected = min(plan.left_size, plan.right_size) / p**plan.slice_digits
        capacity = int(min(1.25 * expected + 256, MOST_HELD))
        key_bits = len(key_rows) if p == 2 else (p ** len(key_rows)).bit_length() + 2
        bucket_bits = max(1, min((capacity // 4).bit_length(), key_bits))
        multiplier = 1 << (64 - tag - bucket_bits) if p == 2 else join.GOLDEN
        is_sparse = p ** len(key_rows) >= KEYS_FOR_MARKS * capacity
        layout = join.Layout(
            packing.digit_mask(p, tag),
            packing.digit_mask(p, len(key_rows)) << np.uint64(tag * width),
            packing.letter_masks(p, digits, outside, tag + len(key_rows)),
            np.uint64(multiplier),
            bucket_bits,
            capacity,
            (MARKS_PER_PATTERN * capacity - 1).bit_length() if is_sparse else 0,
        )
        return layout, np.concatenate([key_rows, self._folded_outside(outside * digits)]), tag

    def _folded_outside(self, count: int) -> Array:
        """The outside's rows, added up into as few as fit. A sum is never heavier, and keeps sparse checks telling."""
        folded = np.zeros((count, *self.rows.shape[1:]), SYMBOL)
        for first in range(0, self.outside_rows, count) if count else ():
            rows = self.rows[first : min(first + count, self.outside_rows)]
            folded[: len(rows)] += rows
        return folded % self.problem.p

    def _prepare(self, piece: Piece, keys: Array, shares: int, max_weight: int, listing: bool) -> Scan:
        problem, (low, high, plan, _), a = self.problem, piece, piece.join.left_letters
        shared = _numbering(problem.p, plan.slice_digits), packing.packing_for(problem.p)
        layout, value_rows, first_digit = self._layout(plan)
        values, negated_values = self._letter_tables(value_rows, first_digit)
        slices, negated_slices = self._letter_tables(self._key_rows[: plan.slice_digits], 0)
        # The right side is negated, so that a sum of zero shows as two equal values.
        left = build_side(values, slices, negated_slices, low[:a], high[:a], plan.left_head, *shared)
        right = build_side(negated_values, negated_slices, slices, low[a:], high[a:], plan.right_head, *shared)
        sides = (left, right, True) if plan.left_size <= plan.right_size else (right, left, False)
        all_count = problem.logicals is None
        completion = join.Completion(self._columns, self.outside_rows, self.check_rows, all_count, max_weight, listing)

        def scan(first: int, end: int, halt: Array) -> Array:
            arguments = *sides, keys, shares, first, end, layout, completion, *shared, halt
            return _scanned(arguments, self.positions, problem.letter_digits)

        return scan
