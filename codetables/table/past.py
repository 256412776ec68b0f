"""A cell as it was."""

from copy import copy
from datetime import datetime

from django.db import connection

from codetables.models import Cell, Change, Code, Report, Source
from verify.limits import InvalidInput


def has_changed(cell: Cell) -> bool:
    """In plain SQL, since most cells have not, and making the query for their changes is dear."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {Change._meta.db_table} WHERE cell_id = %s LIMIT 1", [cell.pk])
        return cursor.fetchone() is not None


def last_changed(cell: Cell) -> datetime:
    if not has_changed(cell):
        return cell.created
    return cell.changes.order_by("-pk").values_list("event__time", flat=True).first() or cell.created


def cell_as_of(cell: Cell, moment: datetime) -> Cell:
    """The same object if nothing has changed since. Otherwise a copy, of which only the bounds and the origin hold."""
    if moment < cell.created:
        raise InvalidInput(f"as_of: this site has had the cell only since {cell.created:%Y-%m-%d}")
    if not (change := cell.changes.filter(event__time__gt=moment).order_by("pk").first()):
        return cell
    past = copy(cell)
    past.verified, past.reported, past.upper = change.old_verified, change.old_reported, change.old_upper
    past.origin = change.old_origin or 0
    past.pure, past.pure_origin = 1, 0
    past.steps = int(not Code.objects.filter(pk=past.code_id or 0, q=cell.q, n=cell.n, exact_k=cell.k).exists())
    if past.reported != cell.reported or change.old_source_id not in (None, cell.source_id):
        source = Source.objects.filter(pk=change.old_source_id or 0).first()
        past.report = Report(source=source, q=cell.q, n=cell.n, k=cell.k, lower=past.reported) if source else None
    return past
