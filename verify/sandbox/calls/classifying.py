"""Compare a code with its rivals, and count its automorphisms."""

from verify.constructions import build
from verify.distance import clock
from verify.documents import Description
from verify.equivalence.compare import OPEN, automorphism_count, compare
from verify.messages import Classification, Rival
from verify.sandbox.calls.downloads import built_from

GROUP_SHARE = 0.2  # of the time limit, at most


def classify(description: Description, rivals: list[Rival], time_limit: float) -> Classification:
    started, code, comparisons = clock.now(), build(description, is_stored=True).code, []
    for place, rival in enumerate(rivals):
        left = started + time_limit - clock.now()
        share = left if place == len(rivals) - 1 else 0.75 * left  # most rivals differ at once
        comparison = compare(code, built_from(**rival["recipe"]).code, share) if left > 0 else OPEN
        comparisons.append(comparison.record())
        if comparison.map:
            break
    left = min(started + time_limit - clock.now(), GROUP_SHARE * time_limit)
    count = automorphism_count(code, left) if left > 0 else None
    return Classification(comparisons=comparisons, automorphisms=str(count or ""), seconds=clock.now() - started)
