import numpy as np
import pytest

from tests import sparse_codes
from tests.verify.distance.methods.planted import count_by_macwilliams, found_by
from verify.algebra.field import GF
from verify.distance.methods import trellis
from verify.distance.problem import Problem, word_weights
from verify.distance.prover import Prover


@pytest.mark.parametrize(("p", "digits"), [(2, 1), (2, 2), (3, 2), (2, 3), (2, 4), (3, 4), (2, 6)])
def test_the_trellis_finds_the_least_weight_that_macwilliams_counts(p, digits):
    for seed in range(8):
        random = np.random.default_rng(seed)
        n, checks = 12, {2: 13, 3: 9}[p] - 4 * (digits == 1)
        problem = Problem.of_checks(GF(p), random.integers(p, size=(checks, n, digits)).astype(np.uint16))
        least = next(weight for weight in range(1, n) if count_by_macwilliams(problem, weight))
        for weight in range(max(1, least - 1), least + 1):
            task = trellis.Trellis(problem, random.permutation(n)).task(problem.checks[:0], weight)
            words = found_by([task], problem)
            assert word_weights(words).tolist() == [least] * (weight == least)
            assert not problem.dot(words, problem.checks).any()


@pytest.mark.parametrize("q", [2, 4, 8, 9])
@pytest.mark.parametrize("seed", range(3))
def test_the_trellis_passes_over_light_stabilizers(q, seed):
    code = sparse_codes.disguised(sparse_codes.surface(3, q), seed)
    for part, target in Prover(code).parts:
        for weight in 2, 3:
            tasks = [trellis._narrowest(target).task(rows[None], weight) for rows in part.problem.logicals]
            assert word_weights(part.problem.counting(found_by(tasks, part.problem))).min(initial=9) == (
                3 if weight == 3 else 9
            )
