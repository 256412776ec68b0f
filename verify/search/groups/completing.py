"""Find invariant codes of one type without a light word: draw most of their modules, and sieve for the last ones."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product

import numpy as np

from verify.algebra.field import Array
from verify.distance import clock
from verify.search.groups import costs
from verify.search.groups.listing import Lister, Listing
from verify.search.groups.modules import Ambient, NoRoom, Submodule
from verify.search.groups.screens import has_blind_word, has_unseen_word, meets_a_word
from verify.search.groups.sieve import Choice, sift

MOST_ALTERNATIVES = 300  # sets of last components for one list
SLOWEST_LIST = 2  # times the planned seconds. A draw with a word on the short orbits alone would take far longer
SCREEN_SHARE = 0.03  # of the time of a list
QUICK_SECONDS = 1e-3  # to find a light word in most drawn codes
FLOOD = 4  # a list so many times longer than expected is given up
MOST_USELESS = 3  # lists in a row. They show that the odds are wrong for this type
MOST_REJECTED = 200  # draws in a row, likewise


def _alternatives(code: Submodule, copies: Array, against: Array, last: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The planned components first. Any others of the same sizes give the same k, and can use the same list."""
    action, group, random = code.ambient.action, code.ambient.group, code.ambient.random
    is_own = (group.partners == np.arange(len(copies))) & (action.sides == 1)
    has_room = costs.freedom(action, copies + 1, against + is_own) > 0
    pools = [random.permutation(np.flatnonzero(has_room & (group.degrees == group.degrees[i]))).tolist() for i in last]
    drawn = (tuple(sorted(each)) for each in islice(product(*pools), 5 * MOST_ALTERNATIVES))
    apart = (
        each
        for each in drawn
        if len({min(i, group.partners[i]) if action.sides == 1 else i for i in each}) == len(last)
    )
    return list(dict.fromkeys([*[tuple(sorted(last))] * bool(has_room[list(last)].all()), *apart]))[:MOST_ALTERNATIVES]


def _shows_a_word(code: Submodule, d: int, seconds: float) -> bool:
    """A short orbit has few words to meet by chance, so its eigenspace gets a search of its own."""
    meets = partial(meets_a_word, code.ambient, code.ambient.as_checks(code.rows), d)
    return meets(QUICK_SECONDS) or has_unseen_word(code, (), d) or meets(seconds)


def _worthwhile_listing(code: Submodule, ending: costs.Ending, d: int, lister: Lister) -> Listing | None:
    seconds = (costs.LIST_SECONDS + ending.list_seconds) * SCREEN_SHARE
    if has_unseen_word(code, ending.last, d) or has_blind_word(code, ending.last, d, seconds):
        return None
    listing = lister.plan(code)
    return listing if not ending.is_planned or listing.seconds < SLOWEST_LIST * ending.list_seconds else None


def _sieves(code: Submodule, words: Array, alternatives: list[tuple[int, ...]]) -> Iterator[list[Choice]]:
    """Those that meet every word."""
    choices: dict[int, Choice] = {}
    for last in alternatives:
        choices |= {number: Choice(code, number, words) for number in last if number not in choices}
        if not np.all([choices[each].is_blind for each in last], axis=0).any():
            yield [choices[each] for each in last]


def completions(
    ambient: Ambient, copies: Array, d: int, ending: costs.Ending, deadline: float, other_side: Submodule | None = None
) -> Iterator[Submodule]:
    """Codes of about this type whose checks detect every word below d."""
    lister, most, useless, rejected = Lister(ambient, d - 1), int(FLOOD * max(ending.words, 2000)), 0, 0
    drawn, overtime = ending.drawn(copies), 0.9 * (deadline - clock.now())  # half a list is worth nothing
    against = drawn if ambient.action.sides == 1 else np.zeros_like(copies)
    for number, rows in other_side.modules.items() if other_side else ():
        against[number] = len(rows) // ambient.group.degrees[number]
    with suppress(NoRoom):
        while clock.now() < deadline and useless < MOST_USELESS and rejected < MOST_REJECTED:
            code, started = Submodule(ambient, other_side.rows if other_side else None).fill(drawn), clock.now()
            if not ending.last:
                if not _shows_a_word(code, d, ending.seconds / 20):
                    yield code
            elif not (listing := _worthwhile_listing(code, ending, d, lister)):
                rejected += 1
            else:
                words, useless = listing.words(most, deadline + overtime), useless + 1
                until = max(deadline, 2 * clock.now() - started)  # a list is worth a sieve as long as itself
                alternatives = _alternatives(code, drawn, against, ending.last)
                for choices in _sieves(code, words, alternatives) if words is not None else ():
                    yield from map(code.with_modules, sift(choices, until, ambient.random))
                    useless = rejected = 0
                    if clock.now() > until:
                        break
