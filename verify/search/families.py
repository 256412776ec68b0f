"""Random quasi-twisted codes that are self-orthogonal, or nearly so, by design.

A plain starting code has the chosen dimension in each constituent. Isometries that commute with the shift keep those
dimensions and the hull, and by Witt's theorem they reach every such code. For even m, where x^m - 1 has repeated
factors, they include the palindromic forms of Guan, Li and Ma; with one block and k = 0, the circulant graph codes.

A family may also be invariant under a multiplier x -> x^u, which acts on each constituent as a power of Frobenius.
Its generators then lie in a subring. There are fewer of them, but each is far likelier to be good.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from verify.algebra import linalg, polynomials
from verify.algebra.field import GF, SYMBOL, Array
from verify.algebra.quasi_twisted import Ring
from verify.constructions.parts import generators
from verify.constructions.parts.construction_x import Extension
from verify.constructions.parts.spaces import Product, Space
from verify.documents import Description, described
from verify.search import reflections
from verify.search.spectrum import Slot as Slot
from verify.search.spectrum import Spectrum, spectrum_of

MAX_EXTENSION = 4


Shares = dict[int, int]  # for a zero of each factor in use, the number of vectors in its constituent


class Defect(NamedTuple):
    """Some vectors that are not isotropic, in one self-paired slot; or one each in e linear slots from this one on."""

    slot: int
    vectors: int
    e: int
    dimension: int


NO_DEFECT = Defect(-1, 0, 0, 0)


@dataclass(frozen=True)
class Family:
    product: Product
    q: int
    m: int
    blocks: int  # of qudits
    twist: int
    multiplier_order: int = 1

    @cached_property
    def space(self) -> Space:
        return Space(self.product, GF(self.q))

    @cached_property
    def ring(self) -> Ring:
        return Ring(self.space.field, self.m, self.twist)

    @property
    def is_hermitian(self) -> bool:
        return self.product == "hermitian"

    @property
    def index(self) -> int:
        return self.blocks if self.is_hermitian else 2 * self.blocks

    @property
    def multiplicity(self) -> int:
        return gcd(self.m, self.space.field.p**10)

    @property
    def scalar_count(self) -> int:
        return self.space.field.order - 1

    @property
    def group_size(self) -> int:
        return self.m * self.multiplier_order * self.scalar_count

    @property
    def is_cyclic(self) -> bool:
        """Whether a defining set is all there is to choose."""
        return self.index == self.multiplicity == 1

    @cached_property
    def spectrum(self) -> Spectrum:
        field = self.space.field
        twist = int(field.power(self.twist, pow(self.multiplicity, -1, field.order - 1)))
        return spectrum_of(field, self.m // self.multiplicity, twist, self.q if self.is_hermitian else 1)

    @cached_property
    def slots(self) -> list[Slot]:
        """In order of degree, then singles before pairs, then period."""
        return self.spectrum.slots

    @property
    def frobenius_steps(self) -> int:
        return self.slots[-1].degree // self.multiplier_order

    def multiplier(self, power: int = 1) -> int:
        """A power of the field's order modulo the separable part of m, and 1 modulo the rest."""
        modulus = self.spectrum.modulus
        first = pow(self.space.field.order, self.frobenius_steps * power, modulus)
        return next(u for u in range(first, 2 * modulus * self.m, modulus) if (u - 1) % self.multiplicity == 0)

    def fixed_degree(self, slot: Slot, power: int = 1) -> int:
        """The degree of the subfield that a power of the multiplier fixes in a slot."""
        return gcd(slot.degree, self.frobenius_steps * power)

    @cached_property
    def _subring(self) -> Array:
        """A basis of the polynomials that the multiplier fixes."""
        field, change = self.space.field, np.zeros((self.m, self.m), SYMBOL)
        turns, places = np.divmod(np.arange(self.m) * self.multiplier(), self.m)
        change[places, np.arange(self.m)] = field.power(self.twist, turns)
        return linalg.null_space(field.sub(change, np.eye(self.m, dtype=SYMBOL)), field)

    def _random_shifts(self, blocks: int, random: np.random.Generator) -> Array:
        coefficients = random.integers(self.space.field.order, size=(blocks, len(self._subring)))
        return self.ring.shifts(linalg.matmul(coefficients, self._subring, self.space.field))

    def _spread(self, defect: Defect) -> int:
        """The number of its slots."""
        is_spread = self.is_hermitian and defect.vectors == 1 and self.slots[defect.slot].degree == 1
        return defect.e if is_spread else 1

    def capacity(self, slot: int, defect: Defect) -> int:
        """How many isotropic vectors a slot can hold, counting both sides of a pair."""
        if self.slots[slot].is_pair:
            return self.index * self.multiplicity
        used = defect.vectors * (1 if self.is_hermitian else 2) if 0 <= slot - defect.slot < self._spread(defect) else 0
        return (self.index - used) // 2 * self.multiplicity

    def defects(self) -> Iterator[Defect]:
        yield NO_DEFECT
        degrees = {slot.degree: i for i, slot in reversed(list(enumerate(self.slots))) if not slot.is_pair}
        for degree, slot in degrees.items() if self.multiplicity == 1 else ():
            for count in range(1, self.blocks + 1) if self.is_cyclic or self.frobenius_steps % degree == 0 else ():
                dimension = count * (degree if self.is_hermitian else max(degree, 2))
                if (e := dimension if self.is_hermitian else dimension // 2) <= MAX_EXTENSION:
                    yield Defect(slot, count, e, dimension)
        if self.is_hermitian and self.multiplicity == 1:
            linear = sum(slot.degree == 1 and not slot.is_pair for slot in self.slots)
            yield from (Defect(0, 1, e, e) for e in range(2, min(linear, MAX_EXTENSION) + 1))

    def reachable(self, defect: Defect) -> list[int]:
        """Entry i is a bit set of the dimensions that the first i slots can add up to."""
        sums = [1 << defect.dimension]
        for i, slot in enumerate(self.slots):
            sums.append(0)
            for count in range(self.capacity(i, defect) + 1):
                sums[-1] |= sums[-2] << count * slot.degree
        return sums

    def useful_dimensions(self, defect: Defect) -> int:
        """A bit set of those with a slot of the highest degree. Without one, the code nearly repeats a shorter one."""
        degree, useful = self.slots[-1].degree, 0
        for i, sums in enumerate(self.reachable(defect)[:-1]):
            for count in range(1, self.capacity(i, defect) + 1) if self.slots[i].degree == degree else ():
                useful |= sums << count * degree
        return useful

    def draw_counts(self, dimension: int, defect: Defect, random: np.random.Generator) -> list[int]:
        """The number of vectors in each slot, near its even share."""
        sums, counts, rate = self.reachable(defect), [], dimension / (self.m * self.index)
        for i in range(len(self.slots) - 1, -1, -1):
            degree, capacity = self.slots[i].degree, self.capacity(i, defect)
            fitting = [
                c for c in range(min(capacity, dimension // degree) + 1) if sums[i] >> dimension - c * degree & 1
            ]
            share = 2 * rate * capacity + random.normal(0, 0.8)
            counts.append(min(fitting, key=lambda count: abs(count - share)))
            dimension -= counts[-1] * degree
        return counts[::-1]

    @cached_property
    def _frame(self) -> Array:
        """A basis of constant vectors in which the i-th has a nonzero product only with the i-th from the end."""
        unit, field, half = np.eye(self.index, dtype=np.int64), self.space.field, self.index // 2
        if not self.is_hermitian:
            return np.vstack([unit[:half], unit[half:][::-1]])
        a, b = field.exp[field.power(field.exp, self.q + 1) == field.neg(1)][:2]
        even, odd = unit[: 2 * half : 2], unit[1::2]
        return np.vstack([even + a * odd, unit[2 * half :], (even + b * odd)[::-1]])

    @cached_property
    def _cofactors(self) -> dict[tuple[int, int], Array]:
        ring, field = self.ring, self.space.field
        return {
            (zero, power): ring.reduce(
                polynomials.divide(ring.modulus, polynomials.power(factor, power, field), field)[0]
            )
            for zero, factor in self.spectrum.factors.items()
            for power in range(1, self.multiplicity + 1)
        }

    def _vector(self, constants: Array, zero: int, power: int) -> Array:
        return self.space.field.tables.mul[constants[:, None], self._cofactors[zero, power]]

    @property
    def log_choices(self) -> float:
        """Roughly the logarithm of the number of ways to share a dimension among the slots."""
        return 0.4 * len(self.slots)

    def draw_shares(self, counts: list[int], random: np.random.Generator) -> Shares:
        """A pair mostly shares its count evenly, and in whole chains where factors repeat."""
        shares: Shares = {}
        for count, zeros in zip(counts, self.spectrum.zeros):
            chains = -(-count // self.multiplicity) + 2 * (random.random() < 0.2)
            first = count if len(zeros) == 1 else min(count, (chains + 1) // 2 * self.multiplicity)
            shares |= dict(zip(zeros[:: 1 - 2 * int(random.integers(2))], (first, count - first)))
        return {zero: share for zero, share in shares.items() if share}

    def start(self, counts: list[int], defect: Defect, random: np.random.Generator) -> Array:
        """The reduced basis of a plain code with these counts."""
        return self.start_from(self.draw_shares(counts, random), defect)

    def start_from(self, shares: Shares, defect: Defect) -> Array:
        vectors, unit = [], np.eye(self.index, dtype=np.int64)
        for zero, share in shares.items():
            for constants, done in zip(self._frame, range(0, share, self.multiplicity)):
                vectors.append(self._vector(constants, zero, min(self.multiplicity, share - done)))
        for block, step in itertools.product(
            range(self.blocks - defect.vectors, self.blocks), range(self._spread(defect))
        ):
            zero = self.spectrum.zeros[defect.slot + step][0]
            vectors.append(self._vector(unit[block], zero, 1))
            if not self.is_hermitian:
                z = self._vector(unit[self.blocks + block], zero, 1)
                if self.slots[defect.slot].degree > 1:  # X + xZ
                    z = self.space.field.add(vectors.pop(), self.ring.shifts(z)[1].reshape(z.shape))
                vectors.append(z)
        return self.ring.matrix(np.array(vectors))

    def reflect(self, rows: Array, random: np.random.Generator) -> Array:
        """Apply a random isometry of the family."""
        shifts = self._random_shifts(self.index, random)
        half = reflections.random_half(self.space, shifts, self._random_shifts(1, random), random)
        return reflections.reflect(self.space, rows, shifts, half, self.multiplicity)

    def describe(self, digits: Array) -> Description:
        """The description of a member, from its stabilizers in digits."""
        space, length = self.space, self.m * self.blocks
        rows = linalg.row_basis(
            np.hstack([space.rows(digits[:, :length]), space.rows(digits[:, length:])]), space.field
        )
        basis, added = np.hsplit(rows, [self.m * self.index])
        description: Description = {
            "construction": "hermitian-qt" if self.is_hermitian else "symplectic-qc",
            "q": self.q,
            "m": self.m,
        }
        if self.twist != 1:
            description["twist"] = space.field.name(self.twist)
        description["generators"] = generators.generators_text(self.ring.generators_of(basis), space.field)
        if added.size:
            return described(description, {"extend": True, "extension": Extension(space, basis, added, None).text()})
        return description


def _quasi_twisted(q: int, longest: int) -> Iterator[Family]:
    """One twist of each order, and only where it is not equivalent to no twist."""
    large = GF(q * q)
    twists: list[tuple[Product, int, int]] = [("symplectic", 1, 1)]
    if q % 2:
        twists.append(("symplectic", GF(q).p - 1, 2))
    twists += [
        ("hermitian", int(large.power(large.w, (q * q - 1) // t)), t) for t in range(1, q + 2) if (q + 1) % t == 0
    ]
    for product, twist, order in twists:
        for m in range(2, longest + 1):
            if pow(m, order, order) == 0 and (m % large.p or (q == 2 and m % 16)):
                for blocks in range(1, min(longest // m, 8 + m * m // 2) + 1):
                    yield Family(product, q, m, blocks, twist)


def _with_multipliers(family: Family) -> Iterator[Family]:
    """With more than two blocks, small subfields would make some of them multiples of each other."""
    degree, order = family.slots[-1].degree, family.space.field.order
    for each in (replace(family, multiplier_order=t) for t in range(2, degree + 1) if degree % t == 0):
        if family.index == 2 or order**each.frobenius_steps > max(family.q**2, family.index):
            yield each


def families(q: int, longest: int) -> Iterator[Family]:
    for family in _quasi_twisted(q, longest):
        if family.is_cyclic:  # such a code has every multiplier
            yield replace(family, multiplier_order=family.slots[-1].degree)
        else:
            yield family
            yield from _with_multipliers(family)
