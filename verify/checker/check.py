"""Check that a matrix generates a stabilizer code of distance at least D. It needs numpy and numba.

    python check.py FILE D [--seconds S]

The exit status is 0 if it does, 1 if it does not, and 2 if the check gives up.

FILE has a line "q n k", then rows "x1 .. xn | z1 .. zn". For q = p^s, an entry is a number below p, or a power of w,
the root of the Conway polynomial. The stabilizer S is the span of the rows over GF(p) or over GF(q), whichever has
q^(n-k) words. A word has n letters (x_i, z_i), and its weight is the number of nonzero ones. Two words commute if
the trace of x.z' - x'.z is zero. A word *counts* if it commutes with S and lies outside S; for k = 0, if it commutes
with S and is not zero. The distance is the least weight of a word that counts.

The argument that no word of weight at most W counts:

1. Cut the positions into B blocks on a circle. The B windows of A consecutive blocks cover each position A times.
   So one of them holds at most floor(W A / B) of the word's letters. See `cover`.
2. To commute with S is a linear condition over GF(p). Solve it for the letters outside a window. If one of them is
   left free, move its position into the window, and allow one more letter there. Then the inside of a word
   determines its outside, and must itself meet the remaining conditions. See `ReducedWindow`.
3. Let the word have t >= 1 letters inside. One half of the window holds at least ceil(t/2) of them. Reading from
   that end, write the inside as L - R, where L has the first ceil(t/2) letters. List every L and every R. See `search`.
4. L - R meets the remaining conditions only if L and R give them the same values, so the lists are matched on those.
   A pair is dropped only if the values differ, if L does not end before R begins, or if a part of the outside is too
   heavy already. See `matches`. Every other pair is completed, and tested by the definition. See `GivenCode.counting`.

Estimates of time only choose A and B and the order of the work. The result does not depend on them.
"""

import argparse
import re
import sys
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import ceil, comb, inf
from pathlib import Path
from typing import Any, NamedTuple

try:
    import numba
    import numpy as np
except ImportError as missing:
    print(f"GAVE UP: {missing}; run pip install numpy numba")
    sys.exit(2)

Array = np.ndarray
PRIMES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31
# The Conway polynomials, from the constant term up and without the leading 1.
CONWAY = {4: [1, 1], 8: [1, 1, 0], 9: [2, 2], 16: [1, 1, 0, 0], 25: [2, 4], 27: [1, 2, 0], 32: [1, 0, 1, 0, 0]}
TABLE_ROWS, PROBE_ROWS, MOST_PAIRS = 2**23, 2**15, 4096  # held at a time


class Refuted(Exception):
    """The file is no stabilizer code with this distance."""


class GaveUp(Exception):
    pass


# Linear algebra over GF(p). A word is a row of n letters, each with s digits for x and then s digits for z.


def prime_and_degree(q: int) -> tuple[int, int]:
    return next(p for p in PRIMES if q % p == 0), len(CONWAY.get(q, [0]))


def times(a: Array, b: Array, p: int) -> Array:
    """Floats are exact here, since all sums stay far below 2^53."""
    return (a.astype(float) @ b.astype(float)).astype(np.int64) % p


def reduced(matrix: Array, p: int) -> tuple[Array, list[int]]:
    """The reduced row echelon form without its zero rows, and its pivot columns."""
    matrix, pivots = (matrix % p).astype(np.int16), list[int]()
    for column in range(matrix.shape[1]):
        top = len(pivots)
        if len(candidates := top + np.flatnonzero(matrix[top:, column])):
            row = matrix[candidates[0]] * pow(int(matrix[candidates[0], column]), -1, p) % p
            matrix[candidates[0]] = matrix[top]
            touched = np.flatnonzero(matrix[:, column])
            matrix[touched] = (matrix[touched] - matrix[touched, column, None] * row) % p
            matrix[top] = row
            pivots.append(column)
    return matrix[: len(pivots)].astype(np.int64), pivots


