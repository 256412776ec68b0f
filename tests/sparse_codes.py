"""Degenerate codes with known distances, for the tests and the benchmarks."""

import itertools

import numpy as np

from tests.helpers import pauli_code
from verify.algebra import linalg
from verify.algebra.code import StabilizerCode
from verify.algebra.field import GF
from verify.bounds.rules.concatenation import on_code as concatenate

FIVE = pauli_code("XZZXI", "IXZZX", "XIXZZ", "ZXIXZ")
STEANE = pauli_code("IIIXXXX", "IXXIIXX", "XIXIXIX", "IIIZZZZ", "IZZIIZZ", "ZIZIZIZ")


def css(hx, hz, q=2):
    return StabilizerCode(GF(q), np.block([[hx, 0 * hx], [0 * hz, hz]]) % GF(q).p)


def product(first, second, q=2):
    """The hypergraph product. For checks of full rank, its distance is the lesser of the two (Tillich and Zémor)."""
    (r, n), (s, m) = first.shape, second.shape
    hx = np.hstack([np.kron(first, np.eye(m, dtype=int)), np.kron(np.eye(r, dtype=int), second.T)])
    hz = np.hstack([np.kron(np.eye(n, dtype=int), second), -np.kron(first.T, np.eye(s, dtype=int))])
    return css(hx, hz, q)


def shift(size, by=1):
    return np.roll(np.eye(size, dtype=int), by, axis=1)


def toric(d, q=2):
    return product(*[shift(d, 0) - shift(d)] * 2, q)


def surface(d, q=2):
    return product(*[(shift(d, 0) - shift(d))[:-1]] * 2, q)


def colour(d):
    """The triangular code on the hexagonal lattice, [[(3 d^2 + 1)/4, 1, d]]."""
    size = 3 * (d - 1) // 2
    points = [(x, y) for x in range(size + 1) for y in range(size + 1 - x)]
    faces, qubits = (
        [each for each in points if ((each[0] - each[1]) % 3 == 1) == is_face] for is_face in (True, False)
    )
    near = {(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)}
    checks = np.array([[(x - a, y - b) in near for x, y in qubits] for a, b in faces], int)
    return css(checks, checks)


def bicycle(first, second, a, b):
    """The lifted product of two sums of monomials x^i y^j, with x and y of these orders."""
    a, b = (sum(np.kron(shift(first, i), shift(second, j)) for i, j in terms) for terms in (a, b))
    return css(np.hstack([a, b]), np.hstack([b.T, a.T]))


def tower(*codes):
    """Concatenated, the outermost first."""
    return codes[0] if len(codes) == 1 else tower(concatenate(*codes[:2]), *codes[2:])


def classical(n, k, d, weight, seed):
    """Checks of full rank for a binary [n, k, d] code, with rows of about this weight. All words are tried."""
    random, messages = np.random.default_rng(seed), np.array(list(itertools.product((0, 1), repeat=k))[1:])
    while True:
        checks = (random.random((n - k, n)).argsort(axis=1) < weight).astype(int)
        words = linalg.null_space(checks, GF(2))
        if len(words) == k and (messages @ words % 2).sum(axis=1).min() == d:
            return checks


def disguised(code, seed, twist=False):
    """Rows mixed and positions shuffled. With `twist`, X and Z are exchanged on half the positions: it is not CSS."""
    random, field, rows = np.random.default_rng(seed), code.prime_field, code.basis
    mix = random.integers(field.p, size=(len(rows) + 40, len(rows)))
    rows = linalg.matmul(mix, linalg.flatten(rows), field).reshape(-1, *rows.shape[1:])[:, random.permutation(code.n)]
    if twist:
        x, z = np.split(rows[:, ::2], 2, axis=2)
        rows[:, ::2] = np.concatenate([field.neg(z), x], axis=2)
    return StabilizerCode.from_digits(code.field, rows)
