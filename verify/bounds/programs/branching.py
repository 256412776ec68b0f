"""Beyond the plain program, for short codes: counts are integers, so split on one that comes out as a fraction."""

from collections.abc import Iterator
from dataclasses import replace

import flint

from verify.bounds.programs.linear_programming import find_solution, krawtchouk
from verify.bounds.programs.refutations import Node, Program, Row, shadow_transform

SOLVER_SECONDS = 10


def _counts(program: Program) -> Iterator[tuple[str, int, Row]]:
    """As rows that give |S| times the count. The light ones come first, since they have the least room."""
    q, n, size = program.q, program.n, program.q ** (program.n - program.k)
    for j in range(n + 1):
        yield "A", j, [size * (i == j) for i in range(n + 1)]
        if q == 2:
            yield "H", j, shadow_transform(n, q)[j]
        yield "B", j, krawtchouk(n, q * q)[j]


def _refuted(program: Program, budget: Iterator[int]) -> Node | None:
    if next(budget, None) is None:
        return None
    if (solution := find_solution(program.system, SOLVER_SECONDS)) is None:
        return program.exact_leaf(SOLVER_SECONDS)
    size = program.q ** (program.n - program.k)
    for name, j, (constant, *rest) in _counts(program):
        value = sum((rest[i - 1] * count for i, count in solution.items()), flint.fmpq(constant)) / size
        if (whole := int(value.floor())) != value:
            at_most, above = (whole * size - constant, *(-x for x in rest)), (constant - (whole + 1) * size, *rest)
            return _split(
                [name, j, whole], [replace(program, cases=(*program.cases, x)) for x in (at_most, above)], budget
            )
    return None  # these are possible weight counts, so no split will help


def _split(label: object, programs: list[Program], budget: Iterator[int]) -> Node | None:
    if (first := _refuted(programs[0], budget)) and (second := _refuted(programs[1], budget)):
        return {"split": label, "cases": [first, second]}
    return None


def refute_by_branching(program: Program, most_nodes: int) -> Node | None:
    budget = iter(range(most_nodes))
    return _split("parity", program.by_parity(), budget) if program.q == 2 else _refuted(program, budget)
