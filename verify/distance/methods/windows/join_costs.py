"""Predict the time of joins, and choose the thresholds of `sides` and the slices. Any choice is complete."""

from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel
from verify.distance.methods.windows.patterns import count_mirrored, count_patterns
from verify.distance.methods.windows.sides import side_bounds

# Nanoseconds on the machine of docs/benchmarks.md.
JOIN_NS, TAIL_NS, HEAD_NS, END_NS, RUN_NS = 150_000.0, 12.0, 10.0, 1.5, 9.0
STORE_NS, PROBE_NS, PAIR_NS, HIT_NS = 4.5, 3.2, 0.5, 250.0
CACHED_PATTERNS = 120_000  # a slice of this size doubles the cost of its patterns
MAX_CAPACITY = 2**17
TAIL_BYTES, HEAD_BYTES = 32, 128  # the second covers each thread's runs as well
GRID = 12


class Model(NamedTuple):
    p: int
    letters: int
    check_digits: int
    scalar_degree: int
    pair_ns: float  # per pair with equal syndromes
    memory: float


class Join(NamedTuple):
    left_letters: int
    left_end: int
    right_start: int
    slice_digits: int
    left_head: int
    right_head: int
    left_size: float
    right_size: float
    nanoseconds: float


@kernel
def pass_rate(letters: int, positions: int, spare: int) -> float:
    """The chance that random letters on these positions have weight at most `spare`."""
    term = total = (letters + 1.0) ** -positions
    for count in range(min(spare, positions)):
        term *= letters * (positions - count) / (count + 1)
        total += term
    return total


@inlined
def _slices_needed(digits: int, model: Model) -> float:
    """Scalars permute the slices, so one of each orbit is enough."""
    whole = float(model.p) ** (digits - digits % model.scalar_degree)
    return ((whole - 1) / (model.p**model.scalar_degree - 1) + 1) * float(model.p) ** digits / whole


@kernel
def _best_head(tails: Array, heads: Array, slices: float, visits: float, memory: float) -> tuple[float, int]:
    size, best, choice = len(tails) - 1, np.inf, 0
    for head in range(min(1, size), size + 1):
        tail_count, head_count, ends = tails[size - head, -1], heads[head, -1], slices * (tails.shape[1] + 1)
        cost = tail_count * TAIL_NS + head_count * (HEAD_NS + visits * RUN_NS) + ends * END_NS
        if cost < best and tail_count * TAIL_BYTES + head_count * HEAD_BYTES + 4 * ends <= memory:
            best, choice = cost, head
    return best, choice


@kernel
def tune(low: Array, high: Array, length: int, outline: Join, model: Model) -> Join:
    """Choose the slice size, and where each side is cut into head and tail."""
    a, left_end, right_start = outline.left_letters, outline.left_end, outline.right_start
    left_tails = count_patterns(low[:a], high[:a], length, model.letters)
    left_heads = count_mirrored(low[:a], high[:a], length, model.letters)
    right_tails = count_patterns(low[a:], high[a:], length, model.letters)
    right_heads = count_mirrored(low[a:], high[a:], length, model.letters)
    left, right = left_tails[-1, -1], right_tails[-1, -1]
    small, large = min(left, right), max(left, right)
    best = Join(a, left_end, right_start, 0, 0, 0, left, right, np.inf)
    for digits in range(model.check_digits + 1):
        slices = float(model.p) ** digits
        if slices > min(2.0**22, large):
            break
        visits = _slices_needed(digits, model)
        left_cost, left_head = _best_head(left_tails, left_heads, slices, visits, model.memory / 2)
        right_cost, right_head = _best_head(right_tails, right_heads, slices, visits, model.memory / 2)
        held = min(small / slices, MAX_CAPACITY)
        patterns = (small * STORE_NS + large * PROBE_NS * small / slices / held) * (1 + held / CACHED_PATTERNS)
        pairs = left * right * model.pair_ns * float(model.p) ** -float(model.check_digits)
        cost = JOIN_NS + left_cost + right_cost + (patterns + pairs) * visits / slices
        if cost < best.nanoseconds:
            best = Join(a, left_end, right_start, digits, left_head, right_head, left, right, cost)
    return best


@inlined
def _rough_cost(left: float, right: float, model: Model, pair_ns: float) -> float:
    if left == 0 or right == 0:
        return 0.0
    work = min(left, right) * (STORE_NS + 1) + max(left, right) * (PROBE_NS + 1) + left * right * pair_ns
    return JOIN_NS + work / (model.p**model.scalar_degree - 1)


@kernel
def plan_joins(low: Array, length: int, model: Model) -> list[Join]:
    """Joins that cover all patterns of len(low) letters in which letter i is at position low[i] or later."""
    t = len(low)
    low, high = side_bounds(low, length, 0, 0, 0)
    before = count_patterns(low, high, length, model.letters)
    after = count_mirrored(low, high, length, model.letters)
    pair_ns = model.pair_ns * float(model.p) ** -float(model.check_digits)

    # Shortest path through the thresholds, each chosen from a grid over its letter's range.
    grid = np.zeros((t + 2, GRID + 1), np.int64)
    for i in range(t):
        for step in range(GRID + 1):
            grid[i + 1, step] = low[i] + (high[i] - low[i]) * step // GRID
    total, previous = np.zeros((t + 2, GRID + 1)), np.zeros((t + 2, GRID + 1), np.int64)
    for a in range(t + 1):
        for step in range(GRID + 1):
            total[a + 1, step] = np.inf
            for earlier in range(GRID + 1):
                left, right = before[a, grid[a, earlier]], after[t - a, length - grid[a + 1, step]]
                cost = total[a, earlier] + _rough_cost(left, right, model, pair_ns)
                if cost < total[a + 1, step]:
                    total[a + 1, step], previous[a + 1, step] = cost, earlier

    joins, step = [Join(0, 0, 0, 0, 0, 0, 0.0, 0.0, 0.0)][:0], 0
    for a in range(t, -1, -1):
        earlier = previous[a + 1, step]
        left_end, right_start = grid[a, earlier], grid[a + 1, step]
        if before[a, left_end] > 0 and after[t - a, length - right_start] > 0:
            starts, ends = side_bounds(low, length, a, left_end, right_start)
            joins.append(tune(starts, ends, length, Join(a, left_end, right_start, 0, 0, 0, 0.0, 0.0, 0.0), model))
        step = earlier
    return joins
