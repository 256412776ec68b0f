from dataclasses import replace
from math import inf

import numpy as np
import pytest

from tests.helpers import example, random_code
from tests.verify.distance.methods.planted import (
    COUNTED,
    count_by_macwilliams,
    found_by,
    orbits,
    planted,
    quasi_twisted_problem,
)
from verify.algebra import linalg
from verify.algebra.code import Shift
from verify.constructions import build
from verify.distance import runner
from verify.distance.methods import macwilliams
from verify.distance.methods.windows import core, cover
from verify.distance.methods.windows.cover import Cover
from verify.distance.methods.windows.pieces import Piece
from verify.distance.plan import Target
from verify.distance.problem import Problem, problem_of, word_weights
from verify.distance.prover import Prover
from verify.distance.structure.symmetry import Symmetry, find_symmetry


@pytest.mark.parametrize("name", COUNTED)
def test_every_cover_lists_as_many_words_as_macwilliams_counts(name):
    make, weight, shifts, scalars = COUNTED[name]
    problem = replace(make(), logicals=None)
    symmetry, expected = find_symmetry(problem), count_by_macwilliams(problem, weight)
    assert expected > 0 and symmetry.order % shifts == 0 and symmetry.record(problem.p)["scalars"] == scalars
    cover = Cover(problem, symmetry, weight, 2.0**28)
    for seconds, starts, letters in cover.choices()[:8]:
        if seconds < 0.5:
            words = found_by(cover.plan_for(starts, letters, listing=True).tasks(), problem)
            assert len(orbits(words, symmetry, problem.p)) == expected


@pytest.mark.parametrize("name", COUNTED)
@pytest.mark.parametrize(
    ("slice_digits", "head", "has_marks"), [(0, 2, True), (3, 1, False), (7, 2, True), (6, 3, False)]
)
def test_every_cut_into_slices_lists_as_many_words(name, slice_digits, head, has_marks, monkeypatch):
    make, weight, _, _ = COUNTED[name]
    problem = replace(make(), logicals=None)
    symmetry = find_symmetry(problem)
    monkeypatch.setattr("verify.distance.methods.windows.reduction.MOST_HELD", 5000)
    monkeypatch.setattr("verify.distance.methods.windows.reduction.KEYS_FOR_MARKS", 0 if has_marks else inf)
    monkeypatch.setattr("verify.distance.methods.windows.reduction.UNIT_SECONDS", 1e-5)
    cover, tasks = Cover(problem, symmetry, weight, 2.0**28), []
    for window, joins in cover.windows(1, weight):
        for low, high, join, _ in joins:
            heads = {"left_head": min(head, join.left_letters), "right_head": min(head, len(low) - join.left_letters)}
            digits = min(slice_digits, window.check_rows, int(8 / np.log2(problem.p)))
            tasks.append(window.task(Piece(low, high, join._replace(slice_digits=digits, **heads)), weight, True))
    assert len(orbits(found_by(tasks, problem, threads=2), symmetry, problem.p)) == count_by_macwilliams(
        problem, weight
    )


@pytest.mark.parametrize("name", [name for name in COUNTED if COUNTED[name][1] > 3])
def test_joins_cut_to_fit_the_memory_list_as_many_words(name):
    make, weight, _, _ = COUNTED[name]
    problem = replace(make(), logicals=None)
    symmetry = find_symmetry(problem)
    plans = (Cover(problem, symmetry, weight, 2**30 / 1.5**i).plan_for(1, weight, listing=True) for i in range(36))
    whole = next(plans).tasks()
    cut = next(tasks for plan in plans if plan.seconds < inf and len(tasks := plan.tasks()) > 3 * len(whole))
    assert len(orbits(found_by(cut, problem), symmetry, problem.p)) == count_by_macwilliams(problem, weight)


def test_the_words_of_a_record_code_match_the_published_counts():
    problem = replace(problem_of(build(example("symplectic-qc-40-5-10")).code), logicals=None)
    for symmetry in find_symmetry(problem), Symmetry.trivial(problem):
        words = found_by(Cover(problem, symmetry, 11, 2.0**28).best_plan(listing=True).tasks(), problem)
        assert np.bincount(word_weights(orbits(words, symmetry, 2)))[10:].tolist() == [1772, 12240]


def test_a_large_proof_lists_the_same_words_with_and_without_symmetry():
    problem = replace(problem_of(build(example("symplectic-qc-82-22-13")).code), logicals=None)
    lists = [
        orbits(found_by(Cover(problem, each, 13, 2.0**28).best_plan(True).tasks(), problem, threads=2), each, 2)
        for each in (find_symmetry(problem), Symmetry.trivial(problem))
    ]
    assert len(lists[0]) > 200 and np.array_equal(*lists)


SIZES = [31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257]


@pytest.mark.parametrize("n", SIZES)
def test_a_planted_word_is_found_at_every_word_boundary(n):
    for checks in (size for size in SIZES if size <= n + 1):
        problem, word = planted(2, 2, n, checks, 3 if checks < 60 else 5, seed=n + checks)
        words = found_by(cover.plan(Target(problem), int(word_weights(word)[0]), False, inf).tasks(), problem)
        assert np.array_equal(words[:1], word)


