import json
from fractions import Fraction
from itertools import product
from math import factorial, prod

import numpy as np
import pytest
from django.core.management import call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import disguised, example, pauli_code, random_code
from verify import GF, StabilizerCode, automorphism_count, build, compare
from verify.algebra.isometry import Isometry
from verify.bounds.rules import RULES
from verify.distance.methods.macwilliams import weight_enumerators

NAMES = [
    "stabilizer-9-1-3-impure",
    "hermitian-qt-22-6-6",
    "concatenated-16-6-4",
    "css-qt-15-7-3",
    "quantum-mds-10-4-4",
    "stabilizer-4-3over2-2",
]
MDS = [
    {"construction": "quantum-mds", "q": q, "n": n, "d": d}
    for q, n, d in [(4, 10, 3), (9, 8, 3), (5, 6, 3), (16, 5, 2)]
]


def assert_recognised(code, seed):
    other = disguised(code, seed)
    result = compare(code, other)
    assert result.relation == "equivalent"
    # The map is applied here as the manual words it, without the library's own check.
    record, images = result.record()["map"], np.zeros(code.basis.shape, int)
    for position, (target, matrix) in enumerate(zip(record["permutation"], record["local_maps"])):
        images[:, target] = code.basis[:, position].astype(int) @ matrix % code.field.p
    assert StabilizerCode.from_digits(code.field, images).fingerprint == other.fingerprint


@pytest.mark.parametrize(
    "description", [*map(example, NAMES), *MDS], ids=lambda each: f"{each['construction']}-{each['q']}"
)
@pytest.mark.parametrize("rule", [None, "subcode", "lengthen", "puncture"])
def test_stored_and_derived_codes_are_recognised_in_disguise(description, rule):
    code = build(description).code
    assert_recognised(RULES[rule].on_code(code, 1) if rule else code, 1)


@pytest.mark.parametrize("q", [2, 3, 4, 9])
@settings(max_examples=10)
@given(seed=st.integers(0, 10**6), n=st.integers(1, 7), k=st.integers(0, 3), steps=st.sampled_from([3, None]))
def test_random_codes_are_recognised_in_disguise(q, seed, n, k, steps):
    assert_recognised(random_code(q, n, max(1, n - k), seed, steps), seed)


def classes(q, matrices):
    """By weight enumerator first, only to save time."""
    found = {}
    for adjacency in matrices:
        code = StabilizerCode(GF(q), np.hstack([np.eye(len(adjacency), dtype=int), adjacency]))
        alike = found.setdefault(str(weight_enumerators(code)), [])
        relations = [compare(code, other).relation for other, _ in alike]
        assert "open" not in relations and relations.count("equivalent") <= 1
        alike += [] if "equivalent" in relations else [(code, adjacency)]
    return found


def with_one_more_vertex(q, matrices):
    for adjacency in matrices:
        for row in product(range(q), repeat=len(adjacency)):
            yield np.block([[adjacency, np.array([row]).T], [np.array([row]), np.zeros((1, 1), int)]])


def classification(q, longest):
    """Every state is equivalent to a graph state, whose graph grows from a class of the length before.

    For n = 1, 2, ...: a code of each class, and the number of weight enumerators among them.
    """
    matrices = [np.zeros((1, 1), int)]
    for _ in range(longest):
        found = classes(q, matrices)
        yield [code for alike in found.values() for code, _ in alike], len(found)
        matrices = with_one_more_vertex(q, [adjacency for alike in found.values() for _, adjacency in alike])


def test_the_self_dual_qubit_codes_fall_into_the_published_classes():
    """Calderbank, Rains, Shor and Sloane for n up to 5, and Danielsen and Parker, as quoted in OEIS A094927."""
    found = list(classification(2, 6))
    assert [len(codes) for codes, _ in found] == [1, 2, 3, 6, 11, 26]
    assert found[-1][1] < 26  # so some classes share their weight enumerator, and were kept apart


@pytest.mark.parametrize(("q", "longest"), [(2, 5), (3, 4), (5, 3)])
def test_classes_and_their_groups_satisfy_the_mass_formula(q, longest):
    for n, (codes, _) in enumerate(classification(q, longest), 1):
        mass = sum(Fraction(1, automorphism_count(code)) for code in codes)
        assert mass == Fraction(prod(q**j + 1 for j in range(1, n + 1)), (q**3 - q) ** n * factorial(n))


@pytest.mark.parametrize(
    ("description", "order"),
    [
        (example("hermitian-6-0-4"), 2160),
        (example("constacyclic-17-9-4"), 48960),
        ({"construction": "twisted-family", "q": 2, "theorem": 9, "r": 3}, 168),
    ],
)
def test_the_orders_of_groups_are_those_of_calderbank_and_others(description, order):
    assert automorphism_count(disguised(build(description).code, 2)) == order


def test_a_difference_is_named_and_time_running_out_is_no_verdict():
    assert "weight 2" in compare(pauli_code("XXXX", "ZZZZ"), pauli_code("XXXX", "ZZII")).reason
    code = build(example("symplectic-qc-82-22-13")).code
    assert compare(code, disguised(code, 0), time_limit=0.05).relation == "open"


def test_a_map_must_keep_commutation():
    code = StabilizerCode(GF(3), np.array([[1, 1, 0, 0]]))
    maps = [Isometry(np.arange(2), np.array([np.diag([1, factor])] * 2)) for factor in (1, 2)]
    assert [each.carries(code, code) for each in maps] == [True, False]


def test_the_command_compares_two_files(tmp_path, capsys):
    for name, text in {"a": "XXXX ZZZZ", "b": "XZXY ZXYZ", "c": "XXXX ZZII"}.items():
        (tmp_path / name).write_text(text)
    call_command("equivalent", str(tmp_path / "a"), str(tmp_path / "b"), "--json")
    assert sorted(json.loads(capsys.readouterr().out)["map"]["permutation"]) == [0, 1, 2, 3]
    call_command("equivalent", str(tmp_path / "a"))
    assert "has 144 automorphisms" in capsys.readouterr().out  # S_4, times S_3 on all positions at once
    with pytest.raises(SystemExit, match="3"):
        call_command("equivalent", str(tmp_path / "a"), str(tmp_path / "c"))
