"""The linear programming bound for long codes, where an exact solver needs a minute for each program.

It asks for the least size of a stabilizer with distance d. Floats find the multipliers, going through d = 2, 3, ... so
that each program starts near its answer. They count only after the exact check.
"""

from collections.abc import Iterator
from math import floor, log

import numpy as np

from verify.bounds.programs.refutations import Program
from verify.bounds.upper import closed_form

MAX_TRIES = 4  # values of k for one d


def least_refuted(q: int, n: int, highest_d: int) -> Iterator[tuple[int, int]]:
    """For d = 2, 3, ..., a (k, d) with k >= 1 as low as was found, for which an exact certificate forbids a code."""
    simplex, ceiling = Program(q, n, 1, 2).new_simplex(), n  # what the d before gave
    for d in range(2, min(highest_d, int(closed_form(q, np.array(n), np.array(1))[0])) + 1):
        k, refuted = max(1, ceiling - 2 - (d > 4)), []
        for attempt in range(MAX_TRIES):
            multipliers = (program := Program(q, n, k, d)).least_size(simplex)
            least_size = max(1.0, 1 - float(program.combined(multipliers)[0]))
            guess = min(ceiling, max(1, floor(n - log(least_size, q) + 1e-9) + 1))
            refuted += [each for each in {k, guess} if Program(q, n, each, d).leaf(multipliers)]
            if guess in refuted:
                break
            k = min(ceiling, guess + attempt // 2)
        if refuted:
            yield (ceiling := min(refuted)), d
        if ceiling == 1 or not refuted and ceiling <= 4:  # below that, the programs only fail slowly
            return
