"""Isometries that commute with the shift. They move a quasi-twisted code within its family."""

import numpy as np

from verify.algebra import forms, linalg
from verify.algebra.field import SYMBOL, Array
from verify.constructions.parts.spaces import Space


def _partial_inverse(space: Space, matrix: Array, multiplicity: int) -> Array:
    """Of a matrix that commutes with the shift. It is zero on the constituents where there is none."""
    field = space.field
    if (inverse := linalg.inverse(matrix, field)) is not None:
        return inverse
    adjoint = forms.conjugate(matrix.T, field) if space.product == "hermitian" else matrix.T
    mask = linalg.matmul(matrix, adjoint, field)
    for _ in range(multiplicity.bit_length() - 1):
        mask = linalg.matmul(mask, mask, field)
    factor = linalg.solve(linalg.matmul(mask, linalg.matmul(mask, matrix, field), field), mask, field)
    assert factor is not None
    return linalg.matmul(factor, mask, field)


def random_half(space: Space, shifts: Array, circulant: Array, random: np.random.Generator) -> Array:
    """A matrix W with W ± W* = <V, V>, for the shifts V of a vector. The circulant chooses among them."""
    field = space.field
    if space.product == "hermitian":
        theta = field.exp[field.trace(field.exp, space.qudit) == 1][0]
        half = field.mul(space.gram(shifts, shifts), theta)
        return field.add(half, field.sub(circulant, forms.conjugate(circulant.T, field)))
    x, z = np.hsplit(shifts, 2)
    diagonal = random.integers(field.order) * np.eye(len(circulant), dtype=SYMBOL)
    return field.add(forms.euclidean(x, z, field), field.add(field.add(circulant, circulant.T), diagonal))


def reflect(space: Space, rows: Array, shifts: Array, half: Array, multiplicity: int) -> Array:
    """x -> x - <x, V> W^-1 V, where each factor of the modulus has this multiplicity."""
    field, inverse = space.field, _partial_inverse(space, half, multiplicity)
    change = linalg.matmul(linalg.matmul(space.gram(rows, shifts), inverse, field), shifts, field)
    return field.tables.add[rows, field.tables.neg[change]]
