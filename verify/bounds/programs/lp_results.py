"""The file of linear programming results: one JSON line for each q and n that has been worked through."""

import json
from functools import lru_cache
from pathlib import Path

from verify.bounds.upper import least_forbidden

FILE_NAME = "linear-programming.jsonl"
_LONGEST_EXACT, _HIGHEST_EXACT_D = 100, 9  # beyond both, the exact solver is too slow
Forbidden = tuple[int, int, int]  # n, k, d


def read(path: Path) -> dict[int, dict[int, list[Forbidden]]]:
    """By q, then by n. Callers share the result."""
    return _parsed(path.read_text() if path.exists() else "")


@lru_cache(maxsize=1)
def _parsed(text: str) -> dict[int, dict[int, list[Forbidden]]]:
    results: dict[int, dict[int, list[Forbidden]]] = {}
    for line in text.splitlines():
        entry = json.loads(line)
        results.setdefault(entry["q"], {})[entry["n"]] = [(entry["n"], k, d) for k, d in entry["forbidden"]]
    return results


def forbidden(path: Path, q: int) -> list[Forbidden]:
    return [each for length in read(path).get(q, {}).values() for each in length]


def extend(path: Path, q: int, n: int, highest_d: int, seconds: float) -> list[Forbidden]:
    """Work through one more length, and append it."""
    from verify.bounds.programs.linear_programming import frontier
    from verify.bounds.programs.long_programs import least_refuted

    earlier, is_long = forbidden(path, q), n > _LONGEST_EXACT
    found = list(frontier(q, n, earlier, min(highest_d, _HIGHEST_EXACT_D) if is_long else highest_d, seconds))
    if is_long:
        implied = least_forbidden(q, n, earlier + found)
        found += [(n, k, d) for k, d in least_refuted(q, n, highest_d) if k < implied[d]]
    with path.open("a") as file:
        file.write(
            json.dumps({"q": q, "n": n, "forbidden": [each[1:] for each in found]}, separators=(",", ":")) + "\n"
        )
    return found


def has_certificate(q: int, n: int, k: int, d: int, seconds: float) -> bool:
    """Find a result's certificate again, with the solver that suits its size."""
    from verify.bounds.programs.linear_programming import is_impossible
    from verify.bounds.programs.long_programs import is_refuted

    return (n > _LONGEST_EXACT and k > 0 and is_refuted(q, n, k, d)) or is_impossible(q, n, k, d, seconds)
