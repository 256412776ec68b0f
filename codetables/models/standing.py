"""How a new code stands against what was known. Only the first of these is a record, as a paper would use the word."""

from enum import Enum


class Standing(Enum):
    """Each has a heading, and a sentence."""

    ABOVE_KNOWN = "record", "It is better than anything known here."
    UNCOMPARED = (
        "first verified here",
        "It is above the counting bounds, our other codes and the claims that we list. We hold no table of the best "
        "codes for its cells, so we cannot say that it is new.",
    )
    FIRST_VERIFIED = "first verified code", "It is the first verified code for a value that was known."
    BELOW_KNOWN = (
        "explicit code, below the known value",
        "It is the best verified code, but still below the known value.",
    )
    TIE = "tie", "It equals the best verified code, whose credit stays with its earlier holder."
    WORSE = "below", "A better code is verified already."

    def __init__(self, heading: str, sentence: str) -> None:
        self.heading, self.sentence = heading, sentence

    @classmethod
    def of(cls, above: int, matched: int, raised: int, is_tie: bool = False, records: int | None = None) -> "Standing":
        """By the numbers of cells in which `verified` passed `known`, reached it, and rose at all.

        `records` counts those of the first kind that had a table to compare with; by default all did.
        """
        choices = [(above if records is None else records, cls.ABOVE_KNOWN), (above, cls.UNCOMPARED)]
        choices += [(matched, cls.FIRST_VERIFIED), (raised, cls.BELOW_KNOWN), (is_tie, cls.TIE)]
        return next((standing for count, standing in choices if count), cls.WORSE)

    @property
    def is_record(self) -> bool:
        return self is Standing.ABOVE_KNOWN

    @property
    def api_value(self) -> str | None:
        if self in (Standing.ABOVE_KNOWN, Standing.UNCOMPARED):
            return "above-known"
        return "first-verified" if self in (Standing.FIRST_VERIFIED, Standing.BELOW_KNOWN) else None

    def explained(self, q: int) -> str:
        is_doubtful = q != 2 and self is Standing.ABOVE_KNOWN
        caveat = f" Our record of the literature is partial for q = {q}, so as good a code may have been published."
        return self.sentence + caveat * is_doubtful
