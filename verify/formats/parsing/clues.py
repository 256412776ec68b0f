"""What is known about a code beside its rows, and the choice between two ways to read them."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, cast

from verify.algebra.code import StabilizerCode
from verify.algebra.dimensions import dimension_value
from verify.algebra.field import Field
from verify.constructions import build
from verify.documents import Claimed, Description
from verify.formats.parsing.hints import Hints
from verify.limits import MAX_N, PRIME_POWERS, InvalidInput

_OPEN, _CLOSE = r"(?:\[(?:\\!)?\[|⟦|\\llbracket)[ \t]*+", r"[ \t]*+(?:\](?:\\!)?\]|⟧|\\rrbracket)"
_COMMA, _SIZE = r"[ \t]*+[,;][ \t]*+", r"[0-9]{1,4}"
_N, _K = r"(?P<n>[2-9]|[1-9][0-9]{1,3})", rf"(?P<k>{_SIZE}(?:/[1-9])?)"
_D, _Q = r"(?:≥|>=|\\geq?)?[ \t]*+(?P<d>[1-9][0-9]{0,3})", r"(?:_?\{?(?P<q>[0-9]{1,2}|[₀-₉]{1,2})\}?)?"
PARAMETERS = rf"{_OPEN}{_N}{_COMMA}{_K}{_COMMA}{_D}{_CLOSE}{_Q}"
_IN_PROSE = re.compile(rf"{_OPEN}{_N}{_COMMA}{_K}(?:{_COMMA}{_D})?{_CLOSE}{_Q}")
EQUATION = rf"\b([qnkd])[ \t]*+=[ \t]*+({_SIZE})\b"


class Stated(NamedTuple):
    """Parameters that a title or a header gives."""

    q: int | None = None
    n: int | None = None
    k: Fraction | None = None
    d: int | None = None

    def claim(self) -> Claimed:
        values = {"n": self.n, "k": None if self.k is None else dimension_value(self.k), "d": self.d}
        return cast(Claimed, {name: value for name, value in values.items() if value is not None})

    def fits(self, code: StabilizerCode) -> bool:
        return self.n in (None, code.n) and self.k in (None, code.k)


def stated_in(remark: str) -> list[Stated]:
    """Each [[n,k,d]]_q, or else terms such as n = 5 and k = 1."""
    remark = remark[:2000].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"))
    found = [match.groupdict() for match in _IN_PROSE.finditer(remark)] or [dict(re.findall(EQUATION, remark))]
    stated = []
    for values in found:
        q, n, d = (int(values.get(name) or 0) or None for name in "qnd")
        k = Fraction(values["k"]) if "k" in values else None
        is_meant = (n and k is not None) or not re.sub(EQUATION, "", remark).strip(" \t,;:#%/")
        if values and is_meant and max(n or 0, k or 0, d or 0) <= MAX_N:
            stated.append(Stated(q if q in PRIME_POWERS else None, n, k, d))
    return stated


class Way(NamedTuple):
    """One way to read some rows."""

    name: str
    option: str  # that chooses it
    describe: Callable[[], Description]
    is_unusual: bool = False  # so that it yields to any other that gives a code


@dataclass
class Clues:
    hints: Hints
    stated: Stated = Stated()
    file_name: str = ""
    notes: list[str] = field(default_factory=list)  # what was assumed

    @property
    def q(self) -> int | None:
        return self.hints.q or self.stated.q

    @property
    def n(self) -> int | None:
        return self.hints.n or self.stated.n

    def qudit_field(self, declared: int | None = None) -> Field:
        """A title's q yields to the file's data and to the user, since some write 4 for qubits."""
        return self.hints.field(declared or self.q)

    def choose(self, ways: Sequence[Way]) -> Description:
        """The one way that gives a code with the stated parameters. If none gives a code, the first, to be refused."""
        codes: dict[str, tuple[Way, Description, StabilizerCode]] = {}
        for way in ways:
            with suppress(InvalidInput):
                code = build(description := way.describe()).code
                codes.setdefault(code.fingerprint, (way, description, code))
        if not codes:
            return ways[0].describe()
        fitting = [each for each in codes.values() if self.stated._replace(n=self.n).fits(each[2])] or [*codes.values()]
        likely = [each for each in fitting if not each[0].is_unusual] or fitting[:1]
        texts = {way: f"{way.name}, which gives {code} (the option {way.option})" for way, _, code in codes.values()}
        if len(likely) > 1:
            raise InvalidInput("this can be read as " + ", or as ".join(texts[way] for way, _, _ in likely))
        way, description, _ = likely[0]
        others = [text for other, text in texts.items() if other is not way]
        self.notes.append("; not as ".join([f"read as {way.name}", *others]))
        return description
