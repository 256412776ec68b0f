"""Find the light checks of a problem, however its rows were given.

Any spanning set of checks describes the same words, so a poor result here costs time and never a word.
"""

from math import comb

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import SYMBOL, Array
from verify.distance.problem import Problem, word_weights
from verify.distance.structure.symmetry import fixed_noise

HEAVIEST = 24  # of use to the methods for sparse checks
SURPRISE = 100  # a check is light if a random code has one like it less than once in this many times
SAMPLES, PATIENCE, MOST_WORK = 6, 12, 10**10  # tries for an impression; without a gain; symbols that all may touch


def heaviest_light_weight(problem: Problem) -> int:
    """Up to this weight, a check would be a surprise in a random problem of this size."""
    cosets = problem.p ** (problem.n * problem.letter_digits - len(problem.checks))
    weights = range(1, min(HEAVIEST, problem.n) + 1)
    return next((w - 1 for w in weights if SURPRISE * comb(problem.n, w) * problem.letters**w > cosets), weights[-1])


def _reduced_at_random(problem: Problem, attempt: int) -> Array:
    """The checks in echelon form, for positions in a random order. A light check often meets only one pivot."""
    order = np.lexsort(fixed_noise((2, problem.n), 251, attempt))
    rows, pivots = linalg.rref(linalg.flatten(problem.checks.take(order, axis=1)), problem.field)
    shared = np.flatnonzero(np.diff(pivots // problem.letter_digits) == 0)  # two pivots at one position
    sums = [(rows[shared] + factor * rows[shared + 1]) % problem.p for factor in range(1, problem.p)]
    return np.vstack([rows, *sums], dtype=SYMBOL).reshape(-1, *problem.checks.shape[1:]).take(np.argsort(order), axis=1)


def _lightest_basis(checks: Array, problem: Problem) -> Array:
    checks = checks[np.argsort(word_weights(checks), kind="stable")]
    return checks[linalg.independent_rows(linalg.flatten(checks), problem.field)]


def _looks_sparse(problem: Problem) -> bool:
    weights = word_weights(problem.given_checks)
    return not len(weights) or weights.max() <= min(heaviest_light_weight(problem), 3 * weights.min())


def sampled_checks(problem: Problem) -> Array:
    """Checks that span all, with the light ones that a few tries show. The given ones, if there seem to be none."""
    if _looks_sparse(problem):
        return problem.given_checks
    found, light = (
        np.concatenate([problem.given_checks, _reduced_at_random(problem, 0)]),
        heaviest_light_weight(problem),
    )
    if word_weights(found).min() > light:
        return problem.given_checks
    more = np.concatenate([_reduced_at_random(problem, attempt) for attempt in range(1, SAMPLES)])
    return _lightest_basis(np.concatenate([found, more[word_weights(more) <= light]]), problem)


def light_checks(problem: Problem, basis: Array) -> Array:
    """Go on from a sample until tries stop paying. The result is the same on every machine."""
    if basis is problem.given_checks:
        return basis
    weights, last_gain = word_weights(basis), 0
    for attempt in range(SAMPLES, MOST_WORK // basis.size // len(basis), SAMPLES):
        rows = np.concatenate([_reduced_at_random(problem, attempt + i) for i in range(SAMPLES)])
        if len(new := rows[word_weights(rows) < weights[-1]]):
            basis = _lightest_basis(np.concatenate([basis, new]), problem)
        if word_weights(basis).sum() < weights.sum():
            weights, last_gain = word_weights(basis), attempt
        elif attempt > PATIENCE + 1.5 * last_gain:
            break
    return basis
