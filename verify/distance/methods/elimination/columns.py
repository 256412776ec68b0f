"""A problem's checks as a matrix over the field of its scalars, which is smaller than over the prime field."""

from functools import cached_property

import numpy as np

from verify.algebra import linalg, polynomials
from verify.algebra.field import GF, SYMBOL, Array
from verify.distance.problem import Problem


class OverScalars:
    """A position holds `width` symbols of the field. Arrays are (row, position, symbol)."""

    def __init__(self, problem: Problem, scalars: Array) -> None:
        self.problem, self.scalars = problem, scalars
        self.field, self.width = GF(problem.p ** len(scalars)), problem.letter_digits // len(scalars)

    @cached_property
    def _basis(self) -> Array:
        """[symbol, j]: the digits of the letter that has w^j in that symbol, and zero in the others."""
        field, prime, scalars = self.field, self.problem.field, self.scalars
        powers_of_w = scalars
        if field.degree > 1:  # the scalars are the powers of a matrix M, which acts as a root of its polynomial
            top = linalg.solve(
                linalg.flatten(scalars), linalg.matmul(scalars[-1], scalars[1], prime).reshape(1, -1), prime
            )
            assert top is not None
            root = polynomials.first_root(np.append(prime.neg(top[0]), 1), field)
            change = linalg.inverse(field.digits(field.power(root, np.arange(field.degree))), prime)
            assert change is not None
            powers_of_w = linalg.matmul(change, linalg.flatten(scalars), prime).reshape(scalars.shape)
        letters = powers_of_w.transpose(1, 0, 2).reshape(-1, scalars.shape[1])
        return letters[linalg.independent_rows(letters, prime)].reshape(self.width, field.degree, -1)

    def rows(self, checks: Array) -> Array:
        """For each check h, the row H with h(word) = Tr(H . word). H vanishes where h does on all multiples."""
        traces = np.tensordot(checks.astype(np.int64), self._basis, (2, 2)) % self.problem.p
        return self.field.from_dual_digits(traces).astype(SYMBOL)

    def digits(self, words: Array) -> Array:
        """Words over the field, as the problem writes them."""
        coordinates = self.field.digits(words).astype(np.int64)
        return (np.tensordot(coordinates, self._basis, 2) % self.problem.p).astype(SYMBOL)

    @cached_property
    def matrix(self) -> tuple[Array, int]:
        """Independent checks and then logicals; and the number of checks."""
        rows = self.rows(self.problem.all_checks)
        chosen = linalg.independent_rows(linalg.flatten(rows), self.field)
        return rows[chosen], int((chosen < len(self.problem.checks)).sum())
