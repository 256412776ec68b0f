"""Inner codes for concatenation: a basis g_1, ..., g_m of a state's stabilizer, in a good order.

Every prefix of the basis spans a stabilizer code. The x weight of g_j is the least weight of a word that is new in the
span of g_1, ..., g_j. Its z weight is that of the lightest word that commutes with g_1, ..., g_(j-1) but not with g_j.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from verify.algebra import forms, linalg
from verify.algebra.field import GF, SYMBOL, Array, Field

MAX_STATE_SIZE = 2**14  # every word and every syndrome is listed
GRAPHS_TRIED, CHOICES = 40, 48


class Flag(NamedTuple):
    x: Array
    z: Array  # the partners of the rows of x in a symplectic basis
    x_weights: tuple[int, ...]
    z_weights: tuple[int, ...]


class _State:
    """A graph state. Words and syndromes are both indexed by the vectors of GF(q)^m."""

    def __init__(self, adjacency: Array, field: Field) -> None:
        self.field, self.m = field, len(adjacency)
        self.rows = np.hstack([np.eye(self.m, dtype=SYMBOL), adjacency])
        self.places = field.order ** np.arange(self.m)
        self.vectors = linalg.symbols(np.arange(field.order**self.m)[:, None] // self.places % field.order)
        self.weights = forms.weights(linalg.matmul(self.vectors, self.rows, field))

    def leaders(self) -> Array:
        """For each syndrome, the least weight of a word that has it."""
        tables, least = self.field.tables, np.where(self.vectors.any(axis=1), self.m, 0)
        for position in range(self.m):
            with_letter = least
            for column in self.rows[:, position], self.rows[:, self.m + position]:
                moves = (tables.add[self.vectors, step] @ self.places for step in tables.mul[:, column])
                with_letter = np.min([with_letter[move] for move in moves], axis=0)
            least = np.minimum(least, with_letter + 1)
        return least

    def flag(self, leaders: Array, random: np.random.Generator) -> Flag:
        """Greedily take heavy words that detect the lightest errors left, with a random balance between the two."""
        field, unseen = self.field, np.arange(1, len(self.vectors))
        order, x_weights, z_weights, balance = [], [], [], np.exp(random.normal(1, 1.5))
        new_weights = np.where(self.vectors.any(axis=1), self.weights, 0)  # the least in each coset of the span
        for _ in range(self.m):
            heavy = np.flatnonzero(new_weights >= max(1, new_weights.max() - random.choice([0, 0, 0, 1, 2])))
            choices = random.choice(heavy, CHOICES)
            light = unseen[leaders[unseen] <= leaders[unseen].min() + 1]
            missed = forms.euclidean(self.vectors[choices], self.vectors[light], field) == 0
            costs = np.log(missed @ 30.0 ** (leaders[light].min() - leaders[light]) + 0.01)
            order.append(best := self.vectors[choices[(balance * costs - new_weights[choices]).argmin()]])
            is_seen = forms.euclidean(self.vectors[unseen], best[None], field)[:, 0] != 0
            x_weights.append(int(new_weights[best @ self.places]))
            z_weights.append(int(leaders[unseen[is_seen]].min()))
            unseen, steps = unseen[~is_seen], field.tables.mul[:, best]
            new_weights = np.min([new_weights[field.tables.add[self.vectors, s] @ self.places] for s in steps], axis=0)
        inverse = linalg.inverse(np.array(order), field)
        assert inverse is not None
        partners = np.hstack([np.zeros_like(inverse), inverse.T])
        return Flag(linalg.matmul(np.array(order), self.rows, field), partners, tuple(x_weights), tuple(z_weights))


def _random_state(m: int, field: Field, random: np.random.Generator) -> _State:
    """A circulant graph, perhaps with one more vertex that is joined to all; or else any graph."""
    entries, size = random.integers(field.order, size=(m, m)), m - random.integers(2)
    if random.random() < 0.7:
        offsets = np.abs(np.arange(size) - np.arange(size)[:, None])
        entries[:size, :size], entries[:size, size:] = entries[0, np.minimum(offsets, size - offsets)], 1
    return _State(linalg.symbols(np.triu(entries, 1) + np.triu(entries, 1).T), field)


def random_flags(q: int, m: int, count: int, random: np.random.Generator) -> Iterator[Flag]:
    """Of one of the better among some random states."""
    states = (_random_state(m, GF(q), random) for _ in range(int(random.integers(1, GRAPHS_TRIED))))
    state = min(states, key=lambda state: np.bincount(state.weights, minlength=m + 1).tolist())
    leaders = state.leaders()
    return (state.flag(leaders, random) for _ in range(count))
