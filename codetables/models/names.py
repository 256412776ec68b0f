"""The names that people use for the classic codes. `fixtures/names.json` lists them by fingerprint, the usual first."""

import json
import re
from functools import cache

from codetables.operations.environment import RESOURCES


@cache
def _names() -> dict[str, list[str]]:
    return json.loads((RESOURCES / "fixtures" / "names.json").read_bytes())


def _key(name: str) -> str:
    return re.sub(r"\b(?:the|quantum|codes?)\b|['’]s\b|s\b|\W", "", name.lower())


def name_of(fingerprint: str) -> str:
    return _names().get(fingerprint, [""])[0]


def fingerprints_named(text: str) -> list[str]:
    return [fingerprint for fingerprint, names in _names().items() if _key(text) in map(_key, names)]
