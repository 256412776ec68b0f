"""How long a type should take, and which of its modules are best chosen last. A poor estimate only wastes time."""

from collections.abc import Iterator
from itertools import combinations
from math import exp, inf, log2
from typing import Any, NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.search.groups.actions import Action

MOST_WORDS = 150_000  # in one list
MOST_TABLE_BITS, MOST_CHOICES = 14, 3  # a larger table of the sieve leaves the cache
STORE_SECONDS, WORD_SECONDS, LIST_SECONDS, DRAW_SECONDS, TEST_SECONDS = 4e-10, 5e-6, 0.03, 2e-3, 3e-4
SCREEN_SECONDS = 5e-3
BITS_TO_DOUBLE = 5  # with so many checks fewer, a search takes twice as long
# Measured: a list has about this many words for each expected orbit, and far more if there are short orbits.
REPEATS, REPEATS_IF_SHORT = 2, 3
# Measured, against a proof on one long cycle: on several, further for each position in a short orbit, and on none.
ON_BLOCKS, ON_SHORT_POSITION, WITHOUT_SHIFTS = 1.4, 0.2, 30
CANDIDATE_SECONDS = 3e-8  # in the sieve
HOPELESS = 28.0  # expected orbits of light words


class Ending(NamedTuple):
    seconds: float  # expected, until a code turns up
    last: tuple[int, ...]  # the components whose last module is left to the sieve; none if all are drawn
    words: float = MOST_WORDS  # expected in the list
    listings: float = 0  # expected
    list_seconds: float = 0  # of each
    is_planned: bool = False  # whether that is the engine's own prediction

    def planned(self, list_seconds: float) -> "Ending":
        seconds = self.seconds + self.listings * (list_seconds - self.list_seconds)
        return self._replace(seconds=seconds, list_seconds=list_seconds, is_planned=True)

    def drawn(self, copies: Array) -> Array:
        return copies - np.isin(np.arange(len(copies)), self.last)


def freedom(action: Action, copies: Array, against: Array) -> Array:
    """For each component, the bits of choice in its last module. `against` is the type it must be orthogonal to."""
    group = action.group
    is_own = (group.partners == np.arange(len(copies))) & (action.sides == 1)
    dimensions = action.multiplicities - copies - against[group.partners] + is_own
    return (dimensions - is_own * 0.5) * group.bits * (dimensions > 0)


def slowdown(action: Action, copies: Array, d: Array | int) -> Array:
    """Roughly how much longer a search takes than on one long cycle. The engine sets short orbits aside if it can."""
    short = action.n % action.group.size
    factor = (ON_BLOCKS + ON_SHORT_POSITION * short) * np.maximum(d / action.group.a, 1) ** 2
    return np.minimum(factor * np.where(action.checks_short_orbits(copies), 1, WITHOUT_SHIFTS), WITHOUT_SHIFTS)


def _draw_seconds(action: Action, proof_seconds: Any) -> Any:
    """To draw a whole code, and find a light word in it."""
    return DRAW_SECONDS + proof_seconds / (5 * action.group.a)


def rough_search_seconds(action: Action, orbits: Array, proof_seconds: Array) -> Array:
    """For many types at once: by drawing alone, or by one list and the sieve. `orbits` is [type, side]."""
    tries = np.exp(orbits).sum(axis=1)
    return np.minimum(tries * _draw_seconds(action, proof_seconds), 2 * proof_seconds + tries * CANDIDATE_SECONDS)


def endings(action: Action, copies: Array, against: Array, by_kind: Array, proof_seconds: float) -> Iterator[Ending]:
    """`by_kind` has the expected orbits of light words."""
    group, orbits = action.group, max(by_kind.sum(), 0.1)
    yield Ending(exp(orbits) * _draw_seconds(action, proof_seconds) if orbits < HOPELESS else inf, ())
    if orbits > HOPELESS:
        return
    bits, free = group.bits, freedom(action, copies, against) * (copies > 0)
    repeats = REPEATS * group.b * (REPEATS_IF_SHORT if action.n % group.size else 1)  # the lister uses only x
    useful = sorted(np.flatnonzero((free > 0) & (bits <= MOST_TABLE_BITS)).tolist(), key=lambda i: (-free[i], -bits[i]))
    by_size = [i for size in set(bits[useful]) for i in [each for each in useful if bits[each] == size][:MOST_CHOICES]]
    for last in (each for count in range(1, MOST_CHOICES + 1) for each in combinations(by_size[:8], count)):
        total, are_paired = sum(bits[i] for i in last), any(group.partners[i] in set(last) - {i} for i in last)
        if total > MOST_TABLE_BITS or (are_paired and action.sides == 1):
            continue
        unseen = by_kind[~group.detects[:, last].any(axis=1)].sum()  # a draw must lack these by luck
        if (words := repeats * max(orbits - unseen, 0.1) * 2**total) > MOST_WORDS:
            continue
        others = sum(log2(1 + (bits == bits[i]).sum() / 2 / len(last)) for i in last)  # other components will do too
        waste = 2.0 ** sum(-free[i] % bits[i] for i in last)  # on candidates that are not isotropic
        listings = max(1, exp(orbits - unseen) / 2 ** min(sum(free[i] for i in last) + others, 60))
        sieving = exp(orbits - unseen) * (orbits + 2) * STORE_SECONDS * waste
        cells_left = exp((orbits - unseen) * min(1, sum(2 ** -bits[i] for i in last)))
        sieving += cells_left * TEST_SECONDS
        listing = proof_seconds * 2 ** (total / BITS_TO_DOUBLE)
        seconds = listings * (exp(unseen) * SCREEN_SECONDS + LIST_SECONDS + listing + words * WORD_SECONDS) + sieving
        yield Ending(seconds, last, words, listings, listing)
