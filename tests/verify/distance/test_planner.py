import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import FIELDS, brute_force, random_code
from tests.verify.distance.samples import LONGEST, exhaustively
from tests.verify.search.test_groups import action_of, code_of
from verify.distance.methods import trellis
from verify.distance.methods.elimination.planning import Elimination
from verify.distance.methods.windows import cover
from verify.distance.plan import Plan, Task
from verify.distance.prover import Prover, prove
from verify.search.groups.actions import AbelianGroup
from verify.search.groups.modules import Ambient, Submodule


def by_elimination(target, weight, impure, to_beat):
    return Elimination(target.problem, target.symmetry, weight).best_plan()


def by_trellis(target, weight, impure, to_beat):
    sweep, logicals = trellis._narrowest(target), target.problem.all_checks[len(target.problem.checks) :]
    return Plan("trellis", 0.001, lambda: [sweep.task(rows, weight) for rows in (*logicals[:, None], logicals[:0])])


@pytest.mark.parametrize("method", [by_elimination, by_trellis])
@pytest.mark.parametrize("q", FIELDS)
@settings(max_examples=10)
@given(data=st.data())
def test_one_method_alone_equals_brute_force(q, method, data):
    n = data.draw(st.integers(2, min(LONGEST[q], 9)))
    rows, seed = n - data.draw(st.integers(0, min(n - 1, 2))), data.draw(st.integers(0, 999))
    code = random_code(q, n, rows, seed, data.draw(st.sampled_from([None, 2, 4])))
    distance, lightest = brute_force(code)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("verify.distance.planner.METHODS", {"only": method})
        proof = exhaustively(code)
    assert (proof.exact_distance, proof.pure) == (distance, lightest == distance)


def test_a_stage_that_overruns_is_stopped_and_planned_again(monkeypatch):
    def endless(first, end, halt):
        while not halt[0] and time.monotonic() < given_up:
            pass
        return np.zeros((0, 20, 2), np.uint16)

    given_up, code = time.monotonic() + 60, random_code(2, 20, 16, 0)
    expected = prove(code).exact_distance
    boastful = Plan("boastful", 1e-6, lambda: [Task(1, 1e-6, lambda: endless)])
    monkeypatch.setattr("verify.distance.planner.METHODS", {"windows": cover.plan, "boastful": lambda *_: boastful})
    proof = exhaustively(code)
    assert proof.exact_distance == expected and "boastful" in next(iter(proof.slowdowns.values()))


def test_a_hopeless_short_window_does_not_hide_a_longer_one():
    """The shortest window of this [[234,162]] would not fit in memory at weight 11. The next takes a minute."""
    group, random = AbelianGroup("hermitian", 2, 117), np.random.default_rng(1)
    types = (action := action_of(group, 2)).draw_types(np.full(200, 0.15), random)[:, 0]
    copies = next(each for each in types if each @ group.degrees == 72)
    assert Prover(code_of(Submodule(Ambient(action, random)).fill(copies))).stage(11).seconds < 1000
