"""Codes whose parameters are known before they are built."""

from collections.abc import Callable, Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from verify.algebra import polynomials
from verify.algebra.cyclotomy import orbit
from verify.algebra.expressions import vector_text
from verify.algebra.field import GF
from verify.bounds.rules import Parameters
from verify.bounds.upper import closed_form
from verify.constructions import css
from verify.constructions.parts import reed_solomon
from verify.constructions.parts.twisted_cosets import TwistedSet
from verify.documents import Description, described
from verify.limits import MAX_FIELD_ORDER


class Candidate(NamedTuple):
    expected: Parameters
    description: Description


def _pure(q: int, n: int, k: int, d: int, /, **fields: object) -> Candidate:
    return Candidate(Parameters(q, n, k, d, d), described({"construction": fields.pop("construction"), "q": q}, fields))


def distance_two(q: int, longest: int) -> Iterator[Candidate]:
    field = GF(q)
    for n in range(2, longest + 1):
        for second in range(1, q):
            z = np.array([[1] * (n - 2) + [second, field.neg(field.add((n - 2) % field.p, second))]])
            if z.all():
                yield Candidate(Parameters(q, n, n - 2, 2, 2), css.describe_pair(np.ones_like(z), z, field))
                break


def reed_solomon_codes(q: int, longest: int) -> Iterator[Candidate]:
    for n in range(4, min(q * q + 1, longest) + 1):
        for d in range(3, min(n // 2, q) + 2):
            yield _pure(q, n, n - 2 * d + 2, d, construction="quantum-mds", n=n, d=d)
    for degree in (degree for degree in range(2, 6) if q ** (2 * degree) <= min(MAX_FIELD_ORDER, 7000)):
        for length in range(2, longest // degree + 1):
            for dimension in range(2, reed_solomon.largest_block_dimension(length, q**degree) + 1):
                fields = {"degree": degree, "length": length, "dimension": dimension}
                n = degree * length
                yield _pure(q, n, n - 2 * degree * dimension, dimension + 1, construction="extension-field", **fields)


def twisted(q: int, longest: int) -> Iterator[Candidate]:
    for n in (n for n in range(3, longest + 1) if gcd(n, q) == 1):
        degree = len(orbit(1, q, n))
        kappas = [kappa for kappa in range(3, 13) if degree % kappa == 0] + [2]
        for kappa, first in ((kappa, first) for kappa in kappas if degree <= 24 for first in range(1, n // 2 + 2)):
            for last in range(first, first + 40):
                members = TwistedSet(q, n, kappa, frozenset(i % n for i in range(first, last + 1)))
                if members.clash:
                    break
                for extra in (0, 1) if first == 1 else (0,):
                    description = {"construction": "twisted-bch", "q": q, "n": n, "interval": [first, last]}
                    description |= {"kappa": kappa, "lengthen": bool(extra)}
                    d, k = last - first + 2 + extra, n - members.dimension - extra
                    if k >= 0:
                        yield Candidate(Parameters(q, n + extra, k, d, d), described(description))
    for r in (r for r in range(3, 9) if q**r < longest):
        n = sum(q**i for i in range(r, 2 if r % 2 else -1, -2))
        yield _pure(q, n, n - r - 2, 3, construction="twisted-family", theorem=12, r=r)


def constacyclic_codes(q: int, longest: int) -> Iterator[Candidate]:
    """Hermitian BCH codes, with Construction X where they are nearly self-orthogonal."""
    field = GF(q * q)
    for order in (order for order in range(1, q + 2) if (q + 1) % order == 0):
        twist = field.name(int(field.power(field.w, (q * q - 1) // order)))
        for n in (n for n in range(3, longest + 1) if gcd(n, q) == 1 and pow(n, order, order) == 0):
            modulus = n * order
            for first in range(n if len(orbit(1, q * q, modulus)) <= 14 else 0):
                zeros: frozenset[int] = frozenset()
                members = []
                for step in range(first, first + min(n, 45)):
                    if (zero := (1 + order * step) % modulus) in zeros:
                        continue
                    members.append(zero)
                    zeros |= frozenset(orbit(zero, q * q, modulus))
                    clashing = frozenset(zero for zero in zeros if -q * zero % modulus in zeros)
                    e, k = len(clashing), n + len(clashing) - 2 * len(zeros)
                    if e > 6 or k < 0:
                        break
                    whole, hull = (_longest_run(part, order, n) for part in (zeros, zeros - clashing))
                    d = min(whole + 1, hull + 2, n)
                    description = {"construction": "constacyclic", "q": q, "n": n, "twist": twist}
                    description |= {"defining_set": members.copy()} | ({"extend": True} if e else {})
                    yield Candidate(Parameters(q, n + e, k, d, d), described(description))


def _longest_run(zeros: frozenset[int], order: int, n: int) -> int:
    steps, longest = {zero // order for zero in zeros}, 0
    for start in (step for step in steps if (step - 1) % n not in steps):
        length = 1
        while (start + length) % n in steps:
            length += 1
        longest = max(longest, length)
    return longest


def polycyclic(q: int, longest: int) -> Iterator[Candidate]:
    """Seeded trinomials. The distance is only a hope here: the most that the Singleton bound allows, up to 5."""
    field, random = GF(q), np.random.default_rng(q)
    for n in range(6, min(longest, 60) + 1) if q > 3 else ():
        for _ in range(12):
            modulus = np.zeros(n + 1, np.int64)
            modulus[[0, int(random.integers(1, n)), n]] = *random.integers(1, q, 2), 1
            small = [factor for factor, _ in polynomials.factor(modulus, field) if 2 < len(factor) < 8]
            for g1, h2 in zip(small, small[1:]):
                texts = [polynomials.to_text(each, field) for each in (modulus, g1, h2)]
                fields = dict(zip(("modulus", "g1", "h2"), texts))
                yield _pure(q, n, n + 2 - len(g1) - len(h2), min(len(g1), 5), construction="polycyclic-css", **fields)


def circulant_graphs(q: int, longest: int) -> Iterator[Candidate]:
    """All short ones, and a seeded sample of longer ones, each in the hope of the upper bound or one less."""
    field, random = GF(q), np.random.default_rng(q)
    for n in range(3, min(longest, 30 if q == 2 else 14) + 1):
        bound = int(closed_form(q, np.array(n), np.array(0))[0])
        for half in np.unique(random.integers(q, size=(256, n // 2)), axis=0):
            row = vector_text(np.concatenate([[0], half, half[: (n - 1) // 2][::-1]]), field)
            yield from (_pure(q, n, 0, d, construction="graph", n=n, circulant=row) for d in (bound, bound - 1))


SWEEPS: dict[str, Callable[[int, int], Iterator[Candidate]]] = {
    "distance-two": distance_two,
    "reed-solomon": reed_solomon_codes,
    "twisted": twisted,
    "constacyclic": constacyclic_codes,
    "polycyclic": polycyclic,
    "graphs": circulant_graphs,
}
