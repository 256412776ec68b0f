"""Encode each position in an inner code. A logical operator is then one of the inner code in at least d blocks."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from verify.bounds.rules.rule import Parameters, Rule

if TYPE_CHECKING:
    from verify.algebra.code import StabilizerCode


def concatenate(outer: Parameters, inner: Parameters) -> Parameters | None:
    if outer.k == 0 or inner.k not in range(1, 6) or inner.q ** int(inner.k) != outer.q:
        return None
    return Parameters(inner.q, outer.n * inner.n, outer.k * inner.k, outer.d * inner.d, inner.pure_to)


def on_code(outer: StabilizerCode, inner: StabilizerCode) -> StabilizerCode:
    from verify.algebra import linalg
    from verify.bounds.rules.stabilizers import encoder

    letters = outer.basis.reshape(-1, outer.basis.shape[2])
    shape = (-1, outer.n * inner.n, inner.basis.shape[2])
    encoded = linalg.matmul(letters, encoder(inner), inner.prime_field).reshape(shape)
    local = np.kron(np.eye(outer.n, dtype=letters.dtype), linalg.flatten(inner.basis)).reshape(shape)
    return inner.from_digits(inner.field, np.concatenate([encoded, local]))


RULE = Rule(
    concatenate,
    "Concatenate with the inner code {}",
    on_code,
    statement="[[N,K,D]] over GF(q^k), with K > 0, and [[n,k,d]] over GF(q) give [[Nn,Kk,Dd]].",
    source="Calderbank, Rains, Shor and Sloane, Section 4, for qubits, arXiv:quant-ph/9608006",
    number=5,
    is_binary=True,
)
