from itertools import pairwise

import pytest

from verify import InvalidInput
from verify.sources import citation, first_appeared, from_text, read_names, read_source

PUBLISHER = r"""
@ARTICLE{681315,
  author={Calderbank, A.R. and Rains, E.M. and {\"O}zbudak, Ferruh and {The QEC Group}},
  journal={IEEE Transactions on Information Theory}, title={Quantum error correction via codes over {GF}(4)},
  year={1998}, volume={44}, number={4}, pages={1369--1387}, doi={10.1109/18.681315}}
"""
ARXIV = """@misc{guan2022, title={Symplectic self-orthogonal
   quasi-cyclic codes}, author={Chaofeng Guan and Ruihu Li}, year=2022, eprint={2212.14225}, archivePrefix={arXiv},
   url={https://arxiv.org/abs/2212.14225}, }"""
SCHOLAR = (
    '@article{g, title="Codes & 50% more", author="Guan, C.", journal="arXiv preprint arXiv:2212.14225", year="2022"}'
)


def test_bibtex_is_read_as_publishers_and_arxiv_give_it():
    assert read_source(PUBLISHER) == {
        "authors": ["A.R. Calderbank", "E.M. Rains", "Ferruh Özbudak", "The QEC Group"],
        "title": "Quantum error correction via codes over GF(4)",
        "venue": "IEEE Transactions on Information Theory 44, 1369–1387",
        "year": 1998,
        "doi": "10.1109/18.681315",
    }
    assert (
        citation(read_source(ARXIV))
        == "Chaofeng Guan, Ruihu Li, Symplectic self-orthogonal quasi-cyclic codes (2022), arXiv:2212.14225"
    )
    assert read_source(SCHOLAR) == {
        "authors": ["C. Guan"],
        "title": "Codes & 50% more",
        "year": 2022,
        "arxiv": "2212.14225",
    }


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (ARXIV + PUBLISHER, "found 2"),
        (ARXIV[:-3], "broken"),
        ("see our paper", "found 0"),
        ({"title": "T", "year": 2020}, "no authors"),
        ({"authors": ["A"], "title": "T", "year": 2020, "doi": "10.1000/a}{b"}, "doi: expected"),
        ({"authors": ["A"], "title": "T", "year": 20}, "year: expected"),
        ({"authors": ["A"], "title": "T", "jahr": 2020}, "'jahr' is not one of"),
        ("@misc{a, author={A}, year=2020, title=" + "{" * 3000 + "}" * 3000 + "}", "LaTeX"),
    ],
    ids=range(8),
)
def test_a_bad_source_is_refused_with_the_cause(given, message):
    with pytest.raises(InvalidInput, match=message):
        read_source(given)


def test_a_source_fills_in_the_names_and_reading_again_changes_nothing():
    names = read_names({"source": ARXIV})
    assert names["authors"] == ["Chaofeng Guan", "Ruihu Li"] and read_names(names) == names


def test_free_text_gives_its_year_and_sources_sort_by_first_appearance():
    assert from_text("Some codes, arXiv:2212.14225v3") == {
        "authors": [],
        "title": "Some codes",
        "year": 2022,
        "arxiv": "2212.14225",
    }
    sources = [
        {"year": 1998, "arxiv": "quant-ph/9608006"},
        {"year": 1996},
        {"year": 2026, "date": "2026-11-04"},
        {"year": 2026},
        {},
    ]
    assert all(first_appeared(earlier) < first_appeared(later) for earlier, later in pairwise(sources))
