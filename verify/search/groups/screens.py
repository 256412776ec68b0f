"""Quick searches in small parts of a code, for light words that no choice of its last modules could detect."""

from functools import lru_cache

import numpy as np

from verify.algebra import linalg
from verify.algebra.field import SYMBOL, Array
from verify.distance import witness
from verify.distance.problem import Problem
from verify.search.groups.actions import AbelianGroup, Action
from verify.search.groups.modules import Ambient, Submodule, product

ORBIT_SECONDS, EIGENSPACE_SECONDS = 1e-3, 3e-4
EIGENSPACE_DRAWS = 12


def meets_a_word(ambient: Ambient, checks: Array, d: int, seconds: float) -> bool:
    """Below d, by random information sets. The checks must be independent."""
    if len(checks) == checks.shape[1]:
        return False
    shaped, seed = ambient.shaped(linalg.symbols(checks)), int(ambient.random.integers(2**31))
    problem = Problem(ambient.prime, shaped, None, shaped)
    return len(witness.search(problem, ambient.scalars.astype(SYMBOL), d, d - 1, seconds, seed)) > 0


@lru_cache(maxsize=256)
def _one_orbit(group: AbelianGroup) -> Ambient:
    return Ambient(Action(group, (next(iter(group.orbits)),)), np.random.default_rng(0))


def dooms_one_orbit(group: AbelianGroup, copies: Array, d: int) -> bool:
    """Whether a word below d lies inside one long orbit, and in components that the type does not check at all."""
    ambient = _one_orbit(group)
    checks = [ambient[number].checks for number in np.flatnonzero(copies).tolist()]
    return not checks or meets_a_word(ambient, np.vstack(checks), d, ORBIT_SECONDS)


@lru_cache(maxsize=4096)
def _unseen_eigenspaces(group: AbelianGroup, last: tuple[int, ...]) -> list[list[int]]:
    """The components of the largest ones that none of the last modules checks."""
    masks = group.eigenspaces[:-1][~group.meets[:-1, last].any(axis=1)][:, group.leaders]
    spaces = {frozenset(np.flatnonzero(mask).tolist()) for mask in masks}
    return sorted(sorted(each) for each in spaces if not any(each < other for other in spaces))


def has_unseen_word(code: Submodule, last: tuple[int, ...], d: int) -> bool:
    ambient, checks = code.ambient, code.ambient.as_checks(code.rows)
    for components in _unseen_eigenspaces(ambient.group, last):
        space = np.vstack([ambient[number].basis for number in components])
        passing = linalg.null_space(product(checks, space.T, ambient.p), ambient.prime)
        own_checks = linalg.null_space(product(passing, space, ambient.p), ambient.prime)
        if meets_a_word(ambient, own_checks, d, EIGENSPACE_SECONDS):
            return True
    return False


def has_blind_word(code: Submodule, last: tuple[int, ...], d: int, seconds: float) -> bool:
    """One that is orthogonal to all that could be added to the last components."""
    ambient = code.ambient
    rows = np.vstack([code.rows, *(ambient[number].words(code.room(number)) for number in last)])
    return meets_a_word(ambient, linalg.row_basis(ambient.as_checks(rows), ambient.prime), d, seconds)


def dooms_an_eigenspace(ambient: Ambient, drawn: Array, last: tuple[int, ...], d: int) -> bool:
    """The odds know nothing of bounds, and may ask for a short code that does not exist."""
    group = ambient.group
    checking = [group.partners[number] for each in _unseen_eigenspaces(group, last) for number in each]
    copies = drawn * np.isin(np.arange(len(drawn)), checking)
    return all(has_unseen_word(Submodule(ambient).fill(copies), last, d) for _ in range(EIGENSPACE_DRAWS))
