"""The strategy `groups`: take the best prospects in turn, and hand what the sieve leaves to the judge."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from verify.bounds.rules import Parameters
from verify.constructions.multi_twisted import Invariant
from verify.distance import clock
from verify.documents import Description
from verify.search.groups.appraisal import Prospect, appraised, screened
from verify.search.groups.completing import completions
from verify.search.groups.modules import ambient_for
from verify.search.groups.prospects import atlas_for, credible_gains
from verify.search.groups.shortlist import Shortlist

if TYPE_CHECKING:
    from verify.search.rounds import Round

PATIENCE = 2  # times the expected seconds
PROOF_SHARE = 0.2  # of its proof's time, that a prospect gets besides: a dear one must not be lost for want of a second
WORK_PER_LOOK = 6  # each second of looking for prospects earns so many for trying them
CHEAP_SECONDS = 0.005  # for a proof. Below it, an attempt costs little more than its appraisal would
STEPS_LEFT = 6  # times its longest step, for a prospect to be begun before the search ends
MISS = 5  # the factor on the expected time of a prospect that has failed
CELL_MISS, GROUP_MISS, GROUP_HIT = 1.7, 0.5, 2  # how an attempt changes the doubt about its cell, and about its group


def candidates(prospect: Prospect, search: "Round", deadline: float) -> Iterator[Description]:
    action, seconds = prospect.action, deadline - clock.now()
    ambient, (group, tori) = ambient_for(action, search.random), (action.group, list(action.tori))
    for first in completions(ambient, prospect.copies[0], prospect.d, prospect.endings[0], deadline):
        if action.sides == 1:
            yield Invariant(group.product, group.field, tori, {"generators": first.generators()}).description(group.q)
            continue
        # The two sides of a CSS code detect different words, so one is completed after the other.
        soon = min(deadline, clock.now() + seconds / 4)
        for second in completions(ambient, prospect.copies[1], prospect.d, prospect.endings[1], soon, first):
            rows = {"x_generators": first.generators(), "z_generators": second.generators()}
            yield Invariant(group.product, group.field, tori, rows).description(group.q)
        if clock.now() > deadline:
            return


def _allotted(prospect: Prospect, search: "Round") -> float:
    """A prospect that has failed before gets more time, when its turn comes again."""
    seconds = 0.1 + PATIENCE * prospect.search_seconds * search.misses.get(prospect.keys[0], 1) ** 0.5
    return min(seconds + PROOF_SHARE * prospect.proof_seconds, 5 * search.proof_seconds, search.seconds_to_stop / 2)


def attempt(prospect: Prospect, search: "Round") -> None:
    is_hit, deadline = False, clock.now() + _allotted(prospect, search)
    with suppress(MemoryError):  # one type that is too large must not end the whole search
        for description in candidates(prospect, search, deadline):
            if (is_hit := search.verify(description, prospect.d)) or clock.now() > deadline:
                break
    (own, cell, group), misses = prospect.keys, search.misses
    misses[group] = max(1, misses.get(group, 1) / GROUP_HIT) if is_hit else misses.get(group, 1) + GROUP_MISS
    if not is_hit:
        misses[own], misses[cell] = misses.get(own, 1) * MISS, misses.get(cell, 1) * CELL_MISS


def _screen(prospect: Prospect, shortlist: Shortlist, search: "Round") -> None:
    if viable := screened(prospect, search.random):
        shortlist.update(viable)
    else:
        shortlist.remove(prospect)
        search.misses[prospect.keys[0]] = search.misses.get(prospect.keys[0], 1) * MISS


def _work_through(shortlist: Shortlist, search: "Round") -> None:
    """Until it is time to look again, or the leader would take more time than choosing it has earned."""
    while search.has_time:
        most_seconds = min(search.proof_seconds, search.seconds_to_stop / STEPS_LEFT)
        if not (leader := shortlist.leader(search.misses, most_seconds)):
            return
        started, needs_appraisal = clock.now(), not leader.planned and leader.proof_seconds > CHEAP_SECONDS
        is_ready = leader.is_screened and not needs_appraisal
        needed = _allotted(leader, search) + leader.proof_seconds if is_ready else 0
        if shortlist.allowance < 0 or needed > WORK_PER_LOOK * shortlist.choosing_seconds:
            return
        if search.board.gain(Parameters(search.q, leader.action.n, leader.k, leader.d, leader.d)) <= 0:
            shortlist.remove(leader)
        elif not leader.is_screened:
            _screen(leader, shortlist, search)
        elif needs_appraisal:
            shortlist.update(appraised(leader, search.random))
        else:
            shortlist.remove(leader)
            attempt(leader, search)
        spent = clock.now() - started
        shortlist.allowance -= spent
        shortlist.choosing_seconds += -spent / WORK_PER_LOOK if is_ready else spent


def run(search: "Round") -> None:
    atlas = atlas_for(search.q, search.board.longest, search.is_css)
    while search.has_time:
        looked, finds, gains = clock.now(), len(search.finds), credible_gains(search.board)
        atlas.shortlist.revalue(gains)
        for batch in atlas.prospects(search.board, gains, search.misses, search.proof_seconds, search.random):
            atlas.shortlist.add(batch, search.misses)
            atlas.shortlist.allowance = max(atlas.shortlist.allowance, 0) + WORK_PER_LOOK * (clock.now() - looked)
            atlas.shortlist.choosing_seconds += clock.now() - looked
            _work_through(atlas.shortlist, search)
            if not search.has_time or len(search.finds) > finds:
                break
            looked = clock.now()
        else:
            search.is_exhausted = True
            return
