import shutil

import numpy as np
import pytest

from verify.bounds.programs import linear_programming as lp
from verify.bounds.programs.long_programs import least_refuted
from verify.bounds.programs.refutations import Program
from verify.bounds.upper import closed_form

needs_solver = pytest.mark.skipif(not shutil.which(lp.SOLVER), reason="esolver is not installed")


@pytest.mark.parametrize(("q", "n"), [(2, 18), (2, 30), (3, 20), (11, 14)])
@needs_solver
def test_the_solver_for_long_codes_only_refutes_what_the_exact_one_does(q, n):
    refuted = list(least_refuted(q, n, n))
    assert len(refuted) > 2 and all(Program(q, n, k, d).exact_leaf(30) for k, d in refuted)


@needs_solver
@pytest.mark.parametrize(
    ("n", "k", "d", "exists"),
    [
        (5, 1, 3, True),
        (6, 0, 4, True),
        (6, 1, 3, True),
        (4, 1, 3, False),
        (4, 0, 3, False),
        (7, 2, 3, False),
        (10, 1, 5, False),
        (17, 1, 7, True),
        (25, 1, 9, True),
    ],
)
def test_linear_programming_agrees_with_the_table_of_calderbank_rains_shor_and_sloane(n, k, d, exists):
    assert lp.is_impossible(2, n, k, d) != exists


@needs_solver
def test_a_wrong_certificate_is_refused():
    system = lp.systems(2, 10, 1, 5)[-1]
    certificate = lp.find_certificate(system, 30)
    assert lp.is_contradiction(system, certificate)
    assert not lp.is_contradiction(system, {}) and not lp.is_contradiction(
        system, {j: -y for j, y in certificate.items()}
    )
    assert not lp.is_contradiction(lp.systems(2, 11, 1, 5)[-1], certificate)


@needs_solver
@pytest.mark.parametrize("k", [0, 1])
def test_the_closed_form_shadow_bounds_have_certificates(k):
    lengths = np.arange(3, 25)
    for n, bound in zip(lengths.tolist(), closed_form(2, lengths, np.full_like(lengths, k))[0].tolist()):
        assert lp.is_impossible(2, n, k, bound + 1)
