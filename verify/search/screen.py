"""Reject a candidate that has a light word, in far less time than a proof takes. It looks for pure codes only."""

from contextlib import closing
from functools import cache
from math import inf

import numpy as np

from verify.algebra.field import GF, SYMBOL, Array
from verify.constructions.parts.spaces import Product, Space
from verify.distance import runner, witness
from verify.distance.methods.elimination.planning import Elimination
from verify.distance.plan import Inconclusive
from verify.distance.problem import Problem
from verify.distance.structure.symmetry import find_symmetry

CONFIDENCE = 4  # each orbit of light words escapes the sieve with probability about exp(-CONFIDENCE)


@cache
def _scalars(product: Product, q: int) -> Array:
    """How the classical code's field acts on the words that the stabilizers check."""
    space = Space(product, GF(q))
    size, field = 2 * space.qudit.degree, space.field
    units = space.rows(np.eye(size, dtype=SYMBOL)[:, None])
    return np.array([space.digits(field.mul(units, scalar))[:size, 0].T for scalar in field.exp[: field.degree]])


class Screen:
    """For stabilizers of the same shape as a sample, in digits, whose words have this many shifts.

    The stabilizers serve as checks as they are: that code differs from the normalizer only letter by letter.
    """

    def __init__(self, space: Space, sample: Array, d: int, shifts: int) -> None:
        self.problem, self.d, p = Problem.of_checks(GF(space.field.p), sample), d, space.field.p
        scalars, (rows, n, digits) = _scalars(space.product, space.qudit.order), self.problem.checks.shape
        shape = witness.best_split(p, digits, n, rows, p ** len(scalars) - 1, d - 1)
        self.sieve, self._symmetry = witness.stern_layout(p, rows, scalars, shape), find_symmetry(self.problem, scalars)
        sifting = min(CONFIDENCE / shape.chance(d - 1) / shifts * shape.seconds, 10)
        eliminating = Elimination(self.problem, self._symmetry, d - 1).rough_seconds()
        # Over large fields, a few tries reject the worst candidates, and elimination all other bad ones.
        self._eliminates = eliminating < sifting
        self.tries = 1 + int((eliminating / 30 if self._eliminates else sifting) / shape.seconds)

    def is_eliminated(self, checks: Array) -> bool:
        """The second stage, for what has passed the sieve."""
        if not self._eliminates:
            return False
        problem = Problem.of_checks(self.problem.field, checks)
        tasks = Elimination(problem, self._symmetry, self.d - 1).best_plan().tasks()
        try:
            with closing(runner.run(tasks, [(0, sum(task.units for task in tasks))], 1, inf)) as batches:
                return any(len(batch.words) for batch in batches)
        except Inconclusive:  # there were too many
            return True

    def passes(self, checks: Array) -> bool:
        columns = witness.pack_columns(checks, self.sieve)
        best, found = np.full(2, self.d), np.empty((2, columns.shape[1]), SYMBOL)
        witness.stern_search(columns, found[:0], self.sieve, self.tries, 2**62, self.d - 1, best, found)
        return best[1] == self.d and not self.is_eliminated(checks)