@pytest.mark.parametrize(
    ("p", "digits", "n", "checks", "weight"),
    [(2, 2, 80, 66, 11), (2, 1, 200, 90, 11), (3, 2, 50, 44, 8), (2, 4, 40, 70, 7), (5, 2, 40, 30, 6), (7, 2, 36, 28, 6),
     (2, 6, 30, 72, 6), (3, 4, 30, 48, 5), (31, 2, 20, 18, 4), (2, 10, 16, 70, 4), (2, 2, 1024, 700, 4)],
)  # fmt: skip
def test_windows_find_a_single_planted_word(p, digits, n, checks, weight):
    for seed in range(6 if n < 1000 else 1):
        problem, word = planted(p, digits, n, checks, weight, seed)
        words = found_by(cover.plan(Target(problem), weight, False, inf).tasks(), problem)
        assert np.array_equal(words[:1].any(axis=2), word.any(axis=2))


@pytest.mark.parametrize("fixed", [1, 2, 3])
@pytest.mark.parametrize("seed", range(6))
def test_the_core_finds_the_lightest_word_whatever_is_on_the_fixed_positions(fixed, seed):
    """The fixed positions meet a whole invariant space of checks, but in a way that the shift does not keep."""
    random, large = np.random.default_rng(seed), quasi_twisted_problem(2, 2, 17, 2, 16, seed)
    small = quasi_twisted_problem(2, 2, 17, 2, fixed, seed + 50) if fixed == 1 else None
    extra = small.checks if small else np.kron(np.eye(2 * fixed, 4).reshape(-1, 2, 2), np.ones((1, 17, 1)))[:4]
    added = linalg.rref(np.eye(len(extra)), large.field)[0][random.permutation(len(extra))].reshape(len(extra), -1, 2)
    rows = np.concatenate([np.pad(large.checks, ((0, 0), (0, added.shape[1]), (0, 0))), np.hstack([extra, added])])
    problem = Problem.of_checks(large.field, rows.astype(np.uint16), Shift(17, 2))
    d = next(w for w in range(1, 20) if len(found_by(cover.plan(Target(problem), w, False, inf).tasks(), problem)))
    for weight in d - 1, d:
        words = found_by(core.plan(Target(problem), weight, False, inf).tasks(), problem)
        assert (len(words) > 0) == (weight == d) and not problem.dot(words, problem.checks).any()


def test_the_core_of_an_extended_code_reaches_its_distance():
    description = example("hermitian-qt-48-6-11")
    problem = problem_of(build(description).code)
    d = next(
        w
        for w in range(1, 12)
        if len(problem.counting(found_by(cover.plan(Target(problem), w, False, inf).tasks(), problem)))
    )  # noqa: E501
    for weight in d - 1, d:
        words = problem.counting(found_by(core.plan(Target(problem), weight, False, inf).tasks(), problem))
        assert (len(words) > 0) == (weight == d)


def test_parity_is_only_claimed_for_even_codes():
    for seed in range(30):
        problem = replace(problem_of(random_code(2, 4, 4 - seed % 2, seed)), logicals=None)
        counts = list(macwilliams.dual_weights(macwilliams.span_weights(problem), 3))
        assert problem.is_even == (not any(counts[1::2]))


def test_dropping_one_window_or_one_slice_loses_words():
    """So the counts above do notice a gap."""
    problem = replace(problem_of(random_code(2, 30, 20, 1)), logicals=None)
    symmetry, expected = Symmetry.trivial(problem), count_by_macwilliams(problem, 6)
    tasks = [
        [window.task(each._replace(join=each.join._replace(slice_digits=2)), 6, True) for each in joins]
        for window, joins in Cover(problem, symmetry, 6, 2.0**28).windows(3, 4)
    ]
    for dropped in range(3):
        kept = [task for index, group in enumerate(tasks) if index != dropped for task in group]
        assert len(np.unique(found_by(kept, problem), axis=0)) < expected
    every = [task for group in tasks for task in group]
    units = sum(task.units for task in every)
    assert len(np.unique(found_by(every, problem), axis=0)) == expected
    # Windows overlap, so some slices hold only words that others have too.
    without = (found_by(every, problem, [(0, unit), (unit + 1, units)]) for unit in range(0, units, 3))
    assert any(len(np.unique(words, axis=0)) < expected for words in without)


def test_the_bound_waits_for_the_last_slice():
    prover = Prover(build(example("symplectic-qc-73-9-15")).code)
    stage = prover.stage(14)
    slices = list(stage.slices(stage.seconds / 8))
    assert len(slices) > 4 and runner.merged(slices) == [(0, stage.units)]
    prover.begin(stage)
    prover.report(stage, slices[:2] + slices[3:])
    assert prover.proof.d_lower == 1
    prover.report(stage, slices[2:3])
    assert prover.proof.d_lower == 15
