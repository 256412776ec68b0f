"""The fields that every description may have: its claim, authors and reference."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from verify.constructions.base import Option, parse_each, whole_number
from verify.documents import Description, every_field
from verify.limits import MAX_N, InvalidInput, at, excerpt, require_at_most

MAX_AUTHORS, MAX_NAME_CHARS, MAX_REFERENCE_CHARS = 50, 200, 1000
OPTIONS = {
    "claim": Option("json", 'What you claim, such as {"n": 5, "k": 1, "d": 3}. The d is a lower bound.'),
    "authors": Option("lines", "Who found the code."),
    "reference": Option("word", "Where it is published."),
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


def clean_text(value: object, limit: int) -> str:
    """One line of printable text."""
    if not isinstance(value, str):
        raise InvalidInput(f"expected text, found {excerpt(value)}")
    require_at_most(len(value), limit, "the length")
    text = " ".join(value.split())
    if any(unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff" for character in text):
        raise InvalidInput("the text holds a control character")
    return text


def read_credit(description: Description) -> Description:
    """The claim, authors and reference that are present, checked and tidied."""
    credit: Description = {}
    if read_claim(description) != Claim():
        credit["claim"] = description["claim"]
    if description.get("authors") is not None:
        with at("authors"):
            names = parse_each(description["authors"], lambda name: clean_text(name, MAX_NAME_CHARS), "name")
            require_at_most(len(names), MAX_AUTHORS, "the number of names")
            credit["authors"] = [name for name in names if name]
    if description.get("reference") is not None:
        with at("reference"):
            credit["reference"] = clean_text(description["reference"], MAX_REFERENCE_CHARS)
    return credit
