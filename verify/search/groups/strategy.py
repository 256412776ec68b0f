"""The strategy `groups`: take the best prospects in turn, and hand what the sieve leaves to the judge."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from verify.bounds.rules import Parameters
from verify.constructions.multi_twisted import Invariant
from verify.distance import clock
from verify.documents import Description
from verify.search.groups.appraisal import Prospect, appraised, screened
from verify.search.groups.budget import Budget
from verify.search.groups.completing import completions
from verify.search.groups.costs import OVERHEAD_SECONDS
from verify.search.groups.effort import MOST_CHANCES, Effort, Pace
from verify.search.groups.modules import ambient_for
from verify.search.groups.prospects import Atlas, atlas_for, credible_gains
from verify.search.groups.shortlist import Shortlist

if TYPE_CHECKING:
    from verify.search.rounds import Round

PATIENCE = 4  # an attempt goes on while it is at most so many times slower than expected
LENIENCE = 0.7  # and by this power of its misses besides: it has waited, so the others are no better
GRACE_SECONDS, GRACE_SHARE = 0.03, 0.2  # of one try: the time for finding a draw that is worth a list
LONGEST_ATTEMPT = 5  # times the longest proof
CHEAP_SECONDS = 0.005  # for a proof. Below it, an attempt costs little more than its appraisal would
STEPS_LEFT = 6  # times its longest step, for a prospect to be begun before the search ends
# Factors on the expected time of a prospect: if it showed no chance at all; if it was too slow, which may be one bad
# draw; and besides for each hit that was due.
MISS, SLOW_MISS, CHANCE_MISS = 5, 2, 2.2
MOST_MISS = 1e12  # or an aim that always fails would leave the range of floats
CELL_MISS, GROUP_MISS, GROUP_HIT = 1.3, 0.2, 2  # how an attempt changes the doubt about its cell, and about its group


def candidates(prospect: Prospect, random: np.random.Generator, effort: Effort) -> Iterator[Description]:
    action = prospect.action
    ambient, (group, tori) = ambient_for(action, random), (action.group, list(action.tori))
    for first in completions(ambient, prospect.copies[0], prospect.d, prospect.endings[0], effort):
        if action.sides == 1:
            yield Invariant(group.product, group.field, tori, {"generators": first.generators()}).description(group.q)
            continue
        # The two sides of a CSS code detect different words, so one is completed after the other.
        own = effort.afresh(effort.grace_seconds)
        for second in completions(ambient, prospect.copies[1], prospect.d, prospect.endings[1], own, first):
            rows = {"x_generators": first.generators(), "z_generators": second.generators()}
            yield Invariant(group.product, group.field, tori, rows).description(group.q)
        if not effort.goes_on:
            return


def _effort(prospect: Prospect, search: "Round", pace: Pace) -> Effort:
    slowness = PATIENCE * search.misses.get(prospect.keys[0], 1) ** LENIENCE
    one_try = sum(each.seconds / each.tries for each in prospect.endings)
    stop = min(clock.now() + 1 + LONGEST_ATTEMPT * search.proof_seconds, search.stop)
    seconds_per_hit = slowness * (OVERHEAD_SECONDS + prospect.search_seconds + prospect.proof_seconds)
    return Effort((GRACE_SECONDS + GRACE_SHARE * one_try) * slowness**0.5, seconds_per_hit, stop, pace)


def _miss(misses: dict[str, float], key: str, factor: float) -> None:
    misses[key] = min(misses.get(key, 1) * factor, MOST_MISS)


def attempt(prospect: Prospect, search: "Round", atlas: Atlas) -> None:
    is_hit, effort = False, _effort(prospect, search, atlas.budget.pace)
    with suppress(MemoryError):  # one type that is too large must not end the whole search
        for description in candidates(prospect, search.random, effort):
            if (is_hit := search.verify(description, prospect.d)) or not effort.goes_on:
                break
    (own, cell, group), misses = prospect.keys, search.misses
    if is_hit:
        misses[group] = max(1, misses.get(group, 1) / GROUP_HIT)
        atlas.shortlist.remove(prospect)
        return
    if not 0 < effort.chances < MOST_CHANCES and len(prospect.spare_types):
        atlas.shortlist.update(prospect.with_type(0))
    factor = SLOW_MISS * CHANCE_MISS ** min(effort.chances, MOST_CHANCES) if effort.chances else MISS
    _miss(misses, own, factor)
    _miss(misses, cell, CELL_MISS)
    misses[group] = misses.get(group, 1) + GROUP_MISS


def _screen(prospect: Prospect, shortlist: Shortlist, search: "Round") -> None:
    if viable := screened(prospect, search.random):
        shortlist.update(viable)
    else:
        shortlist.remove(prospect)
        _miss(search.misses, prospect.keys[0], MISS)


def _longest_step(search: "Round", budget: Budget) -> float:
    """In the engine's seconds."""
    return min(search.proof_seconds, search.seconds_to_stop / STEPS_LEFT) / budget.pace.slowdown


def _work_through(atlas: Atlas, search: "Round") -> None:
    """Until it is time to look again, or the leader would take more time than choosing it has earned."""
    shortlist, budget = atlas.shortlist, atlas.budget
    while search.has_time and budget.allows(0):
        started = clock.now()
        if not (leader := shortlist.leader(search.misses, _longest_step(search, budget))):
            return
        if search.board.gain(Parameters(search.q, leader.action.n, leader.k, leader.d, leader.d)) <= 0:
            shortlist.remove(leader)
        elif not leader.is_screened:
            _screen(leader, shortlist, search)
        elif not leader.planned and leader.proof_seconds > CHEAP_SECONDS:
            shortlist.update(appraised(leader, search.random))
        elif budget.allows(PATIENCE * leader.search_seconds + leader.proof_seconds):
            attempt(leader, search, atlas)
            budget.tried(clock.now() - started)
            continue
        else:
            return
        budget.screened(clock.now() - started)


def run(search: "Round") -> None:
    atlas = atlas_for(search.q, search.board.longest, search.is_css)
    while search.has_time:
        looked, finds, gains = clock.now(), len(search.finds), credible_gains(search.board)
        atlas.shortlist.revalue(gains)
        most_seconds = search.proof_seconds / atlas.budget.pace.slowdown
        for batch in atlas.prospects(search.board, gains, search.misses, most_seconds, search.random):
            atlas.shortlist.add(batch, search.misses)
            atlas.budget.looked(clock.now() - looked)
            _work_through(atlas, search)
            if not search.has_time or len(search.finds) > finds:
                break
            looked = clock.now()
        else:
            search.is_exhausted = True
            return
