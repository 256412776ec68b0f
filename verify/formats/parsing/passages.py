"""Run a reader: settle its account of the text, and give each code its own notes and claim."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from verify.constructions import build
from verify.documents import Description
from verify.formats.parsing.account import Skipped, Text, notes_on
from verify.formats.parsing.clues import Clues, Stated, stated_in
from verify.formats.parsing.hints import Hints
from verify.limits import MAX_CODES, InvalidInput

REMARKS = ("comment", "title", "label")  # the kinds of skipped text that may state parameters


@dataclass(frozen=True)
class Reading:
    """One code of a file: its description, or else why it cannot be read."""

    line: int
    description: Description | None
    notes: list[str]  # what was skipped or assumed
    error: str | None = None

    def require(self) -> Description:
        if self.description is None:
            raise InvalidInput(self.error)
        return self.description


class Passage(NamedTuple):
    """The text of one code, taken but not yet parsed."""

    line: int
    last_line: int
    read: Callable[[Clues], Description]


def statements(skipped: Iterable[Skipped], up_to_line: int) -> dict[Stated, int]:
    """The parameters in titles and comments, each with its line. Terms such as n = 5 on several lines add up."""
    found: dict[Stated, int] = {}
    for line, what, text in skipped:
        for stated in stated_in(text) if what in REMARKS and line <= up_to_line else ():
            if (last := next(reversed(found), None)) and all(None in pair for pair in zip(last, stated)):
                stated = Stated._make((new if old is None else old for old, new in zip(found.popitem()[0], stated)))
            found.setdefault(stated, line)
    return found


def with_claim(description: Description, stated: dict[Stated, int], clues: Clues) -> Description:
    """A title's parameters are a claim, unless the data has its own that differ. Of several, those that fit."""
    own = description.get("claim") or {}
    if not isinstance(own, dict):
        return description
    choices = [each for each in stated if all(own.get(name, value) == value for name, value in each.claim().items())]
    if len(choices) > 1:
        with suppress(InvalidInput):
            code = build(description).code
            choices.sort(key=lambda each: not each.fits(code))
    if choices and (added := {name: value for name, value in choices[0].claim().items() if name not in own}):
        terms = ", ".join(f"{name} = {value}" for name, value in added.items())
        clues.notes.append(f"line {stated[choices[0]]}: took {terms} as the claim")
        own = choices[0].claim() | own
    claim = ({"n": clues.hints.n} if clues.hints.n else {}) | own
    return description | {"claim": claim} if claim else description


def _reading(passage: Passage, skipped: list[Skipped], text: Text, clues: Clues) -> Reading:
    stated, text.skipped = statements(skipped, passage.line), skipped
    if len({(each.q, each.n, each.k) for each in stated}) == 1:
        clues = replace(clues, stated=next(iter(stated)))
    try:
        description, error = with_claim(passage.read(clues), stated, clues), None
    except InvalidInput as refusal:
        description, error = None, str(refusal)
    return Reading(passage.line, description, [*notes_on(sorted(skipped)), *clues.notes], error)


def read_passages(pieces: Iterable[Passage], text: Text, hints: Hints, file_name: str) -> list[Reading]:
    """Skipped text belongs to the code that it lies in or before."""
    found = list(islice(pieces, MAX_CODES + 1))
    if len(found) > MAX_CODES:
        raise InvalidInput(f"the file holds more than the limit of {MAX_CODES:,} codes; split it")
    text.finish()
    if not found:
        raise InvalidInput("no code was found: the text is empty, or holds only comments and words")
    skipped = sorted(text.skipped)
    ends = [bisect_right(skipped, passage.last_line, key=lambda each: each.line) for passage in found[:-1]]
    shares = (skipped[start:end] for start, end in zip([0, *ends], [*ends, len(skipped)]))
    return [_reading(passage, share, text, Clues(hints, file_name=file_name)) for passage, share in zip(found, shares)]


def only(readings: list[Reading]) -> Description:
    if len(readings) > 1:
        raise InvalidInput(f"the file holds {len(readings):,} codes; give one at a time")
    return readings[0].require()
