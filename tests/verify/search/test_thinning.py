"""The ranking of modules against trying every candidate on every word, and what it gains."""

from itertools import islice
from math import exp, inf, log

import numpy as np
import pytest

from tests.verify.search.test_groups import action_of, code_of
from tests.verify.search.test_sieve import candidates, parent, sieve_for
from verify import prove
from verify.search.groups.actions import AbelianGroup
from verify.search.groups.completing import completions
from verify.search.groups.costs import Ending
from verify.search.groups.effort import Effort
from verify.search.groups.modules import Ambient
from verify.search.groups.sifting_costs import Vacancy, siftings
from verify.search.groups.thinning import best_modules


@pytest.mark.parametrize("are_lines_whole", [False, True])
@pytest.mark.parametrize(
    ("group", "orbits", "copies", "last", "weight"),
    [
        (AbelianGroup("hermitian", 2, 5), (4, 1), [1, 1, 0], (2, 0), 3),
        (AbelianGroup("hermitian", 2, 3), (5, 1, 1), [2, 1, 2], (0, 1), 2),
        (AbelianGroup("symplectic", 2, 7), (3,), [2, 1, 2], (1, 0), 3),
        (AbelianGroup("hermitian", 3, 4), (4,), [1, 1, 0, 0], (2, 3), 2),
    ],
)
def test_it_gives_the_modules_that_leave_the_best_odds(
    monkeypatch, group, orbits, copies, last, weight, are_lines_whole
):
    monkeypatch.setattr("verify.search.groups.choices.has_whole_lines", lambda size, _: are_lines_whole and size > 3)
    monkeypatch.setattr("verify.search.groups.thinning.MOST_KEPT", 10**4)
    total = 0
    for seed in range(3):
        code, words = parent(group, orbits, copies, weight, seed)
        sieve = sieve_for(code, words, weight, last)
        first, later = sieve.choices
        escaping = {vector: set(sieve.words[each[sieve.words]]) for vector, each in candidates(first, words)}
        expected = {vector: left for vector, left in escaping.items() if not later.is_blind[list(left)].any()}
        ranked = list(best_modules(sieve.choices, sieve.words, 10**9, inf, code.ambient.random))
        assert {tuple(vectors[first.number]): set(left) for vectors, left in ranked} == expected
        assert (np.diff([len(left) for _, left in ranked]) >= 0).all()
        total += len(ranked)
    assert total


def test_a_batch_keeps_only_its_best(monkeypatch):
    code, words = parent(AbelianGroup("symplectic", 2, 7), (6,), [3, 2, 2], 5, 0)
    sieve = sieve_for(code, words, 5, (0, 1))

    def counts(most_kept):
        monkeypatch.setattr("verify.search.groups.thinning.MOST_KEPT", most_kept)
        return [len(left) for _, left in best_modules(sieve.choices, sieve.words, 10**9, inf, code.ambient.random)]

    assert len(every := counts(1000)) > 20 and every[0] < every[-1]
    assert counts(20) == every[:20]


@pytest.mark.parametrize(
    ("q", "m", "ell", "copies", "last", "d"),
    [(2, 9, 7, [2, 2, 1, 2, 2], (0, 3, 1), 6), (3, 4, 10, [4, 4, 3, 3], (2, 0), 6)],
)
def test_thinned_lists_give_codes_without_light_words(q, m, ell, copies, last, d):
    ambient = Ambient(action_of(AbelianGroup("hermitian", q, m), ell), np.random.default_rng(0))
    ending = Ending(1, last, batches=(100,) * (len(last) - 1))
    found = list(islice(completions(ambient, np.array(copies), d, ending, Effort(60, 60)), 3))
    assert len(found) == 3
    assert all(prove(code_of(each)).pure_to >= d for each in found)


def test_the_predicted_gain_is_that_of_the_least_of_many_counts():
    orbits, cells, free = 24, 64, 2.0**60
    way = siftings(orbits, (Vacancy(4, 2**14, 1), Vacancy(cells, free, 1)))[0]
    (plain,) = siftings(orbits, (Vacancy(cells, free, 1),))
    least = np.random.default_rng(0).poisson(orbits * cells, (30, 2**14)).min(axis=1).mean()
    assert way.batches == (2**14,)
    assert 0.6 < plain.seconds / way.seconds / exp(orbits + least * log(1 - 1 / cells)) < 1.5


def test_large_fields_and_easy_odds_are_left_to_the_sieve():
    for orbits, size in (24, 1024), (10, 16):
        assert not any(each.batches for each in siftings(orbits, (Vacancy(4, 2**14, 1), Vacancy(size, 2.0**40, 1))))
