"""The irreducible factors of x^m - twist, by their zeros, and paired as an inner product pairs them."""

from functools import cache, cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from verify.algebra import linalg
from verify.algebra.cyclotomy import Root, cosets
from verify.algebra.field import Array, Field


class Slot(NamedTuple):
    """An irreducible factor together with its partner, which may be itself."""

    degree: int
    is_pair: bool
    period: int  # the least divisor of m that its words repeat after, up to a scalar


class Spectrum:
    """For m coprime to the characteristic. A zero is an exponent of a root of the highest order."""

    def __init__(self, field: Field, m: int, twist: int, conjugation: int) -> None:
        self.field, self.m, self.twist = field, m, twist
        self.twist_order = order = field.multiplicative_order(twist)
        self.modulus, found = m * order, []
        for coset in cosets(range(1, self.modulus + 1, order), field.order, self.modulus):
            zero, partner = min(coset), min(-conjugation * member % self.modulus for member in coset)
            if partner >= zero:
                root_order = self.modulus // gcd(self.modulus, zero)
                slot = Slot(len(coset), partner > zero, root_order // gcd(root_order, order))
                found.append((slot, sorted({zero, partner})))
        found.sort()
        self.slots = [slot for slot, _ in found]
        self.zeros = [zeros for _, zeros in found]  # for each slot, one zero of each of its factors
        self.degrees = {zero: slot.degree for slot, zeros in found for zero in zeros}

    @cached_property
    def root(self) -> Root:
        return Root(self.m, self.twist, self.field)

    @cached_property
    def factors(self) -> dict[int, Array]:
        """The minimal polynomial of each of `zeros`."""
        found = {}
        for zero, degree in self.degrees.items():
            [relation] = linalg.null_space(self.root.power(zero * np.arange(degree + 1)).T, self.field)
            found[zero] = self.field.mul(relation, self.field.inv(relation[-1]))
        return found


spectrum_of = cache(Spectrum)
