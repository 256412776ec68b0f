"""Released functions that the project no longer uses. Each imports its work when called, so none loads numba early."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from types import SimpleNamespace
from typing import Any, NamedTuple, Unpack

import numpy as np

from verify.bounds.closure import Array
from verify.bounds.rules import RULES
from verify.documents import Description
from verify.messages import Found, RoundOrder, RoundResult
from verify.sandbox.requests import Request, SearchRound

STANDARD_FIELDS = (2, 3, 4, 5, 7, 8, 9)
RULES_BY_NAME = SimpleNamespace(**RULES)


@dataclass(frozen=True)
class _ByName(Request[Any]):
    path: str  # "module.name" under verify.work
    values: dict[str, Any]

    def answer(self) -> Any:
        module, name = self.path.split(".")
        return getattr(import_module(f"verify.work.{module}"), name)(**self.values)


class NamedCall(NamedTuple):
    """What a sandbox took before there was a Request for each kind of work."""

    function: str
    arguments: dict[str, Any]
    seconds: float

    def message(self) -> tuple[str, dict[str, Any]]:
        return _ByName(self.function, self.arguments, seconds=self.seconds).message()


def received(function: str, arguments: dict[str, Any]) -> Request[object]:
    return getattr(import_module(Request.__module__), function)(**arguments)


def answer(function: str, arguments: dict[str, Any]) -> str:
    from verify.sandbox.child import reply_to

    if "." in function:
        return reply_to(*NamedCall(function, arguments, 0).message())
    return reply_to(f"{Request.__module__}:{function}", arguments)


def run_round_by_names(**request: Unpack[RoundOrder]) -> RoundResult:
    return SearchRound(request, seconds=0).answer()


def read_upload(files: list[list[str]], q: int | None, layout: str | None, extras: Description, preview: bool) -> Found:
    from verify.sandbox.calls.uploads import read_all

    return read_all(files, q, layout, extras, preview, 1)[0]


def inputs(files: list[str], options: dict[str, Any]) -> Iterator[tuple[str, Callable[[], Description]]]:
    from verify.management.inputs import readings

    return ((name, each.require) for name, found in readings(files, options) for each in found)


def unpack_words(words: Array, p: int, per_word: int, length: int) -> Array:
    width = np.uint64((p - 1).bit_length())
    digits = words[..., None] >> np.arange(per_word, dtype=np.uint64) * width & (np.uint64(1) << width) - np.uint64(1)
    return digits.reshape(*words.shape[:-1], -1)[..., :length]


def statements(skipped: Any, up_to_line: int) -> dict[Any, int]:
    from verify.formats.parsing.stakes import REMARKS
    from verify.formats.parsing.wording import stated_in

    remarks = [(line, text) for line, what, text in skipped if what in REMARKS and line <= up_to_line]
    return {stated: line for line, text in reversed(remarks) for stated in stated_in(text)}


def with_claim(description: Description, stated: dict[Any, int], clues: Any) -> Description:
    from verify.formats.parsing.account import Skipped
    from verify.formats.parsing.stakes import settle

    titles = (
        (line, ", ".join(f"{name} = {value}" for name, value in each.claim().items())) for each, line in stated.items()
    )
    return settle(description, [Skipped(line, "title", text) for line, text in titles], clues)
