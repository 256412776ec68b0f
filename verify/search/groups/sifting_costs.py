"""The quickest way from a list of light words to a code: by the sieve alone, or with modules that thin the list out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import exp, log, prod, sqrt, tau
from typing import NamedTuple

# In the engine's seconds: a candidate in the sieve, and each line besides; a word on a ranked line; and setting one up.
CANDIDATE_SECONDS, LINE_SECONDS, RANKED_WORD_SECONDS, WALK_SECONDS = 4e-9, 3e-8, 1.2e-9, 7e-4
BATCH_BITS = 5, 8, 11, 14, 17, 20, 23
MOST_THINNED_TABLE = 2**8  # with more cells, even the best module leaves about as many words for each
LEAST_TO_THIN = 0.1  # seconds of the sieve alone


class Vacancy(NamedTuple):
    """A component whose last module is still open."""

    size: float  # of its field
    candidates: float
    waste: float  # so many are looked at for each one that is isotropic


class Sifting(NamedTuple):
    seconds: float  # expected, until a code turns up
    coverage: float  # the share of that work which one list has candidates for
    batches: tuple[float, ...] = ()  # for each leading vacancy that thins: of how many candidates it takes the best


def _sieve_seconds(vacancies: Sequence[Vacancy]) -> float:
    """For each isotropic candidate."""
    cells, waste = prod(each.size for each in vacancies), prod(each.waste for each in vacancies)
    return (CANDIDATE_SECONDS + LINE_SECONDS / cells) * waste


def _deviations(batch: float) -> float:
    """How many standard ones the least of so many normal values lies below their mean, roughly."""
    root = sqrt(2 * log(max(batch, 2)))
    return max(0.0, root - log(tau * root**2) / (2 * root))


def _thinned(orbits: float, vacancies: Sequence[Vacancy], count: int, most: float) -> Sifting:
    """The first so many vacancies each take the best of a batch, again and again until the sieve finds a code."""
    batches, ranking, passes_held = tuple(min(each.candidates, most) for each in vacancies[:count]), WALK_SECONDS, 1.0
    for i, batch in enumerate(batches):
        cells = prod(each.size for each in vacancies[i + 1 :])
        ranking += WALK_SECONDS + batch * vacancies[i].waste * (orbits * cells * RANKED_WORD_SECONDS + LINE_SECONDS)
        passes_held *= vacancies[i].candidates / batch
        orbits = max(orbits - _deviations(batch) * sqrt(orbits / cells), orbits / 2)
    tries = exp(-orbits * cells * log(1 - 1 / cells))
    passes = tries / prod(each.candidates for each in vacancies[count:])
    return Sifting(max(passes, 1) * ranking + tries * _sieve_seconds(vacancies[count:]), passes_held / passes, batches)


@lru_cache(10**5)
def siftings(orbits: float, vacancies: tuple[Vacancy, ...]) -> list[Sifting]:
    """For the vacancies in this order, the ways that no other beats in both time and coverage."""

    def every() -> Iterator[Sifting]:
        candidates = prod(each.candidates for each in vacancies)
        yield (plain := Sifting(exp(orbits) * _sieve_seconds(vacancies), candidates / exp(orbits)))
        for count in range(1, len(vacancies)) if plain.seconds > LEAST_TO_THIN else ():
            if prod(each.size for each in vacancies[count:]) <= MOST_THINNED_TABLE:
                yield from (_thinned(orbits, vacancies, count, 2.0**bits) for bits in BATCH_BITS)

    kept: list[Sifting] = []
    for each in sorted(every()):
        if not kept or kept[-1].coverage < min(each.coverage, 1):
            kept.append(each)
    return kept
