"""Hand a code to the independent checker, as the same text that a reader downloads."""

import time
from fractions import Fraction
from math import inf

from verify import formats
from verify.checker import check as checker
from verify.constructions import build
from verify.documents import Description
from verify.messages import SecondProof


def predicted_seconds(q: int, n: int, k: Fraction | int, d: int) -> float:
    return checker.choices(q, n, Fraction(k), min(d - 1, n))[0][0] if d > 1 else 0.0


def second_proof(description: Description, d: int, time_limit: float = inf) -> SecondProof:
    started, built = time.process_time(), build(description, is_stored=True)
    result = SecondProof(verdict="agrees", reason="", seconds=0)
    try:
        if predicted_seconds(built.code.q, built.code.n, built.code.k, d) > time_limit:
            raise checker.GaveUp(f"it would take more than {time_limit:.0f} s")
        checker.check(checker.GivenCode(formats.write(built, "matrix")), d, time_limit, say=lambda _: None)
    except checker.Refuted as reason:
        result |= {"verdict": "disagrees", "reason": str(reason)}
    except checker.GaveUp as reason:
        result |= {"verdict": "gave up", "reason": str(reason)}
    return result | {"seconds": time.process_time() - started}
