import numpy as np
import pytest

from tests.helpers import example
from verify.constructions import build
from verify.distance import clock
from verify.distance.prover import Progress, prove
from verify.judging.recheck import recheck
from verify.judging.verdict import judge
from verify.search import improve
from verify.search.rounds import Round, run_round
from verify.search.sweeps import SWEEPS


def search(q, strategy, longest, goal=None, kind="stabilizer", parents=()):
    verified = np.tril(np.ones((longest + 1, longest + 1), int))
    goals, wanted = 0 * verified, verified * (goal is None)
    if goal:
        n, k, d = goal
        verified[n, k], goals[n, k], wanted[n, k] = d - 1, d, 1
    request = {"q": q, "strategy": strategy, "seconds": 120, "proof_seconds": 2, "seed": 0, "misses": {}}
    request |= {"parents": list(parents)}
    request |= {"upper": goals} if goal and strategy in ("groups", "css-greedy", "css-bicycles") else {}
    return run_round(request | {"verified": verified, "goal": goals, "wanted": wanted, "kind": kind})["finds"]


@pytest.mark.parametrize(
    ("q", "n", "k", "d"), [(2, 22, 6, 6), (2, 40, 5, 10), (2, 21, 0, 8), (3, 20, 10, 5), (8, 20, 6, 7)]
)
def test_the_random_search_reaches_published_parameters(q, n, k, d):
    [find] = search(q, "random", n + 2, (n, k, d))
    assert find["proof"]["d_lower"] >= d and recheck(find, 60)


@pytest.mark.parametrize(("q", "n", "k", "d"), [(2, 30, 0, 12), (2, 36, 12, 8), (5, 42, 20, 9)])
def test_the_cyclic_search_reaches_published_parameters(q, n, k, d):
    [find] = search(q, "cyclic", n + 2, (n, k, d))
    assert (find["n"], find["k"]) == (n, k) and prove(build(find["description"]).code).exact_distance == d


@pytest.mark.parametrize("strategy", [*SWEEPS, "concatenated", "shorten"])
def test_each_sweep_finds_codes_that_computation_confirms(strategy):
    finds = search(5 if strategy == "polycyclic" else 3, strategy, 9)
    assert finds
    for find in finds:
        assert prove(build(find["description"]).code).exact_distance >= find["proof"]["d_lower"] > 1


def test_greedy_stabilizers_kill_the_lightest_words():
    parent = build(example("twisted-bch-21-6-5"))
    candidates = [
        each for seed in range(4) for each in improve.augmentations(parent, 5, 30, np.random.default_rng(seed))
    ]
    assert candidates
    assert all(prove(build(each.description).code).exact_distance >= 6 for each in candidates)


def test_greedy_lists_no_words_where_the_odds_promise_a_flood(monkeypatch):
    monkeypatch.setattr(improve, "light_words", lambda *_, **__: pytest.fail("listed"))
    parent = build(example("symplectic-qc-237-198-7"))
    assert not list(improve.augmentations(parent, 8, 30, np.random.default_rng(0)))


def test_greedy_goes_on_after_a_parent_whose_words_fill_the_memory(monkeypatch):
    lengths = []

    def flood(target, *_, **__):
        lengths.append(target.problem.n)
        raise MemoryError

    monkeypatch.setattr(improve, "light_words", flood)
    parents = [
        {"n": 21, "k": 6, "d": 5, "description": example("twisted-bch-21-6-5")},
        {"n": 17, "k": 9, "d": 4, "description": example("constacyclic-17-9-4")},
    ]
    assert search(2, "greedy", 21, parents=parents) == []
    assert sorted(lengths) == [17, 21]


@pytest.mark.parametrize(("spent", "left", "is_kept"), [(1, 900, True), (10, 39, True), (10, 41, False)])
def test_a_proof_is_given_up_only_once_its_pace_leaves_no_hope(monkeypatch, spent, left, is_kept):
    def slow_judge(description, time_limit, watch):
        monkeypatch.setattr(clock, "now", lambda: spent)
        watch(Progress(None, 2, 0.1, left))
        return judge(description)

    monkeypatch.setattr(clock, "now", lambda: 0)
    monkeypatch.setattr("verify.search.rounds.judge", slow_judge)
    monkeypatch.setattr("verify.search.rounds._sharpen", lambda prover: None)
    ones = np.tril(np.ones((7, 7), int))
    request = {"q": 2, "seconds": 1, "proof_seconds": 10, "seed": 0, "misses": {}}
    search = Round(request | {"verified": ones, "goal": 0 * ones, "wanted": ones})
    assert search.verify(example("stabilizer-5-1-3"), 3) == is_kept and len(search.finds) == is_kept


def test_a_type_that_runs_out_of_memory_counts_as_a_miss(monkeypatch):
    def too_large_once(*arguments):
        monkeypatch.undo()
        raise MemoryError

    monkeypatch.setattr("verify.search.groups.strategy.completions", too_large_once)
    assert search(2, "groups", 24, (22, 6, 6))[-1]["proof"]["d_lower"] == 6


@pytest.mark.parametrize(("dear", "goes_on"), [(100, True), (0, False)])
def test_a_find_with_a_long_proof_ends_its_round(monkeypatch, dear, goes_on):
    monkeypatch.setattr("verify.search.rounds._DEAR_SECONDS", dear)
    ones = np.tril(np.ones((7, 7), int))
    request = {"q": 2, "seconds": 1000, "proof_seconds": 10, "seed": 0, "misses": {}}
    search = Round(request | {"verified": ones, "goal": 0 * ones, "wanted": ones})
    assert search.verify(example("stabilizer-5-1-3"), 3) and search.has_time == goes_on
