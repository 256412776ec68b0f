"""Choose a module before the last ones, so that it leaves them the fewest words.

A typical module leaves K W of the listed words to a sieve whose table has K cells, and a cell is a code with a chance
near exp(-W). The best of many modules leaves z sqrt(K W) fewer, with z up to 5. Over a small field that is worth far
more than the time for ranking them.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import kernel
from verify.distance import clock
from verify.distance.bits.packing import Packing
from verify.search.groups.choices import Choice, escape_odds
from verify.search.groups.walk import Lines, LineWalk, advance

MOST_KEPT = 256  # of one batch
FATAL = 1000.0  # the load of a word that no later module can detect


@kernel
def _keep_lightest(
    lines: Lines, loads: Array, striking: int, cells: Array, step: int, end: int, packing: Packing, kept: Array
) -> Array:
    """Rows of `kept` get a step and a cell. It gives their loads: the sums over the words that escape them."""
    totals, lightest = np.zeros(cells[-1] + 1, np.float32), np.full(len(kept), FATAL, np.float32)
    index, heaviest = lines.strikes, 0
    for line in range(step, end):
        if advance(lines, line, packing):
            level = np.float32(0)
            for word in range(striking, len(index)):
                if index[word] == 0:
                    level += loads[word]
            for cell in cells:
                totals[cell] = level
            for word in range(striking):
                totals[index[word]] += loads[word]
            for cell in cells:
                if totals[cell] < lightest[heaviest]:
                    lightest[heaviest], kept[heaviest, 0], kept[heaviest, 1] = totals[cell], line, cell
                    heaviest = int(np.argmax(lightest))
    return lightest


def best_modules(
    choices: Sequence[Choice], words: Array, batch: float, list_seconds: float, random: np.random.Generator
) -> Iterator[tuple[dict[int, Array], Array]]:
    """Vectors for the first choice, each with the words that it leaves to the others.

    They are the best of one batch of so many candidates after another. A batch goes on until the caller has spent on
    it what it has cost: its ranking, and its share of the list.
    """
    first, *later = choices
    words = words[np.argsort(first.is_level[words], kind="stable")]
    with np.errstate(divide="ignore"):
        loads = np.minimum(-np.log1p(-escape_odds(later, words)), FATAL).astype(np.float32)
    walk, striking = LineWalk([first], words, random), int((~first.is_level[words]).sum())
    steps = 1 + int(batch / first.component.isotropic_share / len(walk.cells))
    for step in range(0, walk.length, steps):
        started, end, kept = clock.now(), min(step + steps, walk.length), np.empty((MOST_KEPT, 2), np.int64)
        lightest = _keep_lightest(walk.lines, loads, striking, walk.cells, step, end, walk.packing, kept)
        best = walk.isotropic(kept[np.argsort(lightest)[: (lightest < FATAL).sum()]])
        next_batch = 2 * clock.now() - started + list_seconds * (end - step) / walk.length
        for vectors in best:
            yield vectors, first.escaping(vectors[first.number], words)
            if clock.now() > next_batch:
                break
        if not (lightest < FATAL).any():
            return
