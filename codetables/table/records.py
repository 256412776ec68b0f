"""The codes that stand above everything else known here."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F
from django.db.models.functions import Coalesce

from codetables.models import Cell, Change, Code, Report

# We hold only some cells of these tables, so a shipped code is a record only where we hold the value that it beats.
COMPARED_TABLES = "codetables-de-q"


class Record(NamedTuple):
    code: Code
    cell: Cell  # the code's own, unless it is a record only through what follows from it
    previous: int
    source: str  # of the previous best

    @property
    def gain(self) -> int:
        return self.cell.verified - self.previous


def _previous_best(cell: Cell, verified: int = 0) -> tuple[int, str]:
    choices = [(verified, "an earlier verified code"), (cell.exists, cell.exists_reason)]
    if cell.report:
        choices.insert(0, (cell.reported or 0, cell.report.source.citation))
    return max(choices, key=lambda choice: choice[0])


def _shipped() -> Iterator[tuple[Cell, int]]:
    compared = Report.objects.filter(source__is_shipped=True, source__name__startswith=COMPARED_TABLES)
    keys = [Cell.key(*each) for each in compared.values_list("q", "n", "k")]
    cells = Cell.objects.filter(pk__in=keys, steps=0).select_related("report__source")
    return ((cell, 0) for cell in cells if cell.verified > max(cell.exists, cell.reported or 0))


def _added() -> Iterator[tuple[Cell, int]]:
    """With what was verified before. A cell counts while the code still holds it."""
    changes = Change.objects.filter(event__above__gt=0, verified=F("cell__verified"), verified__gt=F("cell__exists"))
    changes = changes.filter(verified__gt=Coalesce("cell__reported", 0)).select_related("cell__report__source")
    for change in changes.order_by("cell__steps", "pk"):
        if change.cell.code_id == change.code_id and change.verified > change.old_verified:
            yield change.cell, change.old_verified


def records() -> dict[int, Record]:
    """By the code's id."""
    found: dict[int, tuple[Cell, int]] = {}
    for cell, before in *_added(), *_shipped():
        found.setdefault(cell.code_id or 0, (cell, before))
    codes = Code.objects.defer("description", "proof", "facts").in_bulk(found)
    return {pk: Record(code, found[pk][0], *_previous_best(*found[pk])) for pk, code in codes.items()}
