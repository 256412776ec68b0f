from dataclasses import replace

import numpy as np
import pytest

from tests.helpers import random_code
from tests.verify.distance.methods.planted import (
    COUNTED,
    count_by_macwilliams,
    found_by,
    orbits,
    quasi_twisted_problem,
)
from verify.algebra import linalg
from verify.algebra.field import GF
from verify.distance.methods.elimination.planning import Elimination
from verify.distance.problem import Problem, problem_of
from verify.distance.structure.symmetry import Symmetry, find_symmetry

ELIMINATED = {name: COUNTED[name] for name in ("qutrits", "GF(5)", "GF(8)", "GF(9)", "GF(64)-linear")}
ELIMINATED |= {
    "additive GF(4)": COUNTED["additive GF(4)"],
    "GF(4)": (lambda: problem_of(random_code(4, 13, 9, 1)), 4, 1, 3),
    "GF(16)-linear, quasi-cyclic": (lambda: quasi_twisted_problem(4, 2, 7, 3, 4, 1), 4, 7, 15),
    "GF(16)-linear, twisted": (lambda: quasi_twisted_problem(4, 2, 5, 4, 5, 1, twist=2), 5, 5, 15),
    "GF(64)-linear, twisted": (lambda: quasi_twisted_problem(8, 2, 3, 5, 3, 1, twist=2), 3, 3, 63),
    "GF(81)-linear, quasi-cyclic": (lambda: quasi_twisted_problem(9, 2, 5, 4, 3, 1), 3, 5, 80),
    "GF(81)-linear, negacyclic": (lambda: quasi_twisted_problem(9, 2, 4, 6, 3, 1, twist=2), 3, 4, 80),
    "classical GF(8)": (lambda: quasi_twisted_problem(8, 1, 7, 4, 6, 1), 5, 7, 7),
    "classical GF(9)": (lambda: quasi_twisted_problem(9, 1, 8, 3, 6, 1), 5, 8, 8),
}


@pytest.mark.parametrize("name", ELIMINATED)
def test_elimination_lists_as_many_words_as_macwilliams_counts(name, monkeypatch):
    make, weight, shifts, scalars = ELIMINATED[name]
    problem = replace(make(), logicals=None)
    full, expected = find_symmetry(problem), count_by_macwilliams(problem, weight)
    assert expected > 0 and full.order % shifts == 0 and full.record(problem.p)["scalars"] == scalars
    monkeypatch.setattr("verify.distance.methods.elimination.planning.UNIT_SECONDS", 1e-5)
    for symmetry in full, replace(Symmetry.trivial(problem), scalars=full.scalars):
        elimination = Elimination(problem, symmetry, weight)
        others = (elimination.plan_for(starts, weight - fewer, True) for starts in (1, 2, 3) for fewer in (0, 1))
        for plan in elimination.best_plan(True), *(plan for plan in others if plan.seconds < 0.05):
            tasks = plan.tasks()
            units = sum(task.units for task in tasks)
            cuts = sorted({units * i // 7 for i in range(8)})
            words = found_by(tasks, problem, list(zip(cuts, cuts[1:])))
            assert len(orbits(words, symmetry, problem.p)) == expected


def planted_over(q, degree, m, blocks, checks, weight, seed, twist):
    """As `planted`, but linear over GF(q^degree) and invariant under a constacyclic shift of blocks of length m."""
    field, random, n = GF(q**degree), np.random.default_rng(seed), m * blocks
    word = np.zeros((1, n), np.uint16)
    word[0, random.choice(n, weight, replace=False)] = random.integers(1, field.order, weight)

    def shifts(rows, twist):
        for _ in range(m):
            yield rows
            rows = np.roll(rows.reshape(-1, blocks, m), 1, axis=2)
            rows[:, :, 0] = field.mul(rows[:, :, 0], twist)
            rows = rows.reshape(-1, n)

    allowed = linalg.null_space(np.vstack(list(shifts(word, twist))), field)
    seeds = linalg.matmul(random.integers(field.order, size=(checks // m, len(allowed))), allowed, field)
    rows = np.vstack(list(shifts(seeds, field.tables.inv[twist])))
    multiples = np.vstack([field.mul(rows, scalar) for scalar in field.exp[: field.degree]])
    return Problem.of_checks(GF(field.p), field.dual_digit_table[multiples]), word


@pytest.mark.parametrize("q", [4, 8, 9])
@pytest.mark.parametrize(("m", "blocks", "twist"), [(1, 35, 1), (5, 7, 1), (5, 7, 2)])
def test_elimination_finds_a_single_planted_orbit(q, m, blocks, twist):
    for seed in range(6):
        problem, word = planted_over(q, 2, m, blocks, 15, 7, seed, twist)
        symmetry = find_symmetry(problem)
        assert symmetry.order == m and symmetry.record(problem.p)["scalars"] == q * q - 1
        for weight in 6, 7:
            words = found_by(Elimination(problem, symmetry, weight).best_plan().tasks(), problem)
            supports = (
                orbits(words, replace(symmetry, scalars=symmetry.scalars[:1]), problem.p).any(axis=2)
                if len(words)
                else word[:0]
            )
            assert (supports == (word > 0)).all(axis=1).any() == (weight == 7)


@pytest.mark.parametrize("q", [4, 8, 9])
def test_elimination_finds_a_single_planted_line_in_a_code_that_is_only_linear_over_gf_q(q):
    for seed in range(6):
        narrow, word = planted_over(q, 1, 1, 40, 22, 5, seed, 1)
        problem = Problem.of_checks(narrow.field, narrow.checks.reshape(len(narrow.checks), 20, -1))
        symmetry, support = find_symmetry(problem), word.reshape(20, 2).any(axis=1)
        assert symmetry.record(problem.p)["scalars"] == q - 1
        words = found_by(Elimination(problem, symmetry, int(support.sum())).best_plan().tasks(), problem)
        assert np.array_equal(words[0].any(axis=1), support)