class GivenCode:
    """Read a file, and check its rank and that its rows commute."""

    def __init__(self, text: str) -> None:
        lines = [line for each in text.splitlines() if (line := each.partition("#")[0].strip())]
        if not lines or not (header := re.fullmatch(r"(\d{1,2})\s+([1-9]\d{0,3})\s+(\d{1,5}(?:/[1-9])?)", lines[0])):
            raise Refuted('the first line must be "q n k"')
        self.q, self.n, self.k = q, n, k = int(header[1]), int(header[2]), Fraction(header[3])
        if q not in PRIMES and q not in CONWAY:
            raise Refuted("q must be a prime power up to 32")
        self.p, self.s = p, s = prime_and_degree(q)

        # powers[i] multiplies the digits of an element by w^i. So its first row is w^i, and its trace that of w^i.
        step, powers = np.eye(s, k=1, dtype=int), [np.eye(s, dtype=int)]
        step[-1] = -np.array(CONWAY.get(q, [0])) % p
        while len(powers) < 2 * q:
            powers.append(powers[-1] @ step % p)
        self.digits = {str(number): number * powers[0][0] for number in range(p)}
        if s > 1:
            self.digits |= {"w": powers[1][0]} | {f"w^{i}": powers[i][0] for i in range(q)}
        rows = np.array([self._row(line) for line in lines[1:]], int).reshape(-1, n, 2, s)

        for scalars in powers[:1], powers[:s]:
            multiples = np.concatenate([rows @ scalar for scalar in scalars])
            self.basis, self.pivots = reduced(multiples.reshape(-1, 2 * s * n), p)
            if len(self.basis) == s * (n - k):
                break
        else:
            raise Refuted(f"the rows do not span q^(n-k) words, for n = {n} and k = {k}")

        traces = np.array([[np.trace(powers[i + j]) for j in range(s)] for i in range(s)])
        form = np.kron([[0, 1], [-1, 0]], traces)
        self.checks = (self.basis.reshape(-1, 2 * s) @ form % p).reshape(self.basis.shape)  # zero on what commutes
        if times(self.basis, self.checks.T, p).any():
            raise Refuted("the rows do not commute")

    def _row(self, line: str) -> Array:
        halves = [half.split() for half in line.split("|")]
        halves = [list(half[0]) if len(half) == 1 < self.n else half for half in halves]  # digits without spaces
        if [len(half) for half in halves] != [self.n] * 2 or not {*halves[0], *halves[1]} <= self.digits.keys():
            raise Refuted(f"expected twice {self.n} elements of GF({self.q}) with a | between, found {line[:40]!r}")
        return np.array([[self.digits[x], self.digits[z]] for x, z in zip(*halves)])

    def weights(self, words: Array) -> Array:
        return np.count_nonzero(words.reshape(len(words), self.n, 2 * self.s).any(axis=2), axis=1)

    def counting(self, words: Array, weight: int) -> Array:
        """Those of the words that count, and are no heavier than this."""
        words = words[self.weights(words) <= weight]
        words = words[~times(words, self.checks.T, self.p).any(axis=1)]
        trivial = times(words[:, self.pivots], self.basis, self.p) if self.k else 0  # a word of S gives itself
        return words[(words != trivial).any(axis=1)]

    def text(self, word: Array) -> str:
        names = {tuple(digits): name for name, digits in reversed(self.digits.items())}
        halves = word.reshape(self.n, 2, self.s).swapaxes(0, 1)
        return " | ".join(" ".join(names[tuple(digits)] for digits in half) for half in halves)


# The inner loops. They keep digits side by side in 64 bits, as many as fit. Leaving some out only lets more pairs pass.

# A pattern of letters in a window: the values that it gives the conditions, the x and z that it forces outside, and
# its last letter, with the row in the list of shorter patterns that has the others.
PATTERN = np.dtype([("key", "u8"), ("x", "u8"), ("z", "u8"), ("parent", "i4"), ("position", "i2"), ("letter", "i2")])
u64 = np.uint64


class BitFields(NamedTuple):
    p: np.uint64
    top_bit: np.uint64  # of a digit. For odd p it is spare, so that a sum fits
    ones: np.uint64  # the lowest bit of every digit
    element_tops: np.uint64  # the highest bit of every s digits
    element_rests: np.uint64  # and their other bits


def digit_bits(p: int) -> int:
    return 1 if p == 2 else p.bit_length() + 1


