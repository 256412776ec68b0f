import numpy as np
import pytest

from verify.bounds.families import FAMILIES
from verify.bounds.upper import upper_bounds
from verify.limits import MAX_N, PRIME_POWERS


def members(q):
    return {each for family in FAMILIES.values() for each in family(q) if 0 <= each[1] <= each[0] <= MAX_N}


def test_the_examples_in_the_papers_are_members():
    quoted = [
        (8, 3, 3),
        (16, 10, 3),
        (32, 25, 3),
        (5, 1, 3),
        (21, 15, 3),
        (40, 33, 3),
        (168, 159, 3),
        (12, 0, 6),
        (30, 0, 12),
    ]
    assert {*quoted, (85, 77, 3), (85, 69, 4), (85, 61, 5), (85, 53, 7)} <= members(2)


@pytest.mark.parametrize("q", PRIME_POWERS)
def test_no_member_breaks_an_upper_bound(q):
    n, k, d = np.array(sorted(members(q))).T
    assert (d <= upper_bounds(q, n, k, [])[0]).all()
