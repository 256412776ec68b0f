"""The infinite families of Bierbrauer and Edel. Each member is stored as the construction that it stands for."""

from math import gcd, log

from verify.algebra.cyclotomy import orbit
from verify.constructions.base import Built, Construction, Fields, Option
from verify.documents import Description, described
from verify.limits import MAX_N, InvalidInput


def _power(q: int, r: int) -> Description:
    """[[q^r, q^r - r - 2, 3]]"""
    return {"construction": "twisted-bch", "q": q, "n": q**r - 1, "interval": [1, 1], "kappa": r, "lengthen": True}


def _square_plus_one(q: int) -> Description:
    """[[q^2 + 1, q^2 - 3, 3]]. For odd q the twisted code has distance 2, as u and -u give proportional columns."""
    if q % 2:
        return {"construction": "quantum-mds", "q": q, "n": q**2 + 1, "d": 3}
    return {"construction": "twisted-bch", "q": q, "n": q**2 + 1, "interval": [1, 1], "kappa": 2}


def _constants(q: int, r: int) -> Description:
    return {"construction": "twisted-bch", "q": q, "n": q**r - 1, "defining_set": [], "kappa": r, "lengthen": True}


def _theorem_10(fields: Fields) -> Description:
    n, last = fields.integer("n", 3), fields.choice("last", 1, 2, 4)
    if fields.q != 2 or gcd(n, 2) != 1:
        raise InvalidInput("Theorem 10 is for q = 2 and odd n")
    kappa = len(orbit(3 if last == 4 and n > 3 else 1, 2, n))
    twisted = {"construction": "twisted-bch", "q": 2, "n": n, "interval": [1, last], "kappa": kappa}
    return described(twisted, {"lengthen": fields.flag("lengthen")})


def build(fields: Fields) -> Built:
    q, theorem = fields.q, fields.choice("theorem", 9, 10, 12)
    if theorem == 10:
        return fields.build(_theorem_10(fields))
    if theorem == 9 and "r" not in fields:
        return fields.build(_square_plus_one(q))
    r = fields.integer("r", 2, int(log(MAX_N + 0.5, q)))
    if theorem == 9:
        return fields.build(_power(q, r))
    exponents = list(range(r, 2, -2))
    parts = [_power(q, exponent) for exponent in exponents] + [_square_plus_one(q)] * (r % 2 == 0)
    subcodes = [_constants(q, exponent) for exponent in exponents[: len(parts) - 1]]
    return fields.build({"construction": "general-lengthening", "q": q, "parts": parts, "subcodes": subcodes})


CONSTRUCTION = Construction(
    "twisted-family",
    "Twisted families",
    "The families of distance 3 to 6 in Theorems 9, 10 and 12 of Bierbrauer and Edel.",
    {
        "theorem": Option("integer", "9, 10 or 12.", required=True),
        "r": Option("integer", "For Theorems 9 and 12. Without it, Theorem 9 gives [[q^2 + 1, q^2 - 3, 3]]."),
        "n": Option("integer", "For Theorem 10: an odd length."),
        "last": Option("integer", "For Theorem 10: the defining set is 1 to last, which is 1, 2 or 4."),
        "lengthen": Option("flag", "For Theorem 10: apply the standard lengthening."),
    },
    build,
)
