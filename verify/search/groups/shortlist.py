"""The best prospects seen so far. They outlive a round, so each long attempt is the pick of thousands."""

from collections.abc import Iterable, Mapping
from heapq import nlargest

from verify.algebra.field import Array
from verify.search.groups.appraisal import Prospect

MOST_PROSPECTS = 1500
BETTER = 1.3  # another type with the same name must look so much quicker to be appraised as well


class Shortlist:
    def __init__(self) -> None:
        self.prospects: dict[str, Prospect] = {}
        self._rough_seconds: dict[str, float] = {}

    def add(self, batch: Iterable[Prospect], misses: Mapping[str, float]) -> None:
        for each in batch:
            if (key := each.keys[0]) not in self.prospects or BETTER * each.seconds < self._rough_seconds[key]:
                self.prospects[key], self._rough_seconds[key] = each, each.seconds
        if len(self.prospects) > 2 * MOST_PROSPECTS:
            kept = nlargest(MOST_PROSPECTS, self.prospects.values(), key=lambda each: each.promise(misses))
            self.prospects = {each.keys[0]: each for each in kept}
            self._rough_seconds = {key: self._rough_seconds[key] for key in self.prospects}

    def remove(self, prospect: Prospect) -> None:
        del self.prospects[prospect.keys[0]]

    def revalue(self, gains: Array) -> None:
        for each in list(self.prospects.values()):
            each.gain = float(gains[each.d, each.action.n, each.k])
            if not each.gain:
                self.remove(each)

    def leader(self, misses: Mapping[str, float], most_seconds: float) -> Prospect | None:
        affordable = (each for each in self.prospects.values() if each.longest_step < most_seconds)
        return max(affordable, key=lambda each: each.promise(misses), default=None)

    def update(self, prospect: Prospect) -> None:
        self.prospects[prospect.keys[0]] = prospect
