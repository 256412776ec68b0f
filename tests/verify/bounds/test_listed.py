import csv
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import SHARED
from verify.bounds.listed import MAX_SETS, read_list
from verify.limits import InvalidInput

SPELLINGS = [
    "[[{n},{k},{d}]]_{q}",
    "$[[{n}, {k}, \\geq {d}]]_{{{q}}}$",
    "$[\\![{n},{k},\\mathbf{{{d}}}]\\!]_{q}^*$",
    "\\llbracket {n}, {k}, d \\ge {d} \\rrbracket_{{{q}}}",
    "\\left[\\left[{n},\\,{k},\\,{d}\\right]\\right]_{{{q}}}",
    "⟦{n}, {k}, ≥{d}⟧{q}",
    "J{n}, {k}, {d}K{q}",
    "[[{n}, {k},\n{d}]]{q}",
    "q,n,k,d\n{q},{n},{k},{d}",
    '"Length";"d";"k";"q"\n{n};{d};{k};{q}',
    "$q$ & $n$ & $k$ & $d$ \\\\ \\hline\n{q} & {n} & {k} & $\\geq {d}$ \\\\",
    "| n | k | d | q |\n|---|---|---|---|\n| {n} | {k} | {d} | {q} |",
    "n\tk\td\tq\n{n}\t{k}\t{d}.0\t{q}",
]


@given(st.sampled_from(SPELLINGS), st.sampled_from([2, 3, 9, 16]), *[st.integers(1, 300)] * 3)
def test_every_spelling_gives_the_same_set(spelling, q, n, k, d):
    sets, unread = read_list(spelling.format(q=q, n=n, k=k, d=d))
    assert [each[1:5] for each in sets] == [(q, n, k, d)] and not unread


def test_what_cannot_be_judged_is_listed():
    text = "[[5,1,3]] from a [5,3,3]_4 code\n[[9, 9-2j, j]]_3, [[6,2,2]]_6, [[4,2,2]]_q, ((5,6,2)), [[7,1,3"
    sets, unread = read_list(text, 3)
    assert [each[1:] for each in sets] == [(3, 5, 1, 3, False)]
    assert [each.line for each in unread] == [1, 2, 2, 2, 2, 2] and "classical" in unread[0].why
    assert [len(each) for each in read_list("n,k,d\n5,1,3\n7,x,3\n9,1")] == [1, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[5,1,3]] " * (MAX_SETS + 1), "limit"),
        ("words", "no parameters"),
        (" " * 10**6, "no par"),
        ("[" * 10**6, "limit"),
    ],
    ids=range(4),
)
def test_a_list_past_the_limits_is_refused(text, message):
    with pytest.raises(InvalidInput, match=message):
        read_list(text)


@pytest.mark.skipif(not (SHARED / "papers").exists(), reason="the papers are not here")
@pytest.mark.parametrize(
    "paper", ["extension-field-hermitian", "quasi-twisted-construction-x", "symplectic-quasi-cyclic", "twisted-bch"]
)
def test_a_whole_paper_gives_its_results(paper):
    sets, unread = read_list(text := (SHARED / "papers" / f"{paper}.txt").read_text())
    assert len(sets) + len(unread) >= len(re.findall(r"\[(?:\\!)?\[|\\llbracket", text))
    rows = csv.DictReader((SHARED / "data" / "paper-records.csv").read_text().splitlines())
    results = {tuple(int(row[name]) for name in "qnkd") for row in rows if row["paper"] == paper}
    damaged = {tuple(map(int, re.findall("[0-9]+", each.text)[:3])) for each in unread}  # the scan lost a bracket
    in_j = {int(re.search("[0-9]+", each.text)[0]) for each in unread if "4j" in each.text}
    missing = results - {each[1:5] for each in sets}
    assert {each for each in missing if each[1:] not in damaged and each[1] not in in_j} == set()
