"""The fields that every description may have: its claim and its credit."""

import re
from dataclasses import dataclass
from fractions import Fraction

from verify.constructions.base import Option, whole_number
from verify.documents import Description, described, every_field
from verify.limits import MAX_N, InvalidInput, at, excerpt
from verify.nesting import STATED_CREDITS
from verify.sources import read_names, read_source

OPTIONS = {
    "claim": Option("json", 'What you claim, such as {"n": 5, "k": 1, "d": 3}. The d is a lower bound.'),
    "authors": Option("lines", "Who found the code."),
    "reference": Option("word", "Where it is published."),
    "source": Option("json", "The same as a record, or as one BibTeX entry."),
    "parameters_from": Option("json", "In a download: who first showed that such a code exists."),
    "generators_by": Option("json", "In a download: who supplied this code."),
}


@dataclass(frozen=True)
class Claim:
    n: int | None = None
    k: Fraction | None = None
    d: int | None = None


def read_claim(description: Description) -> Claim:
    given = every_field(description).get("claim")  # not yet checked
    if given is None:
        return Claim()
    if not isinstance(given, dict) or given.keys() - {"n", "k", "d"}:
        raise InvalidInput(f"claim: expected an object with any of n, k and d, found {excerpt(given)}")

    def number(name: str, low: int) -> int | None:
        with at(f"claim: {name}"):
            return None if given.get(name) is None else whole_number(given[name], low, MAX_N)

    if isinstance(k := given.get("k"), str) and re.fullmatch(r"[0-9]{1,4}(/[1-9])?", k):
        return Claim(number("n", 1), Fraction(k), number("d", 1))
    whole_k = number("k", 0)
    return Claim(number("n", 1), None if whole_k is None else Fraction(whole_k), number("d", 1))


def read_credit(description: Description) -> Description:
    """The claim and the credit that are present, checked and tidied."""
    credit = read_names(every_field(description))
    for name in STATED_CREDITS:
        if description.get(name) is not None:
            with at(name):
                credit = described(credit, {name: read_source(description.get(name))})
    return described({"claim": description["claim"]} if read_claim(description) != Claim() else {}, credit)