def packing(p: int, s: int) -> BitFields:
    bits = digit_bits(p)
    ones, element_ones = (sum(1 << width * i for i in range(64 // width)) for width in (bits, bits * s))
    tops = element_ones << bits * s - 1
    return BitFields(u64(p), u64(bits - 1), u64(ones), u64(tops), u64(tops - element_ones))


def packed(digits: Array, p: int) -> Array:
    return (digits.astype(u64) << u64(digit_bits(p)) * np.arange(digits.shape[-1], dtype=u64)).sum(axis=-1, dtype=u64)


@numba.njit(inline="always")
def add(a: Any, b: Any, how: BitFields) -> Any:
    """Digit by digit, modulo p. A digit is p or more if adding 2^top_bit - p to it sets its top bit."""
    if how.p == 2:
        return a ^ b
    too_high = (a + b + how.ones * ((u64(1) << how.top_bit) - how.p)) >> how.top_bit & how.ones
    return a + b - too_high * how.p


@numba.njit(inline="always")
def nonzero_elements(value: Any, how: BitFields) -> int:
    """Mark each by its highest bit, and count the marks in pairs, nibbles and bytes."""
    marks = ((value & how.element_rests) + how.element_rests | value) & how.element_tops
    marks -= marks >> u64(1) & u64(0x5555555555555555)
    marks = (marks & u64(0x3333333333333333)) + (marks >> u64(2) & u64(0x3333333333333333))
    return int((marks + (marks >> u64(4)) & u64(0x0F0F0F0F0F0F0F0F)) * u64(0x0101010101010101) >> u64(56))


@numba.njit(inline="always")
def slot(key: Any, bits: int) -> Any:
    return key * u64(0x9E3779B97F4A7C15) >> u64(64 - bits)


@numba.njit
def extend(shorter: Array, effects: Array, how: BitFields, longer: Array) -> None:
    """Fill `longer` with each pattern plus each letter at each later position."""
    row = 0
    for parent in range(len(shorter)):
        old = shorter[parent]
        key, x, z = old.key, old.x, old.z
        for position in range(old.position + 1, effects.shape[0]):
            for letter in range(effects.shape[1]):
                new = longer[row]
                new.key = add(key, effects[position, letter, 0], how)
                new.x, new.z = add(x, effects[position, letter, 1], how), add(z, effects[position, letter, 2], how)
                new.parent, new.position, new.letter = parent, position, letter
                row += 1


@numba.njit
def index(rows: Array, bits: int) -> tuple[Array, Array, Array]:
    """A hash table: the rows in order of their slots, where each slot starts, and a bit for each sixteenth of one."""
    table, starts, used = np.empty_like(rows), np.zeros(2**bits + 2, np.uint32), np.zeros(2 ** (bits + 1), np.uint8)
    for row in rows:
        fine = slot(row.key, bits + 4)
        used[fine >> u64(3)] |= u64(1) << (fine & u64(7))
        starts[slot(row.key, bits) + u64(2)] += 1
    for i in range(1, len(starts)):
        starts[i] += starts[i - 1]
    for row in rows:
        place = slot(row.key, bits) + u64(1)
        table[starts[place]] = row
        starts[place] += 1
    return table, starts, used


@numba.njit
def matches(hashed: Any, bits: int, probes: Array, first: int, width: int, room: int, how: BitFields) -> Any:
    """Step 4, for the probes from `first` on: pairs of rows, and the probe to go on with.

    The two sides number the positions from opposite ends. `room` is the weight that is left for the outside.
    """
    table, starts, used = hashed
    pairs = [(np.int64(0), np.int64(0)) for _ in range(0)]  # empty, with a type for numba
    for j in range(first, len(probes)):
        probe = probes[j]
        fine = slot(probe.key, bits + 4)
        if used[fine >> u64(3)] >> (fine & u64(7)) & u64(1):
            for i in range(starts[fine >> u64(4)], starts[(fine >> u64(4)) + u64(1)]):
                row = table[i]
                is_light = nonzero_elements(row.x ^ probe.x | row.z ^ probe.z, how) <= room
                if is_light and row.key == probe.key and row.position + probe.position < width - 1:
                    pairs.append((np.int64(i), np.int64(j)))
            if len(pairs) >= MOST_PAIRS:
                return pairs, j + 1
    return pairs, len(probes)


# The search.


class ReducedWindow:
    """Step 2. With the digits v inside, a word that commutes with S is v @ completion, and v @ conditions = 0."""

    def __init__(self, code: GivenCode, inside: Array, most_letters: int) -> None:
        size = 2 * code.s
        columns = np.arange(code.n * size).reshape(code.n, size)
        outside = np.setdiff1d(np.arange(code.n), inside)
        while True:
            order = np.concatenate([columns[outside], columns[inside]]).ravel()
            rows, pivots = reduced(code.checks[:, order], code.p)
            is_free = ~np.isin(np.arange(len(outside) * size), pivots).reshape(-1, size).all(axis=1)
            if not is_free.any():
                break
            inside, outside = np.concatenate([inside, outside[is_free]]), outside[~is_free]
            most_letters += int(is_free.sum())
        solved, self.width, self.most_letters = len(outside) * size, len(inside), most_letters
        self.forced, self.conditions = -rows[:solved, solved:].T % code.p, rows[solved:, solved:].T
        self.completion = np.hstack([self.forced, np.eye(self.width * size, dtype=int)])[:, np.argsort(order)]

    def effects(self, code: GivenCode, letters: Array) -> Array:
        """By position and letter: the key, x and z of a pattern with only that letter."""
        p, s, fit, conditions = code.p, code.s, 64 // digit_bits(code.p), self.conditions
        if conditions.shape[1] > fit:  # any combinations of them will do
            conditions = times(conditions, np.random.default_rng(0).integers(p, size=(conditions.shape[1], fit)), p)
        shown = self.forced.reshape(len(self.forced), -1, 2, s)[:, : fit // s]
        parts = conditions, shown[:, :, 0], shown[:, :, 1]
        by_position = (part.reshape(self.width, 2 * s, -1) for part in parts)
        return np.stack([packed(times(letters, part, p), p) for part in by_position], axis=2)


def patterns(count: int, effects: Array, how: BitFields, most: int) -> Iterator[list[Array]]:
    """All patterns of so many letters, about `most` at a time. A batch is followed by its parents, and so on."""
    if count == 0:
        yield [np.array([(0, 0, 0, 0, -1, 0)], PATTERN)]
        return
    for shorter, *ancestors in patterns(count - 1, effects, how, most):
        children = (len(effects) - 1 - shorter["position"].astype(int)) * effects.shape[1]
        cuts = np.flatnonzero(np.diff(np.cumsum(children) // most)) + 1
        for parents, counts in zip(np.split(shorter, cuts), np.split(children, cuts)):
            extend(parents, effects, how, longer := np.empty(counts.sum(), PATTERN))
            yield [longer, parents, *ancestors]


def spelled(batch: list[Array], rows: Array, width: int, letters: Array) -> Array:
    """The digits of some patterns of a batch, by row and position."""
    digits = np.zeros((len(rows), width, letters.shape[1]), int)
    for level in batch[:-1]:
        digits[np.arange(len(rows)), level["position"][rows]] = letters[level["letter"][rows]]
        rows = level["parent"][rows]
    return digits


def search(code: GivenCode, window: ReducedWindow, weight: int, tick: Callable[[], None]) -> Iterator[Array]:
    """Step 3. It yields a counting word of at most this weight, if there is one with few enough letters inside."""
    letters = np.indices([code.p] * 2 * code.s).reshape(2 * code.s, -1).T[1:]
    effects, how, width = window.effects(code, letters), packing(code.p, code.s), window.width
    for t in range(1, min(window.most_letters, weight) + 1):
        for direction in 1, -1:
            left, right = (ceil(t / 2), ceil(width / 2), direction), (t // 2, width, -direction)
            # The shorter list is kept in a table, and the other is looked up in it.
            sides = sorted([left, right], key=lambda side: comb(side[1], side[0]) * len(letters) ** side[0])
            kept, probed = ((count, np.ascontiguousarray(effects[::step][:span])) for count, span, step in sides)
            for table in patterns(*kept, how, TABLE_ROWS):
                hashed = index(table[0], bits := len(table[0]).bit_length() + 1)
                table[0] = hashed[0]
                for probes in patterns(*probed, how, PROBE_ROWS):
                    done = 0
                    while done < len(probes[0]):
                        tick()
                        pairs, done = matches(hashed, bits, probes[0], done, width, weight - t, how)
                        for start in range(0, len(pairs), MOST_PAIRS):
                            i, j = np.array(pairs[start : start + MOST_PAIRS]).T
                            first = spelled(table, i, width, letters)[:, :: sides[0][2]]
                            second = spelled(probes, j, width, letters)[:, :: sides[1][2]]
                            words = times((first - second).reshape(len(i), -1), window.completion, code.p)
                            yield from code.counting(words, weight)


@lru_cache(maxsize=2**16)
def window_seconds(q: int, n: int, k: Fraction, weight: int, width: int, most_letters: int) -> float:
    """An estimate, from the number of patterns, of matches, and of pairs that are tested in full."""
    (p, s), letters = prime_and_degree(q), q * q - 1.0
    conditions, fit = int(s * (2 * width - n - k)), 64 // digit_bits(p)
    if conditions < 0 or most_letters * q.bit_length() > 100:
        return inf
    shown, seconds = min(n - width, fit // s), 0.001 + 2e-7 * n**2
    for t in range(1, min(most_letters, weight) + 1):
        lists = (ceil(width / 2), ceil(t / 2)), (width, t // 2)
        kept, probed = sorted(comb(span, count) * letters**count for span, count in lists)
        matched = kept * probed / p ** min(conditions, fit)
        light = sum(comb(shown, i) * letters**i for i in range(min(shown, weight - t) + 1)) / (q * q) ** shown
        seconds += 2e-9 * (120 * kept + 25 * probed * ceil(kept / TABLE_ROWS) + matched * (7 + 10 * n * light))
    return seconds


def choices(q: int, n: int, k: Fraction, weight: int) -> list[tuple[float, int, int]]:
    """(estimated seconds, A, B), the quickest first."""

    def seconds(width: int, letters: int) -> float:
        plain = window_seconds(q, n, k, weight, width, letters)
        if plain == inf or width == n or 2 * width - n - k > 20:
            return plain
        chance_to_grow = 0.7 * q ** -float(2 * width - n - k)  # in step 2, for a random code
        return plain + chance_to_grow * window_seconds(q, n, k, weight, width + 1, letters + 1)

    every = [(1, 1)] + [(a, b) for b in range(2, min(n, 40) + 1) for a in range(1, b)]
    return sorted((b * seconds(ceil(n * a / b), weight * a // b), a, b) for a, b in every)


def cover(code: GivenCode, weight: int) -> tuple[float, list[ReducedWindow]]:
    """Step 1: windows, with their estimated seconds. They may grow in step 2, so a few choices are tried."""
    circle = np.random.default_rng(0).permutation(code.n)  # in the given order, many more letters would be left free
    size = code.q, code.n, code.k, weight
    best = window_seconds(*size, code.n, weight), [ReducedWindow(code, circle, weight)]
    for estimate, a, b in choices(*size)[:4]:
        if estimate < min(best[0], 10**9):
            blocks = np.array_split(circle, b) * 2
            windows = [ReducedWindow(code, np.concatenate(blocks[i : i + a]), weight * a // b) for i in range(b)]
            seconds = sum(window_seconds(*size, each.width, each.most_letters) for each in windows)
            best = (seconds, windows) if seconds < best[0] else best
    return best


def check(code: GivenCode, d: int, seconds: float = inf, say: Callable[[str], None] = print) -> None:
    """Return if the distance is at least d. Else raise Refuted, or GaveUp once it would take more processor time."""
    started = said = time.process_time()
    last, proved, where = min(max(d - 1, 0), code.n), 1, ""

    def tick() -> None:
        nonlocal said
        if (now := time.process_time()) > started + seconds:
            raise GaveUp(f"the time is up, and only d >= {proved} is proved")
        if now > said + 5:
            say(f"{where}, after {(said := now) - started:.0f} s")

    final = cover(code, last)
    say(f"Excluding all weights up to {last} should take about {final[0]:.2g} s.")
    # The last round alone is the proof. Much quicker rounds go first, to refute a false claim early.
    allowance = final[0] / 30 if final[0] < seconds else seconds / 30
    for weight in range(1, last + 1):
        if weight < last and allowance < 0.02:
            continue
        estimate, windows = final if weight == last else cover(code, weight)
        if weight < last and (allowance := allowance - estimate) < 0:
            continue
        if estimate > seconds:
            raise GaveUp(f"that is more than {seconds:.0f} s, and only d >= {proved} is proved")
        for number, window in enumerate(windows, 1):
            where = f"Weights up to {weight}: window {number} of {len(windows)}"
            for word in search(code, window, weight, tick):
                raise Refuted(f"this word of weight {code.weights(word[None])[0]} counts: {code.text(word)}")
        proved = weight + 1


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").partition("\n")[0])
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("d", type=int, metavar="D")
    parser.add_argument("--seconds", type=float, default=3600, metavar="S", help="give up past this time (3600)")
    options = parser.parse_args()
    try:
        code = GivenCode(options.file.read_text("utf-8-sig", "replace"))
        print(f"The rows commute, and give an [[{code.n},{code.k}]] code with q = {code.q}.", flush=True)
        check(code, options.d, options.seconds, lambda text: print(text, flush=True))
    except Refuted as reason:
        print(f"REFUTED: {reason}")
        return 1
    except (GaveUp, OSError, MemoryError, KeyboardInterrupt) as reason:
        print(f"GAVE UP: {str(reason) or type(reason).__name__}")
        return 2
    print(f"PROVED: d >= {options.d}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
