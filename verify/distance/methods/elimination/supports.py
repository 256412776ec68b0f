"""Walk through the sets of t positions in a window, and find those on which a word passes the window's checks.

The columns of the last t - 2 positions are eliminated, one position at a time. If a word has exactly this support, what
is left of its other two letters cancels: two remainders are parallel, or both zero. Hashing the remainders, scaled to
begin with 1, finds all such pairs at once. The walk keeps only a few random combinations of the checks, and drops one
with each column. Fewer checks let more pairs through and never fewer, and each pair is then confirmed in full.
"""

from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array, Tables
from verify.algebra.kernel import inlined, kernel

SLOT_BITS = 12
LINE_KEY_ROWS = 4  # where a position has one column; or 2 if no more checks are left, as in an MDS code
MAX_SOLUTIONS = 10**6  # on one support; light stabilizers can make more
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class Arithmetic(NamedTuple):
    tables: Tables
    minus: Array  # [a, b] is b - a
    over: Array  # [a, b] is b / a


class Columns(NamedTuple):
    """Of the positions inside a window. Arrays are (column, row), with `width` columns for each position."""

    width: int
    points: Array  # one letter from each line through the origin
    mixed: Array  # the combinations of the checks that the walk keeps
    full: Array  # the checks, then the rows that give the outside's symbols, then the logicals
    check_rows: int
    outside_rows: int
    all_count: bool
    max_weight: int
    listing: bool  # return every word, and not only the first that counts


@inlined
def _eliminate(source: Array, target: Array, pivot: int, count: int, rows: int, field: Tables) -> None:
    """The first `count` columns modulo the pivot column, with one row fewer. `target` may be `source`."""
    column, last = source[pivot], rows - 1
    row = last
    while row > 0 and column[row] == 0:
        row -= 1
    factors = field.mul[field.neg[field.inv[column[row]]]]  # all zero if the column is
    for j in range(count):
        old, new = source[j], target[j]
        multiples, moved = (
            field.mul[factors[old[row]]],
            field.add[old[last], field.mul[factors[old[row]], column[last]]],
        )
        for i in range(last):
            new[i] = field.add[old[i], multiples[column[i]]]
        new[row] = moved


@inlined
def _scale_to_one(vector: Array, rows: int, arithmetic: Arithmetic) -> np.uint64:
    """Divide by the first nonzero entry, and return a hash of the result."""
    lead = 0
    while lead < rows - 1 and vector[lead] == 0:
        lead += 1
    quotients, key = arithmetic.over[vector[lead]], np.uint64(0)
    for i in range(rows):
        vector[i] = quotients[vector[i]]
        key = key * np.uint64(1031) + vector[i]
    return key


@inlined
def _point_keys(
    matrix: Array, end: int, rows: int, columns: Columns, keys: Array, spare: Array, arithmetic: Arithmetic
) -> None:
    """The hash of each point of each position before `end`."""
    field, width, count = arithmetic.tables, columns.width, len(columns.points)
    for position in range(end):
        for point in range(count):
            first = matrix[position * width]
            multiples = field.mul[columns.points[point, 0]]
            for i in range(rows):
                spare[i] = multiples[first[i]]
            for symbol in range(1, width):
                multiples, column = field.mul[columns.points[point, symbol]], matrix[position * width + symbol]
                for i in range(rows):
                    spare[i] = field.add[spare[i], multiples[column[i]]]
            keys[position * count + point] = _scale_to_one(spare, rows, arithmetic)


@inlined
def _line_keys(matrix: Array, pivot: int, keys: Array, spare: Array, arithmetic: Arithmetic) -> None:
    """The hot loop: the last elimination and the hashes at once, for columns of five rows that begin with 1 or 0.

    Where the pivot column begins with 1, eliminating it from another that does is a subtraction.
    """
    column, minus, over, base = matrix[pivot], arithmetic.minus, arithmetic.over, np.uint64(1031)
    first, second, third, fourth = minus[column[1]], minus[column[2]], minus[column[3]], minus[column[4]]
    for j in range(np.uint64(pivot)):
        a, b, c, d = matrix[j, 1], matrix[j, 2], matrix[j, 3], matrix[j, 4]
        if matrix[j, 0]:
            a, b, c, d = first[a], second[b], third[c], fourth[d]
        if a:
            keys[j] = ((base + over[a, b]) * base + over[a, c]) * base + over[a, d]
        else:
            spare[0], spare[1], spare[2], spare[3] = a, b, c, d
            keys[j] = _scale_to_one(spare, LINE_KEY_ROWS, arithmetic)


