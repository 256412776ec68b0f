"""The constructions and their examples, for the forms and the help pages. Loads numba, so only on first use."""

import json
from functools import cache
from typing import TYPE_CHECKING

from codetables.operations.environment import RESOURCES
from verify.documents import Description

if TYPE_CHECKING:
    from verify.constructions.base import Construction


def constructions() -> dict[str, "Construction"]:
    from verify.constructions import CONSTRUCTIONS

    return CONSTRUCTIONS


@cache
def example(name: str) -> Description:
    """The shortest example of a construction."""
    examples = [json.loads(path.read_bytes()) for path in sorted(RESOURCES.glob(f"fixtures/examples/{name}-*.json"))]
    return min((each for each in examples if each["construction"] == name), key=lambda each: each["claim"]["n"])
