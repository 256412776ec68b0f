"""A classical code with the positions that Construction X adds to it."""

from dataclasses import dataclass

from verify.algebra.code import Shift, StabilizerCode
from verify.algebra.expressions import vector_text
from verify.algebra.field import Array
from verify.constructions.parts.spaces import Space


@dataclass(frozen=True, eq=False)
class Extension:
    space: Space
    basis: Array  # of the classical code, reduced
    added: Array  # a row for each of the basis
    shift: Shift | None
    is_pinned: bool = False  # whether the description gave `added`

    @property
    def e(self) -> int:
        return self.added.shape[1] // (1 if self.space.product == "hermitian" else 2)

    def code(self) -> StabilizerCode:
        return self.space.code(self.space.side_by_side(self.basis, self.added), self.shift)

    def text(self) -> list[str]:
        return [vector_text(row, self.space.field) for row in self.added]
