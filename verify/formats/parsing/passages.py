"""Run a reader: settle its account of the text, and give each code its own notes and claim."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from verify.documents import Description
from verify.formats.parsing.account import Skipped, Text, notes_on
from verify.formats.parsing.clues import Clues
from verify.formats.parsing.hints import Hints
from verify.formats.parsing.stakes import Stakes
from verify.limits import MAX_CODES, InvalidInput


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
    remarks: tuple[Skipped, ...] = ()  # that its reader will note by itself


def _reading(passage: Passage, skipped: list[Skipped], text: Text, clues: Clues) -> Reading:
    text.skipped = skipped
    try:
        stakes = Stakes([*map(text.as_written, skipped), *passage.remarks], clues)
        description, error = stakes.settled(passage.read(stakes.beforehand())), None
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
