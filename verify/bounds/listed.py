"""Find the parameter sets in a paper, a LaTeX table or a spreadsheet. It takes linear time, and loads no numba."""

import re
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

from verify.limits import MAX_N, PRIME_POWERS, InvalidInput, require_at_most

MAX_CHARS, MAX_LINES, MAX_SETS = 1_000_000, 30_000, 5000
_GAP = r"(?:\\[!,;]|\\(?:hspace|mkern|kern)\{?[-.0-9a-z]{1,9}\}?|\\(?:left|right|[bB]ig[lr]?)| ){0,4}+"
_RESPELLINGS = [
    (r"\\lbrack ?", "["),
    (r"\\rbrack", "]"),
    (rf"\[{_GAP}\[|\\llbracket|\\l(?:double)?Brack|〚|\bJ(?=[0-9]{{1,4}} ?,)", "⟦"),
    (rf"\]{_GAP}\]|\\rrbracket|\\r(?:double)?Brack|〛|(?<=[0-9])K(?=[_0-9₀-₉]|\b)", "⟧"),
    (r"\\(?:ge|geq|geqslant)(?![a-z])|>=|⩾", "≥"),
]
_SUBSCRIPT = (
    r"(?:\^\{?[*†]\}?)?(?:[ $}]{0,3}_ ?(?P<sub>\{[^{}]{1,20}\}|[0-9]{1,2}|\\?[A-Za-z]+)"
    r"|(?:\$ (?=[₀-₉]|[0-9]\t))?(?P<low>[0-9₀-₉]{1,2}))?"
)
_SET = re.compile(
    rf"⟦(?:(?P<inside>[^⟦⟧\t]{{0,200}}+)⟧{_SUBSCRIPT}|(?=(?P<open>.{{0,30}})))"
    r"|(?P<other>\(\( ?[0-9]{1,4} ?,[^()]{3,40}\)\)|(?:\[|\\) ?[0-9]{1,4} ?, ?[0-9.]{1,6} ?, ?≥? ?[0-9]{1,4} ?[\]\\])"
)
_DECORATION = r"\\(?:math[a-z]{2}|text[a-z]{0,2}|boldsymbol|bm|bf|underline|emph|right|[,;! ])|\^?\{?[*†]|[{}$~\s]"
_NUMBERS = re.compile(r"(?:n=)?([0-9]{1,6}),(?:k=)?([0-9]{1,6}),(?:d=?)?≥?([0-9]{1,6})")
_COLUMNS = {
    "q": "q|field",
    "n": "n|length",
    "k": "k|dimension",
    "d": "d|(?:min(?:imum)?)?distance|dmin|lower(?:bound)?",
}
_CAPTION_FIELD = re.compile(r"(?:over \$?(?:\\mathbb ?\{?F\}?_|F_?|GF\()|\bq ?= ?)\{?([0-9]{1,2})\b")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Listed(NamedTuple):
    line: int
    q: int
    n: int
    k: int
    d: int
    states_q: bool


class Unread(NamedTuple):
    line: int
    text: str
    why: str


def _listed(line: int, text: str, numbers: list[str], q: int | None, default_q: int) -> Listed | Unread:
    n, k, d = map(int, numbers)
    if q is not None and q not in PRIME_POWERS:
        return Unread(line, text, f"q = {q} is not a prime power up to {PRIME_POWERS[-1]}")
    if min(n, d) < 1 or max(k, d) > 1000 * MAX_N:
        return Unread(line, text, "n and d must be at least 1")
    return Listed(line, q or default_q, n, k, d, q is not None)


def _from_match(line: int, match: re.Match[str], default_q: int) -> Listed | Unread:
    text = " ".join(match[0].replace("⟦", "[[").replace("⟧", "]]").split())[:100]
    if match["other"]:
        kind = "it gives a size in place of k" if text.startswith("(") else "single brackets mean a classical code"
        return Unread(line, text, kind)
    if match["open"] is not None:
        return Unread(line, text + match["open"], "the brackets are not closed")
    if not (numbers := _NUMBERS.fullmatch(re.sub(_DECORATION, "", match["inside"]))):
        return Unread(line, text, "it is not three whole numbers")
    subscript = re.sub(_DECORATION, "", (match["sub"] or match["low"] or "").translate(_DIGITS))
    if subscript and not (power := re.fullmatch(r"(?:q=)?([0-9]{1,4})(?:\^([0-9]))?", subscript)):
        return Unread(line, text, "its q is not a number")
    q = int(power[1]) ** int(power[2] or 1) if subscript and power else None
    return _listed(line, text, list(numbers.groups()), q, default_q)


