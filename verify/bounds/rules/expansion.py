"""Write X parts in a basis over a subfield and Z parts in its dual. That keeps all products, and loses no letter."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from verify.bounds.rules.rule import Parameters, Rule

if TYPE_CHECKING:
    from verify.algebra.code import StabilizerCode


def expand(code: Parameters, degree: int) -> Parameters | None:
    q = round(code.q ** (1 / degree))
    return code._replace(q=q, n=code.n * degree, k=code.k * degree) if q**degree == code.q else None


def on_code(code: StabilizerCode, degree: int) -> StabilizerCode:
    from verify.algebra.field import GF

    field = GF(code.field.p ** (code.field.degree // degree))
    halves = [half.reshape(len(half), code.n * degree, field.degree) for half in np.split(code.basis, 2, axis=2)]
    return code.from_digits(field, np.concatenate(halves, axis=2))


RULE = Rule(
    expand,
    "Write each qudit as {} smaller ones",
    on_code,
    statement="[[n,k,d]] over GF(q^m) gives [[mn,mk,d]] over GF(q).",
    source="Ketkar, Klappenecker, Kumar and Sarvepalli, arXiv:quant-ph/0508070, who trace it to Ashikhmin and Knill",
    number=3,
    counts=lambda code: range(2, code.parameters.q.bit_length()),
)