@inlined
def _slopes(matrix: Array, pivot: int, keys: Array, arithmetic: Arithmetic) -> None:
    """The same for columns of three rows. The remainder (a, b) is told by its slope, or by being upright or zero."""
    first, second = arithmetic.minus[matrix[pivot, 1]], arithmetic.minus[matrix[pivot, 2]]
    for j in range(np.uint64(pivot)):
        a, b = matrix[j, 1], matrix[j, 2]
        if matrix[j, 0]:
            a, b = first[a], second[b]
        keys[j] = arithmetic.over[a, b] if a else len(first) + (b == 0)


@inlined
def _next_repeat(keys: Array, first: int, end: int, stamps: Array, stamp: np.uint16) -> int:
    """The first key from here on whose slot an earlier one has stamped."""
    for i in range(np.uint64(first), np.uint64(end)):
        slot = (keys[i] * _MULTIPLIER) >> np.uint64(64 - SLOT_BITS)
        if stamps[slot] == stamp:
            return np.int64(i)  # type: ignore[return-value]
        stamps[slot] = stamp
    return end


@inlined
def _solve_on(support: Array, columns: Columns, work: Array, field: Tables) -> int:
    """Move to the end of `work` a basis of the solutions, after the check rows, and return where it starts."""
    checks, size, rank = columns.check_rows, len(work), 0
    for i in range(size):
        column = columns.full[support[i // columns.width] * columns.width + i % columns.width]
        for j in range(checks):
            work[i, j] = column[j]
        for j in range(size):
            work[i, checks + j] = i == j
    for row in range(checks):
        source = rank
        while source < size and work[source, row] == 0:
            source += 1
        if source < size:
            for j in range(row, checks + size):
                work[source, j], work[rank, j] = work[rank, j], work[source, j]
            factors, pivot = field.mul[field.neg[field.inv[work[rank, row]]]], work[rank]
            rank += 1
            for other in work[rank:]:
                multiples = field.mul[factors[other[row]]]
                for j in range(row, checks + size):
                    other[j] = field.add[other[j], multiples[pivot[j]]]
    return rank


@inlined
def _nonzero_positions(symbols: Array, width: int) -> int:
    count = 0
    for first in range(0, len(symbols), width):
        total = 0
        for i in range(first, first + width):
            total |= symbols[i]
        count += total != 0
    return count


@inlined
def _apply(support: Array, letters: Array, columns: Columns, first: int, sums: Array, field: Tables) -> None:
    """The products of the word with the rows from `first` on."""
    sums[:] = 0
    for i in range(len(letters)):
        column = columns.full[support[i // columns.width] * columns.width + i % columns.width, first:]
        multiples = field.mul[letters[i]]
        for row in range(len(sums)):
            sums[row] = field.add[sums[row], multiples[column[row]]]


@kernel
def _confirm(
    support: Array, columns: Columns, work: Array, spare: Array, state: Array, found: list[Array], field: Tables
) -> bool:
    """Add the light words with exactly this support to `found`. True if the search is over.

    state[0] is the weight of the lightest word so far, and state[1] is set if there were too many solutions.
    """
    width, size, checks, outside = columns.width, len(work), columns.check_rows, columns.outside_rows
    letters, sums, logicals = spare[:size], spare[size : size + outside], spare[size + outside :]
    for lead in range(size - 1, _solve_on(support, columns, work, field) - 1, -1):
        if float(field.order) ** (size - 1 - lead) > MAX_SOLUTIONS:
            state[1] = 1
            return True
        for number in range(field.order ** (size - 1 - lead)):
            for j in range(size):
                letters[j] = work[lead, checks + j]
            for other in work[lead + 1 :]:
                number, factor = divmod(number, field.order)
                for j in range(size):
                    letters[j] = field.add[letters[j], field.mul[factor, other[checks + j]]]
            if _nonzero_positions(letters, width) < len(support):
                continue  # the walk through fewer positions has it
            _apply(support, letters, columns, checks, sums, field)
            weight = len(support) + _nonzero_positions(sums, width)
            if weight > columns.max_weight:
                continue
            _apply(support, letters, columns, checks + outside, logicals, field)
            counts = columns.all_count or _nonzero_positions(logicals, 1) > 0
            if counts or weight < state[0]:
                state[0], word = min(state[0], weight), np.zeros(len(columns.full) + outside, np.uint16)
                for i in range(size):
                    word[support[i // width] * width + i % width] = letters[i]
                for i in range(outside):
                    word[len(columns.full) + i] = field.neg[sums[i]]
                found.append(word)
            if counts and not columns.listing:
                return True
    return False


@kernel
def scan(
    columns: Columns, low: Array, work_below: Array, first: int, end: int, arithmetic: Arithmetic, halt: Array
) -> tuple[list[Array], bool]:
    """The words on supports whose letter i is at low[i] or later; and whether one support had too many solutions.

    Choices for the letters from 2 on are numbered by the work before them, and those from `first` to `end` are taken.
    work_below[i, x] is the work with letter i at position x. Letter t, at the end of the window, stands for the root.
    """
    field, t, width, points = arithmetic.tables, len(low), columns.width, len(columns.points)
    length, key_rows = len(columns.full) // width, columns.mixed.shape[1] - max(t - 2, 0) * width
    levels, support = np.empty((t + 2, *columns.mixed.shape), np.uint16), np.zeros(t + 1, np.int64)
    keys, stamps, stamp = np.empty(length * points, np.uint64), np.zeros(2**SLOT_BITS, np.uint16), np.uint16(0)
    work = np.empty((t * width, columns.check_rows + t * width), np.uint16)
    spare, vector = (
        np.empty(t * width + columns.full.shape[1] - columns.check_rows, np.uint16),
        np.empty(key_rows, np.uint16),
    )
    state, found = np.array([columns.max_weight + 1, 0]), [np.zeros(0, np.uint16)][:0]
    if t == 1:
        for support[0] in range(low[0], length):
            if _confirm(support[:1], columns, work, spare, state, found, field):
                break
        return found, state[1] > 0

    # levels[i] holds the columns before letter i, modulo those of the letters from i on.
    letter, support[t], offset, following = t, length, 0, np.zeros(t + 1, np.int64)
    while offset < end and not halt[0]:
        position, rows = support[letter], key_rows + (letter - 2) * width
        size, has_keys = work_below[letter, position], False
        following[letter] = offset + size
        if size == 0 or (offset < first if letter == 2 else offset + size <= first):
            pass
        elif letter == t:
            for j in range(len(columns.mixed)):
                for i in range(rows):
                    levels[t, j, i] = columns.mixed[j, i]
        elif letter == 2 and width == 1 and levels[3, position, 0]:
            if key_rows == LINE_KEY_ROWS:
                _line_keys(levels[3], position, keys, vector, arithmetic)
            else:
                _slopes(levels[3], position, keys, arithmetic)
            has_keys = True
        else:
            for done in range(width):
                column, source = (position + 1) * width - 1 - done, levels[letter + (done == 0)]
                _eliminate(source, levels[letter], column, column, rows + width - done, field)

        if size and letter > 2 and offset + size > first:
            if letter == 3 and width == 1:
                for j in range(position):
                    _scale_to_one(levels[3, j], rows, arithmetic)
            letter -= 1
            support[letter] = low[letter]
            continue
        if size and letter == 2 and offset >= first:
            if not has_keys:
                _point_keys(levels[2], position, rows, columns, keys, vector, arithmetic)
            stamp = np.uint16(stamp + 1)
            if stamp == 0:
                stamps[:], stamp = 0, np.uint16(1)
            i = low[0] * points - 1
            while True:
                i = _next_repeat(keys, i + 1, position * points, stamps, stamp)
                if i == position * points:
                    break
                support[1] = i // points
                for j in range(low[0] * points, support[1] * points if support[1] >= low[1] else 0):
                    if keys[j] == keys[i]:
                        support[0] = j // points
                        if _confirm(support[:t], columns, work, spare, state, found, field):
                            return found, state[1] > 0

        while letter < t and support[letter] + 1 == support[letter + 1]:
            letter += 1
        if letter == t:
            break
        offset = following[letter]
        support[letter] += 1
    return found, False
