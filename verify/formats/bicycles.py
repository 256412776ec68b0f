"""Other people's records of bivariate and generalized bicycle codes."""

import re
from typing import Any

from verify.documents import Description, described
from verify.formats.parsing.clues import Clues

_NAMES = {
    "l": "l|ell|lx|orderx|xorder",
    "m": "m|ly|ordery|yorder",
    **{name: f"(?:poly(?:nomial)?)?{name}(?:poly(?:nomial)?|terms|exponents|xy)?" for name in "ab"},
}


def _keys(record: dict[str, Any]) -> dict[str, str]:
    plain = {re.sub(r"[\W_]", "", key.lower()): key for key in record}
    return {name: key for name, pattern in _NAMES.items() for text, key in plain.items() if re.fullmatch(pattern, text)}


def is_one(record: dict[str, Any]) -> bool:
    return {"l", "a", "b"} <= _keys(record).keys()


def _as_text(value: Any) -> Any:
    """A list holds exponents, or pairs of them, unless one is repeated: then they are coefficients."""
    if not isinstance(value, list) or len(set(map(str, value))) < len(value):
        return value
    pairs = [each if isinstance(each, list) and len(each) == 2 else [each, None] for each in value]
    return " + ".join(f"x^({i})" + f"*y^({j})" * (j is not None) for i, j in pairs)


def take(record: dict[str, Any], q: int, clues: Clues) -> Description:
    """Removes the fields that it uses."""
    values = {name: record.pop(key) for name, key in _keys(record).items()}
    sizes = {name: int(value) if re.fullmatch("[0-9]{1,4}", str(value)) else value for name, value in values.items()}
    texts = {name: _as_text(values[name]) for name in "ab"}
    letters = sorted(set(re.findall(r"(?<![\\A-Za-z])[A-Za-z]", " ".join(map(str, texts.values())))) - {"w"})
    if len(letters) <= 2 and not set(letters) & {"x", "y"} and letters:
        clues.notes.append(f"read {' and '.join(letters)} as {' and '.join('xy'[: len(letters)])}")
        renaming = str.maketrans(dict(zip(letters, "xy")))
        texts = {name: text.translate(renaming) if isinstance(text, str) else text for name, text in texts.items()}
    return described({"construction": "bivariate-bicycle", "q": q}, sizes | texts)
