"""JSON that other programs write. Fields are known by their names, and those that are not used are reported."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from verify.algebra.field import Array, Field
from verify.constructions.base import parse_each, whole_number
from verify.constructions.css import describe_pair
from verify.documents import Description, described
from verify.formats import matrix, pauli
from verify.formats.parsing.account import Row
from verify.formats.parsing.clues import Clues, Stated
from verify.formats.parsing.entries import Entries
from verify.formats.parsing.hints import require_shape
from verify.formats.parsing.meanings import describe_graph, describe_two
from verify.formats.parsing.source_file import SourceFile
from verify.limits import MAX_N, MAX_Q, InvalidInput, at, excerpt

_STABILIZERS = "(?:stabili[sz]ers?|stabs|generators?|gens|checks?|paritychecks?|paulis|symplectic)"
_ROWS = f"{_STABILIZERS}{{1,2}}(?:matrix|xz)?|rows|matrix|[hgs]"
_SIZES = {
    "q": "q|quditdimension",
    "n": "n|length|n(?:um)?qubits|physicalqubitcount",
    "k": "k|logicalqubitcount",
    "d": "d|(?:code|min(?:imum)?)?distance",
}


class UnknownLayout(InvalidInput):
    pass


class _Object:
    def __init__(self, values: dict[str, Any]) -> None:
        self.left = {name: value for name, value in values.items() if value is not None}

    def name_like(self, pattern: str, kinds: Any = list | dict) -> str | None:
        names = (name for name, value in self.left.items() if isinstance(value, kinds))
        return next((name for name in names if re.fullmatch(pattern, re.sub(r"[\W_]", "", name.lower()))), None)

    def stated(self) -> Stated:
        values = []
        for letter, pattern in _SIZES.items():
            with at(name := self.name_like(pattern, int) or ""):
                limits = (2, MAX_Q) if letter == "q" else (int(letter != "k"), MAX_N)
                values.append(whole_number(self.left.pop(name), *limits) if name else None)
        return Stated(*values)  # type: ignore[arg-type]


def _from_supports(supports: object, n: int, item: str) -> Array:
    def row(support: object) -> Array:
        return np.bincount(parse_each(support, lambda qubit: whole_number(qubit, 0, n - 1), "entry"), minlength=n) % 2

    return np.array(parse_each(supports, row, item)).reshape(-1, n)


def _row_text(row: object) -> str:
    if isinstance(row, dict) and {name.lower() for name in row} == {"x", "z"}:
        return "|".join(_row_text(value) for _, value in sorted(row.items(), key=lambda item: item[0].lower()))
    if isinstance(row, list) and all(isinstance(entry, str | int | float) for entry in row):
        return " ".join(str(int(entry) if isinstance(entry, bool) else entry) for entry in row)
    if not isinstance(row, str):
        raise InvalidInput(f"expected text or a list of entries, found {excerpt(row)}")
    return " ".join(row.split())


def _lines(value: object) -> list[str]:
    if not isinstance(value, dict):
        return parse_each(value, _row_text, "row")
    if value.keys() != {"indices", "indptr", "shape"}:  # SciPy's CSR, of ones
        raise InvalidInput(f"expected a list of rows, or indices, indptr and shape; found {excerpt(value)}")
    shape, ends = (parse_each(value[name], lambda x: whole_number(x, 0, 10**7), name) for name in ("shape", "indptr"))
    indices = value["indices"] if isinstance(value["indices"], list) else []
    if len(shape) != 2 or len(ends) != shape[0] + 1 or ends != sorted(ends) or (ends[0], ends[-1]) != (0, len(indices)):
        raise InvalidInput("indices, indptr and shape do not fit together")
    require_shape(*shape)
    return [
        _row_text(row)
        for row in _from_supports([indices[a:b] for a, b in zip(ends, ends[1:])], shape[1], "row").tolist()
    ]


def _matrix(found: _Object, name: str, field: Field, clues: Clues) -> Array:
    with at(name):
        rows = [Row(*each) for each in enumerate(_lines(found.left.pop(name)), 1)]
        return Entries(rows, field.order).over(field, clues.notes)


def _as_text(name: str, lines: list[str], clues: Clues) -> Description:
    """Read these rows as if they were the lines of a file."""
    source = SourceFile("\n".join(lines).encode())
    scan, text = (pauli.FORMAT if pauli.recognises(source) else matrix.FORMAT).scan, source.unread()
    with at(name):
        pieces = list(scan(source, text, clues.hints)) if scan else []
        if len(pieces) != 1 or text.skipped:
            raise InvalidInput(f"expected the rows of one code, and nothing else; found {excerpt(source.text)}")
        return pieces[0].read(clues)


def _challenge(found: _Object, clues: Clues) -> Description:
    """The files of the qLDPC challenge."""
    if not (n := clues.stated.n):
        raise InvalidInput("n: this field is required")
    checks = found.left.pop("checks")
    with at("checks"):
        hx, hz = (_from_supports(checks.pop(side), n, f"{side} check") for side in "XZ")
    parts = {
        name: part if isinstance(part := found.left.get(name), dict) else {} for name in ("distance", "provenance")
    }
    claim = clues.stated.claim() | ({"d": d} if (d := parts["distance"].pop("d", None)) else {})
    found.left |= {f"checks.{name}": value for name, value in checks.items()}
    return described(
        describe_pair(hx, hz, clues.qudit_field(2)),
        {
            "claim": claim,
            "authors": parts["provenance"].pop("authors", None),
        },
    )


def _code(found: _Object, clues: Clues) -> Description | None:
    field = clues.qudit_field()
    if isinstance(checks := found.left.get("checks"), dict) and {"X", "Z"} <= checks.keys():
        return _challenge(found, clues)
    x, z = (found.name_like(f"(?:h|{_STABILIZERS})?{side}(?:{_STABILIZERS}(?:matrix)?)?") for side in "xz")
    if x and z and any(re.search("[XYZ]", line) for line in _lines(found.left[x])):
        return _as_text(f"{x} and {z}", [*_lines(found.left.pop(x)), *_lines(found.left.pop(z))], clues)
    if x and z:
        return describe_two(_matrix(found, x, field, clues), _matrix(found, z, field, clues), field, x, clues)
    if name := found.name_like(_ROWS):
        with at(name):
            lines = _lines(found.left.pop(name))
        return _as_text(name, lines, clues)
    if name := found.name_like("adjacency(?:matrix)?"):
        return describe_graph(_matrix(found, name, field, clues), field)
    if (name := found.name_like("edges")) and clues.n:
        return described({"construction": "graph", "q": field.order, "n": clues.n, "edges": found.left.pop(name)})
    return None


def describe(values: dict[str, Any], clues: Clues) -> Description:
    found = _Object(values)
    stated = found.stated()
    clues = replace(clues, stated=stated._replace(q=clues.qudit_field(stated.q).order if stated.q else clues.q))
    if not (description := _code(found, clues)):
        raise UnknownLayout(
            f"this JSON layout is not known: a description needs the fields construction and q, but this has "
            f"{excerpt(', '.join(values))}. Name its rows stabilizers, or hx and hz"
        )
    report_unused(found.left, clues)
    return described({"claim": stated.claim()} if stated.claim() else {}, description)


def report_unused(fields: dict[str, Any], clues: Clues) -> None:
    names = [json.dumps(name[:40], ensure_ascii=False) for name, value in fields.items() if value != {}]
    more = f" and {len(names) - 30:,} more" * (len(names) > 30)
    clues.notes += [f"skipped the field{'s' * (len(names) > 1)} {', '.join(names[:30])}{more}"] * bool(names)
