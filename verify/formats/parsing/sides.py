"""The distances of a CSS code against X errors alone, and against Z errors alone."""

from dataclasses import replace

import numpy as np

from verify.algebra import linalg
from verify.algebra.code import StabilizerCode
from verify.distance import clock
from verify.distance.classical import weight_interval
from verify.distance.problem import Problem

SECONDS = 6  # for both


def least_weights(code: StabilizerCode) -> dict[str, tuple[int, int]] | None:
    """Bounds on the least weight of a logical operator made only of X, and only of Z. None unless CSS with k > 0."""
    if not code.is_css or not code.k:
        return None
    found, field = {}, code.prime_field
    for side, checks, logicals in zip("xz", *(np.split(rows, 2, axis=2)[::-1] for rows in (code.basis, code.logicals))):
        problem = Problem.of_checks(field, checks)
        beyond = linalg.complement(linalg.flatten(problem.checks), linalg.flatten(logicals), field)
        problem = replace(problem, logicals=beyond.reshape(len(beyond), *checks.shape[1:]))
        found[side] = weight_interval(problem, deadline=clock.now() + SECONDS / 2) or (1, code.n)
    return found
