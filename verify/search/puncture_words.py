"""Words of as many different weights as can be found in a puncture code. Each weight is the length of a new code."""

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import SYMBOL, Array, Field, Tables
from verify.algebra.kernel import kernel
from verify.algebra.linalg import add_multiple


@kernel
def _note_neighbours(centre: Array, rows: Array, factors: Array, words: Array, field: Tables) -> None:
    """Store each word that is up to two rows away from the centre, if it is the first of its weight."""
    near, word = np.empty_like(centre), np.empty_like(centre)
    for i in range(len(rows)):
        for j in range(len(centre)):
            near[j] = centre[j]
        add_multiple(near, rows[i], factors[i], field)
        for other in range(i + 1):
            for j in range(len(centre)):
                word[j] = near[j]
            if other < i:
                add_multiple(word, rows[other], factors[other], field)
            weight = np.uint16(0)
            for j in range(len(centre)):
                weight += np.uint16(word[j] != 0)
            if not words[weight, -1]:
                words[weight, :-1], words[weight, -1] = word, 1


def words_by_weight(basis: Array, field: Field, patience: int, random: np.random.Generator) -> dict[int, Array]:
    """It ends after `patience` information sets that bring no new weight.

    The lightest words are nearly zero on some information set, and the heaviest nearly nowhere zero.
    """
    (dimension, n), idle = basis.shape, 0
    words = np.zeros((n + 1, n + 1), SYMBOL)  # the last column marks the weights found
    while dimension and idle < min(patience, field.order**dimension // dimension**2 + 1):
        order, before = random.permutation(n), words[:, -1].sum()
        rows = linalg.symbols(linalg.row_basis(basis[:, order], field)[:, np.argsort(order)])
        for density in 0, random.random(), 1:
            coefficients, factors = linalg.symbols(random.integers(1, field.order, (2, dimension)))
            centre = linalg.matmul((coefficients * (random.random(dimension) < density))[None], rows, field)[0]
            words[np.count_nonzero(centre)] = [*centre, 1]
            _note_neighbours(centre, rows, factors, words, field.tables)
        idle = idle + 1 if words[:, -1].sum() == before else 0
    return {int(weight): words[weight, :-1] for weight in np.flatnonzero(words[:, -1]) if weight}