def _in_brackets(text: str, default_q: int) -> Iterator[Listed | Unread]:
    line, place = 1, 0
    for match in _SET.finditer(text):
        line, place = line + text.count("\n", place, match.start()), match.start()
        yield _from_match(line, match, default_q)


def _cells(line: str) -> list[str]:
    line = re.sub(r"\\\\.*|\\(?:hline|[a-z]{3,6}rule)|\"", "", line[:2000]).strip("| ")
    separator = max("\t&|;,", key=line.count)
    return [re.sub(_DECORATION + "|≥", "", cell) for cell in line.split(separator if separator in line else None)]


def _header(cells: list[str]) -> list[dict[str, int]]:
    """The place of each column. A table may have several groups of them side by side."""
    groups: list[dict[str, int]] = [{}]
    for place, cell in enumerate(cells):
        name = re.sub(r"[\W_]", "", cell.lower())
        if key := next((key for key, words in _COLUMNS.items() if re.fullmatch(words, name)), None):
            groups += [{}] if key in groups[-1] and groups[-1].keys() >= {"n", "k", "d"} else []
            groups[-1].setdefault(key, place)
    return [group for group in groups if group.keys() >= {"n", "k", "d"}]


def _from_cells(line: int, text: str, cells: list[str], places: dict[str, int], default_q: int) -> Listed | Unread:
    values = {name: re.fullmatch(r"([0-9]{1,6})(?:\.0+)?", "".join(cells[i : i + 1])) for name, i in places.items()}
    if len(numbers := {name: match[1] for name, match in values.items() if match}) < len(places):
        return Unread(line, text, "a column has no whole number")
    return _listed(
        line, text, [numbers[name] for name in "nkd"], int(numbers["q"]) if "q" in numbers else None, default_q
    )


def _caption_fields(lines: list[str], headers: list[int]) -> dict[int, int]:
    """By a header's line, the q that its table's caption names. The first table shows on which side captions stand."""
    captions = [
        number for number, line in enumerate(lines, 1) if re.match(r"\W{0,9}(?:table \w|caption\b)", line, re.I)
    ]
    are_above = bool(headers) and any(0 < headers[0] - number <= 5 for number in captions)
    found = {}
    for before, header, after in zip([0, *headers], headers, [*headers[1:], len(lines) + 1]):
        place = bisect(captions, header) - are_above
        is_its_own = 0 <= place < len(captions) and before < captions[place] < after
        if (
            is_its_own
            and (field := _CAPTION_FIELD.search(lines[captions[place] - 1]))
            and int(field[1]) in PRIME_POWERS
        ):
            found[header] = int(field[1])
    return found


def _in_columns(text: str, default_q: int) -> Iterator[Listed | Unread]:
    """Under a header that names n, k and d. Without one, only a text that has no brackets at all is read so."""
    groups, is_bare = list[dict[str, int]](), "⟦" not in text
    lines, q = text.split("\n"), default_q
    require_at_most(len(lines), MAX_LINES, "the number of lines")
    headers = {number: header for number, line in enumerate(lines, 1) if (header := _header(_cells(line)))}
    fields = _caption_fields(lines, list(headers))
    for number, line in enumerate(lines, 1):
        cells, shown = _cells(line), line.strip()[:100]
        if number in headers:
            groups, q = headers[number], fields.get(number, default_q)
        elif line.startswith("\\end") or not shown and not is_bare:
            groups = []
        elif re.search("[0-9]", line) and not _SET.search(line):
            if is_bare and not groups and len(cells) != 3:
                yield Unread(number, shown, "expected n, k and d, or a header that names them")
            for places in groups or [{"n": 0, "k": 1, "d": 2}] * (is_bare and len(cells) == 3):
                if len(groups) < 2 or any("".join(cells[i : i + 1]).strip("-–") for i in places.values()):
                    yield _from_cells(number, shown, cells, places, q)


def read_list(text: str, default_q: int = 2) -> tuple[list[Listed], list[Unread]]:
    """In the order of the text. Whatever looks like parameters and cannot be judged is among the unread."""
    require_at_most(len(text), MAX_CHARS, "the number of characters")
    if default_q not in PRIME_POWERS:
        raise InvalidInput(f"q: {default_q} is not a prime power up to {PRIME_POWERS[-1]}")
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    found: list[Listed | Unread] = []
    for reader in _in_brackets, _in_columns:
        for each in reader(text, default_q):
            found.append(each)
            require_at_most(len(found), MAX_SETS, "the number of parameter sets")
    if not found:
        raise InvalidInput("no parameters were found; write [[n,k,d]]_q, or columns under the names n, k and d")
    found.sort(key=lambda each: each.line)
    return [each for each in found if isinstance(each, Listed)], [each for each in found if isinstance(each, Unread)]
