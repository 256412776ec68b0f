"""The sieve against trying every candidate on every word."""

from itertools import islice, product
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.verify.search.test_groups import action_of, code_of
from verify import prove
from verify.algebra import linalg
from verify.search.groups.actions import AbelianGroup
from verify.search.groups.choices import Choice, LightWords, one_per_orbit
from verify.search.groups.effort import Effort
from verify.search.groups.listing import Lister
from verify.search.groups.modules import Ambient, Submodule
from verify.search.groups.sieve import Sieve


class Endless(Effort):
    goes_on = True


def parent(group, orbits, copies, weight, seed):
    ambient = Ambient(action_of(group, *orbits), np.random.default_rng(seed))
    code = Submodule(ambient).fill(np.array(copies))
    return code, Lister(ambient, weight).plan(code).words(10**6, inf)


def sieve_for(code, words, weight, last):
    light = LightWords.of(words, weight, code.ambient)
    choices = [Choice(code, number, light) for number in last]
    return Sieve(choices, one_per_orbit(choices, light))


def candidates(choice, words):
    """Every isotropic a + t b + moves, with the words that it fails to detect."""
    component, ambient, m = choice.component, choice.component.ambient, choice.component.degree
    others = np.delete(choice.basis, slice(m, 2 * m), axis=0)
    for coefficients in product(range(ambient.p), repeat=len(others)):
        vector = (choice.basis[m] + coefficients @ others) % ambient.p
        rows = component.words(component.module(vector)).astype(int)
        checks = ambient.as_checks(linalg.symbols(rows)).astype(int)
        if not (rows @ checks.T % ambient.p).any():
            yield tuple(vector), ~(words @ checks.T % ambient.p).any(axis=1)


@pytest.mark.parametrize("are_lines_whole", [False, True])
@pytest.mark.parametrize(
    ("group", "orbits", "copies", "last", "weight"),
    [
        (AbelianGroup("hermitian", 2, 5), (4, 1), [2, 1, 0], (2,), 3),
        (AbelianGroup("hermitian", 2, 3), (5, 1, 1), [2, 1, 2], (0, 1), 2),
        (AbelianGroup("symplectic", 2, 7), (3,), [2, 1, 2], (0, 1), 3),
        (AbelianGroup("hermitian", 3, 4), (4,), [1, 1, 0, 1], (2,), 2),
    ],
)
def test_it_leaves_exactly_the_candidates_that_detect_every_word(
    monkeypatch, group, orbits, copies, last, weight, are_lines_whole
):
    monkeypatch.setattr("verify.search.groups.choices.has_whole_lines", lambda size, _: are_lines_whole and size > 3)
    total = 0
    for seed in range(4):
        code, words = parent(group, orbits, copies, weight, seed)
        sieve = sieve_for(code, words, weight, last)
        pairs = (zip(*each) for each in product(*(candidates(choice, words) for choice in sieve.choices)))
        expected = {vectors for vectors, escaping in pairs if not np.all(escaping, axis=0).any()}
        left = [tuple(map(tuple, each.values())) for each in sieve.sift(Endless(0, 0), code.ambient.random)]
        assert len(left) == len(set(left)) and set(left) <= expected
        assert len(left) == len(expected)
        total += len(left)
    assert total


@pytest.mark.parametrize(("q", "m", "ell", "copies"), [(2, 9, 6, [2, 2, 0, 2, 2]), (3, 4, 9, [3, 3, 0, 3])])
def test_whole_lines_give_only_isotropic_codes_without_light_words(q, m, ell, copies):
    code, words = parent(AbelianGroup("hermitian", q, m), (ell,), copies, 4, 0)
    sieve = sieve_for(code, words, 4, (2,))
    found = list(islice(sieve.sift(Endless(0, 0), code.ambient.random), 3))
    assert sieve.choices[0].is_whole and len(found) == 3
    assert all(prove(code_of(code.with_modules(each))).pure_to >= 5 for each in found)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_the_images_of_the_words_add_nothing(seed):
    code, words = parent(AbelianGroup("hermitian", 2, 3, 3), (3, 3), [1, 1, 1, 1, 0, 1, 0, 1, 1], 4, seed)
    ambient = code.ambient
    images = [linalg.flatten(each.apply(ambient.shaped(words), 2)) for each in ambient.shifts]
    sieve = sieve_for(code, linalg.symbols(np.vstack([words, *images])), 4, (4,))
    assert len(sieve.words) > 0 and sieve.words.max() < len(words)


def test_its_chance_predicts_how_many_candidates_are_left():
    expected = found = 0
    for seed in range(5):
        code, words = parent(AbelianGroup("hermitian", 2, 7), (5,), [2, 2, 1], 6, seed)
        effort = Endless(0, 0)
        found += len(list(sieve_for(code, words, 6, (2,)).sift(effort, code.ambient.random)))
        expected += effort.chances
    assert expected > 30 and 0.5 < found / expected < 2
