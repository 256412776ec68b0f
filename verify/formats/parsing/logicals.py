"""Check the logical operators that stand beside a code's stabilizers."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from verify.algebra import forms
from verify.algebra.code import StabilizerCode
from verify.algebra.field import Array
from verify.formats.parsing.account import Row
from verify.formats.parsing.entries import Entries
from verify.formats.parsing.operators import Operator, operators_in
from verify.limits import InvalidInput


def _placements(operator: Operator, code: StabilizerCode) -> Iterator[Array]:
    """Indices may count from 0 or from 1."""
    for first in (0, 1) if operator.is_indexed else (0,):
        positions = np.array(operator.positions) - first
        if positions.min() >= 0 and positions.max() < code.n and (operator.is_indexed or len(set(positions)) == code.n):
            np.add.at(row := np.zeros((code.n, 2), int), positions, operator.powers)
            yield row.T.ravel() % code.field.p


def _readings(text: str, code: StabilizerCode) -> Iterator[list[Array]]:
    """For each operator in the text, the rows (X|Z) that it may mean."""
    row = Row(1, re.sub(r"[\s,;&]+", " ", text).strip())
    with suppress(InvalidInput):
        if re.search("[XYZxyz]", text):
            yield from (list(_placements(each, code)) for each in operators_in(row, code.field))
            return
        [entries] = Entries([row], code.q).over(code.field, [])
        if len(entries) == 2 * code.n:
            yield [entries, np.concatenate([entries[::2], entries[1::2]])]
        elif len(entries) == code.n:
            yield [np.concatenate([entries, 0 * entries]), np.concatenate([0 * entries, entries])]


def fault_of_logical(text: str, code: StabilizerCode) -> str | None:
    """None if it is one, or if the text cannot be read as an operator of this length."""
    for rows in filter(None, _readings(text, code)):
        words = forms.to_digits(np.array(rows), code.field)
        commutes = ~code.syndromes(words).any(axis=1)
        if not (commutes & ~code.contains(words)).any():
            return "it lies in the stabilizer" if commutes.any() else "it does not commute with the stabilizer"
    return None
