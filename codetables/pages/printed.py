"""Generators and lists as papers print them, turned into the fields of a description."""

import re
from typing import Any

from verify import strict_json
from verify.limits import MAX_N, InvalidInput, excerpt, require_at_most

_DEFINITION = re.compile(r"\b([gf])(?:_?\{?([0-9]{1,3})(?:, ?([0-9]{1,3}))?\}?)?(?: ?\(x\))? ?=")
_BETWEEN = re.compile(r"\b(?:and|choose|let|Let|where)\b|\\\\|\\n\b|[$&`]")
_COEFFICIENTS = re.compile(r"(?:(?:[0-9]{1,2}|[wω](?:\^[0-9]{1,4})?) ){2,}+")


def polynomial(text: str) -> str | list[str]:
    """Coefficients that blanks part become a list."""
    return text.split() if _COEFFICIENTS.fullmatch(" ".join(text.split()) + " ") else text


def _by_names(text: str) -> list[Any]:
    before, *parts = _DEFINITION.split(text)
    if _BETWEEN.sub("", before).strip():
        raise InvalidInput(f"cannot read {excerpt(before.strip())}, before the first definition")
    values: dict[tuple[str, ...], str] = {}
    for letter, i, j, body in zip(*[iter(parts)] * 4):
        if (name := (letter, *filter(None, (i, j)))) in values:
            raise InvalidInput(f"{'_'.join(name)} is defined twice")
        values[name] = " ".join(_BETWEEN.sub(" ", body).split()).rstrip(" ,.;")
    names = sorted(values, key=lambda name: (name[0], *map(int, name[1:])))
    if all(len(name) == 3 for name in names):
        return [
            [values[name] for name in names if name[:2] == row] for row in dict.fromkeys(name[:2] for name in names)
        ]
    if all(len(name) == 2 and "," in values[name] for name in names):  # each is a whole row
        return [[block.strip() for block in _unbracketed(values[name]).split(",")] for name in names]
    if names == [("f",), ("g", "1"), ("g", "2")]:  # Guan, Li and Ma, Definition 4
        return [{"g": values["g", "1"], "f": [values["f",], "1"]}, {"g": values["g", "2"], "f": ["1", values["f",]]}]
    blocks = [values[name] for name in names if name != ("g",)]
    if len({(name[0], len(name)) for name in names if name != ("g",)}) != 1:
        raise InvalidInput("expected the names g_{i,j}, or g with f_0, f_1, ..., or g_1, g_2 and f")
    return [{"g": values["g",], "f": blocks} if ("g",) in values else blocks]


def _unbracketed(line: str) -> str:
    """(a, b) is a row, but (x + 1)(x + 2), (x + 3) is two polynomials."""
    depth = 0
    for place, character in enumerate(line):
        depth += (character == "(") - (character == ")")
        if depth <= 0:
            return line[1:-1] if 0 < place == len(line) - 1 else line
    return line


def table(text: str, in_pairs: bool, is_run_length: bool) -> Any:
    """With `in_pairs`, a row has an even number of blocks, so three polynomials are g, f_0 and f_1."""
    if text.startswith("["):
        return strict_json.loads(text)
    if text.startswith("{"):
        return strict_json.loads("[" + re.sub(r"\}[\s,]++(?=\{)", "},", text.rstrip(",")) + "]")
    if _DEFINITION.search(text):
        return _by_names(text)
    lines = [line for each in text.replace("$", " ").splitlines() if (line := each.strip())]
    rows = [re.split(r"(?<!\\)[,;\t]", _unbracketed(line.strip(",;. "))) for line in lines]
    if len(lines) > 1 and all(line.endswith(",") and not line.endswith("),") for line in lines[:-1]):
        if len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
            raise InvalidInput("a comma at the end of a line may continue the row or end it; put each row in brackets")
        rows = [[block for row in rows for block in row]]
    blocks = [[each.strip() if is_run_length else polynomial(each.strip()) for each in row] for row in rows]
    return [{"g": row[0], "f": row[1:]} if in_pairs and len(row) == 3 else row for row in blocks]


def integers(text: str, is_interval: bool) -> list[int | str]:
    """1-4 gives its two ends for an interval, and else all its members."""
    values: list[int | str] = []
    for word in re.findall(r"[^\s,;{}\[\]$\\]+", re.sub(r" ?(?:–|--|\.\.) ?| - ", "-", text)):
        if ends := re.fullmatch(r"([0-9]{1,4})-([0-9]{1,4})", word):
            first, last = map(int, ends.groups())
            if last < first and not is_interval:
                raise InvalidInput(f"the range {word} is empty")
            values += [first, last] if is_interval else range(first, last + 1)
        else:
            values.append(int(word) if re.fullmatch(r"-?[0-9]{1,9}", word) else word)
        require_at_most(len(values), 16 * MAX_N, "the number of entries")
    return values
