"""Maps between codes that keep weights and commutation: a permutation of the positions, with a local map at each."""

from dataclasses import dataclass

import numpy as np

from verify.algebra.code import StabilizerCode
from verify.algebra.field import SYMBOL, Array
from verify.documents import IsometryRecord


def symplectic_gram(degree: int) -> Array:
    """The products of the unit letters, in the digits of `forms.to_digits`."""
    return np.kron([[0, 1], [-1, 0]], np.eye(degree, dtype=np.int64))


@dataclass(frozen=True, eq=False)
class Isometry:
    """The letter at position i, as a row of digits over GF(p), is multiplied by local[i] and goes to permutation[i]."""

    permutation: Array
    local: Array  # (position, digit, digit)

    def apply(self, words: Array, p: int) -> Array:
        images = np.empty(words.shape, SYMBOL)
        images[:, self.permutation] = (words.transpose(1, 0, 2) @ self.local.astype(np.int64) % p).transpose(1, 0, 2)
        return images

    def carries(self, source: StabilizerCode, target: StabilizerCode) -> bool:
        """Whether this is an isometry at all, and takes the one stabilizer onto the other."""
        p, digits = source.field.p, 2 * source.field.degree
        if (source.q, source.n, source.k) != (target.q, target.n, target.k):
            return False
        if sorted(self.permutation.tolist()) != list(range(source.n)) or self.local.shape != (source.n, digits, digits):
            return False
        gram, local = symplectic_gram(source.field.degree), self.local.astype(np.int64)
        keeps_products = not ((local @ gram @ local.transpose(0, 2, 1) - gram) % p).any()
        return keeps_products and bool(target.contains(self.apply(source.basis, p)).all())

    def record(self) -> IsometryRecord:
        return {"permutation": self.permutation.tolist(), "local_maps": self.local.tolist()}

    @classmethod
    def from_record(cls, record: IsometryRecord) -> "Isometry":
        return cls(np.array(record["permutation"], np.int64), np.array(record["local_maps"], np.int64))
