"""Cyclic and constacyclic codes from a defining set, with the BCH bound and the square-root bound."""

from dataclasses import replace
from itertools import count

import flint
import numpy as np

from verify.algebra import forms, linalg, polynomials
from verify.algebra.code import Shift
from verify.algebra.cyclotomy import Root, bch_bound, cosets
from verify.algebra.field import SYMBOL, Array
from verify.constructions.base import Built, Construction, Fields, Option
from verify.constructions.parts import construction_x
from verify.constructions.parts.spaces import Space
from verify.distance.proof import Theorem
from verify.documents import described
from verify.limits import InvalidInput


def _zeros(fields: Fields, name: str, root: Root) -> frozenset[int]:
    members = fields.integers(name)
    for member in members:
        if (member - 1) % root.twist_order:
            raise InvalidInput(f"{name}: {member} is not 1 modulo {root.twist_order}, the order of the twist")
    return frozenset().union(*cosets(members, root.field.order, root.order))


def _rows(zeros: frozenset[int], root: Root) -> Array:
    blocks = [root.check_rows(min(coset)) for coset in cosets(zeros, root.field.order, root.order)]
    return np.vstack([np.zeros((0, root.n), SYMBOL), *(linalg.row_basis(block, root.field) for block in blocks)])


def distance_bound(zeros: frozenset[int], clashing: frozenset[int], n: int, twist_order: int) -> int:
    """The BCH bound. After Construction X, a word meets all zeros, or all that do not clash and has an added letter."""
    whole, hull = (bch_bound([zero // twist_order for zero in part], n) for part in (zeros, zeros - clashing))
    return min(whole, hull + 1)


def _square_root_bound(zeros: frozenset[int], n: int, conjugation: int) -> Theorem | None:
    """For a duadic code: -conjugation maps the nonzero zeros onto all the others. The zero 0 extends it to a state.

    A logical operator c has c(1) != 0. Its product with its image is then a nonzero multiple of the all-ones word,
    which takes d^2 >= n terms, or d^2 - d + 1 if -1 splits the zeros too. For quadratic residues modulo a prime, the
    extended code is transitive (Gleason and Prange), so the words with c(1) = 0 are heavier still.
    """
    half, is_extended = zeros - {0}, 0 in zeros
    if 2 * len(half) != n - 1 or half & {-conjugation * zero % n for zero in half}:
        return None
    saved = not half & {-zero % n for zero in half}
    d = next(d for d in count(1) if d * d - saved * (d - 1) >= n)
    squares = {i * i % n for i in range(1, n)}
    if flint.fmpz(n).is_prime() and (half == squares or not half & squares):
        return Theorem(d + is_extended, "the square-root bound for quadratic-residue codes")
    return None if is_extended else Theorem(d, "the square-root bound for duadic codes", pure=False)


def build(fields: Fields) -> Built:
    space = Space(fields.choice("product", "hermitian", "css"), fields.field)  # type: ignore[arg-type]
    field, is_css = space.field, space.product == "css"
    n, twist, conjugation = fields.integer("n", 2), fields.element("twist", field, "1"), 1 if is_css else fields.q
    if field.power(twist, conjugation + 1) != 1:
        raise InvalidInput(f"twist: {field.name(twist)} does not satisfy twist^{conjugation + 1} = 1")
    root = Root(n, twist, field, fields.polynomial("root", field) if "root" in fields else None)
    x_zeros = z_zeros = _zeros(fields, "defining_set", root)
    if "z_defining_set" in fields:
        if not is_css:
            raise InvalidInput('z_defining_set: it needs the product "css"')
        z_zeros = _zeros(fields, "z_defining_set", root)
    rows = forms.css_rows(_rows(x_zeros, root), _rows(z_zeros, root)) if is_css else _rows(x_zeros, root)
    clashes = [
        (zeros, frozenset(zero for zero in zeros if -conjugation * zero % root.order in other))
        for zeros, other in ((x_zeros, z_zeros), (z_zeros, x_zeros))
    ]

    def clash() -> str:
        zero = min(clashes[0][1])
        return f"the zeros {zero} and {-conjugation * zero % root.order} keep the code from being self-orthogonal"

    built = construction_x.build_extended(fields, space, rows, Shift(n, 1), clash)
    bound = min(distance_bound(zeros, clashing, n, root.twist_order) for zeros, clashing in clashes)
    theorem = Theorem(min(bound, built.code.n), "the BCH bound" + (" with Construction X" if built.extension else ""))
    duadic = _square_root_bound(x_zeros, n, conjugation) if twist == 1 and x_zeros == z_zeros else None
    if duadic and duadic.d_lower > theorem.d_lower:
        theorem = replace(duadic, fallback=theorem)
    description = built.description | {"root": polynomials.to_text(root.polynomial, field)}
    return replace(built, description=described(description), theorem=theorem)


CONSTRUCTION = Construction(
    "constacyclic",
    "Cyclic and constacyclic",
    "The normalizer is the constacyclic code whose zeros are the powers of a root given by a defining set.",
    {
        "n": Option("integer", "The length, coprime to q.", required=True),
        "twist": Option("element", "The code is taken modulo x^n - twist. By default 1."),
        "defining_set": Option("integers", "Exponents of the zeros, each 1 modulo the order of the twist.", True),
        "product": Option("word", '"hermitian" (the default) over GF(q^2), or "css" over GF(q).'),
        "z_defining_set": Option("integers", "For a CSS code whose two sides differ."),
        "root": Option("polynomial", "The minimal polynomial of the root. Chosen if left out."),
        **construction_x.OPTIONS,
    },
    build,
)
