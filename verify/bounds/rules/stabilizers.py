"""Operations on stabilizers that several rules share. Rules import this on first use, since it loads numba."""

import numpy as np

from verify.algebra import forms, linalg
from verify.algebra.code import StabilizerCode
from verify.algebra.field import GF, SYMBOL, Array


def trivial(q: int, n: int, k: int) -> StabilizerCode:
    """[[n, k, 1]]"""
    return StabilizerCode(GF(q), np.eye(n - k, 2 * n, n, dtype=SYMBOL))


def z_logicals(code: StabilizerCode) -> Array:
    """Words without an X part that extend the stabilizer to that of a state, position by position."""
    x = linalg.flatten(np.split(code.basis, 2, axis=2)[0])
    z = linalg.null_space(x, code.prime_field).reshape(-1, code.n, code.field.degree)
    words = linalg.flatten(np.concatenate([np.zeros_like(z), z], axis=2))
    return linalg.complement(linalg.flatten(code.basis), words, code.prime_field).reshape(-1, *code.basis.shape[1:])


def cut(code: StabilizerCode, count: int, vanishing: Array) -> StabilizerCode:
    """Keep the stabilizers on which some digits are zero, and drop the last positions."""
    kept = linalg.vanishing(linalg.flatten(code.basis), linalg.flatten(vanishing), code.prime_field)
    return code.from_digits(code.field, kept.reshape(len(kept), *code.basis.shape[1:])[:, :-count])


def encoder(code: StabilizerCode) -> Array:
    """Logical X words, then logical Z words, flattened, with the products of plain X and Z digits."""
    field, shape = code.prime_field, code.basis.shape[1:]

    def products(a: Array, b: Array) -> Array:
        return forms.euclidean(a, linalg.flatten(forms.as_checks(b.reshape(-1, *shape), field.p)), field)

    z, logicals = linalg.flatten(z_logicals(code)), linalg.flatten(code.logicals)
    coefficients = linalg.solve(products(logicals, z), np.eye(len(z), dtype=SYMBOL), field)
    assert coefficients is not None
    x = linalg.matmul(coefficients, logicals, field)
    return np.vstack([field.add(x, linalg.matmul(np.triu(products(x, x)), z, field)), z])
