"""Large sets of lines in a binary projective space, any d - 1 of them independent, with a prescribed symmetry.

Such a set is the check matrix of an additive code of distance d, with one line for each qubit. A line is two
syndromes, each an integer. For a linear code with d = 4 the lines are the points of a cap over GF(4).
"""

from typing import NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel

# To add one more orbit. One that fails only as it is entered counts as many tries, and so does a first one that fails.
MOST_TRIES, SYNDROMES_PER_TRY = 3000, 2**13


class Geometry(NamedTuple):
    d: int
    most_lines: int
    symmetry: Array  # the image of each syndrome
    times_w: Array  # the same for the scalar w, or empty if the code need not be linear


class RuledOut(NamedTuple):
    """What the lines so far rule out."""

    letters: Array  # for each syndrome, the least number of letters that give it, or d - 1 for more than d - 2
    near: Array  # those with at most d - 3, after their count in near[0]


@inlined
def _points(x: int, z: int) -> tuple[np.int64, np.int64, np.int64]:
    return np.int64(x), np.int64(z), np.int64(x ^ z)


@inlined
def _is_free(x: int, z: int, letters: Array, d: int) -> bool:
    return min(letters[x], letters[z], letters[x ^ z]) > d - 2


@inlined
def _cover_line(x: int, z: int, cover: RuledOut, d: int) -> None:
    letters, near = cover
    for i in range(1, near[0] + 1):
        count = letters[near[i]] + 1
        for point in _points(x, z):
            reached = near[i] ^ point
            if letters[reached] > count:
                if count <= d - 3 < letters[reached]:
                    near[0] += 1
                    near[near[0]] = reached
                letters[reached] = count


@inlined
def _write_orbit(x: int, z: int, orbit: Array, letters: Array, geometry: Geometry) -> int:
    """Its size; or 0 if it does not fit, or if two of its lines are seen at once to clash."""
    u, v, line = x, z, _points(x, z)
    for size in range(len(orbit)):
        orbit[size, 0], orbit[size, 1] = u, v
        u, v = geometry.symmetry[u], geometry.symmetry[v]
        if u in line and v in line:
            return size + 1
        for point in line:
            if min(letters[point ^ u], letters[point ^ v], letters[point ^ u ^ v]) <= geometry.d - 3:
                return 0
    return 0


@kernel
def _enter(orbit: Array, cover: RuledOut, saved: Array, d: int) -> bool:
    """False, with the cover as it was, if one of the lines depends on others."""
    letters, near_count = cover.letters, cover.near[0]
    for j in range(len(letters) if len(orbit) > 1 else 0):
        saved[j] = letters[j]
    for i in range(len(orbit)):
        if not _is_free(orbit[i, 0], orbit[i, 1], letters, d):
            for j in range(len(letters)):
                letters[j] = saved[j]
            cover.near[0] = near_count
            return False
        _cover_line(orbit[i, 0], orbit[i, 1], cover, d)
    return True


@kernel
def _fill(kept: Array, lines: Array, orbits: Array, cover: RuledOut, geometry: Geometry) -> int:
    """Take the orbits of the kept lines, and then random ones while any fit. Returns the number of lines."""
    letters, d, is_linear = cover.letters, geometry.d, len(geometry.times_w) > 0
    letters[:], cover.near[:2] = d - 1, 0
    letters[0], cover.near[0] = 0, 1
    saved, free = np.empty_like(letters), np.arange(len(letters), dtype=np.int32)
    count, free_count, tries = 0, len(free), 0
    for turn in range(2**62):
        if turn < len(kept):
            x, z = kept[turn, 0], kept[turn, 1]
        elif free_count and tries < min(MOST_TRIES, free_count if is_linear else free_count**2):
            place = np.random.randint(free_count)
            x = free[place]
            z = geometry.times_w[x] if is_linear else free[np.random.randint(free_count)]
            if letters[x] <= d - 2:
                free_count -= 1
                free[place] = free[free_count]
                continue
        else:
            break
        size = _write_orbit(x, z, lines[count:], letters, geometry) if _is_free(x, z, letters, d) else 0
        if size and _enter(lines[count : count + size], cover, saved, d):
            orbits[count : count + size] = count
            count, tries = count + size, 0
        else:
            tries += (1 + (size + len(letters) // SYNDROMES_PER_TRY if size else 0)) * (1 if count else 10)
    return count


class LineSet:
    """A local search: drop a few orbits, fill up again at random, and keep the result unless it is much smaller."""

    def __init__(self, geometry: Geometry, random: np.random.Generator) -> None:
        size = len(geometry.symmetry)
        self.geometry, self.random = geometry, random
        self.cover = RuledOut(np.empty(size, np.uint8), np.empty(size + 1, np.int32))
        self.size, self.leaders = 0, np.zeros((0, 2), np.int32)

    def step(self) -> Array:
        """The next set of lines, whether or not the search goes on from it."""
        lines, orbits = np.empty((self.geometry.most_lines, 2), np.int32), np.empty(self.geometry.most_lines, np.int64)
        kept = self.random.permutation(self.leaders)[self.random.geometric(0.4) :]
        size = _fill(kept, lines, orbits, self.cover, self.geometry)
        if size >= self.size * (1 - self.random.exponential(0.01)):
            self.size, self.leaders = size, lines[np.unique(orbits[:size])]
        return lines[:size]
