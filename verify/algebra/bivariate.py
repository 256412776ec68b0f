"""Polynomials in x and y, as arrays whose entry [i, j] is the coefficient of x^i y^j."""

import numpy as np

from verify.algebra import polynomials
from verify.algebra.expressions import ExpressionParser
from verify.algebra.field import Array, Field
from verify.limits import MAX_DEGREE, InvalidInput, excerpt, require_at_most


def _padded(a: Array, shape: Array) -> Array:
    return np.pad(a, [(0, size - own) for size, own in zip(shape, a.shape)])


class _BivariateParser(ExpressionParser):
    def constant(self, element: int) -> Array:
        return np.array([[element]])

    def add(self, a: Array, b: Array) -> Array:
        shape = self._allowed(np.maximum(a.shape, b.shape))
        return self.field.add(_padded(a, shape), _padded(b, shape))

    def multiply(self, a: Array, b: Array) -> Array:
        """Rows that are padded to the product's width can be laid end to end (Kronecker's substitution)."""
        shape = self._allowed(np.add(a.shape, b.shape) - 1)
        first, second = (polynomials.trim(_padded(each, shape).ravel()) for each in (a, b))
        flat = polynomials.multiply(first, second, self.field)
        return polynomials.padded(flat, shape.prod()).reshape(shape)

    def raised(self, base: Array, exponent: int) -> Array:
        shape = self._allowed((np.array(base.shape) - 1) * exponent + 1)
        flat = polynomials.trim(_padded(base, shape).ravel()) if exponent else np.array([1])
        return polynomials.padded(polynomials.power(flat, exponent, self.field), shape.prod()).reshape(shape)

    @staticmethod
    def _allowed(shape: Array) -> Array:
        require_at_most(int(shape[0]) * int(shape[1]) - 1, MAX_DEGREE, "the product of the degrees in x and y")
        return shape


def parse_bivariate(text: object, field: Field) -> Array:
    if not isinstance(text, str):
        raise InvalidInput(f"expected a polynomial in x and y, found {excerpt(text)}")
    names = {"x": np.array([[0], [1]]), "y": np.array([[0, 1]]), "w": np.array([[field.w]])}
    return _BivariateParser(text, field, names).whole()
