"""The linear programming bound for long codes, where an exact solver needs a minute for each program.

It asks for the least size of a stabilizer with distance d. Floats find the multipliers, going through d = 2, 3, ... so
that each program starts near its answer. They count only after the exact check.
"""

from collections.abc import Iterator
from math import floor, log

import flint
import numpy as np

from verify.bounds.programs.linear_programming import SPARE_ROWS, System, is_contradiction, krawtchouk
from verify.bounds.programs.simplex import Simplex
from verify.bounds.upper import closed_form

Multipliers = dict[int, flint.fmpq]
MAX_TRIES = 4  # values of k for one d


def _system(q: int, n: int, k: int, d: int) -> System:
    """B - A at each weight to a little past d, where it is zero below d; for qubits, each with its shadow count."""
    size, rows, free = q ** (n - k), list[list[int]](), set[int]()
    end = d + SPARE_ROWS + max(0, d - 30) // 3  # the higher d, the further past it the certificates reach
    for j, transform in enumerate(krawtchouk(n, q * q)[:end]):
        free |= {len(rows)} if j < d else set()
        rows.append([value - size * (i == j) for i, value in enumerate(transform)])
        if q == 2:
            rows.append([-value if i % 2 else value for i, value in enumerate(transform)])
    return System(rows, free, list(range(1, n + 1)))


def _solve(simplex: Simplex, system: System, ceiling: int) -> Multipliers:
    """For all rows but the first, which fixes the size. One more variable, which costs `ceiling`, keeps it feasible."""
    rows = [[*row, -row[0]] for row in system.rows[1:]]
    prices = simplex.prices(rows, [j - 1 for j in system.free if j], [1] * len(system.rows[0]) + [ceiling])
    parts = (price.mid().man_exp() for price in prices)
    exact = {j: mantissa * flint.fmpq(2) ** int(exponent) for j, (mantissa, exponent) in enumerate(parts, 1)}
    return {j: value if j in system.free or value > 0 else flint.fmpq() for j, value in exact.items()}


def _combined(system: System, multipliers: Multipliers) -> list[flint.fmpq]:
    numerators, denominator = flint.fmpq_mat([list(multipliers.values())]).numer_denom()
    return [flint.fmpq(entry, denominator) for entry in (numerators * flint.fmpz_mat(system.rows[1:])).entries()]


def _refutes(system: System, multipliers: Multipliers) -> bool:
    """Row 0 is 1 at every weight but 0, so its multiplier can absorb the rounding."""
    return is_contradiction(system, multipliers | {0: -max(_combined(system, multipliers)[1:])})


def _simplex_for(q: int, n: int) -> Simplex:
    return Simplex(max(192, n * (q - 1).bit_length()))


def is_refuted(q: int, n: int, k: int, d: int) -> bool:
    """Like `linear_programming.is_impossible`, for k >= 1. It tries the one program first, and then the long way."""
    simplex, system = _simplex_for(q, n), _system(q, n, k, d)
    if any(_refutes(system, _solve(simplex, system, q ** (n + 2))) for _ in range(2)):
        return True
    return any(least <= k for least, _ in least_refuted(q, n, d))


def least_refuted(q: int, n: int, highest_d: int) -> Iterator[tuple[int, int]]:
    """For d = 2, 3, ..., a (k, d) with k >= 1 as low as was found, for which an exact certificate forbids a code."""
    simplex, ceiling = _simplex_for(q, n), n  # what the d before gave
    for d in range(2, min(highest_d, int(closed_form(q, np.array(n), np.array(1))[0])) + 1):
        k, refuted = max(1, ceiling - 2 - (d > 4)), []
        for attempt in range(MAX_TRIES):
            multipliers = _solve(simplex, system := _system(q, n, k, d), q ** (n + 2))
            least_size = max(1.0, 1 - float(_combined(system, multipliers)[0]))
            guess = min(ceiling, max(1, floor(n - log(least_size, q) + 1e-9) + 1))
            refuted += [each for each in {k, guess} if _refutes(_system(q, n, each, d), multipliers)]
            if guess in refuted:
                break
            k = min(ceiling, guess + attempt // 2)
        if refuted:
            yield (ceiling := min(refuted)), d
        if ceiling == 1 or not refuted and ceiling <= 4:  # below that, the programs only fail slowly
            return
