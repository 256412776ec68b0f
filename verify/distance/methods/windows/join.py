"""The join of two pattern lists, one cache-sized slice at a time.

A pattern's value is one word: a tag, then syndrome digits, then the letters it forces outside the window. What does
not fit is left out, so values only filter, and each pair that passes is checked in full.
"""

from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel
from verify.distance.bits.lanes import LANES, at_most, load, prefetch
from verify.distance.bits.packing import Letters, Packing, weight
from verify.distance.methods.windows.patterns import Numbering, Side, empty_runs, gather, locate, spell

STREAM = 2048  # patterns of the streamed side that are produced at a time
AHEAD = 16  # so many values before its turn, a bucket is fetched into the cache
GOLDEN = 0x9E3779B97F4A7C15  # 2^64 over the golden ratio: a multiplier that spreads any keys evenly


class Layout(NamedTuple):
    tag: np.uint64
    key: np.uint64
    outside: Letters
    multiplier: np.uint64  # the top bits of key * multiplier choose the bucket
    bucket_bits: int
    capacity: int  # patterns of the stored side that are held at a time
    mark_bits: int = 0  # of the hash that marks the held keys. Zero if most keys are held, so that marks tell nothing


class Completion(NamedTuple):
    """What turns the letters inside a window into a whole word."""

    columns: Array  # (position, digit, row); the rows are outside digits, then checks, then logicals
    outside_rows: int
    check_rows: int
    all_count: bool
    max_weight: int
    listing: bool  # return every word, and not only the first that counts


@inlined
def _bucket(value: np.uint64, layout: Layout) -> np.uint64:
    return ((value & layout.key) * layout.multiplier) >> np.uint64(64 - layout.bucket_bits)


@inlined
def _sort_into_buckets(values: Array, layout: Layout, bounds: Array, ordered: Array, origins: Array) -> None:
    """Afterwards, bucket b is ordered[bounds[b] : bounds[b + 1]]."""
    bounds[:] = 0
    for i in range(len(values)):
        bounds[_bucket(values[i], layout)] += np.uint32(1)
    total = np.uint32(0)
    for bucket in range(len(bounds)):
        total += bounds[bucket]
        bounds[bucket] = total
    for i in range(len(values)):
        bucket = _bucket(values[i], layout)
        place = np.uint32(bounds[bucket] - np.uint32(1))
        bounds[bucket], ordered[place], origins[place] = place, values[i], i


@inlined
def _mark_of(value: np.uint64, layout: Layout) -> tuple[np.uint64, np.uint64]:
    """The word and the bit. They depend on the key alone, so a value with a partner always finds its mark set."""
    mark = ((value & layout.key) * np.uint64(GOLDEN)) >> np.uint64(64 - layout.mark_bits)
    return mark >> np.uint64(6), mark & np.uint64(63)


@inlined
def _set_marks(values: Array, layout: Layout, marks: Array) -> None:
    marks[:] = 0
    for i in range(len(values)):
        word, bit = _mark_of(values[i], layout)
        marks[word] |= np.uint64(1) << bit


@inlined
def _keep_marked(values: Array, layout: Layout, marks: Array, places: Array) -> int:
    """Move them to the front, note their former `places`, and count them. Marks stay in a cache, unlike buckets."""
    count = np.uint64(0)
    for i in range(len(values)):
        word, bit = _mark_of(values[i], layout)
        values[count], places[count] = values[i], i
        count += (marks[word] >> bit) & np.uint64(1)
    return np.int64(count)  # type: ignore[return-value]


@inlined
def _passing(difference: np.uint64, layout: Layout, spare: np.uint64) -> int:
    """The lanes with equal keys, a light outside part, and different tags: equal tags mean a shared position."""
    matched = at_most((difference & (layout.key | layout.tag)) - np.uint64(1), layout.tag - np.uint64(1))
    return matched & at_most(weight(difference, layout.outside), spare)


@inlined
def _next_match(
    values: Array, first: int, count: int, bounds: Array, ordered: Array, layout: Layout, spare: np.uint64
) -> int:
    """The next value that may have a partner. This is the hot loop; reading past a bucket or `count` is harmless."""
    for i in range(np.uint64(first), np.uint64(count)):
        prefetch(bounds, np.int64(_bucket(values[i + np.uint64(2 * AHEAD)], layout)))
        coming = np.int64(bounds[_bucket(values[i + np.uint64(AHEAD)], layout)])
        prefetch(ordered, coming)
        prefetch(ordered, coming + LANES - 1)
        value = values[i]
        bucket = _bucket(value, layout)
        place, end, flags = np.int64(bounds[bucket]), np.int64(bounds[bucket + np.uint64(1)]), 0
        while True:
            flags |= _passing(load(ordered, place) ^ value, layout, spare)
            place += LANES
            if place >= end:
                break
        if flags:
            return np.int64(i)  # type: ignore[return-value]
    return count


@inlined
def _add_up(
    completion: Completion, positions: Array, letters: Array, first: int, end: int, sums: Array, p: int
) -> None:
    part = sums[first:end]
    part[:] = 0
    for i in range(len(positions)):
        letter = letters[i]
        for digit in range(completion.columns.shape[1]):
            letter, factor = (letter >> 1, letter & 1) if p == 2 else divmod(letter, p)
            if factor:
                column = completion.columns[positions[i], digit, first:end]
                for row in range(len(part)):
                    part[row] += np.uint32(factor) * column[row]
    for row in range(len(part)):
        part[row] = part[row] & np.uint32(1) if p == 2 else part[row] % np.uint32(p)


