"""Which stored codes are the same in disguise: whom to compare a code with, and what is kept of the result."""

import json
from pathlib import Path
from typing import NamedTuple

from django.db.models import Q

from codetables.models import Cell, Code, Kinship
from codetables.table.derivations import Derivation
from verify.messages import Classification, Rival

FILE_NAME = "kinships.jsonl"
MOST_RIVALS = 20


def rivals_of(code: Code, cell: Cell) -> list[Rival]:
    """The earlier codes that its distance does not tell it apart from, and those that its cell derives."""
    same = Code.objects.filter(q=code.q, n=code.n, k=code.k, exact_k=code.exact_k, is_withdrawn=False)
    same = same.filter(d_lower__lte=code.d_upper, d_upper__gte=code.d_lower, **{"pk__lt": code.pk} if code.pk else {})
    copies = Q(kinships__relation=Kinship.Relation.EQUIVALENT, kinships__other__is_withdrawn=False)
    derivations = [
        Derivation.of_code(each) for each in same.exclude(pk__in=same.filter(copies)).order_by("pk")[:MOST_RIVALS]
    ]
    if code.exact_k == str(code.k):
        derived = (Derivation.of_cell(cell, pure) for pure in {cell.pure_origin: True, cell.origin: False}.values())
        derivations += [each for each in derived if len(each.steps) > 1 and each.parameters.d <= code.d_upper]
    return [Rival(code=each.base.pk, recipe=each.recipe() | {"attribution": {}}) for each in derivations if each.base]


def record(code: Code, rivals: list[Rival], result: Classification) -> None:
    """The caller holds the writers' lock."""
    code.kinships.all().delete()
    for rival, comparison in zip(rivals, result["comparisons"]):
        recipe = rival["recipe"] if len(rival["recipe"]["steps"]) > 1 else None
        code.kinships.create(other_id=rival["code"], recipe=recipe, **comparison)
    if result["automorphisms"]:
        Code.objects.filter(pk=code.pk).update(automorphisms=result["automorphisms"])


def shipping_line(code: Code) -> str:
    """Without comparisons with derived codes, whose recipes hold this site's ids."""
    kinships = code.kinships.filter(recipe=None).values("other__fingerprint", "relation", "reason", "map")
    values = {"code": str(code), "fingerprint": code.fingerprint, "automorphisms": code.automorphisms}
    return json.dumps(values | ({"kinships": list(kinships)} if kinships else {}), separators=(",", ":")) + "\n"


def load(folder: Path) -> None:
    if not (path := folder / FILE_NAME).exists():
        return
    ids = dict(Code.objects.values_list("fingerprint", "pk"))
    for each in map(json.loads, path.read_bytes().splitlines()):
        if pk := ids.get(each["fingerprint"]):
            Code.objects.filter(pk=pk, automorphisms="").update(automorphisms=each["automorphisms"])
            for kinship in each.get("kinships", []):
                if other := ids.get(kinship.pop("other__fingerprint")):
                    Kinship.objects.get_or_create(code_id=pk, other_id=other, recipe__isnull=True, defaults=kinship)


class Tie(NamedTuple):
    code: Code
    original: Code | None  # the stored code that it is equivalent to, or that the equivalent one derives from
    differs: bool  # it is proved inequivalent to the cell's code, and to each listed before it


def classify_ties(cell: Cell, codes: list[Code]) -> list[Tie]:
    """The stored codes with a cell's verified parameters, other than its own."""
    kinships = (
        list(Kinship.objects.filter(code__in=[*codes, cell.code_id or 0]).select_related("other")) if codes else []
    )
    apart = {
        frozenset([each.code_id, each.other_id]) for each in kinships if each.relation == Kinship.Relation.INEQUIVALENT
    }
    originals = {each.code_id: each.other for each in kinships if each.map and not each.other.is_withdrawn}
    ties, before = [], [cell.code_id]
    for code in codes:
        ties.append(Tie(code, originals.get(code.pk), all({code.pk, other} in apart for other in before)))
        before += [] if code.pk in originals else [code.pk]
    return ties
