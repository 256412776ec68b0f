"""Refute one linear program, in the terms of `checker/check_upper.py`, whose docstring has the argument.

A refutation is kept as a sketch: the final basis of the simplex method, from which the multipliers follow at once.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import lcm
from typing import Any, Literal

import flint

from verify.bounds.programs.linear_programming import SPARE_ROWS, System, find_certificate, is_contradiction, krawtchouk
from verify.bounds.programs.simplex import Simplex

Multipliers = dict[int, flint.fmpq]  # by row
Node = dict[str, Any]  # of a proof, as the checker reads it
Sketch = str | Node  # the same, but that a leaf may be a basis, as a set of bits in hexadecimal
Row = list[int]


@lru_cache(maxsize=4)
def shadow_transform(n: int, q: int) -> list[Row]:
    columns = [flint.fmpz_poly([q - 1, q + 1]) ** (n - i) * flint.fmpz_poly([-1, 1]) ** i for i in range(n + 1)]
    return [[int(column[j]) for column in columns] for j in range(n + 1)]


@dataclass(frozen=True)
class Program:
    q: int
    n: int
    k: int
    d: int
    parity: Literal["any", "even", "half"] = "any"
    cases: tuple[tuple[int, ...], ...] = ()  # more conditions, from splits on a count

    @cached_property
    def conditions(self) -> dict[str, Row]:
        """A greater d only appends to them. Those that certificates hardly use are left out, which is sound."""
        q, n, k, d = self.q, self.n, self.k, self.d
        end = n + 1 if n <= 30 or k == 0 else d + SPARE_ROWS + max(0, d - 30) // 3
        rows, size = {}, q ** (n - k)
        for j, (dual, shadow) in enumerate(zip(krawtchouk(n, q * q)[:end], shadow_transform(n, q))):
            if k or j <= n // 2:  # for k = 0 the other equalities follow from these
                rows[f"dual {j}"] = [value - size * (i == j) for i, value in enumerate(dual)]
            if (k or (n - j) % 2 == 0 or j == 0) and (q == 2 or j < 2 * SPARE_ROWS):
                rows[f"shadow {j}"] = shadow
        return rows | {f"case {depth}": list(row) for depth, row in enumerate(self.cases)}

    @cached_property
    def system(self) -> System:
        equalities = {f"dual {j}" for j in range(self.d if self.k else self.n + 1)}
        equalities |= {"shadow 0"} if self.parity == "half" else set()
        weights = [i for i in range(1 if self.k else self.d, self.n + 1) if i % 2 == 0 or self.parity != "even"]
        free = {row for row, name in enumerate(self.conditions) if name in equalities}
        return System(list(self.conditions.values()), free, weights)

    def by_parity(self) -> list["Program"]:
        return [replace(self, parity="even"), replace(self, parity="half")]

    def new_simplex(self, sketch: str = "0") -> Simplex:
        bits = int(sketch, 16)
        basis = [column for column in range(bits.bit_length()) if bits >> column & 1]
        return Simplex(max(192, self.n * (self.q - 1).bit_length()), basis)

    def combined(self, multipliers: Multipliers) -> list[flint.fmpq]:
        vector = [multipliers.get(row, 0) for row in range(len(self.system.rows))]
        numerators, denominator = flint.fmpq_mat([vector]).numer_denom()
        return [flint.fmpq(each, denominator) for each in (numerators * flint.fmpz_mat(self.system.rows)).entries()]

    def least_size(self, simplex: Simplex) -> Multipliers:
        """The prices for the least |S| that all rows but the first allow. A dear variable keeps that feasible."""
        allowed, free = {0, *self.system.weights}, self.system.free
        rows = [[*(value * (i in allowed) for i, value in enumerate(row)), -row[0]] for row in self.system.rows[1:]]
        prices = simplex.prices(rows, [j - 1 for j in free if j], [1] * (self.n + 1) + [self.q ** (self.n + 2)])
        parts = (price.mid().man_exp() for price in prices)
        exact = {j: mantissa * flint.fmpq(2) ** int(exponent) for j, (mantissa, exponent) in enumerate(parts, 1)}
        return {j: value for j, value in exact.items() if j in free or value > 0}

    def leaf(self, multipliers: Multipliers) -> Node | None:
        """If they refute it. Row 0 is 1 at every weight but 0, so its multiplier is chosen to absorb the rounding."""
        combined = self.combined(multipliers | {0: flint.fmpq()})
        multipliers = multipliers | {0: -max((combined[i] for i in self.system.weights), default=flint.fmpq(-1))}
        if not is_contradiction(self.system, multipliers):
            return None
        scale, names = lcm(*(int(each.q) for each in multipliers.values())), list(self.conditions)
        return {"multipliers": {names[j]: f"{int((y * scale).p):x}" for j, y in sorted(multipliers.items()) if y}}

    def sketch_by(self, simplex: Simplex) -> str | None:
        """A basis counts only if the certificate can be had from it again."""
        if not self.leaf(self.least_size(simplex)):
            return None
        sketch = f"{sum(1 << column for column in simplex.basis):x}"
        return sketch if self.proof_from(sketch) else None

    def exact_leaf(self, seconds: float) -> Node | None:
        """By the exact solver, rounded to as few digits as will do."""
        if not (exact := find_certificate(self.system, seconds)):
            return None
        smallest = min(abs(value) for value in exact.values() if value)
        for bits in range(8, 8 * self.n * self.q, 8):
            if leaf := self.leaf({j: flint.fmpq((y / smallest * 2**bits).round()) for j, y in exact.items()}):
                return leaf
        return self.leaf(exact)

    def proof_from(self, sketch: Sketch) -> Node | None:
        if isinstance(sketch, str):
            return self.leaf(self.least_size(self.new_simplex(sketch)))
        if sketch.get("split") != "parity":
            return sketch
        cases = [program.proof_from(case) for program, case in zip(self.by_parity(), sketch["cases"])]
        return None if None in cases else sketch | {"cases": cases}