@inlined
def _nonzero(values: Array) -> bool:
    total = 0
    for value in values:
        total |= value
    return total != 0


@inlined
def _weigh(completion: Completion, positions: Array, letters: Array, sums: Array, p: int) -> int:
    """The weight of the word with these inside letters, or 0 if they fail a check."""
    outside, digits = completion.outside_rows, completion.columns.shape[1]
    _add_up(completion, positions, letters, 0, outside + completion.check_rows, sums, p)
    if _nonzero(sums[outside : outside + completion.check_rows]):
        return 0
    total = len(positions)
    for first in range(0, outside, digits):
        total += _nonzero(sums[first : first + digits])
    return total


@inlined
def _counts(completion: Completion, positions: Array, letters: Array, sums: Array, p: int) -> bool:
    first = completion.outside_rows + completion.check_rows
    _add_up(completion, positions, letters, first, len(sums), sums, p)
    return completion.all_count or _nonzero(sums[first:])


@kernel
def _word(completion: Completion, positions: Array, letters: Array, sums: Array, p: int) -> Array:
    """The digits of the window's positions, then those of the outside."""
    length, digits, _ = completion.columns.shape
    word = np.zeros(length * digits + completion.outside_rows, np.uint16)
    for i in range(len(positions)):
        letter = letters[i]
        for digit in range(digits):
            letter, word[positions[i] * digits + digit] = divmod(letter, p)
    for row in range(completion.outside_rows):
        word[length * digits + row] = p - sums[row] if sums[row] else 0
    return word


@inlined
def _in_order(positions: Array, stored_size: int, stored_first: bool) -> bool:
    """Whether all of the left side's letters come before the right side's, as they do once for each word."""
    for i in range(stored_size):
        for j in range(stored_size, len(positions)):
            if positions[i] >= positions[j] if stored_first else positions[i] <= positions[j]:
                return False
    return True


@kernel
def scan(
    stored: Side,
    streamed: Side,
    stored_first: bool,
    keys: Array,
    pieces: int,
    first_unit: int,
    end_unit: int,
    layout: Layout,
    completion: Completion,
    numbering: Numbering,
    packing: Packing,
    halt: Array,
) -> list[Array]:
    """Join the slices. A unit is one slice key and one of the `pieces` of its streamed side."""
    size = len(stored.head_counts) + len(stored.tail_counts) + len(streamed.head_counts) + len(streamed.tail_counts) - 4
    spare, lightest, p = np.uint64(completion.max_weight - size), completion.max_weight + 1, packing.p
    stored_runs, streamed_runs = empty_runs(stored), empty_runs(streamed)
    raw, ordered = np.empty(layout.capacity + LANES, np.uint64), np.zeros(layout.capacity + LANES, np.uint64)
    origins, bounds = np.empty(layout.capacity, np.uint32), np.empty(2**layout.bucket_bits + 1, np.uint32)
    stream, sums = np.zeros(STREAM + 2 * AHEAD, np.uint64), np.empty(completion.columns.shape[2], np.uint32)
    marks, places = np.empty(2**layout.mark_bits // 64, np.uint64), np.arange(STREAM)
    positions, letters = np.empty(size, np.int64), np.empty(size, np.int64)
    found = [np.zeros(0, np.uint16)][:0]

    for unit in range(first_unit, end_unit):
        key, piece = keys[unit // pieces], unit % pieces
        stored_total = locate(stored, key, stored_runs, numbering, packing)
        streamed_total = locate(streamed, key, streamed_runs, numbering, packing)
        piece_start, piece_end = streamed_total * piece // pieces, streamed_total * (piece + 1) // pieces
        for held in range(0, stored_total, layout.capacity):
            count = min(layout.capacity, stored_total - held)
            gather(stored, stored_runs, held, held + count, raw, packing)
            _sort_into_buckets(raw[:count], layout, bounds, ordered, origins)
            if layout.mark_bits:
                _set_marks(raw[:count], layout, marks)
            for start in range(piece_start, piece_end, STREAM):
                if halt[0]:
                    return found
                kept = min(STREAM, piece_end - start)
                gather(streamed, streamed_runs, start, start + kept, stream, packing)
                if layout.mark_bits:
                    kept = _keep_marked(stream[:kept], layout, marks, places)
                i = -1
                while True:
                    i = _next_match(stream, i + 1, kept, bounds, ordered, layout, spare)
                    if i == kept:
                        break
                    bucket = np.int64(_bucket(stream[i], layout))
                    for place in range(bounds[bucket], bounds[bucket + 1]):
                        if not _passing(load(ordered, place) ^ stream[i], layout, spare) & 1:
                            continue
                        split = spell(stored, stored_runs, held + origins[place], positions, letters)
                        spell(streamed, streamed_runs, start + places[i], positions[split:], letters[split:])
                        if not _in_order(positions, split, stored_first):
                            continue
                        total = _weigh(completion, positions, letters, sums, p)
                        if not 0 < total <= completion.max_weight:
                            continue
                        counts = _counts(completion, positions, letters, sums, p)
                        if counts or total < lightest:
                            found.append(_word(completion, positions, letters, sums, p))
                            lightest = min(lightest, total)
                        if counts and not completion.listing:
                            return found
    return found
