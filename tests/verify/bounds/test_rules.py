from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import FIELDS, example, pauli_code, random_code
from tests.verify.bounds.samples import GOOD, measured
from verify.bounds.rules import RULES
from verify.constructions import build


def assert_agrees(rule, code, argument):
    is_binary = not isinstance(argument, int | Fraction)
    expected = RULES[rule].apply(measured(code), measured(argument) if is_binary else argument)
    if expected:
        found = measured(RULES[rule].on_code(code, argument))
        assert found[:3] == expected[:3] and found.d >= expected.d and found.pure_to >= expected.pure_to
    return expected


@pytest.mark.parametrize("name", GOOD)
@pytest.mark.parametrize("rule", ["subcode", "lengthen", "puncture", "puncture_pure"])
def test_the_four_rules_agree_on_good_codes(name, rule):
    code = build(example(name)).code
    for count in {1, 2, code.k} - {0} if rule == "subcode" else (1, 2):
        assert_agrees(rule, code, count)


@pytest.mark.parametrize("q", FIELDS)
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6), n=st.integers(4, 8), k=st.integers(0, 3), additive=st.booleans())
def test_the_rules_agree_on_random_codes(q, seed, n, k, additive):
    degree = {4: 2, 8: 3, 9: 2}.get(q, 1)
    code = random_code(q, n, (n - k) * degree - seed % degree if additive else n - k, seed, additive=additive)
    for rule in "subcode", "lengthen", "puncture", "puncture_pure":
        assert_agrees(rule, code, 1)
    assert_agrees("direct_sum", code, random_code(q, 5, 4, seed + 1))
    assert assert_agrees("expand", code, degree)


@pytest.mark.parametrize(
    "name",
    ["css-7-1-3", "css-qt-15-7-3", "polycyclic-css-60-32-5", "polycyclic-css-18-10-4", "stabilizer-9-1-3-impure"],
)
def test_css_codes_lose_two_positions_for_each_unit_of_distance(name):
    code = build(example(name)).code
    assert code.is_css and all(assert_agrees("puncture_css", code, count) for count in (1, 2))


def test_weight_one_stabilizers_can_be_removed():
    code = pauli_code("XZIZXI", "IXIZZX", "XIIXZZ", "ZXIIXZ", "IIYIII")
    assert assert_agrees("remove_idle", code, 1)[:4] == (2, 5, 1, 3)


def test_concatenation_multiplies_distances():
    five, four = build(example("stabilizer-5-1-3")).code, pauli_code("XXXX", "ZZZZ")
    assert assert_agrees("concatenate", five, five)[:4] == (2, 25, 1, 9)
    for q, inner in (4, four), (8, build({"construction": "twisted-family", "q": 2, "theorem": 9, "r": 3}).code):
        assert assert_agrees("concatenate", build({"construction": "quantum-mds", "q": q, "n": 4, "d": 2}).code, inner)
    assert assert_agrees(
        "concatenate", build({"construction": "quantum-mds", "q": 3, "n": 5, "d": 3}).code, random_code(3, 4, 3, 1)
    )


def test_each_rule_has_a_statement_and_a_source():
    assert [name for name, rule in RULES.items() if not (rule.statement and rule.source)] == []
