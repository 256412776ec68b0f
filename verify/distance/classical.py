"""The engine applied to any additive code, for the classical codes behind a construction."""

from math import inf

import numpy as np

from verify.algebra.field import Array
from verify.distance import clock, runner, witness
from verify.distance.methods.elimination.planning import listing_plan
from verify.distance.plan import Inconclusive, Plan, Target
from verify.distance.problem import Problem, word_weights


def _collect(plan: Plan, threads: int, deadline: float) -> list[Array] | None:
    """The words that a plan returns, or None if it cannot finish in time."""
    if plan.seconds >= (deadline - clock.now()) * threads:
        return None
    tasks = plan.tasks()
    units = sum(task.units for task in tasks)
    try:
        batches = list(runner.run(tasks, [(0, units)], threads, deadline))
    except Inconclusive:
        return None
    return [batch.words for batch in batches] if sum(b.end - b.first for b in batches) == units else None


def light_words(target: Target, weight: int, threads: int = 1, deadline: float = inf) -> Array | None:
    """Every word up to this weight that counts, each at least once up to scalars. None if time runs out."""
    problem = target.problem
    plan = listing_plan(problem, target.symmetry, min(weight, problem.n), target.task_memory)
    if (found := _collect(plan, threads, deadline)) is None:
        return None
    words = problem.counting(np.concatenate([problem.words[:0], *found]))
    return np.concatenate(list(target.symmetry.rotations(words, problem.p)))


def weight_interval(problem: Problem, threads: int = 1, deadline: float = inf) -> tuple[int, int] | None:
    """Bounds on the least weight of a word that counts, equal unless time ran out. None if no word counts."""
    if not problem.has_targets:
        return None
    target, lower = Target(problem), 1
    found = witness.search(problem, target.symmetry.scalars, problem.n + 1, 1, 0.05)
    upper = int(word_weights(problem.counting(found)).min(initial=problem.n))
    while lower < upper and (words := light_words(target, lower, threads, deadline)) is not None:
        lower, upper = (lower, lower) if len(words) else (lower + 1, upper)
    return lower, upper
